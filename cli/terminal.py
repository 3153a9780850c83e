"""Prints tables, labelled values and progress. Text is never read as markup."""

import re
import shutil
import sys
import textwrap
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from time import monotonic
from typing import Any

import click

_COLOURS = {
    "proved": "bold green",
    "certified": "green",
    "sampled": "cyan",
    "refuted": "red",
    "rejected": "red",
    "undecided": "yellow",
}
_PIPED_WIDTH = 140
_NARROWEST = 20  # of a labelled value, however long its label is
_ROOMY = 30  # the least width for prose


def _width() -> int:
    return shutil.get_terminal_size().columns if sys.stdout.isatty() else _PIPED_WIDTH


def cell(value: Any) -> str:
    if value is None:
        return "-"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.3f}"
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", "?", str(value))  # no escape codes from a file


def _column_widths(texts: list[list[str]], wrap: str) -> list[int] | None:
    """Narrow `wrap` first, then the others, as far as their words. None if that is not enough."""
    widths = [max(map(len, column)) for column in texts]
    excess = sum(widths) + 2 * (len(widths) - 1) - _width()
    wrapped = [(i, _ROOMY) for i, column in enumerate(texts) if column[0] == wrap]
    for i, roomy in [*wrapped, *((i, 0) for i in reversed(range(len(texts))))]:
        floor = max(roomy, *map(len, " ".join(texts[i]).split()), 0)
        cut = max(0, min(excess, widths[i] - floor))
        widths[i], excess = widths[i] - cut, excess - cut
    return widths if excess <= 0 else None


def print_table(columns: Sequence[str], rows: Iterable[Sequence[Any]], wrap: str = "") -> None:
    """Numbers align right. Lines break only at spaces, since code names are there to be pasted.

    `wrap` names a column of prose. Where the terminal has no room for it, rows become paragraphs.
    """
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    rows = list(rows)
    texts = [[column, *(cell(row[i]) for row in rows)] for i, column in enumerate(columns)]
    widths = _column_widths(texts, wrap)
    if wrap and not widths:
        _print_paragraphs(columns, rows)
        return
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for i, column in enumerate(columns):
        numeric = all(isinstance(row[i], int | float | None) for row in rows)
        width = widths[i] if widths else None
        table.add_column(column, justify="right" if numeric else "left", width=width)
    for row in rows:
        table.add_row(*(Text(cell(value), _COLOURS.get(cell(value), "")) for value in row))
    console = Console(width=10_000)
    with console.capture() as captured:
        console.print(table)
    click.echo("\n".join(line.rstrip() for line in captured.get().splitlines()))


def _print_paragraphs(columns: Sequence[str], rows: list[Sequence[Any]]) -> None:
    margin = max(len(cell(row[0])) for row in rows) + 2
    for subject, verdict, *rest in rows:
        click.echo(cell(subject).ljust(margin) + click.style(cell(verdict), bold=True))
        facts = (f"{key}: {cell(v)}" for key, v in zip(columns[2:], rest) if v is not None)
        for line in _wrapped(". ".join(facts), _width() - 4):
            click.echo(f"    {line}")


def _wrapped(text: str, width: int) -> list[str]:
    return textwrap.wrap(
        text, max(width, _NARROWEST), break_long_words=False, break_on_hyphens=False
    )


def print_fields(fields: Mapping[str, Any]) -> None:
    """One `label  value` a line, without the empty ones. Strings of bits are never broken."""
    shown = {label: cell(value) for label, value in fields.items() if value not in (None, "")}
    margin = max(map(len, shown), default=0) + 2
    for label, text in shown.items():
        lines = _wrapped(text, min(_width(), 100) - margin)
        click.echo(label.ljust(margin) + f"\n{' ' * margin}".join(lines))


@contextmanager
def progress() -> Iterator[Callable[[str, int, int], None]]:
    """A bar on a terminal. In a log: a line after 3 seconds, then every 10."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

        columns = TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn()
        with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task("", total=None)
            yield lambda what, done, total: bar.update(
                task, description=what, completed=done, total=total
            )
        return
    state, finished, start = ["working"], threading.Event(), monotonic()

    def log() -> None:
        pause = 3
        while not finished.wait(pause):
            click.echo(f"[{monotonic() - start:.0f} s] {state[0]}", err=True)
            pause = 10

    def report(what: str, done: int, total: int) -> None:
        state[0] = f"{what} ({done:,} of {total:,})" if total > 1 else what

    threading.Thread(target=log, daemon=True).start()
    try:
        yield report
    finally:
        finished.set()
