"""The palette of `predictive`, under either coder: docs/format/predictive.md."""

import struct

import numpy as np

from .arithmetic import clamp_real
from .container import Array
from .entropy import RangeDecoder, fresh_counters
from .forms import Form

# By the bytes of an entry.
TOPS = {2: 65535.0, 4: 3.4e38, 8: 1e308}
LAYOUTS = {2: "<H", 4: "<f", 8: "<d"}
WORD = 0xFFFFFFFF


class Numbers:
    """The numbers of one kind."""

    def __init__(self, stream: RangeDecoder) -> None:
        self.stream, self.last = stream, 0
        self.sets = [fresh_counters(120), fresh_counters(120)]

    def read(self) -> int:
        stream, counters = self.stream, self.sets[self.last != 0]
        self.last = 0
        if stream.by(counters[0]):
            node = 1
            while node < 32:
                node = node << 1 | stream.by(counters[node])
            exponent = node - 32
            magnitude = stream.bits(exponent - 1, lead=2 | stream.by(counters[64 + exponent])) if exponent else 1
            self.last = -magnitude if stream.by(counters[128 + exponent]) else magnitude
        return self.last


def read_palette(stream: RangeDecoder, form: Form) -> Array:
    """Returns the bits of the entries."""
    size = form.entry_bytes
    top, layout, is_integer = TOPS[size], LAYOUTS[size], size == 2
    steps, errors, low_errors = Numbers(stream), Numbers(stream), Numbers(stream)
    last = last_gap = unit = 0.0
    entries = []
    for i in range(form.length):
        units = (steps.read() + 1) & 0x1FFFFF
        steps.last = units - 1
        prediction = clamp_real(last + units * unit, -top, top)
        bits = int.from_bytes(struct.pack(layout, int(prediction) if is_integer else prediction), "little")
        if size == 8:
            entry = ((bits >> 32) + errors.read() & WORD) << 32 | (bits + low_errors.read() & WORD)
        else:
            entry = (bits + errors.read()) % (1 << 8 * size)
        entries.append(entry)

        value = clamp_real(struct.unpack(layout, entry.to_bytes(size, "little"))[0], -top, top)
        gap = clamp_real(value - last, 0, top) if i >= 2 else 0
        unit = min(gap, last_gap) if is_integer else gap / max(units, 1)
        last, last_gap = value if i else 0, gap
    return np.array(entries, f"<u{size}")
