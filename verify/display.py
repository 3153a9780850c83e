"""Lays out a result and its witness, so that a person can check them by eye.

The commands print these same parts, with colours and to the width of the terminal.
"""

import textwrap
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..spec.bits import parse_word
from ..spec.model import compose, differing_sizes, readout_of

_ALL_SIZES_UP_TO = 64
_MOST_ROWS = 200
_WIDTH = 100
_NOT_FIELDS = ("received", "failing_cases", "other_failures")


class MassTable(NamedTuple):
    columns: list[str]
    rows: list[list[Any]]
    footer: str  # says which sizes are left out


def witness_fields(witness: Mapping[str, Any]) -> dict[str, Any]:
    return {
        key: ", ".join(map(str, value)) if isinstance(value, list | tuple) else value
        for key, value in witness.items()
        if key not in _NOT_FIELDS
    }


def mass_table(witness: Mapping[str, Any]) -> MassTable | None:
    """The masses of the witness's words and of its readout, size by size."""
    keys = [key for key in ("a", "b", "sent", "c") if witness.get(key)]
    words = {key: compose(parse_word(witness[key])) for key in keys}
    if not words:
        return None
    n, columns = len(words[keys[0]]), {f"masses of {key}": X for key, X in words.items()}
    notes: dict[int, list[str]] = {}
    if "received" in witness:
        columns["received"] = received = readout_of(witness["received"], n)
        for key, X in words.items():
            for size in differing_sizes(X, received):
                note = f"error if {key} was sent" if len(words) > 1 else "error"
                notes.setdefault(size, []).append(note)
    elif len(words) == 2:
        notes = {size: ["differ"] for size in differing_sizes(*words.values())}
    sizes = range(1, n + 1) if n <= _ALL_SIZES_UP_TO else sorted(notes)[:_MOST_ROWS]
    rows = [
        [
            j,
            *(" ".join(map(str, X[j - 1])) or "none" for X in columns.values()),
            "; ".join(notes.get(j, [])),
        ]
        for j in sizes
    ]
    footer = ""
    if len(sizes) < len(notes):
        footer = f"… and {len(notes) - len(sizes)} more sizes differ; --json has the whole witness."
    elif len(sizes) < n and len(columns) > 1:
        footer = f"The masses agree at the {n - len(sizes)} sizes not shown."
    return MassTable(["size", *columns, ""], rows, footer)


def as_text(fields: Mapping[str, Any], heading: str, witness: Mapping[str, Any] | None) -> str:
    """Labelled values and, under the heading, the witness."""
    lines = _labelled(fields)
    if witness:
        lines += ["", heading, *_labelled(witness_fields(witness))]
        if table := mass_table(witness):
            lines += ["", *_aligned(table), table.footer]
    return "\n".join(lines).rstrip()


def _labelled(fields: Mapping[str, Any]) -> list[str]:
    shown = {label: str(value) for label, value in fields.items() if value not in (None, "")}
    margin = max(map(len, shown), default=0) + 2
    wrapper = textwrap.TextWrapper(_WIDTH - margin, break_long_words=False, break_on_hyphens=False)
    return [
        label.ljust(margin) + f"\n{' ' * margin}".join(wrapper.wrap(text))
        for label, text in shown.items()
    ]


def _aligned(table: MassTable) -> list[str]:
    cells = [table.columns, *([*map(str, row)] for row in table.rows)]
    widths = [max(map(len, column)) for column in zip(*cells)]
    header, *rows = (
        "  ".join([size.rjust(widths[0]), *map(str.ljust, rest, widths[1:])]).rstrip()
        for size, *rest in cells
    )
    return [header, "─" * (sum(widths) + 2 * len(widths) - 2), *rows]
