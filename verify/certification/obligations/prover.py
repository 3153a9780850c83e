"""Turns a proof into solver queries, and tests its formulas on small cases of the spec."""

from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any

from ...outcome import Query
from . import chains, distances, order, reductions, weighed
from .obligation import Obligation, Proof
from .terms import Symbols, apply, smtlib

PROOFS: dict[str, Proof] = (
    order.PROOFS | chains.PROOFS | reductions.PROOFS | distances.PROOFS | weighed.PROOFS
)


def _query(name: str, answer: str, symbols: Symbols, *assertions: Any) -> Query:
    asserted = (f"(assert {smtlib(assertion)})" for assertion in assertions)
    lines = ("(set-logic QF_UFLIA)", *symbols.declarations.values(), *asserted, "(check-sat)\n")
    return Query(name, answer, "\n".join(lines))


def queries_of(proof: Proof) -> Iterator[Query]:
    """The queries for each step of a proof, of which there are up to three.

    The first shows that the goal follows from the hypotheses. The second shows that the hypotheses
    can be met, since anything would follow from a contradiction. The third shows that a slightly
    changed goal, which is known to be false, does not follow. That is the *false neighbour*.
    """
    for obligation in proof.obligations:
        name, v = obligation.name, Symbols()
        facts, goal, given, neighbour = obligation.state(v)
        yield _query(name, "unsat", v, *facts, *given, apply("not", goal))
        yield _query(f"{name} (hypotheses)", "sat", v, *facts, *given)
        if neighbour is not None:
            yield _query(
                f"{name} (false neighbour)", "sat", v, *facts, *given, apply("not", neighbour)
            )


def disagreement_with_spec(obligation: Obligation) -> str | None:
    """How the obligation fails to describe the spec's small cases; None if it describes them."""
    applies = neighbour_fails = False
    for instance in obligation.instances():
        facts, goal, given, neighbour = obligation.state(SimpleNamespace(**instance))
        if not all(facts):
            return (
                f"fact {list(facts).index(False) + 1} of '{obligation.name}' is false of the spec"
            )
        if all(given):
            if not goal:
                return f"the goal of '{obligation.name}' is false of the spec"
            applies, neighbour_fails = True, neighbour_fails or not neighbour
    if not applies:
        return f"no case of the spec meets the hypotheses of '{obligation.name}'"
    return (
        None if neighbour_fails else f"the spec never breaks the neighbour of '{obligation.name}'"
    )
