"""The words of a user's code. Messages number them in ascending order, or as an encoder does."""

from abc import abstractmethod
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from random import Random
from typing import Any, Literal

from ..spec.bits import chunks, join, to_bits, to_number
from ..spec.components.derived import DerivedEncoder
from ..spec.components.sources import Source
from ..spec.errors import OutOfReachError, ParameterError, TooLargeError
from ..spec.model import Bits, Word
from .circuits import Circuit
from .counting.analysis import Analysis
from .counting.constraints import Constraints
from .counting.cosets import MAX_ADDITIONS, QUICK_ADDITIONS
from .digits import further_checks
from .functions import Conditions, Encoder, Function
from .identity import NOTHING, TRACED_FORM, UNIDENTIFIED, WORDS, hash_of_trace, hash_of_words
from .linear import contradict, vanishing_forms
from .listing import Bitmap, Table, list_codewords, list_members
from .mistakes import DefinitionError
from .searches import Inverse, rare_outcomes, search_member

# By whether the function can be traced.
MAX_LISTED_STRING_BITS = {True: 28, False: 24}  # h · n
MAX_LISTED_MESSAGE_BITS = {True: 22, False: 20}
_QUICK_BITS = {True: 18, False: 12}
_MOST_TABLE_CELLS = 2**28
_COMPARED_CODEWORDS = 4  # before a long code is sent to a process that has no plain function


class EmptyCodeError(DefinitionError):
    """No word meets the conditions."""


