"""Runs the searches of `optimum`, and keeps the largest real code and the least upper bound."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from importlib.util import find_spec
from math import log2

import numpy as np

from ....spec.arguments import whole
from ....spec.error_models import error_model
from ....spec.errors import InputError, TooLargeError, unknown_name
from ....spec.limits import MAX_ERRORS, MAX_RANKED_LENGTH, MAX_STRINGS, MAX_TOTAL_BITS
from ....spec.model import Bits
from ....spec.names import get_spec
from ....spec.verdicts import Verdict
from ...engines.codewords.listing import list_words
from ...engines.questions import certify
from ...outcome import Budget
from ...targets import Codebook
from . import codes
from .best_known import entries
from .bounds import Bound, best_bound, slow_bound
from .codes import FoundCode
from .conflicts import bits_of
from .cosets import best_cosets, schemes
from .listed import LONGEST, ListedSearch, can_list
from .problem import Problem

_MOST_LISTED = 2**16  # words of a built-in code that are given as a list


@dataclass(frozen=True)
class Optimum:
    problem: Problem
    code: FoundCode
    bound: Bound
    cut: bool = False  # whether time ran out on work that may narrow the bounds
    notes: tuple[str, ...] = ()

    @property
    def lower(self) -> int:
        return self.code.size

    @property
    def upper(self) -> int:
        return self.bound.size

    @cached_property
    def codebook(self) -> list[Bits] | None:
        """The words, each with its h strings one after another. None if the code is not a list."""
        words = self.code.words
        return None if words is None else [*map(tuple, words.reshape(len(words), -1).tolist())]

    @property
    def assumptions(self) -> tuple[str, ...]:
        """The claims that the bounds need at this n, and that this run did not check."""
        return tuple(dict.fromkeys(self.bound.claims + self.code.claims))


def optimum(
    n: int,
    t: int,
    solver: str | None,
    budget: Budget,
    h: int = 1,
    model: str = "size",
    grace: float = 3,
) -> Optimum:
    """For `grace` seconds past the time-out, a first code is still made and checked."""
    n, t = whole(n, "n", 1, MAX_RANKED_LENGTH), whole(t, "t", 0, MAX_ERRORS)
    problem = Problem(n, t, whole(h, "h", 1, MAX_STRINGS), error_model(model).name)
    if n * h > MAX_TOTAL_BITS:
        raise InputError(f"a word is limited to h·n = {MAX_TOTAL_BITS:,} bits")
    return _Search(problem, _solver(solver), budget, grace).run()


def _solver(name: str | None) -> str:
    if name not in (None, "cp-sat", "z3"):
        raise InputError(unknown_name("solver", str(name), ("cp-sat", "z3")))
    if name == "cp-sat" and not find_spec("ortools"):
        raise InputError("CP-SAT needs OR-Tools: install the extra `ortools`")
    return name or ("cp-sat" if find_spec("ortools") else "z3")


class _Search:
    """The quick ways come first, so that a short time-out still leaves a good code."""

    def __init__(self, problem: Problem, solver: str, budget: Budget, grace: float) -> None:
        self.problem, self.solver = problem, solver
        self.budget = budget.share(0.95)  # the rest is for certifying the code
        self.grace = Budget(budget.remaining + grace, budget.report)
        self.bound, self.cut, self.notes = best_bound(problem, census=False), False, []
        self.code = codes.listed(np.zeros((1, problem.h, problem.n), np.uint8), "a single word")

    @property
    def settled(self) -> bool:
        return self.code.size == self.bound.size

    def run(self) -> Optimum:
        steps = (
            self._built_in,
            self._census,
            self._cosets,
            self._shorter_known,
            self._listed,
            self._sampled,
            self._shorter_greedy,
            self._slow_census,
        )
        for step in steps:
            if not self.settled:
                try:
                    step()
                except TooLargeError:
                    self.cut = True
        if self.code.size > self.bound.size:
            raise AssertionError(f"{self.code.method} is larger than {self.bound.name} allows")
        self._list_small_built_in()
        self._note_what_else_is_known()
        return Optimum(self.problem, self.code, self.bound, self.cut, tuple(self.notes))

    def _offer(self, code: FoundCode) -> None:
        """A list of words is certified here. It wins a tie, since it rests on the least."""
        if code.size + (code.words is not None) <= self.code.size:
            return
        if code.words is not None and not np.array_equal(code.words, self.code.words):  # pyright: ignore[reportArgumentType]
            _, t, _, model = self.problem
            seconds = max(self.grace.remaining, 0.1)
            checked = certify(
                Codebook(code.words), t, engine="enumerate", model=model, timeout=seconds
            )
            if checked.verdict is Verdict.REFUTED:
                raise AssertionError(f"the code from {code.method} is refuted")
            if checked.verdict is Verdict.UNDECIDED:
                caveat = "Time ran out before the code was certified; `certify` does that."
                code, self.cut = replace(code, caveat=caveat), True
        self.code = code

    def _built_in(self) -> None:
        for code in codes.built_in(self.problem):
            self._offer(code)

    def _cosets(self) -> None:
        if self.problem in entries():
            return
        self.budget.report("choosing checks", 0, 1)
        found = [best_cosets(scheme, self.grace) for scheme in schemes(self.problem)]
        if best := max(filter(None, found), key=lambda cosets: cosets.average, default=None):
            self.budget.report("counting cosets", 0, 1)
            self._offer(codes.from_cosets(best, self.grace))
            self.cut |= self.grace.spent

    def _shorter_known(self) -> None:
        known = [shorter for shorter in entries() if shorter.serves(self.problem)]
        best = max(known, key=lambda problem: entries()[problem]["lower"], default=None)
        if best and self.problem not in entries() and entries()[best]["lower"] > self.code.size:
            words = codes.lengthened(bits_of(ListedSearch(best).code, best.n), self.problem.n)
            self._offer(codes.listed(words, f"the best known code for n = {best.n}, t = {best.t}"))

    def _shorter_greedy(self) -> None:
        """At the greatest length that can be listed. Such codes stay well below their bound."""
        lengths = range(1, min(self.problem.n, LONGEST) + 1)
        shorter = max(filter(can_list, (self.problem._replace(n=n) for n in lengths)), default=None)
        if shorter and shorter != self.problem and best_bound(shorter).size > 2 * self.code.size:
            search = ListedSearch(shorter)
            search.start_greedily(self.budget)
            self.cut |= search.cut
            words = codes.lengthened(bits_of(search.code, shorter.n), self.problem.n)
            self._offer(codes.listed(words, f"a greedy code for n = {shorter.n}"))

    def _listed(self) -> None:
        if not can_list(self.problem):
            return
        search = ListedSearch(self.problem)
        search.start_greedily(self.budget)
        search.improve(self.budget)
        search.solve(self.solver, self.budget)
        self.cut |= search.cut
        self._offer(codes.listed(bits_of(search.code, self.problem.n), search.code_method))
        if search.bound < self.bound.size:
            by_weight = ("mirror-distance", "bound-symmetry") * self.problem.weights_apart
            name = self.solver if search.solved else "a cover by cliques"
            self.bound = Bound(search.bound, name, ("ordered-count", *by_weight))

    def _sampled(self) -> None:
        searched = self.problem in entries() or (can_list(self.problem) and not self.cut)
        if self.code.size < codes.sample_size(self.problem) and not searched:
            code = codes.sampled(self.problem, self.grace)
            self.cut |= self.grace.spent
            if code.size > self.code.size:
                self._offer(code)

    def _census(self) -> None:
        self.grace.check()
        self.bound = best_bound(self.problem)

    def _slow_census(self) -> None:
        self.budget.report("counting classes", 0, 1)
        self.bound = slow_bound(self.problem, self.bound, self.budget)

    def _list_small_built_in(self) -> None:
        if self.code.name and (self.code.size <= _MOST_LISTED or can_list(self.problem)):
            with suppress(TooLargeError):
                words = list_words(get_spec(self.code.name), self.grace)
                words = codes.lengthened(words, self.problem.n)
                self.code = replace(self.code, words=words, size=len(words))

    def _note_what_else_is_known(self) -> None:
        self.notes += filter(None, [self.code.caveat])
        average = max((scheme.log2_average() for scheme in schemes(self.problem)), default=0)
        if average > log2(self.code.size) + 0.05:
            self.notes.append(
                f"Some coset of a BCH code has 2^{average:.2f} words or more. It is left out, "
                "because this run could not check its distance."
            )
        if self.problem in entries() and entries()[self.problem]["upper"] < self.bound.size:
            self.notes.append(
                f"An earlier search proved at most {entries()[self.problem]['upper']:,}."
            )
