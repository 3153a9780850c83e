"""`affixcodes guard` compares a codec with the spec."""

import shlex
from collections.abc import Sequence
from contextlib import closing
from typing import TYPE_CHECKING, Any

import click

from ...spec.errors import InputError
from ...spec.names import parse_name
from ...spec.verdicts import Verdict
from .. import options
from ..status import Status, status_of
from ..terminal import print_fields, print_table, progress
from ..writing import check_writable, write_json

if TYPE_CHECKING:
    from ...verify.guard.findings.finding import Check, Finding

_WEAKEST_FIRST = (Verdict.REFUTED, Verdict.SAMPLED, Verdict.CERTIFIED, Verdict.UNDECIDED)


@click.command("guard")
@click.argument("codes", nargs=-1, metavar="[CODE]...")
@click.option("--candidate", metavar="MODULE:OBJECT", help="Your codec's factory. Default: ours.")
@click.option("--program", metavar="COMMAND", help="Your codec as an executable, with arguments.")
@click.option(
    "--examples",
    type=click.IntRange(1, 10**5),
    default=100,
    help="The size of the samples: at 100, the default, thousands of readouts of a short code.",
)
@click.option(
    "--level",
    type=click.Choice(["quick", "full"]),
    default="quick",
    help="full takes ten times the examples, and exhausts more. Default: quick.",
)
@click.option(
    "--only",
    metavar="PART",
    multiple=True,
    help="Run one part of the default run: a row of --all, a family, or a group such as everyday.",
)
@click.option(
    "--all", "show_all", is_flag=True, help="Print every check, and not only the summary."
)
@options.seed
@options.timeout(10, "one answer from a candidate")
@options.output("Where a finding is saved. Default: finding-HASH.json.")
@click.option("--replay", metavar="FILE", help="Run a saved finding again.")
@options.as_json
def command(
    codes: tuple[str, ...],
    candidate: str | None,
    program: str | None,
    examples: int,
    level: str,
    only: tuple[str, ...],
    show_all: bool,
    seed: int,
    timeout: float,
    output: str | None,
    replay: str | None,
    as_json: bool,
) -> Status:
    """Test that a codec gives the same answers as the spec.

    Small codes are tested exhaustively, and all codes on samples that aim at hard cases. If you
    name no code, small and large codes of every family are tested. The first failure is reduced
    to a small example, printed and saved.
    docs/guard.md has the protocols for --candidate and --program.

    \b
    Examples:
      affixcodes guard mirror:n=12,t=1 mirror:n=255,t=4
      affixcodes guard --only corrupt --all
      affixcodes guard systematic:n1=7,t=1 --seed 5 --json
    """
    from ...verify.guard import jobs, summary
    from ...verify.guard.codecs.programs import Program
    from ...verify.guard.runner import candidate_for
    from ...verify.tasks.records import task_id

    if replay and codes:
        raise click.UsageError("--replay takes its code from the file")
    if only and (codes or replay):
        raise click.UsageError("--only chooses from the default run, so give no code or --replay")
    if candidate is not None and program is not None:
        raise click.UsageError("give either --candidate or --program")
    options.refuse_two_on_stdout(output, as_json)
    check_writable(output)
    names = [parse_name(code).name for code in codes]
    factory = candidate if program is None else Program(program)
    if replay:
        questions = _saved_questions(replay, factory is not None)
        with closing(candidate_for(factory, timeout)) as running, progress() as report:
            checks = list(jobs.replay(questions, running, report))
    else:
        with progress() as report:
            checks = jobs.run(names, factory, level, examples, seed, timeout, report, only)
    rows = [_row(subject, check, bool(replay)) for subject, check in checks]
    verdict = next(v for v in _WEAKEST_FIRST if any(row["verdict"] == v for row in rows))
    document = _document(checks[-1][1].finding, candidate, program)
    saved = None if replay or not document else output or f"finding-{task_id(document)[:8]}.json"
    whole = not (codes or only or replay)
    covered = {"totals": summary.totals(checks), "reached": summary.reached(checks)}
    covered["not_covered"] = summary.not_covered(checks, factory is None, whole)
    if document:  # the run has stopped short, and how far it came is not recorded
        covered["not_covered"] = ["all that comes after the finding"]
    if as_json:
        result = {"verdict": verdict, "checks": rows, "finding": document, "saved": saved}
        write_json(None, result | covered)
    else:
        if show_all or (replay and not document):
            print_table(list(rows[0]), [list(row.values()) for row in rows], wrap="scope")
            click.echo(nl=bool(document) or not replay)
        if document:
            _print_finding(document)
        else:
            if not replay and verdict != Verdict.UNDECIDED:
                _print_summary(covered, seed)
            skipping = _codec_option({"candidate": candidate, "program": program})
            _print_verdict(verdict, [] if codes or replay else skipping)
    if saved and document:
        write_json(saved, document)
        again = shlex.join(["affixcodes", "guard", "--replay", saved, *_codec_option(document)])
        with_options = " with your --define or --codebook" * ("definition" in document)
        click.echo(f"\nSaved. To run it again{with_options}: {again}", err=True)
    return status_of(verdict)


