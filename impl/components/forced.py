"""Follow all the strings of a word through its readout at once, and notice any choice.

Side 2i is string i from the front, and side 2i + 1 is that string from the back. After j bits a
side has a `near` mass, at size j, and a `far` mass, at size n − j. The next two sizes tell how many
sides of each near mass, and of each far mass, have a 1 next. Those sides are `rising`, and the
others `resting`. Another choice of rising sides fits the same counts exactly if some cycle
alternates between the two kinds, linked in turn by equal near masses and by equal far masses.

A set of sides is an integer with one bit for each.
"""

import numpy as np

from ..jit import Array, kernel, popcount

_NEAR, _FAR = range(2)
# One number counts the moves that are left at a mass: the rises in its low byte, the rests above.
_RISES, _ONE_REST = 255, 256


@kernel
def _lowest(sides: int) -> int:
    return popcount((sides & -sides) - 1)


@kernel
def _sides_at(masses: Array, mass: int) -> int:
    found = 0
    for side in range(len(masses)):
        found |= np.int64(masses[side] == mass) << side
    return found  # pyright: ignore[reportReturnType]


@kernel
def _alternating_path(
    near: Array, far: Array, rising: int, resting: int, first: int, last: int, came_from: Array
) -> int:
    """The sides on a path from a resting side of `first` to one of `last`; 0 if there is none."""
    seen = waiting = first & resting
    while waiting:
        side = _lowest(waiting)
        waiting ^= 1 << side
        if (last & resting) >> side & 1:
            path = 1 << side
            while not (first & resting) >> side & 1:
                side = came_from[side]
                path |= 1 << side
            return path
        if resting >> side & 1:
            new = _sides_at(far, far[side]) & rising & ~seen
        else:
            new = _sides_at(near, near[side]) & resting & ~seen
        seen, waiting = seen | new, waiting | new
        while new:
            came_from[_lowest(new)] = side
            new &= new - 1
    return 0


@kernel
def _has_choice(
    near: Array, far: Array, sides: int, rising: int, side: int, scratch: Array
) -> bool:
    """Whether `side` lies on an alternating cycle within `sides`.

    The other side of its own string is left out: to swap bits with that one changes no mass."""
    sides &= ~(1 << side)
    if near[side] == near[side ^ 1]:
        sides &= ~(1 << (side ^ 1))
    alike = rising if rising >> side & 1 else ~rising
    first = _sides_at(near, near[side]) & sides & ~alike
    if not first:
        return False
    last = _sides_at(far, far[side]) & sides & ~alike
    return (
        last != 0
        and _alternating_path(near, far, sides & alike, sides & ~alike, first, last, scratch) != 0
    )


@kernel
def _mark_partings(ours: Array, theirs: Array, gap: int, marks: Array) -> None:
    """Mark the positions at which two sides share a mass but not the next bit.

    Bit 0 of a mark is for the near mass, and bit 1 for the far mass. `gap` is the difference of
    the weights of their strings."""
    for j in range(len(marks)):
        now, then = np.int32(ours[j] - theirs[j]), np.int32(ours[j + 1] - theirs[j + 1])
        marks[j] |= (now != then) * ((now == 0) | (now == np.int32(gap)) << 1)


@kernel
def _is_on_no_cycle(side: int, masses: Array, weights: Array, marks: Array, scratch: Array) -> bool:
    """A cycle leaves the side by both its masses, which few positions allow."""
    count = len(masses)
    near, far = scratch[0, :count], scratch[1, :count]
    marks[:] = 0
    for other in range(count):
        _mark_partings(masses[side], masses[other], weights[side >> 1] - weights[other >> 1], marks)
    for j in range(len(marks)):
        if marks[j] == 3:
            rising = 0
            for other in range(count):
                near[other], far[other] = masses[other, j], weights[other >> 1] - masses[other, j]
                rising |= np.int64(masses[other, j + 1] - masses[other, j]) << other
            if _has_choice(near, far, (1 << count) - 1, rising, side, scratch[2]):
                return False
    return True


