"""Finds some real codewords of a code that may be too large to list, or have no encoder.

The code's own membership test decides whether a word found is a codeword. The engines use these
words to test a code's structure and its z3 encoding, and to build close pairs. For all the words of
a code, see listing.py.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from itertools import islice
from math import ceil, log2
from random import Random
from typing import Any

import numpy as np

from ....definitions.codes import DefinedParams
from ....definitions.sources import Members
from ....spec.code import AnyCode
from ....spec.errors import TooLargeError
from ....spec.model import Word
from ....spec.structure import GrsChecks
from ...outcome import Budget
from ...targets import Words, as_word
from ..smt.definitions import at_least_one
from .check_matrices import bit_columns, matrix_of, packed_of, usable
from .listing import as_array, can_list, list_words

Planted = Mapping[tuple[int, int], int]  # the bit at (string, position), counted from 0

WHOLE_CODE_BITS = 2**21  # a code of at most so many bits in all is its own sample
FEW_CODEWORDS = 8
_SAMPLE_STEPS = 2**17  # what a sample may cost, in steps of the spec's encoder
_MOST_SEEDED_STEPS = 2**20  # about half a second for each word
_MOST_FLIPS = 36  # two lists of 2^18 sums


def real_codewords(code: AnyCode, budget: Budget) -> Words:
    """All codewords of a small code; else a seeded sample, which may be empty if none is found."""
    if can_list(code, WHOLE_CODE_BITS):
        return list_words(code, budget)
    found: dict[Word, None] = {}
    for word in _sample(code, min(32, max(3, _SAMPLE_STEPS // _steps(code))), budget):
        budget.check()
        budget.report("drawing codewords", len(found), len(found) + 1)
        found[word] = None
    if isinstance(code.source, Members) and len(found) < FEW_CODEWORDS and code.params.has_encoder:
        rng = Random(0)
        drawn = (code.random_codeword(rng) for _ in range(FEW_CODEWORDS))
        found |= dict.fromkeys(word for word in drawn if word in code)
    if isinstance(code.params, DefinedParams):
        return as_array(code, at_least_one(code.params, list(found), budget))
    return as_array(code, list(found))


def _is_seeded(code: AnyCode) -> bool:
    return code.structure.weighed and code.h > 2


def _from_the_codec(code: AnyCode, count: int) -> Iterator[Word]:
    """For a long seeded code, of which the spec would take minutes to draw one word."""
    from ....impl.registry import CODECS

    codec, rng = CODECS[code.params.family](code.params), np.random.default_rng(0)
    return (as_word(codec.encode(rng.integers(2, size=code.k))) for _ in range(count))


def _steps(code: AnyCode) -> int:
    if _is_seeded(code):  # each new string is followed with all before it
        return 16 * code.h**2 * code.n
    grs = (checks for checks in code.structure.checks if isinstance(checks, GrsChecks))
    return code.h * code.n + sum(checks.length * checks.count for checks in grs)


def _sample(code: AnyCode, count: int, budget: Budget) -> Iterator[Word]:
    rng = Random(0)
    if _is_seeded(code) and _steps(code) > _MOST_SEEDED_STEPS:
        yield from _from_the_codec(code, count)
        return
    if code.params.has_direct_encoder:
        yield from (code.random_codeword(rng) for _ in range(count))
        if count > 8 and code.k:
            rest = code.k - 1
            yield from (code.encode((bit,) * rest + (last,)) for bit in (0, 1) for last in (0, 1))
        return
    if isinstance(code.source, Members):  # its search knows conditions that are not linear
        with suppress(TooLargeError):
            yield from (code.source.search(rng) for _ in range(min(count, 8)))
    yield from (word for word in _plain_words(code.h, code.n, count) if word in code)
    finder, found = Finder(code, rng), 0
    # A membership test that skips a check would let in the words that fail only that one.
    rows = sum(checks.count for checks in finder.checks) if finder.can_solve else 0
    for row in rng.sample(range(rows), min(rows, count)):
        budget.check()
        yield from islice(finder.attempt({}, failing=row), 1)
    for _ in range(count if finder.can_solve else 0):
        budget.check()
        for word in islice(finder.attempt({}), 8):
            found += 1
            yield word
        if found >= count:
            return
    if count > 8:
        yield from (word for word in (finder.guess() for _ in range(count)) if word in code)


def _plain_words(h: int, n: int, count: int) -> Iterator[Word]:
    """Zeros and then ones: such words pass many conditions."""
    for ones in dict.fromkeys([0, 1, n][: 1 + 2 * (count > 3)]):
        yield ((0,) * (n - ones) + (1,) * ones,) * h


class Finder:
    """Finds codewords that have given bits, which are called *planted*.

    It draws a random word, sets the planted bits, and then makes the word a codeword again, either
    by encoding it or by solving the linear checks.
    """

    def __init__(self, code: AnyCode, rng: Random) -> None:
        self.code, self.rng, self.random = code, rng, np.random.default_rng(rng.getrandbits(64))
        self.checks = list(filter(usable, code.structure.checks))
        self.binary = all(checks.modulus == 2 for checks in self.checks)
        self.check_bits = ceil(sum(checks.count * log2(checks.modulus) for checks in self.checks))
        self.can_solve = not any(checks.stored for checks in self.checks) and (
            self.binary or min(self.check_bits, code.h * code.n) <= _MOST_FLIPS
        )
        self.fixed = {
            (side // 2, code.n - position if side % 2 else position - 1): bit
            for side, positions, bit in code.structure.fixed
            for position in positions
        }

    def guess(self) -> Word:
        return as_word(self._draw())

    def attempt(self, planted: Planted, failing: int | None = None) -> Iterator[Word]:
        """Codewords with the planted bits, from one random start. Often there is none.

        With `failing`, that check is solved for a wrong value, so there should be none.
        """
        word, planted = self._draw(), {**planted, **self.fixed}
        at, bits = tuple(np.array([*planted], int).reshape(-1, 2).T), [*planted.values()]
        word[at] = bits
        if (mended := self.reencoded(as_word(word))) is not None:
            word = np.array(mended, np.uint8)
            if np.array_equal(word[at], bits):
                yield mended
                return
            word[at] = bits
        if self.can_solve:
            free = np.ones(word.shape, bool)
            free[at] = False
            for flips in islice(self._solutions(word, np.flatnonzero(free), failing), 64):
                solved = word.copy()
                solved.ravel()[flips] ^= 1
                mended = self._may_be_ordered(solved) and self.reencoded(as_word(solved))
                if mended and np.array_equal(np.array(mended)[at], bits):
                    yield mended

    def reencoded(self, word: Word) -> Word | None:
        """The codeword with this word's message part."""
        if self.code.params.definition or not self.code.params.has_direct_encoder:
            return word if word in self.code else None
        x = self.code.origin_of(word)
        return self.code.codeword(x) if x in self.code.source else None

    def _draw(self) -> Words:
        """A random word to start from.

        Its back is made heavier than the order needs, so that it stays ordered when bits are
        changed.
        """
        h, n = self.code.h, self.code.n
        ones = np.full((h, n), 0.5)
        if self.code.structure.has_order:
            tilt = (0.5 if self.code.structure.ordered else -0.5) * self.rng.random()
            ones += tilt * np.sign(np.arange(n) - (n - 1) / 2)
        return (self.random.random((h, n)) < ones).astype(np.uint8)

    def _may_be_ordered(self, word: Words) -> bool:
        ordered = self.code.structure.ordered
        return not ordered or bool((word[0].cumsum() <= word[0, ::-1].cumsum()).all())

    def _solutions(self, word: Words, free: Any, failing: int | None) -> Iterator[list[int]]:
        """Sets of free bits whose flipping makes every check hold."""
        free = self.random.permutation(free)
        if self.binary:
            checked = (position for position in free.tolist() if self._packed[0][position])
            target = self._packed[1] ^ (0 if failing is None else 1 << failing)
            return self._by_elimination(word, [*islice(checked, 2 * self.check_bits + 64)], target)
        target = self._matrix[1] + (np.arange(len(self._matrix[1])) == failing)
        return self._by_halves(word, free[: min(self.check_bits + 6, _MOST_FLIPS)], target)

    @cached_property
    def _packed(self) -> tuple[list[int], int]:
        """Modulo 2: the column of each bit, and the sum that they must have."""
        columns, target, shift = np.zeros(self.code.h * self.code.n, object), 0, 0
        for checks in self.checks:
            block, offsets = bit_columns(checks, packed_of(checks), self.code.h, self.code.n)
            columns ^= block << shift
            target ^= (offsets ^ sum(bit << l for l, bit in enumerate(checks.constants))) << shift
            shift += checks.count
        return columns.tolist(), target

    def _by_elimination(self, word: Words, free: list[int], wanted: int) -> Iterator[list[int]]:
        columns, basis = self._packed[0], {}

        def reduced(column: int, flips: int) -> tuple[int, int]:
            while column and (pivot := basis.get(column.bit_length())):
                column, flips = column ^ pivot[0], flips ^ pivot[1]
            return column, flips

        for i, position in enumerate(free):
            column, flips = reduced(columns[position], 1 << i)
            basis[column.bit_length()] = column, flips
        for position in np.flatnonzero(word).tolist():
            wanted ^= columns[position]
        wanted, flips = reduced(wanted, 0)
        if not wanted:
            yield [position for i, position in enumerate(free) if flips >> i & 1]

    @cached_property
    def _matrix(self) -> tuple[Any, Any, Any]:
        """The column of each bit, the sum that they must have, and the modulus of each row."""
        parts = [bit_columns(c, matrix_of(c), self.code.h, self.code.n) for c in self.checks]
        targets = [offsets + c.constants for (_, offsets), c in zip(parts, self.checks)]
        moduli = np.repeat([c.modulus for c in self.checks], [c.count for c in self.checks])
        return np.hstack([block for block, _ in parts]), np.hstack(targets), moduli

    def _by_halves(self, word: Words, free: Any, target: Any) -> Iterator[list[int]]:
        (columns, _, moduli), bits = self._matrix, word.ravel().astype(np.int64)
        changes, half = columns[free] * (1 - 2 * bits[free, None]), len(free) // 2
        mixer = self.random.integers(2**62, size=len(moduli))
        left = _subset_sums(np.zeros_like(target), changes[:half]) % moduli @ mixer
        right = _subset_sums(target - bits @ columns, -changes[half:]) % moduli @ mixer
        _, lows, highs = np.intersect1d(left, right, return_indices=True)
        for subset in self.random.permutation(lows | highs << half).tolist():
            yield [position for i, position in enumerate(free) if subset >> i & 1]


def _subset_sums(start: Any, terms: Any) -> Any:
    sums = start[None]
    for term in terms:
        sums = np.concatenate([sums, sums + term])
    return sums
