"""Our code `weighed`: ordered strings that their weights tell apart, at almost no cost.

String i has weight i modulo h. Two such strings can always be separated, even with errors. More
of them can be if the word is forced, which seeds see to. docs/weighed.md has the proofs.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations

from ..bits import to_bits
from ..code import AnyCode, Code, Params, require, require_range
from ..components.ballots import Ballots, fold, unfold
from ..components.bch import Bch, BchParams
from ..components.forced import follow
from ..components.seeded import TRIM_BITS, SeededWords
from ..components.sources import Digits, Product
from ..contract import erasures
from ..errors import DecodingError, InputError, Reason
from ..limits import MAX_ERRORS, MAX_RANKED_LENGTH, MAX_WEIGHED_STRINGS
from ..model import Bits, Masses, Readout, Word, plain
from ..structure import BinaryChecks, Fixed, Key, Reads, Structure, mirrored, sizes_to
from .mirror import from_symbols, symbol, symbols

Payload = tuple[Bits, Bits]  # a string's walk, and its last 2t bits
Payloads = tuple[Payload, ...]


def separate(near: Masses, far: Masses, weights: Sequence[int]) -> tuple[Masses, Masses] | None:
    """Each string's two masses at size j, from the four at size j and the four at size n − j.

    If the two weights differ, at most one way to share out the near masses gives the far ones.
    """
    for chosen in combinations(range(4), 2) if len(near) == 4 else ():
        first = tuple(near[rank] for rank in chosen)
        second = tuple(near[rank] for rank in range(4) if rank not in chosen)
        reflected = [W - mass for W, masses in zip(weights, (first, second)) for mass in masses]
        if tuple(sorted(reflected)) == far:
            return first, second
    return None


def vote_weights(Y: Readout, t: int) -> tuple[int, int] | None:
    """The even weight and the odd one, from 2t + 1 votes on their sum and on the greater one.

    The masses at sizes j and n − j add up to twice the sum. A string begins with 2t zeros, so
    its suffixes of the last 2t + 1 sizes have its whole weight.
    """
    n, parts = len(Y), ((0, 0, 0, 0), *Y)
    pairs = [(parts[j], parts[n - j]) for j in range(2 * t + 1)]
    total = _commonest(sum(near + far) // 2 for near, far in pairs if len(near) == len(far) == 4)
    greater = _commonest(far[-1] for _, far in pairs if len(far) == 4)
    if total is None or greater is None:
        return None
    return (total - greater, greater) if greater % 2 else (greater, total - greater)


def _commonest(votes: Iterable[int]) -> int | None:
    return next((vote for vote, _ in Counter(votes).most_common(1)), None)


class WeighedPair(Code["WeighedParams", Payloads]):
    """h = 2. The checks are those of `mirror`, but of distance 2t + 1."""

    def __init__(self, params: "WeighedParams") -> None:
        super().__init__(params)
        self.bch = Bch(params.pair_component)

    def with_parity(self, i: int, x: tuple[int, ...]) -> Bits:
        """The string with the symbols x, whose middle makes its weight i modulo 2."""
        last = x[-1] if x else 0
        return from_symbols(x, (0,) * (1 - self.n % 2) + (last >> 1 ^ last & 1 ^ i,))

    def codeword(self, x: Payloads) -> Word:
        outer = [(0,) * 2 * self.t + fold(walk) + tail for walk, tail in x]
        return tuple(self.with_parity(i, self.bch.encode(symbols(c))) for i, c in enumerate(outer))

    def origin_of(self, word: Word) -> Payloads:
        start, stop = 2 * self.t, self.n - 2 * self.t
        return tuple((unfold(c[start:stop])[: self.params.walks.length], c[stop:]) for c in word)

    def reconstruct(self, Y: Readout) -> Payloads | None:
        """A position whose masses cannot be separated is an erasure in both strings."""
        weights = vote_weights(Y, self.t)
        if weights is None:
            return None
        positions = sizes_to(self.bch.params.length)
        masses = [separate(Y[j - 1], Y[self.n - j - 1], weights) for j in positions]
        word = []
        for i in range(2):
            x = self.bch.decode([None if both is None else symbol(*both[i]) for both in masses])
            if x is None:
                return None
            word.append(self.with_parity(i, x))
        return self.origin_of(tuple(word))


class WeighedBySeeds(Code["WeighedParams", Word]):
    """h ≥ 3. The source holds the codewords themselves."""

    def codeword(self, x: Word) -> Word:
        return x

    def origin_of(self, word: Word) -> Word:
        return word

    def reconstruct(self, Y: Readout) -> Word | None:
        """Size n holds each weight twice, and a weight modulo h says which string has it."""
        weights = {W % self.h: W for W in Y[-1]}
        if erasures(Y, self.h) or len(weights) < self.h:
            return None
        return follow(Y, [weights[i] for i in range(self.h)])

    def message(self, word: Word) -> Bits:
        """Any seed and any trim will do, so several codewords carry the same message."""
        if word not in self:
            raise InputError(f"this is not a codeword of {self.name}")
        if not self.params.seeded_words.carries_message(plain(word)):
            raise DecodingError(Reason.NO_MESSAGE)
        return to_bits(self.source.rank(plain(word)), self.k)


def weighed_code(params: "WeighedParams") -> AnyCode:
    return WeighedPair(params) if params.h == 2 else WeighedBySeeds(params)


@dataclass(frozen=True, kw_only=True)
class WeighedParams(Params):
    family = "weighed"
    origin = "ours"
    example = "weighed:h=2,n=1024,t=4"

    component: BchParams | None = None  # for h = 2
    seed_bits: int | None = None  # for h ≥ 3

    @classmethod
    def resolve(cls, h: int, n: int, t: int = 0) -> "WeighedParams":
        require(h >= 2, "h ≥ 2; for one string, use mirror")
        require_range("h", h, 2, MAX_WEIGHED_STRINGS)
        require_range("n", n, 1, MAX_RANKED_LENGTH)
        require_range("t", t, 0, MAX_ERRORS)
        return cls._pair(n, t) if h == 2 else cls._by_seeds(h, n, t)

    @classmethod
    def _pair(cls, n: int, t: int) -> "WeighedParams":
        length = (n - 1) // 2
        require(2 * t < length, "room for a message beside the 2t leading zeros and the middle")
        options = [BchParams.for_length(length, 2 * t + 1, 2, first_root) for first_root in (1, 0)]
        bch = min(options, key=lambda option: option.checks)
        require(
            2 * t + 2 * bch.checks <= length,
            f"room for 2t zeros, {bch.checks} check symbols and the walk above them",
        )
        return cls(n=n, h=2, t=t, component=bch)

    @classmethod
    def _by_seeds(cls, h: int, n: int, t: int) -> "WeighedParams":
        """Both rules come from the rates that benchmarks/weighed.py measures."""
        require(t == 0, "t = 0 for h ≥ 3; for more strings with errors, use lanes")
        require(
            n >= 4 * h**2,
            "n ≥ 4h², so that the estimated chance that no seed serves is below 2^-40",
        )
        seed_bits = 8 + h // 3
        return cls(n=n, h=h, t=t, seed_bits=seed_bits + (n - seed_bits - TRIM_BITS) % 2)

    @property
    def is_counted(self) -> bool:
        return self.h == 2

    @property
    def pair_component(self) -> BchParams:
        assert self.component is not None
        return self.component

    @property
    def seeded_words(self) -> SeededWords:
        assert self.seed_bits is not None
        return SeededWords(self.h, self.n, self.seed_bits)

    @property
    def walks(self) -> Ballots:
        """Those of one string. For h = 2 they end at height r or more, above the r checks."""
        if self.h > 2:
            return self.seeded_words.walks
        bch = self.pair_component
        return Ballots(2 * (bch.dimension - 2 * self.t) + 1, 2 * bch.checks + 1)

    def make_source(self) -> Product | SeededWords:
        if self.h > 2:
            return self.seeded_words
        return Product((Product((self.walks, Digits(2, 2 * self.t))),) * 2)

    def make_structure(self) -> Structure:
        n, zeros = self.n, 2 * self.t
        if self.h > 2:
            return Structure(
                weighed=True,
                readable=True,
                boundaries=mirrored(n, (self.walks.length // 2, n // 2)),
                read_sizes=sizes_to(n),
                rests_on=("weighed-forced",),
            )
        bch = self.pair_component
        half, middle_zero = sizes_to(bch.length), sizes_to(n // 2, after=bch.length)
        return Structure(
            weighed=True,
            checks=tuple(BinaryChecks(bch, Reads(s, half), Reads(s + 1, half)) for s in (0, 2)),
            fixed=tuple(Fixed(s, run, 0) for s in (0, 2) for run in (sizes_to(zeros), middle_zero)),
            key=Key.SYMBOLS,
            boundaries=mirrored(n, (zeros, bch.dimension, bch.length)),
            read_sizes=(*half, *sizes_to(n, after=n - bch.length - 1)),
            rests_on=("weighed-order",),
            reduction=("weighed-reduction",),
        )
