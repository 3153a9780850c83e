"""Construction III.4 and Theorem 9: (0, w, p), with (w, p) in a code that corrects 2t errors."""

from dataclasses import dataclass

from ..code import Code, Params, require_range
from ..components.ballots import OrderedStrings
from ..components.binary import BinaryParams, binary_code, binary_family
from ..contract import ranked_masses, read_bits
from ..limits import MAX_ERRORS, MAX_RANKED_LENGTH
from ..model import Bits, Readout, Word
from ..structure import BinaryChecks, Fixed, Key, Reads, Structure, ordered_structure, sizes_to


class Systematic(Code["SystematicParams", Bits]):
    def __init__(self, params: "SystematicParams") -> None:
        super().__init__(params)
        self.component, self.zeros = binary_code(params.component), params.n2 - params.n1

    def codeword(self, x: Bits) -> Word:
        return ((0,) * self.zeros + self.component.encode(x),)

    def origin_of(self, word: Word) -> Bits:
        return word[0][self.zeros : self.params.n2]

    def component_word(self, Y: Readout) -> list[int | None]:
        """The last n2 bits of the string t of Proposition 8."""
        return read_bits(ranked_masses(Y, 1, 0))[self.zeros :]

    def reconstruct(self, Y: Readout) -> Bits | None:
        decoded = self.component.decode(self.component_word(Y))
        return None if decoded is None else decoded[: self.params.n1]


@dataclass(frozen=True, kw_only=True)
class SystematicParams(Params):
    family = "systematic"
    origin = "Construction III.4"
    example = "systematic:n1=7,t=1"

    n1: int
    n2: int
    component: BinaryParams

    @classmethod
    def resolve(cls, n1: int, t: int, component: str = "bch") -> "SystematicParams":
        require_range("n1", n1, 1, MAX_RANKED_LENGTH)
        require_range("t", t, 1, MAX_ERRORS)
        A = binary_family(component).for_dimension(n1, 4 * t + 1)
        return cls(n=2 * A.length - n1, t=t, n1=n1, n2=A.length, component=A)

    def make_source(self) -> OrderedStrings:
        return OrderedStrings(self.n1)

    def make_structure(self) -> Structure:
        zeros = self.n2 - self.n1
        return ordered_structure(
            self.n,
            BinaryChecks(self.component, Reads(0, sizes_to(self.n, after=zeros), bits=True)),
            fixed=(Fixed(0, sizes_to(zeros), 0),),
            key=Key.SYMBOLS,
            boundaries=(zeros,),
            read_sizes=sizes_to(self.n, after=zeros - 1),
            rests_on=("construction-iii-4-order",),
            reduction=("theorem-9-reduction",),
        )

    def unmet_printed_conditions(self) -> list[str]:
        return [] if self.n1 >= 8 else ["n1 ≥ 8 (Lemma 1)"]
