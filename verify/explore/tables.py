"""Turns the stored records of `sweep` into tables, for the terminal and for the report."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from ..documents import Json


class Table(NamedTuple):
    columns: list[str]
    rows: list[list[Any]]


def of_kind(records: Iterable[Json], kind: str) -> list[Json]:
    return [found for found in records if found["task"]["kind"] == kind]


def _bounds(result: Json, key: str) -> str:
    lower, upper = result[f"{key}_lower"], result[f"{key}_upper"]
    if lower is None:  # a user's construction has no proof's decoder
        return "none"
    if result.get("single_codeword") and key != "decoder":
        return "one codeword"
    if key == "radius" and lower < 0 and upper != lower:  # not even t = 0 is settled
        return "?" if upper is None else f"≤ {upper}"
    return (
        f"≥ {lower}" if upper is None else str(lower) if lower == upper else f"{lower} to {upper}"
    )


def sweep_table(records: Iterable[Json]) -> Table:
    rows = []
    for found in of_kind(records, "sweep"):
        task, result = found["task"], found["result"]
        figures = [None] * 6
        if result:
            bounds = [_bounds(result, key) for key in ("distance", "radius", "decoder")]
            figures = [result["n"], result["t"], *bounds, result["method"]]
        rows.append([task["code"], task["model"], *figures, found["status"]])
    columns = ["n", "promised t", "distance", "true radius", "decoder radius", "method"]
    return Table(["code", "model", *columns, "status"], rows)


def slack_table(records: Iterable[Json]) -> Table:
    keys = ("bound", "allowed", "found", "method")
    rows = [
        [found["task"]["code"], found["task"]["errors"], *map(row.get, keys), found["status"]]
        for found in of_kind(records, "slack")
        for row in (found["result"] or {"rows": [{}]})["rows"]
        if isinstance(row, dict)
    ]
    return Table(["code", "t", *keys, "status"], rows)
