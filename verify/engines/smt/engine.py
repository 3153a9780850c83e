"""The engine that asks z3 for a close pair, once its formulas have been tested on the code."""

from collections.abc import Iterator

from ....spec.errors import InputError
from ...outcome import Budget
from ...targets import Codebook, Target, as_word
from ..engine import Bounds, Engine, Pair, Proof
from ..validation.structure import validated_codewords
from .search import Refutation, find_pair, refuse_if_huge


def solved(refutation: Refutation) -> Proof:
    return Proof(refutation.method, refutation.rests_on, refutation.queries)


def _validate(target: Target, budget: Budget) -> None:
    if not isinstance(target, Codebook):
        validated_codewords(target, budget)


class Solver(Engine):
    name = "z3"
    method = "z3"
    advice = "Try a smaller t or code, --engine algebraic, or --engine enumerate for a short code"

    def decide(self, target: Target, limit: int, model: str, budget: Budget) -> Pair | Proof:
        refuse_if_huge(target, limit)
        _validate(target, budget)
        found = find_pair(target, limit, model, budget)
        return solved(found) if isinstance(found, Refutation) else found

    def narrow(self, target: Target, model: str, known: Bounds, budget: Budget) -> Iterator[Bounds]:
        refuse_if_huge(target, 0)
        lower, pair = known.lower, known.pair or _two_codewords(target)
        assumed = known.proof.assumptions if lower else ()
        method = f"{known.proof.method}; then z3" if lower else self.method
        yield Bounds(lower, pair, known.proof)
        _validate(target, budget)
        proof = known.proof
        while isinstance(found := find_pair(target, lower, model, budget), Refutation):
            lower, proof = lower + 1, Proof(method, (*dict.fromkeys(assumed + found.rests_on),))
            if lower > 4 * target.h * target.n:
                raise InputError(f"{target.name} has a single codeword")
            yield Bounds(lower, pair, proof)
        yield Bounds(lower, found, proof)


def _two_codewords(target: Target) -> Pair | None:
    """Any pair bounds the distance from above, and neighbouring messages tend to be close."""
    if isinstance(target, Codebook):
        return as_word(target.words[0]), as_word(target.words[1])
    if not target.params.has_direct_encoder:
        return None
    return target.encode((0,) * target.k), target.encode((0,) * (target.k - 1) + (1,))
