"""Binary check matrices with few rows, for symbols of one or two bits.

A matrix has a row of columns for each position, one column for each bit of its symbol, and a column
is an integer whose bit l belongs to check l. The matrix has distance above t if no t symbols or
fewer can change without changing the syndrome.
"""

from collections.abc import Iterator
from itertools import product
from math import comb

import numpy as np

from ....impl.jit import Array
from ....spec.components.bch import Bch, BchParams
from ...outcome import Budget

MOST_CHECKS = 62
_MOST_PATTERNS = 2**24  # that `has_distance` goes through
_MOST_GREEDY_WORK = 2**27  # entries of its table, summed over the positions
_TIMES = [[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]]  # in GF(4), where 2 is ω


def count_checks(matrix: Array) -> int:
    return int(matrix.max(initial=0)).bit_length()


def can_check(length: int, bits: int, t: int) -> bool:
    half = (t + 1) // 2
    return t <= length and comb(length, half) * (2**bits - 1) ** half <= _MOST_PATTERNS


def has_distance(matrix: Array, t: int, budget: Budget) -> bool:
    """Whether the distance is above t, by comparing the syndromes of all patterns of up to t/2."""
    layers = [np.zeros(1, np.int64), *(np.zeros(0, np.int64) for _ in range(t // 2))]
    heavier = []  # for odd t, the patterns of one symbol more, which only the others must avoid
    for changes in map(_changes, matrix):
        budget.check()
        heavier += [(layers[-1][:, None] ^ changes).ravel()] * (t % 2)
        for weight in range(t // 2, 0, -1):
            layers[weight] = np.append(layers[weight], layers[weight - 1][:, None] ^ changes)
    light = np.sort(np.concatenate(layers))
    if (light[1:] == light[:-1]).any():
        return False
    for syndromes in heavier:
        budget.check()
        if (light.take(np.searchsorted(light, syndromes), mode="clip") == syndromes).any():
            return False
    return True


def _changes(columns: Array) -> Array:
    return columns if len(columns) == 1 else np.append(columns, columns[0] ^ columns[1])


def bch_params(length: int, bits: int, t: int) -> BchParams:
    options = (BchParams.for_length(length, t + 1, bits, first_root) for first_root in (1, 0))
    return min(options, key=lambda option: option.checks)


def known_matrix(length: int, bits: int, t: int) -> tuple[Array, str] | None:
    """The best of the algebraic constructions, and its name."""
    found = [(_independent(matrix[:length]), name) for matrix, name in _algebraic(length, bits, t)]
    return min(found, key=lambda entry: count_checks(entry[0]), default=None)


def _algebraic(length: int, bits: int, t: int) -> Iterator[tuple[Array, str]]:
    if bits == 2 and t == 2:
        yield _spread(length), "a partial spread"
    if bits == 2 and t == 3:
        yield _cap(length), "a product of caps"
    if bits == 2 and t == 4 and length <= 2731:
        yield _zetterberg(length), "Zetterberg's code over GF(4)"
    params = bch_params(length, bits, t)
    if bits * params.checks <= MOST_CHECKS:
        yield np.array(Bch(params).check_columns()).reshape(bits, length).T, "a BCH code"


def _independent(matrix: Array) -> Array:
    """The same code without the checks that follow from others."""
    rows: list[int] = []
    for check in range(count_checks(matrix)):
        row = int.from_bytes(np.packbits(matrix.ravel() >> check & 1).tobytes())
        for earlier in rows:
            row = min(row, row ^ earlier)
        rows += [row] * (row > 0)
    result = np.zeros(matrix.size, np.int64)
    for check, row in enumerate(rows):
        octets = np.frombuffer(row.to_bytes(-(-matrix.size // 8)), np.uint8)
        result |= np.unpackbits(octets, count=matrix.size).astype(np.int64) << check
    return result.reshape(matrix.shape)


def _spread(length: int) -> Array:
    """Planes of F_2^r that meet only in 0. Two more checks add 2^r planes to those of F_2^r."""
    planes = {2: [(1, 2)], 3: [(1, 2)]}
    while len(planes[r := max(planes) - 1]) < length and len(planes[r + 1]) < length:
        # x ↦ zx and x ↦ (1 + z)x are both one to one modulo z^r + z + 1.
        turned = (2 * x ^ (2**r + 3) * (x >> r - 1) for x in range(2**r))
        planes[r + 2] = planes[r] + [(x | 1 << r, y | 2 << r) for x, y in enumerate(turned)]
    return np.array(min((p for p in planes.values() if len(p) >= length), key=len))


def _cap(length: int) -> Array:
    """Points over GF(4) with no three on a line.

    If a runs through such a set in affine space and b in projective space, so does (a, b).
    """
    plane = [
        (x, y, _TIMES[x][x ^ y] ^ _TIMES[2][_TIMES[y][y]]) for x, y in product(range(4), repeat=2)
    ]
    oval = [(x, y) for x, y, square in plane if square < 2]
    caps = [[(1,)], [(1, 0), (1, 1)], [(1, *point) for point in oval]]
    caps.append([(0, 0, 0, 1), *((1, *point) for point in plane)])
    while len(caps[-1]) < length:
        pairs = zip(caps[::-1], ([(0,), (1,)], oval, plane))
        caps.append(max(([a + b for a in affine for b in cap] for cap, affine in pairs), key=len))
    points = np.array(next(cap for cap in caps if len(cap) >= length))
    return np.stack([points, np.array(_TIMES[2])[points]], axis=1) @ 4 ** np.arange(points.shape[1])


def _zetterberg(length: int) -> Array:
    """The columns γ^i and ωγ^i, for γ of order 2^k + 1 with k odd, and ω of order 3."""
    k = next(k for k in range(3, 15, 2) if 2**k + 1 >= 3 * length)
    order = 2**k + 1
    for half in range(1, 2 ** (k + 1), 2):  # γ and 1/γ have the same polynomial: a palindrome
        polynomial = half | int(f"{half:0{2 * k + 1}b}"[::-1], 2)
        powers = [1]
        while len(powers) <= order and (len(powers) == 1 or powers[-1] != 1):
            powers.append(2 * powers[-1] ^ polynomial * (powers[-1] >> 2 * k - 1))
        if len(powers) == order + 1 and powers[-1] == 1:
            return np.array(powers[: 2 * order // 3]).reshape(2, -1).T
    raise AssertionError(f"GF(2^{2 * k}) has an element of order {order}")


def greedy_matrix(length: int, bits: int, t: int, fewer_than: int, budget: Budget) -> Array | None:
    """The best of some greedy matrices, if one has so few checks.

    The first takes the least columns that fit. The others take random ones, with one check less.
    """
    most = min(fewer_than - 1, (_MOST_GREEDY_WORK // length).bit_length() - 1, 22)
    best, random = None, np.random.default_rng(0)
    if sum(comb(length, i) * (2**bits - 1) ** i for i in range(t // 2 + 1)) > 2**most:
        return None
    for attempt in range(min(40, 1 + 2**22 // (length << most))):
        if (
            found := _greedy(length, bits, t, most, random if attempt else None, budget)
        ) is not None:
            best, most = found, count_checks(found) - 1
    return best


def _greedy(
    length: int, bits: int, t: int, most: int, random: np.random.Generator | None, budget: Budget
) -> Array | None:
    """`fewest[s]` is the least number of the symbols so far that can change the syndrome by s."""
    fewest, matrix = np.full(2**most if random else 1, t, np.uint8), []
    fewest[0] = 0
    while len(matrix) < length and not budget.spent:
        free = np.flatnonzero(fewest >= t)
        columns = _fitting(random.permutation(free) if random else free, fewest >= t, bits)
        if columns is None:
            if len(fewest) >= 2**most:
                return None
            fewest = np.append(fewest, np.full_like(fewest, t))
            continue
        syndromes = np.arange(len(fewest), dtype=np.int32)
        reached = [fewest.take(syndromes ^ int(change)) for change in _changes(columns)]
        fewest = np.minimum(fewest, np.minimum.reduce(reached) + 1)
        matrix.append(columns)
    return _independent(np.array(matrix)) if len(matrix) == length else None


def _fitting(free: Array, is_free: Array, bits: int) -> Array | None:
    if bits == 1:
        return free[:1] if len(free) else None
    for first in free[: max(8, 2**18 // (1 + len(free)))]:
        if len(seconds := free[is_free[free ^ first]]):
            return np.array([first, seconds[0]])
    return None
