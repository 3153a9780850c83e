"""The search of `optimum`, without its shipped codes, beside a plain CP-SAT model at equal time."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from unittest.mock import patch

from ortools.sat.python import cp_model
from timing import Row

from affixcodes.spec import compose
from affixcodes.spec.components.ballots import OrderedStrings
from affixcodes.spec.model import Bits
from affixcodes.verify.explore.optimum import listed
from affixcodes.verify.explore.optimum.problem import Problem
from affixcodes.verify.outcome import Budget

SECONDS = 10
PROBLEMS = (Problem(13, 2), Problem(15, 1), Problem(15, 3), Problem(17, 2))


def _plain_weight(strings: list[Bits], t: int, budget: Budget) -> tuple[int, int]:
    """At most one of the strings that agree at all but t sizes up to n/2, from a greedy start."""
    half, readouts, cliques = len(strings[0]) // 2, [compose((c,)) for c in strings], set()
    for kept in combinations(range(half), half - t):
        alike = defaultdict(list)
        for i, readout in enumerate(readouts):
            alike[tuple(readout[j] for j in kept)].append(i)
        cliques |= {tuple(clique) for clique in alike.values() if len(clique) > 1}
    model, solver, conflicts = cp_model.CpModel(), cp_model.CpSolver(), defaultdict(set)
    taken = [model.new_bool_var("") for _ in strings]
    for clique in sorted(cliques):
        model.add_at_most_one(taken[i] for i in clique)
        for i in clique:
            conflicts[i].update(clique)
    start: set[int] = set()
    for i in sorted(range(len(strings)), key=lambda i: len(conflicts[i])):
        start |= {i} if start.isdisjoint(conflicts[i]) else set()
        model.add_hint(taken[i], i in start)
    uncovered, cover = set(range(len(strings))), 0
    for clique in sorted(cliques, key=len, reverse=True):
        if len(uncovered.intersection(clique)) > 1:
            uncovered, cover = uncovered.difference(clique), cover + 1
    lower, upper = len(start), cover + len(uncovered)
    model.maximize(sum(taken))
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = budget.remaining, 8
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return lower, upper
    return max(lower, int(solver.objective_value)), min(upper, int(solver.best_objective_bound))


def plain(problem: Problem, budget: Budget) -> tuple[int, int]:
    """The search of release 0.2.0: each weight up to n/2 apart, with CP-SAT's eight workers."""
    strings, lower, upper = [*OrderedStrings(problem.n)], 0, 0
    groups = [[c for c in strings if sum(c) == W] for W in range(problem.n // 2 + 1)]
    for W, group in enumerate(groups):
        share = max(0.25, len(group) / sum(map(len, groups[W:])))
        found, most = _plain_weight(group, problem.t, budget.share(share))
        copies = 1 + (problem.n > 2 * W)
        lower, upper = lower + copies * found, upper + copies * most
    return lower, upper


def searched(problem: Problem, budget: Budget) -> tuple[int, int]:
    with patch.object(listed, "known_strings", lambda problem: None):
        search = listed.ListedSearch(problem)
    search.start_greedily(budget)
    search.improve(budget)
    search.solve("cp-sat", budget)
    return len(search.code), search.bound


def measure() -> Iterator[Row]:
    searched(Problem(9, 3), Budget(60))  # compiles the kernels, and starts the solver's process
    for problem in PROBLEMS:
        (lower, upper), (least, most) = (way(problem, Budget(SECONDS)) for way in (searched, plain))
        yield Row(
            f"n = {problem.n}, t = {problem.t}, {SECONDS} s each",
            f"{lower} to {upper}; plain CP-SAT: {least} to {most}",
            "a narrower range than plain CP-SAT",
            upper - lower < most - least,
        )
