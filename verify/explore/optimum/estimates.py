"""Bounds on the largest code for a table of many lengths, where no code is written or checked."""

from typing import NamedTuple

from ...outcome import Budget
from .best_known import entries
from .bounds import best_bound
from .cosets import known_cosets, schemes
from .problem import Problem
from .search import optimum


class Range(NamedTuple):
    lower: int
    upper: int
    method: str  # of the upper bound


def at_once(problem: Problem) -> Range:
    """From the recorded searches, the algebraic checks, and the bounds that need no census."""
    bound = best_bound(problem, census=False)
    if problem in entries() and entries()[problem]["upper"] <= bound.size:
        return Range(entries()[problem]["lower"], entries()[problem]["upper"], "recorded search")
    sizes = [entries()[shorter]["lower"] for shorter in entries() if shorter.serves(problem)]
    sizes += [cosets.average for cosets in map(known_cosets, schemes(problem)) if cosets]
    return Range(max(sizes, default=1), bound.size, bound.name)


def narrowed(problem: Problem, known: Range, budget: Budget) -> Range:
    """By a search, if there is time. A short one would not beat the recorded one."""
    if problem in entries() or known.lower == known.upper or budget.remaining < 0.1:
        return known
    found = optimum(problem.n, problem.t, None, budget, problem.h, problem.model, grace=0)
    method = found.bound.name if found.upper < known.upper else known.method
    return Range(max(known.lower, found.lower), min(known.upper, found.upper), method)
