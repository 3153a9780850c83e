"""Conditions in the two forms that can be counted: bounds on sums of bits, and linear checks."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import gcd
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

NO_LIMIT = 2**60  # beyond every sum of bits that a bound may hold


class Bound(NamedTuple):
    """low ≤ coefficients · bits ≤ high."""

    coefficients: Array
    low: int = -NO_LIMIT
    high: int = NO_LIMIT


class Check(NamedTuple):
    """coefficients · bits ≡ target, modulo `modulus`."""

    coefficients: Array
    target: int
    modulus: int
    # For messages: the number of its condition, and its own if that condition holds several.
    origin: tuple[int, int | None] = (0, None)


class LeftOut(NamedTuple):
    """A condition that is neither a bound nor a check."""

    number: int  # its place among the conditions that the function returns, counted from 1
    formula: str
    place: str  # as in "codes.py, line 7"


@dataclass(frozen=True)
class Constraints:
    """The words of h strings of n bits that have the fixed bits, and meet the bounds and checks.

    Unless a condition is left out, these are exactly the codewords. Build one with `constraints`,
    which takes the fixed bits out of every bound and check.
    """

    h: int
    n: int
    fixed: Array  # for each position its bit, or −1 if that is free
    bounds: tuple[Bound, ...]
    checks: tuple[Check, ...]
    left_out: tuple[LeftOut, ...] = ()
    contradictory: bool = False  # if set, no word meets them; if not, there may still be none

    @property
    def free(self) -> Array:
        return (self.fixed < 0).astype(np.int64)

    @property
    def weight_range(self) -> tuple[int, int]:
        """The least and the most ones among the free bits, by the bound on all of them."""
        free = self.free
        stated = (b for b in self.bounds if np.array_equal(b.coefficients, free))
        return next(((b.low, b.high) for b in stated), (0, int(free.sum())))

    def with_bounds(self, bounds: Iterable[Bound]) -> "Constraints":
        more = constraints(self.h, self.n, [*self.bounds, *bounds], self.checks, self.fixed)
        contradictory = self.contradictory or more.contradictory
        return replace(more, left_out=self.left_out, contradictory=contradictory)


def constraints(
    h: int, n: int, bounds: Iterable[Bound], checks: Iterable[Check], fixed: Array | None = None
) -> Constraints:
    """Fix each bit that a bound forces, merge bounds on the same sum, and drop idle ones."""
    fixed = np.full(h * n, -1, np.int64) if fixed is None else fixed.copy()
    bounds, contradictory, changed = list(bounds), False, True
    while changed and not contradictory:
        merged: dict[bytes, Bound] = {}
        changed = False
        for stated in bounds:
            row, low, high = _in_lowest_terms(stated, fixed)
            least, most = int(row[row < 0].sum()), int(row[row > 0].sum())
            _, known_low, known_high = merged.get(row.tobytes(), (row, least, most))
            low, high = max(low, known_low), min(high, known_high)
            contradictory |= low > high
            if low > high or (low, high) == (least, most):
                continue
            if low == most or high == least:  # only one setting of its bits meets it
                fixed[row != 0] = (row[row != 0] > 0) == (low == most)
                changed = True
            else:
                merged[row.tobytes()] = Bound(row, low, high)
        bounds = list(merged.values())
    on_free_bits = tuple(_on_free_bits(check, fixed) for check in checks)
    return Constraints(h, n, fixed, tuple(bounds), on_free_bits, (), contradictory)


def _on_free_bits(check: Check, fixed: Array) -> Check:
    row, target, modulus, origin = check
    target -= int(row[fixed == 1].sum())
    return Check(row * (fixed < 0) % modulus, target % modulus, modulus, origin)


def _in_lowest_terms(bound: Bound, fixed: Array) -> Bound:
    """On the free bits only, with coprime coefficients of which the first is positive."""
    settled = int(bound.coefficients[fixed == 1].sum())
    row, low, high = bound.coefficients * (fixed < 0), bound.low - settled, bound.high - settled
    if row[(row != 0).argmax()] < 0:
        row, low, high = -row, -high, -low
    divisor = int(np.gcd.reduce(row)) or 1
    return Bound(row // divisor, -(-low // divisor), high // divisor)


def height_bounds(n: int, least: Sequence[int]) -> list[Bound]:
    """Suffix weight − prefix weight is at least least[j − 1], at each size j ≤ n/2."""
    positions = np.arange(n)
    return [
        Bound((positions >= n - j).astype(np.int64) - (positions < j), low)
        for j, low in enumerate(least[: n // 2], 1)
    ]


class IndependentChecks(NamedTuple):
    """Checks that say as much as the stated ones, with none that follows from the others."""

    checks: list[Check]
    # Stated check i exceeds its target by combinations[i] · (what these exceed theirs by) plus
    # offsets[i], modulo its modulus. So no word meets the stated checks if an offset is not 0.
    combinations: list[dict[int, int]]
    offsets: list[int]


def independent_checks(given: Constraints) -> IndependentChecks:
    """By Gaussian elimination within each modulus. A fixed weight counts as a known equation."""
    found = IndependentChecks([], [], [])
    pivots: dict[int, list[tuple[int, int]]] = {}  # by modulus: (index of a check, its position)
    (lightest, heaviest), free = given.weight_range, given.free
    for row, target, modulus, _ in given.checks:
        combination = {}
        if lightest == heaviest:
            factor = int(row[free.argmax()])
            row, target = (row - factor * free) % modulus, (target - factor * lightest) % modulus
        for index, position in pivots.setdefault(modulus, []):
            earlier = found.checks[index]
            inverse = pow(int(earlier.coefficients[position]), -1, modulus)
            if factor := int(row[position]) * inverse % modulus:
                row = (row - factor * earlier.coefficients) % modulus
                target = (target - factor * earlier.target) % modulus
                combination[index] = factor
        # The row's sums are multiples of this, so the check is one with a smaller modulus.
        divisor = gcd(int(np.gcd.reduce(row)), modulus)
        if divisor < modulus:
            combination[len(found.checks)] = divisor
            if len(units := np.flatnonzero(np.gcd(row, modulus) == 1)):
                pivots[modulus].append((len(found.checks), int(units[0])))
            found.checks.append(Check(row // divisor, target // divisor, modulus // divisor))
        found.combinations.append(combination)
        found.offsets.append(-(target % divisor) % modulus)
    return found
