"""The strings that meet some bounds, as the paths of a trellis that reads one bit at each step.

A state holds the partial sums of the bounds that have been begun and not finished. Bounds whose
coefficients agree so far share one sum, so the order of a string needs only its height.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...spec.components.derived import outside_in
from ...spec.errors import OutOfReachError
from ..listing import steps
from .constraints import NO_LIMIT, Array, Constraints

MAX_STATES = 2**22  # over all steps, before equal states are merged
_MOST_SUMS = 2**21  # in the states of one step
_CHANCE_BITS = 44
_MOST_BITS_DROPPED = 16


class Trellis(NamedTuple):
    """Paths start in state 1. At every step, state 0 is the one from which no path goes on."""

    positions: list[int]  # of the bit that each step reads
    successors: list[Array]  # for each step, by state and bit: the next state
    states_built: int  # before states with the same future were merged

    @property
    def is_empty(self) -> bool:
        return not self.successors[0].any()


class _Step(NamedTuple):
    """The sums after a step. Each is an earlier sum, or 0, plus a multiple of the step's bit."""

    earlier: Array  # its index among the sums before the step; −1 for a sum that begins here
    coefficient: Array
    possible: tuple[Array, Array]  # outside this range, one of its bounds must fail
    safe: tuple[Array, Array]  # within this range, all its bounds hold whatever follows


def build_trellis(
    given: Constraints, widest: int | None = None, most_states: int = MAX_STATES
) -> Trellis:
    """The trellis of the fixed bits and the bounds. The checks play no part in it.

    With `widest`, each step keeps only so many states, those that a random string is most likely
    to be in. The trellis then holds most of the strings, and perhaps not all.
    """
    inwards = [i * given.n + position for i in range(given.h) for position in outside_in(given.n)]
    plans = [(order, [*_plan(given, order)]) for order in (inwards, sorted(inwards))]
    positions, plan = min(plans, key=lambda each: sum(len(step.earlier) for step in each[1]))
    # The last column is always 0, so that a sum with the index −1 begins from it.
    states = np.zeros((0 if given.contradictory else 1, 1), np.int64)
    beam, successors, total = _Beam(given, widest) if widest else None, [], 0
    for i in steps(len(positions)):
        step, bit = plan[i], given.fixed[positions[i]]
        total += len(states)
        if len(states) * len(step.earlier) > _MOST_SUMS or (total > most_states and not beam):
            raise _too_many_states()
        sums = states[:, None, step.earlier] + np.outer([0, 1], step.coefficient)
        alive = ((step.possible[0] <= sums) & (sums <= step.possible[1])).all(axis=2)
        alive = np.asarray(alive) & np.array([bit != 1, bit != 0])
        sums = sums[alive]
        sums = np.where((step.safe[0] <= sums) & (sums <= step.safe[1]), step.safe[0], sums)
        first, labels = _distinct_rows(sums)
        if beam:
            kept = beam.keep(alive, labels, len(first), bit < 0)
            first, labels = first[kept], np.where(kept, kept.cumsum() - 1, -1)[labels]
        table = np.zeros((1 + len(states), 2), np.int32)
        table[1:][alive] = labels + 1
        successors.append(table)
        states = np.hstack([sums[first], np.zeros((len(first), 1), np.int64)])
    return Trellis(positions, _merged(successors, len(states)), total)


def _too_many_states() -> OutOfReachError:
    return OutOfReachError("its bounds need a trellis with too many states")


