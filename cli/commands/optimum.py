import click

from ...spec.errors import InputError
from ...spec.limits import MAX_ERRORS, MAX_RANKED_LENGTH
from ...spec.verdicts import Verdict
from .. import options
from ..status import Status, status_of
from ..terminal import print_fields, progress
from ..writing import check_writable, write_json, write_text

_MOST_PRINTED = 200


@click.command("optimum")
@click.option("--n", "-n", type=click.IntRange(1, MAX_RANKED_LENGTH), required=True, help="Length.")
@click.option("-t", "--t", type=click.IntRange(0, MAX_ERRORS), required=True, help="Errors.")
@click.option("--solver", type=click.Choice(["cp-sat", "z3"]), help="Default: cp-sat if installed.")
@options.timeout(60, "the search")
@options.output("Also write the code as a codebook.")
@options.as_json
def command(
    n: int, t: int, solver: str | None, timeout: float, output: str | None, as_json: bool
) -> Status:
    """The largest code of length N that corrects T errors.

    When the search does not finish, or N is too large for it, both bounds and status 3.

    \b
    Examples:
      affixcodes optimum --n 7 -t 1 -o best.txt
      affixcodes optimum --n 1023 -t 11
    """
    from ...verify.counts import format_count
    from ...verify.explore.optimum.records import optimum_record
    from ...verify.explore.optimum.search import optimum
    from ...verify.outcome import Budget

    options.refuse_two_on_stdout(output, as_json)
    check_writable(output)
    with progress() as report:
        found = optimum(n, t, solver, Budget(timeout, report))
    record = optimum_record(n, t, found)
    verdict, lines, note = Verdict(record["verdict"]), record["codebook"], record["note"]
    if as_json:
        write_json(None, record)
    elif output != "-":
        lower, upper = format_count(found.lower), format_count(found.upper)
        size = lower if verdict is Verdict.CERTIFIED else f"at least {lower}, at most {upper}"
        print_fields(
            {
                "largest code": size,
                "verdict": verdict,
                "method": found.method,
                "assumes": "; ".join(found.assumptions),
                "note": note,
            }
        )
        if lines and not output:
            click.echo(
                "\n"
                + (
                    "\n".join(lines)
                    if len(lines) <= _MOST_PRINTED
                    else "Use -o FILE for the code itself."
                )
            )
    if output:
        if not lines:
            raise InputError(f"there is no list of codewords to write at n = {n}")
        write_text(output, "".join(f"{line}\n" for line in lines))
    return status_of(verdict)
