"""A user's code as a parameter record and a `Code`, like any family's."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from math import log2
from typing import Any

from ..spec.code import Code
from ..spec.contract import cost, erasures
from ..spec.errors import DecodingError, InputError, OutOfReachError, Reason
from ..spec.model import Readout, Word, compose
from ..spec.register import UserParams
from ..spec.structure import Structure
from .counting.decoding import WeightChecks, ordered_strings_near, weight_checks
from .counting.reading import name_conditions
from .identity import UNIDENTIFIED
from .searches import strings_near
from .sources import Listed, Members, Words
from .structures import beyond_the_structure, structure_of_conditions, structure_of_encoder

_FEW_WORDS = 2**12
_EXACT_JSON_BITS = 53


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class DefinedParams(UserParams):
    """Its t is what the user hopes for. No theorem stands behind it."""

    family = "defined"
    origin = "yours"

    given: tuple[tuple[str, Any], ...]  # the keys in its name
    words: Words

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, DefinedParams) or (self.given, self.t) != (other.given, other.t):
            return False
        return self.words is other.words or self.definition == other.definition != UNIDENTIFIED

    def __hash__(self) -> int:
        return hash((self.given, self.h, self.n, self.t))

    def __repr__(self) -> str:
        return f"parse_name({self.name!r})"

    @property
    def definition(self) -> str:
        """An untraced code is listed to find its hash, which may take long."""
        return self.words.digest

    @property
    def caveat(self) -> str:
        return self.words.function.why_untraced if self.words.function else ""

    @property
    def has_encoder(self) -> bool:
        return self.words.has_encoder

    @property
    def has_direct_encoder(self) -> bool:
        return self.words.has_direct_encoder

    def make_source(self) -> Words:
        return self.words

    def make_code(self) -> "DefinedCode":
        return DefinedCode(self)

    def identity(self) -> dict[str, Any]:
        """The t of a function's code is part of it, since the name may leave t to a default."""
        if self.words.function is None:
            return {"definition": self.definition}
        kind = self.words.identified_by
        return {"definition": self.definition, "identified_by": kind, "t": self.t}

    def require_same(self, stored: Mapping[str, Any]) -> None:
        """Release 0.2.0 hashed a function's source, which says nothing that can be checked here.

        Its files have no `identified_by`. They are about whichever code is given for their name,
        so callers must work out again all that such a file says.
        """
        then, kind = stored.get("definition"), stored.get("identified_by")
        if then and kind is None and self.words.function:
            return
        changed = f"the definition of {self.name[:120]} has changed since this was stored"
        if then != (now := self.words.digest_by(kind)):
            raise InputError(
                f"{changed}: its hash was {str(then or 'none')[:12]}, and is now {now[:12]}"
            )
        if self.words.function and kind != self.words.source_of_hash(kind):
            raise InputError("'identified_by' is not what this hash was taken from")
        if self.words.function and stored.get("t") != self.t:
            raise InputError(
                f"{changed}: its t was {str(stored.get('t'))[:12]}, and is now {self.t}"
            )

    def resolved(self) -> dict[str, int | str | list[int]]:
        """A default that no name could hold, such as a matrix, shows only in the hash."""
        given = dict(self.given)
        settings = {
            key: list(value) if isinstance(value, tuple) else value
            for key, value in {**self.made_by.keys, **given}.items()
            if type(value) in (int, str) or key in given
        }
        return {"n": self.n, "h": self.h, "t": self.t} | settings | {"definition": self.definition}

    def counts(self) -> dict[str, int | float]:
        """For a certificate, whose readers may not have the definition: what is quick to find."""
        counts: dict[str, int | float] = {"k": self.k} if self.has_encoder else {}
        size = self.words.quick_size
        if size and size.bit_length() <= _EXACT_JSON_BITS:
            counts["codewords"] = size
        elif size:  # rounded, so that every machine writes the same
            counts["log2_size"] = round(log2(size), 6)
        return counts

    def make_structure(self) -> Structure:
        words = self.words
        if not (trace := words.function and words.function.trace):
            return super().make_structure()
        if isinstance(words, Members):
            return structure_of_conditions(trace, words.analysis, self.h, self.n)
        return structure_of_encoder(trace, self.h, self.n)

    @cached_property
    def left_out_of_bounds(self) -> str:
        """Names the conditions that play no part in the algebraic engine's lower bounds, if any."""
        words = self.words
        if isinstance(words, Members) and words.conditions.trace and self.structure.has_order:
            with suppress(OutOfReachError):
                beyond = beyond_the_structure(
                    words.conditions.trace, words.analysis, self.structure
                )
                return name_conditions(beyond, with_places=False)
        return ""

    @cached_property
    def weight_checks(self) -> WeightChecks | None:
        """What the search for detours needs, for a code that it can decode."""
        return weight_checks(self.structure, self.n) if self.structure.has_order else None

    def fitting(self, Y: Readout) -> Iterator[Word]:
        """The codewords with 2e + f ≤ 2t, for a sorted readout."""
        words = self.words
        if erasures(Y, self.h) > 2 * self.t:
            return iter(())
        if self.h > 1 or isinstance(words, Listed) or (words.listable and words.size <= _FEW_WORDS):
            return (word for word in self._sharing_sizes(Y) if cost(word, Y) <= 2 * self.t)
        checks = None if words.listable else self.weight_checks
        near = ordered_strings_near(Y, self.t, checks) if checks else strings_near(Y, self.t)
        return ((c,) for c in near if (c,) in words)

    def _sharing_sizes(self, Y: Readout) -> Iterable[Word]:
        """At most 2t sizes are bad, so one of 2t + 1 groups of sizes is as it was sent."""
        if 2 * self.t >= self.n:
            return self.words
        return {word for group in self._groups(Y) for word in self._index.get(group, ())}

    def _groups(self, Y: Readout) -> list[int]:
        step = 2 * self.t + 1
        return [hash((first, Y[first::step])) for first in range(step)]

    @cached_property
    def _index(self) -> dict[int, list[Word]]:
        index = defaultdict(list)
        for word in map(self.words.word, self.words.listing):
            for group in self._groups(compose(word)):
                index[group].append(word)
        return index


class DefinedCode(Code[DefinedParams, Word]):
    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.params,)

    def codeword(self, x: Word) -> Word:
        return x

    def origin_of(self, word: Word) -> Word:
        return word

    def reconstruct(self, Y: Readout) -> Word | None:
        """By search. Where the code does not bear out its t, two codewords may fit."""
        fitting = self.params.fitting(Y)
        first = next(fitting, None)
        if next(fitting, None) is not None:
            raise DecodingError(Reason.AMBIGUOUS)
        return first
