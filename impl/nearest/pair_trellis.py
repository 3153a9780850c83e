"""The paths of two ordered strings of given weights that lose little against a readout.

A node at position j holds the four weights of the strings' prefixes and suffixes of length j. They
fix the masses at the sizes j and n − j, so a word's loss, which is what its score lacks of the
most that any word could score, is a sum along its path. Paths run to position ⌊(n − 1)/2⌋, and
the weights then fix the middle.
"""

from typing import NamedTuple

import numpy as np

from ..jit import Array, kernel

_FAR_OFF = 2**30  # more than any loss
_STEPS_A_NODE = 256  # in the unit of the search's effort


class Readout(NamedTuple):
    """One readout of a `Tagged`."""

    rows: Array
    counts: Array
    whole_sizes: bool  # the model `size`, in which a size loses 1 at most


class Paths(NamedTuple):
    """Which paths are wanted."""

    even: int  # the weight of string 0
    odd: int  # the weight of string 1
    allowed: Array  # a set of symbols for each string and position
    least: Array  # from `losses_from`
    most: int  # the greatest loss


class Trellis(NamedTuple):
    masses: Array  # (nodes, 4)
    position: Array
    loss: Array  # at the node's own position
    loss_to: Array  # the least loss of a path up to and with the node
    loss_after: Array  # the least loss of the rest of a path
    successors: Array  # (nodes, 16), by the four next bits; −1 where there is none

    @classmethod
    def empty(cls, nodes: int) -> "Trellis":
        position, loss, loss_to, loss_after = np.empty((4, nodes), np.int32)
        masses, successors = np.empty((nodes, 4), np.int32), np.empty((nodes, 16), np.int32)
        return cls(masses, position, loss, loss_to, loss_after, successors)


@kernel
def _least_loss(Y: Readout, j: int, twice: int) -> int:
    """At position j, if no more than `twice` of the four sides have a mass at both its sizes."""
    present = min(Y.counts[j], 4) + min(Y.counts[len(Y.counts) - 1 - j], 4)
    return min(max(0, present - 4 - twice), 1 if Y.whole_sizes else 4)


@kernel
def _tally_sums(Y: Readout, j: int, tally: Array, sums: Array) -> int:
    """For each W, count the masses u at size j that have a mass W − u of their own at size n − j.

    `sums` lists the W that occur, and their number is returned."""
    far, found = len(Y.counts) - 1 - j, 0
    for ours in Y.rows[j, : Y.counts[j]]:
        for theirs in Y.rows[far, : Y.counts[far]]:
            if ours & 3 == theirs & 3:  # copy i of one mass pairs with copy i of the other
                W = (ours >> 2) + (theirs >> 2)
                sums[found], found = W, found + (tally[W] == 0)
                tally[W] += 1
    return found


