from typing import Any

import click

from ...spec.errors import InputError
from ...spec.names import parse_name
from .. import options
from ..status import Status
from ..terminal import print_table, progress
from ..writing import write_json


@click.command("simulate")
@click.argument("codes", nargs=-1, required=True, metavar="CODE...")
@click.option("--errors", metavar="RANGE", help="Such as 0..8 or 4+5. Default: from 0 to past 2t.")
@click.option(
    "--trials", type=click.IntRange(1, 10**9), default=10_000, help="Words a point (10000)."
)
@options.error_kind
@options.seed
@options.timeout(600, "each point")
@options.resumable
@options.as_json
def command(
    codes: tuple[str, ...],
    errors: str | None,
    trials: int,
    kind: str,
    seed: int,
    timeout: float,
    as_json: bool,
    **resumable: Any,
) -> Status:
    """Decode random words under random errors, below and beyond t.

    Right, refused and wrongly decoded words are counted apart, with 95% Wilson intervals.

    \b
    Examples:
      affixcodes simulate mirror:n=255,t=4 --trials 2000 --results results.jsonl
      affixcodes simulate mirror:n=16,t=1 --errors 1..3 --kind substitute
    """
    from ...verify.explore.grids import parse_values
    from ...verify.explore.simulate import default_errors, simulate_point, simulate_task
    from ...verify.explore.tables import simulation_table
    from ..runs import report_undecided, runner

    tasks = []
    for params in map(parse_name, codes):
        counts: Any = (
            parse_values("errors", errors) if errors else default_errors(params.n, params.t)
        )
        most = params.n // 2 if kind == "resize" else params.n
        if params.k == 0:
            raise InputError(f"{params.name} has a single codeword, so no message to send")
        if max(counts) > most:
            raise InputError(f"a readout of {params.name} has room for {most} such errors at most")
        tasks += [simulate_task(params.name, count, kind, trials, seed) for count in counts]
    with progress() as report:
        records = runner(timeout, report, **resumable).run(simulate_point, tasks)
    if as_json:
        write_json(None, {"results": records})
    else:
        print_table(*simulation_table(records))
    return report_undecided(records)
