"""The network that makes the serial coder's decisions at best effort: docs/format/predictive.md."""

import math
from collections import defaultdict
from collections.abc import Hashable

import numpy as np

from .arithmetic import clamp, clamp_real, dot, total
from .container import Array
from .entropy import RangeDecoder

#: The inputs that are set, in that order.
Inputs = dict[int, float]


def squash(logit: int) -> int:
    return clamp(math.floor(65536 / (1 + math.exp(-clamp(logit, -2815, 2815) / 256)) + 0.5), 1, 65535)


def rectify(sums: Array) -> Array:
    return sums.clip(0, 16)


def gate(gradient: Array, units: Array) -> Array:
    return np.where(units == 0, np.float32(0), gradient.clip(-0.125, 0.125))


class Network:
    """Its arrays are of single precision, and have the text's names."""

    def __init__(self, weights: Array) -> None:
        u, v, self.b, o = np.split(weights.copy(), np.cumsum([215 * 64, 64 * 32, 32]))
        self.u, self.v, self.o = u.reshape(215, 64), v.reshape(64, 32), o.reshape(32, 32)
        self.terms: defaultdict[Hashable, int] = defaultdict(int)

    def run(self, inputs: Inputs) -> None:
        self.rows, self.inputs = np.array(list(inputs)), np.array(list(inputs.values()), np.float32)[:, None]
        self.h = rectify(total(self.u[self.rows] * self.inputs))
        self.g = rectify(total(self.v * self.h[:, None]) + self.b)
        self.dg, self.total_error = np.zeros_like(self.g), 0

    def decide(self, stream: RangeDecoder, context: Hashable, decision: int) -> int:
        term, weights = self.terms[context, decision], self.o[decision]
        probability = squash(term + int(clamp_real(float(dot(weights, self.g)), -12, 12) * 65536) >> 8)
        bit = stream.bit(probability)
        error = 65536 * bit - probability
        self.terms[context, decision] = clamp(term + (error + 16 >> 5), -(1 << 18), 1 << 18)
        step = np.float32(error / 65536 / 256)
        self.dg += weights * step
        weights += self.g * step
        self.total_error += abs(error)
        return bit

    def train(self) -> None:
        if self.total_error >= 64:
            dg = gate(self.dg, self.g)
            dh = gate(dot(dg, self.v), self.h)
            self.v += dg * self.h[:, None]
            self.b += dg
            self.u[self.rows] += dh * self.inputs
