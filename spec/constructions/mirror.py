"""Our code `mirror`: sizes j and n − j say the same, so a component of distance t + 1 is enough.

docs/mirror.md has the proof.
"""

from collections import Counter
from dataclasses import dataclass

from ..code import Code, Params, require, require_range
from ..components.ballots import Ballots, fold, unfold
from ..components.bch import Bch, BchParams
from ..components.sources import Digits, Product
from ..contract import cost
from ..limits import MAX_ERRORS, MAX_RANKED_LENGTH
from ..model import Bits, Masses, Readout, Word, differences, prefix_weights, suffix_weights
from ..structure import BinaryChecks, Key, Reads, Structure, ordered_structure, sizes_to

Payload = tuple[Bits, Bits]  # the outer walk, and the middle bit if n is odd


def reflect(masses: Masses, W: int) -> Masses:
    """The mirror identity: the masses at size n − j, from those at size j and the weight."""
    return tuple(W - mass for mass in reversed(masses))


def symbol(lo: int, hi: int) -> int:
    """(lo mod 2, hi mod 2) as an element of GF(4)."""
    return 2 * (lo % 2) + hi % 2


def symbols(c: Bits) -> tuple[int, ...]:
    return tuple(map(symbol, prefix_weights(c), suffix_weights(c)))[: len(c) // 2]


def from_symbols(x: tuple[int, ...], middle: Bits = ()) -> Bits:
    front, back = differences((s >> 1 for s in x), 2), differences((s & 1 for s in x), 2)
    return front + middle + back[::-1]


def vote_weight(Y: Readout) -> int | None:
    """Each pair of sizes {j, n − j}, 0 ≤ j ≤ n/2, votes for the weight that makes it agree."""
    n, parts = len(Y), ((0, 0), *Y)
    pairs = [(parts[j], parts[n - j]) for j in range(n // 2 + 1)]
    votes = Counter(
        a[0] + b[1] for a, b in pairs if len(a) == len(b) == 2 and a[0] + b[1] == a[1] + b[0]
    )
    return votes.most_common(1)[0][0] if votes else None


def copies(Y: Readout, W: int) -> list[list[int]]:
    """For each j ≤ n/2, the symbols that the unerased sizes among j and n − j give."""
    n, found = len(Y), []
    for j in range(1, n // 2 + 1):
        views = [Y[j - 1]] if 2 * j == n else [Y[j - 1], reflect(Y[n - j - 1], W)]
        found.append([symbol(*masses) for masses in views if len(masses) == 2])
    return found


class Mirror(Code["MirrorParams", Payload]):
    def __init__(self, params: "MirrorParams") -> None:
        super().__init__(params)
        self.bch = Bch(params.component)

    def codeword(self, x: Payload) -> Word:
        walk, middle = x
        return (from_symbols(self.bch.encode(symbols(fold(walk))), middle),)

    def origin_of(self, word: Word) -> Payload:
        c, half = word[0], self.n // 2
        return unfold(c)[: 2 * self.params.component.dimension + 1], c[half : self.n - half]

    def reconstruct(self, Y: Readout) -> Payload | None:
        """Copies that disagree are an erasure; a lone copy is first trusted, then erased."""
        W = vote_weight(Y)
        if W is None:
            return None
        found = copies(Y, W)
        for needed in (1, 2):
            x = self.bch.decode(
                [seen[0] if len(seen) >= needed and seen[0] == seen[-1] else None for seen in found]
            )
            if x is not None:
                c = from_symbols(x, ((W - sum(from_symbols(x))) % 2,) * (self.n % 2))
                if (c,) in self and cost((c,), Y) <= 2 * self.t:
                    return self.origin_of((c,))
        return None


@dataclass(frozen=True, kw_only=True)
class MirrorParams(Params):
    family = "mirror"
    origin = "ours"
    example = "mirror:n=255,t=4"

    component: BchParams

    @classmethod
    def resolve(cls, n: int, t: int) -> "MirrorParams":
        require_range("n", n, 1, MAX_RANKED_LENGTH)
        require(4 * t <= n, "t ≤ n/4")
        require_range("t", t, 0, MAX_ERRORS)
        options = [BchParams.for_length(n // 2, t + 1, 2, first_root) for first_root in (1, 0)]
        bch = min(options, key=lambda option: option.checks)
        require(
            2 * bch.checks < (n + 1) // 2,
            f"room for a message beside the {bch.checks} check symbols and the walk above them",
        )
        return cls(n=n, t=t, component=bch)

    @property
    def walk_bits(self) -> int:
        """Message bits in the walk. For odd n, one more follows as the middle bit."""
        return self.k - self.n % 2

    def make_source(self) -> Product:
        """Suffix weight − prefix weight ends at r or more, so any r check steps keep the order."""
        free, r = self.component.dimension, self.component.checks
        return Product((Ballots(2 * free + 1, 2 * r + 1), Digits(2, self.n % 2)))

    def make_structure(self) -> Structure:
        half = sizes_to(self.n // 2)
        return ordered_structure(
            self.n,
            BinaryChecks(self.component, Reads(0, half), Reads(1, half)),
            key=Key.SYMBOLS_AND_WEIGHT,
            boundaries=(self.component.dimension,),
            rests_on=("mirror-order",),
            reduction=("mirror-reduction",),
        )
