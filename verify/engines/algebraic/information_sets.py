"""Light differences by Stern's information-set search. It proves nothing, and only proposes.

Elimination in a random order of the cells writes every other column as a sum of pivots: its tag.
A few columns from each half whose tags agree on a window then leave few pivots to add.
"""

from math import comb
from typing import Any

import numpy as np

from ....impl.jit import Array, kernel, popcount
from .problems import NOWHERE, Difference, Problem

MOST_CHECK_WORDS = 32
_SPARE_CELLS = 700  # beside the pivots
_KEPT = 16
_LOW_BITS = 0x5555555555555555  # a tag gives each pivot cell two bits


@kernel
def _eliminate(columns: Array, cells: Array, tags: Array, slots: Array, pivots: Array) -> None:
    """slots[i] is column i's bit in the tags if it is a pivot, and else −1."""
    rank, slot, last_cell = 0, -1, -1
    for i in range(len(columns)):
        for k in range(rank):
            other, word, bit = pivots[k, 0], pivots[k, 1], pivots[k, 2]
            if columns[i, word] & bit:
                for w in range(word, columns.shape[1]):
                    columns[i, w] ^= columns[other, w]
                for w in range(slots[other] // 64 + 1):
                    tags[i, w] ^= tags[other, w]
        slots[i] = -1
        for word in range(columns.shape[1]):
            if columns[i, word]:
                slot = slot + 1 if cells[i] == last_cell else (slot | 1) + 1
                slots[i], last_cell = slot, cells[i]
                tags[i, slot >> 6] ^= 1 << (slot & 63)
                pivots[rank, 0], pivots[rank, 1] = i, word
                pivots[rank, 2] = columns[i, word] & -columns[i, word]
                rank += 1
                break


@kernel
def _bucket(tag: int, window: int, heads: Array) -> int:
    mixed = np.uint64(tag & window) * np.uint64(0x9E3779B97F4A7C15)
    return np.int64(mixed >> np.uint64(34)) & len(heads) - 1  # pyright: ignore[reportReturnType]


@kernel
def _collide(
    left: Array, right: Array, pairs: bool, window: int, heads: Array, table: Array, best: Array
) -> None:
    """Row 0 of each half is zero. `best` holds (weight, two rows of each half), heaviest first."""
    count = 0
    for a in range(len(left)):
        for b in range(a if pairs and a else 1):
            tag = left[a, 0] ^ left[b, 0]
            bucket = _bucket(tag, window, heads)
            table[count, 0], table[count, 1] = tag, heads[bucket] << 32 | a << 16 | b
            count += 1
            heads[bucket] = count
    patience = 8 * count + 2**20  # in a sparse code, most tags may agree on the window
    for c in range(len(right)):
        for d in range(c if pairs and c else 1):
            tag = right[c, 0] ^ right[d, 0]
            entry = heads[_bucket(tag, window, heads)]
            while entry and patience:
                patience -= 1
                total, link = table[entry - 1, 0] ^ tag, table[entry - 1, 1]
                entry, a, b = link >> 32, link >> 16 & 0xFFFF, link & 0xFFFF
                used = (a > 0) + (b > 0) + (c > 0) + (d > 0)
                weight = used + popcount((total | total >> 1) & _LOW_BITS)
                for w in range(1, left.shape[1]):
                    if weight >= best[0, 0]:
                        break
                    total = left[a, w] ^ left[b, w] ^ right[c, w] ^ right[d, w]
                    weight += popcount((total | total >> 1) & _LOW_BITS)
                if used and weight < best[0, 0]:
                    _keep(best, (weight, a, b, c, d))


@kernel
def _keep(best: Array, row: tuple[int, int, int, int, int]) -> None:
    at = 0
    while at + 1 < len(best) and best[at + 1, 0] > row[0]:
        for i in range(5):
            best[at, i] = best[at + 1, i]
        at += 1
    for i in range(5):
        best[at, i] = row[i]


def light_words(problem: Problem, seed: int, most_cells: int, by_value: bool) -> list[Difference]:
    """From one information set: a few solutions in at most so many cells, or so many values."""
    random = np.random.default_rng(seed)
    order = random.permutation(np.flatnonzero((problem.places != NOWHERE).any(axis=1)))
    if problem.middle and seed % 2:  # a word through the middle is one size lighter
        order = order[np.argsort(order != len(problem.places) - 1, kind="stable")]
    order = order[: 64 * len(problem.moduli) + _SPARE_CELLS]
    cells, halves = np.nonzero(problem.places[order] != NOWHERE)
    places, columns = problem.places[order[cells], halves], problem.columns[order[cells], halves]
    cells = np.arange(len(cells)) if by_value else cells
    tags = np.zeros((len(cells), 2 * len(problem.moduli)), np.int64)
    slots, pivots = np.empty(len(cells), np.int64), np.empty((len(cells), 3), np.int64)
    _eliminate(columns, cells, tags, slots, pivots)
    tags[slots >= 0] = 0
    tags = np.pad(tags[:, : slots.max(initial=0) // 64 + 1], ((0, 1), (0, 0)))
    sides, window, pairs = _halves(cells, slots, random)
    left, right = (np.ascontiguousarray(tags[side[:, 0]] ^ tags[side[:, 1]]) for side in sides)
    size = 1 + comb(len(left), 2) if pairs else len(left)
    best = np.tile([most_cells + 1, 0, 0, 0, 0], (_KEPT, 1))
    heads, table = np.zeros(2 << size.bit_length(), np.int64), np.empty((size, 2), np.int64)
    _collide(left, right, pairs, window, heads, table, best)
    found = []
    for _, a, b, c, d in best[best[:, 0] <= most_cells][::-1]:
        own = np.concatenate([*sides[0][[a, b]], *sides[1][[c, d]]])
        total = np.unpackbits(np.bitwise_xor.reduce(tags[own]).view(np.uint8), bitorder="little")
        ones = (slots >= 0) & (total[slots] == 1)
        ones[np.bincount(own[own >= 0], minlength=len(ones)) % 2 == 1] = True
        found.append(dict.fromkeys(places[ones].tolist(), 1))
    return found


def _halves(cells: Any, slots: Any, random: np.random.Generator) -> tuple[list[Any], int, bool]:
    """Each half's sums of the columns of one cell, with −1 for no column; and the window."""
    free_columns, pivots = np.flatnonzero(slots < 0), slots[(slots >= 0) & (slots < 63)]
    twins = free_columns[1:][np.diff(cells[free_columns]) == 0]
    sums = np.vstack([np.c_[free_columns, np.full(len(free_columns), -1)], np.c_[twins - 1, twins]])
    sums = sums[np.argsort(sums[:, 0], kind="stable")]
    width = min(19, len(pivots) // 2)
    pairs = width >= 8 and random.random() < 0.75
    each = min(len(sums) // 2 + 1, int(2 ** (width / 2 + 0.6)) if pairs else 1024)
    if not pairs:
        width = int(random.integers(min(width, each.bit_length()) + 1))
    else:
        width = min(width, comb(each + 1, 2).bit_length())
    sides = [np.vstack([[-1, -1], sums[start : start + each]]) for start in (0, each)]
    return sides, sum(1 << int(slot) for slot in pivots[:width]), pairs
