"""The strings of weight W that reach a given score, as a graph.

A string is a path of states (P, S), its prefix and suffix weights at depth j ≤ ⌈n/2⌉. A state
fixes the masses at sizes j and n − j, so the score is a sum along the path. The step 2f + b adds
the bit f at the front and b at the back; the middle bit of an odd n counts as a front bit.
"""

from typing import NamedTuple

import numpy as np

from ..jit import Array, kernel
from .scores import Tagged

DEAD = -(2**30)
OUT_OF_ROOM = -2
WORK_A_CALL = 2**26  # then a kernel returns, so that Ctrl-C is seen
_MOST_PAIRS = 64  # two sizes with more pairs of masses get the trivial bound


class Shape(NamedTuple):
    """What all codewords have in common, as far as a path shows it."""

    steps: Array  # for each depth, bit 2f + b is set if that step may leave it
    ordered: bool  # P ≤ S


class Graph(NamedTuple):
    """Nodes of many jobs. A job's nodes are consecutive: deepest first, and its root last."""

    child: Array  # (nodes, 4): where each step leads, or −1
    ahead: Array  # the best score of a node and what follows it
    loss: Array  # (nodes, 4): what a step gives away against the best step
    depth: Array
    state: Array  # (nodes, 2): P and S

    @classmethod
    def empty(cls, nodes: int) -> "Graph":
        shapes = (nodes, 4), nodes, (nodes, 4), nodes, (nodes, 2)
        return cls(*(np.empty(shape, np.int32) for shape in shapes))


class Jobs(NamedTuple):
    """Job i asks for the strings of one weight with one score against one readout."""

    word: Array
    weight: Array
    score: Array
    best: Array  # out: no string of the weight scores more. If `score` or more, it has a graph
    first: Array  # out: its first node
    root: Array  # out: its last node; −1 if it has none, or OUT_OF_ROOM


