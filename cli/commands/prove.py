"""`affixcodes prove` has Coq check the proofs of the claims."""

import secrets
from collections import Counter, defaultdict
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import click

from ...spec.claims import CLAIMS, get_claim
from ...spec.verdicts import Verdict
from .. import options
from ..status import Status
from ..terminal import print_fields, print_table, progress
from ..writing import write_json

if TYPE_CHECKING:
    from ...verify.certification.coq.prove import Finding, Report


@click.command("prove")
@click.argument("claims", nargs=-1, metavar="[CLAIM]...")
@click.option("--fresh", is_flag=True, help="Compile everything, and leave the cache alone.")
@click.option(
    "--seed",
    type=click.IntRange(0, 2**63 - 1),
    help="Seed of the cases on which Coq and the spec are compared. Default: a new one.",
)
@options.timeout(1800, "the whole run")
@options.workers
@options.as_json
def command(
    claims: tuple[str, ...],
    fresh: bool,
    seed: int | None,
    timeout: float,
    workers: int | None,
    as_json: bool,
) -> Status:
    """Check the Coq proofs, which hold for all parameters.

    Compiles the proofs, has Coq confirm that each proves its published statement with no axiom,
    and compares Coq's definitions with the Python spec on new random cases. Without arguments,
    every claim that has a theorem. The status is 3 if a claim stays undecided, as all do without
    Coq and MathComp. A known erratum that is refuted passes.

    \b
    Examples:
      affixcodes prove
      affixcodes prove lemma-11
    """
    from ...impl.cores import available_cores
    from ...verify.certification.coq.cache import Cache, default_folder
    from ...verify.certification.coq.prove import prove
    from ...verify.certification.coq.theorems import THEOREMS
    from ...verify.outcome import Budget

    ids = {}
    for claim in map(get_claim, claims):
        ids |= dict.fromkeys([claim.id, claim.repair] if claim.repair in THEOREMS else [claim.id])
    with progress() as report_progress:
        report = prove(
            list(ids or (id for id in CLAIMS if id in THEOREMS)),
            secrets.randbelow(10**9) if seed is None else seed,
            Budget(timeout, report_progress),
            workers or available_cores(),
            Cache(None if fresh else default_folder()),
        )
    rows = [_row(finding) for finding in report.findings]
    if as_json:
        write_json(None, _document(report, rows))
    else:
        (_print_each if claims else _print_all)(rows)
        _print_summary(report)
    _print_problems(report.findings)
    undecided = any(finding.verdict is Verdict.UNDECIDED for finding in report.findings)
    return Status.UNDECIDED if undecided else Status.HOLDS


def _row(finding: "Finding") -> dict[str, Any]:
    from ...verify.certification.coq.theorems import THEOREMS

    goal, decided = finding.goal, finding.verdict is not Verdict.UNDECIDED
    return {
        "id": finding.id,
        "statement": CLAIMS[finding.id].statement,
        "origin": CLAIMS[finding.id].origin,
        "verdict": finding.verdict,
        "scope": THEOREMS[finding.id].scope if decided else "",
        "assumptions": finding.assumptions,
        "theorem": goal and goal.theorem.name,
        "stated_in": goal and f"proofs/{goal.statement.file}",
        "proved_in": goal and f"proofs/{goal.theorem.file}",
        "compared": finding.compared,
        "witness": finding.witness if decided else None,
        "note": "; ".join(finding.problems),
    }


def _trusted(report: "Report") -> list[str]:
    if all(finding.verdict is Verdict.UNDECIDED for finding in report.findings):
        return []
    cases = sum(comparison.cases for comparison in report.comparisons.values())
    return [
        f"the kernel of Coq {report.coq_version}, and the installed MathComp files",
        "that the statements in proofs/spec/ say what the claims say",
        f"that Coq's definitions equal the Python spec beyond the {cases:,} cases sampled "
        f"(--seed {report.seed})",
    ]


def _document(report: "Report", rows: list[dict[str, Any]]) -> dict[str, Any]:
    return {
        "claims": rows,
        "trusted": _trusted(report),
        "coq": report.coq_version,
        "seed": report.seed,
        "comparisons": {f"proofs/{file}": asdict(c) for file, c in report.comparisons.items()},
    }


def _print_all(rows: list[dict[str, Any]]) -> None:
    cells = [[row["id"], row["verdict"], row["theorem"], row["scope"] or None] for row in rows]
    print_table(["claim", "verdict", "theorem", "scope"], cells, wrap="scope")
    click.echo()


def _print_each(rows: list[dict[str, Any]]) -> None:
    for row in rows:
        decided = row["verdict"] is not Verdict.UNDECIDED
        print_fields(
            {
                "claim": f"{row['id']} ({row['origin']})",
                "statement": row["statement"],
                "verdict": row["verdict"],
                "scope": row["scope"],
                "stated in": row["stated_in"],
                "theorem": row["theorem"] and f"{row['theorem']}, in {row['proved_in']}",
                "axioms": "none" if decided else "; ".join(row["assumptions"]),
                "witness": "; ".join(f"{k} = {v}" for k, v in (row["witness"] or {}).items()),
            }
        )
        click.echo()


def _print_summary(report: "Report") -> None:
    counts = Counter(finding.verdict for finding in report.findings)
    click.echo(", ".join(f"{counts[v]} {v}" for v in Verdict if counts[v]) + ".")
    if trusted := _trusted(report):
        click.echo("What is decided rests on no axiom. Still trusted:")
        for line in trusted:
            click.echo(f"  {line}")


def _print_problems(findings: list["Finding"]) -> None:
    """One cause often stops many claims, and is told once."""
    stopped = defaultdict(list)
    for finding in findings:
        for problem in finding.problems:
            stopped[problem].append(finding.id)
    for problem, ids in stopped.items():
        which = ", ".join(ids) if len(ids) <= 3 else f"{len(ids)} claims"
        click.echo(f"affixcodes: undecided ({which}): {problem}", err=True)
