"""Between ranks and samples, for both exact methods: docs/format/exact.md."""

import math
from dataclasses import dataclass
from typing import Optional

import numpy as np

from .container import Array, Header, Reader, require

LAST_DIRECT_FORM = 32


@dataclass(frozen=True)
class Lattice:
    step: float
    first: float
    cells: int


@dataclass(frozen=True)
class Form:
    """The direct or the indexed form. Ranks and the palette's entries are unsigned, and an entry is a sample's bits."""

    header: Header
    is_indexed: bool
    #: How many entries the method codes.
    length: int
    shift: int = 0
    lattice: Optional[Lattice] = None

    @property
    def has_ranks(self) -> bool:
        return not (self.is_indexed and self.length == 1 and self.lattice is None)

    @property
    def rank_count(self) -> int:
        """How many ranks the indexed form has."""
        return self.length + (self.lattice.cells if self.lattice else 0)

    @property
    def entry_bytes(self) -> int:
        return max(2, self.header.sample_type.itemsize)

    @property
    def rank_bytes(self) -> int:
        if self.is_indexed:
            return 2 if self.rank_count <= 65536 else 4
        return self.entry_bytes

    def samples_of(self, ranks: Array, entries: Array) -> Array:
        if self.is_indexed:
            return self._look_up(ranks.astype(np.int64), self._with_bits(entries))
        if self.entry_bytes == 2:
            return self._with_bits(ranks)
        words = self._words(ranks)
        words[..., 0] <<= np.uint32(self.shift)
        return (words + self._words(entries)).view(self.header.sample_type)[..., 0]

    def ranks_of(self, samples: Array, entries: Array) -> Array:
        """Turns the previous frame into ranks of this one."""
        bits = samples.view(f"<u{samples.itemsize}")
        if self.is_indexed:
            return np.where(bits == entries[0], 0, self._search(samples, self._with_bits(entries)))
        if self.entry_bytes == 2:
            return bits
        words = self._words(bits) - self._words(entries)
        words[..., 0] >>= np.uint32(self.shift)
        return words.view(bits.dtype)[..., 0]

    def _with_bits(self, bits: Array) -> Array:
        sample_type = self.header.sample_type
        return bits.astype(f"<u{sample_type.itemsize}").view(sample_type)

    def _words(self, values: Array) -> Array:
        """Adds an axis for each value's 32-bit words, the lowest first."""
        return values.astype(f"<u{self.entry_bytes}")[..., None].view("<u4")

    def _look_up(self, ranks: Array, palette: Array) -> Array:
        require(ranks.max() < self.rank_count, "a rank is past the palette")
        samples: Array = palette[np.minimum(ranks, self.length - 1)]
        if self.lattice:
            in_cell = ranks >= self.length
            samples[in_cell] = (self.lattice.first + (ranks[in_cell] - self.length) + 0.5) * self.lattice.step
        return samples

    def _search(self, samples: Array, palette: Array) -> Array:
        ranks = np.ones(samples.shape, np.int64)
        for bit in reversed(range(self.length.bit_length())):
            further = ranks + (1 << bit)
            fits = (further < self.length) & (palette[np.minimum(further, self.length - 1)] <= samples)
            ranks = np.where(fits, further, ranks)
        if self.lattice:
            with np.errstate(all="ignore"):
                cell = np.floor(samples.astype(np.float64) / self.lattice.step) - self.lattice.first
            in_cell = (cell >= 0) & (cell < self.lattice.cells)
            ranks[in_cell] = self.length + cell[in_cell]
        return ranks


def read_lattice(reader: Reader) -> Lattice:
    lattice = Lattice(reader.double(), reader.double(), reader.varint())
    is_sound = 0 < lattice.step < math.inf and lattice.first.is_integer() and lattice.cells <= 1 << 30
    require(is_sound, "the lattice is out of range")
    return lattice


def read_form(section: bytes, header: Header) -> Optional[Form]:
    """Returns None for a stored frame."""
    reader = Reader(section)
    number, is_float = reader.varint(), header.sample_type.kind == "f"
    form = None
    if number > LAST_DIRECT_FORM:
        length = number - LAST_DIRECT_FORM
        require(length <= header.width * header.height + 2, "the palette is larger than the frame")
        require(is_float or length <= 65536, "the palette is larger than the sample type")
        form = Form(header, True, length, lattice=read_lattice(reader) if is_float and reader.remaining else None)
    elif number > 0:
        require(is_float or number == 1, "integers are shifted")
        form = Form(header, False, int(is_float), shift=number - 1)
    require(reader.remaining == 0, "a section has bytes left over")
    return form


def read_stored(reader: Reader, header: Header) -> Array:
    size = header.width * header.height * header.sample_type.itemsize
    require(reader.remaining == size, "the stored samples are not those of one frame")
    return np.frombuffer(reader.take(size), header.sample_type).reshape(header.height, header.width)
