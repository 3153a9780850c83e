"""`affixcodes compose` writes the error-free readouts of codewords."""

import click

from .. import options
from ..writing import check_writable


@click.command("compose")
@click.argument("file")
@options.column
@options.output()
@options.as_json
def command(file: str, column: tuple[str, ...], output: str | None, as_json: bool) -> None:
    """Print the error-free readout of each codeword in a file, as CSV.

    Several codewords get a `block` column: their numbers in the file, or else 0, 1, 2, …

    \b
    Examples:
      echo 0011 | affixcodes compose -
      echo "001 010" | affixcodes compose - --json
    """
    from ..blocks import composed
    from ..readers.sources import open_source
    from ..readers.wanted import Wanted
    from ..readers.words.reader import words_in
    from ..readout_text import write_readouts

    check_writable(output, file)
    write_readouts(output, composed(words_in(open_source(file), Wanted(chosen=column))), as_json)
