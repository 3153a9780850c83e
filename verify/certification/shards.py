"""Splits one large search into tasks, called shards, that can be resumed.

A stored record which says that a shard found nothing is trusted, and that shard is not run again.
"""

from dataclasses import replace
from hashlib import sha256
from importlib.metadata import version
from typing import Any

from ...spec.error_models import error_model
from ...spec.errors import InputError, TooLargeError
from ..documents import Json
from ..engines.algebraic.compositions import CompositionProblem
from ..engines.algebraic.engine import CHAINS_PER_SECOND, Attempt
from ..engines.algebraic.problems import Problem
from ..engines.algebraic.upper import sizes_for
from ..engines.codewords.listing import can_list, list_words
from ..engines.engine import Pair, Proof
from ..engines.enumeration.engine import enumerated
from ..engines.questions import certified, giving_up, refuted, score_limit, undecided
from ..engines.table import ALGEBRAIC, ENUMERATE, engine_named
from ..outcome import Budget, Outcome
from ..targets import Codebook, Target, Words, as_word
from ..tasks.records import DONE, task_id
from ..tasks.runner import Runner, Work

_searches: dict[tuple[str, str], Any] = {}  # a worker keeps the last packed codebook


def search_shard(task: Json, budget: Budget, words: Words) -> tuple[Json, str]:
    from ..engines.enumeration.pairs import PairSearch

    key = task["words"], task["model"]
    if key not in _searches:
        _searches.clear()
        _searches[key] = PairSearch(words, task["model"], budget, threads=1)
    _searches[key].budget = budget
    pair = _searches[key].any_within(task["limit"], task["shard"], task["shards"])
    return {"pair": pair and [pair.first, pair.second]}, ""


def search_differences(task: Json, budget: Budget, shared: "_Problems") -> tuple[Json, str]:
    from ..engines.algebraic.search import Share, light_differences

    share = Share(task["shard"], task["shards"], threads=1)
    for problem in shared.problems:
        for cost in range(1, task["limit"] + 1):
            if next(light_differences(problem, cost, budget, share), None) is not None:
                return {"light": True}, ""
    return {"light": False}, ""


class _Problems:
    """A wrapper that Dask sends to a worker whole. It would send a list item by item."""

    def __init__(self, problems: list[Problem]) -> None:
        self.problems = problems


def certify_in_shards(
    target: Target, t: int, model: str, shards: int, runner: Runner, engine: str | None = None
) -> Outcome:
    """As `certify`. By default a code that can be listed is enumerated."""
    chosen, why = engine_named(engine), []
    if chosen not in (None, ENUMERATE, ALGEBRAIC):
        raise InputError("only --engine enumerate and --engine algebraic can be split into shards")
    job = _Job(target, score_limit(target, t), model, shards, runner)
    with giving_up(chosen or ENUMERATE, why, job.budget()):
        if isinstance(target, Codebook) or (chosen is None and can_list(target)):
            chosen = ENUMERATE
        chosen = chosen or ALGEBRAIC
        found = job.enumerate() if chosen is ENUMERATE else job.argue()
        if isinstance(found, Proof):
            outcome = certified(target, t, model, found)
            return replace(outcome, note=f"{outcome.note} {job.trusted}".strip())
        try:
            return refuted(target, found, t, error_model(model), chosen.method)
        except AssertionError:
            raise InputError(f"the pair in the record {job.source} is no witness") from None
    return undecided(target, t, model, (chosen or ENUMERATE).method, why[0])


class _Job:
    def __init__(self, target: Target, limit: int, model: str, shards: int, runner: Runner) -> None:
        assert shards >= 1
        self.target, self.limit, self.model = target, limit, model
        self.shards, self.runner = shards, runner
        self.trusted = self.source = ""

    def budget(self) -> Budget:
        return Budget(self.runner.timeout, self.runner.progress)

    def enumerate(self) -> Pair | Proof:
        words = list_words(self.target, self.budget())
        records = self._run(search_shard, [words], self.limit, words)
        for found in records:
            if found["status"] == DONE and found["result"].get("pair", ()) is not None:
                self.source = found["id"]
                try:
                    a, b = (as_word(words[i]) for i in found["result"]["pair"])
                    return a, b
                except (LookupError, TypeError, ValueError):
                    raise InputError(
                        f"the pair in the record {found['id']} is no witness"
                    ) from None
        self._require_done(records)
        return enumerated(self.target, len(words))

    def argue(self) -> Pair | Proof:
        """The first plan that the shards can finish. Close pairs are looked for here, not there."""
        attempt = Attempt(self.target, self.model, self.budget(), self.limit)
        most_work = min(2**70, CHAINS_PER_SECOND * self.runner.timeout * self.shards)
        plans = attempt.lower.plans(sizes_for(self.limit, self.model))
        plan = next((plan for plan in plans if attempt.lower.work(plan) <= most_work), None)
        if plan and not attempt.closest.pair:
            parts = [part for p in plan.problems for part in (p.places, p.columns, p.moduli)]
            kinds = [[problem.mirrored, problem.middle] for problem in plan.problems]
            parts += [p.least_heights for p in plan.problems if isinstance(p, CompositionProblem)]
            shared = _Problems(plan.problems)
            records = parts and self._run(
                search_differences, parts, plan.limit, shared, cells=kinds
            )
            done = [found["result"] for found in records if found["status"] == DONE]
            if all(result.get("light") is False for result in done):
                self._require_done(records)
                return plan.proof(attempt.note)
        self.trusted = ""
        return ALGEBRAIC.decide(self.target, self.limit, self.model, self.budget())

    def _run(
        self, work: Work, arrays: list[Any], limit: int, shared: Any, **more: Any
    ) -> list[Json]:
        digest = sha256()
        for array in arrays:
            digest.update(str(array.shape).encode() + array.tobytes())
        question = {"kind": "shard", "words": digest.hexdigest(), "limit": limit, **more}
        # Another release may cut the work elsewhere.
        question |= {"model": self.model, "release": version("affixcodes")}
        tasks = [question | {"shard": i, "shards": self.shards} for i in range(self.shards)]
        known = (self.runner.known.get(task_id(task), {}) for task in tasks)
        if stored := sum(found.get("status") == DONE for found in known):
            self.trusted = (
                f"{stored} of {self.shards} shards were taken on trust from the results file."
            )
        return self.runner.run(work, tasks, shared)

    def _require_done(self, records: list[Json]) -> None:
        if notes := [found["note"] for found in records if found["status"] != DONE]:
            why = notes[0].rstrip(".")
            raise TooLargeError(f"{len(notes)} of {self.shards} shards are undecided: {why}")
