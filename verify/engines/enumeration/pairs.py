"""Finds the close pairs in a list of words exactly, without comparing every pair.

Two words at distance ≤ D agree on one of any D + 1 disjoint groups of sizes, so only words that
share a group's masses are compared. For single strings and D ≤ n/2, `mirror-distance` adds that
the weights are equal and at most ⌈D/2⌉ of the sizes up to n/2 differ. Neither fact needs the
strings to be ordered.

A pair's score is d in the paper's model, and in every model t errors confuse the pair exactly
if the score is at most 2t.
"""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from math import comb
from typing import NamedTuple

import numpy as np

from ....impl.cores import available_cores
from ....impl.jit import Array
from ....spec.errors import TooLargeError
from ...outcome import Budget
from ...targets import Words
from . import kernels

_PAIRS_PER_CHUNK = 2**24
_PAIRS_PER_SECOND = 4e9  # on one core at best; used only to refuse hopeless searches early
_SORT_COST = 150  # indexing one word takes about as long as comparing this many pairs


class Pair(NamedTuple):
    score: int
    first: int
    second: int


class PairSearch:
    def __init__(self, words: Words, model: str, budget: Budget, threads: int = 0) -> None:
        self.words, self.model, self.budget = words, kernels.MODEL_IDS[model], budget
        self.threads = threads or available_cores()
        self.count, self.h, self.n = words.shape
        shape = (self.count, -(-self.n // 64), 2 * self.h * self.n.bit_length())
        self.planes = np.zeros(shape, np.int64)
        with ThreadPoolExecutor(self.threads) as pool:
            parts = (np.array_split(array, self.threads) for array in (words, self.planes))
            list(pool.map(lambda w, p: kernels.pack_profiles(w, p, self._scratch()), *parts))
        # Any two planes bound d from below; the most varied ones do it best.
        sample = self.planes[:: max(1, self.count // 256), :, : 2 * self.h]
        variety = np.bitwise_count((sample ^ np.roll(sample, 1, 0)).view(np.uint64)).sum(axis=0)
        block = int(variety.sum(axis=1).argmax())
        self._parities = self.planes[:, block, np.argsort(variety[block])[-2:]].T.copy()

    def any_within(self, limit: int, shard: int = 0, shards: int = 1) -> Pair | None:
        """A pair with score ≤ limit. The shards of one search cover all pairs between them."""
        return next(self._search(self._indexes(limit), limit, shard, shards), None)

    def couple_within(self, limit: int) -> Pair | None:
        """A pair with score ≤ limit among the words 0 and 1, the words 2 and 3, and so on."""
        order = np.arange(self.count)
        return self._scan(order, self._gather(order), (order | 1) + 1, limit, (0, self.count))

    def bounds(self) -> Iterator[tuple[int, Pair]]:
        """Yields a lower bound and the closest pair so far, ever tighter, until the two meet.

        The list must have at least two words.
        """
        neighbours = np.minimum(np.arange(self.count) + 2, self.count)
        order = np.arange(self.count)
        best = self._scan(order, self._gather(order), neighbours, 2**62, (0, self.count))
        assert best is not None
        lower = 0
        while lower < best.score:
            yield lower, best
            limit = min(max(2, 2 * lower), best.score - 1)
            groups = self._indexes(limit)
            if groups is None:  # all pairs are compared, which settles every limit at once
                limit = best.score - 1
            best = min(self._search(groups, limit, 0, 1), default=best)
            lower = limit + 1
        yield best.score, best

    def _groups(self, limit: int) -> list[list[int]]:
        if self.h == 1 and limit <= self.n // 2:
            count = (limit + 1) // 2 + 1
            return [[*range(first, self.n // 2, count), self.n - 1] for first in range(count)]
        return [list(range(first, self.n, limit + 1)) for first in range(limit + 1)]

    def _index(self, sizes: list[int]) -> tuple[Array, Array]:
        """The words in order of their key, and where each one's run of equal keys ends."""
        chosen = np.zeros(64 * self.planes.shape[1], bool)
        chosen[sizes] = True
        keys = np.empty(self.count, np.uint64)
        kernels.hash_group(self.planes, np.packbits(chosen, bitorder="little").view("<i8"), keys)
        # With the index in the key's low bits, a plain sort is stable, and much the fastest.
        bits = np.uint64(self.count.bit_length())
        tagged = np.sort(keys << bits | np.arange(self.count, dtype=np.uint64))
        keys = tagged >> bits
        order = (tagged - (keys << bits)).astype(np.int64)
        stops = np.append(np.flatnonzero(keys[1:] != keys[:-1]) + 1, self.count)
        return order, np.repeat(stops, np.diff(stops, prepend=0))

    def _indexes(self, limit: int) -> list[list[int]] | None:
        """The groups to index by, or None where comparing all pairs is cheaper."""
        if limit >= self.n:
            return None
        groups = self._groups(limit)
        per_group = self._work(self._index(groups[0])[1])[-1] + _SORT_COST * self.count
        return groups if len(groups) * per_group < comb(self.count, 2) else None

    def _work(self, ends: Array) -> Array:
        return np.cumsum(ends - np.arange(self.count) - 1)

    def _search(
        self, groups: list[list[int]] | None, limit: int, shard: int, shards: int
    ) -> Iterator[Pair]:
        """Pairs with score ≤ limit, among them the closest."""
        groups, chunks_seen = groups or [[]], 0
        with ThreadPoolExecutor(self.threads) as pool:
            for number, sizes in enumerate(groups):
                order, ends = self._index(sizes)
                work = self._work(ends)
                self._refuse_if_hopeless(int(work[-1]) // shards, limit)
                step = max(1, min(_PAIRS_PER_CHUNK, work[-1] // (8 * shards)))
                cuts = np.unique(
                    [0, *np.searchsorted(work, range(step, work[-1], step)), self.count]
                )
                chunks = list(zip(cuts.tolist(), cuts[1:].tolist()))
                mine = chunks[(shard - chunks_seen) % shards :: shards]
                chunks_seen += len(chunks)
                parities = self._gather(order)
                for done in range(0, len(mine), 4 * self.threads):
                    self.budget.check()
                    what = f"comparing pairs, index {number + 1} of {len(groups)}"
                    self.budget.report(what, done, len(mine))
                    scan = partial(self._scan, order, parities, ends, limit)
                    for pair in filter(None, pool.map(scan, mine[done : done + 4 * self.threads])):
                        limit = min(limit, pair.score - 1)
                        yield pair

    def _refuse_if_hopeless(self, pairs: int, limit: int) -> None:
        self.budget.check()
        if pairs > _PAIRS_PER_SECOND * self.threads * self.budget.remaining:
            raise TooLargeError(
                f"the search up to distance {limit} compares {pairs:.1e} pairs, past the time-out"
            )

    def _gather(self, order: Array) -> Array:
        return self._parities.take(order, axis=1)

    def _scratch(self) -> Array:
        return np.zeros((4, 2 * self.h), np.int64)

    def _scan(
        self, order: Array, parities: Array, ends: Array, limit: int, rows: tuple[int, int]
    ) -> Pair | None:
        score, a, b = kernels.scan(
            self.words, self.planes, order, parities, ends, rows, self.model, limit, self._scratch()
        )
        return None if a < 0 else Pair(score, min(a, b), max(a, b))
