"""`grs`: algebraic decoding at any length; a short code's messages index its sorted words."""

from functools import cached_property

import numpy as np

from ...spec.constructions.grs import GrsParams
from ..arrays import bits_to_symbols, symbols_to_bits
from ..codec import Codec
from ..components.ballots import check_ordered
from ..components.derived import DerivedNumbering
from ..components.grs import Grs
from ..jit import Array
from ..readouts import lesser_masses, steps_of


class GrsCodec(Codec[GrsParams]):
    def __init__(self, params: GrsParams) -> None:
        super().__init__(params)
        self._grs = Grs(params.p, params.alpha, params.omega, 2 * params.t)

    @cached_property
    def _numbers(self) -> Array:
        """The codewords as ascending numbers. Heads and tails are joined by sorting syndromes."""
        back = self.n // 2
        heads, tails = np.arange(2 ** (self.n - back)) << back, np.arange(2**back)
        wanted, offered = -self._syndromes(heads) % self._grs.p, self._syndromes(tails)
        # The checks are linear, so a head fits the tails whose syndrome cancels its own.
        labels = np.unique(np.vstack([wanted, offered]), axis=0, return_inverse=True)[1].ravel()
        order = np.argsort(labels[len(heads) :], kind="stable")
        sorted_labels = labels[len(heads) :][order]
        starts, stops = (
            np.searchsorted(sorted_labels, labels[: len(heads)], side) for side in ("left", "right")
        )
        numbers = np.concatenate([head | order[a:b] for head, a, b in zip(heads, starts, stops)])
        ordered = np.ones(len(numbers), bool)
        check_ordered(self._strings(numbers), ordered)
        return numbers[ordered]

    @cached_property
    def _derived(self) -> DerivedNumbering:
        return DerivedNumbering(self._params.make_source().encoder)

    def _strings(self, numbers: Array) -> Array:
        return symbols_to_bits(numbers[:, None], self.n).astype(np.uint8)

    def _syndromes(self, numbers: Array) -> Array:
        return self._grs.syndromes(self._strings(numbers).cumsum(axis=1, dtype=np.int32))

    def _encode(self, messages: Array) -> Array:
        if not self._params.has_direct_encoder:
            return self._derived.encode(messages)
        return self._strings(self._numbers[messages @ (1 << np.arange(self.k)[::-1])])

    def _codewords(self) -> Array | None:
        return self._strings(self._numbers)[:, None] if self._params.is_counted else None

    def _reconstruct(self, masses: Array, trial: int) -> tuple[Array, Array]:
        sums = lesser_masses(masses, range(1, self.n + 1), self._grs.p)
        valid = self._grs.decode(sums)
        strings = steps_of(sums, self._grs.p, valid)
        check_ordered(strings, valid)
        return strings, valid

    def _messages(self, words: Array, carries: Array) -> Array:
        if not self._params.has_direct_encoder:
            return self._derived.messages(words[:, 0], carries)
        ranks = np.searchsorted(self._numbers, bits_to_symbols(words[:, 0], self.n))
        carries &= ranks[:, 0] < 2**self.k
        return symbols_to_bits(ranks, self.k)
