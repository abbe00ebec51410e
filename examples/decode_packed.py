#!/usr/bin/env python3
"""Decodes a still .edgl file of the packed method, with NumPy alone.

    python3 decode_packed.py depth.edgl depth.npy

It follows docs/format/container.md, exact.md and packed.md, and shares no code with edgel.
"""

import struct
import sys
import zlib

import numpy as np

PICTURE_PART = 0
PACKED_METHOD = 2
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


def read_parts(data: bytes) -> list[tuple[int, bytes]]:
    """Returns the kind and body of each part, once their checksums hold."""
    stream = Reader(data)
    require(data[:3] == b"\xedGL", "this is not an edgel stream")
    require(stream.take(4)[3] == 1, "only format version 1 is known")
    parts, is_last = [], False
    while not is_last:
        start = stream.position
        tag = stream.varint()
        parts.append((tag >> 1 & 7, stream.take(tag >> 4)))
        checksum = zlib.crc32(data[start : stream.position])
        require(stream.integer(4) == checksum, "a checksum does not match")
        is_last = bool(tag & 1)
    require(stream.remaining == 0, "bytes follow the last part")
    return parts


def skip_bound(reader: Reader) -> None:
    """Decoding does not need the error bound. Each of its three fields is absent, a varint or a double."""
    forms = reader.integer()
    require(forms < 64, "the error bound has an unknown field")
    for form in (forms & 3, forms >> 2 & 3, forms >> 4):
        require(form < 3, "a field of the error bound has an unknown form")
        if form == 1:
            reader.varint()
        elif form == 2:
            reader.take(8)


def read_metadata(reader: Reader) -> dict[str, object]:
    flags, metadata = reader.varint(), {}
    require(flags < 2 * BOUND_FLAG, "the metadata has an unknown field")
    for flag, name, layout in METADATA:
        if flags & flag:
            values = struct.unpack(layout, reader.take(struct.calcsize(layout)))
            metadata[name] = values[0] if len(values) == 1 else values or None
    if flags & BOUND_FLAG:
        skip_bound(reader)
    return metadata


def marked(byte: int) -> list[int]:
    return [bit for bit in range(8) if byte >> bit & 1]


def read_block(blocks: Reader, code: int) -> list[int]:
    """Returns eight residuals in zigzag form."""
    if code == 15:
        return [blocks.integer(2) for _ in range(8)]
    bits = code if code <= 8 else code - 8
    fields = blocks.integer(bits)
    zigzags = [fields >> (bits * i) & ((1 << bits) - 1) for i in range(8)]
    if code == 9:
        return [2 * field for field in zigzags]
    if code >= 10:
        for i in marked(blocks.integer()):
            zigzags[i] += blocks.integer() << bits
    return zigzags


