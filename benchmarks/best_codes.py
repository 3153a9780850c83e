"""Search for larger codes and better bounds than those shipped, and rewrite their table.

This is no benchmark, so run.py leaves it out. `best_codes.py 600 14,1 12,2` gives 600 seconds to
each of n = 14, t = 1 and n = 12, t = 2. An entry is never made worse.
"""

import json
import re
import sys
from pathlib import Path

from affixcodes.verify.explore.optimum.best_known import STORED, entries, entry_for
from affixcodes.verify.explore.optimum.bounds import upper_bound
from affixcodes.verify.explore.optimum.listed import ListedSearch
from affixcodes.verify.explore.optimum.problem import Problem
from affixcodes.verify.outcome import Budget

ANNEALINGS = 3
PAGE = Path(__file__).parents[1] / "docs/optimum.md"


def improve(problem: Problem, budget: Budget) -> None:
    search = ListedSearch(problem)
    search.start_greedily(budget)
    search.improve(budget, ANNEALINGS, seed=len(search.code))
    search.solve("cp-sat", budget)
    upper = min(search.bound, entries().get(problem, {}).get("upper", upper_bound(*problem)))
    entries()[problem] = entry_for(problem, search.code, upper)
    print(f"n = {problem.n}, t = {problem.t}: {len(search.code)} to {upper}", file=sys.stderr)


def cell(problem: Problem) -> str:
    if problem not in entries():
        return "1" if 2 * problem.t >= problem.n else ""
    lower, upper = entries()[problem]["lower"], entries()[problem]["upper"]
    return f"{lower}" if lower == upper else f"{lower} to {upper}"


def write() -> None:
    lines = ",\n".join(json.dumps(entry) for _, entry in sorted(entries().items()))
    STORED.write_text(f"[\n{lines}\n]\n")
    lengths, errors = (sorted({problem[i] for problem in entries()}) for i in (0, 1))
    rows = [["n", *(f"t = {t}" for t in errors)], ["--:"] * (1 + len(errors))]
    rows += [[str(n), *(cell(Problem(n, t)) for t in errors)] for n in lengths]
    table = "".join(f"| {' | '.join(row)} |\n" for row in rows)
    PAGE.write_text(re.sub(r"(?m)^\| n \| t = 1 .*\n(\|.*\n)*", table, PAGE.read_text(), count=1))


if __name__ == "__main__":
    for pair in sys.argv[2:]:
        improve(Problem(*map(int, pair.split(","))), Budget(float(sys.argv[1])))
    write()
