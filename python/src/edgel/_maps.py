"""Between NumPy's arrays and the library's maps."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ._errors import EdgelError, invalid_argument
from ._json import BigInt
from ._node import Head

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

DTYPES: dict[str, np.dtype[Any]] = {
    "u8": np.dtype(np.uint8),
    "u16": np.dtype(np.uint16),
    "f32": np.dtype(np.float32),
    "f64": np.dtype(np.float64),
}
_TYPES = {dtype: name for name, dtype in DTYPES.items()}
_METADATA = ("invalid", "meters_per_unit", "inverse_depth", "disparity_scale", "camera", "timestamp")
_FIELDS = {"camera": "fx, fy, cx and cy", "inverse_depth": "near and far"}


class DepthMap(NamedTuple):
    """Samples, and what they mean. `edgel.write(path, data, **metadata)` stores both again."""

    data: NDArray[Any]
    metadata: dict[str, Any]


def _cast_for(array: NDArray[Any]) -> str:
    """Names the smallest type that holds these samples exactly."""
    if array.dtype.kind not in "biuf":
        return "Samples have to be real numbers"
    # Another frame of a wide type may need more than this one, so only booleans are sent to uint8.
    for name in {"b": ["uint8"], "f": ["float32", "float64"]}.get(array.dtype.kind, ["uint16", "float32", "float64"]):
        with np.errstate(all="ignore"):
            cast = array.astype(name)
            if np.array_equal(cast, array, equal_nan=True) and np.array_equal(cast.astype(array.dtype), array, True):
                return f"Use array.astype(np.{name}), which keeps every one of these samples"
    return "The nearest is array.astype(np.float64), which rounds some of these samples"


def as_samples(value: ArrayLike) -> NDArray[Any]:
    """The caller's array, in any layout and byte order, if edgel can give its type back."""
    if getattr(value, "mask", None) is not None and isinstance(value, np.ma.MaskedArray) and value.mask.any():
        raise invalid_argument("A mask is not stored. Use array.filled(0), or another value that you give as invalid")
    try:
        array = np.asarray(value)
    except (TypeError, ValueError, RuntimeError) as error:
        raise invalid_argument(f"NumPy cannot make an array of this {type(value).__name__}: {error}") from error
    if array.dtype.kind not in "uf" or array.dtype.newbyteorder("=") not in _TYPES:
        raise invalid_argument(
            f"edgel stores uint8, uint16, float32 and float64, but not {array.dtype.name}. {_cast_for(array)}"
        )
    if array.size == 0:
        raise invalid_argument(f"The array is empty: its shape is {array.shape}")
    return array


def nanoseconds(time: Any, name: str) -> BigInt:
    try:
        return BigInt(operator.index(time))
    except TypeError:
        raise invalid_argument(
            f"{name} must be an int of nanoseconds, such as time.time_ns() or round(seconds * 1e9), but is {time!r}"
        ) from None


def given(options: Mapping[str, Any]) -> dict[str, Any]:
    """None stands for an option that is left out. Only `invalid` gives it a meaning: that no value marks a hole."""
    return {name: value for name, value in options.items() if value is not None or name == "invalid"}


def split_keywords(keywords: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The metadata, and the rest, which are options for the library to check."""
    options = given(keywords)
    metadata = {name: options.pop(name) for name in _METADATA if name in options}
    for name, fields in _FIELDS.items():
        if not isinstance(metadata.get(name, {}), Mapping):
            raise invalid_argument(f"{name} must be a dict of {fields}, but is {metadata[name]!r}")
    if "timestamp" in metadata:
        metadata["timestamp"] = nanoseconds(metadata["timestamp"], "timestamp")
    return metadata, options


def bytes_of(array: NDArray[Any]) -> memoryview:
    """The memory of a C-contiguous array."""
    return array.reshape(-1).view(np.uint8).data


def as_message(frame: NDArray[Any], metadata: Mapping[str, Any]) -> tuple[Head, memoryview]:
    """A frame that is contiguous and in the machine's byte order is not copied."""
    if frame.ndim != 2:
        raise invalid_argument(f"A frame has the shape (height, width), but this one has {frame.shape}")
    dtype = frame.dtype.newbyteorder("=")
    head = {"height": frame.shape[0], "width": frame.shape[1], "type": _TYPES[dtype], **metadata}
    return head, bytes_of(np.ascontiguousarray(frame, dtype))


class Receiver:
    """Has the maps of a reply read from the pipe straight into one array: `out`, or a new one."""

    def __init__(self, out: NDArray[Any] | None = None) -> None:
        self._array = out
        self.metadata: list[dict[str, Any]] = []

    @property
    def array(self) -> NDArray[Any]:
        assert self._array is not None
        return self._array

    def __call__(self, head: Head, length: int) -> memoryview:
        shape = tuple(head.pop(name) for name in ("frames", "height", "width") if name in head)
        dtype = DTYPES[head.pop("type")]
        if self._array is None:
            try:
                self._array = np.empty(shape, dtype)
            except MemoryError as error:
                raise EdgelError(f"{error}: read it a frame at a time, with edgel.open", "too-large") from None
        start = length * len(self.metadata)
        self.metadata.append(head)
        if (self._array.shape, self._array.dtype) != (shape, dtype) or start >= self._array.nbytes:
            raise EdgelError("The data is damaged: its frames do not make one array", "corrupt")
        return bytes_of(self._array)[start : start + length]


def info_of(info: Head) -> dict[str, Any]:
    """What the library says of a stream, with NumPy's type beside its own name for it."""
    return {**info, "dtype": DTYPES[info["type"]]}
