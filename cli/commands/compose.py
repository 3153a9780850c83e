import click

from .. import options
from ..writing import check_writable


@click.command("compose")
@click.argument("file")
@options.output()
@options.as_json
def command(file: str, output: str | None, as_json: bool) -> None:
    """Print the error-free readout of each codeword in a file, as CSV.

    Several codewords get a `block` column: their numbers in the file, or else 0, 1, 2, …

    \b
    Examples:
      echo 0011 | affixcodes compose -
      echo "001 010" | affixcodes compose - --json
    """
    from ...impl import compose
    from ..blocks import write_readouts
    from ..readers.readouts import MAX_COMPOSITIONS
    from ..readers.text import TextFile
    from ..readers.words import parse_words

    check_writable(output, file)
    text = TextFile.read(file)
    found = parse_words(text)
    if 2 * found.words.size > MAX_COMPOSITIONS:
        raise text.error(None, f"a readout file is limited to {MAX_COMPOSITIONS:,} compositions")
    blocks = found.blocks or (range(len(found.words)) if len(found.words) > 1 else None)
    write_readouts(output, compose(found.words), blocks, as_json)
