import json
from pathlib import Path

import pytest
from shell import run, run_json
from small_codes import ROOT

from affixcodes.verify.engines.smt import solvers

QUESTIONS = {
    "enumerated": (["certify", "grs:n=16,t=1"], 0),
    "relaxed": (["certify", "syndrome:n1=30,t=1", "--engine", "z3"], 0),
    "exact": (["certify", "grs:n=12,t=1", "-t", 2, "--engine", "z3"], 0),
    "refuted": (["certify", "grs:n=16,t=1", "-t", 2], 1),
    "claims": (["verify", "lemma-11", "lemma-4", "theorem-9"], 0),
}
MORE = "Also holds for every n"
RESUMED = "2 of 4 shards were taken on trust from the results file."


def certificate(kind):
    """As an earlier release wrote it."""
    return json.loads((ROOT / "tests" / "stored" / f"{kind}.json").read_text())


def recheck(document, status):
    Path("c.json").write_text(json.dumps(document))
    return run_json("recheck", "c.json", status=status)


@pytest.mark.parametrize("kind", QUESTIONS)
def test_fresh_and_stored_certificates_are_confirmed(kind):
    command, status = QUESTIONS[kind]
    run(*command, "-o", "fresh.json", status=status)
    for document in (json.loads(Path("fresh.json").read_text()), certificate(kind)):
        result = recheck(document, 0)
        assert result["confirmed"] and result["solver"] == "cvc5"
        assert result["verdict"] == document.get("verdict", "confirmed")


@pytest.mark.parametrize(
    ("kind", "path", "value", "reason"),
    [
        ("enumerated", "verdict", "refuted", "witness fails"),
        ("enumerated", "verdict", "proved", "does not come from"),
        ("enumerated", "verdict", "undecided", "evidence"),
        ("enumerated", "verdict", "fine", "is no verdict"),
        ("enumerated", "t", 2, "'scope'"),
        ("enumerated", "t", -1, "negative"),
        ("enumerated", "model", "edit", "'scope'"),
        ("enumerated", "cases", 1, "'cases'"),
        ("enumerated", "claim", "It is perfect.", "'claim'"),
        ("enumerated", "target.code", "grs:n=17,t=1", "'parameters'"),
        ("enumerated", "target.parameters.p", 19, "'parameters'"),
        ("relaxed", "queries.1.smtlib", "(assert false)(check-sat)", "'queries'"),
        ("enumerated", "claims", [], "'claims' does not belong"),
        ("enumerated", "target.sha256", "0", "'sha256' does not belong"),
        ("claims", "claims.0.proved", True, "'proved' does not belong"),
        ("enumerated", "note", MORE, "'note'"),
        ("enumerated", "note", f"{RESUMED} {MORE}", "'note'"),
        ("enumerated", "note", RESUMED.replace("2 of", "5 of"), "'note'"),
        ("relaxed", "note", RESUMED, "'note'"),
        ("refuted", "note", MORE, "'note'"),
        ("enumerated", "tools", MORE, "'tools'"),
        ("enumerated", "tools.coq", "8.16", "'coq' does not belong"),
        ("enumerated", "tools.numpy", "2.4.6+also.holds.for.every.n", "no plain version"),
        ("claims", "tools.python", f"3.11.7 ({MORE})", "no plain version"),
        ("enumerated", "target.parameters.t", True, "'parameters'"),
        ("refuted", "witness.remark", MORE, "'remark' does not belong"),
        ("refuted", "witness.received.0.0", True, "'witness'"),
        ("relaxed", "queries.0.remark", MORE, "'queries'"),
        ("relaxed", "queries", [], "'queries'"),
        ("relaxed", "assumptions", [], "'assumptions'"),
        ("relaxed", "method", "z3, exact encoding", "'assumptions'"),
        ("exact", "method", "z3, sound relaxation", "no relaxation"),
        ("refuted", "verdict", "certified", "'verdict'"),
        ("refuted", "witness.a", "0" * 15 + "1", "a is not a codeword"),
        ("refuted", "witness.b", "0" * 16, "not within 2 size errors of b"),
        ("refuted", "witness.received", [], "not within"),
        ("refuted", "witness.received", [[1.5, "x"]], "malformed"),
        ("refuted", "witness", None, "malformed"),
        ("claims", "claims.0.verdict", "certified", "'verdict'"),
        ("claims", "claims.0.witness.size", 2, "'witness'"),
        ("claims", "claims.1.statement", "Anything.", "'statement'"),
        ("claims", "claims.1.queries.0.answer", "sat", "'queries'"),
        ("claims", "claims.2.verdict", "proved", "'verdict'"),
        ("claims", "claims.2.id", "lemma-99", "unknown claim"),
    ],
)
def test_an_edit_is_rejected_with_the_reason(kind, path, value, reason):
    document = place = certificate(kind)
    *parents, last = (int(key) if key.isdigit() else key for key in path.split("."))
    for key in parents:
        place = place[key]
    place[last] = value
    result = recheck(document, 1)
    assert result["verdict"] == "rejected"
    assert any(reason in entry["reason"] for entry in result["entries"] if not entry["confirmed"])


