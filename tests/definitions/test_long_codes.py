"""Codes that are too long to list, through the commands and the engines."""

import json
from math import comb, log2
from pathlib import Path
from random import Random
from runpy import run_path

import numpy as np
import pytest
from random_conditions import function_of, random_definition, words_of
from shell import run, run_json
from small_codes import ROOT

from affixcodes import impl, spec
from affixcodes.definitions.register import temporarily
from affixcodes.spec import construction, get_spec, ordered
from affixcodes.spec.errors import DecodingError, InputError
from affixcodes.verify import certify, design, sweep
from affixcodes.verify.engines.algebraic.lower import Lower
from affixcodes.verify.outcome import Budget

with temporarily():  # else every later `design` would try to certify these codes
    import long_codes

DEFINE = "--define", str(ROOT / "tests/support/long_codes.py")
STORED = json.loads((ROOT / "tests/vectors/derived/numbering.json").read_text())
FAMILIES = ["checked", "backwards", "paths", "margin", "balanced", "short_runs", "ternary"]


@pytest.fixture(autouse=True)
def forgetting_definitions():
    with temporarily():
        yield


def named(name):
    family, _, keys = name.partition(":")
    values = {key: int(value) for key, value in (pair.split("=") for pair in keys.split(","))}
    return get_spec(name if family == "grs" else getattr(long_codes, family)(**values))


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] * ("n=64" not in name)) for name in STORED]
)
def test_the_numbering_never_changes(name):
    code = named(name)
    codec = impl.get_code(code)
    for message, codeword in STORED[name].items():
        message, word = spec.parse_word(message)[0], spec.parse_word(codeword)
        assert code.encode(message) == word and code.message(word) == message
        assert codec.encode(message).tolist() == [list(word[0])]
        assert tuple(codec.decode(impl.corrupt(impl.compose(word), code.t)).message) == message


@pytest.mark.parametrize("family", FAMILIES)
def test_the_codec_decodes_as_the_spec_does(family):
    """Readouts are damaged up to the budget and past it. At t = 3 these codes are ambiguous."""
    rng, outcomes = Random(0), set()
    for t in (1, 3):
        code = named(f"{family}:n=32,t={t}")
        codec = impl.get_code(code)
        for errors in [0, 1, 1, 2, 3, 4] * 2:
            Y = impl.corrupt(
                impl.compose(code.random_codeword(rng)), errors, seed=rng.randrange(99)
            )
            try:
                expected = code.message(code.decode(Y).codeword)
            except DecodingError as error:
                expected = error.reason
            batch = codec.decode_batch(Y[None])
            assert (batch.reasons[0] or tuple(batch.messages[0])) == expected
            outcomes.add(isinstance(expected, tuple))
    assert outcomes == {True, False}


@pytest.mark.parametrize("family", ["backwards", "paths", "margin"])
def test_every_way_to_say_the_order_is_certified_and_refuted(family):
    code = named(f"{family}:n=64,t=1")
    assert certify(code, engine="algebraic").verdict == "certified"
    assert certify(code, 2, engine="algebraic").verdict == "refuted"


def defined_by(texts, n):
    conditions = function_of(texts)

    def random_code(c, n):
        return conditions(c, n)

    return get_spec(construction(random_code)(n=n))


def affine_encoder(seed):
    rng = Random(seed)
    rows = [[rng.getrandbits(1) for _ in range(4)] for _ in range(rng.randint(0, 4))]
    zeros, ones, reverse = rng.randint(3, 9), rng.randint(0, 2), rng.getrandbits(1)

    def affine(message, k):
        checks = [sum(a * b for a, b in zip(row, [*message, 1])) % 2 for row in rows]
        return ([0] * zeros + [*message, *checks] + [1] * ones)[:: -1 if reverse else 1]

    return get_spec(construction.encoder(affine)(k=3))


def least_distances(words):
    """The least number of bad sizes, and of compositions that one word has and the other lacks."""
    masses = impl.compose(np.array(words, np.uint8))
    pairs = np.triu_indices(len(words), 1)
    (a, b), (x, y) = (np.moveaxis(masses[side], 2, 0) for side in pairs)
    same = (a == x) & (b == y)
    shared = np.where(same, 2, (a == x) | (a == y) | (b == x) | (b == y))
    return {"size": (~same).sum(axis=1).min(), "edit": (2 - shared).sum(axis=1).min()}


@pytest.mark.parametrize("seeds", [range(40), pytest.param(range(40, 300), marks=pytest.mark.slow)])
def test_no_algebraic_bound_exceeds_the_distance_of_a_random_code(seeds):
    random = (random_definition(seed) for seed in seeds)
    codes = [defined_by(*each) for each in random if 1 < len(words_of(*each)) < 200]
    bounded = set()
    for code in filter(
        lambda code: code.structure.has_order, [*codes, *map(affine_encoder, seeds)]
    ):
        for model, least in least_distances([*code.codewords()]).items():
            assert not Lower(code, model).prove(int(least), 2**24, Budget(60)), code.params.made_by
            if Lower(code, model).prove(2, 2**24, Budget(60)):
                bounded.add((code.params.made_by.encodes, code.structure.ordered))
    assert len(bounded) >= 3


