"""Layers that round to the compact form of src/runtime/network.ts, and the optimiser that trains them."""

from collections.abc import Callable

import torch
from torch import Tensor, nn

ONE = 256
WEIGHT_ONE = 1024
MAX_DIGIT = 43
ZERO_DIGIT = 83
DIGIT_BASE = 87
COMPANDING = 16
# Keeps a weight within an i16.
MAX_ROOT = 81
# How many of the finest steps make a unit's typical weight. Doubling it costs a bit for each weight.
FINENESS = 11
# The share of the steps, at the end, that see rounded weights.
ROUNDED_SHARE = 0.2


class Layer(nn.Module):
    """A row for each unit: its weights, then its bias."""

    def __init__(self, inputs: int, outputs: int, gain: float = 1) -> None:
        super().__init__()
        weights = torch.randn(outputs, inputs) * gain / inputs**0.5
        self.matrix = nn.Parameter(torch.cat([weights, torch.zeros(outputs, 1)], 1))
        self.roots: Tensor | None = None

    def start_rounding(self) -> None:
        weights = self.matrix.detach()[:, :-1] * WEIGHT_ONE
        reach = MAX_DIGIT * (MAX_DIGIT + COMPANDING) / COMPANDING
        finest = torch.maximum(weights.square().mean(1).sqrt() / FINENESS, weights.abs().amax(1) / reach)
        self.roots = (32 * finest).sqrt().ceil().clamp(1, MAX_ROOT)[:, None]

    def rounded(self) -> tuple[Tensor, Tensor, Tensor]:
        """The weights' digits, the weights that those stand for, and the biases in 1/256."""
        assert self.roots is not None
        weights, biases = self.matrix.detach()[:, :-1], self.matrix.detach()[:, -1]
        scale = self.roots.square() / 512
        size = (COMPANDING**2 / 4 + weights.abs() * WEIGHT_ONE / scale).sqrt() - COMPANDING / 2
        digits = size.round().clamp(max=MAX_DIGIT) * weights.sign()
        exact = (scale * digits * (digits.abs() + COMPANDING)).trunc() / WEIGHT_ONE
        limit = MAX_DIGIT * (DIGIT_BASE + 1)
        return digits, exact, (biases * ONE).round().clamp(-limit, limit)

    def weights_and_biases(self) -> tuple[Tensor, Tensor]:
        weights, biases = self.matrix[:, :-1], self.matrix[:, -1]
        if self.roots is None:
            return weights, biases
        return weights + (self.rounded()[1] - weights).detach(), biases

    def forward(self, inputs: Tensor) -> Tensor:
        return nn.functional.linear(inputs, *self.weights_and_biases())


def pack(layers: nn.ModuleList) -> dict[str, object]:
    text = ""
    for layer in layers:
        digits, _, biases = layer.rounded()
        high = (biases[:, None] / DIGIT_BASE).round()
        rows = torch.cat([layer.roots - MAX_DIGIT - 1, high, biases[:, None] - DIGIT_BASE * high, digits], 1)
        text += "".join(chr(ZERO_DIGIT + int(digit)) for digit in rows.flatten().tolist())
    return {"layers": [[layer.matrix.shape[1] - 1, layer.matrix.shape[0]] for layer in layers], "digits": text}


class Preconditioned:
    """Adam in the eigenbases of a gradient's row and column covariances (SOAP, by Vyas and others, 2024)."""

    def __init__(self, matrix: nn.Parameter) -> None:
        self.matrix = matrix
        self.covariances = [torch.zeros(side, side) for side in matrix.shape]
        self.bases = [torch.eye(side) for side in matrix.shape]
        self.mean = torch.zeros_like(matrix)
        self.square = torch.zeros_like(matrix)

    @torch.no_grad()
    def step(self, count: int, rate: float, decay: float) -> None:
        gradient = self.matrix.grad
        assert gradient is not None
        self.covariances[0].lerp_(gradient @ gradient.T, 0.01)
        self.covariances[1].lerp_(gradient.T @ gradient, 0.01)
        if count % 25 == 1 or count < 25:
            for axis, covariance in enumerate(self.covariances):
                basis = torch.linalg.eigh(covariance.double())[1].float()
                overlap = (basis.T @ self.bases[axis]).square()
                self.square = overlap @ self.square if axis == 0 else self.square @ overlap.T
                self.bases[axis] = basis
        rows, columns = self.bases
        self.mean.lerp_(gradient, 0.05)
        self.square.lerp_((rows.T @ gradient @ columns).square(), 0.01)
        spread = (self.square / (1 - 0.99**count)).sqrt() + 1e-9
        change = rows @ (rows.T @ self.mean @ columns / spread) @ columns.T
        self.matrix.mul_(1 - rate * decay).sub_(change, alpha=rate)


def train(layers: nn.ModuleList, batch_loss: Callable[[], Tensor], steps: int, rate: float, decay: float) -> float:
    """The rate warms up, then falls to 0 in a straight line. Returns the mean loss of the last tenth."""
    optimisers = [Preconditioned(layer.matrix) for layer in layers]
    losses = []
    for count in range(1, steps + 1):
        if count == int(steps * (1 - ROUNDED_SHARE)):
            for layer in layers:
                layer.start_rounding()
        loss = batch_loss()
        layers.zero_grad()
        loss.backward()
        for optimiser in optimisers:
            optimiser.step(count, rate * min(count / 50, 1 - count / (steps + 1)), decay)
        losses.append(loss.item())
    return sum(losses[-(steps // 10) :]) / (steps // 10)
