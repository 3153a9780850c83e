"""The search among all words of a short length, for a large code and a bound on every code.

The words fall into groups with no conflict between them, and each group is searched alone. Its code
is a known one or a greedy one, improved by annealing. Its bound comes from a linear programme over
cliques, and then from an exact solver if the group is small.
"""

from contextlib import suppress
from dataclasses import dataclass
from math import comb

import numpy as np

from ....impl.jit import Array
from ...outcome import Budget
from ...tasks.isolation import WorkerError, thread_worker
from . import solvers
from .best_known import known_strings
from .cliques import CliqueProgramme
from .conflicts import Conflicts, complement_reversed, groups
from .graphs import Graph, annealed, components, undominated
from .problem import Problem

LONGEST = 24
_LONGEST_IN_ONE_GROUP = 20
_MOST_TUPLES = 100_000  # words of several strings
_MOST_STRINGS = 3  # in a word
_MOST_SOLVED = 2500  # words of a group that an exact solver is given
_WORK_A_WORD = 40_000  # of one annealing
_WORK_A_SECOND = 2 * 10**8  # on one core, at least; used only to fit an annealing into its time
_MOST_ROUNDS, _PATIENCE = 80, 5  # of the linear programme
_SOLVER_GRACE = 2  # seconds that a solver may take to start, and to stop


