"""The two trained tables of `predictive`, read as data from the files that docs/format names."""

import re
from functools import cached_property
from pathlib import Path

import numpy as np

from .container import Array, require

Priors = list[list[int]]


def read_codes(path: Path, count: int) -> Array:
    """Returns the character codes of the file's string of that length."""
    texts = re.findall(r"=\s*'(.*)';", path.read_text())
    require([len(text) for text in texts] == [count], f"{path} does not hold the trained table")
    return np.array([ord(character) for character in texts[0]])


class Trained:
    """Reads each table when a stream first needs it."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    @cached_property
    def priors(self) -> Priors:
        """The lane coder's rows of counts."""
        codes = read_codes(self.folder / "lanes/priors.generated.ts", 1024 * 16)
        priors: Priors = ((codes - 64) ** 2).reshape(1024, 16).tolist()
        return priors

    @cached_property
    def weights(self) -> Array:
        """The network's, for best effort."""
        q = read_codes(self.folder / "weights.generated.ts", 215 * 64 + 64 * 32 + 32 + 32 * 32) - 66
        weights: Array = (q * (8 + abs(q)) / 192).astype(np.float32)
        return weights
