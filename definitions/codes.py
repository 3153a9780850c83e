"""A user's code as a parameter record and a `Code`, like any family's."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..spec.code import Code
from ..spec.contract import cost, erasures
from ..spec.errors import DecodingError, InputError, Reason
from ..spec.model import Readout, Word, compose
from ..spec.register import UserParams
from ..spec.structure import Equations, Fixed, Structure, ordered_structure, sizes_to
from .digits import further_checks
from .identity import UNIDENTIFIED
from .linear import Form, least_heights, vanishing_forms
from .searches import strings_near
from .sources import Listed, Members, Words

_FEW_WORDS = 2**12
_EXACT_JSON_BITS = 53


class DigitEquations(Equations):
    """Checks on the higher digits of an exclusive or.

    z3's relaxation leaves them out, so that the text of its query stays as certificates hold it.
    """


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

    def counts(self) -> dict[str, int]:
        """For a certificate, whose readers may not have the definition."""
        if not self.has_encoder:
            return {}
        return {"k": self.k} | ({"codewords": self.size} if self.k < _EXACT_JSON_BITS else {})

    def make_structure(self) -> Structure:
        trace = self.words.conditions.trace if isinstance(self.words, Members) else None
        if trace is None:
            return super().make_structure()
        conjuncts = trace.graph.conjuncts(trace.outputs)
        forms = [*vanishing_forms(trace.graph, conjuncts)]
        checks = self._equations(form for form in forms if len(form.coefficients) > 1)
        digits = further_checks(trace.graph, conjuncts, forms)
        checks += self._equations((f for f in digits if len(f.coefficients) > 1), DigitEquations)
        fixed = tuple(self._fixed(form) for form in forms + digits if len(form.coefficients) == 1)
        heights = least_heights(trace.graph, conjuncts, range(self.n)) if self.h == 1 else None
        if heights is not None:
            return ordered_structure(self.n, *checks, fixed=fixed, least_heights=heights)
        return Structure(checks=checks, fixed=fixed, read_sizes=sizes_to(self.n))

    def _equations(
        self, forms: Iterable[Form], kind: type[Equations] = Equations
    ) -> tuple[Equations, ...]:
        """An exact equation holds modulo a number that is larger than its sum can vary."""
        by_modulus: dict[int, list[Form]] = defaultdict(list)
        for form in forms:
            by_modulus[form.modulus or 1 + sum(map(abs, form.coefficients.values()))].append(form)
        bits = range(self.h * self.n)
        return tuple(
            kind(
                modulus,
                [[form.coefficients.get(i, 0) for i in bits] for form in group],
                [-form.constant for form in group],
                self.n,
            )
            for modulus, group in by_modulus.items()
        )

    def _fixed(self, form: Form) -> Fixed:
        """a · bit + constant vanishes, and a does not: so the bit is 0 just if the constant is."""
        string, position = divmod(next(iter(form.coefficients)), self.n)
        return Fixed(2 * string, range(position + 1, position + 2), int(form.constant != 0))

    def fitting(self, Y: Readout) -> Iterator[Word]:
        """The codewords with 2e + f ≤ 2t, for a sorted readout."""
        words = self.words
        if erasures(Y, self.h) > 2 * self.t:
            return iter(())
        if self.h > 1 or isinstance(words, Listed) or (words.listable and words.size <= _FEW_WORDS):
            return (word for word in self._sharing_sizes(Y) if cost(word, Y) <= 2 * self.t)
        return ((c,) for c in strings_near(Y, self.t) if (c,) in words)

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
    def __repr__(self) -> str:
        return f"get_spec({self.name!r})"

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
