"""Tables as CSV, LaTeX and HTML. In each, a cell's text stays text."""

import csv
import io
import re
from collections.abc import Iterable
from html import escape
from typing import Any

from ....spec.verdicts import Verdict
from ..tables import Table

_LATEX = {c: f"\\{c}" for c in "&%$#_{}"} | {c: f"{{{c}}}" for c in "[]*"}
_LATEX |= {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_LATEX |= {c: f"${c}$" for c in "<>|"} | {"−": "$-$", "…": r"\ldots{}", "·": r"$\cdot$"}
_LATEX |= {"≤": r"$\le$", "≥": r"$\ge$", "\n": " "}


def _text(value: Any) -> str:
    return "" if value is None else str(value)


def to_csv(table: Table) -> str:
    def cell(value: Any) -> str:
        # A spreadsheet would run text that starts like a formula.
        risky = isinstance(value, str) and re.match(r"[\t\r]|\s*[=+\-@]", value)
        return "'" * bool(risky) + _text(value)

    stream = io.StringIO()
    csv.writer(stream).writerows(map(cell, row) for row in [table.columns, *table.rows])
    return stream.getvalue()


def to_latex(table: Table) -> str:
    """A tabular for the booktabs package."""

    def line(row: Iterable[Any]) -> str:
        return " & ".join(_text(value).translate(str.maketrans(_LATEX)) for value in row) + r" \\"

    start = rf"\begin{{tabular}}{{{'l' * len(table.columns)}}}"
    body = [r"\toprule", line(table.columns), r"\midrule", *map(line, table.rows), r"\bottomrule"]
    return "\n".join([start, *body, "\\end{tabular}\n"])


def to_html(table: Table) -> str:
    def cell(value: Any) -> str:
        kind = "number" if isinstance(value, int | float) else value if value in [*Verdict] else ""
        return f'<td class="{kind}">{escape(_text(value))}</td>'

    head = "".join(f"<th>{escape(column)}</th>" for column in table.columns)
    rows = "\n".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in table.rows)
    parts = f"<thead><tr>{head}</tr></thead><tbody>\n{rows}</tbody>"
    return f'<div class="wide"><table>{parts}</table></div>'
