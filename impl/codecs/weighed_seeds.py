"""`weighed` for h ≥ 3: try seeds until the word is forced, and decode by following the readout."""

import numpy as np

from ...spec.constructions.weighed import WeighedParams
from ...spec.errors import NoSeedError
from ..codec import Codec
from ..components.ballots import Ballots
from ..components.forced import GrowingWords, follow
from ..jit import Array

_TRIMS = np.array([[0, 0, 0], [0, 0, 1], [0, 1, 1], [1, 1, 1]], np.uint8)  # by their weight


def masks(states: Array, bits: int) -> Array:
    """For each starting state, the first bits of SplitMix64. Each output is computed by itself."""
    steps = np.arange(1, bits // 64 + 2, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    z = states.astype(np.uint64)[:, None] + steps
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        z = (z ^ z >> np.uint64(shift)) * np.uint64(factor)
    z ^= z >> np.uint64(31)
    return np.unpackbits(z.astype(">u8").view(np.uint8), axis=1, count=bits)


class SeededCodec(Codec[WeighedParams]):
    def __init__(self, params: WeighedParams) -> None:
        super().__init__(params)
        walks = params.walks
        self._ballots = Ballots(walks.length, walks.end, params.k // params.h)
        self._seed_places = np.arange(params.seed_bits or 0)[::-1]
        self.seeds = 2 ** len(self._seed_places)
        self._seed = slice(walks.length // 2, walks.length // 2 + len(self._seed_places))
        self._trim = slice(self._seed.stop, self._seed.stop + _TRIMS.shape[1])

    def candidates(self, shares: Array, slots: Array, seeds: Array) -> tuple[Array, Array]:
        """The rows that some trim brings to their slot's weight modulo h, and their strings.

        Each row spells its share as string `slot` of a word, under the mask of its seed."""
        masked = shares ^ masks(self.h * seeds + slots, self._ballots.k)
        strings = self._ballots.unrank(masked, self.n)
        strings[:, self._seed] = seeds[:, None] >> self._seed_places & 1
        missing = (slots - strings.sum(axis=1, dtype=np.int32)) % self.h
        rows = np.flatnonzero(missing < len(_TRIMS))
        strings = strings[rows]
        strings[:, self._trim] = _TRIMS[missing[rows]]
        return rows, strings

    def _encode(self, messages: Array) -> Array:
        """In each round, every unfinished word tries the next seed for its next string."""
        shares = messages.reshape(len(messages), self.h, self._ballots.k)
        growing = GrowingWords(len(messages), self.h, self.n)
        slots, seeds = np.zeros((2, len(messages)), np.int64)
        while len(rows := np.flatnonzero(slots < self.h)):
            if seeds.max() == self.seeds:
                raise NoSeedError(int(slots[seeds.argmax()]))
            fitting, strings = self.candidates(shares[rows, slots[rows]], slots[rows], seeds[rows])
            seeds[rows] += 1
            rows = rows[fitting]
            served = rows[growing.offer(rows, slots[rows], strings)]
            slots[served], seeds[served] = slots[served] + 1, 0
        return growing.words

    def _reconstruct(self, masses: Array, trial: int) -> tuple[Array, Array]:
        words, found = follow(masses)
        walks = found.repeat(self.h)
        self._ballots.check(words.reshape(-1, self.n), walks)
        return words, np.logical_and.reduce(walks.reshape(-1, self.h), axis=1)

    def _attempt(self, masses: Array, erasures: Array, trial: int) -> tuple[Array, Array, Array]:
        """`follow` has matched every size, so the word's readout need not be built and compared."""
        words, found = self._reconstruct(masses, trial)
        return words, np.zeros((len(words), self.n), bool), found

    def _messages(self, words: Array, carries: Array) -> Array:
        strings, each = words.reshape(-1, self.n), carries.repeat(self.h)
        masked = self._ballots.rank(strings, each)
        carries &= each.reshape(-1, self.h).all(axis=1)
        seeds = words[:, :, self._seed] @ (1 << self._seed_places)
        states = (self.h * seeds + np.arange(self.h)).ravel()
        return (masked ^ masks(states, self._ballots.k)).reshape(len(words), self.k)
