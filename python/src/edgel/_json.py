"""The heads of messages: snake case here and camel case in JavaScript, with tags for the numbers that JSON lacks."""

from __future__ import annotations

import json
import math
import numbers
import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from ._errors import invalid_argument


class BigInt(int):
    """An integer that JavaScript is to get as a bigint."""


@lru_cache(maxsize=256)
def _camel_case(name: str) -> str:
    return re.sub(r"(?<=[a-z])_([a-z])", lambda match: match[1].upper(), name)


@lru_cache(maxsize=256)
def _snake_case(name: str) -> str:
    return re.sub(r"[A-Z]", lambda match: "_" + match[0].lower(), name)


def plain(value: Any, name: str = "options") -> Any:
    """The value in Python's own types, such as a float for NumPy's or PyTorch's."""
    if value is None or isinstance(value, (str, int)):
        return value
    if isinstance(value, Mapping):
        return {str(key): plain(item, key) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [plain(item, name) for item in value]
    if hasattr(value, "tolist") and not isinstance(value, np.longdouble):
        return plain(value.tolist(), name)
    if isinstance(value, numbers.Real):
        return float(value)
    raise invalid_argument(f"{name} cannot be of type {type(value).__name__}")


def _tag(value: Any) -> Any:
    if isinstance(value, dict):
        return {_camel_case(key): _tag(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_tag(item) for item in value]
    if isinstance(value, BigInt):
        return {"$integer": str(value)}
    if isinstance(value, float) and not math.isfinite(value):
        return {"$float": json.dumps(value)}
    return value


def _untag(fields: dict[str, Any]) -> Any:
    if "$integer" in fields:
        return int(fields["$integer"])
    if "$float" in fields:
        return float(fields["$float"])
    return {_snake_case(key): item for key, item in fields.items()}


_DECODER = json.JSONDecoder(object_hook=_untag)


def dump(head: dict[str, Any]) -> bytes:
    """Takes only what `plain` gives."""
    return json.dumps(_tag(head)).encode()


def load(head: bytearray) -> dict[str, Any]:
    fields: dict[str, Any] = _DECODER.decode(head.decode())
    return fields


def in_python_terms(message: str) -> str:
    """One of the library's messages, with the names that the caller used. Quoted text is the caller's, and stays."""
    pieces = re.split(r'("(?:[^"\\]|\\.)*")', message)
    for at in range(0, len(pieces), 2):
        text = re.sub(r"\b(options|map)\.(?=\w)", "", pieces[at])
        text = re.sub(r"\b[a-z]+([A-Z][a-z]+)+\b", lambda match: _snake_case(match[0]), text)
        pieces[at] = re.sub(r"\bnull\b", "None", text).replace("a bigint", "an int")
    return "".join(pieces)
