"""`affixcodes optimum` bounds the size of the largest code for a length and a number of errors."""

from shlex import quote
from typing import Any

import click

from ...spec.limits import MAX_ERRORS, MAX_RANKED_LENGTH, MAX_STRINGS
from ...spec.verdicts import Verdict
from .. import options
from ..glossary import explain_terms
from ..status import Status, status_of
from ..terminal import print_fields, progress
from ..writing import check_writable, write_json, write_text

_MOST_PRINTED = 200


@click.command("optimum")
@click.option("--n", "-n", type=click.IntRange(1, MAX_RANKED_LENGTH), required=True, help="Length.")
@click.option("-t", "--t", type=click.IntRange(0, MAX_ERRORS), required=True, help="Errors.")
@click.option("--h", type=click.IntRange(1, MAX_STRINGS), default=1, help="Strings in a word (1).")
@options.model
@click.option("--solver", type=click.Choice(["cp-sat", "z3"]), help="Default: cp-sat if installed.")
@options.timeout(60, "the search")
@options.output("Also write the code: its words, its definition, or its built-in name.")
@options.as_json
def command(
    n: int,
    t: int,
    h: int,
    model: str,
    solver: str | None,
    timeout: float,
    output: str | None,
    as_json: bool,
) -> Status:
    """The largest code of length N that corrects T errors.

    The lower bound is a real code, and the upper bound names its argument. Where they do not meet,
    the status is 3.

    \b
    Examples:
      affixcodes optimum --n 7 -t 1 -o best.txt
      affixcodes optimum --n 64 -t 2 -o best.py
      affixcodes optimum --n 100 -t 3 --model deletion
    """
    from ...verify.counts import format_count
    from ...verify.explore.optimum.records import code_file, optimum_record
    from ...verify.explore.optimum.search import optimum
    from ...verify.outcome import Budget

    options.refuse_two_on_stdout(output, as_json)
    check_writable(output)
    with progress() as report:
        found = optimum(n, t, solver, Budget(timeout, report), h, model)
    record = optimum_record(found)
    verdict, lines = Verdict(record["verdict"]), record["codebook"]
    if output:
        write_text(output, code_file(found))
    if as_json:
        write_json(None, record)
    elif output != "-":
        lower, upper = format_count(found.lower), format_count(found.upper)
        size = lower if verdict is Verdict.CERTIFIED else f"at least {lower}, at most {upper}"
        most, least = (f"{h * n - record[key]:.2f}" for key in ("log2_lower", "log2_upper"))
        print_fields(
            {
                "largest code": size,
                "verdict": verdict,
                "redundancy": f"{least} bits" if least == most else f"{least} to {most} bits",
                "lower bound": record["lower_method"],
                "upper bound": record["upper_method"],
                "assumes": "; ".join(found.assumptions),
                "note": record["note"],
                "terms": explain_terms("", found.assumptions),
                "certify it": output and _certify_command(record, output),
            }
        )
        if not output and lines and len(lines) <= _MOST_PRINTED and h * n < 80:
            click.echo("\n" + "\n".join(lines))
        elif not output and (lines or record["definition"]):
            click.echo("\nUse -o FILE for the code itself.")
    return status_of(verdict)


def _certify_command(record: dict[str, Any], file: str) -> str:
    if record["codebook"]:
        target = f"--codebook {quote(file)}"
    else:
        target = f"best --define {quote(file)}" if record["definition"] else record["code"]
    model = f" --model {record['model']}" * (record["model"] != "size")
    return f"affixcodes certify {target} -t {record['t']}{model}"
