"""Writes tables as CSV, LaTeX and HTML, so that a cell's text is never read as markup."""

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
_LATEX |= {
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "\n": " ",
    "δ": r"$\delta$",
    "⌊": r"$\lfloor$",
    "⌋": r"$\rfloor$",
    "₂": "$_2$",
    "“": "``",
    "”": "''",
}


class Bold(str):
    """A cell that stands out, in the formats that can show it."""


class Variable(str):
    """A letter that is set as mathematics."""


def _text(value: Any) -> str:
    return "" if value is None else str(value)


def _is_number(value: Any) -> bool:
    return bool(re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", _text(value)))


def _holds_numbers(table: Table, column: int) -> bool:
    return any(_is_number(row[column]) for row in table.rows)


def _latex_cell(value: Any) -> str:
    # The pieces at odd places are the exponents of powers of 2, such as 2^59.58.
    pieces = re.split(r"\b2\^([0-9]+(?:\.[0-9]+)?)\b", _text(value))
    text = "".join(
        f"$2^{{{piece}}}$" if i % 2 else piece.translate(str.maketrans(_LATEX))
        for i, piece in enumerate(pieces)
    )
    if isinstance(value, Variable):
        return f"${text}$"
    return rf"\textbf{{{text}}}" if isinstance(value, Bold) else text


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

    sides = "".join("r" if _holds_numbers(table, i) else "l" for i in range(len(table.columns)))

    def line(row: Iterable[Any]) -> str:
        cells = (_latex_cell(value) or "--" * (side == "r") for value, side in zip(row, sides))
        return " & ".join(cells) + r" \\"

    start = rf"\begin{{tabular}}{{{sides}}}"
    body = [r"\toprule", line(table.columns), r"\midrule", *map(line, table.rows), r"\bottomrule"]
    return "\n".join([start, *body, "\\end{tabular}\n"])


def to_latex_caption(text: str) -> str:
    return f"\\caption{{{_latex_cell(text)}}}\n"


def to_html(table: Table) -> str:
    def cell(value: Any) -> str:
        kind = "number" if _is_number(value) else value if value in [*Verdict] else ""
        text = f"<b>{escape(value)}</b>" if isinstance(value, Bold) else escape(_text(value))
        return f'<td class="{kind}">{text}</td>'

    head = "".join(
        f'<th class="{"number" * _holds_numbers(table, i)}">{escape(column)}</th>'
        for i, column in enumerate(table.columns)
    )
    rows = "\n".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in table.rows)
    parts = f"<thead><tr>{head}</tr></thead><tbody>\n{rows}</tbody>"
    return f'<div class="wide"><table>{parts}</table></div>'
