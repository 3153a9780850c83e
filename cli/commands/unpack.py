from collections.abc import Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING, Any

import click

from .. import options
from ..status import Status
from ..writing import check_writable, opened

if TYPE_CHECKING:
    from ...impl import Codec, DecodedBatch

_BITS_AT_ONCE = 2**23


@click.command("unpack")
@click.argument("code")
@click.argument("file")
@options.output()
def command(code: str, file: str, output: str | None) -> Status:
    """Get a packed file back, from readouts with a `block` column or from its codewords.

    Nothing is written unless every block decodes and every checksum holds. Otherwise the blocks
    that failed are named, and the status is 1.

    \b
    Examples:
      echo "any bytes" | affixcodes pack mirror:n=255,t=4 - -o packed.csv
      affixcodes compose packed.csv | affixcodes corrupt - -t 4 -o readout.csv
      affixcodes unpack mirror:n=255,t=4 readout.csv -o notes.txt
    """
    import numpy as np

    from ...impl import get_code
    from ...impl.packing import from_messages, gaps

    check_writable(output, file)
    codec, blocks, messages, refused = get_code(code), [], [], {}
    for numbers, batch in _decoded(codec, file):
        blocks += np.array(numbers)[batch.ok].tolist()
        messages.append(batch.messages[batch.ok])
        refused |= {number: reason for number, reason in zip(numbers, batch.reasons) if reason}
    order = np.argsort(blocks)
    unpacked = from_messages(np.array(blocks, np.int64)[order], np.concatenate(messages)[order])
    if unpacked.data is not None:
        with opened(output) as stream:
            stream.write(unpacked.data)
        return Status.HOLDS
    for reason in dict.fromkeys(refused.values()):
        failed = [range(number, number + 1) for number in refused if refused[number] == reason]
        click.echo(f"blocks refused, {reason}: {_listed(failed)}", err=True)
    named = np.array(sorted(refused), np.int64)
    if absent := [gap for span in unpacked.missing for gap in gaps(span, named)]:
        click.echo(f"blocks missing: {_listed(absent)}", err=True)
    if unpacked.damaged:
        click.echo(f"a checksum fails within blocks {_listed(unpacked.damaged)}", err=True)
    click.echo(f"affixcodes: nothing was written. Was the file packed with {codec.name}?", err=True)
    return Status.REFUTED


def _decoded(codec: "Codec[Any]", path: str) -> Iterator[tuple[Sequence[int], "DecodedBatch"]]:
    from ...impl import compose
    from ..blocks import stacked
    from ..readers.readouts import PAIRS, parse_readouts
    from ..readers.tables import Header
    from ..readers.text import TextFile
    from ..readers.words import parse_words

    file = TextFile.read(path)
    if any(Header.find(line, PAIRS) for _, line in islice(file.lines(), 20)):
        readouts = parse_readouts(file, codec.n)
        masses = stacked(readouts, codec.n, 2 * codec.h + 1)
        yield [block or 0 for block in readouts], codec.decode_batch(masses)
        return
    found, step = parse_words(file), max(1, _BITS_AT_ONCE // (codec.h * codec.n))
    if found.words.shape[1:] != (codec.h, codec.n):
        raise file.error(
            found.lines[0], f"a codeword of {codec.name} is {codec.h} × {codec.n} bits"
        )
    numbers = found.blocks or range(len(found.words))
    for start in range(0, len(numbers), step):
        rows = slice(start, start + step)
        yield numbers[rows], codec.decode_batch(compose(found.words[rows]))


def _listed(spans: list[range]) -> str:
    merged: list[range] = []
    for span in spans:
        joins = merged and span.start <= merged[-1].stop
        merged.append(range(merged.pop().start if joins else span.start, span.stop))
    return ", ".join(
        f"{s.start}-{s.stop - 1}" if s.stop - s.start > 1 else str(s.start) for s in merged
    )
