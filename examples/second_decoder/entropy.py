"""The range decoder and its counters: docs/format/entropy.md."""

from collections import defaultdict
from collections.abc import Hashable


class Counter:
    def __init__(self, memory: int) -> None:
        self.memory, self.lean, self.seen = memory, 0, 0

    @property
    def probability(self) -> int:
        return ((self.lean >> 6) + 32768) | 1

    def learn(self, bit: int) -> None:
        gap = (2097088 if bit else -2097088) - self.lean
        self.lean += gap * (65536 // (2 * self.seen + 3)) >> 15
        self.seen = min(self.seen + 1, self.memory)


Counters = defaultdict[Hashable, Counter]


def fresh_counters(memory: int) -> Counters:
    """A counter for any key."""
    return defaultdict(lambda: Counter(memory))


class RangeDecoder:
    def __init__(self, data: bytes) -> None:
        # The first 30 bits leave 2 of the fourth byte, so each later 8 bits straddle two bytes.
        self.data, self.position = data, 4
        self.range, self.code = 1 << 30, self._bytes_at(0, 4) >> 2

    def _bytes_at(self, start: int, count: int) -> int:
        return int.from_bytes(self.data[start : start + count].ljust(count, b"\0"), "big")

    def bit(self, probability: int) -> int:
        split = self.range * probability >> 16
        is_one = self.code < split
        if is_one:
            self.range = split
        else:
            self.code -= split
            self.range -= split
        while self.range <= 1 << 22:
            self.range <<= 8
            self.code = self.code << 8 | self._bytes_at(self.position - 1, 2) >> 2 & 255
            self.position += 1
        return int(is_one)

    def by(self, counter: Counter) -> int:
        bit = self.bit(counter.probability)
        counter.learn(bit)
        return bit

    def bits(self, count: int, lead: int = 0) -> int:
        """Appends raw bits to those of `lead`."""
        for _ in range(count):
            lead = lead << 1 | self.bit(32768)
        return lead

    def magnitude(self, counters: Counters) -> int:
        length = 0
        while length < 30 and self.by(counters[length]):
            length += 1
        return self.bits(length - 1, lead=1) if length else 0
