"""A plane of the lane coder, one pixel at a time: docs/format/lanes.md, whose names these are."""

from dataclasses import dataclass
from operator import mul
from typing import NamedTuple, Optional

import numpy as np

from .arithmetic import clamp, i16
from .container import Array, Reader
from .entropy import RangeDecoder, fresh_counters
from .tokens import LANES, RawBits, States, Table, Tables, learn
from .trained import Priors

#: How many columns each lane is behind the one above it.
LAG = 4
SPAN = 16
CODED, REPEATED, UNCHANGED = range(3)
HOLE, FIRST_JUMP, ESCAPE = 0, 12, 15
# By token.
FIRST = [0, 0, 1, -1, 2, -2, 3, -4, 5, -8, 9, -24, 0, -2, -8]
EXTRA = [0, 0, 0, 0, 0, 0, 1, 1, 2, 2, 4, 4, 0, 2, 4]
OUTSIDE_CONTEXT = 3743


@dataclass(frozen=True)
class Source:
    """What the planes of one frame are read from."""

    side: RangeDecoder
    blocks: Reader
    width: int
    height: int

    def weights(self, count: int) -> list[int]:
        counters, weights = fresh_counters(255), []
        for _ in range(count):
            magnitude = self.side.magnitude(counters)
            weights.append(-magnitude if magnitude and self.side.bits(1) else magnitude)
        return weights


class Model:
    """What a plane leaves to the same plane of the next frame."""

    def __init__(self, priors: Priors) -> None:
        self.tables = Tables(priors)
        self.mode_counters = fresh_counters(255)
        self.precision, self.thinning, self.weights = 8, 0, [0] * 16
        self.is_new = True

    def read_predictor(self, source: Source) -> None:
        if source.side.bits(1):
            self.precision = max(8 - source.side.bits(3), 4)
            self.thinning = source.side.bits(2)
            self.weights = source.weights(16)


class Trail(NamedTuple):
    """What a pixel leaves."""

    rank: int = 0
    measured: bool = False
    same: bool = False
    value: int = 0
    sx: int = 0
    sy: int = 0
    miss: int = 0


class Neighbours(NamedTuple):
    w: Trail
    ww: Trail
    nw: Trail
    n: Trail
    ne: Trail
    nee: Trail
    nn: Trail
    nne: Trail
    p: int
    pe: int


class Prediction(NamedTuple):
    base: int
    reach: int
    correction: int
    guess: int
    sign: int
    fraction: int
    jump: int
    class_: int


def size(value: int) -> int:
    """The text's |v|: both v and the result wrap."""
    value &= 0xFFFF
    return value if value < 0x8000 else 0x10000 - value if value > 0x8000 else -0x8000


def unsigned_size(value: int) -> int:
    return size(value) & 0xFFFF


def base_of(near: Neighbours) -> int:
    w, n, nw, ne = near.w, near.n, near.nw, near.ne
    if not w.measured and not n.measured:
        return ne.value if ne.measured else w.value
    if not n.measured or (w.measured and size(n.value - nw.value) < size(w.value - nw.value)):
        return i16(w.value + n.sx)
    return i16(n.value + w.sy)


def jump_of(near: Neighbours, base: int, reach: int) -> int:
    offsets = [i16(pixel.value - base) if pixel.measured else 0 for pixel in (near.n, near.ne, near.w)]
    jump = max(offsets, key=size)
    return 0 if size(jump) <= i16(reach + 2 + size(near.n.sx) + size(near.w.sy)) else jump


def class_of(near: Neighbours, activity: int) -> int:
    m = activity + 2 * (min(unsigned_size(near.n.sx - near.ne.sx), 8) + min(unsigned_size(near.w.sy - near.n.sy), 8))
    r = m & ~1 if m < 32 else m & ~15 if m < 256 else min(m, 3840) & ~255
    return r >> 1 if r < 4 else 2 * r.bit_length() - 4 + (r >> r.bit_length() - 2 & 1)


def slope(rank: int, before: Trail, its_slope: int, reach: int, otherwise: int) -> int:
    step = i16(rank - before.value)
    return step if before.measured and size(step) <= i16(reach + 2 * size(its_slope)) else otherwise


