"""Our code `lanes`: 2h half-strings whose weights never cross, at a rate near 1.

A half-string is a header that lifts it into its lane, data that stays within ±g, and the BCH
checks of the data's prefix parities, two bits each. docs/lanes.md has the proof.
"""

from dataclasses import dataclass
from fractions import Fraction

from ..code import Code, Params, require, require_range
from ..components.bch import Bch, BchParams
from ..components.sources import Product
from ..components.strips import StripWalks
from ..contract import ranked_masses
from ..errors import ParameterError
from ..limits import (
    MAX_ERRORS,
    MAX_FIELD_DEGREE,
    MAX_LANE_WIDTH,
    MAX_LANES_LENGTH,
    MAX_STRINGS,
)
from ..model import Bits, Readout, Word, differences, prefix_weights
from ..structure import BinaryChecks, Key, Reads, Structure, mirrored, sizes_to

Lanes = tuple[Bits, ...]  # the data of each half-string


class LanesCode(Code["LanesParams", Lanes]):
    def __init__(self, params: "LanesParams") -> None:
        super().__init__(params)
        self.bch = Bch(params.component)
        self.data = slice(params.header, params.header + params.component.dimension)

    def half_string(self, s: int, data: Bits) -> Bits:
        """A check is the prefix parity after the first bit of a pair 01 or 10."""
        ones = s * self.params.gap
        body = list(data)
        parities = self.bch.encode([weight % 2 for weight in prefix_weights(data)])
        for pairs, check in enumerate(parities[len(data) :]):
            first = (check - parities[len(data) - 1] - pairs) % 2
            body += first, 1 - first
        return (0,) * (self.params.header - ones) + (1,) * ones + tuple(body)

    def codeword(self, x: Lanes) -> Word:
        v = [self.half_string(s, data) for s, data in enumerate(x)]
        return tuple(v[2 * i] + (0,) * (self.n % 2) + v[2 * i + 1][::-1] for i in range(self.h))

    def origin_of(self, word: Word) -> Lanes:
        return tuple(side[self.data] for c in word for side in (c, c[::-1]))

    def component_word(self, Y: Readout, s: int) -> list[int | None]:
        """The prefix parities of lane s, without its header, at its data and its checks."""
        masses = ranked_masses(Y[: self.n // 2], self.h, s)
        read = masses[self.data] + masses[self.data.stop :: 2]
        return [None if b is None else (b - s * self.params.gap) % 2 for b in read]

    def reconstruct(self, Y: Readout) -> Lanes | None:
        lanes = []
        for s in range(2 * self.h):
            parities = self.bch.decode(self.component_word(Y, s))
            if parities is None:
                return None
            lanes.append(differences(parities[: self.params.component.dimension], 2))
        return tuple(lanes)


def default_width(h: int, n: int, t: int) -> int:
    """The g that wastes least: the header, plus about π²/(8 ln 2) = 1.78 over (g + 1)² a step."""
    steps = n // 2 - 2 * t * (n // 2).bit_length()
    widths = range(1, 257)
    return min(widths, key=lambda g: (2 * h - 1) * g + Fraction(178 * steps, 100 * (g + 1) ** 2))


def _component(bits: int, t: int) -> BchParams:
    """The BCH code over the smallest field whose data and doubled checks fill `bits` bits."""
    for m in range(2, MAX_FIELD_DEGREE + 1):
        length = bits - BchParams(m, 2**m - 1, 2 * t + 1).checks
        if length < 2**m:
            return BchParams(m, length, 2 * t + 1)
    raise ParameterError(f"a BCH code is limited to length 2^{MAX_FIELD_DEGREE} − 1")


@dataclass(frozen=True, kw_only=True)
class LanesParams(Params):
    family = "lanes"
    origin = "ours"
    example = "lanes:h=4,n=1024"

    g: int
    gap: int  # the difference in weight between neighbouring headers
    component: BchParams

    @classmethod
    def resolve(cls, h: int, n: int, t: int = 0, g: int | None = None) -> "LanesParams":
        require_range("h", h, 1, MAX_STRINGS)
        require_range("n", n, 1, MAX_LANES_LENGTH)
        require_range("t", t, 0, MAX_ERRORS)
        g = default_width(h, n, t) if g is None else g
        require_range("g", g, 1, MAX_LANE_WIDTH)
        gap = g + 1 if t else g  # a check bit may stray one step outside the strip
        bch = _component(n // 2 - (2 * h - 1) * gap, t)
        require(bch.dimension >= 1, "room for data in n/2 bits, beside the header and the checks")
        return cls(n=n, h=h, t=t, g=g, gap=gap, component=bch)

    @property
    def header(self) -> int:
        return (2 * self.h - 1) * self.gap

    def make_source(self) -> Product:
        return Product((StripWalks(self.component.dimension, self.g),) * (2 * self.h))

    def make_structure(self) -> Structure:
        half, end = self.n // 2, self.header + self.component.dimension
        runs = sizes_to(end, after=self.header), range(end + 1, half + 1, 2)
        return Structure(
            ranked=sizes_to(half),
            checks=tuple(
                BinaryChecks(self.component, *(Reads(s, run, offset=s * self.gap) for run in runs))
                for s in range(2 * self.h)
            ),
            key=Key.SYMBOLS,
            boundaries=mirrored(self.n, (self.header, end, half)),
            read_sizes=(*runs[0], *runs[1]),
            rests_on=("lanes-order",),
            reduction=("lanes-reduction",),
        )
