"""`affixcodes distance` finds a code's minimum distance, or bounds on it."""

from dataclasses import asdict

import click

from ...spec.verdicts import Verdict
from .. import options
from ..glossary import explain_terms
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
    print_fields(
        {
            **found.summary(),
            "read": options.what_was_read(target),
            "promised": code and _promised(getattr(target, "t", 0), model),
            "method": found.method,
            "scope": found.scope,
            "assumes": "; ".join(found.assumptions),
            "note": found.note,
            "terms": explain_terms(found.method, found.assumptions),
        }
    )
    if found.witness:
        click.echo(f"\n{found.witness_heading}")
        print_witness(found.witness)
    return status_of(verdict)


def _promised(t: int, model: str) -> str:
    return f"distance {2 * t + 1}" if model == "size" else f"t = {t}"
