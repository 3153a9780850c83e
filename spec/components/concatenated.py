"""Lemma 4: an asymptotically good family, after Forney.

The outer code is Reed-Solomon over GF(2^m). The inner [2m, m] code is built greedily, so it meets
the Varshamov bound and its relative distance stays above about 0.11. Its tables have 2^m entries,
which is linear in the length. At outer rate R the whole has rate R/2 and relative distance at
least about 0.11 (1 − R).

A word is: the message, the outer check symbols, the inner check bits of every outer symbol, and
zeros up to the length. Zeros that pad the message to whole symbols are not sent.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from math import ceil
from operator import xor

from ..bits import chunks, join, to_bits, to_number
from ..errors import ParameterError
from ..limits import MAX_INNER_DIMENSION
from ..model import Bits
from .bch import Bch, BchParams


def _add_column(leaders: list[int], column: int, position: int) -> list[int]:
    """Update the lightest error pattern of each syndrome for one more bit of the word."""
    return [
        min(leader, leaders[syndrome ^ column] | 1 << position, key=int.bit_count)
        for syndrome, leader in enumerate(leaders)
    ]


def _greedy_columns(m: int, distance: int) -> tuple[int, ...] | None:
    """m parity-check columns, each the least that is no sum of distance − 2 earlier ones."""
    leaders, columns = list(range(2**m)), []
    for position in range(m, 2 * m):
        far = (s for s, leader in enumerate(leaders) if leader.bit_count() >= distance - 1)
        if (column := next(far, None)) is None:
            return None
        columns.append(column)
        leaders = _add_column(leaders, column, position)
    return tuple(columns)


@cache
def _inner_code(m: int) -> tuple[int, tuple[int, ...]]:
    """The distance and columns of the greedy code, raising the distance until the search fails."""
    distance, columns = 1, (0,) * m
    while better := _greedy_columns(m, distance + 1):
        distance, columns = distance + 1, better
    return distance, columns


@dataclass(frozen=True)
class ConcatenatedParams:
    outer: BchParams
    dimension: int
    length: int

    @classmethod
    def for_dimension(cls, dimension: int, distance: int) -> "ConcatenatedParams":
        """The member with the smallest symbols that holds the message."""
        for m in range(2, MAX_INNER_DIMENSION + 1):
            K = ceil(dimension / m)
            if 2**m > K and (N := K + (D := ceil(distance / _inner_code(m)[0])) - 1) < 2**m:
                return cls(BchParams(m, N, D, m), dimension, dimension + m * (2 * N - K))
        raise ParameterError(f"concatenated codes are limited to {MAX_INNER_DIMENSION}-bit symbols")

    @classmethod
    def for_length(cls, length: int, distance: int) -> "ConcatenatedParams":
        """The member with the smallest symbols that fills the length."""
        for m in range(2, MAX_INNER_DIMENSION + 1):
            if (N := length // (2 * m)) < 2**m:
                D = ceil(distance / _inner_code(m)[0])
                return cls(BchParams(m, N, D, m), m * (N - D + 1), length)
        raise ParameterError(f"concatenated codes are limited to {MAX_INNER_DIMENSION}-bit symbols")

    @property
    def inner_distance(self) -> int:
        return _inner_code(self.outer.m)[0]

    @property
    def inner_columns(self) -> tuple[int, ...]:
        """Entry b is the inner check of the symbol 2^b."""
        return _inner_code(self.outer.m)[1]

    @property
    def distance(self) -> int:
        return self.inner_distance * self.outer.distance

    @property
    def checks(self) -> int:
        return self.length - self.dimension

    def __str__(self) -> str:
        outer, m = self.outer, self.outer.m
        return (
            f"RS({outer.length},{outer.dimension}) over GF(2^{m}) with inner "
            f"[{2 * m},{m},{self.inner_distance}], designed distance {self.distance}"
        )


class Concatenated:
    def __init__(self, params: ConcatenatedParams) -> None:
        self.params, self.m = params, params.outer.m
        self._outer = Bch(params.outer)
        self._padding = (0,) * (self.m * params.outer.dimension - params.dimension)
        self._leaders = list(range(2**self.m))
        for position, column in enumerate(params.inner_columns, self.m):
            self._leaders = _add_column(self._leaders, column, position)

    def encode(self, message: Sequence[int]) -> Bits:
        symbols = self._outer.encode(self._symbols((*message, *self._padding)))
        checks = (*symbols[self.params.outer.dimension :], *map(self._inner_check, symbols))
        word = (*message, *join(to_bits(symbol, self.m) for symbol in checks))
        return word + (0,) * (self.params.length - len(word))

    def check_columns(self) -> list[int]:
        """A parity-check matrix: the checks of each message bit alone, then the identity."""
        m, N, checks = self.m, self.params.outer.length, self.params.checks
        remainders, inner, columns = self._outer.check_columns(), cache(self._inner_check), []
        for at, place in (divmod(i, m) for i in range(self.params.dimension)):
            remainder = remainders[place * N + at]  # the outer checks of this bit
            places = range(0, m * self.params.outer.checks, m)
            inners = sum(inner(remainder >> shift & 2**m - 1) << shift for shift in places)
            inners |= inner(1 << m - 1 - place) << m * (N - 1 - at)
            columns.append((remainder << m * N | inners) << checks - m * (N + len(places)))
        return columns + [1 << l for l in reversed(range(checks))]

    def decode(self, y: Sequence[int | None]) -> Bits | None:
        """The codeword with 2·errors + erasures < distance, if there is one.

        Of the two ways to fill all erasures with one value, one gets at least half of them right.
        """
        for fill in (0, 1):
            for x in self._trials([fill if bit is None else bit for bit in y]):
                cost = sum(1 if b is None else 2 * (a != b) for a, b in zip(x, y))
                if cost < self.params.distance:
                    return x
        return None

    def _trials(self, y: list[int]) -> Iterator[Bits]:
        """Generalized minimum distance decoding: erase ever more of the doubtful symbols."""
        k, N = self.params.dimension, self.params.outer.length
        symbols = self._symbols((*y[:k], *self._padding, *y[k:]))
        errors = [self._leaders[self._inner_check(s) ^ c] for s, c in zip(symbols[:N], symbols[N:])]
        for trusted in reversed(range((self.params.inner_distance + 1) // 2)):
            guess = [
                symbol ^ error >> self.m if error.bit_count() <= trusted else None
                for symbol, error in zip(symbols, errors)
            ]
            if (outer := self._outer.decode(guess)) is not None:
                yield self.encode(join(to_bits(symbol, self.m) for symbol in outer)[:k])

    def _symbols(self, bits: Bits) -> list[int]:
        return [to_number(chunk) for chunk in chunks(bits, self.m)]

    def _inner_check(self, symbol: int) -> int:
        columns = self.params.inner_columns
        return reduce(xor, (column for b, column in enumerate(columns) if symbol >> b & 1), 0)
