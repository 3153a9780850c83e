"""One large enumeration, split into tasks."""

from dataclasses import replace
from hashlib import sha256
from importlib.metadata import version
from typing import Any

from ...spec.error_models import error_model
from ...spec.errors import InputError, TooLargeError
from ...spec.verdicts import Verdict
from ..documents import Json
from ..engines.questions import ENUMERATION, certified, refuted, scope_of, score_limit
from ..outcome import Budget, Outcome
from ..targets import Target, Words, as_word, list_words
from .records import DONE, task_id
from .runner import Runner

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


def certify_in_shards(target: Target, t: int, model: str, shards: int, runner: Runner) -> Outcome:
    """As `certify` by enumeration. Stored records of shards that found nothing are trusted."""

    assert shards >= 1

    def undecided(note: str) -> Outcome:
        return Outcome(Verdict.UNDECIDED, ENUMERATION, scope_of(target, t, model), note=note)

    try:
        words = list_words(target, Budget(runner.timeout, runner.progress))
    except TooLargeError as error:
        return undecided(f"{error}. Try --engine z3, without shards.")
    digest = sha256(str(words.shape).encode() + words.tobytes()).hexdigest()
    question = {"kind": "shard", "words": digest, "limit": score_limit(target, t), "model": model}
    question["release"] = version("affixcodes")  # another release may cut the work elsewhere
    tasks = [question | {"shard": shard, "shards": shards} for shard in range(shards)]
    stored = sum(runner.known.get(task_id(task), {}).get("status") == DONE for task in tasks)
    records = runner.run(search_shard, tasks, words)
    for found in records:
        if found["status"] == DONE and found["result"].get("pair", ()) is not None:
            try:
                a, b = (as_word(words[i]) for i in found["result"]["pair"])
                return refuted(target, (a, b), t, error_model(model), "enumerate")
            except (AssertionError, LookupError, TypeError, ValueError):
                raise InputError(f"the pair in the record {found['id']} is no witness") from None
    notes = [found["note"] for found in records if found["status"] != DONE]
    if notes:
        return undecided(f"{len(notes)} of {shards} shards are undecided: {notes[0]}")
    trusted = f"{stored} of {shards} shards were taken on trust from the results file."
    return replace(certified(target, t, model, None), note=trusted if stored else "")
