"""The numcodecs codec `edgel`, for arrays in Zarr's format 2."""

from __future__ import annotations

import json
from typing import Any

import numpy as np
from numcodecs.abc import Codec
from numcodecs.compat import ensure_ndarray, ndarray_copy

from ._chunks import encode_chunk
from ._errors import EdgelError
from ._files import view_of
from ._json import plain
from ._streams import decode

# Zarr takes what a codec decodes as raw memory, and does not tell it the layout. So a chunk that is big-endian or in
# Fortran order starts with a line of JSON that says so, in NumPy's terms. Any other chunk is a plain edgel stream.
_LAYOUT_START = b'{"dtype"'


class Edgel(Codec):  # type: ignore[misc]
    """Compresses chunks of (frames, height, width). It takes the options and metadata of `edgel.encode`."""

    codec_id = "edgel"

    def __init__(self, **options: Any) -> None:
        self._options = plain(options)

    def encode(self, buf: Any) -> bytes:
        chunk = ensure_ndarray(buf)
        stream = encode_chunk(chunk, self._options)
        order = "F" if np.isfortran(chunk) else "C"
        if order == "C" and chunk.dtype.str[0] != ">":
            return stream
        return json.dumps({"dtype": chunk.dtype.str, "order": order, "shape": chunk.shape}).encode() + b"\n" + stream

    def decode(self, buf: Any, out: Any = None) -> Any:
        stream = view_of(buf)
        if stream[: len(_LAYOUT_START)] != _LAYOUT_START:
            return ndarray_copy(decode(stream), out)
        line, _, rest = bytes(stream).partition(b"\n")
        frames = decode(rest)
        try:
            layout = json.loads(line)
            chunk = frames.reshape(layout["shape"]).astype(layout["dtype"], layout["order"], casting="equiv")
        except (KeyError, TypeError, ValueError) as error:
            raise EdgelError("The data is damaged: a chunk's layout does not fit its frames", "corrupt") from error
        return ndarray_copy(chunk, out)

    def get_config(self) -> dict[str, Any]:
        return {"id": self.codec_id, **self._options}

    def __repr__(self) -> str:
        return f"Edgel({', '.join(f'{name}={value!r}' for name, value in self._options.items())})"
