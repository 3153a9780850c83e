"""`prove` where no Coq is needed: its table, its cache, and a machine without Coq."""

import re
from pathlib import Path
from random import Random

import pytest
from shell import run, run_json
from small_codes import ROOT

from affixcodes.spec.claims import CLAIMS
from affixcodes.verify.certification.coq.cache import Cache
from affixcodes.verify.certification.coq.comparison import CASES
from affixcodes.verify.certification.coq.fingerprint import fingerprint
from affixcodes.verify.certification.coq.terms import canonical, evaluated
from affixcodes.verify.certification.coq.theorems import THEOREMS
from affixcodes.verify.certification.coq.toolchain import CoqError

PROOFS = ROOT / "proofs"
INSTALL = "apt-get install coq libcoq-mathcomp-field libcoq-mathcomp-zify"


@pytest.fixture
def programs(tmp_path, monkeypatch):
    """An empty folder that is the whole PATH."""
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path


def test_without_coq_nothing_is_decided(programs):
    assert INSTALL in run("prove", status=3).stderr
    report = run_json("prove", status=3)
    assert {claim["id"] for claim in report["claims"]} == set(THEOREMS)
    assert {(claim["verdict"], claim["scope"]) for claim in report["claims"]} == {("undecided", "")}
    assert report["trusted"] == []


@pytest.mark.parametrize("script", ['[ "$1" = --print-version ] && echo 8.16.1', "exit 0"])
def test_a_coq_that_finds_no_mathcomp_decides_nothing(programs, script):
    for name in ("coqc", "coqdep"):
        (programs / name).write_text(f"#!/bin/sh\n{script}\n")
        (programs / name).chmod(0o755)
    result = run("prove", "lemma-10", status=3)
    assert "MathComp" in result.stderr and INSTALL in result.stderr
    assert "proved" not in result.stdout


def test_rocq_is_run_where_there_is_no_coqc(programs):
    calls = programs / "calls"
    (programs / "rocq").write_text(f'#!/bin/sh\necho "$1 $2" >> {calls}\n')
    (programs / "rocq").chmod(0o755)
    assert "MathComp" in run("prove", "lemma-10", status=3).stderr
    assert calls.read_text().splitlines() == ["compile --print-version", "compile -q"]


SOURCE = """Definition small t := t <= 9. Definition unused := 0.
Definition claim := forall t, small t -> t < 10. (* a remark (* in a remark *). *)
"""


@pytest.mark.parametrize(
    ("old", "new", "same"),
    [
        ("a remark (*", "Definition small := 1. (*", True),
        ("forall t, ", "forall  t ,\n  ", True),
        ("unused := 0", "unused := 1", True),
        ("small t ->", "small t -> t <= 1 ->", False),
        ("t <= 9", "t <= 1", False),
        ("Definition unused := 0", 'Notation "a < b" := True', False),
        (
            "Definition unused := 0",
            "Module M. Definition small t := t <= 1. End M. Import M",
            False,
        ),
    ],
)
def test_a_fingerprint_follows_the_meaning_of_a_statement(old, new, same):
    before, after = (fingerprint(["claim"], [text]) for text in (SOURCE, SOURCE.replace(old, new)))
    assert old in SOURCE and (before == after) == same


def test_claims_are_named_as_in_verify(programs):
    report = run_json("prove", "Lemma 11", "lemma-11", "table-i", status=3)
    assert [c["id"] for c in report["claims"]] == ["lemma-11", "lemma-11-repaired", "table-i"]
    assert "no Coq theorem" in report["claims"][2]["note"]
    assert "Did you mean 'lemma-10'" in run("prove", "lemma-100", status=2).stderr


def test_a_theorem_refutes_just_the_claims_that_are_false():
    assert all(bool(t.witness) == (CLAIMS[id].on_record == "refuted") for id, t in THEOREMS.items())


def test_the_project_file_lists_the_sources():
    listed = re.findall(r"(?m)^\S+\.v$", (PROOFS / "_CoqProject").read_text())
    assert sorted(listed) == sorted(p.relative_to(PROOFS).as_posix() for p in PROOFS.rglob("*.v"))


def test_every_file_of_definitions_is_compared():
    only_statements = {"spec/distances.v"}
    files = {f"spec/{path.name}" for path in PROOFS.glob("spec/*.v")}
    compared_by_recheck = {"spec/conditions.v", "spec/verdicts.v"}  # see test_coq_verdicts.py
    assert files == set(CASES) | only_statements | compared_by_recheck


@pytest.mark.parametrize("file", CASES)
def test_cases_follow_the_seed(file):
    first, again, other = (list(CASES[file](Random(seed))) for seed in (1, 1, 2))
    assert first == again != other


def test_the_docs_map_each_theorem_to_its_files():
    page, mapped = (ROOT / "docs/verdicts.md").read_text(), set()
    for ids, stated, proved in re.findall(r"(?m)^\| (.*) \| `(\w+\.v)` \| `(\w+\.v)` \|", page):
        for id in re.findall(r"`([\w-]+)`", ids):
            name = id.replace("-", "_")
            assert f"Definition {name} " in (PROOFS / "spec" / stated).read_text()
            assert re.search(
                f"Theorem {name}_(holds|fails) ", (PROOFS / "theory" / proved).read_text()
            )
            mapped.add(id)
    assert mapped == set(THEOREMS)


def test_values_are_read_as_coq_prints_them():
    printed = (
        "     = [:: Some [:: (true, false)]; None;\n [::]]\n     : seq t\n     = 12\n     : nat\n"
    )
    assert evaluated(printed) == [canonical([[(True, 0)], None, ()]), "12"]
    with pytest.raises(CoqError, match="does not compute"):
        evaluated("     = if unknown then 1 else 0\n     : nat\n")


def test_the_cache_returns_only_what_was_saved_whole_under_that_key():
    cache, entry = Cache(Path("cache")), Path("cache/name")
    cache.save("name", "key", b"compiled")
    assert cache.load("name", "key") == b"compiled"
    assert cache.load("name", "other") is None
    whole = entry.read_bytes()
    for i in range(len(whole)):
        for damaged in (whole[:i], whole[:i] + bytes([whole[i] ^ 1]) + whole[i + 1 :]):
            entry.write_bytes(damaged)
            assert cache.load("name", "key") is None


def test_a_cache_that_cannot_be_written_is_empty():
    Path("file").touch()
    cache = Cache(Path("file/cache"))
    cache.save("name", "key", b"compiled")
    assert cache.load("name", "key") is None
