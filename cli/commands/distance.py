from dataclasses import asdict

import click

from ...spec.verdicts import Verdict
from .. import options
from ..status import Status, status_of
from ..terminal import print_fields, progress
from ..witnesses import print_witness
from ..writing import write_json


@click.command("distance")
@options.target
@options.engine
@options.timeout(300, "the search")
@options.as_json
def command(
    code: str | None, codebook: str | None, engine: str | None, timeout: float, as_json: bool
) -> Status:
    """The exact minimum distance of a code, with a closest pair.

    Where that is out of reach, the bounds proven so far, and status 3.

    \b
    Examples:
      affixcodes distance unary:n1=6,t=1
      affixcodes distance systematic:n1=239,t=1
      affixcodes distance systematic:n1=7,t=1 --engine z3
    """
    from ...verify.certification.documents import target_fields
    from ...verify.engines.questions import minimum_distance

    target = options.get_target(code, codebook)
    with progress() as report:
        found = minimum_distance(target, engine=engine, timeout=timeout, progress=report)
    d = found.exact
    verdict = Verdict.UNDECIDED if d is None else Verdict.CERTIFIED
    if as_json:
        answer = {"distance": d, "verdict": verdict, **asdict(found)}
        write_json(None, answer | {"target": target_fields(target)})
        return status_of(verdict)
    bounds = f"undecided: at least {found.lower}" + (
        f", at most {found.upper}" if found.upper else ""
    )
    print_fields(
        {
            "distance": bounds if d is None else d,
            "corrects": _corrects(found.lower, found.upper),
            "read": options.what_was_read(target),
            "promised": code and f"distance {2 * getattr(target, 't', 0) + 1}",
            "method": found.method,
            "scope": found.scope,
            "assumes": "; ".join(found.assumptions),
            "note": found.note,
        }
    )
    if found.witness:
        click.echo("\nThe closest pair found:" if d is None else "\nA closest pair:")
        print_witness(found.witness)
    return status_of(verdict)


def _corrects(lower: int, upper: int | None) -> str | None:
    least = (lower - 1) // 2
    if upper is not None and (upper - 1) // 2 == least:
        return f"t = {least}" if lower else "not even t = 0"
    return f"at least t = {least}" if lower else None
