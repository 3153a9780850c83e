"""What `verify` prints: the paper on one screen, every claim in a table, or claims in full."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import click

from ..spec.claims import CLAIMS, SHORT_NAMES
from ..spec.claims.claim import Level, Origin
from ..spec.claims.outline import ERRATA, OURS, PRINTED, Kind
from ..spec.verdicts import Verdict
from .glossary import STAND_IN, explain_terms
from .terminal import print_fields, print_table
from .witnesses import print_witness

if TYPE_CHECKING:
    from ..verify.outcome import Outcome

Outcomes = Mapping[str, "Outcome"]
Growth = Sequence[Mapping[str, Any]]  # the rows of Table I, measured

_MARKS = {Origin.PAPER: "", Origin.REPAIR: " †", Origin.OURS: " *"}
_SHORT = {id: name for name, id in SHORT_NAMES.items()}
_COQ = "‡ is settled in Coq too, for all parameters: run `affixcodes prove`."


def in_coq(id: str) -> bool:
    from ..verify.certification.coq.theorems import THEOREMS

    return id in THEOREMS


def misdecoded(growth: Growth) -> list[str]:
    return [row["code"] for row in growth if row["decoded"] < row["words"]]


def print_outline(outcomes: Outcomes, level: Level, growth: Growth) -> None:
    def rows(gists: Mapping[str, str]) -> list[list[str]]:
        return [
            [
                _SHORT.get(id, id) + " ‡" * in_coq(id),
                gist,
                outcomes[id].verdict,
                _extent_checked(id, outcomes, level),
            ]
            for id, gist in gists.items()
        ]

    table = [*rows(PRINTED), ["Ours:", "", "", ""], *rows(OURS)]
    print_table(["statement", "says", "verdict", "checked"], table)
    _print_errata(outcomes)
    click.echo(_COQ)
    click.echo(
        f"`verify CLAIM` shows a scope or a witness; `verify --all`, all {len(outcomes)} claims."
    )
    for code in misdecoded(growth):
        click.echo(f"Table I: {code} decoded a word wrongly.")
    click.echo(f"{STAND_IN} ", nl=False)  # one screen has no line left for it
    _print_surprises(outcomes)


def _extent_checked(id: str, outcomes: Outcomes, level: Level) -> str:
    claim, verdict = CLAIMS[id], outcomes[id].verdict
    if claim.scope is None:
        return "asymptotic"
    if verdict != claim.on_record:
        return "not finished" if verdict is Verdict.UNDECIDED else "see below"
    if claim.repair:
        holds = outcomes[claim.repair].verdict == CLAIMS[claim.repair].on_record
        return ("odd k" if ERRATA[id].kind is Kind.GAP else "at an edge") + "; repaired" * holds
    if verdict is Verdict.PROVED:
        return "all lengths"
    return "stand-in, " * bool(claim.stands_for) + claim.scope(level).extent


def _print_errata(outcomes: Outcomes) -> None:
    """One claim for each erratum that this run has shown."""
    first: dict[int, str] = {}
    for id, erratum in ERRATA.items():
        if id in outcomes and outcomes[id].verdict is Verdict.REFUTED:
            first.setdefault(erratum.number, id)
    lines = {}
    for kind in Kind:
        ids = [id for id in first.values() if ERRATA[id].kind is kind]
        causes = [_SHORT.get(id, id) for id in ids if not ERRATA[id].follows_from]
        effects = " and ".join(id for id in ids if ERRATA[id].follows_from)
        label = f"{len(causes)} {kind}{'s' * (len(causes) != 1)}"
        if causes:
            lines[label] = ", ".join(causes) + (effects and f", and so {effects}")
    if lines:
        click.echo("\nErrata (docs/errata.md):")
        print_fields(lines)


def _erratum(id: str) -> str | None:
    if id not in ERRATA:
        return None
    number, kind, cause = ERRATA[id]
    return f"{number} in docs/errata.md: " + (f"follows from {cause}" if cause else kind)


def print_growth(growth: Growth) -> None:
    if growth:
        click.echo("\nTable I, measured. Each code is given a few random words with t errors.")
        columns = [key.replace("_", " ") for key in growth[0]]
        print_table(columns, [[*row.values()] for row in growth])


def unexpected_verdicts(outcomes: Outcomes) -> list[str]:
    return [id for id, outcome in outcomes.items() if outcome.verdict != CLAIMS[id].on_record]


def print_all(outcomes: Outcomes) -> None:
    rows = [
        [id + _MARKS[CLAIMS[id].origin] + " ‡" * in_coq(id), o.verdict, o.method, o.scope, o.cases]
        for id, o in outcomes.items()
    ]
    print_table(["claim", "verdict", "method", "scope", "cases"], rows, wrap="scope")
    click.echo("† with our repair. * ours. ° outside the printed conditions, within the proof's.")
    click.echo(_COQ)
    click.echo("docs/verdicts.md defines [low], [near], [single] and [every].")
    if any("stand-in" in outcome.scope for outcome in outcomes.values()):
        click.echo(STAND_IN)
    _print_errata(outcomes)


def print_each(outcomes: Outcomes) -> None:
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
                "erratum": _erratum(id) if outcome.verdict is Verdict.REFUTED else None,
                "repair": claim.repair,
                "in Coq": f"affixcodes prove {id}" if in_coq(id) else None,
                "note": outcome.note,
                "terms": explain_terms(outcome.method, outcome.assumptions),
            }
        )
        if witness:
            click.echo("\nWitness, found by search:")
            print_witness(witness)
            for other in witness.get("other_failures", []):
                click.echo(
                    "Also fails: " + ", ".join(f"{key} = {value}" for key, value in other.items())
                )


def print_summary(outcomes: Outcomes) -> None:
    counts = Counter(outcome.verdict for outcome in outcomes.values())
    click.echo("\n" + ", ".join(f"{counts[v]} {v}" for v in Verdict if counts[v]) + ". ", nl=False)
    _print_surprises(outcomes)


def _print_surprises(outcomes: Outcomes) -> None:
    surprises = unexpected_verdicts(outcomes)
    click.echo("Not as expected:" if surprises else "Every verdict is as expected.")
    for id in surprises:
        outcome = outcomes[id]
        click.echo(
            f"  {id}: {outcome.verdict}, not {CLAIMS[id].on_record}. {outcome.note}".rstrip()
        )
