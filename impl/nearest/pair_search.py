"""The exact search for the nearest codeword of `weighed` with two strings.

It lists the codewords that lose at most L against the readout, for L = 0, 1, 2, …, until there
is one. For two weights, the trellis shows which symbols are possible at each position. The checks
then settle as many of them as they can, and the search branches on one that is still open.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import reduce
from itertools import compress, count, islice, product
from operator import xor

import numpy as np

from ...spec.constructions.weighed import WeighedParams
from ..jit import Array
from .findings import Findings
from .pair_trellis import Paths, Readout, Trellis, losses_from, possible_symbols, weight_losses
from .scores import Tagged

# A set of symbols has bit s for the symbol s = 2·(prefix parity) + (suffix parity).
_WITH_ODD = np.array([0b1100, 0b1010], np.uint8)  # those with an odd prefix; with an odd suffix
_NODES, _NODES_A_BIT = 2**17, 4
_STEPS_A_CALL = 2**13  # what Python spends around one kernel, in the unit of the effort


class _EffortSpentError(Exception):
    pass


class PairSearch:
    def __init__(self, params: WeighedParams, contains: Callable[[Array], Array]) -> None:
        self.n, self.contains = params.n, contains
        self.columns: list[int] = params.structure.checks[0].packed  # the same for both strings
        self.allowed = np.full((2, (params.n - 1) // 2), 0b1111, np.uint8)
        self.allowed[:, : 2 * params.t] &= ~_WITH_ODD[0]  # the leading zeros

    def run(self, Y: Tagged, rows: Array, effort: int, findings: Findings) -> None:
        """Each readout may take `effort` steps."""
        trellis = Trellis.empty(_NODES + _NODES_A_BIT * self.n)
        for row, most in zip(rows.tolist(), Y.most(rows, 2)):
            findings.stop_if_asked()
            readout = Readout(Y.rows[row], Y.counts[row], Y.unit > 1)
            search, words, complete = _OneReadout(self, readout, trellis, effort), [], False
            with suppress(_EffortSpentError):
                # One more than is wanted shows that the list is not whole.
                for word in islice(search.nearest(), findings.wanted + 1):
                    words.append(word)
                complete = True
            if complete or len(words) > 1:  # a single word proves nothing until the search ends
                findings.add(row, most - search.loss, np.array(words), complete)


class _OneReadout:
    def __init__(self, code: PairSearch, Y: Readout, trellis: Trellis, effort: int) -> None:
        self.code, self.Y, self.trellis, self.effort = code, Y, trellis, np.array([effort])
        self.buffers = np.zeros(code.n + 1, np.int32), np.empty(code.n + 2, np.int32)
        self.mass_pairs = int(Y.counts.astype(np.int64) @ Y.counts[::-1]) // 2
        self.loss = 0  # no codeword loses less

    def _spend(self, steps: int) -> None:
        self.effort -= steps + _STEPS_A_CALL
        if self.effort[0] < 0:
            raise _EffortSpentError

    def nearest(self) -> Iterator[Array]:
        """The codewords with the least loss."""
        self._spend(self.mass_pairs)
        by_weight = np.zeros(self.code.n + 1, np.int64)
        weight_losses(self.Y, by_weight, *self.buffers)
        least: dict[tuple[int, int], Array] = {}
        for self.loss in count(int(max(by_weight[::2].min(), by_weight[1::2].min()))):
            weights, found = np.flatnonzero(by_weight <= self.loss), False
            evens, odds = (weights[weights % 2 == parity].tolist() for parity in (0, 1))
            self._spend(self.code.n + 64 * len(evens) * len(odds))
            for pair in product(evens, odds):
                if pair not in least:
                    self._spend(self.mass_pairs + self.code.n)
                    least[pair] = np.empty(self.code.allowed.shape[1] + 2, np.int32)
                    losses_from(self.Y, *pair, least[pair], *self.buffers)
                if least[pair][0] <= self.loss:
                    for word in self._codewords(pair, least[pair]):
                        found = True
                        yield word
            if found:
                return

    def _codewords(self, weights: tuple[int, int], least: Array) -> Iterator[Array]:
        """Those of these weights that lose no more than `loss`."""
        branches = [self.code.allowed]
        while branches:
            allowed = branches.pop()
            possible = np.empty_like(allowed)
            self._spend(4 * _STEPS_A_CALL)
            paths = Paths(*weights, allowed, least, self.loss)
            if not possible_symbols(self.Y, paths, self.trellis, self.effort, possible):
                raise _EffortSpentError
            if not possible.all():
                continue
            checked = np.array([_meeting_checks(self.code.columns, row) for row in possible])
            still_open = np.argwhere(checked & checked - np.uint8(1))
            if not checked.all():
                continue
            if (checked != possible).any():
                branches.append(checked)
            elif len(still_open):
                place = tuple(still_open[0])
                for symbol in (1 << s for s in range(4) if checked[place] >> s & 1):
                    branches.append(checked.copy())
                    branches[-1][place] = symbol
            elif self.code.contains((word := _word(checked, weights, self.code.n))[None])[0]:
                yield word


def _meeting_checks(columns: list[int], possible: Array) -> Array:
    """One string's possible symbols, without those that the checks rule out on their own.

    The parities in doubt are the unknowns of a linear system. A basis entry is a sum of their
    columns, with the set of unknowns in that sum.
    """
    may_be_odd, may_be_even = (possible & sets[:, None] > 0 for sets in (_WITH_ODD, ~_WITH_ODD))
    unknowns = np.flatnonzero(may_be_odd & may_be_even)
    basis: dict[int, tuple[int, int]] = {}

    def reduced(column: int, members: int) -> tuple[int, int]:
        while pivot := basis.get(column.bit_length()):
            column, members = column ^ pivot[0], members ^ pivot[1]
        return column, members

    undetermined = 0
    for i, place in enumerate(unknowns.tolist()):
        column, members = reduced(columns[place], 1 << i)
        if column:
            basis[column.bit_length()] = column, members
        else:
            undetermined |= members
    known = reduce(xor, compress(columns, (~may_be_even).ravel().tolist()), 0)
    unmet, odd = reduced(known, 0)
    checked = possible * np.uint8(unmet == 0)
    for i, place in enumerate(unknowns.tolist()):
        if not undetermined >> i & 1:
            side, j = divmod(place, len(possible))
            checked[j] &= _WITH_ODD[side] if odd >> i & 1 else ~_WITH_ODD[side]
    return checked


def _word(symbols: Array, weights: tuple[int, int], n: int) -> Array:
    """The word with these weights, from sets of one symbol each."""
    word, half = np.zeros((2, n), np.uint8), symbols.shape[1]
    for side, with_odd in zip((word, word[:, ::-1]), _WITH_ODD):
        side[:, :half] = np.diff(symbols & with_odd > 0, prepend=False)
    word[:, n - half - 1] = weights - word.sum(axis=1, dtype=np.int64)
    return word
