"""Users' codes beside the built-in families and the optimum, at equal n and t."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import log2
from typing import Any, NamedTuple

from ....spec.code import Params
from ....spec.limits import MAX_ERRORS, MAX_RANKED_LENGTH, MAX_STRINGS
from ....spec.verdicts import Verdict
from ...counts import format_count
from ...documents import Json
from ...outcome import Budget
from ..design import series
from ..optimum.bounds import upper_bound
from ..optimum.search import optimum
from ..tables import Table, of_kind


class Need(NamedTuple):
    h: int
    n: int
    t: int


class Own(NamedTuple):
    name: str
    definition: str
    codewords: int | None
    verdict: str


def _certified(certificates: Sequence[Json]) -> Iterator[tuple[Need, Own]]:
    for found in certificates:
        target = found["target"]
        shape = target.get("parameters", target)
        digest = shape.get("definition", shape.get("sha256"))
        if digest and found["model"] == "size":
            name = target.get("code", target.get("codebook"))
            own = Own(name, digest, target.get("codewords"), found["verdict"])
            yield Need(shape["h"], shape["n"], found["t"]), own


def _swept(records: Sequence[Json]) -> Iterator[tuple[Need, Own]]:
    for found in of_kind(records, "sweep"):
        task, result = found["task"], found["result"]
        if result and "definition" in task and task["model"] == "size":
            t, most = result["t"], result["radius_upper"]
            verdict = Verdict.REFUTED if most is not None and most < t else Verdict.UNDECIDED
            verdict = Verdict.CERTIFIED if result["radius_lower"] >= t else verdict
            own = Own(task["code"], task["definition"], result.get("codewords"), verdict)
            yield Need(result["h"], result["n"], t), own


def _built_in(need: Need) -> list[Params]:
    """Not every family has a code of every length, so each takes part with its best up to n."""
    found = []
    for family in series(need.h, need.t):
        if family.key == "n" and family.most < need.n:
            continue
        exact = family.at(need.n) if family.key == "n" else None
        options = filter(None, (exact, family.longest(need.n)))
        found.append(max(options, key=lambda params: params.size, default=None))
    return sorted(filter(None, found), key=lambda params: -params.size)


def _counts(lower: int | None, upper: int | None) -> list[Any]:
    if not lower or not upper:
        return ["not counted", None]
    if lower == upper:
        return [format_count(lower), f"{log2(lower):.2f}"]
    count = f"{format_count(lower)} to {format_count(upper)}"
    return [count, f"{log2(lower):.2f} to {log2(upper):.2f}"]


def _optimum(need: Need, attained: int, budget: Budget) -> list[Any]:
    if need.h > 1:
        return [*_counts(attained, upper_bound(need.n, need.t, need.h)), "bounds (counting)"]
    found = optimum(need.n, need.t, None, budget)
    lower = found.lower if attained > found.upper else max(found.lower, attained)
    settled = "exact" if lower == found.upper else "bounds"
    return [*_counts(lower, found.upper), f"{settled} ({found.method.partition(';')[0]})"]


def comparison_table(
    certificates: Sequence[Json], records: Sequence[Json], budget: Budget
) -> Table:
    """The searches for the optimum share the budget. One that does not end gives its bounds."""
    groups: dict[Need, dict[tuple[str, str], Own]] = defaultdict(dict)
    found = [*_swept(records), *_certified(certificates)]
    for need, own in sorted(found, key=lambda entry: entry[1].verdict != Verdict.UNDECIDED):
        if need.h <= MAX_STRINGS and need.n <= MAX_RANKED_LENGTH and need.t <= MAX_ERRORS:
            groups[need][own.name, own.definition] = own
    rows = []
    for done, need in enumerate(sorted(groups)):
        budget.report(f"the optimum at n = {need.n}, t = {need.t}", done, len(groups))
        own, others = [*groups[need].values()], _built_in(need)
        sizes = [code.codewords or 1 for code in own if code.verdict == Verdict.CERTIFIED]
        attained = max([1, *sizes, *(params.size for params in others if params.n == need.n)])
        share = budget.share(max(0.5, 1 / (len(groups) - done)))
        rows += [
            [*need, *row]
            for row in (
                *(_own_row(code, need) for code in own),
                *([p.name, p.n, *_counts(p.size, p.size), "by its theorem"] for p in others),
                ["the largest possible", need.n, *_optimum(need, attained, share)],
            )
        ]
    budget.report("drawing", 0, 1)
    return Table(["h", "n", "t", "code", "length", "codewords", "bits", "status"], rows)


def _own_row(code: Own, need: Need) -> list[Any]:
    name = f"{code.name} (yours, {code.definition[:8]})"
    return [name, need.n, *_counts(code.codewords, code.codewords), code.verdict]
