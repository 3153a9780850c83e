"""The paths of a graph that have the wanted score and pass the checks, by meeting in the middle.

A path follows best steps but for a few detours, so each new path costs one addition. Paths whose
detours lie before a cut are matched with detours after it, on a key that packs the checks.
"""

from typing import NamedTuple

import numpy as np

from ..jit import Array, kernel
from .trellis import WORK_A_CALL, Graph, Jobs

_NO_DETOUR = 2**30
_RARITY = 1 / 8  # how much less a path counts, when the cut is placed, for each point it loses
_MIX = 0x1E3779B97F4A7C15
_ENTRY_WORK = 8


class Keys(NamedTuple):
    """Checks packed in one word: bits added modulo 2, and fields that each have an overflow bit."""

    columns: Array  # the key of each bit of a string
    parities: Array  # (depths, 2): the key of an odd P, and of an odd S
    start: int  # with this, a codeword's keys add up to 0
    binary: int  # the bits that are added modulo 2
    moduli: int  # each lane's modulus
    tops: int  # each lane's overflow bit
    lane_bits: int  # the bits below it


class Notes(NamedTuple):
    """For each node, about the path of best steps from it."""

    key: Array
    paths: Array  # roughly how many paths of any kind start here
    step: Array  # the best step, or −1 at the end
    cheapest: Array  # the least loss of a detour here
    cheaper: Array  # the next node that has a cheaper one, or −1
    crossing: Array  # where it meets the cut
    loss_left: Array  # on the cut: the most that a path to here has left to lose, or −1


class Paths(NamedTuple):
    """Each is its parent with one more detour."""

    key: Array
    parent: Array
    detour: Array  # 4 · node + step
    node: Array  # where the detour leads
    loss_left: Array  # what it has left to lose
    crossing: Array
    chain: Array  # the next path in its bucket
    buckets: Array


class Output(NamedTuple):
    strings: Array
    jobs: Array  # whose each string is
    complete: Array  # for each job: no string is missing


@kernel
def _reduced(keys: Keys, lanes: int) -> int:
    over = (lanes + keys.tops - keys.moduli) & keys.tops
    return lanes - (keys.moduli & over - (over >> keys.lane_bits))


@kernel
def _plus(keys: Keys, a: int, b: int) -> int:
    return (a ^ b) & keys.binary | _reduced(keys, (a & ~keys.binary) + (b & ~keys.binary))


@kernel
def _negative(keys: Keys, a: int) -> int:
    return a & keys.binary | _reduced(keys, keys.moduli - (a & ~keys.binary))


@kernel
def _key_at(keys: Keys, graph: Graph, node: int) -> int:
    depth, P, S = graph.depth[node], graph.state[node, 0], graph.state[node, 1]
    return _plus(keys, keys.parities[depth, 0] * (P & 1), keys.parities[depth, 1] * (S & 1))


@kernel
def _key_through(keys: Keys, graph: Graph, notes: Notes, node: int, step: int) -> int:
    depth = graph.depth[node]
    key = _plus(keys, _key_at(keys, graph, node), notes.key[graph.child[node, step]])
    key = _plus(keys, key, keys.columns[depth] * (step >> 1))
    return _plus(keys, key, keys.columns[len(keys.columns) - 1 - depth] * (step & 1))


@kernel
def _annotate(keys: Keys, graph: Graph, notes: Notes, first: int, root: int) -> None:
    for node in range(first, root + 1):
        best, cheapest, paths = -1, _NO_DETOUR, 0.0
        for step in range(4):
            child, loss = graph.child[node, step], graph.loss[node, step]
            if child >= 0:
                paths += notes.paths[child] * (_RARITY**loss if loss else 1.0)
                if best < 0 and loss == 0:
                    best = step
                else:
                    cheapest = min(cheapest, loss)
        later = -1 if best < 0 else graph.child[node, best]
        while later >= 0 and notes.cheapest[later] >= cheapest:
            later = notes.cheaper[later]
        notes.step[node], notes.cheapest[node], notes.cheaper[node] = best, cheapest, later
        if best < 0:
            notes.key[node] = _key_at(keys, graph, node)
        else:
            notes.key[node] = _key_through(keys, graph, notes, node, best)
        notes.paths[node] = min(max(paths, 1.0), 1e100)


