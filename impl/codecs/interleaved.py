"""`interleaved`: each data bit is a difference of two sorted masses of the same rank."""

import numpy as np

from ...spec.constructions.interleaved import InterleavedParams
from ..codec import Codec
from ..components.concatenated import binary_code
from ..components.listing import all_rows, words_from
from ..jit import Array, kernel


@kernel
def _interleave(z: Array, words: Array) -> None:
    """The map φ. Before its bit j, half-string s gets h bits, with a 1 for each descent so far
    in column j. That keeps the half-strings' weights in order."""
    count, h, k = z.shape
    n = words.shape[2]
    for w in range(count):
        for j in range((k + 1) // 2):
            ones = above = 0
            for s in range(2 * h):
                i, from_back = s >> 1, s & 1
                bit = z[w, i, k - 1 - j if from_back else j] & 1  # a failed row may hold −1
                ones, above = ones + (bit < above), bit
                if from_back and 2 * j + 1 == k:  # the front half has written the middle bit
                    continue
                for l in range(h + 1):
                    offset = j * (h + 1) + l
                    position = n - 1 - offset if from_back else offset
                    words[w, i, position] = bit if l == h else l >= h - ones


@kernel
def _read_outer(masses: Array, z: Array) -> None:
    """All bits but the middle one; −1 where either of a bit's two sizes is erased."""
    count, h, k = z.shape
    for w in range(count):
        for j in range(k // 2):
            row = j * (h + 1) + h
            for s in range(2 * h):
                before, after = masses[w, row - 1, s], masses[w, row, s]
                bit = -1 if min(before, after) < 0 else (after - before) & 1
                z[w, s >> 1, k - 1 - j if s & 1 else j] = bit


@kernel
def _read_middle(masses: Array, z: Array) -> None:
    """For odd k. A string's middle bit is its total weight, less its suffix of size L and its
    prefix of size L + h. The suffixes of size L + h are known, and are passed over."""
    count, h, k = z.shape
    L = k // 2 * (h + 1)
    for w in range(count):
        totals, inner, passed, i = masses[w, -1], masses[w, max(L - 1, 0)], 0, 0
        for mass in masses[w, L + h - 1]:
            if passed < h and mass == totals[2 * passed] - (inner[2 * passed] if L else 0):
                passed += 1
            elif i < h:
                z[w, i, k // 2] = (totals[2 * i] - (inner[2 * i + 1] if L else 0) - mass) & 1
                i += 1


class InterleavedCodec(Codec[InterleavedParams]):
    def __init__(self, params: InterleavedParams) -> None:
        super().__init__(params)
        self._component = binary_code(params.component) if params.component else None
        self._length, self._dimension = params.data_length, params.dimension
        j = np.arange(params.dimension)
        # A data bit ends its block in the front half, and begins it in the back half.
        self._positions = j * (self.h + 1) + self.h * (2 * j < params.data_length)

    def _words(self, z: Array) -> Array:
        words = np.empty((len(z) // self.h, self.h, self.n), np.uint8)
        _interleave(z.reshape(-1, self.h, self._length), words)
        return words

    def _encode(self, messages: Array) -> Array:
        z = messages.reshape(-1, self._dimension).astype(np.int32)
        return self._words(self._component.encode(z) if self._component else z)

    def _codewords(self) -> Array:
        return words_from(all_rows(2, self.k), self._encode, self.h, self.n)

    def _reconstruct(self, masses: Array, trial: int) -> tuple[Array, Array]:
        z = np.full((len(masses), self.h, self._length), -1, np.int32)
        _read_outer(masses, z)
        if self._length % 2 and not self._component:  # a component has room for one more erasure
            _read_middle(masses, z)
        z = z.reshape(-1, self._length)
        valid = self._component.decode(z) if self._component else np.ones(len(z), bool)
        return self._words(z), np.logical_and.reduce(valid.reshape(-1, self.h), axis=1)

    def _messages(self, words: Array, carries: Array) -> Array:
        return words[:, :, self._positions].reshape(len(words), self.k)
