"""`affixcodes recheck` checks a certificate again."""

import os
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ...spec.errors import InputError
from .. import options
from ..status import Status
from ..terminal import print_fields, print_table, progress
from ..writing import write_json

if TYPE_CHECKING:
    from ...verify.targets import Codebook


@click.command("recheck")
@click.argument("certificate")
@click.option("--codebook", metavar="FILE", help="The codebook, if it is not where it was.")
@options.column
@click.option("--coq", is_flag=True, help="Have Coq prove the verdict, in place of our engines.")
@click.option("--export", metavar="FOLDER", help="With --coq: write the proof for a referee.")
@options.timeout(3600, "the whole check")
@options.as_json
def command(
    certificate: str,
    codebook: str | None,
    column: tuple[str, ...],
    coq: bool,
    export: str | None,
    timeout: float,
    as_json: bool,
) -> Status:
    """Check a certificate again, taking nothing on trust.

    A witness is replayed with the spec alone, queries are rebuilt and solved with cvc5, and
    enumerations are repeated. A claim in the words of an earlier release is known by its hash, and
    checked as it stands today. The status is 0 if the certificate is confirmed, whatever its
    verdict; 1 if it is rejected; 3 if the check does not finish.

    With --coq, the verdict on a code is stated as a theorem, which Coq must accept with no axiom.
    The status is 3 for a verdict that Coq does not cover.

    \b
    Examples:
      affixcodes certify mirror:n=64,t=1 -o mirror.json
      affixcodes recheck mirror.json
    """
    from ...verify.certification.coq_verdicts.export import require_free_folder
    from ...verify.certification.documents import CERTIFICATE
    from ...verify.certification.recheck import REJECTED, recheck
    from ...verify.engines.smt.solvers import second_solver
    from ...verify.outcome import Budget
    from ..readers.documents import read_document

    if export is not None and not coq:
        raise click.UsageError("--export writes a proof in Coq, so it needs --coq")
    folder, answer = None if export is None else Path(export), None
    if folder:
        require_free_folder(folder)
    document = read_document(certificate, CERTIFICATE)
    words = _codebook(document.get("target"), codebook, column, Path(certificate).parent)
    try:
        with progress() as report:
            if coq:
                from ...verify.certification.coq_verdicts.recheck import recheck_in_coq

                answer = recheck_in_coq(document, words, Budget(timeout, report), folder)
            results = (
                answer.entries if answer else recheck(document, words, Budget(timeout, report))
            )
    except InputError as error:
        raise InputError(f"{certificate}: {error}") from None
    verdicts = {result.verdict for result in results}
    confirmed = all(result.confirmed for result in results)
    if confirmed:
        verdict, status = verdicts.pop() if len(verdicts) == 1 else "confirmed", Status.HOLDS
    else:
        verdict, status = (
            (REJECTED, Status.REFUTED) if REJECTED in verdicts else ("undecided", Status.UNDECIDED)
        )
    solver = "coq" if coq else second_solver()
    if as_json:
        entries = [asdict(result) for result in results]
        found = {"verdict": verdict, "confirmed": confirmed, "solver": solver, "entries": entries}
        proved = {"theorem": answer.theorem, "coq": answer.coq_version} if answer else {}
        write_json(None, found | proved)
        return status
    print_table(
        ["subject", "verdict", "reason"],
        [[r.subject, r.verdict, r.reason] for r in results],
        "reason",
    )
    click.echo()
    if answer and answer.theorem:
        click.echo(f"Coq {answer.coq_version} accepts a proof of `verdict`:\n\n{answer.theorem}")
    without_cvc5 = "cvc5 is not installed, so z3 solved any queries again; install the extra `cvc5`"
    releases = ", ".join(sorted({r.release for r in results if r.release}))
    corrected = ", ".join(r.subject for r in results if r.correction)
    print_fields(
        {
            "certificate": "confirmed" if confirmed else verdict,
            "release": releases
            and f"texts of {releases} were recognised; today's claims were checked",
            "corrected": corrected and f"{corrected}: cite only with the correction given above",
            "exported": export
            and (f"to {export}; `make` builds it" if confirmed else "nothing, as Coq has no proof"),
            "note": without_cvc5 if solver == "z3" else None,
        }
    )
    return status


def _codebook(
    target: Any, given: str | None, column: tuple[str, ...], folder: Path
) -> "Codebook | None":
    from ..readers import read_codebook

    if not isinstance(target, dict) or "codebook" not in target:
        if given or column:
            raise click.UsageError("this certificate is not about a codebook")
        return None
    name = Path(str(target["codebook"]).replace("\0", ""))
    found = given or next(filter(os.path.isfile, (name, folder / name.name)), None)
    if found is None:
        raise InputError(f"the codebook {name} is not there; name it with --codebook")
    stored = target.get("columns") if isinstance(target.get("columns"), list) else ()
    if given and not column:  # another copy of the codebook may be laid out in another way
        with suppress(InputError):
            return read_codebook(found, stored or ())
        stored = ()
    return read_codebook(found, column or stored or ())
