"""`lanes`: the masses of rank s are half-string s, whose parities are a BCH codeword."""

import numpy as np

from ...spec.constructions.lanes import LanesParams
from ..codec import Codec
from ..components.bch import Bch
from ..components.listing import all_rows, walks, words_from
from ..components.strips import Strips
from ..jit import Array


class LanesCodec(Codec[LanesParams]):
    """Between the public shapes, a row is one half-string."""

    def __init__(self, params: LanesParams) -> None:
        super().__init__(params)
        length, checks = params.component.dimension, params.component.checks
        self._bch, self._strips = Bch(params.component), Strips(length, params.g)
        self._data = slice(params.header, params.header + length)
        self._ones = params.gap * np.arange(2 * self.h, dtype=np.int32)[:, None]
        self._headers = np.arange(params.header) >= params.header - self._ones
        # What the decoder reads: all the data, and the first bit of each check's pair.
        self._sizes = np.r_[self._data, self._data.stop + 2 * np.arange(checks)]

    @property
    def k(self) -> int:
        return 2 * self.h * self._strips.k

    def _words(self, data: Array, parities: Array) -> Array:
        h, half, length = self.h, self.n // 2, self._strips.length
        checks = parities[:, length:]
        # Each earlier pair, 01 or 10, has added 1 to the weight: hence the check's own index.
        first = (checks ^ parities[:, length - 1, None] ^ np.arange(checks.shape[1])) & 1
        lanes = np.empty((len(data), half), np.uint8)
        lanes[:, self._data] = data
        lanes[:, self._data.stop :: 2], lanes[:, self._data.stop + 1 :: 2] = first, 1 - first
        lanes = lanes.reshape(-1, 2 * h, half)
        lanes[:, :, : self._data.start] = self._headers
        words = np.zeros((len(lanes), h, self.n), np.uint8)
        words[:, :, :half], words[:, :, self.n - half :] = lanes[:, ::2], lanes[:, 1::2, ::-1]
        return words

    def _encode(self, messages: Array) -> Array:
        return self._protected(self._strips.unrank(messages.reshape(-1, self._strips.k)))

    def _codewords(self) -> Array:
        length, g = self._strips.length, self._strips.g
        data = walks(length, -g, g, -g)

        def build(choices: Array) -> Array:
            return self._protected(data[choices.ravel()])

        return words_from(all_rows(len(data), 2 * self.h), build, self.h, self.n)

    def _protected(self, data: Array) -> Array:
        return self._words(data, self._bch.encode(np.bitwise_xor.accumulate(data, axis=1)))

    def _reconstruct(self, masses: Array, trial: int) -> tuple[Array, Array]:
        read = masses[:, self._sizes].transpose(0, 2, 1)
        parities = np.where(read < 0, read, (read - self._ones) & 1)
        parities = np.ascontiguousarray(parities).reshape(-1, len(self._sizes))
        valid = self._bch.decode(parities)
        data = np.diff(parities[:, : self._strips.length].astype(np.uint8), prepend=np.uint8(0)) & 1
        valid &= self._strips.contains(data)
        return self._words(data, parities), np.logical_and.reduce(
            valid.reshape(-1, 2 * self.h), axis=1
        )

    def _messages(self, words: Array, carries: Array) -> Array:
        data = np.stack([words[:, :, self._data], words[:, :, ::-1][:, :, self._data]], axis=2)
        messages, used = self._strips.rank(
            np.ascontiguousarray(data).reshape(-1, self._strips.length)
        )
        carries &= used.reshape(-1, 2 * self.h).all(axis=1)
        return messages.reshape(len(words), self.k)
