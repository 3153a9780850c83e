"""An upper bound on independent sets from a linear programme over cliques.

A code has at most one word in a clique. So if cliques have prices, and those through each vertex
add up to 1 or more, then the sum of all prices bounds every code. Floating point only finds the
prices. The bound is added up in integers, so it holds however far they are from the best.
"""

import numpy as np

from ....impl.jit import Array
from ...outcome import Budget
from . import kernels
from .graphs import Graph

_UNIT = 2**24  # prices are rounded to multiples of 1 / _UNIT
_LARGEST = 256  # members of a clique
_SLICE = 2000  # cliques grown between two looks at the clock
_STEPS = 150  # of the solver in one round
_MOST_WORK = 5 * 10**7  # between two looks at the clock


def grown(graph: Graph, seeds: Array, gains: Array) -> Graph:
    """A maximal clique around each row of seeds. Row c of the result lists clique c."""
    width = min(_LARGEST, int(graph.degrees.max()) + 1)
    sizes, members = np.empty(len(seeds), np.int64), np.empty((len(seeds), width), np.uint32)
    mark, candidates = np.empty(len(graph), np.int64), np.empty(len(graph), np.uint32)
    seeds = np.ascontiguousarray(seeds, np.uint32)
    kernels.grow_cliques(seeds, graph.starts, graph.ends, gains, mark, candidates, sizes, members)
    return Graph.of(sizes, members[np.arange(width) < sizes[:, None]])


def joined(lists: list[Graph]) -> Graph:
    degrees, ends = zip(*((cliques.degrees, cliques.ends) for cliques in lists))
    return Graph.of(np.concatenate(degrees), np.concatenate(ends))


def selected(cliques: Graph, kept: Array) -> Graph:
    return Graph.of(cliques.degrees[kept], cliques.ends[np.repeat(kept, cliques.degrees)])


def first_copies(cliques: Graph, vertices: int) -> Array:
    """A mask of the cliques without repeats. Two that share a hash by chance only lose one."""
    hashes = cliques.totals(np.random.default_rng(0).integers(2**54, size=vertices))
    first = np.zeros(len(cliques), bool)
    first[np.unique(hashes, return_index=True)[1]] = True
    return first


class CliqueProgramme:
    """Maximise Σx, with Σx ≤ 1 on each clique. Each round adds cliques that x overloads."""

    def __init__(self, graph: Graph) -> None:
        self.graph, self.bound, self.finished = graph, len(graph), False
        self.cliques, self.prices = Graph.of(np.zeros(0), np.zeros(0)), np.zeros(0)
        self.x = 2 / (2.0 + graph.degrees)
        self._random = np.random.default_rng(0)

    def improve(self, budget: Budget) -> None:
        self._add_cliques(budget)
        cliques, scratch = self.cliques, np.empty((2, len(self.x)))
        rates = 1 / np.maximum(np.bincount(cliques.ends, minlength=len(self.x)), 1)
        steps = max(1, min(_STEPS, _MOST_WORK // (1 + len(cliques.ends))))
        for _ in range(_STEPS // steps):
            if budget.spent:
                break
            state = (self.x, self.prices, rates, scratch)
            kernels.primal_dual_steps(steps, cliques.starts, cliques.ends, *state)
        self.bound = min(self.bound, self.priced()[0] // _UNIT)

    def priced(self) -> tuple[int, Array]:
        """The bound from the present prices, and what each vertex is overpaid, both in units.

        A vertex that is underpaid is a clique of its own, and gets the rest.
        """
        prices = np.rint(np.minimum(self.prices, 1) * _UNIT).astype(np.int64)
        paid = np.zeros(len(self.x), np.int64)
        np.add.at(paid, self.cliques.ends, np.repeat(prices, self.cliques.degrees))
        return int(prices.sum() + np.maximum(_UNIT - paid, 0).sum()), np.maximum(paid - _UNIT, 0)

    def could_be_in(self, size: int) -> Array:
        """A mask that holds every independent set of this size, or larger."""
        total, overpaid = self.priced()
        return total - overpaid >= size * _UNIT

    def covering_every_edge(self) -> list[list[int]]:
        """The programme's cliques, and enough others that each edge is in one."""
        graph, lists = self.graph, [self.cliques]
        uncovered = np.zeros((len(graph), len(graph)), bool)
        uncovered[np.repeat(np.arange(len(graph)), graph.degrees), graph.ends] = True
        while True:
            for members in map(lists[-1].neighbours, range(len(lists[-1]))):
                uncovered[np.ix_(members, members)] = False
            if not len(rows := np.flatnonzero(uncovered.any(axis=1))):
                break
            edges = np.stack([rows, uncovered[rows].argmax(axis=1)], axis=1)
            gains = (self.x + 0.01) * self._random.uniform(0.3, 1, len(self.x))
            lists.append(grown(graph, edges, gains))
        cliques = joined(lists)
        distinct = {frozenset(cliques.neighbours(c).tolist()) for c in range(len(cliques))}
        return sorted(map(sorted, distinct))

    def _add_cliques(self, budget: Budget) -> None:
        useful = (self.prices > 0) | (self.cliques.totals(self.x) > 0.97)
        lists, prices = [selected(self.cliques, useful)], self.prices[useful]
        seeds = self._random.permutation(len(self.x))[:, None]
        for low in range(0, len(seeds), _SLICE):
            if budget.spent:
                break
            gains = (self.x + 0.01) * self._random.uniform(0.3, 1, len(self.x))
            new = grown(self.graph, seeds[low : low + _SLICE], gains)
            lists.append(selected(new, new.totals(self.x) > 1.01) if len(prices) else new)
        cliques = joined(lists)
        first = first_copies(cliques, len(self.x))
        self.cliques = selected(cliques, first)
        self.prices = np.append(prices, np.zeros(len(cliques) - len(prices)))[first]
