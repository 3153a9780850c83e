"""What a construction says of all its codewords, for the engines, the guard and the decoders.

A word of h strings has 2h sides. Side 2i is string i read from the front, and side 2i + 1 is
that string read from the back. The masses at size j are the weights of the sides after j bits.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property, reduce
from itertools import compress
from operator import xor
from typing import NamedTuple

from .components.bch import BchParams
from .components.binary import BinaryParams, binary_code
from .components.grs import Grs
from .model import Word, prefix_weights

Column = tuple[int, ...]


class Weight(NamedTuple):
    side: int
    size: int


def side_of(word: Word, side: int) -> Sequence[int]:
    return word[side // 2][:: -1 if side % 2 else 1]


@dataclass(frozen=True)
class Reads:
    """A run of symbols: a side's weight less `offset` at each size, or its bit there."""

    side: int
    sizes: range
    bits: bool = False
    offset: int = 0

    def of(self, word: Word) -> list[int]:
        side = side_of(word, self.side)
        values = side if self.bits else prefix_weights(side)
        return [values[size - 1] - self.offset for size in self.sizes]

    def terms(self) -> Iterator[dict[Weight, int]]:
        """Each symbol as a sum of weights, with their coefficients."""
        for size in self.sizes:
            before = {Weight(self.side, size - 1): -1} if self.bits and size > 1 else {}
            yield {Weight(self.side, size): 1} | before


class Fixed(NamedTuple):
    """Every codeword has `bit` at these positions of a side, counted from 1."""

    side: int
    positions: range
    bit: int


class Checks(ABC):
    """Σ_i symbol_i · column(i) = targets, modulo `modulus`, in every codeword."""

    modulus: int
    reads: tuple[Reads, ...]
    count: int  # of checks, which is the length of a column
    # If not empty, target l is no constant: the parities of stored[l] spell it, highest bit first.
    stored: tuple[Reads, ...] = ()

    @abstractmethod
    def column(self, i: int) -> Column: ...

    @property
    def length(self) -> int:
        return sum(len(run.sizes) for run in self.reads)

    @property
    def constants(self) -> Column:
        """The targets, unless they are `stored`."""
        return (0,) * self.count

    @cached_property
    def packed(self) -> list[int]:
        """Modulo 2, every column as a number whose bit l is its entry l."""
        columns = map(self.column, range(self.length))
        return [sum(entry % 2 << l for l, entry in enumerate(column)) for column in columns]

    def symbols(self, word: Word) -> list[int]:
        return [value % self.modulus for run in self.reads for value in run.of(word)]

    def targets(self, word: Word) -> Column:
        spelled = (reduce(lambda a, b: 2 * a + b % 2, run.of(word), 0) for run in self.stored)
        return tuple(spelled) or self.constants

    def sums(self, word: Word) -> Column:
        """The left sides."""
        if self.modulus == 2:
            return _unpacked(reduce(xor, compress(self.packed, self.symbols(word)), 0), self.count)
        terms = [[s * e for e in self.column(i)] for i, s in enumerate(self.symbols(word)) if s]
        return tuple(sum(row) % self.modulus for row in zip([0] * self.count, *terms))

    def holds(self, word: Word) -> bool:
        return self.sums(word) == self.targets(word)

    def on_weights(self) -> tuple[dict[Weight, Column], Column]:
        """The same left sides as Σ weight · column + constant: the columns, and that constant."""
        m, zero = self.modulus, (0,) * self.count
        columns: dict[Weight, Column] = {}
        constant = zero
        symbols = ((terms, run.offset) for run in self.reads for terms in run.terms())
        for i, (terms, offset) in enumerate(symbols):
            column = self.column(i)
            if offset:
                constant = tuple((a - offset * b) % m for a, b in zip(constant, column))
            for weight, sign in terms.items():
                so_far = columns.get(weight, zero)
                columns[weight] = tuple((a + sign * b) % m for a, b in zip(so_far, column))
        return columns, constant


def _unpacked(column: int, count: int) -> Column:
    return tuple(column >> l & 1 for l in range(count))


