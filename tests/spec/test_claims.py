"""Predicates and scopes in plain Python. tests/verify runs the whole scopes, and the solvers."""

from itertools import islice
from math import comb

import pytest

from affixcodes.spec import InputError, compose, compositions, get_spec, parse_word
from affixcodes.spec.claims import CLAIMS, get_claim, multiple, preliminaries, syndrome
from affixcodes.spec.claims.claim import Codes, Level, Origin
from affixcodes.spec.model import replace


def cases(id, level=Level.QUICK):
    return CLAIMS[id].scope(level).cases


def failures(id):
    found = ((case, CLAIMS[id].predicate(**case)) for case in cases(id))
    return (case | seen for case, seen in found if seen is not None)


def received(sent, changes=None):
    Y = compose(parse_word(sent))
    for size, masses in (changes or {}).items():
        Y = replace(Y, size, masses)
    return compositions(Y)


@pytest.mark.parametrize(
    "id", [id for id, c in CLAIMS.items() if c.scope and c.on_record != "refuted"]
)
def test_first_cases_hold(id):
    for level in Level:
        scope = CLAIMS[id].scope(level)
        assert isinstance(scope, Codes) or scope.sampled == (CLAIMS[id].on_record == "sampled")
    scope = CLAIMS[id].scope(Level.QUICK)
    if isinstance(scope, Codes):
        full = CLAIMS[id].scope(Level.FULL)
        assert {*scope.enumerated} < {*full.enumerated} and {*scope.solved} < {*full.solved}
        assert all(get_spec(name).n for name in full.enumerated + full.solved)
    else:
        first = list(islice(scope.cases, 2 if scope.sampled else 9 if id == "lemma-1" else 150))
        assert first and all(CLAIMS[id].predicate(**case) is None for case in first)


@pytest.mark.parametrize(
    ("id", "witness"),
    [
        ("section-ii-errors", {"c": "00", "old": (1, 0), "new": (2, 0), "distance": 2}),
        ("lemma-3", {"m": 4, "t": 3, "claimed_dimension": 3, "dimension": 5}),
        ("theorem-6-proof", {"code": "unary:n1=3,t=1", "returned": "nothing"}),
        (
            "construction-iii-3-footnote",
            {"n1": 512, "n2": 511, "t": 11, "p": 262147, "syndrome_bits": 418, "room": 412},
        ),
        ("lemma-11", {"z": "1 0", "sent": "001 010", "size": 1, "chain": [0, 1, 0, 0]}),
        ("theorem-12-positions", {"z": "101010 001011", "returned": "101000 001100"}),
        ("theorem-12-proof", {"z": "1 0", "sent": "001 010", "returned": "000 011"}),
        ("reversals-only", {"a": "010101", "b": "011001", "distance": 0}),
    ],
)
def test_the_search_finds_the_known_witness(id, witness):
    assert next(failures(id)).items() >= witness.items()


def test_lemma_3_also_claims_a_negative_dimension():
    assert any((f["m"], f["t"], f["claimed_dimension"]) == (3, 3, -2) for f in failures("lemma-3"))


def test_printed_decoders_fail_without_any_error():
    assert len(list(failures("theorem-6-proof"))) == 4
    for id in (
        "theorem-6-proof",
        "theorem-7-proof",
        "theorem-7-proof-1534",
        "theorem-13-proof",
        "theorem-13-count",
    ):
        failing = list(failures(id))
        assert failing and all(
            f["received"] == received(f["sent"]) and "1" in f["sent"] for f in failing
        )


def test_every_erratum_has_a_repair_that_is_marked_as_ours():
    for claim in CLAIMS.values():
        assert (claim.on_record == "refuted") == (claim.repair is not None)
        if claim.repair:
            assert CLAIMS[claim.repair].on_record in ("certified", "proved", "sampled")
        if "-repaired" in claim.id:
            assert claim.origin is not Origin.PAPER


ZEROS = "0" * 10