@kernel
def weight_losses(Y: Readout, least: Array, tally: Array, sums: Array) -> None:
    """For each W, a least loss of any word that has a string of that weight."""
    unmatched = 0
    for j in range(len(least) // 2):
        unmatched += _least_loss(Y, j, 2)
        for W in sums[: _tally_sums(Y, j, tally, sums)]:
            least[W] += _least_loss(Y, j, 2 + min(tally[W], 2)) - _least_loss(Y, j, 2)
            tally[W] = 0
    for W in range(len(least)):
        least[W] += unmatched


@kernel
def losses_from(Y: Readout, even: int, odd: int, least: Array, tally: Array, sums: Array) -> None:
    """For each j, a least loss from position j on, of any word with these two weights."""
    least[-1] = 0
    for j in range(len(least) - 2, -1, -1):
        found = _tally_sums(Y, j, tally, sums)
        least[j] = least[j + 1] + _least_loss(Y, j, min(tally[even], 2) + min(tally[odd], 2))
        for W in sums[:found]:
            tally[W] = 0


@kernel
def _loss(Y: Readout, size: int, a: int, b: int, c: int, d: int) -> int:
    """What a word with these four masses fails to share with one size of the readout."""
    missed = min(Y.counts[size], 4)
    for tag in Y.rows[size, : Y.counts[size]]:
        mass = tag >> 2
        missed -= np.int64(a == mass) + (b == mass) + (c == mass) + (d == mass) > tag & 3
    return min(missed, 1) if Y.whole_sizes else missed


@kernel
def _symbol(P: int, S: int) -> int:
    """The symbol of a prefix and a suffix, as a set of symbols with one member."""
    return 1 << 2 * (P & 1) + (S & 1)


@kernel
def _forward(Y: Readout, paths: Paths, T: Trellis, work: Array) -> int:
    """Build the nodes, and return their number; −1 if the room or the effort runs out."""
    even, odd, allowed, least, most = paths
    n, first, count = len(Y.counts) - 1, 0, 1
    T.masses[0], T.position[0] = 0, 0
    T.loss_to[0] = _loss(Y, n, even, even, odd, odd)
    for j in range(1, allowed.shape[1] + 1):
        start, first = first, count
        for node in range(start, first):
            work[0] -= _STEPS_A_NODE + 16 * (Y.counts[j] + Y.counts[n - j])
            if work[0] < 0 or count + 16 > len(T.loss):
                return -1
            for bits in range(16):
                T.successors[node, bits] = -1
                P, S = T.masses[node, 0] + (bits & 1), T.masses[node, 1] + (bits >> 1 & 1)
                Q, R = T.masses[node, 2] + (bits >> 2 & 1), T.masses[node, 3] + (bits >> 3)
                ordered = (P <= S) & (Q <= R)
                left = min(even - P - S, odd - Q - R), max(even - P - S, odd - Q - R)
                if not (ordered and left[0] >= 0 and left[1] <= n - 2 * j):
                    continue
                if not (allowed[0, j - 1] & _symbol(P, S) and allowed[1, j - 1] & _symbol(Q, R)):
                    continue
                loss = _loss(Y, j, P, S, Q, R) + _loss(
                    Y, n - j, even - P, even - S, odd - Q, odd - R
                )
                total = T.loss_to[node] + loss
                if total + least[j + 1] > most:
                    continue
                T.masses[count, 0], T.masses[count, 1] = P, S
                T.masses[count, 2], T.masses[count, 3] = Q, R
                T.position[count], T.loss[count], T.loss_to[count] = j, loss, total
                same = _first_equal(T.masses, first, count)
                T.successors[node, bits], T.loss_to[same] = same, min(T.loss_to[same], total)
                count, work[0] = count + (same == count), work[0] - (same - first)
    return count


@kernel
def _first_equal(masses: Array, first: int, node: int) -> int:
    """The first node from `first` on that has this node's masses, which may be itself."""
    while True:
        differs = 0
        for side in range(4):
            differs |= masses[first, side] ^ masses[node, side]
        if not differs:
            return first
        first += 1


@kernel
def _loss_of_middle(Y: Readout, even: int, odd: int, masses: Array) -> int:
    """The middle is one bit, or for even n a 0 and one bit, which adds the size n/2."""
    n, P, Q = len(Y.counts) - 1, masses[0], masses[2]
    if max(even - P - masses[1], odd - Q - masses[3]) > 1:
        return _FAR_OFF
    return 0 if n % 2 else _loss(Y, n // 2, P, even - P, Q, odd - Q)


@kernel
def possible_symbols(Y: Readout, paths: Paths, T: Trellis, work: Array, possible: Array) -> bool:
    """The set of symbols that these paths have, for each string and position.

    False if the search gave up."""
    even, odd, allowed, _, most = paths
    count = _forward(Y, paths, T, work)
    possible[:] = 0
    for node in range(count - 1, 0, -1):
        j, masses, after = T.position[node], T.masses[node], _FAR_OFF
        if j == allowed.shape[1]:
            after = _loss_of_middle(Y, even, odd, masses)
        else:
            for successor in T.successors[node]:
                if successor >= 0:
                    after = min(after, T.loss[successor] + T.loss_after[successor])
        T.loss_after[node] = after
        if T.loss_to[node] + after <= most:
            possible[0, j - 1] |= _symbol(masses[0], masses[1])
            possible[1, j - 1] |= _symbol(masses[2], masses[3])
    return count >= 0
