"""Predicates and scopes in plain Python. tests/verify runs the whole scopes, and the solvers."""

import re
from itertools import accumulate, islice
from math import comb
from types import SimpleNamespace

import pytest

from affixcodes.spec import InputError, compose, compositions, format_word, get_spec, parse_word
from affixcodes.spec.claims import (
    CLAIMS,
    components,
    get_claim,
    multiple,
    multiple_errors,
    ours,
    predicates,
    prefix_sums,
    preliminaries,
    scopes,
    syndrome,
    systematic,
)
from affixcodes.spec.claims.claim import Codes, Level, Origin, spec_of, strings_up_to
from affixcodes.spec.claims.outline import ERRATA, OURS, PRINTED, Kind
from affixcodes.spec.model import distance, replace
from affixcodes.spec.patterns import NEAR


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
        assert isinstance(scope, Codes) or scope.description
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
        ("theorem-13-count", {"z": f"{'1' * 15} {'1' * 15}", "wrong_at_sizes": [22, 23]}),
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


def test_the_errata_are_one_gap_three_slips_and_three_edges():
    refuted = {
        id for id, c in CLAIMS.items() if c.on_record == "refuted" and c.origin is Origin.PAPER
    }
    assert refuted == {*ERRATA}
    numbers = {kind: {e.number for e in ERRATA.values() if e.kind is kind} for kind in Kind}
    assert numbers == {Kind.GAP: {6, 8, 9}, Kind.SLIP: {3, 4, 7}, Kind.EDGE: {1, 2, 5}}
    assert {e.number for e in ERRATA.values() if e.follows_from == "lemma-11"} == {8, 9}


def test_the_gap_is_only_at_odd_k():
    for id in ("lemma-11", "theorem-12-proof"):
        assert {len(f["z"].split()[0]) % 2 for f in failures(id)} == {1}
    even = scopes.error_free(["interleaved:h=2,k=22,t=1"])(Level.QUICK).cases
    assert not any(multiple_errors.at_most_t_masses_are_wrong(**case) for case in even)


def test_the_outline_leaves_out_no_printed_statement():
    for id, claim in CLAIMS.items():
        if claim.origin is Origin.PAPER and not id.endswith("-order"):
            assert any(id == row or id.startswith(f"{row}-") for row in PRINTED), id
    assert all(CLAIMS[id].origin is Origin.PAPER for id in PRINTED)
    assert all(CLAIMS[id].origin is Origin.OURS for id in OURS)


@pytest.mark.parametrize("id", ["lemma-5", "lemma-5-proof", "theorem-13"])
def test_no_scope_of_these_is_nearly_empty(id):
    scope = CLAIMS[id].scope(Level.QUICK)
    text = scopes.listed(scope.enumerated) if isinstance(scope, Codes) else scope.description
    sizes = {
        name: int(size.replace(",", "")) for name, size in re.findall(r"(\S+) \((\S+) words", text)
    }
    assert all(size == len([*spec_of(name).codewords()]) >= 15 for name, size in sizes.items())
    assert {spec_of(name).t for name in sizes} == {1, 2}


def test_the_redundancy_is_tried_on_no_code_of_one_word():
    assert min(spec_of(case["code"]).params.size for case in cases("remark-iii-1-redundancy")) == 2


def test_low_changes_the_least_mass_in_one_way():
    changed = [scopes.LOW.at(5, masses) for masses in [(2, 3), (0, 0), (0, 4), (0, 0, 1, 3)]]
    assert changed == [[(1, 3)], [(1, 1)], [(1, 4)], [(1, 1, 1, 3)]]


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
    assert components.concatenated_corrects(5, "101", [0, 1, 3, 4])
    assert components.concatenated_keeps_rate(5, "101", []) == {"rate": 3 / 12}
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
        ("lemma-5-key-step", 2 * 2**12 + 5**4, None),
        ("lemma-4-distance", 8 * 4, 13 * 4),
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
        ("lemma-3", 3 + 3 + 5 + 5 + 9 + 9 + 2 + 2, None),
    ],
)
def test_a_scope_holds_as_many_cases_as_it_says(id, quick, full):
    assert sum(1 for _ in cases(id)) == quick
    assert full is None or sum(1 for _ in cases(id, Level.FULL)) == full


def test_claims_by_their_printed_names():
    assert get_claim(" Remark III.1") is CLAIMS["remark-iii-1"]
    with pytest.raises(InputError, match="Did you mean 'lemma-11'"):
        get_claim("lema-11")


