"""Walks that stay within ±g, numbered in lexicographic order with rounded counts.

Counts are rounded down to 56 bits, so a step costs one machine word and the numbering stays
one-to-one. The precision is part of the frozen mapping.
"""

from array import array
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from random import Random

from ..model import Bits
from .ballots import heights
from .sources import Source

_PRECISION = 56


@dataclass(frozen=True)
class StripWalks(Source[Bits]):
    """Strings in which every prefix has |ones − zeros| ≤ g."""

    length: int
    g: int

    def _rows(self) -> Iterator[tuple[Sequence[int], int]]:
        """Row l is (counts, shift): counts[g + 1 + height] · 2^shift ways to go l more steps."""
        counts, shift = [0, *[1] * (2 * self.g + 1), 0], 0
        for _ in range(self.length + 1):
            yield array("q", counts), shift
            counts = [0, *(down + up for down, up in zip(counts, counts[2:])), 0]
            if max(counts) >> _PRECISION:
                counts, shift = [count >> 1 for count in counts], shift + 1

    @cached_property
    def _table(self) -> list[tuple[Sequence[int], int]]:
        return list(self._rows())

    def _ways(self, left: int, height: int) -> int:
        counts, shift = self._table[left]
        return counts[self.g + 1 + height] << shift

    @cached_property
    def size(self) -> int:  # pyright: ignore[reportIncompatibleMethodOverride]
        """The exact count, by reflecting free walks in the walls at ±(g + 1)."""
        wall, total, binomial = self.g + 1, 0, 1
        for ones in range(self.length + 1):
            reflections, offset = divmod(2 * ones - self.length + wall, 2 * wall)
            if offset:
                total += -binomial if reflections % 2 else binomial
            binomial = binomial * (self.length - ones) // (ones + 1)
        return total

    @cached_property
    def k(self) -> int:  # pyright: ignore[reportIncompatibleMethodOverride]
        counts, shift = deque(self._rows(), maxlen=1)[0]
        return counts[self.g + 1].bit_length() - 1 + shift

    def __iter__(self) -> Iterator[Bits]:
        walks: list[Bits] = [()]
        for i in range(1, self.length + 1):
            longer = ((*walk, step) for walk in walks for step in (0, 1))
            walks = [walk for walk in longer if abs(2 * sum(walk) - i) <= self.g]
        return iter(walks)

    def __contains__(self, item: Bits) -> bool:
        return len(item) == self.length and max(map(abs, heights(item))) <= self.g

    def sample(self, rng: Random) -> Bits:
        return self.unrank(rng.randrange(self._ways(self.length, 0)))

    def unrank(self, number: int) -> Bits:
        height, steps = 0, []
        for left in reversed(range(self.length)):
            below = self._ways(left, height - 1)
            steps.append(int(number >= below))
            number -= below * steps[-1]
            height += 2 * steps[-1] - 1
        return tuple(steps)

    def rank(self, item: Bits) -> int:
        path = zip(reversed(range(self.length)), heights(item), item)
        return sum(self._ways(left, height - 1) for left, height, step in path if step)
