"""`affixcodes verify` checks the paper's statements, and ours."""

import click

from ...spec.claims import CLAIMS, get_claim
from ...spec.claims.claim import Level
from ...spec.verdicts import Verdict
from .. import claims as view
from .. import options
from ..status import Status
from ..terminal import progress
from ..writing import check_writable, write_json


@click.command("verify")
@click.argument("claims", nargs=-1, metavar="[CLAIM]...")
@click.option(
    "--level",
    type=click.Choice([level.value for level in Level]),
    default="quick",
    help="quick (the default) takes seconds; full has wider scopes and takes minutes.",
)
@click.option(
    "--all", "in_full", is_flag=True, help="A row for every claim, with method and scope."
)
@options.output("Also write a certificate.")
@options.timeout(900, "each claim")
@options.workers
@options.as_json
def command(
    claims: tuple[str, ...],
    level: str,
    in_full: bool,
    output: str | None,
    timeout: float,
    workers: int | None,
    as_json: bool,
) -> Status:
    """Check the paper's statements, and ours.

    Without arguments, every claim is checked, and each printed statement gets one row. A named
    claim is shown whole, with its witness and its repair. The status is 0 if each claim gets the
    verdict that is expected of it. For a known erratum, the expected verdict is `refuted`.

    \b
    Examples:
      affixcodes verify
      affixcodes verify lemma-11
      affixcodes verify lemma-3 lemma-10 --all
      affixcodes verify --level full -o claims.json
    """
    from ...impl.cores import available_cores
    from ...verify.certification.claims import check_claims
    from ...verify.certification.documents import claims_certificate, without_queries
    from ...verify.explore.growth import table_i

    options.refuse_two_on_stdout(output, as_json)
    check_writable(output)
    named = [get_claim(name) for name in claims]
    with_repairs = (id for claim in named for id in (claim.id, claim.repair) if id)
    ids = list(dict.fromkeys(with_repairs) or CLAIMS)
    finished = {}
    with progress() as report:
        report("checking claims", 0, len(ids))
        for id, outcome in check_claims(ids, Level(level), timeout, workers or available_cores()):
            finished[id] = outcome
            report("checking claims", len(finished), len(ids))
        growth = table_i(Level(level), report) if "table-i" in ids else []
    outcomes = {id: finished[id] for id in ids}
    certificate = claims_certificate(Level(level), outcomes)
    if output:
        write_json(output, certificate)
    if as_json:
        write_json(
            None,
            without_queries(certificate)
            | {"table_i": growth, "in_coq": [*filter(view.in_coq, ids)]},
        )
    elif output != "-":
        if in_full or claims:
            (view.print_all if in_full else view.print_each)(outcomes)
            view.print_growth(growth)
            view.print_summary(outcomes)
        else:
            view.print_outline(outcomes, Level(level), growth)
    surprises = {outcomes[id].verdict for id in view.unexpected_verdicts(outcomes)}
    if surprises - {Verdict.UNDECIDED} or view.misdecoded(growth):
        return Status.REFUTED
    return Status.UNDECIDED if surprises else Status.HOLDS
