"""The fast parts of a user's code that is too long to list: its encoder, and a search to decode."""

from functools import cached_property

import numpy as np

from ...definitions.codes import DefinedParams
from ...definitions.counting.constraints import Constraints
from ...definitions.counting.decoding import too_many_strings
from ...definitions.sources import Members
from ..components.derived import DerivedNumbering
from ..components.detours import GAVE_UP, MOST_STRINGS, DetourSearch
from ..jit import Array


class _Membership:
    """Every bound and check on many strings, by one product of floats, which is exact."""

    def __init__(self, given: Constraints) -> None:
        rows = [each.coefficients for each in (*given.bounds, *given.checks)]
        self._matrix = np.array(rows, float).reshape(-1, len(given.fixed)).T
        self._fixed, self._possible = given.fixed, not given.contradictory
        self._limits = np.array([bound[1:] for bound in given.bounds]).reshape(-1, 2).T
        self._residues = np.array([check[1:3] for check in given.checks]).reshape(-1, 2).T

    def __call__(self, strings: Array) -> Array:
        (low, high), (targets, moduli), at = self._limits, self._residues, self._fixed >= 0
        sums, syndromes = np.hsplit(strings @ self._matrix, [len(low)])
        within = ((low <= sums) & (sums <= high)).all(axis=1)
        fixed = (strings[:, at] == self._fixed[at]).all(axis=1)
        return within & fixed & (syndromes % moduli == targets).all(axis=1) & self._possible


class Unlisted:
    def __init__(self, params: DefinedParams) -> None:
        self._params, words = params, params.words
        self._members = words if isinstance(words, Members) and not words.listable else None

    @cached_property
    def numbering(self) -> DerivedNumbering | None:
        """None for a code whose messages are numbered by a list, or by the user's encoder."""
        return self._members and DerivedNumbering(self._members.encoder)

    @cached_property
    def _membership(self) -> _Membership | None:
        given = self._members and self._members.whole_constraints
        return given and _Membership(given)

    def contains(self, words: Array) -> Array:
        if self._membership:
            return self._membership(words.reshape(len(words), words.shape[1] * words.shape[2]))
        return np.array([word in self._params.words for word in words_as_tuples(words)], bool)

    @cached_property
    def _detours(self) -> DetourSearch | None:
        checks = self._params.weight_checks
        return checks and DetourSearch(checks, self._params.n)

    def fitting(self, masses: Array, allowed: Array) -> tuple[Array, Array]:
        """For sorted readouts: a codeword with at most `allowed` wrong sizes, and how many there
        are, where 2 stands for any more."""
        params, rows = self._params, np.arange(len(masses))
        words, counts = np.zeros((len(rows), params.h, params.n), np.uint8), np.zeros_like(rows)
        if self._detours:
            strings, found = self._detours.strings_near(masses, allowed)
            if (found == GAVE_UP).any():
                raise too_many_strings()
            members = np.arange(MOST_STRINGS) < found[:, None]
            members[members.copy()] = self.contains(strings[members][:, None])
            words[:, 0], counts = strings[rows, members.argmax(axis=1)], members.sum(axis=1)
            rows = rows[(found == MOST_STRINGS) & (counts < 2)]
        for row, readout in zip(rows, words_as_tuples(masses[rows])):
            fitting = params.fitting(tuple(Y_j if Y_j[0] >= 0 else () for Y_j in readout))
            first = next(fitting, None)
            words[row], counts[row] = first or 0, bool(first) + bool(next(fitting, None))
        return words, np.minimum(counts, 2)


def words_as_tuples(array: Array) -> list[tuple[tuple[int, ...], ...]]:
    return [tuple(map(tuple, rows)) for rows in array.tolist()]
