import click

from ...spec.errors import InputError
from .. import options
from ..writing import check_writable, opened

MAX_PACKED_BYTES = 2**26
_BITS_AT_ONCE = 2**24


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
    from ...impl.packing import block_count, to_messages
    from ..blocks import as_lines
    from ..readers.text import MAX_FILE_BYTES, read_bytes

    check_writable(output, file)
    codec, data = get_code(code), read_bytes(file, MAX_PACKED_BYTES)
    size = block_count(len(data), codec.k) * (codec.h * (codec.n + 1) + 10)
    if size > MAX_FILE_BYTES:
        raise InputError(
            f"the codewords would take {size >> 20} MiB, and `unpack` reads {MAX_FILE_BYTES >> 20} "
            "MiB at most; split the file, or use a code of higher rate"
        )
    messages, step = to_messages(data, codec.k), max(1, _BITS_AT_ONCE // (codec.h * codec.n))
    with opened(output) as stream:
        stream.write(b"block,codeword\n")
        for start in range(0, len(messages), step):
            lines = as_lines(codec.encode_batch(messages[start : start + step]))
            stream.write("".join(f"{i},{line}\n" for i, line in enumerate(lines, start)).encode())
