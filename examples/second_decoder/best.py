"""A plane of the serial coder at best effort: docs/format/predictive.md, whose names these are."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import NamedTuple, Optional

import numpy as np

from . import serial
from .arithmetic import clamp_real, dot, i32, single
from .container import Array
from .entropy import Counter, RangeDecoder
from .network import Inputs, Network
from .regression import Regression
from .serial import HERE, Fit, Outcome, Pixel, quads

TAPS = serial.TAPS + quads((-5, -1), (3, -1), (-5, -2), (-1, -3))
PREVIOUS_TAPS = quads((-1, 0), (-1, -1), (-1, 1))
MISSES = [(x, y) for y in (-2, -1) for x in range(-2, 3)] + [(-2, 0), (-1, 0)]
CONTEXTS = 1024
JUMP_DECISION, HOLE_DECISION = 30, 31


class Model(serial.Model):
    def __init__(self, weights: Array) -> None:
        super().__init__()
        self.network, self.among_holes = Network(weights), Counter(1023)


@dataclass
class Run:
    rank: int = 0
    length: int = 0
    last: int = 0
    step: int = 0

    def update(self, rank: int) -> None:
        if rank == self.rank:
            self.length += 1
        else:
            self.rank, self.length, self.last, self.step = rank, 1, self.length, i32(rank - self.rank)


class Tap(NamedTuple):
    rank: int
    deviation: int


class Prediction(NamedTuple):
    fit: Fit
    taps: list[Tap]
    #: `P`, with `offset` as its deviation.
    before: Tap
    terms: list[float]
    correction: int
    fraction: int

    @property
    def rank(self) -> int:
        return i32(self.fit.base + self.correction)


def signed(index: int, value: float, scale: float) -> Inputs:
    size = single(abs(value))
    return {index + (value < 0): size / single(size + scale)}


def tap_inputs(index: int, tap: Tap, correction: int, fit: Fit, scale: float) -> Inputs:
    if tap.rank == 0:
        return {index + 3: 0.75}
    return {index + 2: 0.75} if fit.is_far(tap.deviation) else signed(index, tap.deviation - correction, scale)


def run_inputs(index: int, run: Run, prediction: Prediction) -> Inputs:
    if run.rank != prediction.rank or prediction.fit.is_far(run.step):
        return {}
    j, length, last = index + (run.step < 0), run.length, run.last
    return {j: 4 / (length + 4), j + 2: length / (length + last + 1), j + 4: 1 / (abs(length - last) + 1)}


class Plane(serial.Plane):
    def __init__(self, stream: RangeDecoder, model: Model, shape: tuple[int, int], previous: Optional[Array]) -> None:
        super().__init__(stream, model, shape, previous)
        self.network, self.among_holes = model.network, model.among_holes
        self.regression = Regression(44 if self.has_previous else 32)
        self.row_run, self.column_runs = Run(), [Run() for _ in range(self.width)]
        self.residuals = 0

    def read(self) -> Array:
        for y in range(self.height):
            for x in range(self.width):
                outcome = self.read_pixel(x, y)
                self.put(x, y, outcome)
                if outcome.rank:
                    self.row_run.update(outcome.rank)
                    self.column_runs[x].update(outcome.rank)
        return self.ranks.words()

    def decide(self, context: Hashable, decision: int) -> int:
        return self.network.decide(self.stream, context, decision)

    def read_changed(self, pixel: Pixel) -> Outcome:
        pattern = self.pattern(self.ranks, pixel.x, pixel.y)
        if pattern == 0 and self.stream.by(self.among_holes):
            return Outcome(0, 0)
        prediction = self.predict(pixel, self.fit_plane(pixel))
        self.network.run(self.inputs(pixel, prediction, jumped=False))
        is_hole = pattern and self.decide(pattern % CONTEXTS, HOLE_DECISION)
        outcome = Outcome(0, 0) if is_hole else self.read_measured(pixel, prediction)
        self.network.train()
        return outcome

    def read_measured(self, pixel: Pixel, prediction: Prediction) -> Outcome:
        fit = prediction.fit
        ranks, deviations = zip(*prediction.taps[: len(TAPS)])
        far_taps = fit.far_taps(deviations)
        if far_taps and self.decide((far_taps >> 2) % CONTEXTS, JUMP_DECISION):
            self.network.train()
            fit = Fit(serial.other_of(ranks, far_taps), 0, 0, fit.reach)
            prediction = self.predict(pixel, fit)
            self.network.run(self.inputs(pixel, prediction, jumped=True))
        residual = self.read_residual(prediction.rank % CONTEXTS, pixel.exponent)
        rank = i32(prediction.rank + residual)
        self.residuals += 1
        if self.residuals % 4 == 0 and not fit.is_far(target := i32(rank - fit.base)):
            self.regression.learn(prediction.terms, target, pixel.activity + 4 * abs(residual) + 10)
        return Outcome(rank, serial.miss_of(residual, fit.reach))

    def predict(self, pixel: Pixel, fit: Fit) -> Prediction:
        ranks = self.ranks.around(pixel.x, pixel.y, *TAPS)
        taps = list(map(Tap, ranks, fit.deviations(ranks, TAPS)))
        [p] = self.previous.around(pixel.x, pixel.y, HERE)
        before = Tap(p, i32((p or fit.base) - fit.base))
        if self.has_previous:
            ranks = self.previous.around(pixel.x, pixel.y, *PREVIOUS_TAPS)
            taps += map(Tap, ranks, fit._replace(base=p or fit.base).deviations(ranks, PREVIOUS_TAPS))
        offset, *near = [0 if fit.is_far(tap.deviation) else tap.deviation for tap in (before, *taps)]
        terms: list[float] = [fit.slope_x, fit.slope_y, offset, 0, *near]
        reach = single(fit.reach)
        estimate = clamp_real(float(dot(self.regression.weights, np.array(terms, np.float32))), -reach, reach)
        eighths = math.floor(single(estimate * 8 + 4))
        return Prediction(fit, taps, before, terms, eighths >> 3, eighths & 7)

    def inputs(self, pixel: Pixel, prediction: Prediction, jumped: bool) -> Inputs:
        """Each input's last operation is left for the network to round."""
        fit, correction = prediction.fit, prediction.correction
        scale = single(single(single(pixel.activity) * 0.15625) + 0.75)
        inputs: Inputs = {0: 1, 1: jumped, 11 + pixel.class_: 0.5}
        inputs |= signed(3, prediction.fraction - 3.5, 4 * scale) | signed(5, correction, scale)
        inputs |= signed(7, fit.slope_x, 2 * scale) | signed(9, fit.slope_y, 2 * scale)
        for i, miss in enumerate(self.misses.around(pixel.x, pixel.y, *MISSES)):
            inputs |= signed(27 + i, miss, scale)
        inputs |= run_inputs(39, self.row_run, prediction) | run_inputs(45, self.column_runs[pixel.x], prediction)
        for i, tap in enumerate(prediction.taps):
            inputs |= tap_inputs(55 + 4 * i, tap, correction if i < len(TAPS) else 0, fit, scale)
        if self.has_previous:
            inputs |= {2: 0.5} | tap_inputs(51, prediction.before, correction, fit, scale)
        return inputs
