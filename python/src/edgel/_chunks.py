"""A chunk of a Zarr array, as an edgel stream. Its last two axes are a frame, and the others are time."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ._errors import invalid_argument
from ._maps import as_samples
from ._streams import encode, encode_stack

if TYPE_CHECKING:
    from numpy.typing import NDArray


def encode_chunk(chunk: NDArray[Any], options: Mapping[str, Any]) -> bytes:
    samples = as_samples(chunk)
    if samples.ndim < 2:
        raise invalid_argument(
            f"A chunk must end in (height, width), but is {samples.shape}. Filters flatten chunks, so use none"
        )
    if samples.ndim > 2 and samples.shape[-1] == 1:  # One channel.
        samples = samples[..., 0]
    frames = samples.reshape(-1, *samples.shape[-2:])
    if len(frames) > 1:
        return encode_stack(frames, **options)
    return encode(frames[0], **{**options, "keyframe_interval": None})
