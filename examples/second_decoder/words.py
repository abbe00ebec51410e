"""The lane coder's planes of 32-bit words: docs/format/lanes.md. Python's floats are the doubles that it asks for."""

import math
from typing import NamedTuple, Optional

import numpy as np

from .arithmetic import clamp, i32
from .container import Array
from .lanes import Model, Plane, Source
from .tokens import RawBits

LENGTH_BITS = 6
LARGEST = (1 << 31) - 1


class Trail(NamedTuple):
    value: float = 0
    sx: float = 0
    sy: float = 0
    miss: float = 0


def read_word(raw: RawBits, length: int, guess: float, p: int) -> int:
    if length < 2:
        return p if length else 0
    rounded = clamp(math.floor(guess + 0.5), -LARGEST, LARGEST)
    if length == 2:
        return rounded
    bits = min(length, 34) - 3
    folded = (1 << bits) + raw.read(bits)
    return i32(rounded - (folded + 1) // 2 if folded & 1 else rounded + folded // 2)


def base_of(w: Trail, nw: Trail, n: Trail, ne: Trail) -> float:
    if not w.value and not n.value:
        return ne.value
    if not n.value or (w.value and abs(n.value - nw.value) < abs(w.value - nw.value)):
        return w.value + n.sx
    return n.value + w.sy


def slope(word: int, before: Trail, its_slope: float, reach: float, otherwise: float) -> float:
    step = word - before.value
    return step if before.value and abs(step) <= reach + 2 * abs(its_slope) else otherwise


def read_words(source: Source, model: Model, reference: Optional[Array]) -> Array:
    """Takes and returns unsigned words."""
    weights = [weight / 1024 for weight in source.weights(11)]
    raw = RawBits(source.blocks.block())
    lengths = Plane(source, model, None, LENGTH_BITS).read()
    previous = np.zeros_like(lengths) if reference is None else reference.astype(np.int32)

    words = np.zeros(lengths.shape, np.int32)
    # The last two of a row stay empty, and stand for the outside at both its ends.
    above = row = [Trail()] * (source.width + 2)
    for y in range(source.height):
        higher, above, row = above, row, [Trail()] * len(row)
        for x, (length, p) in enumerate(zip(lengths[y].tolist(), previous[y].tolist())):
            w, nw, n, ne, nee, nn = row[x - 1], above[x - 1], above[x], above[x + 1], above[x + 2], higher[x]
            reach = 2 + (nw.miss + n.miss + ne.miss + w.miss)
            base = base_of(w, nw, n, ne)
            change = p - base if p and abs(p - base) <= reach else 0
            taps = [nw.sx, n.sx, ne.sx, nee.sx, nw.sy, n.sy, ne.sy, nn.sy, w.sx, w.sy]
            pairs = [weights[i] * taps[i] + weights[i + 1] * taps[i + 1] for i in range(0, 10, 2)]
            guess = base + (pairs[0] + pairs[1] + pairs[2] + pairs[3] + weights[10] * change + pairs[4])

            words[y, x] = word = read_word(raw, length, guess, p)
            if word:
                sx, sy = slope(word, w, w.sx, reach, n.sx), slope(word, n, n.sy, reach, w.sy)
                row[x] = Trail(float(word), sx, sy, min(abs(word - guess), 2 * reach))
    raw.finish()
    return words.view(np.uint32)
