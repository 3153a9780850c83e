import csv
import json
import re
from pathlib import Path

import pytest
from shell import run
from small_codes import ROOT

from affixcodes.verify.explore.report.export import to_csv, to_html, to_latex
from affixcodes.verify.explore.tables import Table

STORED = [ROOT / "tests/stored/claims.json", ROOT / "tests/stored/results.jsonl"]


@pytest.mark.parametrize(
    ("plots", "start"), [("svg", b"<?xml"), ("png", b"\x89PNG"), ("pdf", b"%PDF")]
)
def test_stored_results_make_a_whole_page(plots, start):
    run("report", *STORED, "--n", 200, "--export", "out", "--plots", plots)
    page = Path("report.html").read_text()
    assert "Nothing is stored" not in page and page.count("<img") == 4
    assert all(
        link.startswith(("#", "data:")) for link in re.findall(r'(?:src|href)="([^"]*)', page)
    )
    for name in ("erratum-lemma-11", "radius", "rate", "failures"):
        assert Path(f"out/{name}.{plots}").read_bytes().startswith(start)
    (row,) = csv.DictReader(Path("out/radius.csv").read_text().splitlines())
    assert (row["code"], row["distance"], row["true radius"]) == ("unary:n1=3,t=1", "25", "12")


def test_text_from_a_file_stays_text():
    document = json.loads(STORED[0].read_text())
    document["claims"][0] |= {"id": "../<script>x</script>", "statement": "<script>y</script>"}
    Path("c.json").write_text(json.dumps(document))
    run("report", "c.json", "--n", 64, "--export", "out", "--tables", "latex")
    assert "<script>" not in Path("report.html").read_text()
    assert Path("out/erratum-scriptxscript.svg").exists()
    table = Table(["a"], [["=1+1"], [-1], [r"\input{x}_&%"], ["<b>"]])
    assert to_csv(table).split()[1:3] == ["'=1+1", "-1"]
    assert r"\textbackslash{}input\{x\}\_\&\% \\" in to_latex(table)
    assert "&lt;b&gt;" in to_html(table)
