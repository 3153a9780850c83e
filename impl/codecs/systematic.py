"""`systematic`: differences of the lesser masses, corrected in the binary component."""

import numpy as np

from ...spec.constructions.systematic import SystematicParams
from ..codec import Codec
from ..components.ballots import Ballots
from ..components.concatenated import binary_code
from ..components.listing import ordered_strings, words_from
from ..jit import Array, kernel


@kernel
def _read_bits(masses: Array, zeros: int, out: Array) -> None:
    """Proposition 8: a bit is the step between two lesser masses, and −1 if either is erased."""
    for w in range(len(out)):
        previous = 0  # the weight of the leading zeros is known
        for i in range(out.shape[1]):
            mass = masses[w, np.uint64(zeros + i), 0]
            out[w, i], previous = -1 if min(mass, previous) < 0 else (mass - previous) & 1, mass


class SystematicCodec(Codec[SystematicParams]):
    def __init__(self, params: SystematicParams) -> None:
        super().__init__(params)
        self._component = binary_code(params.component)
        self._ballots, self._zeros = Ballots.ordered(params.n1, self.k), params.n2 - params.n1

    def _words(self, coded: Array) -> Array:
        words = np.zeros((len(coded), self.n), np.uint8)
        words[:, self._zeros :] = coded & 1  # a failed row may hold −1
        return words

    def _strings(self, words: Array) -> Array:
        return words.reshape(-1, self.n)[:, self._zeros : self._params.n2].copy()

    def _encode(self, messages: Array) -> Array:
        return self._protected(self._ballots.unrank(messages, self._params.n1))

    def _protected(self, strings: Array) -> Array:
        return self._words(self._component.encode(strings))

    def _codewords(self) -> Array:
        return words_from(ordered_strings(self._params.n1), self._protected, 1, self.n)

    def _reconstruct(self, masses: Array, trial: int) -> tuple[Array, Array]:
        bits = np.empty((len(masses), self._params.n2), np.int32)
        _read_bits(masses, self._zeros, bits)
        valid = self._component.decode(bits)
        words = self._words(bits)
        self._ballots.check(self._strings(words), valid)
        return words, valid

    def _messages(self, words: Array, carries: Array) -> Array:
        return self._ballots.rank(self._strings(words), carries)
