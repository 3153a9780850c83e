"""Compiled loops over packed profiles.

A profile is a word's sorted masses at every size. It is stored as bit planes, 64 sizes to a
machine word, lowest bits first: d is the population count of the OR of the planes' XORs.
"""

import numpy as np

from ....impl.jit import Array, kernel, popcount

SIZE, EDIT, DELETION, MASS_REDUCING = range(4)
MODEL_IDS = {"size": SIZE, "edit": EDIT, "deletion": DELETION, "mass-reducing": MASS_REDUCING}


@kernel
def _sorted_masses(word: Array, j: int, running: Array, masses: Array) -> None:
    """Advance the running weights to size j + 1, and sort them into `masses`."""
    h, n = word.shape
    for s in range(2 * h):
        running[s] += word[s >> 1, n - 1 - j if s & 1 else j]
        slot = s
        while slot and masses[slot - 1] > running[s]:
            masses[slot] = masses[slot - 1]
            slot -= 1
        masses[slot] = running[s]


@kernel
def pack_profiles(words: Array, planes: Array, scratch: Array) -> None:
    """planes[word, block of 64 sizes, bit · 2h + rank]."""
    count, h, n = words.shape
    bits = planes.shape[2] // (2 * h)
    running, masses = scratch[0], scratch[1]
    for i in range(count):
        running[:] = 0
        for j in range(n):
            _sorted_masses(words[i], j, running, masses)
            for bit in range(bits):
                for s in range(2 * h):
                    planes[i, j >> 6, bit * 2 * h + s] |= (masses[s] >> bit & 1) << (j & 63)


@kernel
def hash_group(planes: Array, mask: Array, keys: Array) -> None:
    """Words that agree at the masked sizes get equal keys. A collision only costs time."""
    for i in range(planes.shape[0]):
        key = np.uint64(0)
        for block in range(planes.shape[1]):
            for plane in range(planes.shape[2]):
                key = (key ^ np.uint64(planes[i, block, plane] & mask[block])) * np.uint64(
                    0x9E3779B97F4A7C15
                )
                key ^= key >> np.uint64(29)
        keys[i] = key


@kernel
def _fine_score(a: Array, b: Array, model: int, scratch: Array) -> int:
    """A number s ≥ d such that t errors of the model confuse the words exactly if s ≤ 2t."""
    scratch[:] = 0
    x, y, ranks = scratch[1], scratch[3], scratch.shape[1]
    unshared = lowered_x = lowered_y = 0
    for j in range(a.shape[1]):
        _sorted_masses(a, j, scratch[0], x)
        _sorted_masses(b, j, scratch[2], y)
        i = k = most_x = most_y = 0
        while i < ranks and k < ranks:
            if x[i] == y[k]:
                i, k, unshared = i + 1, k + 1, unshared - 1
            elif x[i] < y[k]:
                i += 1
            else:
                k += 1
            most_x, most_y = max(most_x, k - i), max(most_y, i - k)
        unshared, lowered_x, lowered_y = unshared + ranks, lowered_x + most_x, lowered_y + most_y
    if model == DELETION:
        return 2 * unshared
    return unshared if model == EDIT else max(unshared, 2 * lowered_x, 2 * lowered_y)


@kernel
def scan(
    words: Array,
    planes: Array,
    order: Array,
    parities: Array,
    ends: Array,
    rows: tuple[int, int],
    model: int,
    limit: int,
    scratch: Array,
) -> tuple[int, int, int]:
    """The least score ≤ limit among order[i], order[k] with i in `rows` and i < k < ends[i].

    `parities` holds two planes in the same order. They bound d from below, which rejects nearly
    all pairs in a loop that the compiler vectorises.
    """
    best, found_a, found_b = limit + 1, -1, -1
    first, second = parities[0], parities[1]
    for i in range(rows[0], rows[1]):
        for start in range(i + 1, ends[i], 256):
            stop = min(start + 256, ends[i])
            xs, ys, least = first[start:stop], second[start:stop], 64
            for k in range(stop - start):
                least = min(least, popcount((first[i] ^ xs[k]) | (second[i] ^ ys[k])))
            if least >= best:
                continue
            for k in range(start, stop):
                if popcount((first[i] ^ first[k]) | (second[i] ^ second[k])) >= best:
                    continue
                a, b, score = order[i], order[k], 0
                for block in range(planes.shape[1]):
                    differing = 0
                    for plane in range(planes.shape[2]):
                        differing |= planes[a, block, plane] ^ planes[b, block, plane]
                    score += popcount(differing)
                    if score >= best:
                        break
                if score < best and model != SIZE:
                    score = _fine_score(words[a], words[b], model, scratch)
                if score < best:
                    best, found_a, found_b = score, a, b
    return best, found_a, found_b
