"""`affixcodes pack` stores a file as numbered codewords."""

from itertools import chain, count

import click

from ...spec.errors import InputError
from .. import options
from ..writing import check_writable, write_pieces

_BITS_AT_ONCE = 2**22
_BITS_A_ROW = 2**5  # what a row costs beyond its word, so that very short words come in fewer


@click.command("pack")
@click.argument("code")
@click.argument("file")
@options.output()
def command(code: str, file: str, output: str | None) -> None:
    """Store any file as numbered codewords, with its length and checksums.

    \b
    Examples:
      echo "any bytes" > notes.txt
      affixcodes pack mirror:n=255,t=4 notes.txt -o packed.csv
    """
    from ...impl import get_code
    from ...impl.packing import MAX_PACKED_BYTES, block_count, to_messages
    from ..blocks import as_lines, as_rows
    from ..readers.grouping import MAX_BLOCK
    from ..readers.text import read_bytes

    check_writable(output, file)
    codec, data = get_code(code), read_bytes(file, MAX_PACKED_BYTES)
    if (blocks := block_count(len(data), codec.k)) > MAX_BLOCK:
        raise InputError(
            f"this would take {blocks:,} blocks, past the limit of {MAX_BLOCK:,}; split the file, "
            "or use a code with longer messages"
        )
    step = max(1, _BITS_AT_ONCE // (codec.h * codec.n + _BITS_A_ROW))
    rows = (
        as_rows(count(i * step), as_lines(codec.encode_batch(messages)))
        for i, messages in enumerate(to_messages(data, codec.k, step))
    )
    write_pieces(output, chain([b"block,codeword\n" + next(rows)], rows))
