"""Writes the built-in families in Coq. To add one, add a row to `FAMILIES`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import Any

from ....spec.code import AnyCode
from ....spec.components.bch import BchParams
from ....spec.errors import TooLargeError
from ....spec.model import Word
from ..coq.terms import numbers
from .subject import COVERED, Argument, Check, Definitions, Subject, membership
from .text import harmless, word_text, wrapped

_MOST_SAMPLE_BITS = 2**13


@dataclass(frozen=True)
class Row:
    """How one code of a family is written in Coq, and how its theorem applies to it."""

    test: str  # accepts the codewords
    spec: str  # the file of proofs/spec/ that defines the test
    claim: str
    theory: str  # the file of proofs/theory/ that proves the claim
    proof: str  # of `corrects C radius`. It may use the side conditions as side_1, side_2, …
    radius: int
    side_conditions: Sequence[str] = ()
    one_string: bool = True  # whether the test takes a string, and not a list of h strings
    slow_test: bool = False  # then theory/fast_syndrome.v has an equivalent, named fast_…
    larger_code: str = ""  # what the test accepts, if that is more than the codewords
    sampled: bool = True  # whether it is quick to draw a codeword of the spec and to test it


def _elements(values: Sequence[int]) -> str:
    if len(set(values)) == 1:
        return f"(nseq {len(values)} {values[0]})"
    in_a_row = list(values) == list(range(values[0], values[0] + len(values)))
    return f"(iota {values[0]} {len(values)})" if in_a_row else numbers(values)


def _ordered(p: Any) -> Row:
    proof = f"match ordered_count_holds with And3 _ _ corrects_0 => corrects_0 {p.n} end"
    return Row(f"in_ordered {p.n}", "model", "ordered-count", "ordered", proof, 0)


def _grs(p: Any) -> Row:
    field = f"{p.p} {_elements(p.alpha)} {_elements(p.omega)}"
    test, proof = f"in_grs {p.n} {p.t} {field}", f"@lemma_5_holds {p.n} {p.t} {field} side_1"
    side = [f"grs_params {p.n} {field}"]
    row = Row(test, "single", "lemma-5", "prefix_sums", proof, p.t, side, slow_test=True)
    return replace(row, sampled=p.has_encoder)


def _unary(p: Any) -> Row:
    field = f"{p.p} {_elements(p.alpha)} {_elements(p.omega)}"
    test = f"in_unary {p.n1} {p.t} {field}"
    proof = f"proj2 (@theorem_6_holds {p.n1} {p.t} {field} side_1)"
    return Row(test, "single", "theorem-6", "unary", proof, p.t, [f"grs_params {p.n1} {field}"])


def _syndrome(p: Any) -> Row:
    outer, B = (
        f"{p.n1} {p.t} {p.p} {_elements(p.alpha)}",
        f"(bch_for_length {p.n2} (2 * {p.t} + 1))",
    )
    test, side = f"in_syndrome {outer} {B}", [f"syndrome_params {outer} {B}"]
    proof = f"proj2 (proj2 (@theorem_7_holds {outer}) {p.n2} side_1)"
    return Row(test, "single", "theorem-7", "syndrome", proof, p.t, side, slow_test=True)


def _systematic(p: Any) -> Row:
    test = f"in_systematic (bch_for_dimension {p.n1} (4 * {p.t} + 1))"
    proof = f"proj2 (proj2 theorem_9_bch_holds {p.n1} {p.t})"
    return Row(test, "single", "theorem-9-bch", "systematic", proof, 2 * p.t)


def _mirror(p: Any) -> Row:
    B, theorem = f"(mirror_component {p.n} {p.t})", f"(@mirror_theorem_holds {p.n} {p.t})"
    proof = f"proj2 (proj1 {theorem} {B} (proj2 {theorem} side_1 side_2))"
    side = [f"4 * {p.t} <= {p.n}", f"2 * checks {B} < uphalf {p.n}"]
    return Row(f"in_mirror {p.n} {B}", "mirror", "mirror-theorem", "mirror", proof, p.t, side)


def _from_recovery(theorem: str) -> str:
    """The theorem says that a construction's words are recovered, and that the test takes them."""
    return (
        f"let: conj recovered tested := {theorem} in "
        "@corrects_subcode C _ _ (fun c => proj1 (tested c)) (proj1 recovered)"
    )


def _interleaved(p: Any) -> Row:
    A = f"(bch_for_length {p.data_length} (8 * {p.t} + 1))"
    proof = _from_recovery(f"@theorem_13_bch_holds {p.h} {p.data_length} {p.t} side_1")
    test, side = f"in_interleaved {p.h} {A}", [f"0 < dimension {A}"]
    return Row(test, "interleaved", "theorem-13", "multiple_bch", proof, p.t, side, False)


