#!/usr/bin/env python3
"""Decodes a still .edgl file of the packed method, with NumPy alone.

    python3 decode_packed.py depth.edgl depth.npy

It follows docs/format/container.md, exact.md and packed.md, and shares no code with edgel. It needs
the folder second_decoder beside it.
"""

import sys

import numpy as np
from second_decoder.container import Array, FormatError, Metadata, Reader, read_header, read_still, require
from second_decoder.forms import read_form, read_stored

PACKED_METHOD = 2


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


def read_plane(reader: Reader, width: int, height: int) -> Array:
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


def read_picture(reader: Reader, width: int, height: int, size: int) -> Array:
    """Returns unsigned values of `size` bytes."""
    planes = [read_plane(reader, width, height) for _ in range(size // 2)]
    return np.stack(planes, axis=-1).astype("<u2").view(f"<u{size}")[..., 0]


def decode(data: bytes) -> tuple[Array, Metadata]:
    """Returns the samples as an array of rows, and the metadata as a dict. Raises FormatError."""
    reader = read_still(data)
    header = read_header(reader)
    require((header.method, header.revision) == (PACKED_METHOD, 1), "only revision 1 of the packed method is known")
    form = read_form(reader.block(), header)
    if form is None:
        return read_stored(reader, header), header.metadata
    entries, ranks = np.zeros(0, int), np.zeros((header.height, header.width), int)
    if form.length:
        entries = read_picture(reader, form.length, 1, form.entry_bytes)[0]
    if form.has_ranks:
        ranks = read_picture(reader, header.width, header.height, form.rank_bytes)
    require(reader.remaining == 0, "a section has bytes left over")
    return form.samples_of(ranks, entries), header.metadata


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
