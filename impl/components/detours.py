"""The ordered strings that meet linear checks and fit a readout, by a search for sets of detours.

definitions/counting/decoding.py states the method in plain Python. Here a syndrome is a row of
machine words: binary checks share words, whose modulus is written as 0.
"""

import numpy as np

from ...definitions.counting.decoding import WeightChecks
from ..jit import Array, kernel

GAVE_UP = -1  # in place of a number of strings
MOST_STRINGS = 4  # that are kept for one readout

_MOST_STEPS = 2**28
_MOST_DETOURS = 2**21
_LONGEST_DETOUR = 30  # its steps are two bits each, in one word
_DETOURS_A_SIZE, _BINARY_CHECKS_A_WORD = 256, 62
_UNKNOWN = -2

# The columns of `told`: the reference pair, the other pair that the readout gives, and what it
# costs to leave the reference for that other pair, and for any third.
_LO, _HI, _OTHER_LO, _OTHER_HI, _TO_OTHER, _TO_THIRD, _BROKEN_SO_FAR = range(7)
# The columns of `detours`. It takes the steps from _FIRST to _LAST.
_FIRST, _LAST, _COST, _MOVES, _SAME_BUCKET = range(5)


@kernel
def _add(out: Array, start: Array, factor: int, column: Array, moduli: Array) -> None:
    for l in range(len(moduli)):
        if moduli[l]:
            out[l] = (start[l] + factor * column[l]) % moduli[l]
        else:
            out[l] = start[l] ^ column[l] * (factor & 1)


@kernel
def _bucket(syndrome: Array, buckets: int) -> int:
    key = 0
    for word in syndrome:
        key = (key ^ word) * 0x2545F4914F6CDD1D
    return (key ^ key >> 29) >> 16 & buckets - 1


@kernel
def _rejoins(told: Array, j: int, lo: int, hi: int, W: int, n: int) -> bool:
    if j == n // 2:
        return 0 <= W - lo - hi <= n % 2
    return 0 <= told[j + 1, _LO] - lo <= 1 and 0 <= told[j + 1, _HI] - hi <= 1


