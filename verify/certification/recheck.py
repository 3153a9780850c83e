"""Check a certificate again, entry by entry."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from ...spec.claims import get_claim
from ...spec.claims.claim import Level
from ...spec.errors import InputError, TooLargeError
from ...spec.verdicts import Verdict
from ..documents import Json, check_header, field
from ..engines.smt.solvers import second_solver
from ..outcome import Budget
from ..targets import Codebook
from .claims import check_claim
from .documents import CERTIFICATE, claim_fields
from .fields import RejectedError, check_tools, compare, decided, no_evidence, only
from .recheck_code import recheck_code

REJECTED = "rejected"
_VERDICTS = [verdict.value for verdict in Verdict]


@dataclass(frozen=True)
class Rechecked:
    subject: str
    verdict: str  # the certificate's if it is confirmed; else "rejected" or "undecided"
    confirmed: bool
    reason: str


_ENVELOPE = ("format", "version", "tools")


def recheck(document: Json, codebook: Codebook | None, budget: Budget) -> list[Rechecked]:
    body = {k: v for k, v in check_header(document, CERTIFICATE).items() if k not in _ENVELOPE}
    try:
        check_tools(document.get("tools", {}))
    except RejectedError as error:
        return [Rechecked("tools", REJECTED, False, str(error))]
    if body.keys() != {"level", "claims"}:
        subject = codebook.name if codebook else field(field(body, "target", dict), "code", str)
        subject += f", t = {body.get('t')}, {body.get('model')} model"
        return [_attempt(subject, body, partial(recheck_code, body, codebook, budget))]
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
            raise RejectedError(f"{str(entry.get('verdict'))[:40]!r} is no verdict")
        return Rechecked(subject, entry["verdict"], True, check())
    except (RejectedError, InputError) as error:
        return Rechecked(subject, REJECTED, False, str(error))
    except TooLargeError as error:
        return Rechecked(subject, Verdict.UNDECIDED, False, str(error))


def _recheck_claim(entry: Json, level: Level, budget: Budget) -> str:
    claim, solver = get_claim(entry["id"]), second_solver()
    if claim.scope is not None and entry["verdict"] == Verdict.UNDECIDED:
        no_evidence(entry)
    again = check_claim(claim, level, budget, solver)
    expected = claim_fields(claim.id, again if claim.scope is None else decided(again))
    only(entry, expected)
    compare(entry, expected)
    if claim.scope is None:
        return "no finite check decides it"
    solved = f"; the queries were rebuilt, and solved with {solver}" if again.queries else ""
    return f"the scope was run again{solved}"
