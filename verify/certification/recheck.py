"""Derive a certificate's verdict again from its question alone, then compare every field.

Stored SMT-LIB is only ever compared with the rebuilt text. It is never given to a solver.
"""

import json
from collections.abc import Callable, Collection
from dataclasses import dataclass, fields
from functools import partial

from ...spec.claims import get_claim
from ...spec.claims.claim import Level
from ...spec.error_models import error_model
from ...spec.errors import InputError, TooLargeError
from ...spec.names import get_spec
from ...spec.verdicts import Verdict
from ..documents import Json, check_header, field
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
from .claims import check_claim
from .documents import CERTIFICATE, UNIQUE_DECODING, claim_fields, outcome_fields, target_fields

REJECTED = "rejected"
_VERDICTS = [verdict.value for verdict in Verdict]


class _RejectedError(Exception):
    pass


@dataclass(frozen=True)
class Rechecked:
    subject: str
    verdict: str  # the certificate's if it is confirmed; else "rejected" or "undecided"
    confirmed: bool
    reason: str


_ENVELOPE = ("format", "version", "tools")


def recheck(document: Json, codebook: Codebook | None, budget: Budget) -> list[Rechecked]:
    body = {k: v for k, v in check_header(document, CERTIFICATE).items() if k not in _ENVELOPE}
    if body.keys() != {"level", "claims"}:
        subject = codebook.name if codebook else field(field(body, "target", dict), "code", str)
        subject += f", t = {body.get('t')}, {body.get('model')} model"
        return [_attempt(subject, body, partial(_recheck_code, body, codebook, budget))]
    claims, level = field(body, "claims", list), field(body, "level", str)
    if not claims or level not in [known.value for known in Level]:
        raise InputError("'claims' must not be empty, and 'level' must be quick or full")
    results = []
    for done, entry in enumerate(claims):
        id = field(entry, "id", str)
        budget.report(id, done, len(claims))
        results.append(_attempt(id, entry, partial(_recheck_claim, entry, Level(level), budget)))
    return results


def _attempt(subject: str, entry: Json, check: Callable[[], str]) -> Rechecked:
    try:
        if entry.get("verdict") not in _VERDICTS:
            raise _RejectedError(f"{str(entry.get('verdict'))[:40]!r} is no verdict")
        return Rechecked(subject, entry["verdict"], True, check())
    except (_RejectedError, InputError) as error:
        return Rechecked(subject, REJECTED, False, str(error))
    except TooLargeError as error:
        return Rechecked(subject, Verdict.UNDECIDED, False, str(error))


def _recheck_code(document: Json, codebook: Codebook | None, budget: Budget) -> str:
    stored = field(document, "target", dict)
    target = codebook or get_spec(field(stored, "code", str))
    t = resolve_t(target, field(document, "t", int))
    model = error_model(field(document, "model", str))
    _only(stored, target_fields(target))
    _only(document, ["claim", "target", "t", "model", *(f.name for f in fields(Outcome))])
    _compare(stored, {k: v for k, v in target_fields(target).items() if k != "codebook"})
    scope = scope_of(target, t, model.name)
    _compare(document, {"claim": UNIQUE_DECODING, "scope": scope})
    verdict, method = document["verdict"], document.get("method")
    if verdict == Verdict.UNDECIDED:
        _no_evidence(document)
    if verdict == Verdict.REFUTED and method in (ENUMERATION, method_of("z3")):
        if flaw := flaw_in(document.get("witness"), target, t, model):
            raise _RejectedError(f"the witness fails: {flaw}")
        replayed = Outcome(Verdict.REFUTED, method, scope, witness=document["witness"])
        _compare(document, outcome_fields(replayed))
        return "the witness replays through the spec"
    if verdict != Verdict.CERTIFIED or method not in (ENUMERATION, EXACT, RELAXED):
        raise _RejectedError(f"the verdict '{verdict}' does not come from the method {method!r}")
    if method == ENUMERATION:
        again = certify(target, t, engine="enumerate", model=model.name, timeout=budget.remaining)
        # The note of a run in shards says which of them were resumed. None is, here.
        _compare(document | {"note": ""}, outcome_fields(_decided(again)))
        return "the enumeration was repeated"
    return _solve_again(document, target, t, budget)


def _solve_again(document: Json, target: Target, t: int, budget: Budget) -> str:
    model, limit, solver = document["model"], score_limit(target, t), second_solver()
    refuse_if_huge(target, limit)
    with within(budget):
        if document["method"] == EXACT:
            refutation = exact_refutation(ExactQuery(target, limit, model))
        elif cases := relaxed_cases(target, limit, model):
            refutation = relaxed_refutation(cases)
        else:
            raise _RejectedError("this question has no relaxation")
    _compare(document, outcome_fields(certified(target, t, model, refutation)))
    for done, query in enumerate(refutation.queries):
        budget.report(f"{solver}: {query.name}", done, len(refutation.queries))
        answer = solve(query.smtlib, budget, solver)
        if answer.status == "unknown":
            raise TooLargeError(f"{solver}: {answer.reason}")
        if answer.status != query.answer:
            raise _RejectedError(f"{solver} answers {answer.status} to the query '{query.name}'")
    return f"the queries were rebuilt, and solved with {solver}"


def _recheck_claim(entry: Json, level: Level, budget: Budget) -> str:
    claim, solver = get_claim(entry["id"]), second_solver()
    if claim.scope is not None and entry["verdict"] == Verdict.UNDECIDED:
        _no_evidence(entry)
    again = check_claim(claim, level, budget, solver)
    expected = claim_fields(claim.id, again if claim.scope is None else _decided(again))
    _only(entry, expected)
    _compare(entry, expected)
    if claim.scope is None:
        return "no finite check decides it"
    solved = f"; the queries were rebuilt, and solved with {solver}" if again.queries else ""
    return f"the scope was run again{solved}"


def _no_evidence(entry: Json) -> None:
    if any(entry.get(key) for key in ("cases", "witness", "queries", "assumptions")):
        raise _RejectedError("the verdict is 'undecided', but the evidence is that of a decision")
    raise TooLargeError("the certificate itself decides nothing")


def _decided(outcome: Outcome) -> Outcome:
    if outcome.verdict is Verdict.UNDECIDED:
        raise TooLargeError(outcome.note)
    return outcome


def _only(stored: Json, keys: Collection[str]) -> None:
    """A field that nothing checks could say anything."""
    if extra := [key for key in stored if key not in keys]:
        raise _RejectedError(f"{extra[0][:40]!r} does not belong in this certificate")


def _compare(stored: Json, expected: Json) -> None:
    for key, value in expected.items():
        if key not in stored or stored[key] != value:
            if key in ("queries", "witness", "parameters"):
                raise _RejectedError(f"'{key}' differs from what the stated question gives")
            found, derived = (
                json.dumps(v, ensure_ascii=False)[:200] for v in (stored.get(key), value)
            )
            raise _RejectedError(f"'{key}' is {found}, but the stated question gives {derived}")
