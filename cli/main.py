"""The entry point: finds the command, and turns every expected failure into an exit status."""

import io
import logging
import os
import sys
import traceback
from typing import Any

import click

from ..spec.errors import AffixError, DecodingError, TooLargeError, unknown_name
from .commands import COMMANDS, SECTIONS, load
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

    def invoke(self, ctx: click.Context) -> Any:
        # click would give a closed pipe and Ctrl-C the status 1, which here means "refuted".
        try:
            status = super().invoke(ctx)
            sys.stdout.flush()
        except KeyboardInterrupt:
            status = _fail("interrupted", Status.INTERRUPTED)
        except BrokenPipeError:
            status = _drop_output(Status.CLOSED_PIPE)
        except OSError as error:
            place = error.filename or "output"
            status = _drop_output(_fail(f"{place}: {error.strerror or error}", Status.BAD_INPUT))
        except (TooLargeError, MemoryError) as error:
            status = _fail(f"undecided: {str(error) or 'out of memory'}", Status.UNDECIDED)
        except DecodingError as error:
            status = _fail(str(error), Status.REFUTED)
        except AffixError as error:
            status = _fail(str(error), Status.BAD_INPUT)
        ctx.exit(status or Status.HOLDS)


def _fail(message: str, status: Status) -> Status:
    click.echo(f"affixcodes: {message}", err=True)
    return status


def _drop_output(status: Status) -> Status:
    """Python flushes stdout once more at exit, and would complain of the same failure again."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return status


class _Notes(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        print(record.getMessage(), file=sys.stderr)  # click.echo would bypass a progress bar


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="affixcodes", prog_name="affixcodes")
def affixcodes() -> None:
    """Codes that survive errors in prefix and suffix compositions: spec, codecs and verifier.

    A code is named family:key=value,… with one of the families ordered, grs, unary, syndrome,
    systematic, interleaved, mirror and lanes. Exit status: 0 holds, 1 refuted or undecodable,
    2 bad input, 3 undecided, 130 interrupted.

    \b
    Examples:
      affixcodes verify
      affixcodes certify grs:n=16,t=1
    """
    log = logging.getLogger("affixcodes")
    log.handlers, log.propagate = [_Notes()], False
    log.setLevel(logging.INFO)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a legacy code page has no "≤"
    try:
        affixcodes()
    except Exception:
        traceback.print_exc()
        sys.exit(_fail("this is a bug in affixcodes, and no verdict was reached", Status.BUG))