class Plane:
    def __init__(self, source: Source, model: Model, reference: Optional[Array], rank_bits: int) -> None:
        self.source, self.model, self.rank_bits = source, model, rank_bits
        self.has_reference = reference is not None
        self.reference: list[list[int]] = [] if reference is None else reference.astype(np.int16).tolist()
        self.steps = -(-(source.width + LAG * (LANES - 1)) // SPAN) * SPAN
        model.read_predictor(source)
        self.states, self.raw = States(source.blocks.block()), RawBits(source.blocks.block())
        # The two rows above a band, then its lanes. A row is indexed by x: what lies left of the frame is at the
        # list's end, with room between for the neighbours that no lane visits.
        self.rows = [self.unvisited_row() for _ in range(2)]

    def unvisited_row(self) -> list[Trail]:
        return [Trail()] * (self.steps + LAG * LANES + 2)

    def read(self) -> Array:
        """Returns the ranks, unsigned."""
        width, height = self.source.width, self.source.height
        ranks = []
        modes = [CODED] * (self.steps // SPAN)
        for top in range(0, height, LANES):
            modes = self.read_modes(modes)
            self.read_band(top, modes)
            ranks += [[pixel.rank & 0xFFFF for pixel in row[:width]] for row in self.rows[2:]]
        self.states.finish()
        self.raw.finish()
        self.model.is_new = False
        return np.array(ranks[:height], np.uint16)

    def read_modes(self, modes_above: list[int]) -> list[int]:
        side, counters = self.source.side, self.model.mode_counters
        modes, mode = [], CODED
        for first, above in zip(range(0, self.steps, SPAN), modes_above):
            context = 3 * (3 * mode + above)
            is_edge = first < 32 or first + SPAN - 1 >= self.source.width
            mode = side.by(counters[context + is_edge])
            if mode and self.has_reference:
                mode += side.by(counters[context + 2])
            modes.append(mode)
        return modes

    def read_band(self, top: int, modes: list[int]) -> None:
        self.rows = self.rows[-2:] + [self.unvisited_row() for _ in range(LANES)]
        learns_from_all = self.model.is_new and top < -(-self.source.height // 8)
        for step in range(self.steps):
            mode = modes[step // SPAN]
            places = [(lane, step - LAG * lane, top + lane) for lane in range(LANES)]
            if mode == CODED:
                symbols = [self.read_pixel(*place) for place in places]
                if learns_from_all or step % (1 << self.model.thinning) == 0:
                    learn(symbols)
            else:
                for lane, x, y in places:
                    self.skip_pixel(self.rows[2 + lane], x, self.p(x, y), mode)

    def p(self, x: int, y: int) -> int:
        return self.reference[y][x] if y < len(self.reference) and 0 <= x < self.source.width else 0

    @staticmethod
    def skip_pixel(row: list[Trail], x: int, p: int, mode: int) -> None:
        rank = row[x - 1].rank if mode == REPEATED else p
        row[x] = Trail(rank, rank != 0, rank == p, rank or row[x - 1].value)

    def read_pixel(self, lane: int, x: int, y: int) -> tuple[Table, int]:
        """Leaves the pixel's trail, and returns what the model may learn from."""
        higher, above, row = self.rows[lane : lane + 3]
        near = Neighbours(
            *(row[x - 1], row[x - 2]),
            *(above[x - 1], above[x], above[x + 1], above[x + 2]),
            *(higher[x], higher[x + 1]),
            *(self.p(x, y), self.p(x + 1, y)),
        )
        prediction = self.predict(near)
        is_outside = y >= self.source.height or x % 65536 >= self.source.width
        pattern = 16 * near.w.measured
        is_nee_visited = lane > 0 or x + 2 + LAG * (LANES - 1) < self.steps
        if is_nee_visited:
            pattern += 8 * near.nee.measured + 4 * near.ne.measured + 2 * near.n.measured + near.nw.measured
        table = self.model.tables[OUTSIDE_CONTEXT if is_outside else self.context(near, prediction, pattern)]
        token = self.states.token(lane, table)
        if token == HOLE:
            row[x] = Trail(same=near.p == 0, value=prediction.base)
        else:
            row[x] = self.trail(self.read_rank(token, prediction), near, prediction)
        return table, token

    def predict(self, near: Neighbours) -> Prediction:
        w, ww, nw, n, ne, nee, nn, nne, p, pe = near
        activity = 2 * (w.miss + n.miss) + nw.miss + ne.miss + ww.miss + nn.miss
        reach = 2 + (activity >> 3)
        base = base_of(near)

        taps = [w.sx, ww.sx, nw.sx, n.sx, ne.sx, nee.sx, nn.sx, w.sy, nw.sy, n.sy, ne.sy, nee.sy, nn.sy, nne.sy]
        if self.has_reference:
            taps += [0 if size(rank - base) > reach else rank - base for rank in (p, pe)]
        correction = i16(sum(map(mul, self.model.weights, taps)))
        rounding = i16(correction << 16 - self.model.precision)
        flip, sign = (-1, -1) if rounding < 0 else (0, 1)
        guess = i16(base + (correction >> self.model.precision) - flip)
        fraction = (rounding ^ flip) >> 12
        jump = jump_of(near, base, reach)
        return Prediction(base, reach, correction, guess, sign, fraction, jump, class_of(near, activity))

    def context(self, near: Neighbours, prediction: Prediction, pattern: int) -> int:
        w, n, ne, p = near.w, near.n, near.ne, near.p
        _, _, _, guess, sign, fraction, jump, class_ = prediction
        if pattern != 31:
            was = 1 + (p == 0) if self.has_reference else 0
            return 3712 + 128 * was + 32 * min(class_ >> 2, 3) + pattern
        if jump or class_ > 7:
            return 3584 + 64 * (jump != 0) + 2 * class_ + (fraction >> 2)
        kind = 2 + clamp(i16(sign * (p - guess)), -1, 1) + 3 * (w.same and n.same) if self.has_reference else 0
        matches = 4 * (ne.value == guess) + 2 * (n.value == guess) + (w.value == guess)
        return 512 * kind + 64 * matches + 8 * class_ + fraction

    def read_rank(self, token: int, prediction: Prediction) -> int:
        if token == ESCAPE:
            return i16(self.raw.read(self.rank_bits))
        shift = max(prediction.class_ - 10 >> 1, 0)
        residual = (FIRST[token] << shift) - (1 << shift >> 1) + self.raw.read(EXTRA[token] + shift)
        start = prediction.guess if token < FIRST_JUMP else prediction.base + prediction.jump
        return i16(start + prediction.sign * residual)

    def trail(self, rank: int, near: Neighbours, prediction: Prediction) -> Trail:
        w, n, base, reach = near.w, near.n, prediction.base, prediction.reach
        quarters = 4 * (rank - base) - (prediction.correction >> self.model.precision - 2)
        miss = min(unsigned_size(quarters), 2 * reach, 2047)
        if prediction.jump:
            miss = min(miss, unsigned_size(4 * (rank - base - prediction.jump)))
        sx, sy = slope(rank, w, w.sx, reach, n.sx), slope(rank, n, n.sy, reach, w.sy)
        return Trail(rank, True, rank == near.p, rank, sx, sy, miss)
