"""Proves a lower bound on a code's distance, by theorems and by exhaustive searches."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from ....spec.code import AnyCode
from ...outcome import Budget
from ..engine import Proof
from .arguments import Argument, Case, arguments, composition_arguments
from .problems import Problem
from .weighed import weighed_arguments

SEARCH = "algebraic, exhaustive search for light differences"
THEOREM = "algebraic, by theorem with its side conditions computed"
MIXED = "algebraic, by theorem and exhaustive search"
METHODS = (SEARCH, THEOREM, MIXED)

_HOPELESS = 2**80


@dataclass(frozen=True)
class Plan:
    """A way to show d > limit: these cases' searches find nothing, and theorems cover the rest."""

    limit: int
    searched: list[Case]
    method: str
    assumptions: tuple[str, ...]

    @property
    def problems(self) -> list[Problem]:
        return [case.problem for case in self.searched if case.problem]

    def proof(self, note: str) -> Proof:
        return Proof(self.method, self.assumptions, note=note)


class Lower:
    """Lower bounds on d in the paper's model, and on δ in the models that count compositions."""

    def __init__(self, code: AnyCode, model: str = "size") -> None:
        by_sizes = weighed_arguments(code) or arguments(code)
        sharper = [] if model == "size" else composition_arguments(code)
        self.code, self.arguments = code, by_sizes + sharper  # those that assume less come first
        self.sharpest_cases = (sharper or by_sizes)[0].cases if self.arguments else []
        self._clear: dict[int, int] = {}  # by case: no difference costs this much or less
        self._stuck: set[int] = set()  # the cases in which one costs 1 more

    def least_cost(self, case: Case) -> int:
        return max(case.theorem, self._clear.get(id(case), 0) + 1)

    def plans(self, limit: int) -> Iterator[Plan]:
        """The ways to prove the bound. Searches come first, since they assume less."""
        limit = min(limit, self.code.n)
        useful = [argument for argument in self.arguments if argument.most > limit]
        for method, argument in product(METHODS, useful):
            if plan := _plan(argument, limit, method):
                yield plan

    def work(self, plan: Plan) -> int:
        """An estimate of the search work that this plan still needs."""
        total = 0
        for case, problem in zip(plan.searched, plan.problems):
            costs = range(self._clear.get(id(case), 0) + 1, plan.limit + 1)
            for cost in costs:
                total += _HOPELESS if id(case) in self._stuck else problem.work(cost)
                if total >= _HOPELESS:
                    return _HOPELESS
        return total

    def prove(self, limit: int, most_work: float, budget: Budget) -> Plan | None:
        """The first plan that takes no more work than this, and succeeds."""
        affordable = (plan for plan in self.plans(limit) if self.work(plan) <= most_work)
        return next((plan for plan in affordable if self.carry_out(plan, budget)), None)

    def carry_out(self, plan: Plan, budget: Budget) -> bool:
        for case, problem in zip(plan.searched, plan.problems):
            for cost in range(self._clear.get(id(case), 0) + 1, plan.limit + 1):
                from .search import light_differences

                if next(light_differences(problem, cost, budget), None) is not None:
                    self._stuck.add(id(case))
                    return False
                self._clear[id(case)] = cost
        return True

    def by_theorem(self) -> int:
        bounds = (min(a.most, *(case.theorem for case in a.cases)) for a in self.arguments)
        return min(self.code.n + 1, max(bounds, default=0))


def _plan(argument: Argument, limit: int, method: str) -> Plan | None:
    cited = [case for case in argument.cases if case.theorem > limit and method != SEARCH]
    searched = [case for case in argument.cases if not any(case is other for other in cited)]
    if (method == THEOREM and searched) or (method == MIXED and not (cited and searched)):
        return None
    if not all(case.problem for case in searched):
        return None
    claims = (*argument.claims, *(claim for case in cited for claim in case.claims))
    return Plan(limit, searched, method, tuple(dict.fromkeys(claims)))