@kernel
def _bound_weights(Y: Tagged, bounds: Array) -> None:
    """A state has two masses. Each scores once, and again if sizes j and n − j agree on it."""
    n = Y.rows.shape[1] - 1
    for w in range(len(bounds)):
        if Y.perfect[w] < 0:
            continue
        rows, counts, votes = Y.rows[w], Y.counts[w], bounds[w]
        base = 0 if n % 2 else min(counts[n // 2], 2) // Y.unit
        for j in range((n + 1) // 2):
            a, b, near, far = counts[j], counts[n - j], rows[j], rows[n - j]
            if Y.unit == 2:
                base += a + b > 0
                if a + b == 4 and (near[0] >> 1) + (far[1] >> 1) == (near[1] >> 1) + (far[0] >> 1):
                    votes[(near[0] >> 1) + (far[1] >> 1)] += 1
            elif a + b <= 2 or np.int64(a) * b > _MOST_PAIRS:
                base += min(a + b, 4)
            else:
                base += 2
                for x in range(a):
                    for y in range(b):
                        votes[(near[x] >> 1) + (far[y] >> 1)] += (near[x] ^ far[y] ^ 1) & 1
        votes += base


def weight_bounds(Y: Tagged) -> Array:
    """For each readout and each weight from 0 to n, a score that no string can pass."""
    bounds = np.zeros(Y.counts.shape, np.int32)
    _bound_weights(Y, bounds)
    return bounds


@kernel
def _bound_depths(rows: Array, counts: Array, unit: int, W: int, rest: Array) -> int:
    """rest[j] bounds the score of depth j and beyond. Returns the work done."""
    n, work = len(counts) - 1, 0
    rest[(n + 1) // 2 :] = 0
    if n % 2 == 0:
        rest[n // 2] = min(counts[n // 2], 2) // unit
    for j in range((n - 1) // 2, -1, -1):
        a, b, common = counts[j], counts[n - j], 0
        if np.int64(a) * b > _MOST_PAIRS:
            common = 2
        else:
            work += a * b
            for x in range(a):
                mirrored = 2 * W - (rows[j, x] & ~1) + (rows[j, x] & 1)
                for y in range(b):
                    common += rows[n - j, y] == mirrored
        shift = unit - 1
        rest[j] = rest[j + 1] + (min(a + b - common, 2) >> shift) + (min(common, 2) >> shift)
    return n + work // 4


@kernel
def _shared(rows: Array, counts: Array, size: int, x: int, y: int) -> int:
    first, second, shared = 2 * x, 2 * y + (x == y), 0
    for i in range(counts[size]):
        shared += (rows[size, i] == first) | (rows[size, i] == second)
    return shared


@kernel
def _gain(rows: Array, counts: Array, unit: int, W: int, j: int, P: int, S: int) -> int:
    n, gain = len(counts) - 1, 0
    if 2 * j <= n:
        gain += _shared(rows, counts, j, P, S) >> unit - 1
    if 2 * j < n:
        gain += _shared(rows, counts, n - j, W - P, W - S) >> unit - 1
    return gain


@kernel
def _forward(
    rows: Array,
    counts: Array,
    unit: int,
    shape: Shape,
    W: int,
    floor: int,
    rest: Array,
    boxes: Array,
    cells: Array,
    allowed: int,
) -> tuple[int, int]:
    """The best score of a string, or floor − 1 if that is more; and the work done.

    Depth j gets a box of cells, (start, least P, least S, rows, columns). A cell holds the best
    score before its state, or DEAD if no string through the state can reach `floor`.
    """
    n, last, work = len(counts) - 1, len(shape.steps), 0
    start, P0, S0, height, width = 0, 0, 0, 1, 1
    cells[0] = best = 0
    for j in range(last + 1):
        boxes[j, 0], boxes[j, 1], boxes[j, 2], boxes[j, 3], boxes[j, 4] = (
            start,
            P0,
            S0,
            height,
            width,
        )
        after, size = start + height * width, (height + 1) * (width + 1)
        work += size * (2 + (counts[j] + counts[n - j] >> 2))
        if after + 2 * size > len(cells) or work > allowed:
            return OUT_OF_ROOM, work
        # Scores after their gains wait at the far end, until the box that they fill is known.
        waiting, needed, bits_between = len(cells) - size, floor - rest[j + 1], max(n - 2 * j, 0)
        top, bottom, left, right, best = height, -1, width, -1, DEAD
        for p in range(height):
            for s in range(width):
                P, S, at = P0 + p, S0 + s, p * width + s
                score = cells[start + at]
                if 0 <= W - P - S <= bits_between and not (shape.ordered and P > S and 2 * j <= n):
                    score += _gain(rows, counts, unit, W, j, P, S)
                else:
                    score = DEAD
                if score < needed:
                    cells[start + at] = score = DEAD
                else:
                    top, bottom, left, right = min(top, p), p, min(left, s), max(right, s)
                cells[waiting + at], best = score, max(best, score)
        if best == DEAD:
            return floor - 1, work
        if j == last:
            break
        wide, steps = right - left + 2, shape.steps[j]
        for at in range(after, after + (bottom - top + 2) * wide):
            cells[at] = DEAD
        for p in range(top, bottom + 1):
            for s in range(left, right + 1):
                score = cells[waiting + p * width + s]
                for step in range(4):
                    at = after + (p - top + (step >> 1)) * wide + s - left + (step & 1)
                    cells[at] = max(cells[at], score if steps >> step & 1 else DEAD)
        start, P0, S0, height, width = after, P0 + top, S0 + left, bottom - top + 2, wide
    return best, work


@kernel
def _backward(
    rows: Array,
    counts: Array,
    unit: int,
    shape: Shape,
    W: int,
    floor: int,
    boxes: Array,
    cells: Array,
    graph: Graph,
    node: int,
) -> int:
    """Make a node of each state on a path that reaches `floor`. Returns the root.

    A cell's score gives way to its node, or to a negative number.
    """
    last = len(shape.steps)
    for j in range(last, -1, -1):
        start, P0, S0, width = boxes[j, 0], boxes[j, 1], boxes[j, 2], boxes[j, 4]
        for p in range(boxes[j, 3]):
            for s in range(width):
                P, S, at = P0 + p, S0 + s, start + p * width + s
                if cells[at] == DEAD:
                    continue
                if node == len(graph.depth):
                    return OUT_OF_ROOM
                gain = _gain(rows, counts, unit, W, j, P, S)
                needed, best = floor - cells[at] - gain, DEAD if j < last else 0
                for step in range(4):
                    child = -1
                    if j < last and shape.steps[j] >> step & 1:
                        row = P + (step >> 1) - boxes[j + 1, 1]
                        column = S + (step & 1) - boxes[j + 1, 2]
                        child = cells[boxes[j + 1, 0] + row * boxes[j + 1, 4] + column]
                    ahead = DEAD if child < 0 else graph.ahead[child]
                    graph.child[node, step] = child if ahead >= needed else -1
                    graph.loss[node, step], best = -ahead, max(best, ahead)
                cells[at] = node if best >= needed else -1
                if best >= needed:
                    for step in range(4):
                        graph.loss[node, step] += best
                    graph.state[node, 0], graph.state[node, 1] = P, S
                    graph.ahead[node], graph.depth[node], node = gain + best, j, node + 1
    return node - 1


@kernel
def _build(
    Y: Tagged,
    shape: Shape,
    jobs: Jobs,
    effort: Array,
    graph: Graph,
    rest: Array,
    boxes: Array,
    cells: Array,
) -> int:
    used, spent = 0, 0
    for i in range(len(jobs.word)):
        if spent > WORK_A_CALL:
            return i
        w, W, score = jobs.word[i], jobs.weight[i], jobs.score[i]
        rows, counts, left = Y.rows[w], Y.counts[w], effort[w]
        best, root = score, OUT_OF_ROOM
        if left > 0:
            left -= _bound_depths(rows, counts, Y.unit, W, rest)
            found, work = _forward(rows, counts, Y.unit, shape, W, score, rest, boxes, cells, left)
            left -= work
            if found >= score:
                best = found
                root = _backward(
                    rows, counts, Y.unit, shape, W, score, boxes, cells, graph, np.int64(used)
                )
                if root == OUT_OF_ROOM and used:
                    return i  # it gets the whole graph in the next call
            elif found != OUT_OF_ROOM:  # look twice as far down, so that few rounds are needed
                floor = max(0, score - 1 - max(rest[0] - score, 0))
                found, work = _forward(
                    rows, counts, Y.unit, shape, W, floor, rest, boxes, cells, left
                )
                best, root, left = score - 1 if found == OUT_OF_ROOM else found, -1, left - work
        spent += effort[w] - left
        jobs.best[i], jobs.first[i], jobs.root[i], effort[w] = best, used, root, left
        used = max(used, root + 1)
    return len(jobs.word)


def build(Y: Tagged, shape: Shape, jobs: Jobs, effort: Array, graph: Graph, cells: Array) -> int:
    """Do the first jobs, as many as fit in `graph`, and take their work off `effort`."""
    depths = len(shape.steps) + 1
    rest, boxes = np.empty(depths + 1, np.int64), np.empty((depths, 5), np.int64)
    return _build(Y, shape, jobs, effort, graph, rest, boxes, cells)
