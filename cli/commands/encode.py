import click

from ...spec.errors import InputError
from .. import options
from ..writing import check_writable, write_json, write_text


@click.command("encode")
@click.argument("code")
@click.option("--message", metavar="BITS", help="The k message bits.")
@click.option("--messages", metavar="FILE", help="A file with one message a line.")
@options.output()
@options.as_json
def command(
    code: str, message: str | None, messages: str | None, output: str | None, as_json: bool
) -> None:
    """Print the codeword of a message, its h strings separated by spaces.

    \b
    Examples:
      affixcodes encode interleaved:h=2,k=6 --message 101010001011
      affixcodes encode mirror:n=16,t=1 --message 110010111010 -o word.txt
    """
    import numpy as np

    from ...impl import get_code
    from ..blocks import as_lines
    from ..readers.text import TextFile
    from ..readers.words import parse_messages, parse_strings

    if (message is None) == (messages is None):
        raise click.UsageError("give either --message BITS or --messages FILE")
    check_writable(output, messages)
    codec = get_code(code)
    blocks = None
    if messages is None:
        bits = np.array([[*map(int, "".join(parse_strings(message or "")))]], np.uint8)
    else:
        found = parse_messages(TextFile.read(messages))
        bits, blocks = found.words[:, 0], found.blocks
    if bits.shape[1] != codec.k:
        place = "" if messages is None else f"{messages}: "
        raise InputError(
            f"{place}a message of {codec.name} has {codec.k} bits, not {bits.shape[1]}"
        )
    lines = as_lines(codec.encode_batch(bits))
    if as_json:
        write_json(output, {"code": codec.name, "codewords": lines, "blocks": blocks})
    elif blocks:
        write_text(output, "block,codeword\n" + "".join(map("{},{}\n".format, blocks, lines)))
    else:
        write_text(output, "".join(f"{line}\n" for line in lines))
