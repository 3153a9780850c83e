import csv
import json
import os
import re
from itertools import accumulate, product
from math import comb, log2
from operator import le
from pathlib import Path

import pytest
from shell import run, run_json, start
from small_codes import ROOT

from affixcodes.spec import get_spec
from affixcodes.verify import certify
from affixcodes.verify.explore.optimum.codes import built_in
from affixcodes.verify.explore.optimum.problem import Problem
from affixcodes.verify.explore.optimum.search import optimum
from affixcodes.verify.explore.report.comparison import comparison_table, comparisons
from affixcodes.verify.explore.report.export import to_csv, to_html, to_latex
from affixcodes.verify.explore.report.grs_sizes import count_grs
from affixcodes.verify.explore.report.redundancy import (
    redundancy_caption,
    redundancy_figure,
    redundancy_table,
)
from affixcodes.verify.explore.tables import Table
from affixcodes.verify.outcome import Budget

STORED = [ROOT / "tests/stored/claims.json", ROOT / "tests/stored/results.jsonl"]


@pytest.mark.parametrize(
    ("plots", "magic"),
    [
        ("svg", b"<?xml"),
        pytest.param("png", b"\x89PNG", marks=pytest.mark.slow),
        pytest.param("pdf", b"%PDF", marks=pytest.mark.slow),
    ],
)
def test_stored_results_make_a_whole_page(plots, magic):
    run("report", *STORED, "--n", 200, "--export", "out", "--plots", plots)
    page = Path("report.html").read_text()
    assert page.count("<img") == 5
    assert all(
        link.startswith(("#", "data:")) for link in re.findall(r'(?:src|href)="([^"]*)', page)
    )
    for name in ("erratum-lemma-11", "radius", "study", "rate", "failures"):
        assert Path(f"out/{name}.{plots}").read_bytes().startswith(magic)
    (row,) = csv.DictReader(Path("out/radius.csv").read_text().splitlines())
    assert (row["code"], row["distance"], row["true radius"]) == ("unary:n1=3,t=1", "25", "12")


@pytest.mark.slow
def test_the_users_matplotlib_settings_do_not_matter():
    Path("matplotlibrc").write_text("text.usetex: True\nfont.family: absent\npdf.fonttype: 3\n")
    settings = os.environ | {"MPLBACKEND": "not-installed"}
    process = start("report", "--n", 200, "--export", "out", "--plots", "pdf", env=settings)
    said = process.communicate()[1]
    assert process.returncode == 0 and "absent" not in said
    drawn = Path("out/rate.pdf").read_bytes()
    assert b"/Type3" not in drawn and b"/FontFile2" in drawn


CHECKSUM = """
from affixcodes.spec import construction, ordered, prefix_weights, suffix_weights

@construction
def sums(c, n, t=1):
    P, S = prefix_weights(c)[: n // 2], suffix_weights(c)[: n // 2]
    return [ordered(c), sum(P) % 2 == 0, sum(S) % 2 == 0]
"""


