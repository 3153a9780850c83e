"""Searches for the nearest codeword of one string, trying the most promising weights first.

For each readout and weight, no codeword scores more than its bound. A round takes the weights of
the highest bound, and lists their codewords of that score. If there are none, the bounds fall.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ...spec.code import Params
from ..jit import Array
from .checks import keys_of, shape_of, systems_of
from .findings import Findings
from .meeting import meet
from .scores import Tagged
from .solving import narrow
from .trellis import Graph, Jobs, build, weight_bounds


class Capacity(NamedTuple):
    """The memory of one job. Cells and nodes come on top of a few for each bit."""

    cells: int
    nodes: int
    paths: int  # on each side of the cut
    strings: int
    solve: bool


# Most words need little, and fresh memory is slow. A round that does not fit runs again.
CAPACITIES = (Capacity(2**16, 2**15, 2**12, 8, False), Capacity(2**24, 2**20, 2**21, 2**15, True))
_GRAPHS, _SOLVING, _PATHS = range(3)
_MOST_STRING_BYTES, _TESTED_AT_ONCE = 2**25, 2**20


class Search:
    def __init__(
        self,
        params: Params,
        contains: Callable[[Array], Array],
        capacities: tuple[Capacity, ...] = CAPACITIES,
    ) -> None:
        self._n, self._contains, self._capacities = params.n, contains, capacities
        self._shape, self._systems = shape_of(params), systems_of(params)
        self._keys = keys_of(self._systems, params.n)

    def run(self, Y: Tagged, rows: Array, effort: int, findings: Findings) -> None:
        """Each readout may take `effort` steps in each stage: graphs, solving and paths."""
        bounds = weight_bounds(Y)
        efforts = np.full((3, len(bounds)), effort, np.int64)
        while len(rows):
            empty = []
            for capacity in self._capacities:
                emptied, rows = self._round(Y, rows, bounds, capacity, efforts, findings)
                empty.append(emptied)
                rows = rows[(efforts[_GRAPHS, rows] > 0) & (efforts[_PATHS, rows] > 0)]
            rows = np.sort(np.concatenate(empty))
            rows = rows[bounds[rows].max(axis=1) >= 0]

    def _round(
        self,
        Y: Tagged,
        rows: Array,
        bounds: Array,
        capacity: Capacity,
        efforts: Array,
        found: Findings,
    ) -> tuple[Array, Array]:
        """The readouts with no codeword at their highest bound, and those that overflowed."""
        if not len(rows):
            return rows, rows
        scores = bounds.max(axis=1).astype(np.int64)
        at, weights = np.nonzero(bounds[rows] == scores[rows, None])
        jobs = Jobs(*np.stack([rows[at], weights, scores[rows[at]], at, at, at]))
        finished = np.zeros(len(at), bool)
        owners, words = self._codewords(Y, jobs, capacity, efforts, finished, found)
        lowered = np.minimum(jobs.best, jobs.score - 1)
        complete = np.ones(len(bounds), bool)
        complete[jobs.word[~finished]] = False
        counts = np.bincount(owners, minlength=len(bounds))
        unique = (complete & (counts == 1))[owners]
        found.add_unique(owners[unique], scores[owners[unique]], words[unique])
        for row in np.flatnonzero(counts > 1).tolist():
            start = np.searchsorted(owners, row)
            found.add(row, scores[row], words[start : start + counts[row]], complete[row])
        empty = complete & (counts == 0)
        falls = empty[jobs.word]
        bounds[jobs.word[falls], jobs.weight[falls]] = lowered[falls]
        return rows[empty[rows]], rows[~empty[rows] & ~found.settled[rows]]

    def _codewords(
        self,
        Y: Tagged,
        jobs: Jobs,
        capacity: Capacity,
        efforts: Array,
        finished: Array,
        found: Findings,
    ) -> tuple[Array, Array]:
        """The codewords that the jobs find, and the ascending readouts that they belong to."""
        owners, words = [np.zeros(0, np.int64)], [np.zeros((0, 1, self._n), np.uint8)]
        for start, (strings, whose, complete) in self._outputs(Y, jobs, capacity, efforts):
            found.stop_if_asked()
            finished[start : start + len(complete)] = complete
            if len(strings):
                parts = np.array_split(
                    strings[:, None], min(len(strings), 1 + strings.size // _TESTED_AT_ONCE)
                )
                members = np.flatnonzero(np.concatenate([*map(self._contains, parts)]))
                owner = jobs.word[start + whose[members]]
                # Keep one more than is wanted, which shows the caller that the list is incomplete.
                kept = np.arange(len(owner)) - np.searchsorted(owner, owner) <= found.wanted
                finished[start + whose[members[~kept]]] = False
                owners.append(owner[kept])
                words.append(strings[members[kept], None])
        return np.concatenate(owners), np.concatenate(words)

    def _outputs(
        self, Y: Tagged, jobs: Jobs, capacity: Capacity, efforts: Array
    ) -> Iterator[tuple[int, tuple[Array, Array, Array]]]:
        """Each stage has an effort of its own, so no result depends on how jobs are batched."""
        graph, cells = (
            Graph.empty(capacity.nodes + self._n),
            np.empty(capacity.cells + 16 * self._n, np.int32),
        )
        most, start = min(capacity.strings, max(2, _MOST_STRING_BYTES // self._n)), 0
        while start < len(jobs.word):
            stop = start + build(Y, self._shape, _part(jobs, start), efforts[_GRAPHS], graph, cells)
            for i in range(start, stop) if capacity.solve else ():
                if jobs.root[i] >= 0 and efforts[_SOLVING, jobs.word[i]] > 0:
                    narrow(self._systems, graph, jobs, i, efforts[_SOLVING])
            while start < stop:
                part = _part(jobs, start, stop)
                output = meet(self._keys, graph, part, efforts[_PATHS], capacity.paths, most)
                yield start, output
                start += len(output.complete)


def _part(jobs: Jobs, start: int, stop: int | None = None) -> Jobs:
    return Jobs(*(column[start:stop] for column in jobs))
