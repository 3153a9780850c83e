"""Readouts as arrays.

`masses[..., j - 1, :]` holds the masses of size j in any order, padded with `ABSENT`. A size
with other than 2h masses is an erasure. Inside the codecs, a readout is sorted: 2h ascending
masses at each size, and −1 throughout an erased one.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..spec.arguments import whole
from ..spec.errors import InputError
from .arrays import as_bits, as_masses, integers
from .jit import Array, kernel

ABSENT = -1
MAX_CELLS = 2**28


def compose(words: ArrayLike) -> NDArray[np.int32]:
    """The error-free readouts of words shaped (..., h, n), as sorted masses (..., n, 2h)."""
    bits = as_bits(words, "codewords")
    if bits.ndim < 2 or 0 in bits.shape[-2:]:
        raise InputError("codewords must be shaped (h, n), or (words, h, n)")
    *batch, h, n = bits.shape
    masses = np.empty((*batch, n, 2 * h), np.int32)
    _compose(bits.reshape(-1, h, n), masses.reshape(-1, n, 2 * h), np.empty(2 * h, np.int32))
    return masses


def masses_of(compositions: ArrayLike, n: int, most: int | None = None) -> NDArray[np.int32]:
    """The readout array of rows (zeros, ones). Each size keeps at most `most` masses, if given."""
    n, most = whole(n, "n", 1, MAX_CELLS), None if most is None else whole(most, "most")
    pairs = integers(compositions, "compositions")
    if pairs.size and (pairs.ndim != 2 or pairs.shape[1] != 2):
        raise InputError("compositions must be rows (zeros, ones)")
    given = pairs.reshape(-1, 2)
    pairs = as_masses(given)  # so that no sum wraps round
    sizes = pairs.sum(axis=1)
    wrong = (pairs < 0).any(axis=1) | (sizes < 1) | (sizes > n)
    if wrong.any():
        raise InputError(f"{tuple(given[wrong][0].tolist())} is not a composition of size 1 to {n}")
    order = np.argsort(sizes, kind="stable")
    sizes, ones = sizes[order], pairs[order, 1]
    slots = np.arange(len(sizes)) - np.searchsorted(sizes, sizes)
    width = int(slots.max(initial=0)) + 1 if most is None else most
    if n * width > MAX_CELLS:
        raise InputError(f"n times the most compositions of one size is limited to {MAX_CELLS:,}")
    masses, kept = np.full((n, width), ABSENT, np.int32), slots < width
    masses[sizes[kept] - 1, slots[kept]] = ones[kept]
    return masses


def compositions_of(masses: ArrayLike) -> NDArray[np.int64]:
    """The rows (zeros, ones) of one readout, by size and then by mass."""
    array = as_masses(masses)
    if array.ndim != 2:
        raise InputError("one readout must be shaped (n, width)")
    if ((array < ABSENT) | (array > np.arange(1, len(array) + 1)[:, None])).any():
        raise InputError("a mass must be from 0 to its size, or ABSENT")
    array = np.sort(array, axis=1)
    rows, slots = np.nonzero(array != ABSENT)
    return np.stack([rows + 1 - array[rows, slots], array[rows, slots]], axis=1)


@kernel
def _insert(row: Array, count: int, mass: int) -> None:
    """One step of insertion sort, into the first `count` masses."""
    while count and row[count - 1] > mass:
        row[count] = row[count - 1]
        count -= 1
    row[count] = mass


@kernel
def _compose(words: Array, masses: Array, weights: Array) -> None:
    n = words.shape[2]
    for w in range(len(words)):
        weights[:] = 0
        for j in range(n):
            for s in range(len(weights)):  # 2i is the prefix of string i, and 2i + 1 its suffix
                weights[s] += words[w, s >> 1, n - 1 - j if s & 1 else j]
                _insert(masses[w, j], s, weights[s])


@kernel
def _sort_pairs(masses: Array, out: Array, erasures: Array) -> None:
    """The common case of two masses a size, on flat rows so that it vectorises."""
    for w in range(len(masses)):
        source, target, erased, invalid = masses[w], out[w], 0, False
        for j in range(len(source) // 2):
            lo, hi = min(source[2 * j], source[2 * j + 1]), max(source[2 * j], source[2 * j + 1])
            invalid |= (lo < ABSENT) | (hi > j + 1)
            erased += lo < 0
            target[2 * j], target[2 * j + 1] = max(lo, -1), -1 if lo < 0 else hi
        erasures[w] = -1 if invalid else erased


@kernel
def _sort(masses: Array, out: Array, erasures: Array) -> None:
    words, n, width = masses.shape
    for w in range(words):
        erased, invalid = 0, False
        for j in range(n):
            count, row = 0, out[w, j]
            for slot in range(width):
                mass = masses[w, j, slot]
                invalid |= (mass < ABSENT) | (mass > j + 1)
                if mass >= 0:
                    if count < len(row):
                        _insert(row, count, mass)
                    count += 1
            if count != len(row):
                erased += 1
                row[:] = -1
        erasures[w] = -1 if invalid else erased


def sort_masses(masses: Array, h: int) -> tuple[Array, Array]:
    """Sorted readouts, and each one's number of erased sizes, or −1 if a mass is out of range."""
    words, n, width = masses.shape
    out, erasures = np.empty((words, n, 2 * h), np.int32), np.empty(words, np.int32)
    if width == 2 * h == 2:
        _sort_pairs(masses.reshape(words, 2 * n), out.reshape(words, 2 * n), erasures)
    else:
        _sort(masses, out, erasures)
    return out, erasures


