"""Prove from a string's bounds that no prefix is heavier than the suffix of its size, or lighter.

One rule does it. If g ≥ k is a bound, then any sum f is at least k + (f − g), and f − g is at
least the total of its negative coefficients.
"""

from typing import Literal

import numpy as np

from .constraints import Array, Constraints


def proven_order(given: Constraints) -> Literal["ordered", "reversed"] | None:
    """Whether every string that meets the bounds is ordered, or every one's reversal is."""
    if given.h == 1 and (least_heights(given) >= 0).all():
        return "ordered"
    if given.h == 1 and (least_heights(given, -1) >= 0).all():
        return "reversed"
    return None


def least_heights(given: Constraints, sign: int = 1) -> Array:
    """For each size j ≤ n/2, a lower bound on sign · (suffix weight − prefix weight)."""
    rows, limits = _inequalities(given)
    apart = _least_sums(given, rows, limits, -sign, 0) + _least_sums(given, rows, limits, 0, sign)
    return np.maximum(apart, _least_sums(given, rows, limits, -sign, sign))


def _inequalities(given: Constraints) -> tuple[Array, Array]:
    """Rows g and limits k with g · bits ≥ k: each bound, alone and added to one on the weight."""
    sides = [(0 * given.free, 0)]
    for row, low, high in given.bounds:
        sides += [(row, low)] * int(low > row[row < 0].sum())
        sides += [(-row, -high)] * int(high < row[row > 0].sum())
    rows, limits = np.array([row for row, _ in sides]), np.array([limit for _, limit in sides])
    (lightest, heaviest), free = given.weight_range, given.free
    if (lightest, heaviest) == (0, free.sum()):
        return rows, limits
    rows = np.vstack([rows, rows + free, rows - free])
    return rows, np.concatenate([limits, limits + lightest, limits - heaviest])


def _least_sums(given: Constraints, rows: Array, limits: Array, front: int, back: int) -> Array:
    """For each size j ≤ n/2, a lower bound on front · prefix weight + back · suffix weight."""
    half = given.n // 2
    # `bound` starts as the rule's answer for f = 0, and each size adds two terms to f.
    bound, best = limits - np.maximum(rows, 0).sum(axis=1), np.empty(half, np.int64)
    for j in range(half):
        for position, coefficient in ((j, front), (given.n - 1 - j, back)):
            if (bit := given.fixed[position]) >= 0:
                bound += coefficient * bit
            else:
                column = rows[:, position]
                bound += np.minimum(coefficient - column, 0) - np.minimum(-column, 0)
        best[j] = bound.max()
    return best
