"""The encoder behind Lemma 1: walks that never go below 0, and ordered strings.

A message becomes a string of fixed weight by arithmetic coding. Turning its unmatched
down-steps up makes it a walk that never goes below 0, and folding the walk gives an ordered
string. The last two steps are bijections, and the first wastes less than 2^−21 bits.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, combinations
from math import comb
from random import Random

from ..bits import join
from ..model import Bits, is_ordered
from .sources import Source

# Both constants are part of the frozen mapping. Rounding to at least 49 bits widens an interval
# by a factor below 1 + 2^−48 · 2n(1 + ln n), which is under 1 + 2^−22 up to n = 2^20.
_PRECISION = 56
_SLACK = 22


def zeros_share(width: int, zeros: int, left: int) -> int:
    """How many of `width` numbers continue with a 0: ⌊width · zeros / left⌋ on the top 7 bytes."""
    shift = 8 * max(0, (width.bit_length() - _PRECISION + 7) // 8)
    return (width >> shift) * zeros // left << shift


def heights(steps: Bits) -> list[int]:
    """The walk from height 0 in which 1 is a step up and 0 a step down."""
    return list(accumulate((2 * step - 1 for step in steps), initial=0))


def lift(steps: Bits) -> Bits:
    """Make a walk that never goes below 0, by changing some down-steps into up-steps.

    Those are the steps at which the given walk goes lower than it has been before.
    """
    lows = list(accumulate(heights(steps), min))
    return tuple(1 if lows[i + 1] < lows[i] else step for i, step in enumerate(steps))


def lower(walk: Bits, end: int) -> Bits:
    """The inverse of `lift`: change the first up-steps that are never undone into down-steps."""
    levels = heights(walk)
    last_visit = {height: i for i, height in enumerate(levels)}
    turned = {last_visit[height] for height in range((levels[-1] - end) // 2)}
    return tuple(0 if i in turned else step for i, step in enumerate(walk))


@dataclass(frozen=True)
class Ballots(Source[Bits]):
    """Walks that never go below 0 and end at height `end` or above; end ≡ length (mod 2)."""

    length: int
    end: int

    @property
    def _zeros(self) -> int:
        return (self.length - self.end) // 2

    @cached_property
    def size(self) -> int:  # pyright: ignore[reportIncompatibleMethodOverride]
        return comb(self.length, self._zeros)

    @property
    def k(self) -> int:
        return (self.size - (self.size >> _SLACK)).bit_length() - 1

    def __iter__(self) -> Iterator[Bits]:
        return map(self._from_zeros, map(set, combinations(range(self.length), self._zeros)))

    def __contains__(self, item: Bits) -> bool:
        levels = heights(item)
        return len(item) == self.length and min(levels) == 0 and levels[-1] >= self.end

    def sample(self, rng: Random) -> Bits:
        return self._from_zeros(set(rng.sample(range(self.length), self._zeros)))

    def unrank(self, number: int) -> Bits:
        width, zeros, steps = 2**self.k, self._zeros, []
        for left in range(self.length, 0, -1):
            share = zeros_share(width, zeros, left)
            steps.append(int(number >= share))
            if steps[-1]:
                number, width = number - share, width - share
            else:
                width, zeros = share, zeros - 1
        return lift(tuple(steps))

    def rank(self, item: Bits) -> int:
        width, zeros, number = 2**self.k, self._zeros, 0
        for left, step in zip(range(self.length, 0, -1), lower(item, self.end)):
            share = zeros_share(width, zeros, left)
            if step:
                number, width = number + share, width - share
            else:
                width, zeros = share, zeros - 1
        return number

    def _from_zeros(self, positions: set[int]) -> Bits:
        return lift(tuple(int(i not in positions) for i in range(self.length)))


def fold(walk: Bits) -> Bits:
    """After the first step, steps alternate between the two ends: 0 at the front, or 1 at the
    back, is up. So the height after 2j + 1 steps is 1 + 2 (suffix weight − prefix weight)."""
    return (*(1 - step for step in walk[1::2]), *reversed(walk[2::2]))


def unfold(c: Bits) -> Bits:
    return (1, *join((1 - front, back) for front, back in zip(c, reversed(c))))[: len(c) + 1]


class OrderedStrings(Source[Bits]):
    """S_n of Lemma 1, taken as large as it can be: all ordered strings of length n."""

    def __init__(self, n: int) -> None:
        self.n = n
        self.walks = Ballots(n + 1, (n + 1) % 2)

    @property
    def size(self) -> int:
        return self.walks.size

    @property
    def k(self) -> int:
        return self.walks.k

    def __iter__(self) -> Iterator[Bits]:
        return map(fold, self.walks)

    def __contains__(self, item: Bits) -> bool:
        return len(item) == self.n and is_ordered(item)

    def sample(self, rng: Random) -> Bits:
        return fold(self.walks.sample(rng))

    def unrank(self, number: int) -> Bits:
        return fold(self.walks.unrank(number))

    def rank(self, item: Bits) -> int:
        return self.walks.rank(unfold(item))
