"""Searches exhaustively for the differences that pass the checks and change few sizes."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any

import numpy as np

from ....impl.cores import available_cores
from ...outcome import Budget
from . import kernels
from .problems import Difference, Items, Problem

_MOST_STORED = 2**23
_CHAINS_PER_CHUNK = 2**20
_MOST_FOUND = 256  # in one chunk


@dataclass(frozen=True)
class Share:
    """The part of a search that one task does."""

    shard: int = 0
    shards: int = 1
    threads: int = 0


WHOLE = Share()


def light_differences(
    problem: Problem, cost: int, budget: Budget, share: Share = WHOLE
) -> Iterator[Difference]:
    """Differences of exactly this cost. If there are any, some shard yields one."""
    for items, length in problem.searches(cost):
        yield from solutions(items, length, budget, share)


def solutions(
    items: Items, length: int, budget: Budget, share: Share = WHOLE
) -> Iterator[Difference]:
    """Chains of `length` items whose syndromes cancel."""
    if length == 1:
        alone = items.small & items.last & ~items.syndromes.any(axis=1)
        yield from (items.difference([item]) for item in np.flatnonzero(alone).tolist())
        return
    forward, backward = _links(items, 1), _links(items, -1)
    firsts, lasts = np.flatnonzero(items.first), np.flatnonzero(items.last)
    sizes = {left: _chains(forward, left)[firsts].sum() for left in range(1, length // 2 + 1)}
    left = max(left for left, size in sizes.items() if size <= _MOST_STORED or left == 1)
    keys, negated, lanes = _keys(items)
    table = _table(int(sizes[left]), left)
    stored = kernels.store_chains(firsts, keys, forward, lanes, _stack(length), table)
    assert stored == sizes[left], "the search lost count of its chains"
    chunks = _chunks(lasts, _chains(backward, length - left)[lasts], share.shards)
    stop, checks = np.zeros(1, np.int64), (items.syndromes, items.moduli)

    def match(starts: Any) -> Any:
        found, stack = np.empty((_MOST_FOUND, length), np.int64), _stack(length)
        count = kernels.match_chains(
            starts, negated, backward, lanes, stack, table, checks, found, stop
        )
        return found[:count] if count >= 0 else None

    mine, threads = chunks[share.shard :: share.shards], share.threads or available_cores()
    with ThreadPoolExecutor(threads) as pool:
        try:
            for done in range(0, len(mine), 4 * threads):
                for running in [pool.submit(match, c) for c in mine[done : done + 4 * threads]]:
                    budget.report(f"searching differences in {length} places", done, len(mine))
                    budget.check()
                    while wait([running], 0.1).not_done:
                        budget.check()
                    yield from map(items.difference, running.result())
        finally:
            stop[0] = 1


def _stack(length: int) -> Any:
    return np.zeros((3, length + 16), np.int64)  # padded, so that threads share no cache line


def _table(size: int, length: int) -> tuple[Any, Any, Any, Any]:
    heads = np.full(4 << size.bit_length(), -1, np.int32)
    chains = np.empty((size, length), np.int32)
    return heads, np.empty(size, np.int32), np.empty(size, np.int64), chains


def _links(items: Items, direction: int) -> Any:
    """Each item's successors. Small items come first among the items, in the order of their cells.

    Past a gap, only a small item follows a small one. In the next cell, a path's values move by 1
    at most.
    """
    cell, small = items.cell, items.small
    links = np.zeros((len(cell), kernels.FIRST_NEAR + 9 * items.path), np.int64)
    reach = cell + direction * (2 if items.path else 1)
    if direction > 0:
        links[:, kernels.FAR_START] = np.searchsorted(cell[small], reach)
        links[:, kernels.FAR_STOP] = small.sum()
    else:
        links[:, kernels.FAR_STOP] = np.searchsorted(cell[small], reach, side="right")
    links[~small, kernels.FAR_START : kernels.FAR_STOP + 1] = 0
    if items.path and len(cell):
        span = 2 * np.abs(items.values).max() + 3
        codes = (cell * span + items.values[:, 0]) * span + items.values[:, 1]
        order = np.argsort(codes)
        for move in ((direction * span + u) * span + v for u in (-1, 0, 1) for v in (-1, 0, 1)):
            other = order.take(np.searchsorted(codes[order], codes + move), mode="clip")
            rows = np.flatnonzero(codes[other] == codes + move)
            links[rows, kernels.FIRST_NEAR + links[rows, kernels.NEAR]] = other[rows]
            links[rows, kernels.NEAR] += 1
    return links


def _chains(links: Any, length: int) -> Any:
    """How many chains of this length begin at each item."""
    counts, near = np.ones(len(links)), links[:, kernels.FIRST_NEAR :]
    listed = np.arange(near.shape[1]) < links[:, kernels.NEAR, None]
    for _ in range(length - 1):
        before = np.append(0, counts.cumsum())
        far = before[links[:, kernels.FAR_STOP]] - before[links[:, kernels.FAR_START]]
        counts = far + (counts[near] * listed).sum(axis=1)
    return counts


def _chunks(starts: Any, work: Any, shards: int) -> list[Any]:
    step = max(1, min(_CHAINS_PER_CHUNK, work.sum() / (8 * shards)))
    return np.split(starts, np.flatnonzero(np.diff(work.cumsum() // step)) + 1)


def _keys(items: Items) -> tuple[Any, Any, tuple[int, int, int, int]]:
    """Seeded random combinations of the checks, their negatives, and how to add them."""
    random, (count, rows) = np.random.default_rng(0), items.syndromes.shape
    if not items.path:
        keys = np.zeros(count, np.int64)
        for byte in np.ascontiguousarray(items.syndromes[:, items.moduli == 0]).view(np.uint8).T:
            images = np.zeros(1, np.int64)
            for image in random.integers(2**63, size=8):
                images = np.concatenate([images, images ^ image])
            keys ^= images[byte]
        return keys, keys, (0, 0, 0, 0)
    width = int(items.moduli.max()).bit_length() + 1
    keys, negated, moduli, ones = np.zeros(count, np.int64), np.zeros(count, np.int64), 0, 0
    for lane, row in enumerate(np.argsort(-items.moduli, kind="stable")[: 62 // width]):
        m, residues = int(items.moduli[row]), items.syndromes[:, row]
        for other in np.flatnonzero(items.moduli == m) if rows > 62 // width else ():
            residues = (residues + items.syndromes[:, other] * random.integers(m)) % m
        keys, negated = keys | residues << lane * width, negated | -residues % m << lane * width
        moduli, ones = moduli | m << lane * width, ones | 1 << lane * width
    return keys, negated, (width, moduli, (ones << width - 1) - moduli, ones << width - 1)
