"""What release 0.2.0 wrote for users' codes still opens. Its hashes were of the source text."""

import json
import shutil
from pathlib import Path

import pytest
from shell import run, run_json
from small_codes import ROOT

from affixcodes.cli.readers.documents import parse_results
from affixcodes.cli.readers.text import TextFile
from affixcodes.verify.explore.tables import sweep_table

STORED = ROOT / "tests/stored/defined-0.2.0"
DEFINE = "--define", "codes.py"
CODES = {
    "traced": ("traced:n=12", *DEFINE),
    "untraced": ("untraced:n=12", *DEFINE),
    "encoder": ("encoder:k=8", *DEFINE),
    "codebook": ("--codebook", "words.txt", "-t", 1),
}
NEED_A_SOLVER = ("relaxed", "exact", "algebraic", "long")


@pytest.fixture(autouse=True)
def copied(in_scratch_folder):
    shutil.copytree(STORED, ".", dirs_exist_ok=True)


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(path.name, marks=[pytest.mark.slow] * path.stem.endswith(NEED_A_SOLVER))
        for path in sorted(STORED.glob("certificate-*.json"))
    ],
)
def test_a_certificate_is_confirmed_and_its_old_hash_is_said_not_to_be_checked(name):
    (entry,) = run_json("recheck", name, *DEFINE)["entries"]
    assert entry["confirmed"] and ("hash is not checked" in entry["reason"]) != ("codebook" in name)


def rejected(document):
    Path("c.json").write_text(json.dumps(document))
    return run_json("recheck", "c.json", *DEFINE, status=1)["entries"][0]["reason"]


@pytest.mark.parametrize("name", ["traced-enumerated", "untraced-enumerated", "traced-refuted"])
def test_an_old_certificate_is_rejected_where_it_is_false_or_has_additions(name):
    document = json.loads(Path(f"certificate-{name}.json").read_text())
    assert "'note'" in rejected(document | {"note": "Also for t = 5. " + document["note"]})
    assert "identified_by" in rejected(document | {"tools": {"affixcodes": "0.3.0"}})
    edited = Path("codes.py").read_text().replace("len(weights) // 2", "1")
    Path("codes.py").write_text(edited.replace("EVEN = 0", "EVEN = 1"))
    rejected(document)


def test_a_new_certificate_is_held_to_its_hash():
    run("certify", "traced:n=8", *DEFINE, "-o", "new.json")
    document = json.loads(Path("new.json").read_text())
    assert "not checked" not in run_json("recheck", "new.json", *DEFINE)["entries"][0]["reason"]
    for kind in ("words", "nothing", "a proof", 0, []):
        rejected(document | {"target": document["target"] | {"identified_by": kind}})
    target = document["target"] | {"parameters": document["target"]["parameters"] | {"t": 2}}
    rejected(document | {"target": target})


@pytest.mark.parametrize("kind", CODES)
def test_packed_files_and_vectors(kind):
    assert run("unpack", *CODES[kind], f"packed-{kind}.csv").stdout == "any bytes"
    stored = json.loads(Path(f"vectors-{kind}.json").read_text())
    code = CODES[kind] if kind == "codebook" else (stored["code"], *DEFINE)
    for case in stored["encode"]:
        assert run("encode", *code, "--message", case["message"]).stdout.strip() == case["codeword"]


def test_a_finding_replays():
    replay = "guard", "--replay", "finding.json", "--candidate", "refusing:Codec", *DEFINE
    assert run_json(*replay, status=1)["verdict"] == "refuted"


@pytest.mark.slow
def test_an_old_result_is_shown_but_worked_out_again():
    shown = sweep_table(parse_results(TextFile.read(Path("results.jsonl")))[:3])
    assert "untraced:n=8" in str(shown)
    lines = Path("results.jsonl").read_text().splitlines()
    old = json.loads(lines[0])
    (new,) = run_json("sweep", "traced:n=8", *DEFINE, "--results", "results.jsonl")["results"]
    assert new["id"] != old["id"] and new["task"]["code"] == old["task"]["code"]
    assert new["result"]["distance_lower"] == old["result"]["distance_lower"]
    assert Path("results.jsonl").read_text().splitlines() == [*lines, json.dumps(new)]
