"""Fits one network to the examples that lossy.ts wrote: `fit.py FOLDER NAME STEPS`.

It reads NAME.json, NAME.examples and NAME.weights, goes on from NAME.pt if an earlier round left one, and writes
NAME.network.json.
"""

import json
import math
import sys
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

import numpy as np
import torch
from layers import ONE, Layer, pack, train
from torch import Tensor, nn
from torch.nn import functional

# Within about this many steps, an error in a detail costs its square. Beyond, it is coded, and costs its logarithm.
KNEE = 0.7
# A label is the number of times that its bin was 0, plus this for each time that it was 1.
YES = 32
# The cells along a window's edge, which lack their surroundings.
RIM = 2
# The noise of rounding a gain, and how firmly a gain is held to its plain value, in squared activations of error.
GAIN_STEP = 1 / 8
GAIN_PRIOR = 10

BatchLoss = Callable[[], Tensor]


def expectation_loss(expected: Tensor, truths: Tensor, amplitudes: Tensor, error_per_bit: float) -> Tensor:
    knees = KNEE + 0.3 * amplitudes
    nats = math.log(2) / error_per_bit * KNEE**2 * (0.3 + 0.7 * KNEE / knees)
    return nats * (amplitudes * (expected - truths) / knees).square().log1p()


def perceptron(spec: dict, examples: Tensor, weights: Tensor) -> tuple[nn.ModuleList, BatchLoss]:
    """An example is the inputs, a label for each output, any true details and their amplitude."""
    widths, details = spec["widths"], spec["details"]
    layers = nn.ModuleList(Layer(a, b, 0.1 if b == widths[-1] else 1) for a, b in pairwise(widths))

    def batch_loss() -> Tensor:
        drawn = torch.randint(len(examples), (2048,))
        rows = examples.index_select(0, drawn).float()
        values, labels, rest = rows.tensor_split([widths[0], widths[0] + widths[-1]], 1)
        values = values / ONE
        for layer in layers[:-1]:
            values = layer(values).relu()
        outputs = layers[-1](values)
        ones = (labels / YES).floor()
        times = labels - (YES - 1) * ones
        used = times * weights[drawn, None]
        loss = 0
        if details > 0:
            misses = expectation_loss(
                outputs[:, :details], rest[:, :details] / ONE, rest[:, -1:] / ONE, spec["errorPerBit"]
            )
            loss = (misses * used[:, :details].clone()).sum()
            used[:, :details] = 0
        loss += functional.binary_cross_entropy_with_logits(outputs, ones / times.clamp(min=1), used, reduction="sum")
        return loss / len(drawn) / math.log(2)

    return layers, batch_loss


def restoration(spec: dict, examples: Tensor, weights: Tensor) -> tuple[nn.ModuleList, BatchLoss]:
    """An example is a window of cells, each with its inputs, its four errors, and its picture's number (0 if unused).

    The loss is the change of the squared error, as a share. Each picture has gains of its own, fitted to its earlier
    windows, as an encoder fits them to the whole.
    """
    side, inputs, channels, count = spec["side"], spec["inputs"], spec["channels"], spec["corrections"]
    windows = examples.view(-1, side, side, inputs + 5)
    hidden = [Layer(9 * channels, channels, 0.3) for _ in range(spec["depth"] - 1)]
    layers = nn.ModuleList([Layer(9 * inputs, channels), *hidden, Layer(channels, 4 * count, 0.05)])
    with torch.no_grad():
        for layer in hidden:
            layer.matrix[:, 4 * channels : 5 * channels] += 0.7 * torch.eye(channels)
    pictures = windows[:, side // 2, side // 2, -1].long()
    products = torch.zeros(int(pictures.max()) + 1, count, count + 1)
    plain = torch.eye(count)[0]
    inner = (slice(None), slice(RIM, -RIM), slice(RIM, -RIM))

    def batch_loss() -> Tensor:
        drawn = torch.multinomial(weights, 12, replacement=True)
        batch = windows[drawn]
        mask = (batch[..., -1:] != 0).float()
        values = (batch[..., :inputs] / ONE).permute(0, 3, 1, 2)
        for layer in layers[:-1]:
            kernel, biases = layer.weights_and_biases()
            kernel = kernel.reshape(channels, 3, 3, -1).permute(0, 3, 1, 2)
            values = functional.conv2d(values, kernel, biases, padding=1).relu_() * mask.permute(0, 3, 1, 2)
        corrections = (layers[-1](values.permute(0, 2, 3, 1)[inner]) * mask[inner]).reshape(len(drawn), -1, count)
        errors = (batch[inner][..., inputs:-1] / ONE).reshape(len(drawn), -1, 1)
        with torch.no_grad():
            known = products[pictures[drawn]]
            gains = torch.linalg.solve(
                known[..., :-1] + GAIN_PRIOR * torch.eye(count), known[..., -1] + GAIN_PRIOR * plain
            )
            gains += GAIN_STEP * (torch.rand_like(gains) - 0.5)
            products[pictures[drawn]] = 0.9 * known + corrections.mT @ torch.cat([corrections, errors], 2)
        return ((corrections @ gains[..., None] - errors).square().mean() - errors.square().mean()) / typical

    typical = (windows[::7][inner][..., inputs:-1] / ONE).square().mean((1, 2, 3)) @ weights[::7] / weights[::7].sum()
    return layers, batch_loss


def main(folder: Path, name: str, steps: int) -> None:
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(1)
    spec = json.loads((folder / f"{name}.json").read_text())
    weights = torch.from_numpy(np.fromfile(folder / f"{name}.weights", np.float32))
    examples = torch.from_numpy(np.fromfile(folder / f"{name}.examples", np.int16)).view(len(weights), -1)
    layers, batch_loss = (perceptron if "widths" in spec else restoration)(spec, examples, weights / weights.mean())
    earlier = folder / f"{name}.pt"
    if earlier.exists():
        layers.load_state_dict(torch.load(earlier))
    loss = train(layers, batch_loss, steps, spec["rate"], spec["decay"])
    print(f"{name}: {len(weights)} examples, loss {loss:.4f}")
    torch.save(layers.state_dict(), earlier)
    (folder / f"{name}.network.json").write_text(json.dumps(pack(layers)))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2], int(sys.argv[3]))
