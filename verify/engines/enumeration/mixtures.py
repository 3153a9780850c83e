"""Exact search for two sets of codewords whose pooled readouts t errors can confuse.

Sets of different sizes are settled by counting compositions. In sets of one size, a shared word
adds the same masses to both readouts, so it is enough to compare disjoint sets, the smallest first.
Two close sets agree on one of any D + 1 disjoint groups of sizes, where D is the most sizes at
which they can differ. So only sets with the same fingerprint on some group are compared.
"""

from bisect import bisect_right
from collections.abc import Iterator
from math import comb, inf

import numpy as np

from ....impl.jit import Array
from ....spec.error_models import error_model
from ....spec.errors import TooLargeError
from ...outcome import Budget
from ...targets import Words
from . import mixture_kernels as kernels
from .pairs import PairSearch

Sets = tuple[list[int], list[int]]  # two sets, as indices into the list of words

MAX_SETS = 2**24  # of one size; with the two limits below, this keeps the memory under 2 GiB
_MAX_MEMBERS, _MAX_FINGERPRINTS = 2**27, 2**25
_COMPARISONS_A_CALL, _CANDIDATE_BITS = 2**22, 2**20
_SORT_COST = 10  # to sort one set takes about as long as this many comparisons


def errors_to_hide_a_word(model: str, h: int, n: int) -> float:
    """The least t that confuses two sets of different sizes.

    At each of the n sizes, the larger set has at least 2h compositions more. A set and the same
    set with one word more have exactly that difference, so they attain the bound.
    """
    return {"size": (n + 1) // 2, "edit": h * n, "deletion": 2 * h * n}.get(model, inf)


def confusable_sets(words: Words, most: int, t: int, model: str, budget: Budget) -> Sets | None:
    """Two different sets of 1 to `most` words that t errors can confuse; None if there are none."""
    count, h, n = words.shape
    limit = min(2 * t, 4 * most * h * n)  # no pair of sets has a greater score
    if pair := PairSearch(words, model, budget).any_within(limit):
        return [pair.first], [pair.second]
    if min(most, count) > 1 and t >= errors_to_hide_a_word(model, h, n):
        return [0], [0, 1]
    for size in range(2, min(most, count // 2) + 1):
        # Of a code that is too large, the first words may still hold a witness.
        taken = bisect_right(range(1, count + 1), False, key=lambda c, k=size: _too_many(c, k, n))
        if taken >= 2 * size and (
            found := _Search(words[:taken], size, limit, model, budget).run()
        ):
            return found
        if taken < count:
            raise TooLargeError(
                f"the {comb(count, size):,} sets of {size} codewords are too many to compare. No "
                f"two smaller sets can be confused, nor two of that size among the first {taken:,} "
                "codewords"
            )
    return None


def _too_many(count: int, size: int, n: int) -> bool:
    sets = comb(count, size)
    return sets > MAX_SETS or sets * size > _MAX_MEMBERS or count * n > _MAX_FINGERPRINTS


def all_sets(count: int, size: int) -> Array:
    """Every set of `size` indices below `count`, ordered by their greatest index."""
    sets = np.arange(count - size + 1, dtype=np.uint16)[:, None]
    for members in range(2, size + 1):
        lasts = range(members - 1, count - size + members)
        larger = np.empty((comb(lasts.stop, members), members), np.uint16)
        for last in lasts:
            rows = larger[comb(last, members) : comb(last + 1, members)]
            rows[:, :-1], rows[:, -1] = sets[: len(rows)], last
        sets = larger
    return sets


class _Search:
    """The search among the sets of one size. It assumes that no smaller sets can be confused."""

    def __init__(self, words: Words, size: int, limit: int, model: str, budget: Budget) -> None:
        self.words, self.size, self.limit = words, size, limit
        self.model, self.budget = model, budget
        self.most_sizes = limit // error_model(model).score_per_unit
        _, h, n = words.shape
        rng = np.random.default_rng(0)
        of_mass = rng.integers(2**64, size=n + 1, dtype=np.uint64)
        self.fingerprints = np.zeros((len(words), n), np.uint64)
        for side in (words[:, i, ::step] for i in range(h) for step in (1, -1)):
            self.fingerprints += of_mass[side.cumsum(axis=1, dtype=np.int32)]
        self.fingerprints *= rng.integers(2**64, size=n, dtype=np.uint64) | np.uint64(1)
        varying = (self.fingerprints != self.fingerprints[0]).any(axis=0)
        # Shuffled, so that no period in the words leaves a group without information.
        self.varying_sizes = rng.permutation(np.flatnonzero(varying))

    def run(self) -> Sets | None:
        sets = all_sets(len(self.words), self.size)
        keys = np.zeros(len(self.words), np.uint64)
        for pairs in self._candidates(sets, keys, self.varying_sizes):
            pooled = self.words[pairs].reshape(2 * len(pairs), -1, self.words.shape[2])
            if close := PairSearch(pooled, self.model, self.budget, 1).couple_within(self.limit):
                ours, theirs = pairs[close.first // 2].tolist()
                return ours, theirs
        return None

    def _candidates(self, sets: Array, keys: Array, open_sizes: Array) -> Iterator[Array]:
        """Batches of pairs that include every close pair with equal sums of the words' `keys`.

        The keys cover all sizes but the open ones. Where too many sets share a key even with one
        more group of sizes, the same argument is used again on the sizes that are left.
        """
        groups = self.most_sizes + 1
        if len(open_sizes) < groups or len(sets) <= _SORT_COST * groups:
            yield from self._compared(*self._runs(sets, keys), open_sizes)
            return
        for group in range(groups):
            if len(open_sizes) == len(self.varying_sizes):
                self.budget.report(f"comparing sets of {self.size} codewords", group, groups)
            finer = keys + self.fingerprints[:, open_sizes[group::groups]].sum(axis=1)
            left = np.delete(open_sizes, np.s_[group::groups])
            grouped, lengths = self._runs(sets, finer)
            long = lengths > _SORT_COST * groups
            crowded = long.repeat(lengths)
            yield from self._compared(grouped[~crowded], lengths[~long], left)
            grouped = grouped[crowded]
            if len(grouped):
                yield from self._candidates(grouped, finer, left)

    def _runs(self, sets: Array, keys: Array) -> tuple[Array, Array]:
        """The sets that share their key with another, run after run, and the runs' lengths."""
        self.budget.check()
        tagged, bits = np.empty(len(sets), np.uint64), len(sets).bit_length()
        kernels.tag_sets(sets, keys, bits, tagged)
        tagged.sort()
        continues = np.append(False, (tagged[1:] ^ tagged[:-1]) < np.uint64(1 << bits))
        shared = continues | np.roll(continues, -1)
        order = tagged[shared] & np.uint64((1 << bits) - 1)
        starts = np.flatnonzero(~continues[shared])
        return sets[order.view(np.int64)], np.diff(starts, append=len(order))

    def _compared(self, sets: Array, lengths: Array, open_sizes: Array) -> Iterator[Array]:
        """The pairs within each run that pass the fingerprints, shaped (pairs, 2, size)."""
        ends = lengths.cumsum(dtype=np.int32).repeat(lengths)
        columns, place = self.fingerprints.take(open_sizes, axis=1), np.array([0, 1])
        found = np.empty((1 + _CANDIDATE_BITS // (self.size * self.words[0].size), 2), np.int64)
        while place[0] < len(sets):
            self.budget.check()
            count = kernels.candidates(
                sets, ends, columns, self.most_sizes, place, _COMPARISONS_A_CALL, found
            )
            if count:
                yield sets[found[:count]]
