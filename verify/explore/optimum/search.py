"""Exact search: a largest set of ordered strings, no two of which conflict.

Every multiset belongs to one ordered string, so nothing is lost by looking only at those. While
t ≤ n/4, strings of different weights never conflict, and weights W and n − W mirror each other.
"""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from importlib.util import find_spec
from itertools import combinations
from math import comb

from ....spec.arguments import whole
from ....spec.components.ballots import OrderedStrings
from ....spec.errors import InputError, unknown_name
from ....spec.limits import MAX_ERRORS, MAX_RANKED_LENGTH
from ....spec.model import Bits, compose
from ....spec.verdicts import Verdict
from ...engines.questions import certify
from ...outcome import Budget
from ...targets import Codebook
from ...tasks.isolation import WorkerError, thread_worker
from ..design import series
from . import solvers
from .bounds import upper_bound
from .solvers import Clique

_LONGEST = 24
_MOST_MEMBERSHIPS = 4 * 10**6
_COUNTING = "the counting bounds of docs/explorer.md, which no program checks"
_SYMMETRY = "complementing and reversing two strings keeps their distance"
_THEOREMS = {
    "ordered": "ordered-count",
    "grs": "lemma-5",
    "unary": "theorem-6",
    "syndrome": "theorem-7",
    "systematic": "theorem-9",
    "mirror": "mirror-theorem",
}


@dataclass(frozen=True)
class Optimum:
    lower: int
    upper: int
    codebook: list[Bits] | None  # of `lower` words; None where only a named code attains it
    method: str
    assumptions: tuple[str, ...] = ()  # what the bounds need at this n, and this run did not check


def optimum(n: int, t: int, solver: str | None, budget: Budget) -> Optimum:
    n, t = whole(n, "n", 1, MAX_RANKED_LENGTH), whole(t, "t", 0, MAX_ERRORS)
    if solver not in (None, "cp-sat", "z3"):
        raise InputError(unknown_name("solver", str(solver), ("cp-sat", "z3")))
    solver = solver or ("cp-sat" if find_spec("ortools") else "z3")
    if solver == "cp-sat" and not find_spec("ortools"):
        raise InputError("CP-SAT needs OR-Tools: install the extra `ortools`")
    if 2 * t >= n:
        return Optimum(1, 1, [(0,) * n], "no two words are at distance 2t + 1")
    strings = OrderedStrings(n)
    sizes, free = _free_sizes(n, t)
    if n > _LONGEST or strings.size * comb(sizes, free) > _MOST_MEMBERSHIPS:
        return _by_counting(n, t)
    if t == 0:
        size = strings.size
        return Optimum(size, size, list(strings), "all ordered strings", ("ordered-count",))
    return _by_search(n, t, solver, budget)


def _by_search(n: int, t: int, solver: str, budget: Budget) -> Optimum:
    by_weight = 4 * t <= n
    classes: dict[int, list[Bits]] = defaultdict(list)
    for c in OrderedStrings(n):
        classes[sum(c) if by_weight else 0].append(c)
    weights = sorted((W for W in classes if n >= 2 * W), key=lambda W: len(classes[W]))
    codebook, upper = [], 0
    for done, W in enumerate(weights):
        budget.report(f"{solver}: weight {W}" if by_weight else solver, done, len(weights))
        share = len(classes[W]) / sum(len(classes[V]) for V in weights[done:])
        chosen, most = _largest(classes[W], t, solver, budget.share(max(share, 0.25)))
        twins = by_weight and n > 2 * W
        codebook += chosen + [tuple(1 - bit for bit in reversed(c)) for c in chosen if twins]
        upper += most * (1 + twins)
    checked = certify(Codebook(codebook), t, engine="enumerate", timeout=None)
    if checked.verdict is not Verdict.CERTIFIED:
        raise AssertionError(f"the code found is {checked.verdict}")
    rests_on = ["ordered-count", "mirror-distance", *[_SYMMETRY] * by_weight]
    rests_on += [_COUNTING] * (upper_bound(n, t) < upper)
    upper = min(upper, upper_bound(n, t))
    return Optimum(len(codebook), upper, sorted(codebook), solver, tuple(rests_on))


def _by_counting(n: int, t: int) -> Optimum:
    longest = (family.longest(n) for family in series(1, t) if family.most >= n)
    known = [params for params in longest if params and params.n == n]
    best = max(known, key=lambda params: params.size, default=None)
    lower = f"the size of {best.name}" if best else "all zeros and all ones"
    rests_on = ["ordered-count"]
    if t:
        rests_on += ["mirror-distance", _COUNTING, *([_THEOREMS[best.family]] if best else [])]
    method = f"counting; the lower bound is {lower}"
    return Optimum(best.size if best else 2, upper_bound(n, t), None, method, tuple(rests_on))


def _free_sizes(n: int, t: int) -> tuple[int, int]:
    """Strings conflict if they agree at all but the second number of the first so many sizes."""
    return (n // 2, t) if 4 * t <= n else (n, 2 * t)


def _cliques(strings: list[Bits], t: int) -> list[Clique]:
    """Sets that conflict through the same free sizes. Every conflicting pair is in one."""
    sizes, free = _free_sizes(len(strings[0]), t)
    profiles, cliques = [compose((c,)) for c in strings], set()
    for kept in combinations(range(sizes), sizes - free):
        groups = defaultdict(list)
        for i, X in enumerate(profiles):
            groups[tuple(X[j] for j in kept)].append(i)
        cliques |= {tuple(group) for group in groups.values() if len(group) > 1}
    return sorted(cliques)


def _largest(strings: list[Bits], t: int, solver: str, budget: Budget) -> tuple[list[Bits], int]:
    """The best code found among these strings, and a proven bound on any."""
    cliques = _cliques(strings, t)
    chosen, most = solvers.greedy(len(strings), cliques)
    if len(chosen) < most and not budget.spent:
        solve = solvers.with_cp_sat if solver == "cp-sat" else solvers.with_z3
        seconds = budget.remaining
        with suppress(WorkerError):  # the greedy bounds still hold
            found, bound = thread_worker().call(
                solve, len(strings), cliques, chosen, seconds, timeout=seconds + 10
            )
            chosen, most = max(chosen, found, key=len), min(most, bound)
    return [strings[i] for i in chosen], most
