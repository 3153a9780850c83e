import click

from .. import options
from ..status import Status
from ..writing import check_writable, write_json, write_text


@click.command("decode")
@click.argument("code")
@click.argument("file")
@click.option("--codeword", is_flag=True, help="Print the codeword, which need carry no message.")
@options.output()
@options.as_json
def command(code: str, file: str, codeword: bool, output: str | None, as_json: bool) -> Status:
    """Print the message bits of a readout.

    A file with a `block` column gives one row for each block that decodes. Corrected sizes and
    refusals go to stderr, and any refusal gives status 1.

    \b
    Examples:
      affixcodes encode mirror:n=16,t=1 --message 110010111010 -o word.txt
      affixcodes compose word.txt -o readout.csv
      affixcodes decode mirror:n=16,t=1 readout.csv
    """
    from ...impl import get_code
    from ..blocks import as_lines, stacked
    from ..readers import read_readouts

    check_writable(output, file)
    codec = get_code(code)
    readouts = read_readouts(file, codec.n)
    batch = codec.decode_batch(stacked(readouts, codec.n, 2 * codec.h + 1), messages=not codeword)
    words, messages, results = as_lines(batch.codewords), as_lines(batch.messages[:, None]), []
    for i, (block, reason) in enumerate(zip(readouts, batch.reasons)):
        result = {
            "block": block,
            "reason": reason,
            "message": None,
            "codeword": None,
            "corrected": None,
        }
        place = "" if block is None else f"block {block}: "
        if reason:
            click.echo(f"{place}refused, {reason}: {reason.explanation}", err=True)
        else:
            corrected = list(batch[i].corrected)
            result |= {
                "message": None if codeword else messages[i],
                "codeword": words[i],
                "corrected": corrected,
            }
            if corrected and not as_json:
                click.echo(f"{place}corrected sizes: {', '.join(map(str, corrected))}", err=True)
        results.append(result)
    key, decoded = "codeword" if codeword else "message", [r for r in results if not r["reason"]]
    if as_json:
        write_json(
            output,
            {"code": codec.name, **(results[0] if None in readouts else {"blocks": results})},
        )
    elif None not in readouts and decoded:
        write_text(output, f"block,{key}\n" + "".join(f"{r['block']},{r[key]}\n" for r in decoded))
    elif decoded:
        write_text(output, f"{decoded[0][key]}\n")
    return Status.HOLDS if batch.ok.all() else Status.REFUTED