class Equations(Checks):
    """Checks written out: row l has a coefficient for each bit, one string after another."""

    def __init__(
        self, modulus: int, rows: Sequence[Sequence[int]], targets: Sequence[int], n: int
    ) -> None:
        self.modulus, self.count, self._rows, self._targets = modulus, len(rows), rows, targets
        self.reads = tuple(Reads(2 * i, range(1, n + 1), True) for i in range(len(rows[0]) // n))

    def column(self, i: int) -> Column:
        return tuple(row[i] % self.modulus for row in self._rows)

    @property
    def constants(self) -> Column:
        return tuple(target % self.modulus for target in self._targets)


class BinaryChecks(Checks):
    """The symbols' parities are a word of the component, or any word if there is none.

    Over GF(4), the high bits of all the component's symbols come first, then the low bits.
    """

    modulus = 2

    def __init__(self, component: BinaryParams | None, *reads: Reads) -> None:
        self.component, self.reads = component, reads
        bits = component.symbol_bits if isinstance(component, BchParams) else 1
        self.count = bits * component.checks if component else 0

    @cached_property
    def packed(self) -> list[int]:
        return binary_code(self.component).check_columns() if self.component else [0] * self.length

    def column(self, i: int) -> Column:
        return _unpacked(self.packed[i], self.count)


class GrsChecks(Checks):
    """The symbols have a given syndrome in a GRS code modulo p."""

    def __init__(self, grs: Grs, p: int, reads: Reads, stored: tuple[Reads, ...] = ()) -> None:
        self.grs, self.modulus, self.count = grs, p, grs.checks
        self.reads, self.stored = (reads,), stored

    def column(self, i: int) -> Column:
        p, alpha, omega = self.modulus, self.grs.alpha[i], self.grs.omega[i]
        return tuple(omega * pow(alpha, l, p) % p for l in range(self.count))


class Key(Enum):
    """What is enough to tell any two codewords apart."""

    SYMBOLS = auto()  # those of all the checks, each modulo its modulus
    SYMBOLS_AND_WEIGHT = auto()
    UNKNOWN = auto()


@dataclass(frozen=True, kw_only=True)
class Structure:
    """Necessary conditions only: a word may meet them all and be no codeword."""

    ordered: bool = False  # one string, and no prefix is heavier than the suffix of its length
    reverse_ordered: bool = False  # one string, whose reversal is ordered, as a Dyck string's is
    weighed: bool = False  # every string is ordered, and string i has weight i modulo h
    ranked: range = range(0)  # the sizes at which side s has the mass of rank s; all if `ordered`
    least_heights: Sequence[int] = ()  # if known: |S_j − P_j| is at least entry j − 1, for j ≤ n/2
    checks: tuple[Checks, ...] = ()
    fixed: tuple[Fixed, ...] = ()
    key: Key = Key.UNKNOWN
    readable: bool = False  # a claim of `rests_on` says that no two codewords share a readout
    boundaries: Sequence[int] = ()  # the sizes at which one part of a side ends and the next begins
    read_sizes: Sequence[int] = ()  # the sizes whose masses the decoder uses
    rests_on: tuple[str, ...] = ()  # the ids of the claims that prove `ranked`
    reduction: tuple[str, ...] = ()  # and of those that count the wrong symbols for t bad sizes

    @property
    def has_order(self) -> bool:
        """Whether one side is never the lighter, so that every size tells its two weights apart."""
        return self.ordered or self.reverse_ordered

    def reversed_order(self) -> "Structure":
        """From an `ordered_structure`: the same, but with the prefixes as the heavier side.

        A string and its reversal have one readout, so the same claims apply.
        """
        return replace(self, ordered=False, reverse_ordered=True, ranked=range(0))


def ordered_structure(
    n: int,
    *checks: Checks,
    fixed: tuple[Fixed, ...] = (),
    least_heights: Sequence[int] = (),
    key: Key = Key.UNKNOWN,
    boundaries: Sequence[int] = (),
    read_sizes: Sequence[int] | None = None,
    rests_on: tuple[str, ...] = (),
    reduction: tuple[str, ...] = (),
) -> Structure:
    """That of a code of ordered strings. By Proposition 2, every size is then ranked."""
    return Structure(
        ordered=True,
        ranked=sizes_to(n),
        checks=checks,
        fixed=fixed,
        least_heights=least_heights,
        key=key,
        readable=True,
        boundaries=mirrored(n, (n // 2, *boundaries)),
        read_sizes=sizes_to(n) if read_sizes is None else read_sizes,
        rests_on=(*rests_on, "proposition-2"),
        reduction=reduction,
    )


def sizes_to(last: int, after: int = 0, step: int = 1) -> range:
    return range(after + step, last + 1, step)


def mirrored(n: int, sizes: Sequence[int]) -> tuple[int, ...]:
    """A boundary after j bits of one side is one after n − j bits of the other."""
    return tuple(sorted({size for j in sizes for size in (j, n - j) if 1 <= size <= n}))
