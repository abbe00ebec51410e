"""The lane coder's symbols: its adaptive tables, its eight states and its raw bits. See docs/format/lanes.md."""

from bisect import bisect_right
from itertools import accumulate

from .container import Reader, require
from .trained import Priors

LANES = 8
LEAST_STATE = 1 << 15


class Table:
    """The statistics of one context."""

    def __init__(self, counts: list[int]) -> None:
        self.counts = list(counts)
        self.build()

    def build(self) -> None:
        *sums, total = accumulate(self.counts, initial=0)
        scale = 32752 * 32768 // total
        self.starts = [(before * scale >> 15) + token for token, before in enumerate(sums)] + [32768]
        halving = int(total > 32768)
        self.countdowns = [max(count >> 6 + halving, total >> 9 + halving) for count in self.counts]
        self.counts = [count >> halving for count in self.counts]


class Tables(dict[int, Table]):
    """A model's tables by context, each built when it is first used."""

    def __init__(self, priors: Priors) -> None:
        self.priors = priors

    def __missing__(self, context: int) -> Table:
        self[context] = Table(self.priors[context % 512 if context < 3584 else context - 3072])
        return self[context]


def learn(step: list[tuple[Table, int]]) -> None:
    """Takes each lane's table and token."""
    for table, token in step:
        table.counts[token] += 16
        table.countdowns[token] -= 1
    for table, token in step:
        if table.countdowns[token] < 0:
            table.build()


class States:
    """An rANS decoder for each lane. They share one block of words."""

    def __init__(self, block: bytes) -> None:
        self.words = Reader(block)
        self.states = [self.words.integer(4) if block else LEAST_STATE for _ in range(LANES)]
        require(all(LEAST_STATE <= state < 1 << 31 for state in self.states), "a lane's state is out of range")

    def token(self, lane: int, table: Table) -> int:
        state, starts = self.states[lane], table.starts
        slot = state & 32767
        token = bisect_right(starts, slot) - 1
        state = (starts[token + 1] - starts[token]) * (state >> 15) + slot - starts[token]
        self.states[lane] = state << 16 | self.words.integer(2) if state < LEAST_STATE else state
        return token

    def finish(self) -> None:
        require(self.states == [LEAST_STATE] * LANES and not self.words.remaining, "the lanes do not end as they must")


class RawBits:
    def __init__(self, block: bytes) -> None:
        self.reader, self.held, self.count = Reader(block), 0, 0

    def read(self, count: int) -> int:
        while self.count < count:
            self.held |= self.reader.integer() << self.count
            self.count += 8
        value = self.held & (1 << count) - 1
        self.held >>= count
        self.count -= count
        return value

    def finish(self) -> None:
        require(self.reader.remaining == 0, "raw bits are left over")
