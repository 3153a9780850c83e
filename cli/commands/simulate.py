"""`affixcodes simulate` measures failure rates under random errors."""

from typing import Any

import click

from .. import channels, options
from ..status import Status
from ..terminal import print_table, progress
from ..writing import write_json


@click.command("simulate")
@click.argument("codes", nargs=-1, required=True, metavar="CODE...")
@click.option("--errors", metavar="RANGE", help="Such as 0..8 or 4+5. Default: from 0 to past 2t.")
@options.error_kind
@channels.lists_of_rates
@channels.nearest
@click.option(
    "--trials", type=click.IntRange(1, 10**9), help="Words a point (10000; 1000 with --nearest)."
)
@options.seed
@options.timeout(600, "each point")
@options.resumable
@options.as_json
def command(
    codes: tuple[str, ...], errors: str | None, timeout: float, as_json: bool, **settings: Any
) -> Status:
    """Decode random words under random errors, below and beyond t.

    Errors come in a given number, or at given RATES, such as 0.1, 0.1+0.25 or 0..0.3..0.05.
    Right, refused and wrongly decoded words are counted apart, with 95% Wilson intervals. With
    --nearest, both decoders get the same readouts.

    \b
    Examples:
      affixcodes simulate mirror:n=255,t=4 --trials 2000 --results results.jsonl
      affixcodes simulate mirror:n=16,t=1 --errors 1..3 --kind substitute
      affixcodes simulate mirror:n=255,t=4 --loss 0.02+0.25 --nearest edit
    """
    from ...verify.explore.failures import channel_table, simulation_table
    from ...verify.explore.grids import parse_values
    from ...verify.explore.simulate import simulate_point, simulation_tasks
    from ..runs import report_undecided, runner

    resumable = {key: settings.pop(key) for key in ("results", "retry", "workers", "scheduler")}
    counts = parse_values("errors", errors) if errors else None
    tasks = simulation_tasks(codes, errors=counts, **settings)
    with progress() as report:
        records = runner(timeout, report, **resumable).run(simulate_point, tasks)
    if as_json:
        write_json(None, {"results": records})
    else:
        print_table(
            *(channel_table if tasks[0]["kind"] == "channel" else simulation_table)(records)
        )
    return report_undecided(records)
