"""Section III-B: the map φ_k on h strings, without errors (Theorem 12) and with (Theorem 13)."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ..bits import chunks, join
from ..code import Code, Params, require, require_range
from ..components.binary import BinaryParams, binary_code, binary_family
from ..components.sources import Digits
from ..contract import ranked_masses, read_bits
from ..limits import MAX_ERRORS, MAX_LENGTH, MAX_STRINGS
from ..model import Bits, Readout, Word, prefix_weights
from ..structure import BinaryChecks, Key, Reads, Structure, mirrored, sizes_to


def halves(z: Word) -> list[Bits]:
    """w_1, …, w_2h. For odd k both halves of a string end with its middle bit, as in z̄."""
    half = (len(z[0]) + 1) // 2
    return [side[:half] for z_i in z for side in (z_i, z_i[::-1])]


def indicator(column: Sequence[int]) -> Bits:
    """r_j, from the column (w_{1,j}, …, w_{2h,j}): 1 where it descends."""
    return tuple(1 * (below < above) for above, below in pairwise((0, *column)))


def short_strings(column: Sequence[int]) -> list[Bits]:
    """u_{1,j}, …, u_{2h,j}."""
    h = len(column) // 2
    weights = prefix_weights(indicator(column))
    return [tuple([1 * (i >= h - ones) for i in range(h)]) for ones in weights]


def phi(z: Word) -> Word:
    """c_i = (v_{2i−1}, reversed v_{2i}); for odd k, without the last block of v_{2i}."""
    h, k, w = len(z), len(z[0]), halves(z)
    u = [short_strings(column) for column in zip(*w)]
    v = [join((*u_j[s], w_sj) for u_j, w_sj in zip(u, w[s])) for s in range(2 * h)]
    return tuple(v[2 * i] + v[2 * i + 1][: k // 2 * (h + 1)][::-1] for i in range(h))


def data_positions(h: int, k: int) -> list[int]:
    """Where the bits of z_i stand in c_i, from 1. The printed proofs have j(h + 1) throughout."""
    return [j * (h + 1) if j <= (k + 1) // 2 else (j - 1) * (h + 1) + 1 for j in range(1, k + 1)]


def read_strings(Y: Readout, h: int) -> list[list[int | None]]:
    """The proofs' estimate of c_1, …, c_h, which trusts the order of masses up to size ⌈n/2⌉."""
    n = len(Y)
    sides = [read_bits(ranked_masses(Y[: (n + 1) // 2], h, s)) for s in range(2 * h)]
    return [sides[2 * i] + sides[2 * i + 1][: n // 2][::-1] for i in range(h)]


def middle_bits(Y: Readout, h: int) -> list[int | None]:
    """For odd k: the order of masses is sure only up to size L, so the totals settle the middle."""
    L = (len(Y) - h - 1) // 2
    at_L, beyond, at_n = Y[L - 1] if L else (0,) * (2 * h), Y[L + h - 1], Y[-1]
    if not len(at_L) == len(beyond) == len(at_n) == 2 * h:
        return [None] * h
    P, S, T = at_L[::2], at_L[1::2], at_n[::2]
    R = sorted((Counter(beyond) - Counter(T_i - P_i for T_i, P_i in zip(T, P))).elements())
    return [(T_i - S_i - R_i) % 2 for T_i, S_i, R_i in zip(T, S, R)]


def read_data(Y: Readout, h: int) -> list[list[int | None]]:
    """The repaired estimate of z_1, …, z_h."""
    k = len(Y) // (h + 1)
    z = [[c[position - 1] for position in data_positions(h, k)] for c in read_strings(Y, h)]
    if k % 2:
        for z_i, bit in zip(z, middle_bits(Y, h)):
            z_i[k // 2] = bit
    return z


class Interleaved(Code["InterleavedParams", Bits]):
    def __init__(self, params: "InterleavedParams") -> None:
        super().__init__(params)
        self.component = binary_code(params.component) if params.component else None

    def codeword(self, x: Bits) -> Word:
        messages = chunks(x, self.params.dimension)
        return phi(tuple(map(self.component.encode, messages) if self.component else messages))

    def origin_of(self, word: Word) -> Bits:
        positions = data_positions(self.h, self.params.data_length)[: self.params.dimension]
        return tuple(c[position - 1] for c in word for position in positions)

    def reconstruct(self, Y: Readout) -> Bits | None:
        x: list[int] = []
        for estimate in read_data(Y, self.h):
            z = self.component.decode(estimate) if self.component else [b or 0 for b in estimate]
            if z is None:
                return None
            x += z[: self.params.dimension]
        return tuple(x)


@dataclass(frozen=True, kw_only=True)
class InterleavedParams(Params):
    family = "interleaved"
    origin = "Theorems 12 and 13"
    example = "interleaved:h=2,k=6"

    data_length: int  # the paper's k; the attribute `k` counts message bits, as in every family
    component: BinaryParams | None  # A_k; None at t = 0

    @classmethod
    def resolve(cls, h: int, k: int, t: int = 0, component: str = "bch") -> "InterleavedParams":
        require_range("h", h, 1, MAX_STRINGS)
        require_range("k", k, 1, MAX_LENGTH)
        require_range("t", t, 0, MAX_ERRORS)
        family = binary_family(component)
        A = family.for_length(k, 8 * t + 1) if t else None
        require(A is None or A.dimension >= 1, "a code of length k that corrects 4t errors")
        return cls(n=k * (h + 1), h=h, t=t, data_length=k, component=A)

    @property
    def dimension(self) -> int:
        """Message bits in each string."""
        return self.component.dimension if self.component else self.data_length

    def make_source(self) -> Digits:
        return Digits(2, self.h * self.dimension)

    def make_structure(self) -> Structure:
        """For odd k the middle bits lie past the ranked sizes, and the totals settle them."""
        h, k = self.h, self.data_length
        front = sizes_to((k + 1) // 2 * (h + 1), step=h + 1)
        back, L = front[: k // 2], k // 2 * (h + 1)
        middle = (L + h, self.n) if k % 2 else ()
        return Structure(
            ranked=sizes_to(L),
            checks=tuple(
                BinaryChecks(self.component, Reads(s, front, True), Reads(s + 1, back[::-1], True))
                for s in range(0, 2 * h, 2)
            ),
            key=Key.SYMBOLS,
            readable=True,
            boundaries=mirrored(self.n, (L, self.n // 2)),
            read_sizes=(*(size for end in back for size in (end - 1, end)), *middle),
            rests_on=("lemma-11-repaired", "theorem-12-reduction"),
            reduction=("theorem-13-reduction",),
        )

    def unmet_printed_conditions(self) -> list[str]:
        return [] if self.h > 1 else ["h > 1"]
