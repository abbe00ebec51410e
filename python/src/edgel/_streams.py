"""Whole streams and files: one map, or a stack of frames that fits in memory."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING, Any

from ._bridge import bridge, call_for_bytes
from ._errors import invalid_argument
from ._files import Bytes, Path, Source, contents_of, path_of, replace, view_of
from ._maps import DepthMap, Receiver, as_message, as_samples, given, info_of, split_keywords
from ._writer import Encoder

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

# An array whose last axis is this short, and whose others are both this long, is an image with its channels last.
_MAX_CHANNELS = 4
_MIN_SIDE = 16


def encode(array: ArrayLike, **options: Any) -> bytes:
    """Codes a (height, width) map, or a (frames, height, width) stack as a sequence. With no options it is lossless.

    The options are the library's in snake case, such as `max_error`, `psnr` and `effort`. So is the metadata:
    `invalid`, `meters_per_unit`, `inverse_depth`, `disparity_scale`, `camera` and `timestamp` (a stack's `timestamps`).
    """
    samples = as_samples(array)
    if samples.ndim == 2:
        metadata, options = split_keywords(options)
        head, body = as_message(samples, metadata)
        return call_for_bytes("encode", {"map": head, "options": options}, body)
    shapes = f"array must be (height, width) or (frames, height, width), but is {samples.shape}"
    if samples.ndim != 3:
        raise invalid_argument(shapes)
    if samples.shape[2] <= _MAX_CHANNELS and min(samples.shape[:2]) >= _MIN_SIDE:
        raise invalid_argument(f"{shapes}. If the last axis is channels, pick one: array[..., 0]")
    return encode_stack(samples, **options)


def encode_stack(frames: NDArray[Any], timestamps: Any = None, **options: Any) -> bytes:
    if timestamps is None:
        timestamps = [None] * len(frames)
    if not isinstance(timestamps, Collection) or len(timestamps) != len(frames):
        raise invalid_argument(f"timestamps must be a list of {len(frames)}, one for each frame")
    encoder = Encoder(options)
    try:
        packets = [encoder.encode(frame, {"timestamp": time}) for frame, time in zip(frames, timestamps)]
        return b"".join([*packets, encoder.finish()])
    finally:
        encoder.release()


def _decode(stream: memoryview, options: Mapping[str, Any]) -> DepthMap:
    maps = Receiver()
    bridge.call("decode", {"options": given(options)}, stream, maps)
    metadata = maps.metadata[0]
    if maps.array.ndim == 3:
        timestamps = [frame.pop("timestamp", None) for frame in maps.metadata]
        if any(time is not None for time in timestamps):
            metadata["timestamps"] = timestamps
    return DepthMap(maps.array, metadata)


def decode(data: Bytes, **options: Any) -> NDArray[Any]:
    """The array that a stream holds, in the type that went in. The options are the library's, such as `max_pixels`."""
    return _decode(view_of(data), options).data


def read(source: Source, **options: Any) -> DepthMap:
    """The array and the metadata in a path, a binary file or bytes.

    A sequence gives its first frame's metadata, with every frame's time as `timestamps`.
    """
    return _decode(contents_of(source), options)


def write(path: Path, array: ArrayLike, **options: Any) -> None:
    """Stores what `encode` returns. A file that is already there is replaced only by a whole new one."""
    replace(path_of(path), encode(array, **options))


def inspect(source: Source) -> dict[str, Any]:
    """Says what a path, a binary file or bytes hold, without decoding: size, dtype, frames, method and metadata."""
    return info_of(bridge.call("inspect", {}, contents_of(source)))
