"""`affixcodes unpack` gets a packed file back from readouts or codewords."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import TYPE_CHECKING, Any

import click

from ...spec.errors import Reason
from .. import channels, options
from ..status import Status
from ..writing import check_writable, opened

if TYPE_CHECKING:
    from ...impl import Codec
    from ...impl.jit import Array
    from ...impl.packing import Unpacked
    from ..blocks import Stack

_MOST_SPANS = 1000


@click.command("unpack")
@click.argument("code")
@click.argument("file")
@channels.nearest
@options.column
@options.output()
def command(
    code: str, file: str, column: tuple[str, ...], nearest: str | None, output: str | None
) -> Status:
    """Get a packed file back, from readouts with a `block` column or from its codewords.

    Nothing is written unless every block decodes and every checksum holds. Otherwise the blocks
    that failed are named, and the status is 1. It is 3 if the only failures are searches of
    --nearest that gave up.

    \b
    Examples:
      echo "any bytes" | affixcodes pack mirror:n=255,t=4 - -o packed.csv
      affixcodes compose packed.csv | affixcodes corrupt - -t 4 -o readout.csv
      affixcodes unpack mirror:n=255,t=4 readout.csv -o notes.txt
    """
    import numpy as np

    from ...impl import get_code
    from ...impl.packing import Unpacker

    check_writable(output, file)
    codec, refused = get_code(code), {}
    unpacker = Unpacker(codec.k)
    for numbers, masses in _stacks(codec, file, column, nearest):
        blocks = np.maximum(numbers, 0)  # a lone block is block 0
        batch = channels.decode_with(codec, masses, nearest)
        unpacker.add(blocks[batch.ok], batch.messages[batch.ok])
        for reason in filter(None, dict.fromkeys(batch.reasons)):
            refused.setdefault(reason, []).append(blocks[batch.failed_for(reason)])
    unpacked = unpacker.result()
    if unpacked.data is not None:
        with opened(output) as stream:
            stream.write(unpacked.data)
        return Status.HOLDS
    lost = _explain(
        unpacked, {reason: np.sort(np.concatenate(each)) for reason, each in refused.items()}
    )
    if not nearest and refused.keys() & {Reason.TOO_MANY_ERASURES, Reason.NO_CODEWORD}:
        click.echo("--nearest edit can correct more errors.", err=True)
    click.echo(f"affixcodes: nothing was written. Was the file packed with {codec.name}?", err=True)
    return Status.REFUTED if lost else channels.status_of_reasons(refused)


def _stacks(
    codec: "Codec[Any]", path: str, column: tuple[str, ...], nearest: str | None
) -> Iterator["Stack"]:
    from ..blocks import composed, stacked
    from ..readers.readouts.reader import holds_readouts, readouts_in
    from ..readers.sources import open_source
    from ..readers.wanted import Wanted
    from ..readers.words.reader import words_in

    source = open_source(path)
    if not column and holds_readouts(source):
        for batch in readouts_in(source, codec.n):
            yield from stacked(batch, codec.n, None if nearest else 2 * codec.h + 1)
        return
    batches = words_in(source, Wanted(bits=codec.h * codec.n, chosen=column))
    first = next(batches)
    if first.words.shape[1:] != (codec.h, codec.n):
        raise first.error(0, f"a codeword of {codec.name} is {codec.h} × {codec.n} bits")
    yield from composed(chain([first], batches))


def _explain(unpacked: "Unpacked", refused: dict[Reason, "Array"]) -> bool:
    """Names the blocks that failed. True if some are missing or wrong, and not merely refused."""
    import numpy as np

    from ...impl.packing import gaps

    for reason, blocks in refused.items():
        spans = (range(number, number + 1) for number in blocks)
        click.echo(f"blocks refused, {reason}: {_listed(spans)}", err=True)
    named = np.sort(np.concatenate([np.zeros(0, np.int32), *refused.values()]))
    if absent := _listed(gap for span in unpacked.missing for gap in gaps(span, named)):
        click.echo(f"blocks missing: {absent}", err=True)
    if unpacked.damaged:
        click.echo(f"a checksum fails within blocks {_listed(unpacked.damaged)}", err=True)
    return bool(absent or unpacked.damaged or not refused)


def _listed(spans: Iterable[range]) -> str:
    merged: list[range] = []
    for span in spans:
        joins = merged and span.start <= merged[-1].stop
        merged.append(range(merged.pop().start if joins else span.start, span.stop))
        if len(merged) > _MOST_SPANS:
            return f"{_listed(merged[:-1])}, and more from {span.start} on"
    return ", ".join(
        f"{s.start}-{s.stop - 1}" if s.stop - s.start > 1 else str(s.start) for s in merged
    )
