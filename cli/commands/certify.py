"""`affixcodes certify` asks whether t errors can confuse two codewords."""

from typing import Any

import click

from .. import options
from ..glossary import explain_terms
from ..status import Status, status_of
from ..terminal import print_fields, progress
from ..witnesses import print_witness
from ..writing import check_writable, write_json


@click.command("certify")
@options.target
@click.option(
    "-t", type=click.IntRange(0, 10**9), help="The number of errors. Default: the code's t."
)
@click.option(
    "--mix",
    type=click.IntRange(1, 10**9),
    metavar="H",
    help="Compare all sets of at most H different codewords, by their pooled readouts.",
)
@options.engine
@options.model
@options.output("Also write a certificate.")
@options.timeout(300, "the search, or each shard")
@click.option(
    "--shards",
    type=click.IntRange(1, 10**4),
    help="Split the search into this many tasks, called shards, which can be resumed.",
)
@options.resumable
@options.as_json
def command(
    code: str | None,
    codebook: str | None,
    column: tuple[str, ...],
    t: int | None,
    mix: int | None,
    engine: str | None,
    model: str,
    output: str | None,
    timeout: float,
    shards: int | None,
    as_json: bool,
    **resumable: Any,
) -> Status:
    """Can T errors confuse two codewords?

    `certified` means that no readout is within T errors of two codewords. `refuted` comes with
    two codewords and such a readout. With --mix, the same is asked of two sets of codewords.

    \b
    Examples:
      affixcodes certify systematic:n1=239,t=1 -o certificate.json
      affixcodes certify mirror:n=255,t=4 -t 5
      affixcodes certify unary:n1=3,t=1 -t 20 --model deletion
      affixcodes certify mirror:n=12,t=1 -t 0 --mix 2
    """
    from ...verify.certification.documents import code_certificate, without_queries
    from ...verify.certification.shards import certify_in_shards
    from ...verify.engines.questions import certify, resolve_t
    from ..runs import runner

    if mix and (shards or any(resumable.values())):
        raise click.UsageError(
            "--mix runs in one process, so leave out --shards, --results, --retry, --workers "
            "and --scheduler"
        )
    options.refuse_two_on_stdout(output, as_json)
    check_writable(output, codebook, resumable["results"])
    target = options.get_target(code, codebook, column)
    t = resolve_t(target, t)
    with progress() as report:
        if shards or any(resumable.values()):
            if engine == "z3":
                raise click.UsageError("only --engine enumerate and algebraic run in shards")
            run = runner(timeout, report, **resumable)
            outcome = certify_in_shards(target, t, model, shards or 16, run, engine)
        else:
            outcome = certify(
                target, t, engine=engine, model=model, timeout=timeout, progress=report, mix=mix
            )
    certificate = code_certificate(target, t, model, outcome, mix)
    if output:
        write_json(output, certificate)
    if as_json:
        write_json(None, without_queries(certificate))
    elif output != "-":
        print_fields(
            {
                "verdict": outcome.verdict,
                "read": options.what_was_read(target),
                "method": outcome.method,
                "scope": outcome.scope,
                "pairs of sets" if mix else "pairs": outcome.cases and f"{outcome.cases:,}",
                "assumes": "; ".join(outcome.assumptions),
                "note": outcome.note,
                "terms": explain_terms(outcome.method, outcome.assumptions),
            }
        )
        if outcome.witness:
            what = "sets of codewords" if mix else "codewords"
            groups = f" (each {target.h} strings in turn are one)" * bool(mix and target.h > 1)
            click.echo(f"\nThese two {what}{groups} can give the same readout:")
            print_witness(outcome.witness)
    return status_of(outcome.verdict)
