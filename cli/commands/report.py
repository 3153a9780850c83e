"""`affixcodes report` shows stored results as an HTML page, and exports its tables and plots."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ...spec.errors import InputError
from .. import options
from ..terminal import progress
from ..writing import check_writable, opened, write_text

if TYPE_CHECKING:
    from ...verify.explore.report.page import Stored


@click.command("report")
@click.argument("files", nargs=-1, metavar="[FILE]...")
@click.option(
    "-o", "--output", default="report.html", metavar="FILE", help="The page (report.html)."
)
@click.option(
    "--n", "-n", type=click.IntRange(16, 8192), default=1023, help="Length in the rate plot (1023)."
)
@click.option("--export", metavar="FOLDER", help="Also save each plot and table here.")
@click.option(
    "--plots", type=click.Choice(["svg", "png", "pdf"]), default="svg", help="Their format (svg)."
)
@click.option(
    "--tables", type=click.Choice(["csv", "latex"]), default="csv", help="Their format (csv)."
)
@options.timeout(20, "the report; the searches for the largest codes get half of it")
def command(
    files: tuple[str, ...],
    output: str,
    n: int,
    export: str | None,
    plots: str,
    tables: str,
    timeout: float,
) -> None:
    """One self-contained HTML page from stored results.

    Each FILE is a certificate from `verify -o` or `certify -o`, or a results file from `sweep` or
    `simulate`. Your own codes are shown beside the built-in families and the bounds on every code,
    in a table and a plot of redundancy.

    \b
    Examples:
      affixcodes verify lemma-11 theorem-6-proof -o claims.json
      affixcodes sweep unary:n1=3..5,t=1 --results results.jsonl
      affixcodes report claims.json results.jsonl --export paper --plots pdf --tables latex
    """
    from ...verify.explore.report.export import to_csv, to_latex, to_latex_caption
    from ...verify.explore.report.figures import render
    from ...verify.explore.report.page import Report
    from ...verify.outcome import Budget

    check_writable(output, *files)
    stored = _stored(files)
    with progress() as step:
        budget = Budget(timeout, step)
        report = Report(stored, n, budget)
        write_text(output, report.html())
        if export:
            Path(export).mkdir(parents=True, exist_ok=True)
            for name, figure in report.figures.items():
                with opened(Path(export, f"{name}.{plots}")) as stream:
                    stream.write(render(figure, plots))
            suffix, write = ("csv", to_csv) if tables == "csv" else ("tex", to_latex)
            for name, table in report.tables.items():
                write_text(Path(export, f"{name}.{suffix}"), write(table))
            for name, caption in report.captions.items():
                if tables == "csv":
                    write_text(Path(export, f"{name}-caption.txt"), caption + "\n")
                else:
                    write_text(Path(export, f"{name}-caption.tex"), to_latex_caption(caption))
    click.echo(
        f"Wrote {output}" + (f", and its plots and tables in {export}" if export else ""), err=True
    )


def _stored(files: tuple[str, ...]) -> "Stored":
    from ...verify.certification.documents import CERTIFICATE
    from ...verify.documents import field
    from ...verify.explore.report.page import Stored
    from ...verify.tasks.records import latest
    from ..readers.documents import parse_document, parse_results
    from ..readers.text import TextFile

    claims, certificates, records = {}, [], []
    for file in map(TextFile.read, files):
        if f'"{CERTIFICATE}"' not in file.text:
            records += (found := parse_results(file))
            if not found:
                raise file.error(None, "the file is empty: it holds no finished record")
            continue
        document = parse_document(file, CERTIFICATE)
        try:
            if "target" in document:
                certificates.append(_well_formed(document))
            else:
                claims |= {field(c, "id", str): c for c in field(document, "claims", list)}
        except InputError as error:
            raise file.error(None, f"this certificate is malformed: {error}") from None
    return Stored(list(claims.values()), certificates, list(latest(records).values()))


def _well_formed(certificate: dict[str, Any]) -> dict[str, Any]:
    """The fields that the page shows. Whether they are true is for `recheck` to say."""
    from ...spec.arguments import whole
    from ...spec.bits import parse_word
    from ...spec.model import readout_of
    from ...verify.documents import field

    target = field(certificate, "target", dict)
    shape = field(target, "parameters", dict) if "code" in target else target
    h, n = (whole(field(shape, key, int), f"'{key}'", 1) for key in ("h", "n"))
    whole(field(certificate, "t", int), "'t'")
    whole(target.get("codewords", 1), "'codewords'", 1)
    texts = [certificate.get(key) for key in ("model", "verdict", "method", "scope", "note")]
    texts += [target.get("code", target.get("codebook")), *field(certificate, "assumptions", list)]
    texts += [shape.get(key, "") for key in ("definition", "sha256")]
    if not all(isinstance(text, str) for text in texts):
        raise InputError("a name, verdict, method, scope, assumption or note is not text")
    if certificate.setdefault("witness", None):
        words = [parse_word(field(certificate["witness"], key, str)) for key in ("a", "b")]
        readout_of(field(certificate["witness"], "received", list), n)
        most = h * whole(certificate.get("mix", 1), "'mix'", 1)  # a mixture pools its codewords
        if any(len(word[0]) != n or len(word) % h or len(word) > most for word in words):
            raise InputError("the words of the witness do not have the code's shape")
    return certificate
