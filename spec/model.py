"""Section II: compositions, the multiset M, the distance d, and the three kinds of error.

A composition (zeros, ones) has size zeros + ones and mass `ones`. As in the paper, a multiset
X is written as the tuple (X_1, …, X_n) of its parts of each size. Here X[j - 1] is X_j, as a
sorted tuple of masses.
"""

from collections.abc import Iterable, Sequence
from itertools import accumulate, chain, pairwise

from .arguments import integer, whole
from .errors import InputError
from .limits import MAX_LENGTH

Bits = tuple[int, ...]
Word = tuple[Bits, ...]  # h strings of one length
Composition = tuple[int, int]  # (zeros, ones)
Masses = tuple[int, ...]
Readout = tuple[Masses, ...]

_PADDING = -1  # fills the rows of a codec's readout array to one width


def prefix_weights(c: Sequence[int]) -> tuple[int, ...]:
    """wt(c[j]) for j = 1, …, n."""
    return tuple(accumulate(c))


def suffix_weights(c: Sequence[int]) -> tuple[int, ...]:
    return prefix_weights(c[::-1])


def differences(sums: Iterable[int], modulus: int) -> tuple[int, ...]:
    """The inverse of `prefix_weights`, modulo `modulus`."""
    return tuple((b - a) % modulus for a, b in pairwise((0, *sums)))


def is_ordered(c: Bits) -> bool:
    """The weight condition of Lemma 1: wt(c[j]) ≤ wt(reversed c[j]) for all j ≤ n/2."""
    half = len(c) // 2
    return all(a <= b for a, b in zip(prefix_weights(c[:half]), suffix_weights(c)))


def plain(rows: Iterable[Iterable[int]]) -> tuple[tuple[int, ...], ...]:
    """Tuples of Python's integers. A list equals no tuple, and an array's integers overflow."""
    try:
        given = tuple(tuple(row) for row in rows)
        if set(map(type, chain.from_iterable(given))) <= {int}:
            return given
        return tuple(tuple(map(integer, row)) for row in given)
    except TypeError:
        raise InputError(
            "bits and masses must be integers, in sequences of the right depth"
        ) from None


def as_word(strings: Iterable[Iterable[int]]) -> Word:
    """A caller's word as the spec writes it."""
    word = plain(strings)
    if len(set(map(len, word))) != 1 or not set().union(*word) <= {0, 1}:
        raise InputError("a word is one or more binary strings of the same length")
    return word


def as_readout(rows: Iterable[Iterable[int]]) -> Readout:
    """A caller's readout as the spec writes it: sorted, and without a codec's padding."""
    rows = plain(rows)
    if _PADDING in chain.from_iterable(rows):
        rows = ([mass for mass in row if mass != _PADDING] for row in rows)
    return tuple(map(tuple, map(sorted, rows)))


def compose(word: Iterable[Iterable[int]]) -> Readout:
    """M(c_1, …, c_h): Definition 1, and its multiset union in Section III-B."""
    weights = [side(c) for c in as_word(word) for side in (prefix_weights, suffix_weights)]
    return tuple(map(tuple, map(sorted, zip(*weights))))


def differing_sizes(X: Readout, Y: Readout) -> tuple[int, ...]:
    parts = enumerate(zip(X, Y, strict=True), 1)
    return tuple(j for j, (X_j, Y_j) in parts if sorted(X_j) != sorted(Y_j))


def distance(X: Readout, Y: Readout) -> int:
    """d(X, Y): the number of sizes at which the multisets differ."""
    X, Y = as_readout(X), as_readout(Y)
    if len(X) != len(Y):
        raise InputError(f"one readout has {len(X)} sizes, and the other {len(Y)}")
    return hamming(X, Y)


def hamming(x: Sequence[object], y: Sequence[object]) -> int:
    return sum(a != b for a, b in zip(x, y, strict=True))


def replace(X: Readout, size: int, masses: Iterable[int]) -> Readout:
    """X with all its compositions of one size replaced."""
    return (*X[: size - 1], tuple(sorted(masses)), *X[size:])


def insert(X: Readout, composition: Composition) -> Readout:
    size, mass = _size_and_mass(composition, len(X))
    return replace(X, size, (*X[size - 1], mass))


def delete(X: Readout, composition: Composition) -> Readout:
    size, mass = _size_and_mass(composition, len(X))
    masses = list(X[size - 1])
    if mass not in masses:
        raise InputError(f"the multiset does not hold the composition {composition}")
    masses.remove(mass)
    return replace(X, size, masses)


def substitute(X: Readout, old: Composition, new: Composition) -> Readout:
    return insert(delete(X, old), new)


def compositions(X: Readout) -> list[Composition]:
    return [(size - mass, mass) for size, X_j in enumerate(as_readout(X), 1) for mass in X_j]


def readout_of(pairs: Iterable[Sequence[int]], n: int) -> Readout:
    """Group (zeros, ones) pairs, in any order, by size."""
    n = whole(n, "n", most=MAX_LENGTH)
    parts: list[list[int]] = [[] for _ in range(n)]
    for pair in plain(pairs):
        size, mass = _size_and_mass(pair, n)
        parts[size - 1].append(mass)
    return tuple(tuple(sorted(part)) for part in parts)


def _size_and_mass(composition: Sequence[int], n: int) -> tuple[int, int]:
    if len(composition) != 2:
        raise InputError(f"a composition is a pair (zeros, ones), not {len(composition)} numbers")
    zeros, ones = composition
    if zeros < 0 or ones < 0 or not 1 <= zeros + ones <= n:
        raise InputError(f"({zeros}, {ones}) is not a composition of size 1 to {n}")
    return zeros + ones, ones
