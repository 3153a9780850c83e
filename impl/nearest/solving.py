"""Too many paths to list: solve the checks for the weights on which the paths disagree."""

import numpy as np

from ..jit import Array, kernel
from .checks import System
from .trellis import Graph, Jobs

_CUT_OFF = 2**30


@kernel
def _prune(graph: Graph, first: int, last: int, kept: Array, lost: Array) -> None:
    """Remove the nodes that are not `kept`, then clear it for those that lie on no path."""
    for i in range(len(kept)):
        node = first + i
        lost[i] = 0 if kept[i] and graph.depth[node] == last else _CUT_OFF
        for step in range(4):
            child = graph.child[node, step]
            if child >= 0 and kept[i] and lost[child - first] < _CUT_OFF:
                graph.loss[node, step] += lost[child - first]
                lost[i] = min(lost[i], graph.loss[node, step])
            else:
                graph.child[node, step] = -1
        for step in range(4):
            if graph.child[node, step] >= 0:
                graph.loss[node, step] -= lost[i]
    kept[:-1] = False
    for i in range(len(kept) - 1, -1, -1):
        for child in graph.child[first + i]:
            if kept[i] and child >= 0:
                kept[child - first] = True


def _reduce(matrix: Array, m: int) -> None:
    """Gauss-Jordan elimination on all but the last column, with the pivots that have inverses."""
    done = 0
    for column in range(matrix.shape[1] - 1):
        units = np.flatnonzero(np.gcd(matrix[done:, column], m) == 1)
        if len(units):
            at = done + units[0]
            pivot = matrix[at] * pow(int(matrix[at, column]), -1, m) % m
            matrix[at] = matrix[done]
            rows = np.flatnonzero(matrix[:, column])
            if m == 2:
                matrix[rows] ^= pivot
            else:
                matrix[rows] = (matrix[rows] - matrix[rows, column, None] * pivot) % m
            matrix[done], done = pivot, done + 1


def _forced(system: System, low: Array, high: Array, allowed: int) -> tuple[Array, int]:
    """The residue that the checks force on each weight between `low` and `high`, or −1; and the
    work done. If the checks cannot hold, a residue is the modulus, which no weight has."""
    m, n = system.modulus, len(low) - 1
    forced, unknown = np.full(n + 1, -1, np.int64), np.flatnonzero(low != high)
    places = {at: n - at[1] if at[0] else at[1] for at in system.parities}
    rows, speed = len(system.constant), 32 if m == 2 else 1
    work = (len(unknown) ** 2 + n) * rows // speed + 2**12 * len(unknown)
    if len(unknown) > 2 * rows or work > allowed or np.isin([*places.values()], unknown).any():
        return forced, n
    known = (np.where(low == high, low, 0) % m).astype(system.weights.dtype)
    total = system.constant + (system.weights * known % m).sum(axis=1, dtype=np.int64)
    for at, place in places.items():
        total += system.parities[at] * int((low[n] - low[place] if at[0] else low[place]) & 1)
    matrix = np.c_[system.weights[:, unknown], (-total % m).astype(known.dtype)]
    _reduce(matrix, m)
    terms = np.count_nonzero(matrix[:, :-1], axis=1)
    single = matrix[terms == 1]
    at, columns = np.nonzero(single[:, :-1] == 1)
    forced[unknown[columns]] = single[at, -1]
    forced[0] = m if matrix[terms == 0, -1].any() else -1
    return forced, work


def narrow(systems: list[System], graph: Graph, jobs: Jobs, i: int, effort: Array) -> None:
    """Remove from the graph of job i states through which no string passes the checks."""
    nodes, w, W = slice(jobs.first[i], jobs.root[i] + 1), jobs.word[i], jobs.weight[i]
    depths, states = graph.depth[nodes], graph.state[nodes]
    kept, lost = np.ones(len(depths), bool), np.empty(len(depths), np.int64)
    for system in systems:
        n = system.weights.shape[1] - 1
        # A state holds two prefix weights: Q_j = P, and Q_{n−j} = W − S. The middle bit leaves S.
        places = np.c_[depths, n - np.minimum(depths, n // 2)]
        weights = np.c_[states[:, 0], W - states[:, 1]]
        low, high = np.full(n + 1, n), np.zeros(n + 1, np.int64)
        np.minimum.at(low, places[kept].ravel(), weights[kept].ravel())
        np.maximum.at(high, places[kept].ravel(), weights[kept].ravel())
        forced, work = _forced(system, low, high, int(effort[w]))
        effort[w] -= work + 16 * len(depths) + 2**15
        kept &= ((forced[places] < 0) | (forced[places] == weights % system.modulus)).all(axis=1)
        _prune(graph, nodes.start, (n + 1) // 2, kept, lost)
        jobs.best[i] = max(jobs.best[i] - lost[-1], jobs.score[i] - 1)
        if jobs.best[i] < jobs.score[i]:
            jobs.root[i] = -1
            return