@kernel
def _offer(
    strings: Array,
    rows: Array,
    slots: Array,
    all_masses: Array,
    weights: Array,
    fits: Array,
    marks: Array,
    scratch: Array,
) -> None:
    """The earlier strings are forced, so any cycle passes through a side of the new one."""
    n = strings.shape[1]
    for at in range(len(rows)):
        w, i = rows[at], slots[at]
        masses, front, back = all_masses[w, : 2 * i + 2], 0, 0
        for j in range(n // 2):
            front, back = front + strings[at, j], back + strings[at, np.uint64(n - 1 - j)]
            masses[2 * i, j + 1], masses[2 * i + 1, j + 1] = front, back
        fits[at] = True
        for side in range(2 * i, 2 * i + 2):
            fits[at] = fits[at] and _is_on_no_cycle(side, masses, weights[w], marks, scratch)


class GrowingWords:
    """Forced words that gain one string at a time."""

    def __init__(self, count: int, h: int, n: int) -> None:
        self.words = np.empty((count, h, n), np.uint8)
        self._masses = np.zeros((count, 2 * h, n // 2 + 1), np.int32)  # each side's near masses
        self._weights = np.zeros((count, h), np.int32)
        self._buffers = np.empty(n // 2, np.int32), np.empty((3, 2 * h), np.int32)

    def offer(self, rows: Array, slots: Array, strings: Array) -> Array:
        """Put ordered strings of new weights in the next slots. True where the word is forced."""
        fits = np.empty(len(rows), bool)
        self.words[rows, slots] = strings
        self._weights[rows, slots] = strings.sum(axis=1, dtype=np.int32)
        _offer(strings, rows, slots, self._masses, self._weights, fits, *self._buffers)
        return fits


@kernel
def _count_moves(before: Array, after: Array, sign: int, moves: Array) -> bool:
    """For each mass, count the sides that must rise and those that must rest. False if the
    sorted masses do not all move by 0 or 1."""
    seen = 0
    for rank in range(len(before)):
        move = sign * (after[rank] - before[rank])
        moves[np.uint64(before[rank])] += 1 if move else _ONE_REST
        seen |= move
    return seen >> 1 == 0 and after[0] >= 0


@kernel
def _settle_plain_sides(near: Array, far: Array, moves: Array) -> tuple[int, int]:
    """Give a side its move while only one kind is left at both its masses.

    Returns the rising sides, and those that are still undecided."""
    rising, undecided, before = 0, (1 << len(near)) - 1, 0
    while undecided and undecided != before:
        before = waiting = undecided
        while waiting:  # without a branch on the bits, which no processor could predict
            side = np.uint64(_lowest(waiting))
            bit, u, v = waiting & -waiting, np.uint64(near[side]), np.uint64(far[side])
            at_near, at_far = moves[_NEAR, u], moves[_FAR, v]
            may_rise = np.int64(min(at_near & _RISES, at_far & _RISES) > 0)
            may_rest = np.int64(min(at_near, at_far) >= _ONE_REST)
            rises, rests = may_rise & ~may_rest, may_rest & ~may_rise
            taken = rises + rests * _ONE_REST
            moves[_NEAR, u], moves[_FAR, v] = at_near - taken, at_far - taken
            rising, undecided = rising | bit & -rises, undecided ^ bit & -(rises | rests)
            waiting ^= bit
    return rising, undecided  # pyright: ignore[reportReturnType]


@kernel
def _settle_by_paths(near: Array, far: Array, undecided: int, moves: Array, scratch: Array) -> int:
    """Those undecided sides that rise, found as a flow. −1 if there is no way, or more than one."""
    rising = 0
    while True:
        first = last = 0
        for side in range(len(near)):
            first |= np.int64(moves[_NEAR, near[side]] & _RISES > 0) << side
            last |= np.int64(moves[_FAR, far[side]] & _RISES > 0) << side
        if not first | last:
            break
        path = _alternating_path(near, far, rising, undecided & ~rising, first, last, scratch)
        if not path:
            return -1
        for side in range(len(near)):
            change = (path >> side & 1) * (1 - 2 * (rising >> side & 1))
            moves[_NEAR, near[side]] -= change
            moves[_FAR, far[side]] -= change
        rising ^= path
    for side in range(len(near)):
        moves[_NEAR, near[side]] = moves[_FAR, far[side]] = 0  # the sides that are left rest
        if undecided >> side & 1 and _has_choice(near, far, undecided, rising, side, scratch):
            return -1
    return rising


@kernel
def _read_weights(whole: Array, n: int, near: Array, far: Array) -> bool:
    """Size n must hold each weight twice, and one weight of each residue modulo h."""
    h, residues = len(whole) // 2, 0
    for rank in range(h):
        W = whole[2 * rank]
        if whole[2 * rank + 1] != W or not 0 <= W <= n:
            return False
        residues |= 1 << W % h
        far[2 * (W % h)] = far[2 * (W % h) + 1] = W
    near[:] = 0
    return residues == (1 << h) - 1


@kernel
def _follow_one(masses: Array, word: Array, moves: Array, scratch: Array) -> bool:
    n, near, far, zeros = len(masses), scratch[0], scratch[1], scratch[3]
    if not _read_weights(masses[n - 1], n, near, far):
        return False
    for j in range(n // 2):
        if not (
            _count_moves(masses[j - 1] if j else zeros, masses[j], 1, moves[_NEAR])
            and _count_moves(masses[n - 1 - j], masses[n - 2 - j], -1, moves[_FAR])
        ):
            return False
        rising, undecided = _settle_plain_sides(near, far, moves)
        if undecided:
            rising |= _settle_by_paths(near, far, undecided, moves, scratch[2])
        if rising < 0:
            return False
        for i in range(len(word)):
            front, back = rising >> 2 * i & 1, rising >> 2 * i + 1 & 1
            if near[2 * i] + front > near[2 * i + 1] + back:  # the order gives the 1 to the back
                front, back = back, front
            word[i, j], word[i, np.uint64(n - 1 - j)] = front, back
            near[2 * i], near[2 * i + 1] = near[2 * i] + front, near[2 * i + 1] + back
            far[2 * i], far[2 * i + 1] = far[2 * i] - front, far[2 * i + 1] - back
    for i in range(len(word)):
        middle = far[2 * i] - near[2 * i + 1]
        if not 0 <= middle <= n % 2:
            return False
        if n % 2:
            word[i, n // 2] = middle
    return True


@kernel
def _follow(masses: Array, words: Array, found: Array, moves: Array, scratch: Array) -> None:
    for w in range(len(words)):
        moves[:] = 0
        found[w] = _follow_one(masses[w], words[w], moves, scratch)


def follow(masses: Array) -> tuple[Array, Array]:
    """From sorted readouts: the forced word that has exactly each one, and whether there is one.

    String i of the word has weight i modulo h."""
    count, n, width = masses.shape
    words, found = np.zeros((count, width // 2, n), np.uint8), np.empty(count, bool)
    moves, scratch = np.empty((2, n + 1), np.int32), np.zeros((4, width), np.int32)
    _follow(masses, words, found, moves, scratch)
    return words, found
