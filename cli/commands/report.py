from pathlib import Path
from typing import Any

import click

from ...spec.errors import InputError
from ..terminal import progress
from ..writing import check_writable, opened, write_text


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
def command(
    files: tuple[str, ...], output: str, n: int, export: str | None, plots: str, tables: str
) -> None:
    """One self-contained HTML page from stored results.

    Each FILE is a certificate from `verify -o`, or a results file from `sweep` or `simulate`.

    \b
    Examples:
      affixcodes verify lemma-11 theorem-6-proof -o claims.json
      affixcodes sweep unary:n1=3..5,t=1 --results results.jsonl
      affixcodes report claims.json results.jsonl --export paper --plots pdf --tables latex
    """
    from ...verify.explore.report.export import to_csv, to_latex
    from ...verify.explore.report.figures import render
    from ...verify.explore.report.page import Report

    check_writable(output, *files)
    claims, records = _stored(files)
    with progress():
        report = Report(claims, records, n)
        write_text(output, report.html())
        if export:
            Path(export).mkdir(parents=True, exist_ok=True)
            for name, figure in report.figures.items():
                with opened(Path(export, f"{name}.{plots}")) as stream:
                    stream.write(render(figure, plots))
            suffix, write = ("csv", to_csv) if tables == "csv" else ("tex", to_latex)
            for name, table in report.tables.items():
                write_text(Path(export, f"{name}.{suffix}"), write(table))
    click.echo(
        f"Wrote {output}" + (f", and its plots and tables in {export}" if export else ""), err=True
    )


def _stored(files: tuple[str, ...]) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    from ...verify.certification.documents import CERTIFICATE
    from ...verify.documents import field
    from ...verify.tasks.records import latest
    from ..readers.documents import parse_document, parse_results
    from ..readers.text import TextFile

    claims, records = {}, []
    for file in map(TextFile.read, files):
        if f'"{CERTIFICATE}"' not in file.text:
            records += (found := parse_results(file))
            if not found:
                raise file.error(None, "the file is empty: it holds no finished record")
            continue
        document = parse_document(file, CERTIFICATE)
        try:
            claims |= {field(claim, "id", str): claim for claim in field(document, "claims", list)}
        except InputError as error:
            raise file.error(None, f"this is no certificate from `verify`: {error}") from None
    return list(claims.values()), list(latest(records).values())
