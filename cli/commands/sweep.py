"""`affixcodes sweep` measures how many errors each code of a grid really corrects."""

from typing import Any

import click

from ...spec.errors import InputError
from .. import options
from ..glossary import SWEEP_COLUMNS
from ..status import Status
from ..terminal import print_table, progress
from ..witnesses import print_witness
from ..writing import write_json


@click.command("sweep")
@click.argument("grids", nargs=-1, required=True, metavar="GRID...")
@options.engine
@options.model
@click.option(
    "--slack",
    is_flag=True,
    help="Measure instead how tight the bounds inside the paper's proofs are.",
)
@click.option(
    "--witnesses", is_flag=True, help="Also print the fewest errors found that break each code."
)
@options.timeout(120, "each instance")
@options.resumable
@options.as_json
def command(
    grids: tuple[str, ...],
    engine: str | None,
    model: str,
    slack: bool,
    witnesses: bool,
    timeout: float,
    as_json: bool,
    **resumable: Any,
) -> Status:
    """How many errors do these codes really survive?

    A GRID is a code name whose values may be ranges or lists: 3..7, 16..64..16 or 1+2+5. Each of
    its codes gets a row with the promised t, the exact distance and two numbers of errors. The
    true radius is the most errors under which no two codewords can give the same readout. The
    decoder radius is the most errors that the decoder in the proof always corrects.

    \b
    Examples:
      affixcodes sweep unary:n1=3..6,t=1..2 --results results.jsonl
      affixcodes sweep systematic:n1=4+7,t=1 --model deletion
      affixcodes sweep interleaved:h=2,k=3..4 --slack
    """
    from ...verify.explore.grids import expand
    from ...verify.explore.slack import slack_instance, slack_tasks
    from ...verify.explore.sweep import sweep_instance, sweep_task
    from ...verify.explore.tables import slack_table, sweep_table
    from ..runs import report_undecided, runner

    if slack and model != "size":
        raise click.UsageError("the inner bounds are stated in the paper's model only")
    if slack and engine:
        raise click.UsageError("--slack uses no engine")
    tasks, skipped = [], {}
    for names, impossible in (expand(grid, timeout) for grid in grids):
        skipped |= impossible
        for name in names:
            tasks += (for_code := slack_tasks(name) if slack else [sweep_task(name, model, engine)])
            skipped |= {} if for_code else {name: "none of the inner bounds is about this family"}
    if not tasks:
        raise InputError("no instance is left. {}: {}".format(*next(iter(skipped.items()))))
    with progress() as report:
        records = runner(timeout, report, **resumable).run(
            slack_instance if slack else sweep_instance, tasks
        )
    if as_json:
        left_out = [{"code": name, "reason": reason} for name, reason in skipped.items()]
        write_json(None, {"results": records, "skipped": left_out})
    else:
        print_table(*(slack_table if slack else sweep_table)(records))
        if not slack:
            click.echo(SWEEP_COLUMNS, err=True)
        for name, reason in skipped.items():
            click.echo(f"skipped {name}: {reason}")
        for found in records if witnesses else ():
            try:
                _print_witnesses(found["task"]["code"], found["result"] or {})
            except (AttributeError, LookupError, TypeError, ValueError):
                place = f"{resumable['results']}: the record {found['id']}"
                raise InputError(f"{place} has a malformed witness") from None
    return report_undecided(records)


def _print_witnesses(code: str, result: dict[str, Any]) -> None:
    titled = [
        (f"the worst case found for {row['bound']}", row["witness"])
        for row in result.get("rows", [])
    ]
    titled.append(("the fewest errors found that confuse two codewords", result.get("witness")))
    titled.append(
        ("the fewest errors found that break the proof's decoder", result.get("decoder_witness"))
    )
    for title, witness in titled:
        if witness:
            click.echo(f"\n{code}: {title}")
            print_witness(witness)
