"""Reed-Solomon concatenated with a binary inner code, decoded by generalized minimum distance."""

import numpy as np

from ...spec.components.bch import BchParams
from ...spec.components.concatenated import ConcatenatedParams
from ..arrays import bits_to_symbols, symbols_to_bits
from ..jit import Array
from .bch import Bch


class Concatenated:
    """The same interface as `Bch`."""

    def __init__(self, params: ConcatenatedParams) -> None:
        self.params, self.outer, self.m = params, Bch(params.outer), params.outer.m
        self._padding = self.m * params.outer.dimension - params.dimension
        symbols = np.arange(2**self.m, dtype=np.int32)
        self._inner_check = np.zeros_like(symbols)
        for b, column in enumerate(params.inner_columns):
            self._inner_check ^= column * (symbols >> b & 1)
        # Breadth first from syndrome 0: the lightest error's weight, and its part in the symbol.
        self._weight, self._error = np.where(symbols, params.inner_distance, 0), symbols * 0
        flips = [(1 << b, 0) for b in range(self.m)]
        flips += [(column, 1 << b) for b, column in enumerate(params.inner_columns)]
        for weight in range((params.inner_distance - 1) // 2):
            front = np.flatnonzero(self._weight == weight)
            for column, flip in flips:
                origins = front[self._weight[front ^ column] > weight + 1]
                self._weight[origins ^ column] = weight + 1
                self._error[origins ^ column] = self._error[origins] ^ flip

    def encode(self, messages: Array) -> Array:
        padded = np.pad(messages, ((0, 0), (0, self._padding)))
        return self._word(self.outer.encode(bits_to_symbols(padded, self.m)))

    def decode(self, received: Array) -> Array:
        """Erasures are filled with zeros, then ones: one way gets at least half of them right."""
        k, N = self.params.dimension, self.params.outer.length
        erased, done = received < 0, np.zeros(len(received), bool)
        for fill in (0, 1):
            rows = np.flatnonzero(~done & (erased.any(axis=1) | (fill == 0)))
            bits = np.insert(  # the zeros that pad the message are not sent
                np.where(erased[rows], fill, received[rows]), [k] * self._padding, 0, 1
            )
            symbols = bits_to_symbols(bits[:, : 2 * N * self.m], self.m)
            syndromes = self._inner_check[symbols[:, :N]] ^ symbols[:, N:]
            guesses, weights = symbols[:, :N] ^ self._error[syndromes], self._weight[syndromes]
            # Erase ever more symbols, first those for which the inner code changed the most bits.
            for trusted in reversed(range((self.params.inner_distance + 1) // 2)):
                left = ~done[rows]
                outer = np.where(weights[left] <= trusted, guesses[left], np.int32(-1))
                solved = self.outer.decode(outer)
                # An outer codeword whose padding is not zero is no word of this code.
                solved &= outer[:, self.params.outer.dimension - 1] % 2**self._padding == 0
                words, at = self._word(outer[solved]), rows[left][solved]
                # 2e + f, since an erasure differs too.
                cost = 2 * (words != received[at]).sum(axis=1) - erased[at].sum(axis=1)
                near = cost < self.params.distance
                received[at[near]], done[at[near]] = words[near], True
        return done

    def _word(self, symbols: Array) -> Array:
        k = self.params.dimension
        bits = symbols_to_bits(np.hstack([symbols, self._inner_check[symbols]]), self.m)
        word = np.zeros((len(symbols), self.params.length), np.int32)
        word[:, :k] = bits[:, :k]
        word[:, k : bits.shape[1] - self._padding] = bits[:, k + self._padding :]
        return word


def binary_code(params: BchParams | ConcatenatedParams) -> Bch | Concatenated:
    return Bch(params) if isinstance(params, BchParams) else Concatenated(params)
