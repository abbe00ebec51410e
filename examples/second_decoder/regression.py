"""The serial coder's least-squares weights: docs/format/predictive.md."""

import numpy as np

from .arithmetic import clamp_real, single


class Regression:
    def __init__(self, count: int) -> None:
        self.weights = np.zeros(count, np.float32)
        # Only the diagonal and what lies under it is used.
        self.sums = np.zeros((count + 1, count), np.float32)
        self.times = 0

    def learn(self, terms: list[float], target: int, spread: int) -> None:
        gain = np.float32(64 / single(single(spread) ** 2))
        values = np.array([*terms, target], np.float32)
        self.sums += values[:-1] * (values[:, None] * gain)
        self.times += 1
        if self.times % 64 == 0:
            self.solve()

    def solve(self) -> None:
        """By an LDLᵀ factorization, in doubles. It also lets the sums fade."""
        rows = [row[: r + 1] for r, row in enumerate(self.sums.tolist())]
        doubles = self.sums.astype(np.float64)
        self.sums = np.where(abs(doubles) < 1e-12, 0, doubles * 0.9375).astype(np.float32)
        factors = [[0.0] * len(sums) for sums in rows]
        for r, sums in enumerate(rows):
            rests: list[float] = []
            for c, total in enumerate(sums):
                rest = total
                for earlier, factor in zip(rests, factors[c]):
                    rest -= earlier * factor
                rests.append(rest)
                factors[r][c] = rest / factors[c][c] if c < r else clamp_real(rest, 0, 1e300) + total * 1e-5 + 0.5
        targets = factors[-1]
        for r in reversed(range(len(self.weights))):
            weight = clamp_real(targets[r], -16, 16)
            self.weights[r] = weight
            for j in range(r):
                targets[j] -= weight * factors[r][j]
