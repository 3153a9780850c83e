"""Construction III.2 and Theorem 6: each symbol of D_{n1} becomes a block of 2p − 1 bits."""

from dataclasses import dataclass

from ..bits import chunks, join
from ..code import Code
from ..components.sources import Digits
from ..contract import ranked_masses, residues
from ..model import Readout, Word, differences, prefix_weights
from ..structure import Fixed, Key, Structure, sizes_to
from .prefix_sums import Elements, PrefixSumParams, prefix_sum_checks, prefix_sum_code, resolve_code

Symbols = tuple[int, ...]


class Unary(Code["UnaryParams", Symbols]):
    """The source holds the first n1 − 2t symbols of a word of D_{n1}, which fix the rest."""

    def __init__(self, params: "UnaryParams") -> None:
        super().__init__(params)
        self.grs = prefix_sum_code(params)
        self.p, self.block, self.free = params.p, 2 * params.p - 1, params.n1 - 2 * params.t

    def codeword(self, x: Symbols) -> Word:
        s = self.grs.decode([*residues(prefix_weights(x), self.p), *[None] * (2 * self.t)])
        assert s is not None  # any 2t erasures can be filled
        return self.blocks(differences(s, self.p))

    def blocks(self, c: Symbols) -> Word:
        """c_j ones in the first ⌈n1/2⌉ blocks and p + c_j in the others, then zeros."""
        light = (len(c) + 1) // 2
        weights = [c_j if j <= light else self.p + c_j for j, c_j in enumerate(c, 1)]
        return (join([1 * (i < ones) for i in range(self.block)] for ones in weights),)

    def origin_of(self, word: Word) -> Symbols:
        return tuple(sum(block) % self.p for block in chunks(word[0], self.block)[: self.free])

    def component_word(self, Y: Readout) -> list[int | None]:
        """y_j = b_{j(2p−1)} mod p. The printed proof has y_j = b_j."""
        return residues(ranked_masses(Y, 1, 0)[self.block - 1 :: self.block], self.p)

    def reconstruct(self, Y: Readout) -> Symbols | None:
        s = self.grs.decode(self.component_word(Y))
        return None if s is None else differences(s, self.p)[: self.free]


@dataclass(frozen=True, kw_only=True)
class UnaryParams(PrefixSumParams):
    family = "unary"
    origin = "Construction III.2"
    example = "unary:n1=6,t=1"

    n1: int

    @classmethod
    def resolve(
        cls,
        n1: int,
        t: int,
        p: int | None = None,
        alpha: Elements | None = None,
        omega: Elements | None = None,
    ) -> "UnaryParams":
        return cls(n1=n1, **resolve_code("n1", n1, t, p, alpha, omega, lambda p: 2 * p - 1))

    def make_source(self) -> Digits:
        return Digits(self.p, self.n1 - 2 * self.t)

    def make_structure(self) -> Structure:
        """A light block ends with p zeros, and a heavy one starts with p ones."""
        p, block, light = self.p, 2 * self.p - 1, (self.n1 + 1) // 2
        ends = sizes_to(self.n, step=block)
        zeros = [Fixed(0, sizes_to(end, after=end - p), 0) for end in ends[:light]]
        ones = [Fixed(1, sizes_to(end, after=end - p), 1) for end in ends[: self.n1 - light]]
        return Structure(
            ranked=ends,
            checks=(prefix_sum_checks(self, ends),),
            fixed=(*zeros, *ones),
            key=Key.SYMBOLS,
            boundaries=ends[:-1],
            read_sizes=ends,
            rests_on=("construction-iii-2-order",),
            reduction=("theorem-6-reduction",),
        )
