"""`affixcodes design` finds each family's best code for a given length or message size."""

import click

from ...spec.limits import MAX_ERRORS, MAX_RANKED_LENGTH, MAX_STRINGS
from .. import options
from ..status import Status
from ..terminal import print_table, progress
from ..writing import write_json


@click.command("design", context_settings={"help_option_names": ["--help"]})
@click.option("--n", "-n", type=click.IntRange(1, MAX_RANKED_LENGTH), help="The greatest length.")
@click.option(
    "--k",
    "-k",
    type=click.IntRange(1, MAX_RANKED_LENGTH),
    help="In place of --n: the fewest message bits.",
)
@click.option(
    "-t", "--t", type=click.IntRange(0, MAX_ERRORS), default=0, help="Errors to correct (0)."
)
@click.option(
    "--h", "-h", type=click.IntRange(1, MAX_STRINGS), default=1, help="Strings pooled (1)."
)
@options.as_json
def command(n: int | None, k: int | None, t: int, h: int, as_json: bool) -> Status:
    """Each family's best code for a need, best first.

    The gap is how many more message bits any code of that length could carry, by a counting bound.
    A construction from --define is listed only if this run can certify its code for T errors.

    \b
    Examples:
      affixcodes design --n 255 -t 4
      affixcodes design --k 1000 -t 2 --h 4
    """
    from ...verify.explore.design import design_records
    from ...verify.explore.user_codes import best_certified, constructions

    if (n is None) == (k is None):
        raise click.UsageError("give either a length, --n, or a message size, --k")
    with progress():
        user_codes = {name: best_certified(name, h, t, n, k) for name in constructions()}
        codes, absent = design_records(
            h, t, n, k, {name: user_codes[name].params for name in user_codes}
        )
    if as_json:
        write_json(None, (codes[0] if codes else {}) | {"codes": codes, "no_code": absent})
    else:
        if codes:
            rows = [
                [str(v) if key == "gap" and v is not None else v for key, v in code.items()]
                for code in codes
            ]
            print_table(list(codes[0]), rows)
        if absent:
            click.echo(f"No code fits in: {', '.join(absent)}.")
    for name in filter(user_codes.__contains__, absent):
        click.echo(f"{name}: {user_codes[name].why_none}", err=True)
    return Status.HOLDS if codes else Status.REFUTED