def test_a_long_affine_encoder_gets_an_algebraic_bound():
    @construction.encoder
    def tripled(message, k):
        return [0] * (6 * k) + [b for bit in message for b in (bit, 0, bit, 0, bit, 0)]

    assert certify(tripled(k=40), 1, engine="algebraic").verdict == "certified"


def test_info_counts_a_long_code_and_names_a_larger_coset():
    found = run_json("info", "paths:n=48", *DEFINE)
    assert found["size"] == int(found["size_in_full"]) < found["larger_coset"]["size"]
    assert abs(found["log2_size"] - log2(comb(48, 24) / 25 / 4)) < 0.01  # a quarter of Catalan's
    assert [change["condition"] for change in found["larger_coset"]["changes"]] == [2, 3]
    printed = " ".join(run("info", "paths:n=48", *DEFINE).stdout.split())
    changes = "1 to the right-hand side of condition 2, and 1 to the right-hand side of condition 3"
    assert f"add {changes}" in printed


def test_the_encoder_loses_few_bits_at_n_255():
    found = run_json("info", "ternary:n=255", *DEFINE), run_json("info", "margin:n=255", *DEFINE)
    assert all(0 <= each["log2_size"] - each["k"] <= 2 for each in found)
    assert get_spec("grs:n=255,t=1").k >= log2(comb(256, 128) / 257**2) - 5


def test_a_size_that_is_out_of_reach_is_labelled():
    found = run_json("info", "grs:n=130,t=2")
    assert found["size"] is found["log2_size"] is None and "syndromes" in found["why_not_counted"]
    assert found["k"] <= found["log2_size_lower"] < found["log2_size_estimate"]
    assert found["log2_size_upper"] == log2(comb(131, 65))


def test_a_condition_that_is_left_out_is_named_wherever_it_is():
    found = run_json("info", "few_pairs:n=40", *DEFINE)
    assert found["k"] is found["log2_size"] is None
    assert all("condition 4 (" in found[key] for key in ("why_not_counted", "note"))
    assert "long_codes.py, line" in found["note"]
    assert "leaves out condition 4" in run_json("certify", "few_pairs:n=40", *DEFINE)["note"]
    assert "leaves out condition 2" in run_json("certify", "short_runs:n=40", *DEFINE)["note"]
    assert run_json("certify", "paths:n=40", *DEFINE)["note"] == ""


@pytest.mark.parametrize(
    ("conditions", "reason"),
    [
        (lambda c: [sum(c) % 2 == 0], "not seen to make every word ordered"),
        (lambda c: [ordered(c), c[0] == 1, c[-1] == 0], "no word meets all its conditions"),
        (lambda c: [ordered(c), sum(c) <= 1, sum(c[::3]) % 5 == 1], "for every setting of the"),
        (
            lambda c: [ordered(c), sum(3**i * b for i, b in enumerate(c)) % (2**31 - 1) == 0],
            "too many",
        ),
    ],
)
def test_a_code_without_an_encoder_is_refused_for_the_true_reason(conditions, reason):
    @construction
    def refused(c, n):
        return conditions(c)

    with pytest.raises(InputError, match=reason):
        get_spec(refused(n=40)).encode([0])


def test_a_certificate_holds_the_size_and_recheck_counts_again():
    run("certify", "margin:n=64", *DEFINE, "-o", "c.json")
    stored = json.loads(Path("c.json").read_text())
    assert stored["target"]["log2_size"] == round(
        run_json("info", "margin:n=64", *DEFINE)["log2_size"], 6
    )
    run("recheck", "c.json", *DEFINE)
    stored["target"]["log2_size"] += 1
    Path("c.json").write_text(json.dumps(stored))
    assert "log2_size" in run("recheck", "c.json", *DEFINE, status=1).stdout


@pytest.mark.slow
def test_design_and_sweep_measure_a_long_code():
    margin = run_path(DEFINE[1])["margin"]
    mine = {row["code"]: row["k"] for row in design(margin, n=64, t=1)}
    assert mine["margin:n=64,t=1"] == 55 and mine["grs:n=64,t=1"] == 44
    shortest = next(row for row in design(margin, k=55, t=1) if row["origin"] == "yours")
    assert get_spec(margin(n=shortest["n"] - 1)).k < 55 <= shortest["k"]
    (row,) = sweep(margin(n=64))
    assert row["k"] == 55 and row["log2_size"] == log2(margin(n=64).params.size)


@pytest.mark.slow
def test_a_file_survives_errors_at_n_1023():
    data, name = Random(0).randbytes(2000), "checked:n=1023"
    Path("in.bin").write_bytes(data)
    run("pack", name, "in.bin", "-o", "words.txt", *DEFINE)
    run("compose", "words.txt", "-o", "clean.txt")
    run("corrupt", "clean.txt", "-t", 2, "-o", "read.txt")
    run("unpack", name, "read.txt", "-o", "out.bin", *DEFINE)
    assert Path("out.bin").read_bytes() == data


@pytest.mark.slow
def test_the_guard_finds_no_difference():
    assert (
        "No difference"
        in run("guard", "paths:n=40", "grs:n=40,t=1", "--examples", 5, *DEFINE).stdout
    )
