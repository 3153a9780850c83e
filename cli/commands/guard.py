from collections.abc import Iterator
from contextlib import closing, contextmanager
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

import click

from ...spec.errors import InputError
from ...spec.names import parse_name
from ...spec.verdicts import Verdict
from .. import options
from ..status import Status, status_of
from ..terminal import print_fields, print_table, progress
from ..witnesses import print_witness
from ..writing import check_writable, write_json

if TYPE_CHECKING:
    from ...verify.guard.candidates import Candidate
    from ...verify.guard.cases import Finding


@click.command("guard")
@click.argument("codes", nargs=-1, metavar="[CODE]...")
@click.option("--candidate", metavar="MODULE:OBJECT", help="Your codec's factory. Default: ours.")
@click.option(
    "--examples", type=click.IntRange(1, 10**5), default=100, help="Sampled readouts a code (100)."
)
@options.seed
@options.timeout(10, "one answer from a candidate")
@options.output("Where a finding is saved. Default: finding-HASH.json.")
@click.option("--replay", metavar="FILE", help="Run the case of a saved finding again.")
@options.as_json
def command(
    codes: tuple[str, ...],
    candidate: str | None,
    examples: int,
    seed: int,
    timeout: float,
    output: str | None,
    replay: str | None,
    as_json: bool,
) -> Status:
    """Hold a codec against the spec: exhaustively on small codes, by aimed sampling on all.

    Without codes, small and large ones of every family. The first failure is shrunk, printed
    and saved. docs/guard.md has the protocol for --candidate.

    \b
    Examples:
      affixcodes guard mirror:n=12,t=1 mirror:n=255,t=4
      affixcodes guard systematic:n1=7,t=1 --seed 5 --json
    """
    from ...verify.guard.runner import candidate_for
    from ...verify.tasks.records import task_id

    if replay and codes:
        raise click.UsageError("--replay takes its code from the file")
    options.refuse_two_on_stdout(output, as_json)
    check_writable(output)
    names = [parse_name(code).name for code in codes]
    case, candidate = _saved_case(replay, candidate) if replay else (None, candidate)
    with closing(candidate_for(candidate, timeout)) as running, _no_litter():
        rows, finding = _replay(running, case) if case else _run(running, names, examples, seed)
    verdicts = {row["verdict"] for row in rows}
    order = (Verdict.REFUTED, Verdict.SAMPLED, Verdict.CERTIFIED, Verdict.UNDECIDED)
    verdict = next(v for v in order if v in verdicts)
    document = finding.document(candidate) if finding else None
    saved = None if replay or not document else output or f"finding-{task_id(document)[:8]}.json"
    if as_json:
        write_json(None, {"verdict": verdict, "checks": rows, "finding": document, "saved": saved})
    else:
        print_table(list(rows[0]), [list(row.values()) for row in rows], wrap="scope")
        if document:
            _print_finding(document)
        else:
            click.echo(f"\nNo difference from the spec: {verdict}.")
    if saved:
        write_json(saved, document)
        again = f"affixcodes guard --replay {saved}" + (
            f" --candidate {candidate}" if candidate else ""
        )
        click.echo(f"\nSaved. To run this case again: {again}", err=True)
    return status_of(verdict)


@contextmanager
def _no_litter() -> Iterator[None]:
    """Hypothesis would leave a `.hypothesis` folder wherever the command is run."""
    from hypothesis.configuration import set_hypothesis_home_dir

    with TemporaryDirectory() as folder:
        set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            set_hypothesis_home_dir(None)


def _row(code: str, verdict: Verdict, method: str, scope: str, cases: int | None) -> dict[str, Any]:
    return {"code": code, "verdict": verdict, "method": method, "scope": scope, "cases": cases}


def _run(
    candidate: "Candidate", names: list[str], examples: int, seed: int
) -> tuple[list[dict[str, Any]], "Finding | None"]:
    from ...verify.guard.runner import DEFAULT_CODES, guard

    rows, codes = [], names or DEFAULT_CODES
    with progress() as report:
        for done, code in enumerate(codes):
            report(code, done, len(codes))
            if not names and not candidate.supports(code):
                rows.append(
                    _row(code, Verdict.UNDECIDED, "skipped", "the factory returned None", None)
                )
                continue
            for check in guard(code, candidate, examples, seed):
                passed = Verdict.CERTIFIED if check.exhaustive else Verdict.SAMPLED
                method = "exhaustive" if check.exhaustive else "Hypothesis"
                verdict, cases = (Verdict.REFUTED, None) if check.finding else (passed, check.cases)
                rows.append(_row(code, verdict, method, check.scope, cases))
                if check.finding:
                    return rows, check.finding
    return rows, None


def _saved_case(path: str, candidate: str | None) -> tuple[Any, str | None]:
    from ...verify.guard.cases import FINDING, case_of
    from ..readers.documents import read_document

    document = read_document(path, FINDING)
    try:
        case = case_of(document)
        case.expected()
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if candidate is None and document.get("candidate"):
        # Importing a module runs it, so a file alone never chooses one.
        named = str(document["candidate"])[:80]
        raise InputError(
            f"{path} is a finding about {named!r}; to run that code, add --candidate {named}"
        )
    return case, candidate


def _replay(candidate: "Candidate", case: Any) -> tuple[list[dict[str, Any]], "Finding | None"]:
    from ...verify.guard.exhaustive import first_finding

    finding = first_finding(candidate, [case])
    verdict = Verdict.REFUTED if finding else Verdict.SAMPLED
    return [_row(case.code, verdict, "replay", "the saved case", 1)], finding


def _print_finding(document: dict[str, Any]) -> None:
    def answer(fields: dict[str, Any]) -> str:
        return ", ".join(
            key if value is None else f"{key} {value}" for key, value in fields.items()
        )

    click.echo("\nThe codec differs from the spec:")
    print_fields({key: answer(document[key]) for key in ("expected", "returned")})
    asked = {key: document[key] for key in ("code", "message", "sent", "received")}
    if not asked["sent"] and asked["received"] is not None:
        asked["compositions"] = asked.pop("received")
    print_witness({key: value for key, value in asked.items() if value is not None})
