"""Options and arguments that several commands share."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import click

from ..spec.error_models import ERROR_MODELS
from ..spec.names import get_spec

if TYPE_CHECKING:
    from ..verify.targets import Target

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


def stacked(*decorators: Decorator) -> Decorator:
    def apply(function: Callable[..., Any]) -> Callable[..., Any]:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def _a_number(ctx: click.Context, param: click.Parameter, value: float) -> float:
    if value != value:  # NaN passes every range check
        raise click.BadParameter("nan is not a number of seconds")
    return value


def timeout(default: float, what: str) -> Decorator:
    return click.option(
        "--timeout",
        type=click.FloatRange(0, 10**7, min_open=True),
        callback=_a_number,
        default=default,
        show_default=True,
        metavar="SECONDS",
        help=f"Time allowed for {what}.",
    )


def output(help: str = "Write here, atomically, instead of to stdout.") -> Decorator:
    return click.option("-o", "--output", metavar="FILE", help=help)


as_json = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
seed = click.option(
    "--seed", type=click.IntRange(0, 2**63 - 1), default=0, help="Seed of the random choices (0)."
)
engine = click.option(
    "--engine",
    type=click.Choice(["enumerate", "algebraic", "z3"]),
    help="Default: enumerate if the code is quick to list; else algebraic, and then another "
    "if that gives up.",
)
model = click.option(
    "--model",
    type=click.Choice(list(ERROR_MODELS)),
    default="size",
    help="What counts as one error. Default: size, the paper's model.",
)
error_kind = click.option(
    "--kind",
    type=click.Choice(["insert", "delete", "substitute", "resize", "mixed", "worst"]),
    default="mixed",
    help="substitute keeps a composition's size and resize changes it. mixed, the default, draws "
    "from the first four. worst moves towards a near codeword.",
)
workers = click.option(
    "--workers", type=click.IntRange(1, 1024), help="Local processes. Default: one a core."
)
COLUMN_HELP = (
    "The column or JSON key that holds the words, by name or by number. Repeat it if each string "
    "of a word has a column of its own."
)
column = click.option("--column", metavar="NAME", multiple=True, help=COLUMN_HELP)
target = stacked(
    click.argument("code", required=False),
    click.option("--codebook", metavar="FILE", help="Your own codewords: a list or a matrix."),
    column,
)
resumable = stacked(
    click.option(
        "--results", metavar="FILE", help="Append finished tasks here; the same command resumes."
    ),
    click.option("--retry", is_flag=True, help="Run tasks that were undecided again."),
    workers,
    click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster."),
)


def refuse_two_on_stdout(output: str | None, as_json: bool) -> None:
    if output == "-" and as_json:
        raise click.UsageError("-o - and --json would both write to stdout; choose one")


def refuse_column_without(file: str | None, column: tuple[str, ...], option: str) -> None:
    if column and file is None:
        raise click.UsageError(f"--column goes with {option} FILE")


def get_target(code: str | None, codebook: str | None, column: tuple[str, ...]) -> "Target":
    refuse_column_without(codebook, column, "--codebook")
    if code is not None and codebook is None:
        return get_spec(code)
    if code is not None or codebook is None:
        raise click.UsageError("give either a code name or --codebook FILE")
    from .readers import read_codebook

    return read_codebook(codebook, column)


def what_was_read(target: "Target") -> str | None:
    from .readers.words.reader import CodebookFile

    return target.what_was_read() if isinstance(target, CodebookFile) else None
