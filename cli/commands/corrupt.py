import click

from .. import options
from ..writing import check_writable


@click.command("corrupt")
@click.argument("file")
@click.option("-t", "--errors", type=click.IntRange(0), default=1, help="Errors in each block (1).")
@options.error_kind
@click.option("--code", help="The code that was sent; --kind worst needs it.")
@options.seed
@options.output()
@options.as_json
def command(
    file: str,
    errors: int,
    kind: str,
    code: str | None,
    seed: int,
    output: str | None,
    as_json: bool,
) -> None:
    """Add seeded errors to a readout, each at a size of its own.

    A code for t errors survives t of any kind.

    \b
    Examples:
      echo 00010111 | affixcodes compose - | affixcodes corrupt - --errors 2 --seed 7
      echo 00010111 | affixcodes compose - | affixcodes corrupt - --kind resize
    """
    from ...impl import corrupt, get_code
    from ..blocks import stacked, write_readouts
    from ..readers import read_readouts

    check_writable(output, file)
    codec = get_code(code) if code else None
    readouts = read_readouts(file, codec.n if codec else None)
    longest = max(int(pairs.sum(axis=1).max(initial=1)) for pairs in readouts.values())
    n = codec.n if codec else longest
    damaged = corrupt(stacked(readouts, n), errors, kind=kind, seed=seed, code=codec)
    write_readouts(
        output, damaged, [block for block in readouts if block is not None] or None, as_json
    )
