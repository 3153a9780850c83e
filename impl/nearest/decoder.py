"""Three exact methods, the cheapest first. A readout that none of them settles is given up."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..jit import Array
from .findings import Findings
from .scores import Tagged, best_in_list, shortfalls
from .search import Search

if TYPE_CHECKING:
    from ..codec import Codec

_MOST_TIED, _MOST_TIED_BITS = 4096, 2**24
_MOST_LISTED_WORDS, _MOST_LISTED_BITS = 2**23, 2**29
_EFFORT, _EFFORT_A_BIT = 2**26, 256  # in steps of a few nanoseconds


class Decoder:
    """Its tables are built when a readout first needs them."""

    def __init__(self, codec: "Codec[Any]") -> None:
        self._codec = codec

    @cached_property
    def _search(self) -> Search:
        return Search(self._codec._params, self._codec._contains)

    @cached_property
    def _list(self) -> Array | None:
        codec, count = self._codec, self._codec._count()
        most = min(_MOST_LISTED_WORDS, _MOST_LISTED_BITS // (codec.h * codec.n))
        return None if count is not None and count > most else codec._codewords()

    def find(self, masses: Array, Y: Tagged, wanted: int = 2) -> Findings:
        codec = self._codec
        found = Findings(len(masses), codec.h, codec.n, wanted)

        def unsettled() -> Array:
            return np.flatnonzero((Y.perfect >= 0) & ~found.settled)

        if codec._proven:
            self.by_distance(masses, Y, found)
        if codec.h == 1 and len(rows := unsettled()):
            self._search.run(Y, rows, self._effort(), found)
        if len(rows := unsettled()) and self._list is not None:
            by_list(self._list, Y, rows, found)
        if len(rows := unsettled()):
            self._by_symmetry(Y, rows, found)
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
        """No more than a short list would take."""
        n, count = self._codec.n, self._codec._count()
        effort = _EFFORT + _EFFORT_A_BIT * n
        return effort if count is None else min(effort, 4 * count * n)

    def by_distance(self, masses: Array, Y: Tagged, found: Findings) -> None:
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
        """With nothing to share, all codewords tie."""
        codec = self._codec
        rows = rows[~Y.counts[rows, 1:].any(axis=1)]
        if len(rows) and codec._params.has_encoder and codec.k:
            words = codec.encode_batch(np.eye(2, codec.k, -1, np.uint8))
            for row, score in zip(rows.tolist(), Y.most(rows, codec.h)):
                found.add(row, score, words, False)


def by_list(codewords: Array, Y: Tagged, rows: Array, found: Findings) -> None:
    for row, most in zip(rows.tolist(), Y.most(rows, codewords.shape[1])):
        short, words, complete = best_in_list(codewords, Y, row, found.wanted)
        if len(words):
            found.add(row, most - short, words, complete)