@pytest.mark.parametrize(
    ("id", "module", "name", "stand_in", "case"),
    [
        ("lemma-1", preliminaries, "is_ordered", lambda c: False, {"n": 3}),
        ("lemma-1", preliminaries, "log2", lambda n: 1.9, {"n": 4 + 4}),
        ("proposition-2", preliminaries, "is_ordered", lambda c: True, {"c": "10"}),
        (
            "section-ii-grs",
            components,
            "range",
            lambda *a: [0, 0, 1] if a == (3,) else range(*a),
            {"p": 5, "n": 3, "k": 1},
        ),
        (
            "lemma-5-key-step",
            prefix_sums,
            "prefix_weights",
            lambda c: list(accumulate(reversed(c))),
            {"code": "grs:n=4,t=1", "c": (0, 0, 0, 1)},
        ),
        (
            "lemma-5-key-step",
            prefix_sums,
            "is_ordered",
            lambda c: False,
            {"code": "grs:n=4,t=1", "c": (0, 0, 0, 0)},
        ),
        (
            "bch-bound",
            components,
            "Bch",
            lambda params: SimpleNamespace(params=params, encode=lambda m: (*m, sum(m) % 2)),
            {"length": 7, "d": 3, "symbol_bits": 1, "first_root": 1},
        ),
        (
            "unique-decoding",
            ours,
            "cost",
            lambda word, Y: distance(compose(word), Y),
            {"a": "000", "b": "111", "received": received("000", {1: (1, 1)})},
        ),
        ("ordered-count", ours, "comb", lambda n, k: 0, {"n": 3}),
        ("ordered-count", ours, "is_ordered", lambda c: c[0] == 0, {"n": 2}),
        ("mirror-identity", ours, "reflect", lambda masses, W: masses, {"c": "01"}),
        (
            "mirror-distance",
            ours,
            "differing_sizes",
            lambda X, Y: (5, 6, 4),
            {"a": "000000", "b": "000001"},
        ),
        ("mirror-distance", ours, "differing_sizes", lambda X, Y: (1,), {"a": "0011", "b": "0101"}),
        ("mirror-reduction", ours, "hamming", lambda x, y: 2, {"a": "00011", "b": "00101"}),
        ("remark-iii-5-redundancy", systematic, "log2", lambda n: -1, {"n1": 7, "t": 1}),
        (
            "remark-iii-1-redundancy",
            prefix_sums,
            "spec_of",
            lambda name: SimpleNamespace(n=4, t=1, params=SimpleNamespace(size=5)),
            {"code": ""},
        ),
        (
            "remark-iii-6",
            multiple,
            "spec_of",
            lambda name: spec_of("lanes:h=2,n=20"),
            {"h": 2, "k": 4},
        ),
        (
            "construction-iii-3-shortest",
            syndrome,
            "printed_conditions",
            lambda n1, n2, t: {"": n2 == 511},
            {"n1": 511},
        ),
        (
            "construction-iii-3-shortest",
            syndrome,
            "printed_conditions",
            lambda n1, n2, t: {"": False},
            {"n1": 512},
        ),
    ],
)
def test_a_predicate_notices_when_its_subject_is_wrong(
    monkeypatch, id, module, name, stand_in, case
):
    monkeypatch.setattr(module, name, stand_in, raising=False)
    seen = CLAIMS[id].predicate(**case)
    assert seen and None not in seen.values()


def test_theorem_7_as_printed_is_wrong_only_in_its_index():
    """With the prefix weights of w moved to the sizes that it reads, it decodes."""
    code, w = get_spec("syndrome:n1=4,t=1"), (0, 1, 1, 1)
    sent = format_word(code.codeword(w))
    X = compose(parse_word(sent))
    moved = {j: (sum(w[:j]), sum(w[:j]) + sum(X[j - 1]) % 2) for j in range(1, 5)}
    assert syndrome.theorem_7_as_printed(code.name, sent, received(sent, moved)) is None


def test_the_footnote_is_tried_at_the_largest_prime():
    assert next(iter(cases("construction-iii-3-footnote-repaired"))) == {
        "n1": 512,
        "n2": 511,
        "t": 1,
        "p": 1021,
    }
    assert syndrome.syndrome_fits(8, 7, 1, 3) == {"syndrome_bits": 4, "room": 4}


def test_scopes_are_built_from_their_arguments():
    small, more = "ordered:n=2", "mirror:n=5,t=1"

    def counts(scope):
        return [sum(1 for _ in scope(level).cases) for level in Level]

    assert counts(strings_up_to(1, 2)) == [2, 6]
    assert counts(scopes.error_free([small], [more])) == [3, 5]
    assert counts(scopes.random_patterns([small, more], 2, 3)) == [4, 6]
    assert scopes.codes(["a"], ["b"], ["c"], ["d"])(Level.FULL) == Codes(("a", "c"), ("b", "d"))
    patterns = scopes.all_patterns([(small, NEAR)], [(more, NEAR)])
    options = [
        len(NEAR.at(j, m)) for w in get_spec(more).codewords() for j, m in enumerate(compose(w), 1)
    ]
    assert counts(patterns) == [3, 5 + sum(options)]
    assert patterns(Level.FULL).description.endswith(
        f": {small}° (3 words) [near]; {more} (2 words) [near]"
    )
    odd = multiple.inputs([1])(Level.QUICK)
    assert sum(1 for _ in odd.cases) == 2**2 + 2**6 + 2**10 + 2**3 + 2**9 + 2**4 + 2**5
    assert odd.description == "all inputs with 2 ≤ h ≤ 5 and hk ≤ 10, k odd"


def test_a_reduction_counts_against_the_true_word():
    check = predicates.component_errors(
        lambda spec, word: word, lambda spec, Y: [[Y[0][1], Y[1][1]]]
    )
    assert check("ordered:n=2", "00", received("00", {1: (0, 1)})) is None
    assert check("ordered:n=2", "01", received("01")) == {"component_errors": 1}
    assert multiple.proof_reading(compose(parse_word("001 010")), 2) == [[0], [1]]
