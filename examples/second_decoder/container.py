"""The signature, parts, header and metadata: docs/format/container.md."""

import struct
import zlib
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Metadata = dict[str, object]

SIGNATURE = b"\xedGL"
PICTURE, RESERVED, KEYFRAME, FRAME, INDEX, OPTIONAL = 0, 3, 4, 5, 6, 7
MAX_PIXELS = 1 << 25
SAMPLE_TYPES = ["<u1", "<u2", "<f4", "<f8"]
# Each flag of the metadata, with its field's name and layout.
METADATA = [
    (1, "invalid", "<d"),
    (2, "invalid", ""),
    (4, "metersPerUnit", "<d"),
    (8, "inverseDepth", "<2d"),
    (16, "disparityScale", "<d"),
    (32, "camera", "<4d"),
    (64, "timestamp", "<q"),
]
BOUND_FLAG = 128
BOUND_FIELDS = ["maxError", "maxRelativeError", "errorDistance"]


class FormatError(ValueError):
    pass


def require(condition: bool, complaint: str) -> None:
    if not condition:
        raise FormatError(complaint)


class Reader:
    def __init__(self, data: bytes) -> None:
        self.data, self.position = data, 0

    @property
    def remaining(self) -> int:
        return len(self.data) - self.position

    def take(self, count: int) -> bytes:
        require(count <= self.remaining, "the data ends too soon")
        self.position += count
        return self.data[self.position - count : self.position]

    def block(self) -> bytes:
        """A varint length, and that many bytes."""
        return self.take(self.varint())

    def double(self) -> float:
        return float(struct.unpack("<d", self.take(8))[0])

    def integer(self, size: int = 1) -> int:
        return int.from_bytes(self.take(size), "little")

    def varint(self) -> int:
        value = 0
        for shift in range(0, 49, 7):
            byte = self.integer()
            value |= (byte & 127) << shift
            if byte < 128:
                return value
        raise FormatError("a varint is too long")


@dataclass(frozen=True)
class Part:
    kind: int
    body: bytes
    is_last: bool


@dataclass(frozen=True)
class Header:
    sample_type: np.dtype[Any]
    method: int
    revision: int
    width: int
    height: int
    metadata: Metadata
    bound: dict[str, float]


@dataclass(frozen=True)
class Frame:
    samples: Array
    metadata: Metadata
    #: What the encoder promises of every sample. Decoding does not need it.
    bound: dict[str, float]


def read_signature(stream: Reader) -> None:
    require(stream.data.startswith(SIGNATURE, stream.position), "this is not an edgel stream")
    require(stream.take(4)[3] == 1, "only format version 1 is known")


def read_part(stream: Reader) -> Part:
    start = stream.position
    tag = stream.varint()
    part = Part(tag >> 1 & 7, stream.take(tag >> 4), bool(tag & 1))
    checksum = zlib.crc32(stream.data[start : stream.position])
    require(stream.integer(4) == checksum, "a checksum does not match")
    require(part.kind != RESERVED, "a part is of the reserved kind")
    return part


def read_still(data: bytes) -> Reader:
    """Returns the body of the picture part, once every checksum holds."""
    stream = Reader(data)
    read_signature(stream)
    part = picture = read_part(stream)
    require(picture.kind == PICTURE, "this is not a still picture")
    while not part.is_last:
        part = read_part(stream)
    require(stream.remaining == 0, "bytes follow the last part")
    return Reader(picture.body)


def read_bound(reader: Reader) -> dict[str, float]:
    forms, bound = reader.integer(), {}
    require(forms < 64, "the error bound has an unknown field")
    for i, name in enumerate(BOUND_FIELDS):
        form = forms >> 2 * i & 3
        require(form < 3, "a field of the error bound has an unknown form")
        if form:
            bound[name] = reader.varint() if form == 1 else reader.double()
    return bound


def read_metadata(reader: Reader, flags: int) -> Metadata:
    require(flags < BOUND_FLAG, "the metadata has an unknown field")
    metadata: Metadata = {}
    for flag, name, layout in METADATA:
        if flags & flag:
            values = struct.unpack(layout, reader.take(struct.calcsize(layout)))
            metadata[name] = values[0] if len(values) == 1 else values or None
    return metadata


def read_header(reader: Reader) -> Header:
    flags, revision = reader.integer(), reader.integer()
    width, height = reader.varint(), reader.varint()
    require(0 < width < 65536 and 0 < height < 65536 and width * height <= MAX_PIXELS, "the size is out of range")
    fields = reader.varint() if flags & 4 else 0
    metadata = read_metadata(reader, fields & ~BOUND_FLAG)
    bound = read_bound(reader) if fields & BOUND_FLAG else {}
    return Header(np.dtype(SAMPLE_TYPES[flags & 3]), flags >> 3, revision, width, height, metadata, bound)
