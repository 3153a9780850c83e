"""Rechecks a certificate on a code: derives the verdict again, and compares every field.

Stored SMT-LIB is only ever compared with the rebuilt text. It is never given to a solver.
"""

import re
from collections.abc import Callable
from dataclasses import fields, replace

from ...definitions.codes import DefinedParams
from ...spec.bits import format_word, parse_word
from ...spec.code import AnyCode
from ...spec.error_models import error_model
from ...spec.errors import TooLargeError
from ...spec.names import get_spec
from ...spec.verdicts import Verdict
from ..documents import Json, field
from ..engines.algebraic.engine import left_out_note
from ..engines.algebraic.lower import METHODS, MIXED, SEARCH
from ..engines.engine import Proof
from ..engines.questions import (
    ENUMERATION,
    NO_SECOND_WORD,
    caveat,
    certified,
    certify,
    has_one_word,
    resolve_mix,
    resolve_t,
    same_strings,
    scope_of,
    score_limit,
    single_word,
)
from ..engines.smt.engine import solved
from ..engines.smt.exact import ExactQuery
from ..engines.smt.formula import within
from ..engines.smt.search import (
    EXACT,
    RELAXED,
    exact_refutation,
    refuse_if_huge,
    relaxed_cases,
    relaxed_refutation,
)
from ..engines.smt.solvers import second_solver, solve
from ..engines.smt.validation import validate_encoding
from ..engines.table import ALGEBRAIC, ENGINES
from ..engines.validation.structure import validated_codewords
from ..engines.witness import flaw_in
from ..outcome import Budget, Outcome
from ..targets import Codebook, Target
from .documents import UNIQUE_DECODING, UNIQUE_MIXTURES, outcome_fields, target_fields
from .fields import RejectedError, compare, decided, no_evidence, only

_RESUMED = re.compile(
    r"([1-9][0-9]{0,8}) of ([1-9][0-9]{0,8}) shards were taken on trust from the results file\."
)
_FEW_FOUND = re.compile(
    r"Only [1-7] codewords? could be found to hold the checks against\.|"
    + re.escape(NO_SECOND_WORD)
)
_FILE_NAME = re.compile(r"\S+|.*\.\w{1,5}")  # one word, or words and an extension

# Says what was done to confirm the verdict of a certificate on this target and t, or raises.
VerdictCheck = Callable[[Json, Target, int, Budget], str]


def recheck_code(
    document: Json, codebook: Codebook | None, budget: Budget, check: VerdictCheck
) -> str:
    """What was done to confirm it. Raises `RejectedError`, or `TooLargeError` if undecided."""
    stored = field(document, "target", dict)
    target = codebook or get_spec(field(stored, "code", str))
    t = resolve_t(target, field(document, "t", int))
    model = error_model(field(document, "model", str)).name
    mix = resolve_mix(field(document, "mix", int)) if "mix" in document else None
    derived, place = target_fields(target), ("codebook", "columns") if codebook else ()
    only(stored, [*derived, *place])
    only(document, ["claim", "target", "t", "model", "mix", *(f.name for f in fields(Outcome))])
    compare(stored, {k: v for k, v in derived.items() if k not in place})
    about_name = _name_caveat(field(stored, "codebook", str), codebook.name) if codebook else ""
    if "columns" in stored and stored["columns"] != derived.get("columns"):
        about_name += "; its stated columns are not confirmed"
    compare(document, {"claim": UNIQUE_MIXTURES if mix else UNIQUE_DECODING, "model": model})
    compare(document, {"scope": scope_of(target, t, model, mix)})
    return check(document, target, t, budget) + about_name + _single_word_caveat(target)


def _single_word_caveat(target: Target) -> str:
    what = "codebook" if isinstance(target, Codebook) else "code"
    return f"; the {what} has only a single codeword" if has_one_word(target) else ""


def _name_caveat(stored: str, read: str) -> str:
    """A remark for a codebook whose file has another name than the stored one.

    Files get moved and renamed, so that is allowed. But the stored text must be a file name and
    nothing more, or a certificate could carry an unchecked statement there.
    """
    if stored == read:
        return ""
    was, now = (re.split(r"[/\\]", path)[-1] for path in (stored, read))
    if not stored.isprintable() or not (was == now or _FILE_NAME.fullmatch(was)):
        raise RejectedError(f"'codebook' is {stored[:60]!r}, which is not the name of this file")
    return "; the codebook has the stated hash, but its stated name or folder is not confirmed"


def check_verdict(document: Json, target: Target, t: int, budget: Budget) -> str:
    verdict, method = document["verdict"], document.get("method")
    if verdict == Verdict.UNDECIDED:
        no_evidence(document)
    if "mix" in document and method != ENUMERATION:
        raise RejectedError(f"a verdict on mixtures does not come from the method {method!r}")
    if verdict == Verdict.REFUTED and method in [engine.method for engine in ENGINES.values()]:
        return _replay(document, target, t)
    if verdict == Verdict.CERTIFIED and method == ENUMERATION:
        return _enumerate_again(document, target, t, budget)
    if verdict == Verdict.CERTIFIED and method in (EXACT, RELAXED):
        return _solve_again(document, target, t, budget)
    if verdict == Verdict.CERTIFIED and method in METHODS:
        return _argue_again(document, target, t, budget)
    raise RejectedError(f"the verdict '{verdict}' does not come from the method {method!r}")