def test_a_consistent_forgery_fails_at_the_solver():
    from affixcodes.spec import get_spec
    from affixcodes.verify.certification.documents import code_certificate
    from affixcodes.verify.engines.questions import certified
    from affixcodes.verify.engines.smt.engine import solved
    from affixcodes.verify.engines.smt.search import relaxed_cases, relaxed_refutation

    code = get_spec("mirror:n=16,t=1")
    outcome = certified(code, 2, "size", solved(relaxed_refutation(relaxed_cases(code, 4, "size"))))
    result = recheck(code_certificate(code, 2, "size", outcome), 1)
    assert "cvc5 answers sat" in result["entries"][0]["reason"]


def test_a_codebook_is_known_by_its_words():
    Path("book.txt").write_text("00000\n11111\n")
    run("certify", "--codebook", "book.txt", "-t", 2, "-o", "c.json")
    Path("book.txt").rename("moved.txt")
    assert "--codebook" in run("recheck", "c.json", status=2).stderr
    Path("moved.txt").write_text("# the same\n1 1 1 1 1\n0 0 0 0 0\n")
    run("recheck", "c.json", "--codebook", "moved.txt")
    Path("book.txt").write_text("00000\n01111\n")
    assert "sha256" in run("recheck", "c.json", status=1).stdout


def test_a_codebook_name_holds_no_remark():
    Path("my book").write_text("00000\n11111\n")
    run("certify", "--codebook", "my book", "-t", 2, "-o", "c.json")
    assert "not confirmed" not in run("recheck", "c.json").stdout
    document = json.loads(Path("c.json").read_text())
    for name, status in [("old book.txt", 0), (MORE, 1), (f"book.txt ({MORE})", 1), (True, 1)]:
        document["target"]["codebook"] = name
        Path("c.json").write_text(json.dumps(document))
        (entry,) = run_json("recheck", "c.json", "--codebook", "my book", status=status)["entries"]
        assert ("'codebook'" if status else "name or folder is not confirmed") in entry["reason"]


def test_the_note_of_a_resumed_run_is_confirmed():
    assert recheck(certificate("enumerated") | {"note": RESUMED}, 0)["confirmed"]


def test_without_cvc5_it_says_so(monkeypatch):
    monkeypatch.setattr(solvers, "find_spec", lambda name: None)
    Path("c.json").write_text(json.dumps(certificate("relaxed")))
    assert "cvc5 is not installed" in run("recheck", "c.json").stdout


def test_undecided_stays_undecided_and_later_versions_are_refused():
    run("certify", "mirror:n=99,t=1", "--engine", "enumerate", "-o", "u.json", status=3)
    assert run_json("recheck", "u.json", status=3)["verdict"] == "undecided"
    Path("c.json").write_text(json.dumps(certificate("refuted") | {"version": 2}))
    assert "not version 2" in run("recheck", "c.json", status=2).stderr


@pytest.mark.parametrize("kind", ["relaxed", "exact"])
def test_the_time_out_holds_while_queries_are_rebuilt(kind):
    Path("c.json").write_text(json.dumps(certificate(kind)))
    (entry,) = run_json("recheck", "c.json", "--timeout", 1e-9, status=3)["entries"]
    assert entry["verdict"] == "undecided"
    assert "cvc5" not in entry["reason"]  # a solver's time-out names the solver


def test_the_size_of_a_users_code_is_checked():
    Path("mine.py").write_text(
        "from affixcodes.spec import construction, ordered\n\n"
        "@construction\ndef plain(c, n, t=0):\n    return [ordered(c)]\n"
    )
    run("certify", "plain:n=4", "--define", "mine.py", "-o", "c.json")
    run("recheck", "c.json", "--define", "mine.py")
    document = json.loads(Path("c.json").read_text())
    assert document["target"]["codewords"] == 10  # C(5, 2)
    document["target"]["codewords"] = 11
    Path("c.json").write_text(json.dumps(document))
    assert "'codewords'" in run("recheck", "c.json", "--define", "mine.py", status=1).stdout