@kernel
def _read(masses: Array, W: int, told: Array) -> None:
    """Fill `told`. Its last row, past the middle, holds only the number of broken steps."""
    n = len(masses)
    told[0, :] = 0
    for j in range(1, n // 2 + 1):
        near, far = masses[j - 1, 0] >= 0, 2 * j < n and masses[n - j - 1, 0] >= 0
        lo, hi = W - masses[n - j - 1, 1], W - masses[n - j - 1, 0]
        told[j, _OTHER_LO], told[j, _OTHER_HI] = lo, hi
        told[j, _LO] = masses[j - 1, 0] if near else lo if far else _UNKNOWN
        told[j, _HI] = masses[j - 1, 1] if near else hi if far else _UNKNOWN
        agree = far and lo == told[j, _LO] and hi == told[j, _HI]
        told[j, _TO_THIRD] = np.int64(near) + np.int64(agree)
        told[j, _TO_OTHER] = 0 if far else told[j, _TO_THIRD]
    for j in range(n // 2 + 1):
        broken = not _rejoins(told, j, told[j, _LO], told[j, _HI], W, n)
        told[j + 1, _BROKEN_SO_FAR] = told[j, _BROKEN_SO_FAR] + broken


@kernel
def _list_detours(
    told: Array, W: int, n: int, slack: int, checks: tuple[Array, ...], work: tuple[Array, ...]
) -> int:
    """Depth first from each size. Row d of `path` is a pair, its cost, its moves, and the next."""
    (moduli, columns, _, _), (detours, effects, _, _, path, sums) = checks, work
    count = steps = 0
    sums[0, :] = 0
    for first in range(1, n // 2 + 1):
        depth = 0
        path[0, 0], path[0, 1] = told[first - 1, _LO], told[first - 1, _HI]
        path[0, 2:] = 0
        while depth >= 0:
            j, move = first + depth, path[depth, 4]
            path[depth, 4] += 1
            if move == 4 or j > n // 2:
                depth -= 1
                continue
            lo, hi = path[depth, 0] + (move & 1), path[depth, 1] + (move >> 1)
            other = lo == told[j, _OTHER_LO] and hi == told[j, _OTHER_HI]
            cost = path[depth, 2] + told[j, _TO_OTHER if other else _TO_THIRD]
            if cost > slack or not 0 <= lo <= hi or (lo == told[j, _LO] and hi == told[j, _HI]):
                continue
            steps += 1
            if depth == _LONGEST_DETOUR or count == len(detours) or steps > _MOST_STEPS:
                return GAVE_UP
            moves, depth = path[depth, 3] | move << 2 * depth, depth + 1
            path[depth, 0], path[depth, 1], path[depth, 2] = lo, hi, cost
            path[depth, 3], path[depth, 4] = moves, 0
            _add(sums[depth], sums[depth - 1], lo - told[j, _LO], columns[j, 0], moduli)
            _add(sums[depth], sums[depth], hi - told[j, _HI], columns[j, 1], moduli)
            if _rejoins(told, j, lo, hi, W, n):
                detours[count, _FIRST], detours[count, _LAST] = first, j + 1
                detours[count, _COST], detours[count, _MOVES] = cost, moves
                for l in range(len(moduli)):
                    effects[count, l] = sums[depth, l]
                count += 1
    return count


@kernel
def _arrange(told: Array, count: int, slack: int, buckets: int, work: tuple[Array, ...]) -> int:
    """Put the bridges first in `order`, then the hidden detours by cost, which are also hashed."""
    detours, effects, order, heads, _, _ = work
    placed = bridges = 0
    heads[:buckets] = -1
    for cost in range(-1, slack + 1):
        for d in range(count):
            before = told[detours[d, _FIRST] - 1, _BROKEN_SO_FAR]
            is_bridge = told[detours[d, _LAST], _BROKEN_SO_FAR] > before
            if cost == (-1 if is_bridge else detours[d, _COST]):
                order[placed], bridges = d, bridges + is_bridge
                if not is_bridge:
                    bucket = _bucket(effects[d], buckets)
                    detours[d, _SAME_BUCKET], heads[bucket] = heads[bucket], placed
                placed += 1
    return bridges


@kernel
def _fits(detours: Array, d: int, path: Array, depth: int) -> bool:
    """Whether it is within the slack that is left, and shares no step with those that are taken."""
    for i in range(1, depth + 1):
        taken = detours[path[i, 0]]
        if detours[d, _FIRST] <= taken[_LAST] and taken[_FIRST] <= detours[d, _LAST]:
            return False
    return detours[d, _COST] <= path[depth, 1]


@kernel
def _write(told: Array, W: int, detours: Array, taken: Array, string: Array) -> None:
    n, lo, hi = len(string), 0, 0
    for j in range(1, n // 2 + 1):
        front, back = told[j, _LO] - lo, told[j, _HI] - hi
        for d in taken:
            if detours[d, _FIRST] <= j < detours[d, _LAST]:
                move = detours[d, _MOVES] >> 2 * (j - detours[d, _FIRST])
                front, back = move & 1, move >> 1 & 1
        string[j - 1], string[n - j], lo, hi = front, back, lo + front, hi + back
    if n % 2:
        string[n // 2] = W - lo - hi


@kernel
def _combine(
    told: Array,
    W: int,
    slack: int,
    count: int,
    checks: tuple[Array, ...],
    work: tuple[Array, ...],
    strings: Array,
) -> int:
    """The number of strings that sets of detours give. It stops when `strings` is full.

    Row d of `path` is the d-th detour taken, the slack left after it, the next place in `order`
    to try, and the broken steps bridged so far. Row d of `needed` is the syndrome still missing.
    """
    (moduli, columns, of_weight, targets), (detours, effects, order, heads, path, needed) = (
        checks,
        work,
    )
    buckets = 2
    while buckets < 2 * count:
        buckets *= 2
    bridges, broken = _arrange(told, count, slack, buckets, work), told[-1, _BROKEN_SO_FAR]
    _add(needed[0], targets, -W, of_weight, moduli)
    for j in range(1, len(columns)):
        _add(needed[0], needed[0], -told[j, _LO], columns[j, 0], moduli)
        _add(needed[0], needed[0], -told[j, _HI], columns[j, 1], moduli)
    path[0, 1], path[0, 2], path[0, 3] = slack, 0, 0
    found, depth, arrived = 0, 0, True
    for _ in range(_MOST_STEPS):
        bridged = path[depth, 3] == broken
        if arrived and bridged:
            if path[depth, 2] == 0 and not needed[depth].any():
                _write(told, W, detours, path[1 : depth + 1, 0], strings[found])
                found += 1
            path[depth, 2] = max(path[depth, 2], bridges)
            place = heads[_bucket(needed[depth], buckets)]  # the last detour is looked up
            while place >= path[depth, 2] and found < len(strings):
                d, same = order[place], True
                for l in range(len(moduli)):
                    same &= effects[d, l] == needed[depth, l]
                if same and _fits(detours, d, path, depth):
                    path[depth + 1, 0] = d
                    _write(told, W, detours, path[1 : depth + 2, 0], strings[found])
                    found += 1
                place = detours[d, _SAME_BUCKET]
            if found == len(strings):
                return found
        place, arrived = path[depth, 2], False
        path[depth, 2] += 1
        ended = place >= (count if bridged else bridges)
        d = 0 if ended else order[place]
        if ended or (bridged and 2 * detours[d, _COST] > path[depth, 1]):
            if depth == 0:
                return found
            depth -= 1
            continue
        # Bridges are taken from the outside in, so each begins with the first step still broken.
        in_turn = bridged or told[detours[d, _FIRST] - 1, _BROKEN_SO_FAR] == path[depth, 3]
        if in_turn and _fits(detours, d, path, depth):
            _add(needed[depth + 1], needed[depth], -1, effects[d], moduli)
            depth, arrived = depth + 1, True
            path[depth, 0], path[depth, 1] = d, path[depth - 1, 1] - detours[d, _COST]
            path[depth, 2] = place + 1 if bridged else 0
            path[depth, 3] = broken if bridged else told[detours[d, _LAST], _BROKEN_SO_FAR]
    return GAVE_UP


@kernel
def _search(
    masses: Array,
    allowed: Array,
    checks: tuple[Array, ...],
    work: tuple[Array, ...],
    told: Array,
    votes: Array,
    strings: Array,
    counts: Array,
) -> None:
    n = masses.shape[1]
    for w in range(len(masses)):
        Y, told_twice, found = masses[w], 0, 0
        votes[:] = 0
        for j in range((n + 1) // 2):
            lo, hi = (Y[j - 1, 0], Y[j - 1, 1]) if j else (np.int32(0), np.int32(0))
            if lo >= 0 and Y[n - j - 1, 0] >= 0:
                told_twice, W = told_twice + 1, lo + Y[n - j - 1, 1]
                if hi + Y[n - j - 1, 0] == W and n >= W:
                    votes[W] += 1
        for W in range(n + 1):
            slack = allowed[w] - told_twice + votes[W]
            if slack >= 0 and 0 <= found < strings.shape[1]:
                _read(Y, W, told)
                count = _list_detours(told, W, n, slack, checks, work)
                if count >= 0:
                    count = _combine(told, W, slack, count, checks, work, strings[w, found:])
                found = count if count < 0 else found + count
        counts[w] = found


class DetourSearch:
    def __init__(self, checks: WeightChecks, n: int) -> None:
        self._n, self._reverse = n, checks.reverse
        moduli = np.array(checks.moduli, object)
        binary = np.flatnonzero(moduli == 2)
        words = np.array_split(binary, 1 + len(binary) // _BINARY_CHECKS_A_WORD)
        # Larger moduli could overflow. Leaving a check out only lets more strings through.
        others = np.flatnonzero((moduli > 2) & (moduli < 2**31))

        def packed(values: object, *shape: int) -> Array:
            rows = np.array(values, object).reshape(*shape, len(moduli))
            parts = [
                rows[..., word].astype(np.int64) @ (1 << np.arange(len(word))) for word in words
            ]
            joined = np.concatenate([np.stack(parts, -1), rows[..., others].astype(np.int64)], -1)
            return np.ascontiguousarray(joined)  # any other layout would be compiled anew

        self._checks = (
            np.array([0] * len(words) + moduli[others].tolist(), np.int64),
            packed(checks.columns, n // 2 + 1, 2),
            packed(checks.of_weight),
            packed(checks.targets),
        )

    def strings_near(self, masses: Array, allowed: Array) -> tuple[Array, Array]:
        """For sorted readouts that may have `allowed` wrong sizes: strings, and how many each has.

        A count of `MOST_STRINGS` means that there may be more.
        """
        n, words = self._n, len(self._checks[0])
        most, deepest = min(_DETOURS_A_SIZE * n, _MOST_DETOURS), _LONGEST_DETOUR + n
        shapes = (most, 5), (most, words), most, 4 * most, (deepest, 5), (deepest, words)
        work = tuple(np.empty(shape, np.int64) for shape in shapes)
        strings = np.zeros((len(masses), MOST_STRINGS, n), np.uint8)
        told, votes = np.empty((n // 2 + 2, 7), np.int64), np.empty(n + 1, np.int64)
        counts = np.empty(len(masses), np.int64)
        _search(masses, allowed.astype(np.int64), self._checks, work, told, votes, strings, counts)
        return strings[:, :, ::-1] if self._reverse else strings, counts
