"""The examples in the README, the docs and each `--help` run, and show what the product prints."""

import doctest
import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
from shell import run, run_json
from small_codes import ROOT

from affixcodes import impl, spec, verify
from affixcodes.cli import readers
from affixcodes.cli.main import COMMANDS
from affixcodes.definitions import register
from affixcodes.spec.claims import CLAIMS
from affixcodes.verify import guard

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
EXAMPLES = str(ROOT / "docs/examples")
# `make verify` and `make proofs` run these.
RUN_ELSEWHERE = r"affixcodes (verify( --all| --level full -o claims.json)?|prove.*)"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)


def console_examples(page):
    """A Python block with a title is a file, which is written where it stands on the page."""
    pattern = r'```(?:console|python title="(.+?)")\n(.*?)```'
    for file, text in re.findall(pattern, page.read_text(), re.DOTALL):
        if file:
            Path(file).write_text(text)
        else:
            yield from text.split("$ ")[1:]


def shell(command):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    settings = os.environ | {"PATH": path, "PYTHONPATH": EXAMPLES}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    return subprocess.run(["bash", "-o", "pipefail", "-c", command], env=settings, **pipes)


@pytest.mark.slow
@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "console")], ids=lambda p: p.name)
def test_console_examples(page):
    """The lines shown must be printed, in order. A line of … stands for others."""
    for example in console_examples(page):
        command, *shown = example.splitlines()
        done = shell(command)
        printed = iter(done.stdout.splitlines())
        assert all(line == "…" or line in printed for line in shown), f"{command}\n{done.stdout}"
        failure_shown = re.search("refuted|affixcodes: |differs from the spec", example)
        assert done.returncode == 0 or failure_shown, done.stdout


@pytest.mark.slow
@pytest.mark.parametrize("name", COMMANDS)
def test_help_examples(name):
    examples = [
        line.strip()
        for line in run(name, "--help")
        .stdout.split("Examples:")[1]
        .split("Options:")[0]
        .splitlines()
    ]
    assert any(f"affixcodes {name}" in example for example in examples)
    for command in (line for line in examples if line and not re.fullmatch(RUN_ELSEWHERE, line)):
        done = shell(command)
        assert done.returncode == 0 or re.search(r"verdict +(refuted|undecided)", done.stdout), (
            done.stdout
        )


def test_python_examples(monkeypatch):
    monkeypatch.syspath_prepend(EXAMPLES)
    tests = []
    for source in (block for page in PAGES for block in blocks(page, "python")):
        Path("example.py").write_text(source)
        namespace = {}
        exec(compile(source, "example.py", "exec"), namespace)
        tests += [function for name, function in namespace.items() if name.startswith("test_")]
    assert [test() for test in tests] == [None, None]
    session = "\n".join(block for page in PAGES for block in blocks(page, "pycon"))
    with register.temporarily():
        result = doctest.DocTestRunner().run(
            doctest.DocTestParser().get_doctest(session, {}, "docs", None, 0)
        )
    assert result.attempted and not result.failed


def test_the_page_of_claims_is_what_the_source_says():
    """After a change to a claim, run `python docs/generate.py`."""
    page = runpy.run_path(ROOT / "docs/generate.py")["claims_page"]()
    assert (ROOT / "docs/claims.md").read_text() == page
    assert all(f"| `{id}` |" in page for id in CLAIMS)


def test_the_public_names_are_documented():
    page = (ROOT / "docs/python.md").read_text()
    names = [name for module in (spec, impl, verify, guard, readers) for name in module.__all__]
    assert [name for name in names if not re.search(rf"`{name}\b", page)] == []


@pytest.mark.slow
def test_the_table_of_message_bits_is_what_design_finds():
    page = (ROOT / "docs/model.md").read_text()
    rows = re.findall(r"^\| (\d+), (\d+), (\d+) \|(.*)", page, re.MULTILINE)
    assert rows
    for h, n, t, cells in rows:
        best = {}
        for code in run_json("design", "--h", h, "--n", n, "-t", t)["codes"]:
            best.setdefault(code["code"].split(":")[0], str(code["k"]))
        families = (
            ["unary", "syndrome", "systematic", "mirror"]
            if h == "1"
            else ["interleaved", "lanes", "weighed"]
        )
        assert re.findall(r"\d+|none", cells) == [best.get(family, "none") for family in families]


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists(), target
        titles = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE)
        assert not anchor or anchor in [
            re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles
        ]
