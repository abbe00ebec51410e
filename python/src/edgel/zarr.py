"""The codec `edgel` for arrays in Zarr's format 3, where a compressor sees only bytes and a serializer sees frames."""

from __future__ import annotations

import asyncio
import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from zarr.abc.codec import ArrayBytesCodec

from ._chunks import encode_chunk
from ._errors import EdgelError
from ._json import plain
from ._streams import decode

if TYPE_CHECKING:
    from zarr.core.array_spec import ArraySpec
    from zarr.core.buffer import Buffer, NDBuffer


@dataclass(frozen=True)
class EdgelSerializer(ArrayBytesCodec):
    """Stores chunks of (frames, height, width) as streams. It takes the options and metadata of `edgel.encode`."""

    is_fixed_size = False

    options: dict[str, Any] = field(hash=False)

    def __init__(self, **options: Any) -> None:
        object.__setattr__(self, "options", plain(options))

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> EdgelSerializer:
        return cls(**data.get("configuration", {}))

    def to_dict(self) -> dict[str, Any]:
        return {"name": "edgel", "configuration": self.options}

    def compute_encoded_size(self, input_byte_length: int, chunk_spec: ArraySpec) -> int:
        raise NotImplementedError("The size of an edgel stream depends on its samples")

    async def _encode_single(self, chunk_data: NDBuffer, chunk_spec: ArraySpec) -> Buffer:
        stream = await asyncio.to_thread(encode_chunk, chunk_data.as_numpy_array(), self.options)
        return chunk_spec.prototype.buffer.from_bytes(stream)

    async def _decode_single(self, chunk_data: Buffer, chunk_spec: ArraySpec) -> NDBuffer:
        frames = await asyncio.to_thread(decode, chunk_data.as_numpy_array())
        if frames.size != math.prod(chunk_spec.shape):
            raise EdgelError(f"The data is damaged: a chunk of {chunk_spec.shape} holds {frames.shape}", "corrupt")
        return chunk_spec.prototype.nd_buffer.from_numpy_array(frames.reshape(chunk_spec.shape))
