"""The base classes of every construction: `Params` for its parameters, `Code` for its words."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from random import Random
from typing import Any, ClassVar, Generic, TypeVar

from .bits import to_bits, to_number
from .components.sources import Source
from .contract import Decoded, decode_by_search, erasures, filled
from .errors import DecodingError, InputError, ParameterError, Reason
from .limits import MAX_ERRORS, MAX_LENGTH, MAX_STRINGS, MAX_TOTAL_BITS
from .model import Bits, Readout, Word, as_readout, plain
from .nearest import Nearest, nearest_among
from .structure import Structure, sizes_to


def require(holds: bool, condition: str) -> None:
    if not holds:
        raise ParameterError(f"needs {condition}")


def require_range(key: str, value: int, least: int, most: int) -> None:
    require(value >= least, f"{key} ≥ {least}")
    require(value <= most, f"{key} ≤ {most:,} (a limit of this software)")


@dataclass(frozen=True, kw_only=True)
class Params(ABC):
    """A code's parameters with every default filled in.

    Each family has a class method `resolve`, whose arguments are the keys of a code name.
    """

    family: ClassVar[str]
    origin: ClassVar[str]  # where the construction comes from
    example: ClassVar[str]

    n: int
    h: int = 1
    t: int
    name: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        require_range("n", self.n, 1, MAX_LENGTH)
        require_range("h", self.h, 1, MAX_STRINGS)
        require_range("t", self.t, 0, MAX_ERRORS)
        require_range("h·n", self.h * self.n, 1, MAX_TOTAL_BITS)

    @abstractmethod
    def make_source(self) -> Source[Any]: ...

    def make_structure(self) -> Structure:
        """What holds of every codeword. By default, nothing is known."""
        return Structure(read_sizes=sizes_to(self.n))

    @cached_property
    def structure(self) -> Structure:
        return self.make_structure()

    @cached_property
    def k(self) -> int:
        """Message bits, all strings together."""
        return self.make_source().k

    @cached_property
    def size(self) -> int:
        """The number of codewords, with or without a message."""
        return self.make_source().size

    @property
    def has_encoder(self) -> bool:
        """Whether `k` is known."""
        return True

    @property
    def has_direct_encoder(self) -> bool:
        """Whether it has an encoder that is not derived from its conditions.

        The engines draw words from no other, since they test how those conditions were read.
        """
        return self.has_encoder

    @property
    def is_counted(self) -> bool:
        """Whether `size` is known without a long count."""
        return self.has_direct_encoder

    @property
    def definition(self) -> str:
        """The hash of a user's definition. A family of the package has none."""
        return ""

    @property
    def caveat(self) -> str:
        """What a verdict on this code must mention."""
        return ""

    def description(self) -> str:
        """One line for people. It leaves out whatever would take a count or a search."""
        shape = f"{self.h} string{'s' * (self.h > 1)} of length {self.n}"
        bits = f", {self.k} message bits" if self.family != "defined" and self.is_counted else ""
        return f"{self.name}: {shape}{bits}, meant to correct {self.t} error{'s' * (self.t != 1)}"

    def unmet_printed_conditions(self) -> list[str]:
        """Conditions in the paper that these parameters break, and that its proof does not need."""
        return []

    def resolved(self) -> dict[str, int | str | list[int]]:
        """Every parameter, as JSON values."""
        values = {f.name: getattr(self, f.name) for f in fields(self) if f.compare}
        return {
            key: v if isinstance(v, int) else list(v) if isinstance(v, Sequence) else str(v)
            for key, v in values.items()
            if v is not None
        }


P = TypeVar("P", bound=Params, covariant=True)
Item = TypeVar("Item")


class Code(ABC, Generic[P, Item]):
    """The words `codeword(x)` for x in a source."""

    def __init__(self, params: P) -> None:
        self.params = params
        self.name, self.n, self.h, self.t = params.name, params.n, params.h, params.t
        self.source: Source[Item] = params.make_source()

    def __repr__(self) -> str:
        return f"get_spec({self.name!r})"

    def __str__(self) -> str:
        return self.params.description()

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))  # in a notebook

    @abstractmethod
    def codeword(self, x: Item) -> Word:
        """The codeword that the construction builds from a member of the source."""

    @abstractmethod
    def origin_of(self, word: Word) -> Item:
        """The inverse of `codeword` on the code; anything on other words of the same shape."""

    @abstractmethod
    def reconstruct(self, Y: Readout) -> Item | None:
        """The proof's decoder, extended to erasures. Beyond the budget it may be wrong."""

    @property
    def k(self) -> int:
        return self.params.k

    @property
    def structure(self) -> Structure:
        return self.params.structure

    def codewords(self) -> Iterator[Word]:
        return map(self.codeword, self.source)

    def random_codeword(self, rng: Random) -> Word:
        return self.codeword(self.source.sample(rng))

    def __contains__(self, word: Word) -> bool:
        word = plain(word)
        if len(word) != self.h or any(len(c) != self.n or not {*c} <= {0, 1} for c in word):
            return False
        x = self.origin_of(word)
        return x in self.source and self.codeword(x) == word

    def encode(self, message: Sequence[int]) -> Word:
        (message,) = plain([message])
        if len(message) != self.k or not {*message} <= {0, 1}:
            raise InputError(f"a message of {self.name} is {self.k} bits, each 0 or 1")
        return self.codeword(self.source.unrank(to_number(message)))

    def message(self, word: Word) -> Bits:
        """The inverse of `encode`."""
        if word not in self:
            raise InputError(f"this is not a codeword of {self.name}")
        x = self.origin_of(plain(word))
        number = self.source.rank(x)
        if number >> self.k or self.source.unrank(number) != x:
            raise DecodingError(Reason.NO_MESSAGE)
        return to_bits(number, self.k)

    def decode(self, Y: Readout) -> Decoded:
        """The decoding contract: `reconstruct` names the only codeword that can meet it."""
        Y = as_readout(Y)
        if len(Y) != self.n:
            raise InputError(f"a readout of {self.name} has {self.n} sizes, not {len(Y)}")
        if any(Y_j and not 0 <= Y_j[0] <= Y_j[-1] <= j for j, Y_j in enumerate(Y, 1)):
            raise DecodingError(Reason.INVALID_READOUT)
        return decode_by_search(self._guess(Y), Y, self.h, self.t)

    def decode_nearest(self, Y: Readout, model: str = "edit") -> Nearest:
        """By definition, so only for codes that can be listed."""
        return nearest_among(self.codewords(), Y, model)

    def proof_decode(self, Y: Readout) -> Word | None:
        """The decoder as the proofs run it: no erasures, and no final check of the distance."""
        return next(self._guess(filled(Y, self.h)), None)

    def recovers(self, word: Word, Y: Readout) -> bool:
        """The construction's theorem says that this holds whenever d(M(word), Y) ≤ t."""
        try:
            same_guess = erasures(Y, self.h) == 0  # the proof's decoder then has the same input
            return (same_guess or self.proof_decode(Y) == word) and self.decode(Y).codeword == word
        except DecodingError:
            return False

    def _guess(self, Y: Readout) -> Iterator[Word]:
        x = self.reconstruct(Y)
        if x is not None and x in self.source:
            yield self.codeword(x)


AnyCode = Code[Params, Any]
