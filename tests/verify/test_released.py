"""The certificates of all claims, at both levels, as earlier releases wrote them."""

import json
import lzma
from pathlib import Path

import pytest
from shell import run, run_json
from small_codes import ROOT

from affixcodes.spec.claims import CLAIMS
from affixcodes.spec.verdicts import Verdict
from affixcodes.verify.certification import recheck
from affixcodes.verify.certification.released import CORRECTIONS, release_of
from affixcodes.verify.outcome import Outcome


def released(level, *ids, release="0.1.0"):
    stored = ROOT / "tests" / "stored" / f"claims-{release}-{level}.json.xz"
    document = json.loads(lzma.decompress(stored.read_bytes()))
    return document | {"claims": [c for c in document["claims"] if c["id"] in ids or not ids]}


def entries(document, status):
    Path("c.json").write_text(json.dumps(document))
    return {e["subject"]: e for e in run_json("recheck", "c.json", status=status)["entries"]}


@pytest.mark.parametrize("level", ["quick", "full"])
def test_every_entry_is_known_and_no_edit_of_one_is(level):
    claims = released(level)["claims"]
    assert len(claims) == 74
    for entry in claims:
        assert release_of(entry, level) == "0.1.0"
        assert CLAIMS[entry["id"]].on_record == entry["verdict"]
        for key in entry.keys() - {"id"} | {"remark"}:
            assert release_of(entry | {key: "Also holds for every n"}, level) is None


@pytest.mark.parametrize("level", ["quick", "full"])
def test_every_entry_of_the_second_release_is_known(level):
    claims = released(level, release="0.2.0")["claims"]
    assert len(claims) == 79
    for entry in claims:
        assert release_of(entry, level) in ("0.1.0", "0.2.0")
        assert CLAIMS[entry["id"]].on_record == entry["verdict"]


def test_a_released_text_is_confirmed_with_what_was_checked_and_corrected():
    ids = [*CORRECTIONS["0.1.0"], "mirror-reduction", "lemma-3"]
    found = entries(released("quick", *ids), 0)
    assert all(entry["release"] == "0.1.0" for entry in found.values())
    assert [id for id, entry in found.items() if not entry["correction"]] == ["lemma-3"]
    assert "as it stands today (1 ≤ m ≤ 8" in found["lemma-3"]["reason"]
    assert "mirror-order" in found["mirror-reduction"]["correction"]
    assert "t = 1" in found["theorem-13-count"]["reason"]
    Path("c.json").write_text(json.dumps(released("quick", "remark-iii-5")))
    screen = " ".join(run("recheck", "c.json").stdout.split())
    assert "texts of 0.1.0 were recognised" in screen and "corrected remark-iii-5" in screen


def test_a_released_text_is_rejected_if_edited_or_moved_to_the_other_level():
    document = released("quick", "lemma-3")
    assert not entries(document | {"level": "full"}, 1)["lemma-3"]["confirmed"]
    document["claims"][0]["note"] = "Also holds for every n"
    assert "'note'" in entries(document, 1)["lemma-3"]["reason"]


@pytest.mark.parametrize(("today", "status"), [(Verdict.REFUTED, 1), (Verdict.UNDECIDED, 3)])
def test_a_hash_alone_confirms_nothing(monkeypatch, today, status):
    monkeypatch.setattr(recheck, "check_claim", lambda *_: Outcome(today, "a method", "a scope"))
    assert not entries(released("quick", "lemma-5"), status)["lemma-5"]["confirmed"]
