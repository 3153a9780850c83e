"""`ordered`: the lesser masses are the prefix weights."""

import numpy as np

from ...spec.constructions.ordered import OrderedParams
from ..codec import Codec
from ..components.ballots import Ballots
from ..components.listing import ordered_strings
from ..jit import Array
from ..readouts import lesser_masses, steps_of


class OrderedCodec(Codec[OrderedParams]):
    def __init__(self, params: OrderedParams) -> None:
        super().__init__(params)
        self._ballots = Ballots.ordered(self.n, self.k)

    def _encode(self, messages: Array) -> Array:
        return self._ballots.unrank(messages, self.n)

    def _codewords(self) -> Array:
        return ordered_strings(self.n)[:, None]

    def _reconstruct(self, masses: Array, trial: int) -> tuple[Array, Array]:
        valid = np.ones(len(masses), bool)
        strings = steps_of(lesser_masses(masses, range(1, self.n + 1), 2), 2, valid)
        self._ballots.check(strings, valid)
        return strings, valid

    def _messages(self, words: Array, carries: Array) -> Array:
        return self._ballots.rank(words.reshape(-1, self.n), carries)
