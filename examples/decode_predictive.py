#!/usr/bin/env python3
"""Decodes an .edgl still or sequence of the predictive method, with NumPy alone.

    python3 decode_predictive.py depth.edgl depth.npy [TABLES]

A sequence becomes one array of frames. It reads revisions 1 and 2 at every effort, but refuses a frame with a lossy
base. It follows docs/format, shares no code with edgel, and is slow. It needs the folder second_decoder beside it.
TABLES is the folder with weights.generated.ts and lanes/priors.generated.ts, by default src/methods/predictive.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from second_decoder.container import FormatError, Frame, read_header, read_still, require
from second_decoder.predictive import Decoder
from second_decoder.sequence import is_sequence, read_sequences
from second_decoder.trained import Trained

TABLES = Path(__file__).resolve().parent.parent / "src/methods/predictive"


def decode(data: bytes, tables: Path = TABLES) -> Iterator[Frame]:
    """Yields each frame, of which a still has one. Raises FormatError."""
    if is_sequence(data):
        yield from read_sequences(data, Trained(tables))
    else:
        picture = read_still(data)
        header = read_header(picture)
        yield Frame(Decoder(header, Trained(tables)).read_frame(picture), header.metadata, header.bound)


def main(arguments: list[str]) -> int:
    if len(arguments) not in (2, 3):
        print("usage: decode_predictive.py IN.edgl OUT.npy [TABLES]", file=sys.stderr)
        return 2
    source, target, *tables = map(Path, arguments)
    try:
        data = source.read_bytes()
        frames = list(decode(data, *tables))
        samples = [frame.samples for frame in frames]
        require(len({(array.shape, array.dtype) for array in samples}) == 1, "the frames differ in size or type")
        np.save(target, np.stack(samples) if is_sequence(data) else samples[0])
    except (FormatError, OSError) as error:
        print(f"{source}: {error}", file=sys.stderr)
        return 1
    for frame in frames:
        print({**frame.metadata, **frame.bound})
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
