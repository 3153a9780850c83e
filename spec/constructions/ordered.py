"""Lemma 1 and Proposition 2: ordered strings, read back from an error-free readout."""

from dataclasses import dataclass

from ..code import Code, Params, require, require_range
from ..components.ballots import OrderedStrings
from ..limits import MAX_RANKED_LENGTH
from ..model import Bits, Readout, Word, differences
from ..structure import Structure, ordered_structure


class Ordered(Code["OrderedParams", Bits]):
    def codeword(self, x: Bits) -> Word:
        return (x,)

    def origin_of(self, word: Word) -> Bits:
        return word[0]

    def reconstruct(self, Y: Readout) -> Bits:
        """By Proposition 2, the lesser mass of each size is the prefix's."""
        return differences((min(Y_j, default=0) for Y_j in Y), 2)


@dataclass(frozen=True, kw_only=True)
class OrderedParams(Params):
    family = "ordered"
    origin = "Lemma 1"
    example = "ordered:n=12"

    @classmethod
    def resolve(cls, n: int, t: int = 0) -> "OrderedParams":
        require_range("n", n, 1, MAX_RANKED_LENGTH)
        require(t == 0, "t = 0, as ordered strings correct no errors")
        return cls(n=n, t=t)

    def make_source(self) -> OrderedStrings:
        return OrderedStrings(self.n)

    def make_structure(self) -> Structure:
        return ordered_structure(self.n)

    def unmet_printed_conditions(self) -> list[str]:
        return [] if self.n >= 8 else ["n ≥ 8"]