@kernel
def _cut(graph: Graph, notes: Notes, first: int, root: int) -> int:
    """The depth that leaves about as many paths on each side. Any depth would be right."""
    node = root
    while notes.step[node] >= 0 and notes.paths[node] ** 2 > notes.paths[root]:
        node = graph.child[node, notes.step[node]]
    depth = graph.depth[node]
    for node in range(first, root + 1):
        notes.loss_left[node], notes.crossing[node] = -1, node
        if graph.depth[node] < depth and notes.step[node] >= 0:
            notes.crossing[node] = notes.crossing[graph.child[node, notes.step[node]]]
    return depth


@kernel
def _put(
    paths: Paths, i: int, key: int, parent: int, detour: int, node: int, loss_left: int
) -> None:
    paths.key[i], paths.parent[i], paths.detour[i] = key, parent, detour
    paths.node[i], paths.loss_left[i] = node, loss_left


@kernel
def _branch(
    keys: Keys,
    graph: Graph,
    notes: Notes,
    paths: Paths,
    i: int,
    count: int,
    capacity: int,
    depth: int,
    allowed: int,
) -> tuple[int, int, bool]:
    """Add to the paths from i on all those with more detours above `depth`.

    Returns how many there are then, the work done, and whether all fitted.
    """
    work = 0
    while i < count:
        node, loss_left = paths.node[i], paths.loss_left[i]
        while node >= 0 and graph.depth[node] < depth:
            work += 1
            if notes.cheapest[node] > loss_left:
                node = notes.cheaper[node]
                continue
            before = _plus(keys, paths.key[i], _negative(keys, notes.key[node]))
            for step in range(4):
                child, left = graph.child[node, step], loss_left - graph.loss[node, step]
                if child >= 0 and step != notes.step[node] and left >= 0:
                    if count == capacity or work > allowed:
                        return count, work, False
                    key = _plus(keys, before, _key_through(keys, graph, notes, node, step))
                    _put(paths, count, key, i, 4 * node + step, child, left)
                    paths.crossing[count], count, work = (
                        paths.crossing[i],
                        count + 1,
                        work + _ENTRY_WORK,
                    )
            node = graph.child[node, notes.step[node]]
        i += 1
    return count, work, True


@kernel
def _bucket(key: int, crossing: int, loss_left: int, bits: int) -> int:
    mixed = ((key ^ key >> 31) * _MIX + (np.int64(crossing) << 20) + loss_left) * _MIX
    return int(mixed >> 63 - bits & (1 << bits) - 1)


@kernel
def _index(notes: Notes, paths: Paths, count: int) -> int:
    """Put the paths up to the cut into 2^bits buckets, and return `bits`."""
    bits = 0
    while 1 << bits < count:
        bits += 1
    paths.buckets[: 1 << bits] = -1
    for i in range(count):
        paths.crossing[i] = crossing = notes.crossing[paths.node[i]]
        notes.loss_left[crossing] = max(notes.loss_left[crossing], paths.loss_left[i])
        bucket = _bucket(paths.key[i], crossing, paths.loss_left[i], bits)
        paths.chain[i], paths.buckets[bucket] = paths.buckets[bucket], i
    return bits


