"""Turns the stored records of `simulate` into failure counts and tables for each decoder."""

from collections.abc import Iterable, Iterator
from typing import Any

from ..documents import Json
from ..tasks.records import OUTCOMES, RATES
from .simulate import wilson_interval
from .tables import Table, of_kind

CONTRACT = "contract"


def trials_of(counts: Json) -> int:
    return sum(counts[key] for key in OUTCOMES)


def by_decoder(found: Json) -> Iterator[tuple[str, Json | None]]:
    """Each decoder that a record ran, with its counts if it has any."""
    task, result = found["task"], found["result"]
    if "nearest" in task:
        if result:
            yield CONTRACT, result["contract"]
        yield f"nearest {task['nearest']}", result
    else:
        yield CONTRACT, result


def _figures(counts: Json | None, searched: bool) -> list[Any]:
    if not counts:
        return [None] * (5 + searched)
    right, refused, wrong = (counts[key] for key in OUTCOMES)
    intervals = (wilson_interval(hits, trials_of(counts)) for hits in (refused + wrong, wrong))
    gave_up = [counts.get("gave_up")] * searched
    return [right, refused, *gave_up, wrong, *(f"{a:.4g} to {b:.4g}" for a, b in intervals)]


def _table(records: list[Json], names: list[str], settings: list[list[Any]]) -> Table:
    searched = any("nearest" in found["task"] for found in records)
    rows = [
        [
            found["task"]["code"],
            *setting,
            *[name] * searched,
            *_figures(counts, searched),
            found["status"],
        ]
        for found, setting in zip(records, settings)
        for name, counts in by_decoder(found)
    ]
    counts = ["right", "refused", *["(gave up)"] * searched, "wrong"]
    intervals = ["not right, 95%", "wrong, 95%"]
    return Table(["code", *names, *["decoder"] * searched, *counts, *intervals, "status"], rows)


def simulation_table(records: Iterable[Json]) -> Table:
    """The table of the tasks that were given a number of errors."""
    records = of_kind(records, "simulate")
    settings = [
        [found["task"]["error_kind"], found["task"]["errors"], (found["result"] or {}).get("t")]
        for found in records
    ]
    return _table(records, ["kind", "errors", "t"], settings)


def channel_table(records: Iterable[Json]) -> Table:
    """The table of the tasks that were given rates of errors."""
    records = of_kind(records, "channel")
    names = [name for name in RATES if any(found["task"][name] for found in records)] or ["loss"]
    settings = [[f"{found['task'][name]:g}" for name in names] for found in records]
    return _table(records, names, settings)
