"""`unary`: the message in base p, completed to a GRS codeword and written as blocks."""

import numpy as np

from ...spec.constructions.unary import UnaryParams
from ..codec import Codec
from ..components.grs import Grs
from ..components.listing import all_rows, words_from
from ..jit import Array, kernel
from ..readouts import lesser_masses


@kernel
def _to_digits(messages: Array, p: int, digits: Array, limbs: Array) -> None:
    """Long division on 32-bit limbs, the least significant first."""
    k = messages.shape[1]
    for w in range(len(messages)):
        limbs[:] = 0
        for bit in range(k):
            limbs[bit >> 5] |= np.int64(messages[w, k - 1 - bit]) << (bit & 31)
        for d in range(digits.shape[1] - 1, -1, -1):
            rest = 0
            for i in range(len(limbs) - 1, -1, -1):
                limbs[i], rest = divmod(rest << 32 | limbs[i], p)
            digits[w, d] = rest


@kernel
def _from_digits(digits: Array, p: int, messages: Array, carries: Array, limbs: Array) -> None:
    """Horner's rule on 32-bit limbs, held in 64 bits so that limb · p + carry fits."""
    k = messages.shape[1]
    for w in range(len(digits)):
        limbs[:] = 0
        for d in range(digits.shape[1]):
            carry = np.int64(digits[w, d])
            for i in range(len(limbs)):
                carry += limbs[i] * p
                limbs[i], carry = carry & 0xFFFFFFFF, carry >> 32
        for bit in range(k):
            messages[w, k - 1 - bit] = limbs[bit >> 5] >> (bit & 31) & 1
        carries[w] &= limbs[k >> 5] >> (k & 31) == 0  # the number is below 2^(k+1)


class UnaryCodec(Codec[UnaryParams]):
    def __init__(self, params: UnaryParams) -> None:
        super().__init__(params)
        self._grs = Grs(params.p, params.alpha, params.omega, 2 * params.t)
        self._p, self._block, self._free = params.p, 2 * params.p - 1, params.n1 - 2 * params.t
        # Blocks of the second half hold p more ones, which makes the string ordered.
        self._offsets = params.p * (2 * np.arange(params.n1) >= params.n1)

    def _blocks(self, sums: Array) -> Array:
        weights = np.diff(sums, prepend=0) % self._p + self._offsets
        return (np.arange(self._block) < weights[:, :, None]).view(np.uint8)

    def _limbs(self) -> Array:
        return np.empty(self.k // 32 + 1, np.int64)

    def _encode(self, messages: Array) -> Array:
        digits = np.empty((len(messages), self._free), np.int64)
        _to_digits(messages, self._p, digits, self._limbs())
        return self._completed(digits)

    def _codewords(self) -> Array:
        return words_from(all_rows(self._p, self._free), self._completed, 1, self.n)

    def _completed(self, digits: Array) -> Array:
        sums = np.full((len(digits), self._params.n1), -1, np.int32)
        sums[:, : self._free] = digits.cumsum(axis=1) % self._p
        self._grs.decode(sums)  # fills the 2t erasures
        return self._blocks(sums)

    def _reconstruct(self, masses: Array, trial: int) -> tuple[Array, Array]:
        sums = lesser_masses(masses, range(self._block, self.n + 1, self._block), self._p)
        valid = self._grs.decode(sums)
        return self._blocks(sums), valid

    def _messages(self, words: Array, carries: Array) -> Array:
        blocks = words.reshape(len(words), -1, self._block)[:, : self._free]
        digits = blocks.sum(axis=2, dtype=np.int64)
        messages = np.empty((len(words), self.k), np.uint8)
        _from_digits(digits % self._p, self._p, messages, carries, self._limbs())
        return messages