def _row(subject: str, check: "Check", replayed: bool) -> dict[str, Any]:
    verdict, method = Verdict.SAMPLED, "replay" if replayed else "aimed"
    if check.exhaustive:
        verdict, method = Verdict.CERTIFIED, "exhaustive"
    if check.cases is None:
        verdict, method = Verdict.UNDECIDED, "skipped"
    verdict, cases = (Verdict.REFUTED, None) if check.finding else (verdict, check.cases)
    row = {"code": subject, "verdict": verdict, "method": method}
    return row | {"scope": check.scope, "cases": cases}


def _document(
    finding: "Finding | None", candidate: str | None, program: str | None
) -> dict[str, Any] | None:
    return finding and finding.document(candidate) | ({"program": program} if program else {})


def _codec_option(document: dict[str, Any]) -> list[str]:
    keys = [key for key in ("candidate", "program") if document.get(key)]
    return [f"--{keys[0]}", str(document[keys[0]])] if keys else []


def _saved_questions(path: str, has_codec: bool) -> Sequence[Any]:
    from ...verify.guard.findings.finding import FINDING
    from ...verify.guard.findings.saved import questions_of
    from ..readers.documents import read_document

    document = read_document(path, FINDING)
    try:
        questions = questions_of(document)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if not has_codec and (option := _codec_option(document)):
        # Importing a module runs it, so a file alone never chooses one, nor a program.
        named = repr(option[1][:80])
        raise InputError(
            f"{path} is a finding about {named}; to run that code, add {option[0]} {named}"
        )
    return questions


def _print_summary(summary: dict[str, Any], seed: int) -> None:
    print_fields({"checked": f"{summary['totals']}; seed {seed}"} | summary["reached"])
    if summary["not_covered"]:
        click.echo("\nNot covered:")
        for gap in summary["not_covered"]:
            print_fields({"  -": gap})


def _print_verdict(verdict: Verdict, all_skipped: list[str]) -> None:
    if verdict != Verdict.UNDECIDED:
        click.echo(f"\nNo difference from the spec: {verdict}.")
        return
    click.echo(f"Nothing could be checked: {verdict}.")
    if all_skipped:
        example = shlex.join(["affixcodes", "guard", "CODE", *all_skipped])
        click.echo(
            f"Your codec skips every default code. Name one that it implements:\n  {example}"
        )


def _print_finding(document: dict[str, Any]) -> None:
    from ...verify.guard.findings.description import describe

    description = describe(document)
    click.echo("The codec differs from the spec:")
    print_fields(description.fields)
    if description.rows:
        click.echo()
        print_table(description.columns, description.rows)
    if description.footer:
        click.echo(description.footer)
