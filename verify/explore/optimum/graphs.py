"""Conflict graphs. A code is an independent set: a set of vertices with no edge between them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ....impl.jit import Array
from ...outcome import Budget
from . import kernels

_SLICE = 2000  # vertices between two looks at the clock
_STAGES = 40  # of one cooling
_MOST_WORK = 10**8  # between two looks at the clock


@dataclass(frozen=True)
class Graph:
    """The neighbours of vertex v are `ends[starts[v] : starts[v + 1]]`."""

    starts: Array
    ends: Array

    @classmethod
    def of(cls, degrees: Array, ends: Array) -> "Graph":
        return cls(np.append(0, np.cumsum(degrees, dtype=np.int64)), ends.astype(np.uint32))

    def __len__(self) -> int:
        return len(self.starts) - 1

    @property
    def degrees(self) -> Array:
        return np.diff(self.starts)

    def neighbours(self, vertex: int) -> Array:
        return self.ends[self.starts[vertex] : self.starts[vertex + 1]]

    def totals(self, values: Array) -> Array:
        """For each vertex, the sum of the values of its neighbours."""
        sums, rows = np.zeros(len(self), np.result_type(values, np.int64)), self.degrees > 0
        sums[rows] = np.add.reduceat(values[self.ends], self.starts[:-1][rows], dtype=sums.dtype)
        return sums

    def among(self, kept: Array) -> "Graph":
        """The subgraph on the vertices that a mask keeps."""
        edges = np.repeat(kept, self.degrees) & kept[self.ends]
        numbers = (np.cumsum(kept) - 1).astype(np.uint32)
        return Graph.of(self.totals(kept)[kept], numbers[self.ends[edges]])


def undominated(graph: Graph, budget: Budget) -> Array:
    """A mask of vertices among which there is a largest independent set of the whole graph."""
    alive, mark, dropped = np.ones(len(graph), bool), np.full(len(graph), -1, np.int32), 1
    while dropped:
        dropped = 0
        for low in range(0, len(graph), _SLICE):
            if budget.spent:
                return alive
            high = min(low + _SLICE, len(graph))
            dropped += kernels.drop_dominated(low, high, graph.starts, graph.ends, alive, mark)
    return alive


def components(graph: Graph) -> Iterator[Array]:
    """A mask for each connected component that has an edge."""
    labels = np.full(len(graph), -1, np.int64)
    kernels.label_components(graph.starts, graph.ends, labels, np.empty(len(graph), np.uint32))
    return (labels == root for root in np.unique(labels[graph.degrees > 0]))


def annealed(graph: Graph, start: Array, work: int, seed: int, budget: Budget) -> Array:
    """The largest independent set met in one cooling from `start`, and never a smaller one.

    `work` is about the number of array entries that are touched.
    """
    chosen, best, random = start.copy(), start.copy(), np.random.default_rng(seed)
    blockers = graph.totals(chosen).astype(np.uint16)
    sums = graph.totals(np.where(chosen, np.arange(len(graph), dtype=np.uint32), 0))
    state = (graph.starts, graph.ends, chosen, blockers, sums.astype(np.uint32), best)
    # The chance of taking a move that loses a word. Found by trial: dense graphs need far less.
    first = np.clip(25 / (1 + graph.degrees.mean()) ** 2, 0.006, 0.5)
    stages = max(_STAGES, work // _MOST_WORK)
    for chance in [*np.geomspace(first, first / 30, stages - 2), 0.0, 0.0]:
        if budget.spent:
            break
        kernels.anneal(*state, chance, work // stages, int(random.integers(2**62)))
    return best
