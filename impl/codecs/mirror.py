"""`mirror`: vote for the weight, merge the two copies of each symbol, and decode over GF(4)."""

import numpy as np

from ...spec.constructions.mirror import MirrorParams
from ..codec import Codec
from ..components.ballots import Ballots
from ..components.bch import Bch
from ..components.listing import folded, words_from
from ..jit import Array, kernel

# A symbol has a lone copy when its other one is erased. Within the budget, one of these two ways
# to treat lone copies succeeds (docs/mirror.md).
_TRIALS = _TRUST_LONE_COPIES, _ERASE_LONE_COPIES = range(2)


@kernel
def _vote(flat: Array, t: int) -> int:
    """Boyer and Moore's majority vote. Within the budget, the true weight has a majority.

    Sizes j and n − j vote for W if lo + far_hi = hi + far_lo = W. `flat` is lo, hi, lo, hi, …"""
    n = len(flat) // 2
    # Size n votes first, and alone: its mirror image is the empty prefix.
    weight, lead = flat[-1], np.int64(flat[-1] == flat[-2] and flat[-1] >= 0)
    for j in range(n // 2):
        far = np.uint64(2 * (n - 2 - j))
        lo, hi, far_lo, far_hi = flat[2 * j], flat[2 * j + 1], flat[far], flat[far + np.uint64(1)]
        if min(lo, far_lo) >= 0 and lo + far_hi == hi + far_lo:
            if lead == 0:
                weight = lo + far_hi
            lead += 1 if weight == lo + far_hi else -1
            if lead > t:  # more votes than errors could cast
                break
    return weight


@kernel
def _read_symbols(
    masses: Array, t: int, trust_lone: bool, symbols: Array, weights: Array, straight: Array
) -> None:
    """Each symbol from its copies at sizes j and n − j; −1 where they disagree."""
    n = masses.shape[1] // 2
    for w in range(len(masses)):
        flat, row = masses[w], symbols[w]
        weights[w] = W = _vote(flat, t)
        for j in range(n):  # the symbol as size j + 1 has it; reflecting swaps its two bits
            lo, hi = flat[2 * j], flat[2 * j + 1]
            straight[j] = -1 if lo < 0 else (lo & 1) << 1 | hi & 1
        # The far masses are W − hi and W − lo, so an odd W inverts both parities.
        flip, reflected = np.int32(3 * (W & 1)), straight[: n - 1]
        for j in range(n // 2):
            near, far = straight[j], reflected[np.uint64(n - 2 - j)]
            far = far if far < 0 else np.int32((far >> 1 | (far & 1) << 1) ^ flip)
            # An erasure is −1, so the greater of the two is the copy that is left.
            lone = max(near, far) if trust_lone & (min(near, far) < 0) else np.int32(-1)
            row[j] = near if near == far else lone
        if n % 2 == 0:  # size n/2 is its own mirror image, so a lone copy
            row[-1] = straight[n // 2 - 1] if trust_lone else -1


@kernel
def to_symbols(strings: Array, symbols: Array) -> None:
    """A running XOR keeps the parities of the prefix and the suffix, one in each bit."""
    n = strings.shape[1]
    for w in range(len(strings)):
        symbol = 0
        for j in range(symbols.shape[1]):
            symbol ^= strings[w, j] << 1 | strings[w, np.uint64(n - 1 - j)]
            symbols[w, j] = symbol


@kernel
def to_strings(symbols: Array, weights: Array, strings: Array) -> None:
    """For odd n, the middle bit makes up the parity of the weight."""
    n = strings.shape[1]
    for w in range(len(strings)):
        row, string, last = symbols[w], strings[w], 0
        if len(row):
            string[0], string[-1], last = row[0] >> 1 & 1, row[0] & 1, row[-1]
        for j in range(len(row) - 1):  # a loop for each direction, so that both vectorise
            string[j + 1] = (row[j] ^ row[j + 1]) >> 1 & 1
        for j in range(len(row) - 1):
            string[np.uint64(n - 2 - j)] = (row[j] ^ row[j + 1]) & 1
        if n % 2:
            string[n // 2] = (weights[w] ^ last ^ last >> 1) & 1


class MirrorCodec(Codec[MirrorParams]):
    _trials = len(_TRIALS)

    def __init__(self, params: MirrorParams) -> None:
        super().__init__(params)
        self._bch, self._free = Bch(params.component), params.component.dimension
        self._ballots = Ballots(
            2 * self._free + 1, 2 * params.component.checks + 1, params.walk_bits
        )

    def _strings(self, symbols: Array, weights: Array) -> Array:
        strings = np.empty((len(symbols), self.n), np.uint8)
        to_strings(symbols, weights, strings)
        return strings

    def _encode(self, messages: Array) -> Array:
        outer = self._ballots.unrank(messages[:, : self._ballots.k].copy(), self.n)
        strings = self._protected(outer)
        # The middle bit. For even n, both slices are empty.
        strings[:, self.n // 2 : (self.n + 1) // 2] = messages[:, self._ballots.k :]
        return strings

    def _protected(self, outer: Array) -> Array:
        symbols = np.empty((len(outer), self._free), np.int32)
        to_symbols(outer, symbols)
        return self._strings(self._bch.encode(symbols), np.zeros(len(outer), np.int32))

    def _codewords(self) -> Array:
        outer = folded(self._ballots.length, self._ballots.end, self.n)
        words = words_from(outer, self._protected, 1, self.n)
        if self.n % 2:
            words = words.repeat(2, axis=0)
            words[::2, 0, self.n // 2] ^= 1
        return words

    def _reconstruct(self, masses: Array, trial: int) -> tuple[Array, Array]:
        count = len(masses)
        symbols, weights = np.empty((count, self.n // 2), np.int32), np.empty(count, np.int32)
        _read_symbols(
            masses.reshape(count, 2 * self.n),
            self.t,
            trial == _TRUST_LONE_COPIES,
            symbols,
            weights,
            np.empty(self.n, np.int32),
        )
        valid = self._bch.decode(symbols)
        strings = self._strings(symbols, weights)
        self._ballots.check(strings, valid)
        return strings, valid

    def _messages(self, words: Array, carries: Array) -> Array:
        strings = words.reshape(-1, self.n)
        messages = self._ballots.rank(strings, carries, padding=self.n % 2)
        messages[:, self._ballots.k :] = strings[:, self.n // 2 : (self.n + 1) // 2]
        return messages