@kernel
def _compare_single(strings: Array, masses: Array, differs: Array, distances: Array) -> None:
    """For h = 1 the word's masses are compared as they arise, and never stored."""
    n = strings.shape[1]
    for w in range(len(strings)):
        string, flat, marks, front, back, total = strings[w], masses[w], differs[w], 0, 0, 0
        for j in range(n):
            front, back = front + string[j], back + string[np.uint64(n - 1 - j)]
            wrong = (flat[2 * j] != min(front, back)) | (flat[2 * j + 1] != max(front, back))
            marks[j], total = wrong, total + wrong
        distances[w] = total


def compare(words: Array, masses: Array) -> tuple[Array, Array]:
    """Where sorted readouts differ from the words' own, and at how many sizes."""
    count, h, n = words.shape
    if h > 1:
        differs = (compose(words) != masses).any(axis=2)
        return differs, differs.sum(axis=1)
    differs, distances = np.empty((count, n), bool), np.empty(count, np.int32)
    _compare_single(words.reshape(count, n), masses.reshape(count, 2 * n), differs, distances)
    return differs, distances


@kernel
def _residues(masses: Array, first: int, step: int, p: int, out: Array) -> None:
    for w in range(len(out)):
        for i in range(out.shape[1]):
            mass = masses[w, np.uint64(first + i * step), 0]
            out[w, i] = mass if mass < p else mass % p  # keeps −1, and mostly saves a division


def lesser_masses(masses: Array, sizes: range, p: int) -> Array:
    """The least mass modulo p at these sizes; −1 where erased."""
    out = np.empty((len(masses), len(sizes)), np.int32)
    _residues(masses, sizes.start - 1, sizes.step, p, out)
    return out


@kernel
def _steps(sums: Array, p: int, bits: Array, valid: Array) -> None:
    for w in range(len(sums)):
        row, previous, seen = sums[w], 0, 0
        for i in range(len(row)):
            step = row[i] - previous
            step += p if step < 0 else 0
            bits[w, i], previous, seen = step & 1, row[i], seen | step
        valid[w] &= seen >> 1 == 0  # the OR of all steps is 0 or 1 only if each step is


def steps_of(sums: Array, p: int, valid: Array) -> Array:
    """The strings whose prefix weights are `sums` modulo p. Clears `valid` where none is binary."""
    bits = np.empty(sums.shape, np.uint8)
    _steps(sums, p, bits, valid)
    return bits
