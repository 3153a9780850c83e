"""The words of a user's code. Messages number them in ascending order, or as the encoder does."""

from abc import abstractmethod
from collections.abc import Iterator
from functools import cached_property
from random import Random

from ..spec.bits import chunks, join, to_bits, to_number
from ..spec.components.sources import Source
from ..spec.errors import ParameterError, TooLargeError
from ..spec.model import Bits, Word
from .circuits import Circuit
from .functions import Conditions, Encoder, Function
from .listing import Bitmap, Table, list_codewords, list_members
from .mistakes import DefinitionError
from .searches import Inverse, rare_outcomes, search_member

# By whether the function can be traced.
MAX_LISTED_STRING_BITS = {True: 28, False: 24}  # h · n
MAX_LISTED_MESSAGE_BITS = {True: 22, False: 20}
_QUICK_BITS = {True: 18, False: 12}
_MOST_TABLE_CELLS = 2**28


class EmptyCodeError(DefinitionError):
    """No word meets the conditions."""


class Words(Source[Word]):
    function: Function | None = None  # a codebook has none

    def __init__(self, h: int, n: int) -> None:
        self.h, self.n = h, n

    @property
    @abstractmethod
    def listable(self) -> bool: ...

    @property
    @abstractmethod
    def listing(self) -> Bitmap | Table: ...

    @property
    def has_encoder(self) -> bool:
        return self.listable

    @property
    def size(self) -> int:
        return len(self.listing)

    def try_out(self) -> None:
        """Raise those mistakes that are quick to find."""
        if self.function and self.function.inputs <= _QUICK_BITS[self.function.trace is not None]:
            len(self.listing if self.listable else ())

    def word(self, bits: Bits) -> Word:
        return tuple(chunks(bits, self.n))

    def __iter__(self) -> Iterator[Word]:
        return map(self.word, self.listing)

    def __contains__(self, item: Word) -> bool:
        return self.listing.index(join(item)) is not None

    def sample(self, rng: Random) -> Word:
        return self.unrank(rng.randrange(self.size))

    def unrank(self, number: int) -> Word:
        return self.word(self.listing[number])

    def rank(self, item: Word) -> int:
        return self.listing.index(join(item)) or 0


class Listed(Words):
    def __init__(self, table: Table, h: int) -> None:
        super().__init__(h, table.width // h)
        self._table = table

    @property
    def listable(self) -> bool:
        return True

    @property
    def listing(self) -> Table:
        return self._table


class Members(Words):
    """The words that meet every condition. The plain function decides which those are."""

    def __init__(self, conditions: Conditions) -> None:
        super().__init__(conditions.h, conditions.n)
        self.function = self.conditions = conditions
        self._climbs_fail = False

    def __contains__(self, item: Word) -> bool:
        return all(self.conditions(join(item)))

    @property
    def listable(self) -> bool:
        bits, most = self.h * self.n, MAX_LISTED_STRING_BITS
        return bits <= most[False] or (bits <= most[True] and self.conditions.trace is not None)

    @property
    def what_is_missing(self) -> str:
        why = self.conditions.why_untraced
        return (
            f"{self.conditions.name} has no encoder, and its conditions can be listed only up to "
            f"h·n = {MAX_LISTED_STRING_BITS[not why]}{why and f' ({why})'}. So it has no messages: "
            "take a shorter code, or define it with @construction.encoder"
            + ". `decode --codeword` needs neither"
            * (self.h == 1)
        )

    @cached_property
    def listing(self) -> Bitmap:  # pyright: ignore[reportIncompatibleMethodOverride]
        if not self.listable:
            raise ParameterError(self.what_is_missing)
        members = list_members(self.conditions)
        if not len(members):
            raise self.empty()
        return members

    def empty(self) -> EmptyCodeError:
        function = self.conditions
        return EmptyCodeError(
            f"{function.place}: {function.name} is empty: no word meets all its conditions"
        )

    def sample(self, rng: Random) -> Word:
        if self.listable:
            return super().sample(rng)
        for bits in self._candidates(rng):
            if bits and all(self.conditions(bits)):
                flipped = to_number(bits) ^ 1 << rng.randrange(len(bits))
                self.conditions.hold_trace([bits, to_bits(flipped, len(bits))])
                return self.word(bits)
        raise TooLargeError(f"a search found no codeword of {self.conditions.name}")

    def _candidates(self, rng: Random) -> Iterator[Bits | None]:
        width = self.h * self.n
        yield from (to_bits(rng.getrandbits(width), width) for _ in range(8))
        if self.conditions.trace:
            found = None if self._climbs_fail else search_member(self._conjuncts, rng)
            self._climbs_fail = found is None  # a search that fails is slow, and would fail again
            yield found
        else:
            yield from (to_bits(rng.getrandbits(width), width) for _ in range(2**20 // width))
        yield from ((0,) * width, (1,) * width)

    @cached_property
    def _conjuncts(self) -> Circuit:
        trace = self.conditions.trace
        assert trace is not None
        circuit = Circuit(trace.graph, trace.graph.conjuncts(trace.outputs))
        # A check that random strings rarely meet would otherwise be compared only where it fails.
        self.conditions.hold_trace(rare_outcomes(circuit))
        return circuit


class Encoded(Words):
    """The codewords of all messages, which must differ."""

    def __init__(self, encoder: Encoder) -> None:
        super().__init__(*encoder.shape)
        self.function = self.encoder = encoder

    @property
    def has_encoder(self) -> bool:
        return True

    @property
    def k(self) -> int:
        return self.encoder.inputs

    @property
    def size(self) -> int:
        self.require_one_to_one()
        return 2**self.k

    def require_one_to_one(self) -> None:
        """Either way of finding a message shows that no two share a codeword, or raises."""
        self._message((0,) * (self.h * self.n))

    @property
    def listable(self) -> bool:
        most = MAX_LISTED_MESSAGE_BITS[self.encoder.trace is not None]
        return self.k <= most and self.h * self.n << self.k <= _MOST_TABLE_CELLS

    @cached_property
    def listing(self) -> Table:  # pyright: ignore[reportIncompatibleMethodOverride]
        if not self.listable:
            why = self.encoder.why_untraced or "too few of its bits are sums of message bits"
            raise TooLargeError(
                f"{self.encoder.name} has too many messages to list, and no message can be read "
                f"from its codeword: {why}"
            )
        return list_codewords(self.encoder)

    def try_out(self) -> None:
        if not self._inverse:
            super().try_out()

    @cached_property
    def _inverse(self) -> Inverse | None:
        inverse = self.encoder.trace and Inverse(self.encoder, self.encoder.trace)
        return inverse if inverse and inverse.complete else None

    def _message(self, bits: Bits) -> Bits:
        """The only message that can have this codeword."""
        if self._inverse:
            return self._inverse(bits)
        return to_bits(self.listing.index(bits) or 0, self.k)

    def __iter__(self) -> Iterator[Word]:
        return super().__iter__() if self.listable else map(self.unrank, range(self.size))

    def __contains__(self, item: Word) -> bool:
        return self.encoder.word(self._message(join(item))) == item

    def sample(self, rng: Random) -> Word:
        return self.unrank(rng.getrandbits(self.k))

    def unrank(self, number: int) -> Word:
        return self.encoder.word(to_bits(number, self.k))

    def rank(self, item: Word) -> int:
        return to_number(self._message(join(item)))
