"""`affixcodes encode` turns messages into codewords."""

import json
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import click

from ...spec.errors import InputError
from .. import options
from ..writing import check_writable, write_pieces

if TYPE_CHECKING:
    from ...impl import Codec

_BITS_AT_ONCE = 2**22

Blocks = list[int] | None


@click.command("encode")
@click.argument("code")
@click.option("--message", metavar="BITS", help="The k message bits.")
@click.option("--messages", metavar="FILE", help="A file with one message a line.")
@options.column
@options.output()
@options.as_json
def command(
    code: str,
    message: str | None,
    messages: str | None,
    column: tuple[str, ...],
    output: str | None,
    as_json: bool,
) -> None:
    """Print the codeword of a message, its h strings separated by spaces.

    \b
    Examples:
      affixcodes encode interleaved:h=2,k=6 --message 101010001011
      affixcodes encode mirror:n=16,t=1 --message 110010111010 -o word.txt
    """
    from ...impl import get_code
    from ..blocks import as_lines

    if (message is None) == (messages is None):
        raise click.UsageError("give either --message BITS or --messages FILE")
    options.refuse_column_without(messages, column, "--messages")
    check_writable(output, messages)
    codec = get_code(code)
    batches = (
        (blocks, as_lines(codec.encode_batch(bits)))
        for blocks, bits in _messages(codec, message or "", messages, column)
    )
    write_pieces(output, _json(codec.name, batches) if as_json else _text(batches))


def _messages(
    codec: "Codec[Any]", typed: str, file: str | None, column: tuple[str, ...]
) -> Iterator[tuple[Blocks, Any]]:
    """Few enough at a time for their codewords to be small."""
    import numpy as np

    from ..readers.sources import open_source
    from ..readers.strings import parse_strings
    from ..readers.wanted import Wanted
    from ..readers.words.reader import words_in

    if file is None:
        found = [(None, np.array([[*map(int, "".join(parse_strings(typed)))]], np.uint8))]
    else:
        batches = words_in(open_source(file), Wanted(messages=True, bits=codec.k, chosen=column))
        found = ((batch.blocks, batch.words[:, 0]) for batch in batches)
    step = max(1, _BITS_AT_ONCE // (codec.h * codec.n))
    for blocks, bits in found:
        if bits.shape[1] != codec.k:
            cause = f"a message of {codec.name} has {codec.k} bits, not {bits.shape[1]}"
            raise InputError(cause if file is None else f"{file}: {cause}")
        for start in range(0, len(bits), step):
            rows = slice(start, start + step)
            yield None if blocks is None else blocks[rows].tolist(), bits[rows]


def _text(batches: Iterable[tuple[Blocks, list[str]]]) -> Iterator[bytes]:
    from ..blocks import as_rows

    for i, (blocks, lines) in enumerate(batches):
        yield b"block,codeword\n" * bool(blocks and not i) + as_rows(blocks, lines)


def _json(name: str, batches: Iterable[tuple[Blocks, list[str]]]) -> Iterator[bytes]:
    before, numbers = f'{{\n  "code": {json.dumps(name)},\n  "codewords": [', []
    for blocks, lines in batches:
        yield f"{before}{json.dumps(lines)[1:-1]}".encode()
        before = ", "
        numbers += [json.dumps(blocks)[1:-1]] if blocks else []
    listed = f"[{', '.join(numbers)}]" if numbers else "null"
    yield f'],\n  "blocks": {listed}\n}}\n'.encode()
