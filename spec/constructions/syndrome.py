"""Construction III.3 and Theorem 7: (0, w, reversed p), where p protects the syndrome of w."""

from dataclasses import dataclass
from math import log2

from ..bits import chunks, to_number
from ..code import Code, require, require_range
from ..components.ballots import OrderedStrings
from ..components.bch import Bch, BchParams
from ..contract import ranked_masses, residues
from ..limits import MAX_ERRORS, MAX_RANKED_LENGTH
from ..model import Bits, Readout, Word, differences, prefix_weights
from ..structure import BinaryChecks, Fixed, Key, Reads, Structure, ordered_structure, sizes_to
from .grs import binary_differences
from .prefix_sums import (
    Elements,
    PrefixSumParams,
    prefix_sum_checks,
    prefix_sum_code,
    resolve_points,
    resolve_prime,
)


class Syndrome(Code["SyndromeParams", Bits]):
    def __init__(self, params: "SyndromeParams") -> None:
        super().__init__(params)
        self.grs, self.bch = prefix_sum_code(params), Bch(params.component)
        self.n1, self.n2 = params.n1, params.n2

    def codeword(self, x: Bits) -> Word:
        w = x
        places = range(self.params.symbol_bits)[::-1]
        u = tuple(s >> place & 1 for s in self.grs.syndrome(prefix_weights(w)) for place in places)
        v = self.bch.encode(u + (0,) * (self.params.component.dimension - len(u)))
        p = differences(v, 2)  # so that the prefix sums of p are v, modulo 2
        return ((0,) * self.n2 + w + p[::-1],)

    def origin_of(self, word: Word) -> Bits:
        return word[0][self.n2 : self.n2 + self.n1]

    def parity_word(self, Y: Readout) -> list[int | None]:
        """ỹ_j = (b_j + b̄_j) mod 2 for j ≤ n2."""
        return [sum(Y_j) % 2 if len(Y_j) == 2 else None for Y_j in Y[: self.n2]]

    def component_word(self, Y: Readout) -> list[int | None]:
        """y_j = b_{n2+j}. The printed proof has b_j."""
        return residues(ranked_masses(Y, 1, 0)[self.n2 : self.n2 + self.n1], self.params.p)

    def recover_syndrome(self, Y: Readout) -> list[int] | None:
        v = self.bch.decode(self.parity_word(Y))
        if v is None:
            return None
        return [to_number(bits) for bits in chunks(v, self.params.symbol_bits)[: 2 * self.t]]

    def reconstruct(self, Y: Readout) -> Bits | None:
        syndrome = self.recover_syndrome(Y)
        x = None if syndrome is None else self.grs.decode(self.component_word(Y), syndrome)
        return None if x is None else binary_differences(x, self.params.p)


def symbol_bits(p: int) -> int:
    """⌈log p⌉."""
    return (p - 1).bit_length()


def printed_conditions(n1: int, n2: int, t: int) -> dict[str, bool]:
    return {
        "4(log n1 + 1)² < n2": 4 * (log2(n1) + 1) ** 2 < n2,
        "n2 < n1": n2 < n1,
        "2t < √n2": 4 * t * t < n2,
        "n2 + 1 is a power of 2": (n2 + 1).bit_count() == 1,
    }


@dataclass(frozen=True, kw_only=True)
class SyndromeParams(PrefixSumParams):
    family = "syndrome"
    origin = "Construction III.3"
    example = "syndrome:n1=512,n2=511,t=11"

    n1: int
    n2: int
    component: BchParams

    @classmethod
    def resolve(
        cls,
        n1: int,
        *,
        n2: int | None = None,
        t: int,
        p: int | None = None,
        alpha: Elements | None = None,
    ) -> "SyndromeParams":
        require_range("n1", n1, 1, MAX_RANKED_LENGTH)
        require_range("t", t, 1, MAX_ERRORS)
        p = resolve_prime("n1", n1, p)
        bits = 2 * t * symbol_bits(p)
        if n2 is None:
            n2 = BchParams.for_dimension(bits, 2 * t + 1).length
        bch = BchParams.for_length(n2, 2 * t + 1)
        require(
            bch.dimension >= bits,
            f"room for the 2t⌈log p⌉ = {bits} syndrome bits, but the BCH code of length n2 and "
            f"distance 2t + 1 holds {max(0, bch.dimension)}",
        )
        alpha, omega = resolve_points(n1, p, alpha), (1,) * n1
        return cls(n=n1 + 2 * n2, t=t, n1=n1, n2=n2, p=p, alpha=alpha, omega=omega, component=bch)

    @property
    def symbol_bits(self) -> int:
        return symbol_bits(self.p)

    def make_source(self) -> OrderedStrings:
        return OrderedStrings(self.n1)

    def make_structure(self) -> Structure:
        tail, bits = sizes_to(self.n2), self.symbol_bits
        syndrome = (Reads(1, tail[l * bits : (l + 1) * bits]) for l in range(2 * self.t))
        return ordered_structure(
            self.n,
            BinaryChecks(self.component, Reads(1, tail)),
            prefix_sum_checks(self, sizes_to(self.n2 + self.n1, after=self.n2), *syndrome),
            fixed=(Fixed(0, tail, 0),),
            key=Key.SYMBOLS,
            boundaries=(2 * self.t * bits, self.component.dimension, self.n2),
            read_sizes=sizes_to(self.n2 + self.n1),
            rests_on=("construction-iii-3-order",),
            reduction=("theorem-7-reduction",),
        )

    def unmet_printed_conditions(self) -> list[str]:
        printed = printed_conditions(self.n1, self.n2, self.t)
        unmet = [condition for condition, holds in printed.items() if not holds]
        return unmet + super().unmet_printed_conditions()
