"""`affixcodes corrupt` adds seeded errors to readouts."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import click

from .. import channels, options
from ..writing import check_writable

if TYPE_CHECKING:
    from ..blocks import Stack


@click.command("corrupt")
@click.argument("file")
@click.option(
    "-t", "--errors", type=click.IntRange(0), help="Errors in each block (1; 0 beside a rate)."
)
@options.error_kind
@click.option("--code", help="The code that was sent; --kind worst needs it.")
@channels.rates
@options.seed
@options.output()
@options.as_json
def command(
    file: str,
    errors: int | None,
    kind: str,
    code: str | None,
    seed: int,
    output: str | None,
    as_json: bool,
    **given: float | None,
) -> None:
    """Add seeded errors to a readout, either each at a different size, or at given rates.

    A code for t errors survives t of any kind.

    \b
    Examples:
      echo 00010111 | affixcodes compose - | affixcodes corrupt - --errors 2 --seed 7
      echo 00010111 | affixcodes compose - | affixcodes corrupt - --kind resize
      echo 00010111 | affixcodes compose - | affixcodes corrupt - --loss 0.25
    """
    from ...impl import corrupt, get_code
    from ..blocks import Stack
    from ..readout_text import write_readouts

    check_writable(output, file)
    codec = get_code(code) if code else None
    rates = {name: rate for name, rate in given.items() if rate is not None}
    channel = partial(
        corrupt, errors=int(not rates) if errors is None else errors, kind=kind, code=codec, **rates
    )
    damaged = (
        Stack(numbers, channel(masses, seed=_seed(seed, i)))
        for i, (numbers, masses) in enumerate(_stacks(file, codec.n if codec else None))
    )
    write_readouts(output, damaged, as_json)


def _stacks(file: str, n: int | None) -> Iterator["Stack"]:
    """Without a code, n is the longest composition so far."""
    from ..blocks import stacked
    from ..readers.readouts.reader import stream_readouts

    longest = n or 1
    for batch in stream_readouts(file, n):
        longest = max(longest, int(batch.sizes.max(initial=0)))
        yield from stacked(batch, longest)


def _seed(seed: int, batch: int) -> int:
    """No user's seed is as large as 2^64, so later batches share their errors with no other run."""
    return seed + (batch << 64)
