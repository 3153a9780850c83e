"""What `guard` without arguments reaches."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from small_codes import ROOT

from affixcodes.impl import codec
from affixcodes.impl.components import bch, grs
from affixcodes.spec.components.bch import BchParams
from affixcodes.spec.families import FAMILIES
from affixcodes.spec.limits import MAX_FIELD_DEGREE, MAX_LANE_WIDTH, MAX_PRIME, MAX_STRINGS
from affixcodes.spec.names import parse_name
from affixcodes.verify.guard.cases.batches import THREAD_BLOCK_BITS
from affixcodes.verify.guard.defaults import codes_of, default_runs

# file: function: branch, and why no default run takes it
NEVER_TAKEN = {
    "codec.py: _codewords: called": "a default that every codec of ours replaces",
    "codecs/listed.py: words_of: len(listing) > MAX_LISTED_WORDS": "needs 2²³ codewords",
    "nearest/findings.py: stop_if_asked: self._stop and self._stop.is_set()": "Ctrl-C",
    "nearest/trellis.py: _build: spent > WORK_A_CALL": "a pause in a long search, for Ctrl-C",
    "codecs/unlisted.py: fitting: (found == GAVE_UP).any()": "needs a search past its limits",
    "components/detours.py: _list_detours: depth == _LONGEST_DETOUR or count == len(detours) "
    "or steps > _MOST_STEPS": "needs a search past its limits",
    "components/detours.py: _search: not (count >= 0)": "needs a search past its limits",
    "components/detours.py: _search: count < 0": "needs a search past its limits",
    "codecs/weighed_seeds.py: _encode: seeds.max() == self.seeds": "needs a message with no seed",
    "components/forced.py: _follow_one: not 0 <= middle <= n % 2": "a safeguard; no case is known",
    "nearest/pair_search.py: _codewords: not (self.code.contains((word := _word(checked, "
    "weights, self.code.n))[None])[0])": "a safeguard; no case is known",
    "nearest/pair_trellis.py: _loss_of_middle: max(even - P - masses[1], odd - Q - masses[3]) "
    "> 1": "no default readout leads to a middle of two ones",
}


@pytest.fixture(scope="module")
def codes():
    subjects = [run.subject for run in default_runs("quick", 100, 0, builtin=True)]
    return [parse_name(name) for subject in subjects for name in codes_of(subject)]


def test_every_family_and_field_degree(codes):
    components = [getattr(code, "component", None) for code in codes]
    components = [c for c in components if isinstance(c, BchParams)]
    assert {code.family for code in codes} == set(FAMILIES)
    assert {c.m for c in components} == set(range(2, MAX_FIELD_DEGREE + 1))
    assert any(2**c.m * (c.distance // 2) > bch._MAX_RUN_ENTRIES for c in components)
    for bits in (1, 2):
        some = [c for c in components if c.symbol_bits == bits]
        assert {c.length % 64 for c in some} == set(range(64))
        assert {-(-c.checks * bits // 64) for c in some} >= {1, 2, 3, 4}  # limbs of a remainder


def test_both_sides_of_each_boundary(codes):
    over_p = [code for code in codes if hasattr(code, "p")]
    many = {code.p for code in over_p if code.t >= 10}
    assert many >= {65521, 65537, 1048573, 1048583, 16777213, 16777259, MAX_PRIME}
    assert {len(code.alpha) - grs._TABLE_TERMS for code in over_p} >= {0, 1}
    assert any(2 * code.t > grs._TABLE_TERMS for code in over_p)
    entries = [2 * code.t * len(code.alpha) - grs._TABLE_ENTRIES for code in over_p]
    assert 0 in entries and max(entries) > 0
    assert {code.k % 32 for code in codes if code.family == "unary"} >= {31, 0, 1}
    assert {code.k for code in codes if code.family == "ordered"} >= set(range(47, 58))
    assert {code.h for code in codes} >= {1, 2, 3, MAX_STRINGS}
    assert {code.g for code in codes if code.family == "lanes"} >= {1, MAX_LANE_WIDTH}
    assert {code.family for code in codes if code.n > 2**17} >= {"mirror", "syndrome", "unary"}
    assert THREAD_BLOCK_BITS == codec._BLOCK_BITS < max(code.n for code in codes)


def test_messages_that_just_fill_a_machine_word(codes):
    for family in FAMILIES:
        bits = {c.k for c in codes if c.family == family and c.n < 1300 and c.t <= 1}
        assert bits >= {32, 64} and bits & {*range(65, 69)}, family


@pytest.mark.slow
def test_every_branch_of_impl_is_taken():
    subprocess.run([sys.executable, ROOT / "tests/mutants/branches.py", "out.json"], check=True)
    places = json.loads(Path("out.json").read_text())
    missed = {"{file}: {function}: {what}".format(**p) for p in places if not p["runs"]}
    assert len(places) > 500 and missed == set(NEVER_TAKEN)