class _Beam:
    """The chance of each state, for random bits that have an allowed weight on average.

    Chances are integers, so that every machine keeps the same states: encoders depend on that.
    """

    def __init__(self, given: Constraints, widest: int) -> None:
        free, (lightest, heaviest) = int(given.free.sum()), given.weight_range
        ones = min(max(lightest, free // 2), heaviest)
        self._odds, self._widest = np.array([1 + free - ones, 1 + ones]), widest
        self._chances = np.ones(0 if given.contradictory else 1, np.int64)
        self._share_kept = 1 << _CHANCE_BITS

    def keep(self, alive: Array, labels: Array, count: int, free: bool) -> Array:
        """Which of the next states to keep. The edges that are `alive` lead to their `labels`."""
        chances, kept = np.zeros(count, np.int64), np.ones(count, bool)
        np.add.at(chances, labels, np.outer(self._chances, self._odds if free else (1, 1))[alive])
        whole = int(chances.sum())
        if count > self._widest:
            kept = chances > np.sort(chances)[-1 - self._widest]
            self._share_kept = self._share_kept * int(chances[kept].sum()) // max(1, whole)
            if self._share_kept < 1 << _CHANCE_BITS - _MOST_BITS_DROPPED:
                raise _too_many_states()
        self._chances = np.maximum(1, chances[kept] >> max(0, whole.bit_length() - _CHANCE_BITS))
        return kept


def _plan(given: Constraints, positions: list[int]) -> Iterator[_Step]:
    rows, low, high = _ending_early(given, positions)
    # The least and the most that the bits still to be read can add to each bound.
    least, most = np.minimum(rows, 0).sum(axis=1), np.maximum(rows, 0).sum(axis=1)
    sum_of = np.full(len(rows), -1)
    for column in np.ascontiguousarray(rows.T):
        active = np.flatnonzero((column != 0) | ((sum_of >= 0) & (least < most)))
        least, most = least - np.minimum(column, 0), most - np.maximum(column, 0)
        first, labels = _distinct_rows(np.column_stack([sum_of[active], column[active]]))
        possible = _intersections(labels, len(first), (low - most)[active], (high - least)[active])
        safe = _intersections(labels, len(first), (low - least)[active], (high - most)[active])
        yield _Step(sum_of[active[first]], column[active[first]], possible, safe)
        sum_of[active] = labels


def _ending_early(given: Constraints, positions: list[int]) -> tuple[Array, Array, Array]:
    """The bounds, with a column for each step and a positive first coefficient.

    If the weight is fixed, a bound on bits that are read last becomes one on all the others.
    """
    rows = np.array([b.coefficients for b in given.bounds], np.int64).reshape(-1, len(positions))
    rows, free = rows[:, positions], given.free[positions]
    low, high = np.array([b[1:] for b in given.bounds], np.int64).reshape(-1, 2).T
    lightest, heaviest = given.weight_range
    if lightest == heaviest and free.any():
        factor = rows[:, np.flatnonzero(free)[-1]] * (rows != free).any(axis=1)
        rows = rows - np.outer(factor, free)
        low, high = low - factor * lightest, high - factor * lightest
    negative = rows[np.arange(len(rows)), (rows != 0).argmax(axis=1)] < 0
    rows[negative] *= -1
    return rows, np.where(negative, -high, low), np.where(negative, -low, high)


def _intersections(labels: Array, count: int, low: Array, high: Array) -> tuple[Array, Array]:
    """For each label, the range common to all that have it."""
    lows, highs = np.full(count, -NO_LIMIT), np.full(count, NO_LIMIT)
    np.maximum.at(lows, labels, low)
    np.minimum.at(highs, labels, high)
    return lows, highs


def _distinct_rows(rows: Array) -> tuple[Array, Array]:
    """An index of each distinct row, in ascending order of the rows; and each row's rank."""
    order = np.lexsort(rows.T[::-1]) if rows.shape[1] else np.arange(len(rows))
    is_new = np.ones(len(rows), bool)
    is_new[1:] = np.diff(rows[order], axis=0).any(axis=1)
    labels = np.empty(len(rows), np.int64)
    labels[order] = is_new.cumsum() - 1
    return order[is_new], labels


def _merged(successors: list[Array], ends: int) -> list[Array]:
    """The smallest trellis with the same paths: states with the same future become one."""
    labels, merged = np.minimum(np.arange(1 + ends), 1), []
    for table in reversed(successors):
        table = labels[table]
        first, labels = _distinct_rows(table)  # the row of a dead state is (0, 0), so it is first
        merged.append(table[first].astype(np.int32))
    if len(merged[-1]) == 1:  # there is no path, but the start must still be state 1
        merged[-1] = np.zeros((2, 2), np.int32)
    return merged[::-1]