@kernel
def _write(graph: Graph, notes: Notes, paths: Paths, root: int, a: int, b: int, out: Array) -> None:
    """The string with the detours of paths a and b. They wait in its front half, as 4 + step."""
    out[:] = 0
    for i in (np.int64(a), np.int64(b)):
        while paths.parent[i] >= 0:
            out[graph.depth[paths.detour[i] >> 2]] = 4 + (paths.detour[i] & 3)
            i = paths.parent[i]
    node = root
    for depth in range((len(out) + 1) // 2):
        step = out[depth] & 3 if out[depth] else notes.step[node]
        out[len(out) - 1 - depth], node = step & 1, graph.child[node, step]
        out[depth] = step >> 1


@kernel
def _meet(
    keys: Keys,
    graph: Graph,
    notes: Notes,
    paths: Paths,
    first: int,
    root: int,
    loss_left: int,
    allowed: int,
    out: Array,
) -> tuple[int, int, bool]:
    """Paths that lose exactly `loss_left`: their number, the work done, and whether that is all."""
    _annotate(keys, graph, notes, first, root)
    cut, half = _cut(graph, notes, first, root), len(paths.buckets)
    _put(paths, 0, _plus(keys, keys.start, notes.key[root]), -1, 0, root, loss_left)
    early, work, whole = _branch(keys, graph, notes, paths, 0, 1, half, cut, allowed)
    bits, count = _index(notes, paths, early), early
    for node in range(first, root + 1):
        if notes.loss_left[node] >= 0:  # no more of these than early paths, so they fit
            _put(paths, count, 0, -1, 0, node, notes.loss_left[node])
            paths.crossing[count], count = node, count + 1
    count, more, rest = _branch(
        keys, graph, notes, paths, early, count, 2 * half, _NO_DETOUR, allowed - work
    )
    found, work = 0, work + more
    for b in range(early, count):
        key, crossing = _negative(keys, paths.key[b]), paths.crossing[b]
        lost = notes.loss_left[crossing] - paths.loss_left[b]
        a = paths.buckets[_bucket(key, crossing, lost, bits)]
        while a >= 0:
            work += 1
            if paths.key[a] == key and paths.crossing[a] == crossing and paths.loss_left[a] == lost:
                if found == len(out):
                    return found, work, False
                _write(graph, notes, paths, root, a, b, out[found])
                found, work = found + 1, work + 4096 + 4 * out.shape[1]  # testing it will cost
            if work > allowed:
                return found, work, False
            a = paths.chain[a]
    return found, work, whole and rest


@kernel
def _meet_each(
    keys: Keys,
    graph: Graph,
    jobs: Jobs,
    effort: Array,
    most: int,
    notes: Notes,
    paths: Paths,
    output: Output,
) -> tuple[int, int]:
    used, spent = 0, 0
    for i in range(len(jobs.word)):
        w, root = jobs.word[i], jobs.root[i]
        output.complete[i] = root == -1
        if root >= 0 and effort[w] > 0:
            if used + most > len(output.jobs) or spent > WORK_A_CALL:
                return i, used
            loss_left, out = jobs.best[i] - jobs.score[i], output.strings[used : used + most]
            found, work, output.complete[i] = _meet(
                keys, graph, notes, paths, jobs.first[i], root, loss_left, effort[w], out
            )
            output.jobs[used : used + found] = i
            used, spent, effort[w] = used + found, spent + work, effort[w] - work
    return len(jobs.word), used


def meet(keys: Keys, graph: Graph, jobs: Jobs, effort: Array, side: int, most: int) -> Output:
    """Do the first jobs, one for each entry of `complete`.

    Each may list `side` paths, a power of 2, on either side of the cut, and give `most` strings.
    """
    nodes, n, count = max(0, jobs.root.max() + 1), len(keys.columns), len(jobs.word)
    notes = Notes(np.empty(nodes, np.int64), np.empty(nodes), *np.empty((5, nodes), np.int32))
    lists = [np.empty(2 * side, np.int64), *np.empty((6, 2 * side), np.int32)]
    paths = Paths._make([*lists, np.empty(side, np.int32)])
    capacity = most + min(count, 2**20 // n)
    output = Output(
        np.empty((capacity, n), np.uint8), np.empty(capacity, np.int64), np.empty(count, bool)
    )
    done, used = _meet_each(keys, graph, jobs, effort, most, notes, paths, output)
    return Output(output.strings[:used], output.jobs[:used], output.complete[:done])
