"""A word's score is what it shares with a readout: compositions (`edit`), or whole sizes (`size`).

In both models the errors are a constant less the score. Copy i of the mass m has the tag
2h·m + i, which turns multisets into sets. Size 0 is put in too: every word has it right.
"""

from typing import NamedTuple

import numpy as np

from ..jit import Array, kernel
from ..readouts import ABSENT

MODELS = ("edit", "size")
_NARROW = 8  # wider rows are sorted by numpy first, since insertion is quadratic


class Tagged(NamedTuple):
    rows: Array  # (words, n + 1, width): the ascending tags of each size that can be shared
    counts: Array  # (words, n + 1): how many there are
    perfect: Array  # (words,): errors + score; −1 if a mass is out of range
    unit: int  # shared compositions of one size that make a point: 1 or 2h

    def most(self, rows: Array, h: int) -> Array:
        """For each of these readouts, a score that no word can pass."""
        return np.minimum(self.counts[rows], 2 * h).sum(axis=1) // self.unit


def tagged(masses: Array, h: int, model: str) -> Tagged:
    words, n, width = masses.shape
    rows = np.empty((words, n + 1, max(width, 2 * h)), np.int32)
    counts, perfect = np.empty((words, n + 1), np.int32), np.empty(words, np.int64)
    source = np.sort(masses) if width > _NARROW else masses
    _tag(source, 2 * h, model == "size", rows, counts, perfect)
    return Tagged(rows, counts, perfect, 2 * h if model == "size" else 1)


@kernel
def _tag(masses: Array, full: int, whole: bool, rows: Array, counts: Array, perfect: Array) -> None:
    words, n, width = masses.shape
    for w in range(words):
        for copy in range(full):
            rows[w, 0, copy] = copy
        counts[w, 0], total, invalid = full, 0, False
        for j in range(1, n + 1):
            row, count = rows[w, j], 0
            for slot in range(width):
                mass = masses[w, j - 1, slot]
                invalid |= (mass < ABSENT) | (mass > j)
                if mass >= 0:
                    at, count = count, count + 1
                    while at and row[at - 1] > mass:
                        row[at], at = row[at - 1], at - 1
                    row[at] = mass
            total += count
            counts[w, j] = 0 if whole and count != full else _number_copies(row, count, full)
        perfect[w] = -1 if invalid else n + 1 if whole else max(total, full * n) + full


@kernel
def _number_copies(row: Array, count: int, full: int) -> int:
    """Sorted masses to tags. No word has more than 2h copies, so the rest are dropped."""
    kept, copy, previous = 0, 0, -1
    for i in range(count):
        copy, previous = copy + 1 if row[i] == previous else 0, row[i]
        row[kept] = full * previous + copy
        kept += copy < full
    return kept


@kernel
def _holds(row: Array, count: int, tag: int) -> bool:
    low = 0
    while count > 1:
        half = count >> 1
        low, count = low + half * (row[low + half] <= tag), count - half
    return count > 0 and row[low] == tag


@kernel
def _score(
    word: Array, rows: Array, counts: Array, unit: int, loss_left: int, weights: Array
) -> int:
    """What the word loses against `Tagged.most`. The count stops once it passes `loss_left`."""
    n, full, lost = word.shape[1], len(weights), 0
    weights[:] = 0
    for j in range(1, n + 1):
        shared = 0
        for s in range(full):
            weights[s] += word[s >> 1, n - j if s & 1 else j - 1]
            tag = full * weights[s]
            for other in range(s):
                tag += weights[other] == weights[s]
            shared += _holds(rows[j], counts[j], tag)
        missed = min(counts[j], full) - shared
        lost += missed if unit == 1 else min(missed, 1)
        if lost > loss_left:
            break
    return lost


@kernel
def _score_each(words: Array, Y: Tagged, owners: Array, lost: Array, weights: Array) -> None:
    for i, w in enumerate(owners):
        lost[i] = _score(words[i], Y.rows[w], Y.counts[w], Y.unit, Y.perfect[w], weights)


def shortfalls(words: Array, Y: Tagged, owners: Array) -> Array:
    """How far each word's score is below `most` of the readout that owns it."""
    lost, weights = np.empty(len(words), np.int64), np.empty(2 * words.shape[1], np.int32)
    _score_each(words, Y, owners, lost, weights)
    return lost


@kernel
def _scan(codewords: Array, Y: Tagged, w: int, tied: Array, weights: Array) -> tuple[int, int]:
    least, count = Y.perfect[w], 0
    for i in range(len(codewords)):
        lost = _score(codewords[i], Y.rows[w], Y.counts[w], Y.unit, least, weights)
        if lost < least:
            least, count = lost, 0
        if lost == least:
            if count < len(tied):
                tied[count] = i
            count += 1
    return least, count


def best_in_list(codewords: Array, Y: Tagged, w: int, most: int) -> tuple[int, Array, bool]:
    """The least shortfall from readout w, at most `most` words that have it, and if that is all."""
    tied, weights = np.empty(most, np.int64), np.empty(2 * codewords.shape[1], np.int32)
    least, count = _scan(codewords, Y, w, tied, weights)
    return least, codewords[tied[:count]], count <= most