def can_list(problem: Problem) -> bool:
    n, h = problem.n, problem.h
    if h == 1 or n > LONGEST:
        return n <= (LONGEST if problem.weights_apart else _LONGEST_IN_ONE_GROUP)
    return h <= _MOST_STRINGS and comb(comb(n + 1, (n + 1) // 2) + h - 1, h) <= _MOST_TUPLES


@dataclass
class Group:
    words: Array
    has_image: bool  # whether it stands for the group of the opposite weight too
    code: Array
    bound: int
    known: bool = False  # whether the code came with the package
    programme: CliqueProgramme | None = None  # kept for the exact solver

    @property
    def settled(self) -> bool:
        return len(self.code) == self.bound

    def offer(self, code: Array) -> None:
        if len(code) > len(self.code):
            self.code, self.known = code, False


class ListedSearch:
    """At any moment, `code` is a code and `bound` a bound. `cut` says that time ran out."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.cut, self.annealed, self.solved = problem, False, False, False
        self.groups = [Group(w, image, w[:1], len(w)) for w, image in groups(problem)]
        self.groups.sort(key=lambda group: len(group.words))
        if (known := known_strings(problem)) is not None:
            for group in self.groups:
                group.code, group.known = group.words[np.isin(group.words[:, 0], known)], True

    @property
    def code(self) -> Array:
        """Rows of h integers, in ascending order."""
        images = [complement_reversed(g.code, self.problem.n) for g in self.groups if g.has_image]
        code = np.concatenate([group.code for group in self.groups] + images)
        return code[np.lexsort(code.T[::-1])]

    @property
    def code_method(self) -> str:
        if all(group.known for group in self.groups):
            return "the best known code"
        return "a local search" if self.annealed else "a greedy code"

    @property
    def bound(self) -> int:
        return sum(group.bound * (1 + group.has_image) for group in self.groups)

    def start_greedily(self, budget: Budget) -> None:
        for group in self.groups:
            if not group.known and not budget.spent:
                conflicts = self._index(group)
                group.offer(group.words[conflicts.greedy(np.arange(len(group.words)), budget)])
                self.cut |= budget.spent
            self.cut |= budget.spent and not group.known

    def improve(self, budget: Budget, annealings: int = 1, seed: int = 0) -> None:
        """Each group gets its share of the time, and leaves what it does not use to the next."""
        for done, group in enumerate(self.groups):
            budget.report("searching", done, len(self.groups))
            share = len(group.words) / sum(len(other.words) for other in self.groups[done:])
            if not group.settled:
                self._improve(group, budget.share(max(share, 0.05)), annealings, seed)

    def solve(self, solver: str, budget: Budget) -> None:
        waiting = [group for group in self.groups if group.programme and not group.settled]
        for done, group in enumerate(waiting):
            budget.report(solver, done, len(waiting))
            self._solve(group, solver, budget.share(1 / (len(waiting) - done)))
            self.cut |= not group.settled

    def _index(self, group: Group) -> Conflicts:
        conflicts = Conflicts(group.words, self.problem)
        group.words, group.bound = conflicts.words, min(group.bound, len(conflicts.words))
        return conflicts

    def _improve(self, group: Group, budget: Budget, annealings: int, seed: int) -> None:
        if budget.spent:
            self.cut = True
            return
        conflicts = self._index(group)
        if not conflicts.has_graph:
            return
        if graph := conflicts.graph(budget):
            programme = _priced(graph, len(group.code), budget.share(0.8 if group.known else 0.5))
            group.bound = min(group.bound, programme.bound)
            group.programme = programme if len(graph) <= _MOST_SOLVED else None
            self.cut |= not programme.finished
            for again in range(annealings):
                if not group.settled:
                    work = min(_WORK_A_WORD * len(graph), _WORK_A_SECOND * budget.remaining)
                    self.cut |= work < _WORK_A_WORD * len(graph)
                    best = annealed(graph, _mask(group), int(work), seed + again, budget)
                    group.offer(group.words[best])
                    self.annealed = True
        self.cut |= budget.spent

    def _solve(self, group: Group, solver: str, budget: Budget) -> None:
        """Only a larger code matters, so words that cannot be in one are left out."""
        assert group.programme
        programme, size = group.programme, len(group.code)
        kept = np.flatnonzero(mask := programme.could_be_in(size + 1))
        graph = programme.graph.among(mask)
        mask = undominated(graph, budget)
        kept, graph = kept[mask], graph.among(mask)
        chosen = [kept[graph.degrees == 0]]
        bound, pieces = len(chosen[0]), sorted(components(graph), key=np.sum)
        for piece in pieces:
            found, most = self._solve_piece(
                graph.among(piece), _mask(group)[kept[piece]], solver, budget
            )
            chosen, bound = [*chosen, kept[piece][found]], bound + most
        group.offer(group.words[np.concatenate(chosen)])
        group.bound = min(group.bound, max(size, bound))

    def _solve_piece(
        self, graph: Graph, start: Array, solver: str, budget: Budget
    ) -> tuple[Array, int]:
        programme = _priced(graph, int(start.sum()), budget)
        if programme.bound > start.sum() and not budget.spent:
            cliques, seconds = programme.covering_every_edge(), budget.remaining
            with suppress(WorkerError):  # what was known before still holds
                found, most = thread_worker().call(
                    solvers.SOLVERS[solver],
                    *(len(graph), cliques, np.flatnonzero(start).tolist(), seconds),
                    timeout=seconds + _SOLVER_GRACE,
                )
                self.solved = True
                return np.array(found, np.int64), min(most, programme.bound)
        return np.flatnonzero(start), programme.bound


def _mask(group: Group) -> Array:
    """Which of the group's words are in its code."""
    keys = (2**21) ** np.arange(group.words.shape[1])
    return np.isin(group.words @ keys, group.code @ keys)


def _priced(graph: Graph, attained: int, budget: Budget) -> CliqueProgramme:
    """The linear programme, run until its bound is attained or hardly falls any more."""
    programme, totals = CliqueProgramme(graph), []
    while not budget.spent and not programme.finished:
        programme.improve(budget)
        totals.append(programme.priced()[0])
        patience = _PATIENCE * (4 if len(graph) <= _MOST_SOLVED else 1)
        stalled = len(totals) > patience and totals[-1] > 0.999 * totals[-1 - patience]
        programme.finished = stalled or len(totals) == _MOST_ROUNDS or programme.bound <= attained
    return programme
