"""Finds the codeword nearest to a readout, by four exact methods of which the cheapest come first.

If none of them settles a readout, the decoder gives up on it.
"""

from functools import cached_property
from threading import Event
from typing import Any, Protocol

import numpy as np

from ...spec.constructions.weighed import WeighedParams
from ..jit import Array
from .findings import Findings
from .pair_search import PairSearch
from .scores import Tagged, best_in_list, shortfalls
from .search import Search

_MOST_TIED, _MOST_TIED_BITS = 4096, 2**24
_MOST_LISTED_WORDS, _MOST_LISTED_BITS = 2**23, 2**29
_SHORT_LIST_BITS = 2**12
_EFFORT, _EFFORT_A_BIT = 2**26, 256  # in steps of a few nanoseconds


class SearchedCodec(Protocol):
    """What the nearest decoder asks of a codec. `impl.codec.Codec` describes each part."""

    n: int
    h: int
    t: int
    _params: Any
    _proven: bool

    @property
    def k(self) -> int: ...

    def _contains(self, words: Array) -> Array: ...

    def _count(self) -> int | None: ...

    def _codewords(self) -> Array | None: ...

    def encode_batch(self, messages: Any) -> Array: ...

    def decode_batch(self, masses: Any, *, messages: bool, threads: int) -> Any: ...


class Decoder:
    """Its tables are built when a readout first needs them."""

    def __init__(self, codec: SearchedCodec) -> None:
        self._codec = codec

    @cached_property
    def _search(self) -> Search | PairSearch:
        search = Search if self._codec.h == 1 else PairSearch
        return search(self._codec._params, self._codec._contains)

    @cached_property
    def _list(self) -> Array | None:
        codec, count = self._codec, self._codec._count()
        most = min(_MOST_LISTED_WORDS, _MOST_LISTED_BITS // (codec.h * codec.n))
        return None if count is not None and count > most else codec._codewords()

    def find(
        self, masses: Array, Y: Tagged, wanted: int = 2, stop: Event | None = None
    ) -> Findings:
        codec = self._codec
        found = Findings(len(masses), codec.h, codec.n, wanted, stop)

        valid = Y.perfect >= 0
        self._by_symmetry(Y, np.flatnonzero(valid), found)
        if codec._proven:
            self._by_distance(masses, Y, found)
        if len(rows := np.flatnonzero(valid & (found.count == 0))) and (effort := self._effort()):
            self._search.run(Y, rows, effort, found)
        if len(rows := np.flatnonzero(valid & ~found.settled)) and self._list is not None:
            _by_list(self._list, Y, rows, found)
        return found

    def tie(self, masses: Array, Y: Tagged) -> tuple[Array, bool]:
        """For one ambiguous readout: tied codewords in ascending order, and if that is all."""
        wanted = max(2, min(_MOST_TIED, _MOST_TIED_BITS // (self._codec.h * self._codec.n)))
        found = self.find(masses, Y, wanted)
        words = found.tied[0]
        return words[sorted(range(len(words)), key=lambda i: words[i].tobytes())], bool(
            found.complete[0]
        )

    def _effort(self) -> int:
        """How much work the search may do before the list of all codewords is used instead.

        It gets about as long as the list would take, and none if the list is very short.
        """
        n, count = self._codec.n, self._codec._count()
        listed_bits = _MOST_LISTED_BITS if count is None else count * n
        is_pair = self._codec.h == 2 and isinstance(self._codec._params, WeighedParams)
        if not (self._codec.h == 1 or is_pair) or listed_bits <= _SHORT_LIST_BITS:
            return 0
        return min(_EFFORT + _EFFORT_A_BIT * n, 4 * listed_bits)

    def _by_distance(self, masses: Array, Y: Tagged, found: Findings) -> None:
        """Any other codeword differs from the contract's answer at 2t + 1 sizes. It loses at each
        size that the answer has right, and in all it can gain only the answer's shortfall."""
        codec = self._codec
        batch = codec.decode_batch(masses, messages=False, threads=1)
        rows = np.flatnonzero(batch.ok)
        short = shortfalls(batch.codewords[rows], Y, rows)
        sure = short + batch.corrected[rows].sum(axis=1) <= 2 * codec.t
        rows, short = rows[sure], short[sure]
        found.add_unique(rows, Y.most(rows, codec.h) - short, batch.codewords[rows])

    def _by_symmetry(self, Y: Tagged, rows: Array, found: Findings) -> None:
        """Settle the readouts that no codeword shares anything with: there all codewords tie."""
        codec = self._codec
        rows = rows[~Y.counts[rows, 1:].any(axis=1)]
        if len(rows) and codec._params.has_encoder and codec.k:
            words = codec.encode_batch(np.eye(2, codec.k, -1, np.uint8))
            for row, score in zip(rows.tolist(), Y.most(rows, codec.h)):
                found.add(row, score, words, False)


def _by_list(codewords: Array, Y: Tagged, rows: Array, found: Findings) -> None:
    for row, most in zip(rows.tolist(), Y.most(rows, codewords.shape[1])):
        found.stop_if_asked()
        short, words, complete = best_in_list(codewords, Y, row, found.wanted)
        found.add(row, most - short, words, complete)
