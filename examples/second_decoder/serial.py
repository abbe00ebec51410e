"""A plane of the serial coder at normal effort, and what best effort shares with it: docs/format/predictive.md."""

import math
from collections.abc import Hashable, Iterable, Sequence
from functools import partial
from typing import NamedTuple, Optional

import numpy as np

from .arithmetic import clamp, i32, single, total
from .container import Array
from .entropy import RangeDecoder, fresh_counters
from .regression import Regression

SPAN = 16
#: How far outside the frame a neighbour can be.
MARGIN = 6
LARGEST_MISS = LARGEST_SLOPE = 1 << 22
LARGEST_TERM = 1 << 21
# Offsets, as (x, y).
W, WW, N, NW, NE, NEE, NN, NNE = (-1, 0), (-2, 0), (0, -1), (-1, -1), (1, -1), (2, -1), (0, -2), (1, -2)
HERE, E, S = (0, 0), (1, 0), (0, 1)
PATTERN = [WW, W, (-2, -1), NW, N, NE, NEE, (-1, -2), NN, NNE]
FIRST_TAP = 4
JUMP_ORDER = [7, 9, 10, *range(8, 32), *range(4, 8)]

Offset = tuple[int, int]


def quads(*starts: Offset) -> list[Offset]:
    return [(x + i, y) for x, y in starts for i in range(4)]


TAPS = quads((-4, 0), (-1, -1), (-1, -2))


class Model:
    """What a plane leaves to the next. A context is a tuple of whatever tells it from the others."""

    def __init__(self) -> None:
        self.spans, self.holes, self.jumps = fresh_counters(255), fresh_counters(255), fresh_counters(255)
        self.unchanged, self.decisions = fresh_counters(1023), fresh_counters(160)


class Grid:
    """A number for each pixel, and 0 around them."""

    def __init__(self, values: Array) -> None:
        self.rows: list[list[int]] = np.pad(values, MARGIN).tolist()

    def around(self, x: int, y: int, *offsets: Offset) -> list[int]:
        return [self.rows[MARGIN + y + dy][MARGIN + x + dx] for dx, dy in offsets]

    def span(self, columns: range, y: int) -> list[int]:
        """Gives 1 for each that is not 0."""
        return [int(self.rows[MARGIN + y][MARGIN + x] != 0) for x in columns]

    def put(self, x: int, y: int, value: int) -> None:
        self.rows[MARGIN + y][MARGIN + x] = value

    def words(self) -> Array:
        """Gives them unsigned."""
        return np.array(self.rows, np.int32).view(np.uint32)[MARGIN:-MARGIN, MARGIN:-MARGIN]


class Pixel(NamedTuple):
    x: int
    y: int
    activity: int

    @property
    def exponent(self) -> int:
        return max(self.activity.bit_length() - 5, 0)

    @property
    def class_(self) -> int:
        length = (self.activity | 2).bit_length()
        return 2 * min(length, 8) - 4 + (self.activity >> length - 2 & 3)


class Outcome(NamedTuple):
    rank: int
    miss: int


class Fit(NamedTuple):
    """The plane through a pixel's neighbours."""

    base: int
    slope_x: int
    slope_y: int
    reach: int

    def deviations(self, ranks: list[int], offsets: list[Offset]) -> list[int]:
        base, slope_x, slope_y, _ = self
        return [rank and i32(rank - (base + slope_x * x + slope_y * y)) for rank, (x, y) in zip(ranks, offsets)]

    def is_far(self, deviation: int) -> bool:
        return abs(deviation) > self.reach

    def far_taps(self, deviations: Iterable[int]) -> int:
        return bits_of(map(self.is_far, deviations))


def bits_of(flags: Iterable[int]) -> int:
    """Sets a bit for each that is not 0, the first lowest."""
    return sum(1 << i for i, flag in enumerate(flags) if flag)


def other_of(ranks: Sequence[int], far_taps: int) -> int:
    first: int = next(tap for tap in JUMP_ORDER if far_taps >> tap - FIRST_TAP & 1)
    return ranks[first - FIRST_TAP]


def side(a: int, b: int) -> int:
    return (a > b) + (a >= b)


def median(*values: int) -> int:
    return sorted(map(i32, values))[1]


def slope(*steps: int) -> int:
    step = clamp(median(*steps), -LARGEST_SLOPE, LARGEST_SLOPE)
    return 0 if abs(step) == 1 else step


def miss_of(residual: int, limit: int) -> int:
    return min(abs(residual), limit, LARGEST_MISS)


