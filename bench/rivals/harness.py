"""LERC and SZ3, from memory to memory. harness.ts describes the arguments and the report."""

from __future__ import annotations

import io
import sys
import time
from typing import Callable

import numpy as np

TYPES = {"u8": np.uint8, "u16": np.uint16, "f32": np.float32}

# Encodes a frame. It gives the stream's length, and the function that decodes the stream.
Encoder = Callable[[np.ndarray, float], tuple[int, Callable[[], np.ndarray]]]


def lerc() -> Encoder:
    """With zstd behind it, as in GDAL's LERC_ZSTD: alone, LERC only packs bits."""
    from imagecodecs import lerc_decode, lerc_encode

    def encode(frame: np.ndarray, bound: float) -> tuple[int, Callable[[], np.ndarray]]:
        # LERC rounds to a float after it has spent the whole bound.
        rounding = float(np.spacing(max(frame.max(), -frame.min()))) if frame.dtype == np.float32 else 0
        stream = lerc_encode(frame, level=max(bound - rounding, 0), compression="zstd")
        return len(stream), lambda: lerc_decode(stream)

    return encode


def sz3() -> Encoder:
    """As the filter of one HDF5 chunk, whose bytes alone count. The cache is off, so each call runs the filter."""
    import h5py
    import hdf5plugin

    file = h5py.File(io.BytesIO(), "w", rdcc_nbytes=0)

    def encode(frame: np.ndarray, bound: float) -> tuple[int, Callable[[], np.ndarray]]:
        # SZ3 is made for floats. Integers are rounded afterwards, which lets it stray almost half a unit further.
        whole = frame.dtype.kind == "u"
        setting = hdf5plugin.SZ3(absolute=bound + 0.49 if whole else bound)
        chunk = file.create_dataset(None, data=frame.astype(np.float32), chunks=frame.shape, **setting)

        def decode() -> np.ndarray:
            copy = chunk[()]
            return np.rint(copy).clip(0, np.iinfo(frame.dtype).max).astype(frame.dtype) if whole else copy

        return chunk.id.get_storage_size(), decode

    return encode


def main(words: list[str]) -> None:
    codec, bound, sample_type, width, height, count, rounds, source, target = words
    encode = {"lerc": lerc, "sz3": sz3}[codec]()
    frames = np.fromfile(source, TYPES[sample_type]).reshape(int(count), int(height), int(width))
    for _ in range(int(rounds)):
        start = time.perf_counter()
        streams = [encode(frame, float(bound)) for frame in frames]
        encoded = time.perf_counter()
        copies = [decode() for _, decode in streams]
        decoded = time.perf_counter()
        print(sum(length for length, _ in streams), 1000 * (encoded - start), 1000 * (decoded - encoded))
    np.stack(copies).tofile(target)


if __name__ == "__main__":
    main(sys.argv[1:])
