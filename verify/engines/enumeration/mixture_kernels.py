"""Compiled loops over sets of codewords. A set is a row of indices into the list of words.

A word's fingerprint at a size is the sum of a random number for each of its masses there. So the
fingerprint of a set is the sum of its words', and sets whose fingerprints differ have other masses.
"""

import numpy as np

from ....impl.jit import Array, kernel


@kernel
def tag_sets(sets: Array, word_keys: Array, index_bits: int, tagged: Array) -> None:
    """Each set's key in the high bits, and its index in the low ones, ready for a plain sort."""
    for i in range(len(sets)):
        key = np.uint64(0)
        for member in sets[i]:
            key += word_keys[member]
        tagged[i] = key >> np.uint64(index_bits) << np.uint64(index_bits) | np.uint64(i)


@kernel
def _may_be_close(ours: Array, theirs: Array, fingerprints: Array, most_sizes: int) -> bool:
    """Whether two sets share no word, and their fingerprints differ at few enough sizes."""
    for a in ours:
        for b in theirs:
            if a == b:
                return False
    differing = 0
    for size in range(fingerprints.shape[1]):
        difference = np.uint64(0)
        for i in range(len(ours)):
            difference += fingerprints[ours[i], size] - fingerprints[theirs[i], size]
        differing += difference != 0
        if differing > most_sizes:
            return False
    return True


@kernel
def candidates(
    sets: Array,
    ends: Array,
    fingerprints: Array,
    most_sizes: int,
    place: Array,
    effort: int,
    found: Array,
) -> int:
    """Compare each set i with those up to ends[i], and write the pairs that may be close.

    It pauses when `found` is full or the effort is spent, and `place` holds the pair to go on from.
    Returns the number of pairs written."""
    i, k, count = place[0], place[1], 0
    while i < len(sets) and count < len(found) and effort:
        if k < ends[i]:
            if _may_be_close(sets[i], sets[k], fingerprints, most_sizes):
                found[count, 0], found[count, 1], count = i, k, count + 1
            k, effort = k + 1, effort - 1
        else:
            i, k = i + 1, i + 2
    place[0], place[1] = i, k
    return count
