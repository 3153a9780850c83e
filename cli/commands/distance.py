from dataclasses import asdict

import click

from ...spec.error_models import error_model
from ...spec.verdicts import Verdict
from .. import options
from ..status import Status, status_of
from ..terminal import print_fields, progress
from ..witnesses import print_witness
from ..writing import write_json


@click.command("distance")
@options.target
@options.engine
@options.model
@options.timeout(300, "the search")
@options.as_json
def command(
    code: str | None,
    codebook: str | None,
    column: tuple[str, ...],
    engine: str | None,
    model: str,
    timeout: float,
    as_json: bool,
) -> Status:
    """The exact minimum distance of a code, with a closest pair.

    The distance counts the sizes at which two readouts differ. With --model edit or deletion it
    counts the compositions that one readout has and the other lacks. Where it is out of reach, the
    command prints the bounds proven so far, and exits with status 3.

    \b
    Examples:
      affixcodes distance unary:n1=6,t=1
      affixcodes distance systematic:n1=239,t=1
      affixcodes distance systematic:n1=7,t=1 --engine z3
      affixcodes distance mirror:n=64,t=1 --model deletion
    """
    from ...verify.certification.documents import target_fields
    from ...verify.engines.questions import minimum_distance

    target = options.get_target(code, codebook, column)
    with progress() as report:
        found = minimum_distance(
            target, engine=engine, model=model, timeout=timeout, progress=report
        )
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
            "corrects": _corrects(found.lower, found.upper, model),
            "read": options.what_was_read(target),
            "promised": code and _promised(getattr(target, "t", 0), model),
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


def _promised(t: int, model: str) -> str:
    return f"distance {2 * t + 1}" if model == "size" else f"t = {t}"


def _corrects(lower: int, upper: int | None, model: str) -> str | None:
    scale = error_model(model).score_per_unit
    least = (scale * lower - 1) // 2
    if upper is not None and (scale * upper - 1) // 2 == least:
        return f"t = {least}" if lower else "not even t = 0"
    return f"at least t = {least}" if lower else None
