"""What `verify` and `optimum` show. The claims themselves are run in tests/verify."""

from math import comb

import pytest
from shell import run, run_json

from affixcodes.spec.claims import CLAIMS, get_claim
from affixcodes.spec.claims.outline import OURS, PRINTED
from affixcodes.spec.verdicts import Verdict
from affixcodes.verify.certification import claims
from affixcodes.verify.explore import growth
from affixcodes.verify.outcome import Outcome


@pytest.fixture
def verdicts(monkeypatch):
    """Every claim ends at once, with the verdict given here."""
    given = {id: claim.on_record for id, claim in CLAIMS.items()}
    outcomes = lambda ids, *_: ((id, Outcome(given[id], "a method", "a scope")) for id in ids)  # noqa: E731
    monkeypatch.setattr(claims, "check_claims", outcomes)
    monkeypatch.setattr(growth, "table_i", lambda *_: [])
    return given


def row(screen, name):
    return next(line for line in screen.splitlines() if line.startswith(f"{name} "))


def test_the_default_is_one_screen_with_a_row_for_each_statement(verdicts):
    screen = run("verify").stdout
    lines = screen.splitlines()
    assert len(lines) <= 42 and max(map(len, lines)) <= 80
    names = [line.split()[0] for line in lines[2 : 3 + len(PRINTED) + len(OURS)]]
    assert [get_claim(name).id for name in names if name != "Ours:"] == [*PRINTED, *OURS]
    assert row(screen, "theorem-7").endswith("certified  3 codes, t≤2, n≤1534")
    assert "stand-in" in row(screen, "lemma-1")
    assert "lemma-11, and so" in row(screen, "1 real gap")
    assert row(screen, "3 index slips") and row(screen, "3 edge conditions")
    assert "affixcodes prove" in screen


def test_all_and_json_keep_every_claim(verdicts):
    screen = run("verify", "--all").stdout
    assert all(verdicts[id] in row(screen, id) for id in CLAIMS)
    entries = {entry["id"]: entry for entry in run_json("verify")["claims"]}
    assert [*entries] == [*CLAIMS]
    assert entries["lemma-3"]["erratum"]["kind"] == "edge condition"


def test_the_screen_hides_no_surprise(verdicts):
    verdicts["theorem-9"] = verdicts["lemma-3"] = verdicts["lemma-11-repaired"] = Verdict.UNDECIDED
    screen = run("verify", status=3).stdout
    assert row(screen, "theorem-9").endswith("undecided  not finished")
    assert "repaired" not in row(screen, "lemma-11") and row(screen, "2 edge conditions")
    verdicts["mirror-decoder"] = Verdict.REFUTED
    assert "mirror-decoder: refuted, not certified" in run("verify", status=1).stdout


def test_optimum_lists_what_it_assumes():
    counted = run_json("optimum", "--n", 40, "-t", 0)
    assert counted["lower"] == comb(41, 20) and counted["assumptions"] == ["ordered-count"]
    assert "assumes       ordered-count" in run("optimum", "--n", 100, "-t", 0).stdout
    assert "mirror-theorem" in run_json("optimum", "--n", 300, "-t", 12, status=3)["assumptions"]
    assert "mirror-distance" in run_json("optimum", "--n", 4, "-t", 1)["assumptions"]
    assert run_json("optimum", "--n", 4, "-t", 2)["assumptions"] == []
