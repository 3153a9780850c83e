"""Searches for a close pair with z3, trying the cheaper queries first.

If the relaxations have no solution, there is no close pair. If one has, the exact query is asked
for codewords with the difference that it suggests. Only if that settles nothing is the exact query
solved without such a hint.
"""

from dataclasses import dataclass

from ....spec.errors import OutOfTimeError, TooLargeError
from ....spec.model import Word
from ...outcome import Budget, Query
from ...targets import Codebook, Target
from .definitions import MAX_SOLVER_CODEBOOK_BITS
from .exact import ExactQuery
from .formula import within
from .relaxations import Relaxation, relaxations
from .solvers import Answer, solve
from .validation import validate_encoding

_HINTS = 8
MAX_SOLVER_BITS = 4096  # h · n
MAX_SOLVER_COUNTER = 200_000  # h · n · 2t

EXACT, RELAXED = "z3, exact encoding", "z3, sound relaxation"


@dataclass(frozen=True)
class Refutation:
    """Unsatisfiable queries that rule out every close pair."""

    method: str
    queries: tuple[Query, ...]
    rests_on: tuple[str, ...] = ()


def relaxed_cases(target: Target, limit: int, model: str) -> list[Relaxation] | None:
    """A score of at most `limit` means that few sizes differ, in every model."""
    refuse_if_huge(target, limit)
    if isinstance(target, Codebook):
        return None
    return relaxations(target.params, limit // 2 if model == "deletion" else limit)


def relaxed_refutation(cases: list[Relaxation]) -> Refutation:
    queries = tuple(Query(case.name, "unsat", case.formula.text()) for case in cases)
    rests_on = dict.fromkeys(claim for case in cases for claim in case.rests_on)
    return Refutation(RELAXED, queries, tuple(rests_on))


def exact_refutation(exact: ExactQuery) -> Refutation:
    return Refutation(EXACT, (Query("two codewords", "unsat", exact.text()),))


def find_pair(
    target: Target, limit: int, model: str, budget: Budget
) -> tuple[Word, Word] | Refutation:
    """Two codewords with score ≤ limit, or the queries that show there are none."""
    with within(budget):
        return _find_pair(target, limit, model, budget)


def _find_pair(
    target: Target, limit: int, model: str, budget: Budget
) -> tuple[Word, Word] | Refutation:
    cases = relaxed_cases(target, limit, model)
    validate_encoding(target, cases or [], budget)
    unsettled: tuple[Relaxation, Answer] | None = None
    for done, case in enumerate(cases or []):
        budget.report(f"z3: {case.name}", done, len(cases or []))
        answer = solve(case.formula.text(), budget.share(0.8))
        if answer.status != "unsat":
            unsettled = case, answer
            break
    if cases and not unsettled:
        return relaxed_refutation(cases)
    exact = ExactQuery(target, limit, model)
    if unsettled and (pair := _refine(*unsettled, exact, budget.share(0.5))):
        return pair
    budget.report("z3: exact encoding", 0, 1)
    answer = solve(exact.text(), budget)
    if answer.status == "unknown":
        raise (OutOfTimeError if budget.spent else TooLargeError)(answer.reason)
    return exact.pair(answer.true) if answer.status == "sat" else exact_refutation(exact)


def _refine(
    case: Relaxation, answer: Answer, exact: ExactQuery, budget: Budget
) -> tuple[Word, Word] | None:
    """Look for real codewords with the differences that the relaxation suggests."""
    tried = []
    while answer.status == "sat" and case.differences and len(tried) < _HINTS:
        budget.report("z3: refining", len(tried), _HINTS)
        refined = solve(exact.text(case.hint(answer.true)), budget.share(0.5))
        if refined.status == "sat":
            return exact.pair(refined.true)
        tried.append(case.exclude(answer.true))
        answer = solve(case.formula.text(*tried), budget.share(0.5))
    return None


def refuse_if_huge(target: Target, limit: int) -> None:
    bits = target.h * target.n
    if bits > MAX_SOLVER_BITS or bits * min(limit, 2 * bits) > MAX_SOLVER_COUNTER:
        raise TooLargeError(f"z3 takes h·n ≤ {MAX_SOLVER_BITS} and h·n·2t ≤ {MAX_SOLVER_COUNTER:,}")
    if isinstance(target, Codebook) and target.words.size > MAX_SOLVER_CODEBOOK_BITS:
        raise TooLargeError(f"z3 takes codebooks of at most {MAX_SOLVER_CODEBOOK_BITS:,} bits")
