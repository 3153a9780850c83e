"""Check a certificate again, entry by entry."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from ...spec.claims import get_claim
from ...spec.claims.claim import Level
from ...spec.errors import InputError, TooLargeError
from ...spec.names import require_defined
from ...spec.verdicts import Verdict
from ..documents import Json, check_header, field
from ..engines.smt.solvers import second_solver
from ..outcome import Budget
from ..targets import Codebook
from .claims import check_claim
from .documents import CERTIFICATE, claim_fields
from .fields import RejectedError, check_tools, compare, decided, no_evidence, only, same
from .recheck_code import VerdictCheck, check_verdict, recheck_code
from .recheck_defined import in_todays_terms
from .released import correction, release_of

REJECTED = "rejected"
_VERDICTS = [verdict.value for verdict in Verdict]


@dataclass(frozen=True)
class Rechecked:
    subject: str
    verdict: str  # the certificate's if it is confirmed; else "rejected" or "undecided"
    confirmed: bool
    reason: str
    release: str | None = None  # the earlier release whose text this is
    correction: str | None = None  # what that text got wrong or left out


_ENVELOPE = ("format", "version", "tools")


def recheck(
    document: Json, codebook: Codebook | None, budget: Budget, check: VerdictCheck = check_verdict
) -> list[Rechecked]:
    body = {k: v for k, v in check_header(document, CERTIFICATE).items() if k not in _ENVELOPE}
    try:
        check_tools(document.get("tools", {}))
    except RejectedError as error:
        return [Rechecked("tools", REJECTED, False, str(error))]
    if body.keys() != {"level", "claims"}:
        subject = codebook.name if codebook else field(field(body, "target", dict), "code", str)
        if _definition_of(body) and not codebook:
            require_defined(subject)
        subject += f", t = {body.get('t')}, {body.get('model')} model"
        subject += f", mixtures of up to {body['mix']}" if "mix" in body else ""
        attempt = partial(
            _recheck_code, subject, body, document.get("tools", {}), codebook, budget, check
        )
        return [_attempt(subject, body, attempt)]
    claims, level = field(body, "claims", list), field(body, "level", str)
    if not claims or level not in [known.value for known in Level]:
        raise InputError("'claims' must not be empty, and 'level' must be quick or full")
    results = []
    for done, entry in enumerate(claims):
        id = field(entry, "id", str)
        budget.report(id, done, len(claims))
        results.append(_attempt(id, entry, partial(_recheck_claim, entry, Level(level), budget)))
    return results


def _attempt(subject: str, entry: Json, check: Callable[[], Rechecked]) -> Rechecked:
    try:
        if entry.get("verdict") not in _VERDICTS:
            raise RejectedError(f"{str(entry.get('verdict'))[:40]!r} is no verdict")
        return check()
    except (RejectedError, InputError) as error:
        return Rechecked(subject, REJECTED, False, str(error))
    except TooLargeError as error:
        return Rechecked(subject, Verdict.UNDECIDED, False, str(error))


def _recheck_code(
    subject: str,
    body: Json,
    tools: Json,
    codebook: Codebook | None,
    budget: Budget,
    check: VerdictCheck,
) -> Rechecked:
    unconfirmed = ""
    if _definition_of(body) and not codebook:
        body, unconfirmed = in_todays_terms(body, tools, budget)
    reason = recheck_code(body, codebook, budget, check)
    return Rechecked(subject, body["verdict"], True, reason + unconfirmed)


def _definition_of(body: Json) -> object:
    """The stored hash of a user's construction; None for any other target."""
    target = body.get("target")
    parameters = target.get("parameters") if isinstance(target, dict) else None
    return parameters.get("definition") if isinstance(parameters, dict) else None


def _recheck_claim(entry: Json, level: Level, budget: Budget) -> Rechecked:
    claim, solver = get_claim(entry["id"]), second_solver()
    if claim.scope is not None and entry["verdict"] == Verdict.UNDECIDED:
        no_evidence(entry)
    again = check_claim(claim, level, budget, solver)
    today = claim_fields(claim.id, again if claim.scope is None else decided(again))
    done = "the scope was run again" if claim.scope else "no finite check decides it"
    solved = f"; the queries were rebuilt, and solved with {solver}" if again.queries else ""
    release = None if same(entry, today) else release_of(entry, level)
    if release is None:
        _compare_with_today(entry, today)
        return Rechecked(claim.id, entry["verdict"], True, done + solved)
    compare(entry, {"verdict": again.verdict})
    if claim.scope:
        done = f"the claim was checked as it stands today ({again.scope})"
    reason = f"the text of release {release} was recognised by its hash; {done}{solved}"
    if corrected := correction(release, entry, today):
        reason += f". Corrected since: {corrected}"
    return Rechecked(claim.id, entry["verdict"], True, reason, release, corrected or None)


def _compare_with_today(entry: Json, today: Json) -> None:
    """An edited entry of an earlier release differs in its wording too, so all fields are named."""
    only(entry, today)
    compare(entry, {"verdict": today["verdict"]})
    if differing := [key for key in today if key not in entry or not same(entry[key], today[key])]:
        raise RejectedError(
            "this is no text of an earlier release, and it differs from today's in "
            + ", ".join(f"'{key}'" for key in differing)
        )
