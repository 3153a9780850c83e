"""`weighed` for h = 2: vote for the weights, separate the strings, and decode each over GF(4)."""

import numpy as np

from ...spec.constructions.weighed import WeighedParams
from ..codec import Codec
from ..components.ballots import Ballots
from ..components.bch import Bch
from ..components.listing import all_rows, folded, words_from
from ..jit import Array, kernel
from .mirror import to_strings, to_symbols
from .weighed_seeds import SeededCodec


@kernel
def _vote(masses: Array, t: int) -> tuple[int, int]:
    """The lesser and the greater weight, by two of Boyer and Moore's majority votes."""
    n = len(masses)
    total = total_lead = greater = greater_lead = 0
    for j in range(2 * t + 1):
        far = masses[n - 1 - j]
        if far[0] < 0:
            continue
        greater = greater if greater_lead else far[3]
        greater_lead += 1 if far[3] == greater else -1
        if j == 0 or masses[j - 1, 0] >= 0:
            vote = 0
            for rank in range(4):
                vote += far[rank] + (masses[j - 1, rank] if j else 0)
            total = total if total_lead else vote
            total_lead += 1 if vote == total else -1
    return total // 2 - greater, greater


@kernel
def _separate(masses: Array, t: int, symbols: Array) -> None:
    """The symbols of both strings; −1 where sizes j and n − j do not fit each other.

    Subtract the far masses from the greater weight. That gives back the heavier string's masses,
    and the lighter one's raised by the gap between the weights. So the least near mass that is
    left belongs to the heavier string if and only if it is among them."""
    n = masses.shape[1]
    for w in range(len(masses)):
        lesser, greater = _vote(masses[w], t)
        gap, heavy = greater - lesser, symbols[w, greater & 1]
        light = symbols[w, 1 - (greater & 1)]
        for j in range(symbols.shape[2]):
            near, far = masses[w, j], masses[w, np.uint64(n - 2 - j)]
            unused, heavy_bits, light_bits, fits = 15, 1, 1, min(near[0], far[0]) >= 0
            for rank in range(4):
                mass, same, raised = near[rank], 0, 0
                for other in range(4):
                    same |= np.int64(greater - far[other] == mass) << other
                    raised |= np.int64(greater - far[other] == mass + gap) << other
                is_heavy = same & unused != 0
                partners = (same if is_heavy else raised) & unused
                unused ^= partners & -partners
                heavy_bits = 2 * heavy_bits + (mass & 1) if is_heavy else heavy_bits
                light_bits = light_bits if is_heavy else 2 * light_bits + (mass & 1)
            # Each string's bits follow a leading 1, which shows that it got two masses.
            fits &= (unused == 0) & (heavy_bits >> 2 == 1)
            heavy[j], light[j] = heavy_bits & 3 if fits else -1, light_bits & 3 if fits else -1


class PairCodec(Codec[WeighedParams]):
    """Between the public shapes, a row is one string, and the even rows have even weight."""

    def __init__(self, params: WeighedParams) -> None:
        super().__init__(params)
        walks, self._zeros = params.walks, 2 * params.t
        self._bch = Bch(params.pair_component)
        self._ballots = Ballots(walks.length, walks.end, params.k // 2 - self._zeros)
        self._inner = slice(self._zeros, self.n - self._zeros)  # the walk begins at its two ends

    def _strings(self, symbols: Array) -> Array:
        """For odd n the middle bit makes up the parity. For even n, a 0 comes before it."""
        half = symbols.shape[1]
        strings = np.empty((len(symbols), 2 * half + 1), np.uint8)
        to_strings(symbols, np.arange(len(symbols), dtype=np.int32), strings)
        if self.n % 2:
            return strings
        zero = np.zeros((len(strings), 1), np.uint8)
        return np.hstack([strings[:, :half], zero, strings[:, half:]])

    def _protected(self, inner: Array, tails: Array) -> Array:
        outer = np.hstack([np.zeros_like(tails), inner, tails])
        symbols = np.empty((len(outer), self._bch.params.dimension), np.int32)
        to_symbols(outer, symbols)
        return self._strings(self._bch.encode(symbols))

    def _encode(self, messages: Array) -> Array:
        shares, k = messages.reshape(-1, self.k // 2), self._ballots.k
        inner = self._ballots.unrank(shares[:, :k].copy(), self._ballots.length - 1)
        return self._protected(inner, shares[:, k:])

    def _codewords(self) -> Array:
        inner = folded(self._ballots.length, self._ballots.end, self._ballots.length - 1)
        tails = all_rows(2, self._zeros)

        def build(choices: Array) -> Array:
            walk, tail = np.divmod(choices.ravel().astype(np.int64), len(tails))
            return self._protected(inner[walk], tails[tail])

        return words_from(all_rows(len(inner) * len(tails), 2), build, 2, self.n)

    def _reconstruct(self, masses: Array, trial: int) -> tuple[Array, Array]:
        count, half = len(masses), self._bch.params.length
        symbols = np.empty((2 * count, half), np.int32)
        _separate(masses, self.t, symbols.reshape(count, 2, half))
        valid = self._bch.decode(symbols)
        strings = self._strings(symbols)
        valid &= ~strings[:, : self._zeros].any(axis=1)
        self._ballots.check(np.ascontiguousarray(strings[:, self._inner]), valid)
        return strings, valid[::2] & valid[1::2]

    def _messages(self, words: Array, carries: Array) -> Array:
        strings, each = words.reshape(-1, self.n), carries.repeat(2)
        numbers = self._ballots.rank(np.ascontiguousarray(strings[:, self._inner]), each)
        carries &= each[::2] & each[1::2]
        return np.hstack([numbers, strings[:, self._inner.stop :]]).reshape(len(words), self.k)


def weighed_codec(params: WeighedParams) -> Codec[WeighedParams]:
    return PairCodec(params) if params.h == 2 else SeededCodec(params)