@pytest.mark.parametrize(
    ("id", "case"),
    [
        ("lemma-5", {"code": "grs:n=4,t=1", "a": "0101", "b": "0011"}),
        ("lemma-5", {"code": "grs:n=6,t=1", "a": "001011", "b": "000111"}),
        (
            "lemma-5-proof",
            {
                "code": "grs:n=10,t=1",
                "sent": ZEROS,
                "received": received(ZEROS, {2: (1, 1), 3: (1, 1)}),
            },
        ),
        ("remark-iii-1", {"sent": ZEROS, "checks": 1, "received": received(ZEROS, {2: (1, 1)})}),
        ("construction-iii-2-order", {"code": "unary:n1=3,t=1", "sent": "1" * 9 + "0" * 18}),
        ("construction-iii-4-order", {"code": "systematic:n1=1,t=1", "sent": "10"}),
        ("construction-iii-3-footnote-repaired", {"n1": 8, "n2": 15, "t": 1, "p": 37}),
        ("remark-iii-4", {"u": "000", "v": "011", "t": 1}),
        ("proposition-8", {"sent": "100", "received": received("100")}),
        ("example-iii-1", {"z": "101010 001010"}),
        ("lemma-10", {"z": "1 0"}),
        ("lanes-order", {"code": "lanes:h=1,n=4", "sent": "0100"}),
    ],
)
def test_a_predicate_fails_outside_its_hypotheses(id, case):
    assert CLAIMS[id].predicate(**case)


def test_predicates_at_their_edges():
    assert preliminaries.concatenated_corrects(5, "101", [0, 1, 3, 4])
    assert preliminaries.concatenated_keeps_rate(5, "101", []) == {"rate": 3 / 12}
    assert syndrome.syndrome_fits(8, 15, 1, 31) is None  # 10 bits in 11
    assert multiple.chain_holds(parse_word("001 010"), 0) is None


@pytest.mark.parametrize(
    ("id", "quick", "full"),
    [
        ("proposition-2", 2**11 - 2, 2**16 - 2),
        ("mirror-identity", 2**11 - 2, 2**15 - 2),
        ("lemma-1", 12, 16),
        ("ordered-count", 11, 14),
        ("section-ii-grs", 6 + 15, 6 + 15 + 21),
        ("lemma-3-repaired", 1 + 2 + 2 + 4 + 4 + 8 + 8, 29 + 16 + 16 + 32 + 32),
        ("lemma-4-growth", 3 * 4, 3 * 7),
        ("lemma-4-decoder", 8 * (1 + 12 + comb(12, 2)), None),
        ("remark-iii-1-redundancy", 2 * sum(range(7)), 2 * sum(range(11))),
        ("construction-iii-2-order", 5 + 25 + 343, None),
        ("construction-iii-3-shortest", 1534, 1534),
        ("construction-iii-3-footnote", 11 * 11, 11 * 11),
        ("remark-iii-4", comb(16, 2) + comb(64, 2) + comb(32, 2), None),
        ("remark-iii-5-redundancy", 600, 6000),
        ("remark-iii-6", 7 * 32, 7 * 32),
        ("lemma-10", 4**2 + 4**4 + 8**2 + 16**2 + 32**2, None),
        ("reversals-only-repaired", sum(comb(2**n, 2) for n in range(6)), None),
        ("mirror-distance", sum(comb(2**n, 2) for n in range(8)), None),
        ("mirror-decoder-long", 20, None),
    ],
)
def test_a_scope_holds_as_many_cases_as_it_says(id, quick, full):
    assert sum(1 for _ in cases(id)) == quick
    assert full is None or sum(1 for _ in cases(id, Level.FULL)) == full


def test_claims_by_their_printed_names():
    assert get_claim(" Remark III.1") is CLAIMS["remark-iii-1"]
    with pytest.raises(InputError, match="Did you mean 'lemma-11'"):
        get_claim("lema-11")
