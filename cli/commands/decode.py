"""`affixcodes decode` turns readouts back into messages."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import TYPE_CHECKING, Any

import click

from ...spec.errors import Reason
from .. import channels, options
from ..status import Status
from ..writing import check_writable, json_list, write_json, write_pieces

if TYPE_CHECKING:
    from ...impl import Codec

Result = dict[str, Any]


@click.command("decode")
@click.argument("code")
@click.argument("file")
@click.option("--codeword", is_flag=True, help="Print the codeword, which need carry no message.")
@channels.nearest
@channels.candidates
@options.output()
@options.as_json
def command(
    code: str,
    file: str,
    codeword: bool,
    nearest: str | None,
    candidates: bool,
    output: str | None,
    as_json: bool,
) -> Status:
    """Print the message bits of a readout.

    A file with a `block` column gives one row for each block that decodes. Corrected sizes and
    refusals go to stderr, and any refusal gives status 1. The status is 3 if the only failures
    are searches of --nearest that gave up.

    \b
    Examples:
      affixcodes encode mirror:n=16,t=1 --message 110010111010 -o word.txt
      affixcodes compose word.txt -o readout.csv
      affixcodes decode mirror:n=16,t=1 readout.csv
      affixcodes decode mirror:n=16,t=1 readout.csv --nearest edit
    """
    from ...impl import get_code

    if candidates and not nearest:
        raise click.UsageError("--candidates lists the ties of --nearest, so it needs that option")
    check_writable(output, file)
    codec, reasons = get_code(code), set()
    results = _noted(
        _results(codec, file, not codeword, nearest, candidates), reasons, quiet=as_json
    )
    first = next(results)
    if as_json and first["block"] is None:
        write_json(output, {"code": codec.name, **first})
    elif as_json:
        write_pieces(output, json_list({"code": codec.name}, "blocks", chain([first], results)))
    else:
        write_pieces(output, _text(chain([first], results), "codeword" if codeword else "message"))
    return channels.status_of_reasons(reasons)


def _results(
    codec: "Codec[Any]", file: str, messages: bool, nearest: str | None, candidates: bool
) -> Iterator[Result]:
    from ..blocks import as_lines, stacked
    from ..readers.readouts.reader import stream_readouts

    for blocks in stream_readouts(file, codec.n):
        for numbers, masses in stacked(blocks, codec.n, None if nearest else 2 * codec.h + 1):
            batch = channels.decode_with(codec, masses, nearest, messages)
            words, bits = as_lines(batch.codewords), as_lines(batch.messages[:, None])
            for i, (block, reason) in enumerate(zip(numbers.tolist(), batch.reasons)):
                tied = candidates and reason == Reason.AMBIGUOUS
                yield {
                    "block": block if block >= 0 else None,
                    "reason": reason,
                    "message": bits[i] if messages and not reason else None,
                    "codeword": None if reason else words[i],
                    "corrected": None if reason else list(batch[i].corrected),
                    **channels.details(batch, i),
                    **(
                        channels.tie(codec, masses[i], nearest, messages)
                        if nearest and tied
                        else {}
                    ),
                }


def _noted(results: Iterable[Result], reasons: set[Reason], quiet: bool) -> Iterator[Result]:
    """Tells of refusals and corrections as they pass, and adds the former to `reasons`."""
    for result in results:
        place = "" if result["block"] is None else f"block {result['block']}: "
        if reason := result["reason"]:
            reasons.add(reason)
            unlisted = reason == Reason.AMBIGUOUS and "errors" in result
            hint = "; --candidates lists them" * (unlisted and "candidates" not in result)
            click.echo(f"{place}refused, {reason}: {reason.explanation}{hint}", err=True)
            if "candidates" in result and not quiet:
                click.echo("\n".join(channels.tie_lines(result)), err=True)
        elif result["corrected"] and not quiet:
            sizes = ", ".join(map(str, result["corrected"]))
            if errors := result.get("errors"):
                place += f"{errors} error{'s' * (errors > 1)}; "
            click.echo(f"{place}corrected sizes: {sizes}", err=True)
        yield result


def _text(results: Iterable[Result], key: str) -> Iterator[bytes]:
    header = f"block,{key}\n"
    for result in results:
        if not result["reason"]:
            start = "" if result["block"] is None else f"{header}{result['block']},"
            yield f"{start}{result[key]}\n".encode()
            header = ""
