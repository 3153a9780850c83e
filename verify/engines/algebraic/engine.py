"""Runs the searches for a lower and an upper bound in turns, until they answer the question."""

from collections.abc import Iterator
from time import monotonic

from ....definitions.codes import DefinedParams
from ....spec.code import AnyCode
from ....spec.error_models import error_model
from ....spec.errors import OutOfTimeError, TooLargeError
from ...outcome import Budget
from ...targets import Codebook, Target
from ..codewords.listing import can_list
from ..codewords.sampling import FEW_CODEWORDS, WHOLE_CODE_BITS
from ..engine import Bounds, Engine, Pair, Proof
from ..validation.structure import validated_codewords
from .arguments import UNBOUNDED
from .lower import Lower
from .upper import Closest, sizes_for
from .weighed import require_time_for_pairs

QUICK_WORK = 2**24  # chains; a search of this size is preferred to a theorem
CHAINS_PER_SECOND = 2e7  # on one core; used only to leave hopeless searches alone


class Attempt:
    """The state of the work on one question. Only pairs with a score up to `wanted` matter."""

    def __init__(self, target: Target, model: str, budget: Budget, wanted: int = UNBOUNDED) -> None:
        if isinstance(target, Codebook):
            raise TooLargeError("a codebook states no linear checks")
        self.code, self.model, self.budget = target, model, budget
        self.each = error_model(model).score_per_unit
        words = validated_codewords(target, budget)
        self.note = f"{_thin_sample(target, len(words))} {left_out_note(target)}".strip()
        self.lower, self.closest = Lower(target, model), Closest(target, model, words, wanted)

    def quick_bound(self) -> int:
        """A lower bound on the distance, from theorems and from searches that are done or short."""
        d = self.lower.by_theorem()
        while d <= self.code.n and self.lower.prove(d, QUICK_WORK, self.budget):
            d += 1
        return d

    def turns(self) -> Iterator[float]:
        """Look for closer pairs, and yield now and then how much work a search may now take."""
        from ....impl.cores import available_cores

        require_time_for_pairs(self.code, self.budget)
        cases = self.lower.sharpest_cases
        steps = self.closest.steps([(c, self.lower.least_cost(c)) for c in cases], self.budget)
        patience = _patience(self.code, self.budget)
        start, rate, spent = monotonic(), CHAINS_PER_SECOND * available_cores(), 0.0
        while spent < patience:
            self.budget.report("looking for close codewords", int(spent), int(patience) + 1)
            self.budget.check()
            next(steps)
            spent = monotonic() - start
            yield max(QUICK_WORK, rate * spent)
        yield rate * (1 if can_list(self.code) else self.budget.remaining)


def _is_searched_at_length(code: AnyCode) -> bool:
    structure = code.structure
    return bool((structure.ranked or structure.has_order) and structure.checks) and not can_list(
        code
    )


def _patience(code: AnyCode, budget: Budget) -> float:
    """Seconds to look for close pairs. Where another engine does better, it soon takes over."""
    if can_list(code):
        return min(budget.remaining / 4, 0.1 if can_list(code, WHOLE_CODE_BITS) else 3)
    if not _is_searched_at_length(code):
        return min(budget.remaining / 4, 2)
    return min(budget.remaining / 2, max(20, budget.seconds / 20), 600)


def _thin_sample(code: AnyCode, count: int) -> str:
    if count >= FEW_CODEWORDS or code.params.has_direct_encoder:
        return ""
    return f"Only {count} codeword{'s' * (count > 1)} could be found to hold the checks against."


def left_out_note(code: AnyCode) -> str:
    """Leaving a condition out only adds strings, so a lower bound holds, but may not be tight."""
    if not isinstance(code.params, DefinedParams) or not (which := code.params.left_out_of_bounds):
        return ""
    return f"The lower bound uses only the order and the linear checks, and leaves out {which}."


def _why_open(code: AnyCode, what: str) -> str:
    if code.structure.ranked or code.structure.has_order:
        return f"{what}. {left_out_note(code)}".rstrip(". ")
    if code.params.caveat:
        return f"{what}, and the code is too long to list"
    return f"{what}: this engine proves bounds only for `ordered` codes and their reversals"


def _left_open(code: AnyCode, what: str) -> TooLargeError:
    """The note for a question that is left undecided.

    More time helps only where there are linear checks to search, and no other engine does better.
    """
    return (OutOfTimeError if _is_searched_at_length(code) else TooLargeError)(
        _why_open(code, what)
    )


class Algebraic(Engine):
    name = "algebraic"
    method = "algebraic"
    advice = ""

    def decide(self, target: Target, limit: int, model: str, budget: Budget) -> Pair | Proof:
        attempt, sizes = Attempt(target, model, budget, limit), sizes_for(limit, model)
        turns, most_work = attempt.turns(), QUICK_WORK
        while not attempt.closest.pair:
            if plan := attempt.lower.prove(sizes, most_work, budget):
                return plan.proof(attempt.note)
            if (most_work := next(turns, None)) is None:
                what = "no close pair was found or ruled out"
                if (proven := (attempt.each * attempt.quick_bound() - 1) // 2) >= 0:
                    what += f", though t ≤ {proven} is proven"
                raise _left_open(attempt.code, what)
        return attempt.closest.pair

    def narrow(self, target: Target, model: str, known: Bounds, budget: Budget) -> Iterator[Bounds]:
        attempt = Attempt(target, model, budget)
        lower, closest, each = attempt.lower, attempt.closest, attempt.each
        d, proof = lower.by_theorem(), Proof(self.method)
        yield Bounds(0, closest.pair, proof)
        if d and (plan := lower.prove(d - 1, QUICK_WORK, budget)):
            proof = plan.proof(attempt.note)
        turns, most_work = attempt.turns(), QUICK_WORK
        while True:
            yield Bounds(each * d, closest.pair, proof)
            if each * d >= closest.score:
                return
            if d <= target.n and (plan := lower.prove(d, most_work, budget)):
                d, proof = d + 1, plan.proof(attempt.note)
            elif (most_work := next(turns, None)) is None:
                raise _left_open(attempt.code, "the bounds do not meet")

    def repeat(
        self, target: Target, limit: int, model: str, stated: Proof, budget: Budget
    ) -> Proof | None:
        """The proof with the stated method and assumptions, if there is one."""
        attempt = Attempt(target, model, budget, limit)
        for plan in () if attempt.closest.pair else attempt.lower.plans(sizes_for(limit, model)):
            same = (plan.method, plan.assumptions) == (stated.method, stated.assumptions)
            if same and attempt.lower.carry_out(plan, budget):
                return plan.proof(attempt.note)
        return None