def distance(a: int, b: int) -> int:
    return i32(abs(i32(a - b)))


class Plane:
    def __init__(self, stream: RangeDecoder, model: Model, shape: tuple[int, int], previous: Optional[Array]) -> None:
        self.stream, self.model = stream, model
        self.height, self.width = shape
        self.has_previous = previous is not None
        self.is_still = self.has_previous and stream.bits(1) == 1
        empty = np.zeros(shape, np.int32)
        self.previous = Grid(empty if previous is None else previous.astype(np.int32))
        self.measured, self.ranks, self.misses = Grid(empty), Grid(empty), Grid(empty)
        self.regression = Regression(8)
        self.last_rank = self.smooth_pixels = 0

    def read(self) -> Array:
        """Returns the ranks, unsigned."""
        for y in range(self.height):
            for x in range(0, self.width, SPAN):
                self.read_holes(range(x, min(x + SPAN, self.width)), y)
        for y in range(self.height):
            for x, is_measured in enumerate(self.measured.span(range(self.width), y)):
                if is_measured:
                    self.put(x, y, self.read_pixel(x, y))
        return self.ranks.words()

    def put(self, x: int, y: int, outcome: Outcome) -> None:
        self.ranks.put(x, y, outcome.rank)
        self.misses.put(x, y, outcome.miss)
        self.last_rank = outcome.rank or self.last_rank

    def pattern(self, measured: Grid, x: int, y: int) -> int:
        return bits_of(measured.around(x, y, *PATTERN) + self.previous.around(x, y, HERE, E, S))

    def read_holes(self, columns: range, y: int) -> None:
        above = self.measured.span(columns, y - 1)
        before = self.previous.span(columns, y) if self.has_previous else above
        left = self.measured.around(columns[0], y, W) if columns[0] else []
        is_even = len({*above, *left}) == 1
        if (is_even or self.is_still) and self.stream.by(self.model.spans[above[0], before == above, is_even]):
            for x, bit in zip(columns, before if self.is_still else above):
                self.measured.put(x, y, bit)
            return
        for x in columns:
            self.measured.put(x, y, self.stream.by(self.model.holes[self.pattern(self.measured, x, y)]))

    def read_pixel(self, x: int, y: int) -> Outcome:
        if self.is_still and self.read_unchanged(x, y):
            return Outcome(self.previous.around(x, y, HERE)[0], 0)
        activity = 2 * sum(self.misses.around(x, y, W, N)) + sum(self.misses.around(x, y, NW, NE, WW, NN))
        return self.read_changed(Pixel(x, y, activity))

    def read_changed(self, pixel: Pixel) -> Outcome:
        n, *others = self.ranks.around(pixel.x, pixel.y, N, W, WW, NW, NE, NEE, NN)
        if n == 0:
            return self.read_rough(pixel)
        differences = [i32(rank - n) for rank in others]
        if all(abs(difference) <= 1 for difference in differences):
            return self.read_calm(pixel, n, differences)
        return self.read_smooth(pixel, n, differences) or self.read_rough(pixel)

    def read_unchanged(self, x: int, y: int) -> int:
        pairs = zip(self.ranks.around(x, y, W, NW, N, NE), self.previous.around(x, y, W, NW, N, NE))
        p, *nearest = self.previous.around(x, y, HERE, W, N, E, S)
        context = (*(now != then for now, then in pairs), nearest == [p] * 4, p == 0)
        return self.stream.by(self.model.unchanged[context])

    def decide(self, context: Hashable, decision: int) -> int:
        return self.stream.by(self.model.decisions[context, decision])

    def read_residual(self, context: Hashable, expected: int) -> int:
        decide = partial(self.decide, context)
        if not decide(0):
            return 0
        is_negative, exponent = decide(1), expected
        if expected > 0 and decide(16 + is_negative):
            exponent -= 1
            while exponent > 0 and decide(18 + (exponent < expected - 1)):
                exponent -= 1
        else:
            while exponent < 31 and decide(2 + 2 * min(exponent - expected, 6) + is_negative):
                exponent += 1
        magnitude = 1
        if exponent >= 1:
            magnitude = 2 | decide(20 + 2 * clamp(exponent - expected, 0, 3) + is_negative)
        if exponent >= 2:
            magnitude = self.stream.bits(exponent - 2, lead=magnitude << 1 | decide(28 + (magnitude & 1)))
        return i32(-magnitude if is_negative else magnitude)

    def read_calm(self, pixel: Pixel, n: int, differences: list[int]) -> Outcome:
        change = i32(self.previous.around(pixel.x, pixel.y, HERE)[0] - n)
        hint = clamp(change, -1, 1) if self.has_previous and abs(change) <= 2 else 0
        residual = self.read_residual(("calm", *differences, hint), 0)
        return Outcome(i32(n + residual), int(residual != 0))

    def read_smooth(self, pixel: Pixel, n: int, differences: list[int]) -> Optional[Outcome]:
        """Returns None, and reads nothing, if the neighbours are not smooth."""
        w, ww, nw, ne, nee, nn = map(single, differences)
        across, corner = single(ne + nw), single(single(w - nw) + nn)
        left, right = single(single(ww - w) - nw), single(single(nee - ne) - ne)
        bends = single(single(abs(across) + abs(corner)) + single(abs(left) + abs(right)))
        slopes = single(abs(nw) + abs(nn))
        limit = single(single(pixel.activity + 8) + slopes * 0.25)
        if bends > limit or single(bends + slopes) > LARGEST_TERM:
            return None

        to_w, _, to_nw, to_ne, _, _ = differences
        flat = i32(n + to_w - to_nw)
        p, p_w, p_n, p_nw = self.previous.around(pixel.x, pixel.y, HERE, W, N, NW)
        changes = [single(i32(p - flat)), single(i32(p - p_w - p_n + p_nw))]
        terms = [nw, nn, across, corner, left, right]
        terms += [term if self.has_previous and abs(term) <= min(limit * 0.5, LARGEST_TERM) else 0 for term in changes]
        estimate = float(total(self.regression.weights * np.array(terms, np.float32)))
        eighths = math.floor(single(estimate * 8 + 4))
        prediction, fraction = i32(flat + (eighths >> 3)), eighths & 7

        context: Hashable
        if pixel.class_ < 7:
            rise = i32(prediction - n)
            context = ("smooth sides", fraction, side(to_w, rise), side(0, rise), side(to_ne, rise))
        else:
            context = ("smooth", pixel.class_, fraction if pixel.class_ < 10 else 0)
        residual = self.read_residual(context, pixel.exponent)
        rank, miss = i32(prediction + residual), miss_of(residual, 3 + (pixel.activity >> 1))
        self.smooth_pixels += 1
        if self.smooth_pixels % 8 == 0 and miss == abs(residual):
            self.regression.learn(terms, i32(rank - flat), pixel.activity + 4 * miss + 10)
        return Outcome(rank, miss)

    def fit_plane(self, pixel: Pixel) -> Fit:
        x, y, activity = pixel
        [p] = self.previous.around(x, y, HERE)
        n, w, ne, nw, ww, nn, nee, nne = self.ranks.around(x, y, N, W, NE, NW, WW, NN, NEE, NNE)
        n = n or w or ne or nw or ww or nn or nee or nne or p or self.last_rank
        w, ne, nn = w or n, ne or n, nn or n
        nw, ww, nne = nw or w, ww or w, nne or ne
        slope_x, slope_y = slope(w - ww, n - nw, ne - n), slope(n - nn, w - nw, ne - nne)
        base = i32(n + slope_y + median(0, w - n + slope_x - slope_y, w - nw - slope_y))
        return Fit(base, slope_x, slope_y, 3 + (activity >> 1) + (abs(slope_x) + abs(slope_y) >> 2))

    def read_rough(self, pixel: Pixel) -> Outcome:
        x, y, _ = pixel
        fit, ranks = self.fit_plane(pixel), self.ranks.around(x, y, *TAPS)
        base, deviations = fit.base, fit.deviations(ranks, TAPS)

        context: Hashable
        n, *beside = self.ranks.around(x, y, N, W, NW, NE)
        near_holes = (0 in beside) + 2 * (n == 0)
        if pixel.class_ < 7 and not near_holes:
            context = ("rough signs", *(side(deviations[tap - FIRST_TAP], 0) for tap in range(7, 11)))
        else:
            context = ("rough", near_holes, pixel.class_)
        if far_taps := fit.far_taps(deviations):
            other, [p] = other_of(ranks, far_taps), self.previous.around(x, y, HERE)
            hint = self.has_previous and distance(p, other) < distance(p, base)
            if self.stream.by(self.model.jumps[far_taps >> 2 & 255, hint]):
                base, context = other, ("jump", pixel.class_)
        residual = self.read_residual(context, pixel.exponent)
        return Outcome(i32(base + residual), miss_of(residual, fit.reach))