def members(n):
    halves = [
        [[*accumulate(side[: n // 2])] for side in (c, c[::-1])] for c in product((0, 1), repeat=n)
    ]
    return sum(all(map(le, P, S)) and sum(P) % 2 == sum(S) % 2 == 0 for P, S in halves)


@pytest.mark.slow
def test_a_users_code_stands_beside_the_families_and_the_optimum():
    Path("my.py").write_text(CHECKSUM)
    run("certify", "sums:n=8", "--define", "my.py", "-o", "good.json")
    run("certify", "sums:n=6", "-t", 2, "--define", "my.py", "-o", "bad.json", status=1)
    run("sweep", "sums:n=7", "--define", "my.py", "--results", "r.jsonl")
    run("report", "good.json", "bad.json", "r.jsonl", "--n", 200, "--export", "out")
    table = csv.DictReader(Path("out/comparison.csv").read_text().splitlines())
    rows = {(row["n"], row["code"].split(" (")[0]): row for row in table}
    for n, verdict in ((6, "refuted"), (7, "certified"), (8, "certified")):
        row = rows[str(n), f"sums:n={n}"]
        assert (row["codewords"], row["status"]) == (str(members(n)), verdict)
    assert rows["8", "mirror:n=8,t=1"]["codewords"] == "21"
    for n, t in ((6, 2), (8, 1)):
        best = run_json("optimum", "--n", n, "-t", t)["lower"]
        assert rows[str(n), "the largest possible"]["codewords"] == str(best)
    assert (
        json.loads(Path("bad.json").read_text())["witness"]["a"] in Path("report.html").read_text()
    )
    assert Path("out/witness-1.svg").exists() and Path("out/redundancy.svg").exists()
    table = csv.DictReader(Path("out/redundancy.csv").read_text().splitlines())
    rows = {(row["n"], row["t"]): row for row in table}
    assert rows["6", "2"]["sums"] == "refuted"
    for column, size in (("sums", members(8)), ("mirror", 21), ("best known", 55), ("bound", 55)):
        assert rows["8", "1"][column] == f"{8 - log2(size):.2f}"
    assert f"<b>{8 - log2(members(8)):.2f}</b>" in Path("report.html").read_text()


@pytest.mark.slow
def test_a_report_out_of_time_has_the_whole_table_for_a_paper():
    target = {"code": "a_b:n=64", "parameters": {"n": 64, "h": 1, "definition": "0" * 64}}
    stored = json.loads((ROOT / "tests/stored/refuted.json").read_text())
    stored |= {"t": 2, "model": "size", "verdict": "certified", "witness": None}
    Path("c.json").write_text(json.dumps(stored | {"target": target | {"log2_size": 54.5}}))
    options = ("--n", 64, "--export", "out", "--tables", "latex", "--timeout", 0.01)
    run("report", "c.json", STORED[0], *options)
    head, row = (line for line in Path("out/redundancy.tex").read_text().split("\n") if "&" in line)
    assert head.startswith(r"$n$ & $t$ & a\_b & ") and row.startswith(r"64 & 2 & \textbf{9.50} & ")
    assert row.endswith(r" & 9.35 & 7.35 \\") and row.count("textbf") == 1
    assert " & not counted & " in row
    assert "``Not counted'' means" in Path("out/redundancy-caption.tex").read_text()
    assert "$2^{54.50}$" in Path("out/comparison.tex").read_text()
    assert not any(re.search(r"ours\b", file.read_text()) for file in Path("out").iterdir())


@pytest.mark.parametrize("name", ["grs:n=15,t=1", "grs:n=22,t=2", "grs:n=26,t=1"])
def test_the_quick_count_of_grs_agrees_with_its_list(name):
    code = get_spec(name)
    assert count_grs(code.params, Budget(60)) == len([*code.codewords()])
    assert count_grs(code.params, Budget(0)) is None


def test_the_table_tells_a_count_from_no_count_and_from_no_code(monkeypatch):
    monkeypatch.setattr(
        "affixcodes.verify.explore.report.comparison.narrowed", lambda _, known, budget: known
    )
    question = {"t": 2, "model": "size", "verdict": "certified"}
    shapes = ({"n": n, "h": 1, "definition": "0" * 64} for n in (32, 64, 96))
    stored = [question | {"target": {"code": "a", "parameters": s, "k": 16}} for s in shapes]
    rows = comparisons(stored, [], Budget(120))
    table = redundancy_table(rows)
    short, long, _ = (dict(zip(table.columns, row)) for row in table.rows)
    assert short["III.1"] == f"{32 - log2(665):.2f}"  # as `info` counts it, by a trellis
    assert (long["III.1"], long["III.2"]) == ("not counted", None)
    # The BCH code of length 63 and distance 5 has 12 checks, which leaves 64 − 2·12 = 40 bits.
    ordered_strings = comb(41, 20)
    assert long["III.4"] == f"{64 - log2(ordered_strings):.2f}"
    assert ["systematic:n1=40,t=1", "by the claim theorem-9-bch"] in [
        [line[3], line[-1]] for line in comparison_table(rows).rows
    ]
    caption = redundancy_caption(rows)
    assert all(word in caption for word in ("Not counted", "no such code", "theorem-9-bch"))
    assert "Not counted" not in redundancy_caption(rows[:1])
    figure = redundancy_figure(rows)
    assert [*figure.axes[0].get_xticks()] == [32, 64, 96]
    assert "III.1, III.2, III.3, III.4" in figure.legends[0].get_title().get_text()


def test_the_optimum_is_never_below_systematic_at_twice_its_t():
    small = get_spec("systematic:n1=7,t=1")
    assert certify(small.name, 2, engine="enumerate").verdict == "certified"
    offered = {code.name: code for code in built_in(Problem(small.n, 2))}
    assert offered[small.name].claims == ("theorem-9-bch",)
    # No `systematic` code for t = 6 has length 130, so one of length 116 is padded.
    (padded,) = (c for c in built_in(Problem(130, 12)) if "theorem-9-bch" in c.claims)
    shorter = get_spec(padded.name)
    found = optimum(130, 12, None, Budget(0), grace=0)
    assert shorter.n == 116 and found.lower >= shorter.params.size
    assert found.codebook is None or len(found.codebook[0]) == 130


def test_info_says_which_redundancy_is_which():
    shown = " ".join(run("info", "mirror:n=8,t=1").stdout.split())
    assert "n − k = 4 for the encoder" in shown
    assert f"n − log₂(codewords) = {8 - log2(21):.2f} for the code" in shown
    assert run_json("info", "mirror:n=8,t=1")["redundancy"] == 4


@pytest.mark.parametrize(
    "edit", [{"t": "1"}, {"note": None}, {"target": {}}, {"witness": {"a": "01", "b": "0"}}]
)
def test_a_malformed_certificate_is_named(edit):
    stored = json.loads((ROOT / "tests/stored/refuted.json").read_text())
    Path("c.json").write_text(json.dumps(stored | edit))
    assert "c.json" in run("report", "c.json", status=2).stderr


def test_text_from_a_file_stays_text():
    document = json.loads(STORED[0].read_text())
    document["claims"][0] |= {"id": "../<script>x</script>", "statement": "<script>y</script>"}
    Path("c.json").write_text(json.dumps(document))
    run("report", "c.json", "--n", 200, "--export", "out", "--tables", "latex")
    assert "<script>" not in Path("report.html").read_text()
    assert Path("out/erratum-scriptxscript.svg").exists()
    table = Table(["a"], [["=1+1"], [-1], [r"\input{x}_&%"], ["<b>"]])
    assert to_csv(table).split()[1:3] == ["'=1+1", "-1"]
    assert r"\textbackslash{}input\{x\}\_\&\% \\" in to_latex(table)
    assert "&lt;b&gt;" in to_html(table)
