"""The entry point: finds the command, and turns every expected failure into an exit status."""

import logging
import signal
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

from ..spec.errors import AffixError, DecodingError, TooLargeError, unknown_name
from .channels import status_of_reasons
from .commands import COMMANDS, SECTIONS, load
from .process import drop_unwritable_output, interrupted, prepare_streams, watch_for_interrupts
from .status import Status


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return COMMANDS

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            raise click.UsageError(unknown_name("command", cmd_name, COMMANDS), ctx)
        return load(cmd_name)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, commands in SECTIONS.items():
            with formatter.section(title):
                formatter.write_dl(list(commands.items()))

    def make_context(self, *args: Any, **options: Any) -> click.Context:
        with _failures_as_statuses():  # `--help` and `--version` print here
            return super().make_context(*args, **options)

    def invoke(self, ctx: click.Context) -> Any:
        with _failures_as_statuses():
            status = super().invoke(ctx)
            sys.stdout.flush()
        ctx.exit(status or Status.HOLDS)


@contextmanager
def _failures_as_statuses() -> Iterator[None]:
    """click and Python give most failures the status 1, which here means "refuted"."""
    try:
        yield
    except BaseException as error:
        if isinstance(error, click.exceptions.Exit | click.UsageError) and not interrupted.is_set():
            raise
        status, message = _explain(error)
        if interrupted.is_set():
            signal.signal(signal.SIGINT, signal.SIG_IGN)
        drop_unwritable_output()
        if status is Status.BUG:
            traceback.print_exc()
        if message:
            click.echo(f"affixcodes: {message}", err=True)
        raise click.exceptions.Exit(status) from None


def _explain(error: BaseException) -> tuple[Status, str]:
    if interrupted.is_set() or isinstance(error, KeyboardInterrupt):
        return Status.INTERRUPTED, "interrupted"
    match error:
        case BrokenPipeError():
            return Status.CLOSED_PIPE, ""
        case OSError():
            return Status.BAD_INPUT, f"{error.filename or 'output'}: {error.strerror or error}"
        case TooLargeError() | MemoryError():
            return Status.UNDECIDED, f"undecided: {str(error) or 'out of memory'}"
        case DecodingError():
            return status_of_reasons([error.reason]), str(error)
        case AffixError() | click.ClickException():
            return Status.BAD_INPUT, str(error)
    return Status.BUG, "this is a bug in affixcodes, and no verdict was reached"


class _Notes(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        print(record.getMessage(), file=sys.stderr)  # click.echo would bypass a progress bar


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="affixcodes", prog_name="affixcodes")
def affixcodes() -> None:
    """Codes that survive errors in prefix and suffix compositions: spec, codecs and verifier.

    A code is named family:key=value,… with one of the families ordered, grs, unary, syndrome,
    systematic, interleaved, mirror, lanes and weighed. Exit status: 0 holds, 1 refuted or
    undecodable, 2 bad input, 3 undecided, 130 interrupted.

    \b
    Examples:
      affixcodes verify
      affixcodes certify grs:n=16,t=1
    """
    log = logging.getLogger("affixcodes")
    log.handlers, log.propagate = [_Notes()], False
    log.setLevel(logging.INFO)


def main() -> None:
    prepare_streams()
    watch_for_interrupts()
    affixcodes(prog_name="affixcodes")
