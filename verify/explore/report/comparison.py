"""Compares users' codes with the built-in families and with the bounds, at equal n and t."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import log2
from typing import Any, NamedTuple

from ....spec.code import Params
from ....spec.error_models import ERROR_MODELS
from ....spec.limits import MAX_ERRORS, MAX_RANKED_LENGTH, MAX_STRINGS, MAX_TOTAL_BITS
from ....spec.verdicts import Verdict
from ...counts import format_count
from ...documents import Json
from ...outcome import Budget
from ..design import Series
from ..optimum.bounds import power_of_two
from ..optimum.codes import families, needs_doubled_radius, size_of
from ..optimum.estimates import Range, at_once, narrowed
from ..optimum.problem import Problem
from ..tables import Table, of_kind
from .grs_sizes import count_grs

NOT_COUNTED = "not counted"


class UserCode(NamedTuple):
    name: str
    definition: str  # its hash
    verdict: str
    codewords: int | None
    counted: bool  # if not, `codewords` is a lower bound


class BuiltIn(NamedTuple):
    params: Params
    codewords: int | None  # None if they were not counted


@dataclass
class Comparison:
    problem: Problem
    user_codes: list[UserCode]
    built_in: list[BuiltIn]  # each family's largest code of at most this length, the largest first
    largest: Range


def _size(stored: Json, problem: Problem) -> tuple[int | None, bool]:
    """A size beyond 2^53 is stored as its logarithm, and one that was not counted as a bound."""
    if stored.get("codewords"):
        return stored["codewords"], True
    for key in ("log2_size", "log2_size_lower", "k"):
        bits = stored.get(key)
        if isinstance(bits, int | float) and 0 <= bits <= min(
            problem.h * problem.n, MAX_TOTAL_BITS
        ):
            return power_of_two(bits), key == "log2_size"
    return None, False


def _certified(certificates: Sequence[Json]) -> Iterator[tuple[Problem, UserCode]]:
    for found in certificates:
        target = found["target"]
        shape = target.get("parameters", target)
        digest = shape.get("definition", shape.get("sha256"))
        if digest and "mix" not in found:  # a verdict on mixtures is not one on the code
            name = target.get("code", target.get("codebook"))
            problem = Problem(shape["n"], found["t"], shape["h"], found["model"])
            yield problem, UserCode(name, digest, found["verdict"], *_size(target, problem))


def _swept(records: Sequence[Json]) -> Iterator[tuple[Problem, UserCode]]:
    for found in of_kind(records, "sweep"):
        task, result = found["task"], found["result"]
        if result and "definition" in task:
            t, most = result["t"], result["radius_upper"]
            verdict = Verdict.REFUTED if most is not None and most < t else Verdict.UNDECIDED
            verdict = Verdict.CERTIFIED if result["radius_lower"] >= t else verdict
            problem = Problem(result["n"], t, result["h"], task["model"])
            yield (
                problem,
                UserCode(task["code"], task["definition"], verdict, *_size(result, problem)),
            )


def _within_limits(problem: Problem) -> bool:
    n, t, h, model = problem
    small = h <= MAX_STRINGS and n <= MAX_RANKED_LENGTH and h * n <= MAX_TOTAL_BITS
    return small and t <= MAX_ERRORS and model in ERROR_MODELS


def _built_in(problem: Problem, budget: Budget) -> list[BuiltIn]:
    """Not every family has a code of every length, so each takes part with its best up to n."""
    found = []
    for family in families(problem):
        exact = family.at(problem.n) if family.key == "n" else None
        if exact and family.family == "grs" and not exact.is_counted:
            found.append(_long_grs(exact, family, budget))
        elif options := [*filter(None, (exact, family.longest(problem.n)))]:
            best = max(options, key=size_of)
            found.append(BuiltIn(best, size_of(best)))
    return sorted(found, key=lambda code: code.codewords or 0, reverse=True)


def _long_grs(params: Params, family: Series, budget: Budget) -> BuiltIn:
    """Where the prime has just grown, the longest code with the prime before may be larger."""
    size = count_grs(params, budget)
    if not size:
        return BuiltIn(params, None)
    found, prime = [BuiltIn(params, size)], params.structure.checks[0].modulus
    shorter = filter(None, map(family.at, range(params.n - 1, params.n - 8, -1)))
    if before := next((p for p in shorter if p.structure.checks[0].modulus < prime), None):
        # Each added bit about doubles the size, and each check divides it by the prime.
        lost_bits = 2 * params.t * log2(prime / before.structure.checks[0].modulus)
        if lost_bits + 0.5 > params.n - before.n:
            found.append(BuiltIn(before, count_grs(before, budget)))
    return max(found, key=lambda code: code.codewords or 0)


def comparisons(
    certificates: Sequence[Json], records: Sequence[Json], budget: Budget
) -> list[Comparison]:
    """Counts get up to half of the time, the shortest codes first. Searches share what is left."""
    groups: dict[Problem, dict[tuple[str, str], UserCode]] = defaultdict(dict)
    found = [*_swept(records), *_certified(certificates)]
    for problem, code in sorted(found, key=lambda entry: entry[1].verdict != Verdict.UNDECIDED):
        if _within_limits(problem):
            groups[problem][code.name, code.definition] = code
    for_counts = budget.share(0.5)
    built_in = {problem: _built_in(problem, for_counts) for problem in sorted(groups)}
    rows = [
        Comparison(problem, [*groups[problem].values()], built_in[problem], at_once(problem))
        for problem in sorted(groups, key=lambda p: (p.model != "size", p.model, p.h, p.t, p.n))
    ]
    for done, row in enumerate(sorted(rows, key=lambda row: row.problem)):
        budget.report(f"the optimum at n = {row.problem.n}, t = {row.problem.t}", done, len(rows))
        share = budget.share(max(0.25, 1 / (len(rows) - done)))
        largest = narrowed(row.problem, row.largest, share)
        sizes = [
            code.codewords or 1 for code in row.user_codes if code.verdict == Verdict.CERTIFIED
        ]
        # A stored size is not checked, so one that no code can have does not move the bounds.
        sizes += [code.codewords or 1 for code in row.built_in]
        sizes = [size for size in sizes if size <= largest.upper]
        row.largest = largest._replace(lower=max([largest.lower, *sizes]))
    budget.report("drawing", 0, 1)
    return rows


def _counts(lower: int | None, upper: int | None) -> list[Any]:
    if not lower:
        return [NOT_COUNTED, None]
    if upper is None:
        return [f"at least {format_count(lower)}", f"at least {log2(lower):.2f}"]
    if lower == upper:
        return [format_count(lower), f"{log2(lower):.2f}"]
    count = f"{format_count(lower)} to {format_count(upper)}"
    return [count, f"{log2(lower):.2f} to {log2(upper):.2f}"]


def comparison_table(rows: Sequence[Comparison]) -> Table:
    """A line for each code, with its full name and its size."""
    lines, finer = [], any(row.problem.model != "size" for row in rows)
    for row in rows:
        (n, t, h, model), (lower, upper, method) = row.problem, row.largest
        codes = [
            [
                f"{name} (definition {digest[:8]})",
                n,
                *_counts(size, size if counted else None),
                verdict,
            ]
            for name, digest, verdict, size, counted in row.user_codes
        ]
        for params, size in row.built_in:
            doubled = needs_doubled_radius(params, row.problem)
            reason = "by the claim theorem-9-bch" if doubled else "by its theorem"
            codes.append([params.name, params.n, *_counts(size, size), reason])
        status = f"{'exact' if lower == upper else 'bounds'} ({method})"
        codes.append(["the largest possible", n, *_counts(lower, upper), status])
        lines += [[h, n, t, *code, *[model] * finer] for code in codes]
    columns = ["h", "n", "t", "code", "length", "codewords", "bits", "status"]
    return Table([*columns, *["model"] * finer], lines)