def _replay(document: Json, target: Target, t: int) -> str:
    stored = document.get("witness")
    if flaw := flaw_in(stored, target, t, error_model(document["model"]), document.get("mix")):
        raise RejectedError(f"the witness fails: {flaw}")
    assert stored is not None
    witness: Json = {key: format_word(parse_word(stored[key])) for key in ("a", "b")}
    witness["received"] = [[int(zeros), int(ones)] for zeros, ones in stored["received"]]
    only(stored, witness)
    method, scope = document["method"], document["scope"]
    note = caveat(target)
    if document.get("note") != note:  # release 0.2.0 did not remark on the order of the strings
        note = f"{same_strings(parse_word(witness['a']), parse_word(witness['b']))} {note}".strip()
    replayed = Outcome(Verdict.REFUTED, method, scope, witness=witness, note=note)
    compare(document, outcome_fields(replayed))
    return "the witness replays through the spec"


def _enumerate_again(document: Json, target: Target, t: int, budget: Budget) -> str:
    model, mix = document["model"], document.get("mix")
    again = certify(target, t, engine="enumerate", model=model, timeout=budget.remaining, mix=mix)
    _compare_certified(document, target, decided(again))
    return "the enumeration was repeated"


def _argue_again(document: Json, target: Target, t: int, budget: Budget) -> str:
    model, stated = document["model"], tuple(field(document, "assumptions", list))
    limit, method = score_limit(target, t), document["method"]
    proof = ALGEBRAIC.repeat(target, limit, model, Proof(method, stated), budget)
    if proof is None:
        raise RejectedError("the stated 'method' and 'assumptions' do not give this verdict")
    _compare_certified(document, target, certified(target, t, model, proof))
    return "the checks were held against codewords, and the bound was derived again"


def _compare_certified(document: Json, target: Target, again: Outcome) -> None:
    """A note may add which shards were resumed. Release 0.1.0 had none on a single codeword."""
    note = document.get("note")
    left_out = "" if isinstance(target, Codebook) or not again.note else left_out_note(target)
    if isinstance(note, str) and left_out not in note:  # release 0.2.0 did not say it
        again = replace(
            again, note=again.note.replace(f" {left_out}", "").replace(left_out, "").strip()
        )
    if isinstance(note, str) and not isinstance(target, Codebook) and _is_unlisted(target):
        again = replace(again, note=_with_stored_remarks(again.note, note, target))
    expected = outcome_fields(again)
    sharded = again.method in (ENUMERATION, SEARCH, MIXED) and "mix" not in document
    if isinstance(note, str) and sharded and (resumed := _RESUMED.search(note)):
        if int(resumed[1]) <= int(resumed[2]):
            expected["note"] = f"{again.note} {resumed[0]}".lstrip()
    elif note == "" and again.note == single_word(target) and again.method not in METHODS:
        expected["note"] = ""
    compare(document, expected)


def _is_unlisted(code: AnyCode) -> bool:
    return isinstance(code.params, DefinedParams) and not code.params.words.listable


def _with_stored_remarks(derived: str, stored: str, target: AnyCode) -> str:
    """A long user's code has remarks on the few words that a search found, and searches improve.

    Release 0.2.0 did not notice that such a code has a single word. `recheck` then says it.
    """
    stored = _RESUMED.sub("", stored).strip()
    if single_word(target) not in stored:
        derived = derived.replace(single_word(target), "")
    alike = _FEW_FOUND.sub("", derived).split() == _FEW_FOUND.sub("", stored).split()
    return stored if alike else derived


def _solve_again(document: Json, target: Target, t: int, budget: Budget) -> str:
    model, limit, solver = document["model"], score_limit(target, t), second_solver()
    refuse_if_huge(target, limit)
    if not isinstance(target, Codebook):
        validated_codewords(target, budget)
    with within(budget):
        cases = []
        if document["method"] == EXACT:
            refutation = exact_refutation(ExactQuery(target, limit, model))
        elif cases := relaxed_cases(target, limit, model):
            refutation = relaxed_refutation(cases)
        else:
            raise RejectedError("this question has no relaxation")
        validate_encoding(target, cases, budget)
    _compare_certified(document, target, certified(target, t, model, solved(refutation)))
    for done, query in enumerate(refutation.queries):
        budget.report(f"{solver}: {query.name}", done, len(refutation.queries))
        answer = solve(query.smtlib, budget, solver)
        if answer.status == "unknown":
            raise TooLargeError(f"{solver}: {answer.reason}")
        if answer.status != query.answer:
            raise RejectedError(f"{solver} answers {answer.status} to the query '{query.name}'")
    return f"the queries were rebuilt, and solved with {solver}"