class Words(Source[Word]):
    """The value that a user's code is: its traced form, or else its list of words."""

    function: Function | None = None  # a codebook has none

    def __init__(self, h: int, n: int) -> None:
        self.h, self.n = h, n
        self._listing: Bitmap | Table | None = None
        self._digests: dict[str, str] = {}  # by what they were taken from
        self._listing_timed_out = False

    @property
    @abstractmethod
    def listable(self) -> bool: ...

    @abstractmethod
    def _list(self) -> Bitmap | Table: ...

    @property
    def listing(self) -> Bitmap | Table:
        if self._listing is None:
            try:
                self._listing = self._list()
            except TooLargeError:
                self._listing_timed_out = True
                raise
        return self._listing

    @property
    def is_traced(self) -> bool:
        return self.function is not None and self.function.trace is not None

    @property
    def identified_by(self) -> str:
        """What the hash is taken from. A listing that ran out of time is not begun again for it."""
        if self.is_traced:
            return TRACED_FORM
        can_list = self.listable and not self._listing_timed_out
        return WORDS if self._listing is not None or can_list else NOTHING

    @property
    def digest(self) -> str:
        return self.digest_by(self.identified_by)

    def source_of_hash(self, wanted: Any) -> str:
        """The words, if they are wanted and can be listed; else the usual source.

        A later release may trace a function that this one lists, and must still know its hash.
        """
        return WORDS if wanted == WORDS and self.listable else self.identified_by

    def digest_by(self, wanted: Any) -> str:
        source = self.source_of_hash(wanted)
        if source == NOTHING:
            return UNIDENTIFIED
        if source not in self._digests:
            assert self.function is not None
            trace, about = self.function.trace, (self.function.kind, self.h, self.n)
            self._digests[source] = (
                hash_of_trace(trace, *about)
                if trace and source == TRACED_FORM
                else hash_of_words(self.listing, *about)
            )
        return self._digests[source]

    def has_the_traced_form_of(self, newer: "Words") -> bool:
        """False also where this code was never used, so that nothing is run for the answer."""
        traced = self.function is not None and self.function.has_run and self.is_traced
        return traced and newer.is_traced and self.digest == newer.digest

    def prepare_to_send(self) -> None:
        """Do now whatever needs the plain function, since another process will not have it."""
        self.try_out()
        if self.identified_by == WORDS:
            len(self.listing)
        elif self.is_traced and self._listing is None:
            self._compare_on_codewords()

    def _compare_on_codewords(self) -> None:
        """Raise if the plain function and the traced form differ on a few codewords."""

    def __reduce__(self) -> tuple[Any, ...]:
        """What can be worked out again from the traced form is left behind."""
        state = {"_digests": self._digests, "_listing_timed_out": self._listing_timed_out}
        state |= {} if self.is_traced else {"_listing": self._listing}
        return type(self), (self.function,), state

    @property
    def has_direct_encoder(self) -> bool:
        return self.listable

    @property
    def has_encoder(self) -> bool:
        return self.has_direct_encoder

    @property
    def quick_size(self) -> int | None:
        """The size, unless it would take more than a few seconds to count."""
        return self.size if self.has_direct_encoder else None

    @property
    def size(self) -> int:
        return len(self.listing)

    def try_out(self) -> None:
        """Raise an error for any mistake in the definition that is quick to find."""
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
    """The words of a codebook."""

    def __init__(self, table: Table, h: int, digest: str) -> None:
        super().__init__(h, table.width // h)
        self._table, self._digests = table, {WORDS: digest}

    def __reduce__(self) -> tuple[Any, ...]:
        return Listed, (self._table, self.h, self.digest)

    @property
    def listable(self) -> bool:
        return True

    def _list(self) -> Table:
        return self._table


class Members(Words):
    """The words that meet every condition."""

    def __init__(self, conditions: Conditions) -> None:
        super().__init__(conditions.h, conditions.n)
        self.function = self.conditions = conditions
        self.analysis = Analysis(conditions)
        self._local_search_failed = False
        # For a code that is too long to list, a solver may be asked whether it has two words.
        self.second_word: Literal["exists", "ruled out", "not found"] | None = None

    def __contains__(self, item: Word) -> bool:
        if self._listing is not None and not self.is_traced:
            return super().__contains__(item)
        return all(self.conditions(join(item)))

    @property
    def listable(self) -> bool:
        bits, most = self.h * self.n, MAX_LISTED_STRING_BITS
        return bits <= most[False] or (bits <= most[True] and self.conditions.trace is not None)

    @property
    def has_encoder(self) -> bool:
        return self.listable or not isinstance(self.analysis.encoder_or_reason, str)

    @property
    def encoder(self) -> DerivedEncoder:
        """For a code that is too long to list."""
        if isinstance(encoder := self.analysis.encoder_or_reason, str):
            raise ParameterError(self.what_is_missing)
        return encoder

    @property
    def what_is_missing(self) -> str:
        return (
            f"{self.conditions.name} has no encoder. Its conditions can be listed only up to "
            f"h·n = {MAX_LISTED_STRING_BITS[self.is_traced]}, and none can be derived from them, "
            f"because {self.analysis.encoder_or_reason}. So it has no messages: "
            "take a shorter code, or define it with @construction.encoder"
            + ". `decode --codeword` needs neither"
            * (self.h == 1)
        )

    @property
    def k(self) -> int:
        return super().k if self.listable else self.encoder.k

    @property
    def size(self) -> int:
        if self.listable:
            return super().size
        try:
            return self.analysis.exact_size(MAX_ADDITIONS)
        except OutOfReachError as error:
            name = self.conditions.name
            raise OutOfReachError(f"{name} cannot be counted exactly, because {error}") from None

    @property
    def quick_size(self) -> int | None:
        with suppress(OutOfReachError):
            return self.size if self.listable else self.analysis.exact_size(QUICK_ADDITIONS)
        return None

    @property
    def whole_constraints(self) -> Constraints | None:
        """The bounds and checks, if they say all that the conditions say."""
        with suppress(OutOfReachError):
            return None if self.analysis.constraints.left_out else self.analysis.constraints
        return None

    def _list(self) -> Bitmap:
        if not self.listable:
            why = self.conditions.why_untraced
            raise ParameterError(
                f"{self.conditions.name} can be listed only up to "
                f"h·n = {MAX_LISTED_STRING_BITS[not why]}{why and f' ({why})'}"
            )
        members = list_members(self.conditions)
        if not len(members):
            raise self.empty()
        return members

    @property
    def has_contradictory_checks(self) -> bool:
        """Whether the checks modulo 2 have no solution, which a solver is slow to find out."""
        if (trace := self.conditions.trace) is None:
            return False
        conjuncts = trace.graph.conjuncts(trace.outputs)
        forms = [*vanishing_forms(trace.graph, conjuncts)]
        return contradict(forms + further_checks(trace.graph, conjuncts, forms))

    def empty(self) -> EmptyCodeError:
        function = self.conditions
        return EmptyCodeError(
            f"{function.place}: {function.name} is empty: no word meets all its conditions"
        )

    def sample(self, rng: Random) -> Word:
        if self.listable:
            return super().sample(rng)
        return (
            self.unrank(rng.randrange(self.encoder.size)) if self.has_encoder else self.search(rng)
        )

    def unrank(self, number: int) -> Word:
        return super().unrank(number) if self.listable else (self.encoder.unrank(number),)

    def rank(self, item: Word) -> int:
        return super().rank(item) if self.listable else self.encoder.rank(item[0])

    def _compare_on_codewords(self) -> None:
        rng = Random(0)
        with suppress(TooLargeError):
            for _ in range(_COMPARED_CODEWORDS):
                self.search(rng)
        vars(self).pop("_conjuncts", None)  # a sweep would otherwise keep the gates of every code

    def search(self, rng: Random) -> Word:
        """A codeword that is found from the gates alone, with no reading of the conditions."""
        for bits in self._candidates(rng):
            if bits and all(self.conditions(bits)):
                flipped = to_number(bits) ^ 1 << rng.randrange(len(bits))
                self.conditions.compare_with_trace([to_bits(flipped, len(bits))])
                return self.word(bits)
        raise TooLargeError(f"a search found no codeword of {self.conditions.name}")

    def _candidates(self, rng: Random) -> Iterator[Bits | None]:
        width = self.h * self.n
        yield from (to_bits(rng.getrandbits(width), width) for _ in range(8))
        if self.conditions.trace:
            found = None if self._local_search_failed else search_member(self._conjuncts, rng)
            self._local_search_failed = found is None  # that is slow, and would happen again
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
        self.conditions.compare_with_trace(rare_outcomes(circuit))
        return circuit


class Encoded(Words):
    """The codewords of all messages, which must differ."""

    def __init__(self, encoder: Encoder) -> None:
        super().__init__(*encoder.shape)
        self.function = self.encoder = encoder

    @property
    def has_direct_encoder(self) -> bool:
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

    def _list(self) -> Table:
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
        return self.unrank(self.rank(item)) == item

    def sample(self, rng: Random) -> Word:
        return self.unrank(rng.getrandbits(self.k))

    def unrank(self, number: int) -> Word:
        if self._listing is not None:
            return super().unrank(number)
        return self.encoder.word(to_bits(number, self.k))

    def rank(self, item: Word) -> int:
        return to_number(self._message(join(item)))
