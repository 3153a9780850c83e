"""Check a claim: run its finite scope, and its proof for all lengths if it has one."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ...spec.claims import CLAIMS
from ...spec.claims.claim import Cases, Claim, Codes, Level, spec_of
from ...spec.claims.scopes import listed
from ...spec.errors import AffixError
from ...spec.verdicts import Verdict
from ..engines.questions import ENUMERATION, certify
from ..engines.smt.solvers import solve
from ..outcome import Budget, Outcome
from ..tasks.isolation import in_parallel
from .obligations.prover import PROOFS, disagreement_with_spec, queries_of

PROOF = "z3 induction, tied to the spec"
SAMPLING = "seeded sampling"
_OTHER_FAILURES = 5


def check_claims(
    ids: Sequence[str], level: Level, timeout: float, workers: int
) -> Iterator[tuple[str, Outcome]]:
    """Outcomes as they finish. `timeout` is for each claim."""
    calls = [(id, level, timeout) for id in ids]
    for (id, *_), result in in_parallel(_check_by_id, calls, workers, timeout + 10):
        if isinstance(result, AffixError):
            result = Outcome(Verdict.UNDECIDED, "none", "not finished", note=str(result))
        yield id, result


def _check_by_id(id: str, level: Level, timeout: float) -> Outcome:
    return check_claim(CLAIMS[id], level, Budget(timeout))


def check_claim(claim: Claim, level: Level, budget: Budget, solver: str = "z3") -> Outcome:
    if claim.scope is None:
        return Outcome(Verdict.UNDECIDED, "none", "asymptotic: no finite check decides it")
    scope = claim.scope(level)
    if isinstance(scope, Codes):
        return _check_codes(claim, scope, budget, solver)
    finite = _check_cases(claim, scope, budget)
    if claim.stands_for and finite.verdict is Verdict.CERTIFIED:
        return replace(finite, note=f"no finite check decides the printed {claim.stands_for}")
    if claim.id in PROOFS and finite.verdict is Verdict.CERTIFIED:
        return _prove(claim, finite, budget, solver)
    return finite


def _check_cases(claim: Claim, scope: Cases, budget: Budget) -> Outcome:
    """Run all the cases, even after one fails, so that the witness can say how many fail."""
    assert claim.predicate is not None
    method = SAMPLING if scope.sampled else ENUMERATION
    cases, failures, first = 0, 0, []
    for case in scope.cases:
        if budget.spent:
            break
        cases += 1
        if (seen := claim.predicate(**case)) is not None:
            failures += 1
            first += [case | seen][: 1 + _OTHER_FAILURES - len(first)]
    else:
        if cases and not first:
            verdict = Verdict.SAMPLED if scope.sampled else Verdict.CERTIFIED
            return Outcome(verdict, method, scope.description, cases)
    if not first:
        note = f"no failure in the {cases:,} cases that ran, out of more"
        return Outcome(Verdict.UNDECIDED, method, scope.description, note=note)
    others = [{k: v for k, v in other.items() if k != "received"} for other in first[1:]]
    witness = _as_json(first[0] | {"failing_cases": failures, "other_failures": others})
    return Outcome(Verdict.REFUTED, method, scope.description, cases, witness)


def _as_json(value: dict[str, Any]) -> dict[str, Any]:
    return json.loads(json.dumps(value))


def _check_codes(claim: Claim, scope: Codes, budget: Budget, solver: str) -> Outcome:
    assert claim.predicate is not None
    method = f"{ENUMERATION} and z3"
    errors = f", at {scope.factor}t errors" if scope.factor > 1 else ""
    description = (
        f"all pairs of codewords{errors}; enumerated: {listed(scope.enumerated)}; "
        f"by z3: {listed(scope.solved)}"
    )
    total = Outcome(Verdict.CERTIFIED, method, description, 0)
    for engine, names in (("enumerate", scope.enumerated), ("z3", scope.solved)):
        for name in names:
            t = scope.factor * spec_of(name).t
            found = certify(name, t, engine=engine, timeout=budget.remaining)
            if found.witness is not None:
                seen = claim.predicate(name, found.witness["a"], found.witness["b"])
                assert seen is not None, "the claim's predicate accepts a replayed witness"
                return replace(found, witness={"code": name, **found.witness, **seen})
            if found.verdict is Verdict.UNDECIDED:
                return Outcome(found.verdict, method, description, note=f"{name}: {found.note}")
            queries = tuple(replace(q, name=f"{name}: {q.name}") for q in found.queries)
            total = replace(
                total,
                cases=(total.cases or 0) + (found.cases or 0),
                assumptions=tuple(dict.fromkeys(total.assumptions + found.assumptions)),
                queries=total.queries + queries,
            )
    return total if solver == "z3" else _answered(total, budget, solver)


def _prove(claim: Claim, finite: Outcome, budget: Budget, solver: str) -> Outcome:
    proof = PROOFS[claim.id]
    scope = f"{proof.scope}; also run on {finite.scope}"
    for obligation in proof.obligations:
        if flaw := disagreement_with_spec(obligation):
            return Outcome(Verdict.UNDECIDED, PROOF, scope, note=flaw)
    queries = tuple(queries_of(proof))
    proved = Outcome(Verdict.PROVED, PROOF, scope, finite.cases, None, proof.assumptions, queries)
    return _answered(proved, budget, solver)


def _answered(outcome: Outcome, budget: Budget, solver: str) -> Outcome:
    """The outcome if the solver gives each of its queries the needed answer; else `undecided`."""
    for query in outcome.queries:
        answer = solve(query.smtlib, budget, solver)
        if answer.status != query.answer:
            note = f"{solver} answers {answer.status} to '{query.name}'. {answer.reason}".strip()
            return Outcome(Verdict.UNDECIDED, outcome.method, outcome.scope, note=note)
    return outcome
