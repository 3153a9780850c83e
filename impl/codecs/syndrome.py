"""`syndrome`: BCH on the tail's parities gives the syndrome, and GRS then corrects w."""

import numpy as np

from ...spec.constructions.syndrome import SyndromeParams
from ..arrays import bits_to_symbols, symbols_to_bits
from ..codec import Codec
from ..components.ballots import Ballots
from ..components.bch import Bch
from ..components.grs import Grs
from ..components.listing import ordered_strings, words_from
from ..jit import Array, kernel
from ..readouts import lesser_masses, steps_of


@kernel
def _tail_parities(masses: Array, out: Array) -> None:
    """The prefix is all zeros here, so the sum of the two masses is the suffix's weight."""
    for w in range(len(out)):
        for j in range(out.shape[1]):
            lo, hi = masses[w, j, 0], masses[w, j, 1]
            out[w, j] = -1 if lo < 0 else (lo + hi) & 1


@kernel
def _assemble(strings: Array, v: Array, words: Array) -> None:
    """Into zeroed words: w, then the tail whose suffix weights are v modulo 2."""
    n1, n2 = strings.shape[1], v.shape[1]
    for w in range(len(words)):
        word, previous = words[w], 0
        for j in range(n1):
            word[np.uint64(n2 + j)] = strings[w, j]
        for j in range(n2):
            word[np.uint64(len(word) - 1 - j)], previous = (v[w, j] ^ previous) & 1, v[w, j]


class SyndromeCodec(Codec[SyndromeParams]):
    def __init__(self, params: SyndromeParams) -> None:
        super().__init__(params)
        self._grs = Grs(params.p, params.alpha, params.omega, 2 * params.t)
        self._bch, self._ballots = Bch(params.component), Ballots.ordered(params.n1, self.k)
        self._n1, self._n2, self._used = params.n1, params.n2, 2 * params.t * params.symbol_bits

    def _words(self, strings: Array, v: Array) -> Array:
        words = np.zeros((len(strings), self.n), np.uint8)
        _assemble(strings, v, words)
        return words

    def _encode(self, messages: Array) -> Array:
        return self._protected(self._ballots.unrank(messages, self._n1))

    def _codewords(self) -> Array:
        return words_from(ordered_strings(self._n1), self._protected, 1, self.n)

    def _protected(self, strings: Array) -> Array:
        syndromes = self._grs.syndromes(strings.cumsum(axis=1, dtype=np.int32))
        u = np.zeros((len(strings), self._bch.params.dimension), np.int32)
        u[:, : self._used] = symbols_to_bits(syndromes, self._params.symbol_bits)
        return self._words(strings, self._bch.encode(u))

    def _reconstruct(self, masses: Array, trial: int) -> tuple[Array, Array]:
        p, v = self._grs.p, np.empty((len(masses), self._n2), np.int32)
        _tail_parities(masses, v)
        valid = self._bch.decode(v)
        syndromes = bits_to_symbols(v[:, : self._used], self._params.symbol_bits)
        # Not every BCH codeword is a tail: its symbols are below p, and its padding is zero.
        padding = v[:, self._used : self._bch.params.dimension]
        valid &= (syndromes < p).all(axis=1) & ~padding.any(axis=1)
        sums = lesser_masses(masses, range(self._n2 + 1, self.n - self._n2 + 1), p)
        valid &= self._grs.decode(sums, syndromes)
        strings = steps_of(sums, p, valid)
        self._ballots.check(strings, valid)
        return self._words(strings, v), valid

    def _messages(self, words: Array, carries: Array) -> Array:
        return self._ballots.rank(words[:, 0, self._n2 : self.n - self._n2].copy(), carries)