def _lanes(p: Any) -> Row:
    m, k, keys = p.component.m, p.component.dimension, f"{p.h} {p.n} {p.t} {p.g}"
    A = f"(bch {m} {k} (2 * {p.t} + 1))"
    proof = _from_recovery(f"@lanes_bch_holds {keys} {m} {k} side_1 side_2 side_3")
    test = f"in_lanes {keys} {A}"
    side = [f"0 < {m}", f"block_length {A} < 2 ^ {m}", f"lanes_params {keys} {A}"]
    return Row(test, "lanes", "lanes-theorem", "multiple_bch", proof, p.t, side, False)


def _weighed(p: Any) -> Row:
    if p.h > 2:
        test, proof = f"in_forced {p.h} {p.n}", f"proj2 (@weighed_forced_holds {p.h} {p.n})"
        row = Row(test, "weighed", "weighed-forced", "forced", proof, 0, (), False)
        larger = "all forced words in which string i has weight i modulo h"
        return replace(row, larger_code=larger, sampled=4**p.h * p.n <= 2**15)
    B, theorem = f"(weighed_component {p.n} {p.t})", f"(@weighed_theorem_holds {p.n} {p.t})"
    proof = f"let: And3 _ _ corrected := proj1 {theorem} {B} (proj2 {theorem} side_1) in corrected"
    test, side = f"in_weighed {p.n} {p.t} {B}", [f"weighed_fits {p.n} {p.t}"]
    return Row(test, "weighed", "weighed-theorem", "weighed", proof, p.t, side, False)


FAMILIES: dict[str, Callable[[Any], Row]] = {
    "ordered": _ordered,
    "grs": _grs,
    "unary": _unary,
    "syndrome": _syndrome,
    "systematic": _systematic,
    "mirror": _mirror,
    "interleaved": _interleaved,
    "lanes": _lanes,
    "weighed": _weighed,
}


class BuiltInCode(Subject):
    def __init__(self, code: AnyCode) -> None:
        """Raises `TooLargeError` if Coq has no definition of this code."""
        params = code.params
        if params.family not in FAMILIES:
            raise TooLargeError(f"the family {params.family} has no theorem in Coq")
        if not isinstance(getattr(params, "component", None), BchParams | None):
            raise TooLargeError("Coq has no definition of the concatenated component")
        self._code, self._row = code, FAMILIES[params.family](params)

    def definitions(self) -> Definitions:
        row = self._row
        code = f"single ({row.test})" if row.one_string else row.test
        which = f"C holds {row.larger_code}, and so the code" if row.larger_code else "The code"
        lines = [
            wrapped(f"(* {which} {harmless(self._code.name)}; see spec/{row.spec}.v. *)", "   "),
            wrapped(f"Definition C : code := {code}."),
        ]
        return Definitions(lines, [*dict.fromkeys(["components", row.spec])])

    def member(self, name: str, word: Word) -> Argument:
        row, check = self._row, membership(name, self._accepts(name))
        if row.larger_code:
            raise TooLargeError("Coq defines only a larger code than this")
        if not row.one_string:
            return Argument(check.name, [check])
        string, accepted = f"(head [::] {name})", check.name
        if row.slow_test:
            function, _, arguments = row.test.partition(" ")
            accepted = f"(@fast_{function}P {arguments} {string} {accepted})"
        term = f"@in_single ({row.test}) {string} {accepted}"
        return Argument(term, [check], ["fast_syndrome"] * row.slow_test)

    def proofs_that_it_corrects(self, t: int) -> list[Argument]:
        row = self._row
        if t > row.radius:
            raise TooLargeError(f"the theorem of this code covers only t ≤ {row.radius}. {COVERED}")
        failure = "Coq finds that a side condition of the theorem fails: "
        sides = enumerate(row.side_conditions, 1)
        checks = [Check(f"side_{i}", side, failure + side[:200]) for i, side in sides]
        term = f"@corrects_fewer C {t} {row.radius} isT ({row.proof})"
        theory = [row.theory, *["fast_syndrome"] * row.slow_test]
        summary = f"from {row.claim}, with its side conditions computed"
        if row.larger_code:
            summary = f"from {row.claim}, for {row.larger_code}, from which the spec picks its own"
        return [Argument(term, [*checks, *self._sample()], theory, summary)]

    def _accepts(self, word: str) -> str:
        row = self._row
        argument = f"(head [::] {word})" if row.one_string else word
        return f"{'fast_' * row.slow_test}{row.test} {argument}"

    def _sample(self) -> list[Check]:
        """A row with a wrong argument would give a true theorem about another code."""
        code = self._code
        if code.h * code.n > _MOST_SAMPLE_BITS or not self._row.sampled:
            return []
        word = code.random_codeword(Random(0))
        failure = "Coq's definition of the code refuses a codeword of the spec"
        return [Check("spec_agrees", self._accepts(word_text(word)), failure)]
