"""A user's code as a parameter record and a `Code`, like any family's."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..spec.code import Code, Params
from ..spec.contract import cost, erasures
from ..spec.errors import DecodingError, Reason
from ..spec.model import Readout, Word, compose
from ..spec.structure import Equations, Fixed, Structure, ordered_structure, sizes_to
from .linear import Form, least_heights, vanishing_forms
from .searches import strings_near
from .sources import Listed, Members, Words

if TYPE_CHECKING:
    from .definition import Definition

_FEW_WORDS = 2**12
_EXACT_JSON_BITS = 53


@dataclass(frozen=True, kw_only=True, repr=False)
class DefinedParams(Params):
    """Its t is what the user hopes for. No theorem stands behind it."""

    family = "defined"
    origin = "yours"

    digest: str
    given: tuple[tuple[str, Any], ...]  # the keys in its name
    made_by: "Definition" = field(compare=False)

    def __repr__(self) -> str:
        return f"parse_name({self.name!r})"

    @property
    def definition(self) -> str:
        return self.digest

    @property
    def caveat(self) -> str:
        return self.words.function.why_untraced if self.words.function else ""

    @property
    def has_encoder(self) -> bool:
        return self.words.has_encoder

    @cached_property
    def words(self) -> Words:
        return self.made_by.words(self.given)

    def make_source(self) -> Words:
        return self.words

    def __getstate__(self) -> dict[str, Any]:
        return {name: vars(self)[name] for name in self.__dataclass_fields__ if name in vars(self)}

    def resolved(self) -> dict[str, int | str | list[int]]:
        shape = {"n": self.n, "h": self.h, "t": self.t}
        return shape | self.made_by.settings(self.given) | {"definition": self.digest}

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
        fixed = tuple(self._fixed(form) for form in forms if len(form.coefficients) == 1)
        heights = least_heights(trace.graph, conjuncts, range(self.n)) if self.h == 1 else None
        if heights is not None:
            return ordered_structure(self.n, *checks, fixed=fixed, least_heights=heights)
        return Structure(checks=checks, fixed=fixed, read_sizes=sizes_to(self.n))

    def _equations(self, forms: Iterable[Form]) -> tuple[Equations, ...]:
        """An exact equation holds modulo a number that is larger than its sum can vary."""
        by_modulus: dict[int, list[Form]] = defaultdict(list)
        for form in forms:
            by_modulus[form.modulus or 1 + sum(map(abs, form.coefficients.values()))].append(form)
        bits = range(self.h * self.n)
        return tuple(
            Equations(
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
