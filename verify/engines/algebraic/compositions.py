"""The search for close pairs when errors are counted by compositions, and not by sizes.

Let δ be the number of compositions that one string has and the other lacks. Take two ordered
strings of equal weight, and let u_j be the difference of their prefix weights at size j. Every size
0 < j < n with u_j ≠ 0 adds 2 to δ, except that a *crossing* takes 2 away. A crossing is a size
j < n/2 at which the prefix weight of one string is the suffix weight of the other, so that they
share a mass although both weights differ. This is the claim `composition-count`.

At a crossing, u_j and u_{n−j} have opposite signs, and their magnitudes are the heights S_j − P_j
of the two strings. So a code whose heights are large has no crossing between close words.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .problems import NOWHERE, Difference, Items, Problem


@dataclass(frozen=True)
class CompositionProblem(Problem):
    """A problem on prefix weights in which a difference costs the least δ that it can give.

    A cell costs 2 if one of its values is not 0, or if its two values can be a crossing. Otherwise
    it costs 4. Modulo 2 the magnitudes are not known, and a crossing is taken to be at height 1.
    `exact_below` says up to which δ that loses no pair.
    """

    least_heights: Any  # for each cell: the least height at which two strings can cross there

    @classmethod
    def of(cls, problem: Problem, least_heights: Any) -> "CompositionProblem":
        return cls(
            problem.places, problem.columns, problem.moduli, True, problem.middle, least_heights
        )

    def _costs_twice(self, cells: Any, values: Any) -> Any:
        (u, v), least = values.T, self.least_heights[cells]
        both = ((values != 0) & (self.places[cells] != NOWHERE)).all(axis=1)
        may_cross = least <= np.minimum(abs(u), abs(v))
        return both & ~(may_cross if self.binary else may_cross & (u * v < 0))

    def cost(self, difference: Difference) -> int:
        cells = np.unique([self.cell_of[place] for place in difference]).astype(int)
        values = [
            [difference.get(place, 0) for place in pair] for pair in self.places[cells].tolist()
        ]
        twice = self._costs_twice(cells, np.array(values, int).reshape(-1, 2))
        return 2 * (len(cells) + int(twice.sum()))

    def _shapes(self, cost: int) -> Iterator[tuple[int, int, bool]]:
        """The cells that differ, how many of them cost twice, and whether n/2 is among them."""
        for cells in range(-(-cost // 4), cost // 2 + 1) if cost % 2 == 0 else ():
            if 1 <= cells <= len(self.places):
                for middle in (False, True)[: 1 + self.middle]:
                    yield cells, cost // 2 - cells, middle

    def work(self, cost: int) -> int:
        return sum(self.chains(cells, middle) for cells, _, middle in self._shapes(cost))

    def searches(self, cost: int) -> Iterator[tuple[Items, int]]:
        for cells, doubled, middle in self._shapes(cost):
            items = self.items(cells, middle)
            twice = self._costs_twice(items.cell, items.values)
            if doubled in (0, cells):
                items = items.only(twice == bool(doubled))
            else:
                items = _with_count(items, twice, doubled, cells)
            if len(items.cell):
                yield items, cells


def _with_count(items: Items, marked: Any, wanted: int, length: int) -> Items:
    """One more check, which a chain of `length` items passes if exactly `wanted` are marked.

    Each item adds length · marked − wanted. The sum is length times the surplus of marked items,
    which is too small to wrap around the modulus.
    """
    modulus = length**2 + 1
    column = (length * marked.astype(np.int64) - wanted) % modulus
    syndromes = np.column_stack([items.syndromes, column])
    return replace(items, syndromes=syndromes, moduli=np.append(items.moduli, modulus))


def crossing_heights(n: int, least_heights: Any) -> Any:
    """For each size j ≤ n/2, the least height of a crossing; more than n if there is none.

    Heights of 0 make no crossing. The weights at size 1 are too small for one, and u needs two
    steps between j and n − j to change its sign.
    """
    sizes = np.arange(1, n // 2 + 1)
    return np.where((sizes > 1) & (n - 2 * sizes >= 2), np.maximum(least_heights, 1), n + 2)


def exact_below(heights: Any) -> int | None:
    """The least δ of a pair that a search modulo 2 takes to be further apart than it is.

    Such a pair crosses, with odd values, at a size whose least height is above 1. Both values are
    then at least q ≥ 3. They change by at most 1 a size, so both are nonzero in 2q − 1 cells in a
    row. At each end of that stretch one value is ±1, and unless height 1 is allowed, that cell
    costs twice.
    """
    if not (heights > 1).any():
        return None
    q = int(heights[heights > 1].min()) | 1
    return 2 * (2 * q - 1 + 2 * int(heights.min() > 1))
