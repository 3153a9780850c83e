"""The words of `weighed` for h ≥ 3, and the search for seeds that gives each message one.

A string is a folded walk with a short middle: a seed, and three trim bits that adjust the weight.
The walk spells the string's share of the message, under a mask that the seed chooses.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from random import Random

from ..bits import to_bits, to_number
from ..errors import NoSeedError, TooLargeError
from ..model import Bits, Word
from .ballots import Ballots, fold, unfold
from .forced import is_forced
from .sources import Source

TRIM_BITS = 3


def splitmix64(state: int) -> Iterator[int]:
    """The outputs of the generator SplitMix64. They are part of the frozen mapping."""
    while True:
        z = state = (state + 0x9E3779B97F4A7C15) % 2**64
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
        yield z ^ z >> 31


def mask(state: int, bits: int) -> int:
    """The first bits of that stream as a number. Each output gives its highest bit first."""
    outputs = zip(range(0, bits, 64), splitmix64(state))
    return int.from_bytes(b"".join(z.to_bytes(8) for _, z in outputs)) >> -bits % 64


@dataclass(frozen=True)
class SeededWords(Source[Word]):
    """The forced words in which string i has weight i modulo h, and a walk around its middle."""

    h: int
    n: int
    seed_bits: int

    @property
    def middle_bits(self) -> int:
        return self.seed_bits + TRIM_BITS

    @cached_property
    def walks(self) -> Ballots:
        """They end so high that the string is ordered whatever its middle is."""
        return Ballots(self.n - self.middle_bits + 1, self.middle_bits // 2 * 2 + 1)

    @property
    def k(self) -> int:
        return self.h * self.walks.k

    @property
    def size(self) -> int:
        raise TooLargeError("the forced words cannot be counted")

    def __iter__(self) -> Iterator[Word]:
        raise TooLargeError("the forced words cannot be listed")

    def __contains__(self, item: Word) -> bool:
        return all(
            sum(c) % self.h == i and self._walk(c) in self.walks for i, c in enumerate(item)
        ) and is_forced(item)

    def sample(self, rng: Random) -> Word:
        """Any middle is drawn, and not only the one that the encoder would choose."""
        word: Word = ()
        while len(word) < self.h:
            middle = to_bits(rng.getrandbits(self.middle_bits), self.middle_bits)
            c = _around(fold(self.walks.sample(rng)), middle)
            if sum(c) % self.h == len(word) and is_forced((*word, c)):
                word += (c,)
        return word

    def unrank(self, number: int) -> Word:
        """Each string in turn takes the least seed that keeps the word forced."""
        word: Word = ()
        for i in range(self.h):
            share = (number >> (self.h - 1 - i) * self.walks.k) % 2**self.walks.k
            c = next((c for c in self.candidates(i, share) if is_forced((*word, c))), None)
            if c is None:
                raise NoSeedError(i)
            word += (c,)
        return word

    def candidates(self, i: int, share: int) -> Iterator[Bits]:
        """By seed, the strings that spell this share and that the trim bits bring to weight i."""
        for seed in range(2**self.seed_bits):
            outer = fold(self.walks.unrank(share ^ self._mask(i, seed)))
            ones = (i - sum(outer) - seed.bit_count()) % self.h
            if ones <= TRIM_BITS:
                trim = (0,) * (TRIM_BITS - ones) + (1,) * ones
                yield _around(outer, to_bits(seed, self.seed_bits) + trim)

    def rank(self, item: Word) -> int:
        number, start = 0, self.walks.length // 2
        for i, c in enumerate(item):
            seed = to_number(c[start : start + self.seed_bits])
            number = number << self.walks.k | self.walks.rank(self._walk(c)) ^ self._mask(i, seed)
        return number

    def carries_message(self, item: Word) -> bool:
        """Only the walks matter. To ask for the least seeds would make decoding a search."""
        numbered = ((self.walks.rank(walk), walk) for walk in map(self._walk, item))
        return all(x >> self.walks.k == 0 and self.walks.unrank(x) == walk for x, walk in numbered)

    def _mask(self, i: int, seed: int) -> int:
        return mask(self.h * seed + i, self.walks.k)

    def _walk(self, c: Bits) -> Bits:
        return unfold(c)[: self.walks.length]


def _around(outer: Bits, middle: Bits) -> Bits:
    return outer[: len(outer) // 2] + middle + outer[len(outer) // 2 :]
