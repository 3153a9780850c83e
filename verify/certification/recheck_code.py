"""Derive the verdict on a code again from its question alone, then compare every field.

Stored SMT-LIB is only ever compared with the rebuilt text. It is never given to a solver.
"""

import re
from dataclasses import fields
from typing import Any

from ...spec.bits import format_word, parse_word
from ...spec.error_models import error_model
from ...spec.errors import TooLargeError
from ...spec.names import get_spec
from ...spec.verdicts import Verdict
from ..documents import Json, field
from ..engines.questions import (
    ENUMERATION,
    certified,
    certify,
    method_of,
    resolve_t,
    scope_of,
    score_limit,
)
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
from ..engines.witness import flaw_in
from ..outcome import Budget, Outcome
from ..targets import Codebook, Target
from .documents import UNIQUE_DECODING, outcome_fields, target_fields
from .fields import RejectedError, compare, decided, no_evidence, only

_RESUMED = re.compile(
    r"([1-9][0-9]{0,8}) of ([1-9][0-9]{0,8}) shards were taken on trust from the results file\."
)
_FILE_NAME = re.compile(r"\S+|.*\.\w{1,5}")  # one word, or words and an extension


def recheck_code(document: Json, codebook: Codebook | None, budget: Budget) -> str:
    """What was done to confirm it. Raises `RejectedError`, or `TooLargeError` if undecided."""
    stored = field(document, "target", dict)
    target = codebook or get_spec(field(stored, "code", str))
    t = resolve_t(target, field(document, "t", int))
    model = error_model(field(document, "model", str)).name
    only(stored, target_fields(target))
    only(document, ["claim", "target", "t", "model", *(f.name for f in fields(Outcome))])
    compare(stored, {k: v for k, v in target_fields(target).items() if k != "codebook"})
    caveat = _name_caveat(field(stored, "codebook", str), codebook.name) if codebook else ""
    compare(document, {"claim": UNIQUE_DECODING, "model": model})
    compare(document, {"scope": scope_of(target, t, model)})
    return _check_verdict(document, target, t, budget) + caveat


def _name_caveat(stored: str, read: str) -> str:
    """Files get moved and renamed. But only the name of a file may stand there, and no remark."""
    if stored == read:
        return ""
    was, now = (re.split(r"[/\\]", path)[-1] for path in (stored, read))
    if not stored.isprintable() or not (was == now or _FILE_NAME.fullmatch(was)):
        raise RejectedError(f"'codebook' is {stored[:60]!r}, which is not the name of this file")
    return "; the codebook has the stated hash, but its stated name or folder is not confirmed"


def _check_verdict(document: Json, target: Target, t: int, budget: Budget) -> str:
    verdict, method = document["verdict"], document.get("method")
    if verdict == Verdict.UNDECIDED:
        no_evidence(document)
    if verdict == Verdict.REFUTED and method in (ENUMERATION, method_of("z3")):
        return _replay(document, target, t)
    if verdict == Verdict.CERTIFIED and method == ENUMERATION:
        return _enumerate_again(document, target, t, budget)
    if verdict == Verdict.CERTIFIED and method in (EXACT, RELAXED):
        return _solve_again(document, target, t, budget)
    raise RejectedError(f"the verdict '{verdict}' does not come from the method {method!r}")


def _replay(document: Json, target: Target, t: int) -> str:
    stored = document.get("witness")
    if flaw := flaw_in(stored, target, t, error_model(document["model"])):
        raise RejectedError(f"the witness fails: {flaw}")
    assert stored is not None
    witness: Json = {key: format_word(parse_word(stored[key])) for key in ("a", "b")}
    witness["received"] = [[int(zeros), int(ones)] for zeros, ones in stored["received"]]
    only(stored, witness)
    replayed = Outcome(Verdict.REFUTED, document["method"], document["scope"], witness=witness)
    compare(document, outcome_fields(replayed))
    return "the witness replays through the spec"


def _enumerate_again(document: Json, target: Target, t: int, budget: Budget) -> str:
    model = document["model"]
    again = certify(target, t, engine="enumerate", model=model, timeout=budget.remaining)
    expected = outcome_fields(decided(again))
    if _says_only_what_was_resumed(document.get("note")):
        expected["note"] = document["note"]
    compare(document, expected)
    return "the enumeration was repeated"


def _says_only_what_was_resumed(note: Any) -> bool:
    found = _RESUMED.fullmatch(note) if isinstance(note, str) else None
    return found is not None and int(found[1]) <= int(found[2])


def _solve_again(document: Json, target: Target, t: int, budget: Budget) -> str:
    model, limit, solver = document["model"], score_limit(target, t), second_solver()
    refuse_if_huge(target, limit)
    with within(budget):
        if document["method"] == EXACT:
            refutation = exact_refutation(ExactQuery(target, limit, model))
        elif cases := relaxed_cases(target, limit, model):
            refutation = relaxed_refutation(cases)
        else:
            raise RejectedError("this question has no relaxation")
    compare(document, outcome_fields(certified(target, t, model, refutation)))
    for done, query in enumerate(refutation.queries):
        budget.report(f"{solver}: {query.name}", done, len(refutation.queries))
        answer = solve(query.smtlib, budget, solver)
        if answer.status == "unknown":
            raise TooLargeError(f"{solver}: {answer.reason}")
        if answer.status != query.answer:
            raise RejectedError(f"{solver} answers {answer.status} to the query '{query.name}'")
    return f"the queries were rebuilt, and solved with {solver}"
