"""Measure the radius study again, and rewrite its figures, its plot and its table in the docs.

This is no benchmark, so run.py leaves it out. It takes about ten minutes. Given code names, it
measures only those again.
"""

import json
import re
import sys
from pathlib import Path

from affixcodes.spec import get_spec
from affixcodes.verify import minimum_distance
from affixcodes.verify.explore.grids import expand
from affixcodes.verify.explore.report.figures import house_style, render
from affixcodes.verify.explore.report.study import study_figure
from affixcodes.verify.explore.study import CONSTRUCTIONS, STORED, study_table

SECONDS = 40
DOCS = Path(__file__).parents[1] / "docs"


def measured(name: str) -> dict[str, object]:
    code = get_spec(name)
    found = minimum_distance(code, timeout=SECONDS)
    print(name, found.lower, found.upper, file=sys.stderr)
    bounds = {"distance_lower": found.lower, "distance_upper": found.upper}
    return {"code": name, "n": code.n, "t": code.t, **bounds, "method": found.method}


def write_docs() -> None:
    with house_style():
        (DOCS / "radius.svg").write_bytes(render(study_figure(), "svg"))
    columns, rows = study_table()
    lines = ["| " + " | ".join(map(str, row)) + " |\n" for row in [columns, *rows]]
    lines.insert(1, "|---|--:|---|---|---|\n")
    page = DOCS / "radius.md"
    lines += ["\n", *(f"- **{each.title}.** {each.finding}\n" for each in CONSTRUCTIONS)]
    old = re.compile(r"(^\|.*\n)+\n(^- .*\n)+", re.MULTILINE)
    page.write_text(old.sub(lambda _: "".join(lines), page.read_text(), count=1))


if __name__ == "__main__":
    names = [name for each in CONSTRUCTIONS for grid in each.grids for name in expand(grid)[0]]
    stored = json.loads(STORED.read_text()) if sys.argv[1:] else []
    kept = {result["code"]: result for result in stored if result["code"] not in sys.argv}
    results = ",\n".join(json.dumps(kept.get(name) or measured(name)) for name in names)
    Path(str(STORED)).write_text(f"[\n{results}\n]\n")
    write_docs()
