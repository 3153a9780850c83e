"""`affixcodes vectors` writes known-answer tests as JSON."""

import click

from ...spec.errors import InputError
from ...spec.names import get_spec
from .. import options
from ..terminal import progress
from ..writing import check_writable, write_json

MAX_VECTOR_BITS = 2**22


@click.command("vectors")
@click.argument("code")
@click.option("--count", type=click.IntRange(1, 10**5), default=12, help="Tests of each kind (12).")
@options.seed
@options.output()
@click.option("--json", is_flag=True, expose_value=False, hidden=True)
def command(code: str, count: int, seed: int, output: str | None) -> None:
    """Write known-answer tests from the spec as JSON, refusals and their reasons included.

    \b
    Examples:
      affixcodes vectors mirror:n=255,t=4 -o vectors.json
    """
    from ...verify.engines.smt.definitions import refuse_if_empty
    from ...verify.guard.vectors import vectors

    check_writable(output)
    spec = get_spec(code)
    if count * spec.h * spec.n > MAX_VECTOR_BITS:
        raise InputError(f"count · h · n is limited to {MAX_VECTOR_BITS:,}")
    with progress():
        refuse_if_empty(spec.params)
        document = vectors(spec, count, seed)
    write_json(output, document)
