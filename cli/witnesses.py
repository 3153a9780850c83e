"""Witnesses, laid out so that a person can check them by eye."""

from collections.abc import Mapping
from typing import Any

import click

from ..spec.bits import parse_word
from ..spec.model import Readout, compose, differing_sizes, readout_of
from .terminal import print_fields, print_table

_ALL_SIZES_UP_TO = 64
_MOST_ROWS = 200
_NOT_FIELDS = ("received", "failing_cases", "other_failures")


def print_witness(witness: Mapping[str, Any]) -> None:
    """Its plain fields, then the masses of its words and its readout, size by size."""
    print_fields({key: _plain(value) for key, value in witness.items() if key not in _NOT_FIELDS})
    keys = [key for key in ("a", "b", "sent", "c") if witness.get(key)]
    words = {key: compose(parse_word(witness[key])) for key in keys}
    if not words:
        return
    n = len(words[keys[0]])
    received = readout_of(witness["received"], n) if "received" in witness else None
    click.echo()
    _print_masses(words, received, n)


def _plain(value: Any) -> Any:
    return ", ".join(map(str, value)) if isinstance(value, list | tuple) else value


def _print_masses(words: Mapping[str, Readout], received: Readout | None, n: int) -> None:
    columns = {f"masses of {key}": X for key, X in words.items()}
    notes: dict[int, list[str]] = {}
    if received is not None:
        columns["received"] = received
        for key, X in words.items():
            for size in differing_sizes(X, received):
                notes.setdefault(size, []).append(
                    f"error if {key} was sent" if len(words) > 1 else "error"
                )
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
    if rows:
        print_table(["size", *columns, ""], rows)
    if len(sizes) < len(notes):
        click.echo(
            f"… and {len(notes) - len(sizes)} more sizes differ; --json has the whole witness."
        )
    elif len(sizes) < n and len(columns) > 1:
        click.echo(f"The masses agree at the {n - len(sizes)} sizes not shown.")