def read_plane(reader: Reader, width: int, height: int) -> np.ndarray:
    predictor, control_bytes, block_bytes = reader.integer(), reader.varint(), reader.varint()
    require(predictor <= 1, "a still picture has no previous frame to predict from")
    control, blocks = Reader(reader.take(control_bytes)), Reader(reader.take(block_bytes))
    padded = -(-width // 64) * 64
    references = np.zeros(padded, np.int64)
    hole_bytes = np.full(padded // 8, 255, np.uint8)
    plane = np.empty((height, width), np.uint16)
    run, groups_left = 0, 0
    for y in range(height):
        zigzags = np.zeros((padded // 8, 8), np.int64)
        for first_block in range(0, padded // 8, 8):
            if groups_left == 0:
                run = control.integer()
                groups_left = (run >> 2) + 1
            groups_left -= 1
            if run & 2:
                for block in marked(control.integer()):
                    hole_bytes[first_block + block] = control.integer()
            if run & 1:
                codes = blocks.integer(4)
                for block in range(8):
                    zigzags[first_block + block] = read_block(blocks, codes >> 4 * block & 15)
        residuals = np.where(zigzags & 1, -(zigzags + 1) // 2, zigzags // 2).ravel()
        references = (references + (np.cumsum(residuals) if predictor else residuals)) & 0xFFFF
        plane[y] = np.where(np.unpackbits(hole_bytes, bitorder="little"), 0, references)[:width]
    require(groups_left == control.remaining == blocks.remaining == 0, "a plane does not fill its bytes")
    return plane


def read_picture(reader: Reader, width: int, height: int, size: int) -> np.ndarray:
    """Returns unsigned values of `size` bytes."""
    planes = [read_plane(reader, width, height) for _ in range(size // 2)]
    return np.stack(planes, axis=-1).astype("<u2").view(f"<u{size}")[..., 0]


def read_indexed(reader: Reader, length: int, lattice: Reader, width: int, height: int, size: int) -> np.ndarray:
    """Returns the bits of the samples. `lattice` is the rest of the form's section."""
    require(length <= width * height + 2, "the palette is larger than the frame")
    has_lattice = size > 2 and lattice.remaining > 0
    step, first, cells = (*struct.unpack("<2d", lattice.take(16)), lattice.varint()) if has_lattice else (0, 0, 0)
    entries = read_picture(reader, length, 1, size)[0]
    if length == 1 and not has_lattice:
        return np.full((height, width), entries[0])
    levels = read_picture(reader, width, height, 2 if length + cells <= 65536 else 4).astype(np.int64)
    require(levels.max() < length + cells, "a level is past the palette")
    centers = ((first + (levels - length) + 0.5) * step).astype(f"<f{size}").view(f"<u{size}")
    return np.where(levels < length, entries[np.minimum(levels, length - 1)], centers)


def read_direct(reader: Reader, shift: int, width: int, height: int, size: int) -> np.ndarray:
    """Returns the bits of the samples."""
    if size == 2:
        require(shift == 0, "integers are shifted")
        return read_picture(reader, width, height, size)
    blank = read_picture(reader, 1, 1, size).ravel().view("<u4")
    words = read_picture(reader, width, height, size).ravel().view("<u4").reshape(height, width, -1)
    words[..., 0] <<= np.uint32(shift)
    return (words + blank).view(f"<u{size}")[..., 0]


def decode(data: bytes) -> tuple[np.ndarray, dict[str, object]]:
    """Returns the samples as an array of rows, and the metadata as a dict. Raises FormatError."""
    kind, body = read_parts(data)[0]
    require(kind == PICTURE_PART, "this is not a still picture")
    reader = Reader(body)
    flags, revision = reader.integer(), reader.integer()
    require((flags >> 3, revision) == (PACKED_METHOD, 1), "only revision 1 of the packed method is known")
    width, height = reader.varint(), reader.varint()
    require(0 < width < 65536 and 0 < height < 65536 and width * height <= MAX_PIXELS, "the size is out of range")
    metadata = read_metadata(reader) if flags & 4 else {}
    sample_type = np.dtype(SAMPLE_TYPES[flags & 3])

    section = Reader(reader.take(reader.varint()))
    form, shape = section.varint(), (width, height, max(2, sample_type.itemsize))
    if form == 0:
        samples = np.frombuffer(reader.take(width * height * sample_type.itemsize), sample_type)
    else:
        bits = read_indexed(reader, form - 32, section, *shape) if form >= 33 else read_direct(reader, form - 1, *shape)
        samples = bits.astype(f"<u{sample_type.itemsize}").view(sample_type)
    require(section.remaining == reader.remaining == 0, "a section has bytes left over")
    return samples.reshape(height, width), metadata


def main(arguments: list[str]) -> int:
    if len(arguments) != 2:
        print("usage: decode_packed.py IN.edgl OUT.npy", file=sys.stderr)
        return 2
    try:
        with open(arguments[0], "rb") as file:
            samples, metadata = decode(file.read())
        np.save(arguments[1], samples)
    except (FormatError, OSError) as error:
        print(f"{arguments[0]}: {error}", file=sys.stderr)
        return 1
    print(metadata)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
