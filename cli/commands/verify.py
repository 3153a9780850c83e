from collections import Counter
from collections.abc import Mapping
from typing import TYPE_CHECKING

import click

from ...spec.claims import CLAIMS, get_claim
from ...spec.claims.claim import Level, Origin
from ...spec.verdicts import Verdict
from .. import options
from ..status import Status
from ..terminal import print_fields, print_table, progress
from ..witnesses import print_witness
from ..writing import check_writable, write_json

if TYPE_CHECKING:
    from ...verify.outcome import Outcome


_MARKS = {Origin.PAPER: "", Origin.REPAIR: " †", Origin.OURS: " *"}


@click.command("verify")
@click.argument("claims", nargs=-1, metavar="[CLAIM]...")
@click.option(
    "--level",
    type=click.Choice([level.value for level in Level]),
    default="quick",
    help="quick (the default) takes seconds; full has wider scopes and takes minutes.",
)
@options.output("Also write a certificate.")
@options.timeout(900, "each claim")
@options.workers
@options.as_json
def command(
    claims: tuple[str, ...],
    level: str,
    output: str | None,
    timeout: float,
    workers: int | None,
    as_json: bool,
) -> Status:
    """Check the paper's statements, and ours.

    Without arguments, a table of all claims. A named claim is shown whole, with its witness
    and its repair. The status is 0 if each claim gets the verdict on record for it, so a known
    erratum that is refuted passes.

    \b
    Examples:
      affixcodes verify
      affixcodes verify lemma-11
      affixcodes verify --level full -o claims.json
    """
    from ...impl.cores import available_cores
    from ...verify.certification.claims import check_claims
    from ...verify.certification.documents import claims_certificate, without_queries
    from ...verify.explore.growth import table_i

    options.refuse_two_on_stdout(output, as_json)
    check_writable(output)
    named = [get_claim(name) for name in claims]
    with_repairs = (id for claim in named for id in (claim.id, claim.repair) if id)
    ids = list(dict.fromkeys(with_repairs) or CLAIMS)
    finished = {}
    with progress() as report:
        report("checking claims", 0, len(ids))
        for id, outcome in check_claims(ids, Level(level), timeout, workers or available_cores()):
            finished[id] = outcome
            report("checking claims", len(finished), len(ids))
        growth = table_i(Level(level), report) if "table-i" in ids else []
    outcomes = {id: finished[id] for id in ids}
    certificate = claims_certificate(Level(level), outcomes)
    if output:
        write_json(output, certificate)
    if as_json:
        write_json(None, without_queries(certificate) | {"table_i": growth})
    elif output != "-":
        (_print_each if claims else _print_all)(outcomes)
        if growth:
            click.echo("\nTable I, measured. Each code is given a few random words with t errors.")
            print_table(
                [key.replace("_", " ") for key in growth[0]], [[*row.values()] for row in growth]
            )
        _print_summary(outcomes)
    surprises = {outcomes[id].verdict for id in _off_record(outcomes)}
    if surprises - {Verdict.UNDECIDED} or any(row["decoded"] < row["words"] for row in growth):
        return Status.REFUTED
    return Status.UNDECIDED if surprises else Status.HOLDS


def _off_record(outcomes: Mapping[str, "Outcome"]) -> list[str]:
    return [id for id, outcome in outcomes.items() if outcome.verdict != CLAIMS[id].on_record]


def _print_all(outcomes: Mapping[str, "Outcome"]) -> None:
    rows = [
        [id + _MARKS[CLAIMS[id].origin], o.verdict, o.method, o.scope, o.cases]
        for id, o in outcomes.items()
    ]
    print_table(["claim", "verdict", "method", "scope", "cases"], rows, wrap="scope")
    click.echo("† with our repair. * ours. ° outside the printed conditions, within the proof's.")
    click.echo("docs/verdicts.md defines [near], [single] and [every].")


def _print_each(outcomes: Mapping[str, "Outcome"]) -> None:
    for i, (id, outcome) in enumerate(outcomes.items()):
        claim, witness = CLAIMS[id], outcome.witness or {}
        failing = (
            f", of which {witness['failing_cases']:,} fail" if "failing_cases" in witness else ""
        )
        if i:
            click.echo()
        print_fields(
            {
                "claim": f"{id} ({claim.origin})",
                "statement": claim.statement,
                "verdict": outcome.verdict,
                "method": outcome.method,
                "scope": outcome.scope,
                "cases": outcome.cases and f"{outcome.cases:,}{failing}",
                "queries": len(outcome.queries) or None,
                "assumes": "; ".join(outcome.assumptions),
                "repair": claim.repair,
                "note": outcome.note,
            }
        )
        if witness:
            click.echo("\nWitness, found by search:")
            print_witness(witness)
            for other in witness.get("other_failures", []):
                click.echo(
                    "Also fails: " + ", ".join(f"{key} = {value}" for key, value in other.items())
                )


def _print_summary(outcomes: Mapping[str, "Outcome"]) -> None:
    counts = Counter(outcome.verdict for outcome in outcomes.values())
    click.echo("\n" + ", ".join(f"{counts[v]} {v}" for v in Verdict if counts[v]) + ".", nl=False)
    surprises = _off_record(outcomes)
    click.echo(" Not as on record:" if surprises else " Every verdict is the one on record.")
    for id in surprises:
        outcome = outcomes[id]
        click.echo(
            f"  {id}: {outcome.verdict}, not {CLAIMS[id].on_record}. {outcome.note}".rstrip()
        )
