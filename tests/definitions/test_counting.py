"""Counting, order, the derived encoder and the decoder, each against brute force."""

from collections import Counter
from dataclasses import replace
from itertools import accumulate, product
from math import comb, prod
from random import Random

import numpy as np
import pytest
from random_conditions import constraints_of, random_definition, traced, words_of

from affixcodes.definitions.counting import affine, order, reading, sizes, trellis
from affixcodes.definitions.counting import encoder as encoders
from affixcodes.definitions.counting.constraints import Check
from affixcodes.definitions.counting.cosets import count_cosets, parity_coset_sizes
from affixcodes.definitions.counting.decoding import ordered_strings_near, weight_checks
from affixcodes.impl.components.derived import DerivedNumbering
from affixcodes.impl.components.detours import MOST_STRINGS, DetourSearch
from affixcodes.spec import compose
from affixcodes.spec.components import switches
from affixcodes.spec.contract import cost, erasures
from affixcodes.spec.errors import OutOfReachError
from affixcodes.spec.structure import Equations, Fixed, ordered_structure

SEEDS = range(120)


def definitions(others=0, seeds=SEEDS):
    for seed in seeds:
        texts, n = random_definition(seed, others)
        yield constraints_of(texts, n), words_of(texts, n)


def heights(c):
    return list(accumulate(b - a for a, b in zip(c[: len(c) // 2], c[::-1])))


def check_sizes():
    for given, words in definitions():
        assert not given.left_out
        assert sizes.measure(given).exact == len(words)


def check_bounds_on_sizes():
    for given, words in definitions(others=1, seeds=range(40)):
        size = sizes.measure(given, lambda strings, words={*words}: [c in words for c in strings])
        assert size.lower <= len(words) <= size.upper


def check_heights():
    for (given, words), sign in product(definitions(), (1, -1)):
        least = order.least_heights(given, sign)
        assert all((sign * np.array(heights(c)) >= least).all() for c in words)


def check_encoders():
    derived = 0
    for given, words in definitions():
        try:
            encoder = encoders.encoder_of_constraints(given)
        except OutOfReachError:
            continue
        encoded = [*map(encoder.unrank, range(encoder.size))]
        assert {*encoded} <= {*words}
        assert [*map(encoder.rank, encoded)] == [*range(encoder.size)]
        assert given.checks or encoder.size == len(words)
        derived += 1
    assert derived > len(SEEDS) // 3


def random_encoder(seed):
    rng, k = Random(seed), 4
    pieces = [
        lambda i, j: f"c[{i}]",
        lambda i, j: f"1 - c[{i}]",
        lambda i, j: f"c[{i}] ^ c[{j}]",
        lambda i, j: f"(3 * c[{i}] + P[{j}] + 1) % 2",
        lambda i, j: f"(c[{i}] == c[{j}]) * 1",
        lambda i, j: f"c[{i}] & c[{j}]",
        lambda i, j: f"(P[{i}] + c[{j}]) % 3 % 2",
        lambda i, j: f"{i % 2}",
    ]
    texts = [
        rng.choice(pieces)(rng.randrange(k), rng.randrange(k)) for _ in range(rng.randint(4, 9))
    ]
    return traced(texts, k)


def check_affine_outputs():
    for trace in map(random_encoder, SEEDS):
        words = [trace.at(message) for message in product((0, 1), repeat=trace.graph.inputs)]
        outputs = affine.outputs_modulo_2(trace.graph, trace.outputs)
        for mask, constant in affine.parity_checks(outputs):
            assert {sum(b & mask >> i for i, b in enumerate(c)) % 2 for c in words} == {constant}
        for sign in (1, -1):
            least = affine.least_output_heights(outputs, sign)
            assert (sign * np.array([*map(heights, words)]) >= least).all()


ARGUMENTS = [
    check_sizes,
    check_bounds_on_sizes,
    check_heights,
    check_encoders,
    check_affine_outputs,
]


@pytest.mark.parametrize("check", ARGUMENTS)
def test_an_argument_agrees_with_brute_force(check):
    check()


@pytest.mark.parametrize(
    ("module", "right", "wrong", "check"),
    [
        (reading, "low=limit + 1", "low=limit", check_sizes),
        (reading, "and high < form.modulus", "", check_bounds_on_sizes),
        (reading, "1 - list(wanted.values()).count(0)", "1", check_sizes),
        (trellis, "(low - least)[active]", "(low - most)[active]", check_sizes),
        (trellis, "high - factor * lightest", "high", check_sizes),
        (order, "limits - heaviest", "limits - heaviest + 1", check_heights),
        (order, "bound += coefficient * bit", "bound += abs(coefficient) * bit", check_heights),
        (encoders, "moves[moves < 0].sum()", "0", check_encoders),
        (affine, "graph.ranges[b][0] % 2 == 0", "True", check_affine_outputs),
        (affine, "-factor if constant else factor", "factor", check_affine_outputs),
    ],
)
def test_a_planted_fault_is_caught(module, right, wrong, check, plant):
    plant(module, right, wrong)
    with pytest.raises(AssertionError):
        check()


@pytest.fixture
def plant(monkeypatch):
    """Swap the code of a module's functions in place, so that every importer sees the fault."""

    def functions(namespace):
        for name, value in namespace.items():
            if getattr(value, "__module__", None) == namespace["__name__"]:
                members = vars(value).items() if isinstance(value, type) else [("", value)]
                yield from (((name, key), f) for key, f in members if hasattr(f, "__code__"))

    def plant(module, right, wrong):
        source = module.__loader__.get_source(module.__name__)
        assert source.count(right) == 1
        faulty = {"__name__": module.__name__, "__package__": module.__package__}
        exec(source.replace(right, wrong), faulty)
        originals = dict(functions(vars(module)))
        for key, function in functions(faulty):
            monkeypatch.setattr(originals[key], "__code__", function.__code__)

    return plant


def test_the_larger_coset_is_the_code_with_the_stated_changes():
    larger = 0
    for given, words in definitions():
        checks = tuple(c._replace(origin=(i, None)) for i, c in enumerate(given.checks))
        unchecked = sizes.exact_size(replace(given, checks=()))
        if coset := sizes.exact_size(replace(given, checks=checks)).largest_coset:
            add = {change.condition: change.add for change in coset.changes}
            moved = (
                c._replace(target=(c.target + add.get(i, 0)) % c.modulus)
                for i, c in enumerate(checks)
            )
            other = sizes.exact_size(replace(given, checks=tuple(moved)))
            assert other.exact == coset.size > len(words) and not other.largest_coset
            larger += 1
        else:
            assert len(words) * prod(check.modulus for check in checks) >= unchecked.exact
    assert larger > 10


def test_cosets_of_checks_on_the_parities_are_counted_above_a_least_height():
    rng, n, least = Random(0), 11, [1, 2, 2, 2, 1]
    columns, expected = [(rng.getrandbits(3), rng.getrandbits(3)) for _ in least], Counter()
    for c in product((0, 1), repeat=n):
        syndrome = 0
        for j, (front, back) in enumerate(columns, 1):
            syndrome ^= front * (sum(c[:j]) % 2) ^ back * (sum(c[-j:]) % 2)
        expected[syndrome] += all(h >= low for h, low in zip(heights(c), least))
    assert parity_coset_sizes(n, columns, least) == [expected[s] for s in range(8)]


def test_long_codes_have_the_sizes_that_formulas_give():
    def size(*texts):
        return sizes.measure(constraints_of(texts, 200)).exact

    assert size("ordered(c)") == comb(201, 100)
    assert size("dyck(c)") == comb(200, 100) // 101  # Catalan's number
    assert size("sum(c) == 70") == comb(200, 70)
    fibonacci = [1, 2]
    while len(fibonacci) <= 200:
        fibonacci.append(sum(fibonacci[-2:]))
    assert size("runs_at_most(c, 1, 1)") == fibonacci[200]
    # Varshamov and Tenengolts's code, by Ginzburg's formula for n + 1 = 3 · 67.
    vt = "sum(i * x for i, x in enumerate(c, 1)) % 201 == 0"
    assert size(vt) == (2**201 + 2 * 2**67 + 66 * 2**3 + 132 * 2) // 402


def test_bounds_on_long_prefixes_are_counted_for_each_weight():
    texts, n = ("ordered(c)", "*(abs(2 * P[j] - j - 1) <= 3 for j in range(n))"), 13
    given = constraints_of(texts, n)
    whole = trellis.build_trellis(given).states_built
    with pytest.raises(OutOfReachError):
        trellis.build_trellis(given, most_states=whole - 1)
    long = constraints_of(texts, 64)
    by_weight = sum(
        sizes.measure(constraints_of((*texts, f"sum(c) == {w}"), 64)).exact for w in (31, 32, 33)
    )
    assert sizes.exact_size(long, 2**24).exact == by_weight
    assert sizes.exact_size(given).exact == len(words_of(texts, n))


def test_a_narrowed_trellis_keeps_most_words_and_no_others():
    given = constraints_of(("ordered(c)", "sum(c) == 20"), 64)
    (whole,), (narrowed,) = (count_cosets(trellis.build_trellis(given, w), ()) for w in (None, 24))
    assert whole / 4 < narrowed < whole


@pytest.mark.parametrize(
    ("texts", "sign"),
    [
        (["dyck(c)"], -1),
        (["dyck(c[::-1])"], 1),
        (["ordered(c[::-1])"], -1),
        (["ordered(c[1:-1]), c[0] == 0, c[-1] == 1"], 1),
        (["ordered(c[1:-1]), c[0] == 0"], 1),
        (["sum(c[:2]) == 0, c[-1] + c[-2] == 2, *(S[j] >= P[j] + 2 for j in range(2, 32))"], 1),
        (["*(2 * P[j] <= j + 1 for j in range(32)), *(2 * S[j] > j for j in range(32))"], 1),
        (["sum(c) == n // 2, *(sum(2 * x - 1 for x in c[:j]) >= 0 for j in range(1, n))"], -1),
        (["ordered(c[1:-1])"], 0),
        (["dyck(c[:-2])"], 0),
    ],
)
def test_the_order_is_proven_however_it_is_said(texts, sign):
    proven = order.proven_order(constraints_of(texts, 64))
    assert proven == {1: "ordered", -1: "reversed", 0: None}[sign]


def test_checks_beyond_the_table_are_solved_by_blocks(monkeypatch):
    monkeypatch.setattr(switches, "_LARGEST_TABLE", 8)
    rng, n = Random(0), 80
    checks = [Check(np.array([rng.randrange(m) for _ in range(n)]), 1, m) for m in (7, 5, 4, 2)]
    given = replace(constraints_of(["ordered(c)"], n), checks=tuple(checks))
    encoder = encoders.derive_encoder(given)
    assert len(encoder.solver.corrections) == 3
    messages = np.random.default_rng(0).integers(2, size=(300, encoder.k), dtype=np.uint8)
    words = DerivedNumbering(encoder).encode(messages)
    assert all((words @ row % modulus == 1).all() for row, _, modulus, _ in checks)
    assert min(min(heights(c)) for c in words.tolist()) >= 0


def test_the_fast_numbering_is_the_plain_one():
    for given, words in definitions(seeds=range(60)):
        try:
            encoder = encoders.encoder_of_constraints(given)
        except OutOfReachError:
            continue
        fast, plain = DerivedNumbering(encoder), [*map(encoder.unrank, range(2**encoder.k))]
        messages = np.array([*product((0, 1), repeat=encoder.k)], np.uint8)
        assert fast.encode(messages).tolist() == [*map(list, plain)]
        carries = np.ones(len(words), bool)
        found = fast.messages(np.array(words, np.uint8), carries)
        assert carries.tolist() == [c in plain for c in words]
        assert fast.encode(found[carries]).tolist() == np.array(words)[carries].tolist()


@pytest.mark.parametrize("seed", range(12))
def test_both_searches_for_detours_find_what_brute_force_finds(seed):
    rng, n, sign = Random(seed), 7 + seed % 4, (-1) ** (seed // 4)
    blocks = [
        Equations(m, [[rng.randrange(m) for _ in range(n)] for _ in range(rows)], [0] * rows, n)
        for m, rows in ((2, 1 + seed % 3), (5, seed % 2))
        if rows
    ]
    fixed = (Fixed(0, range(3, 4), 0),) * (seed % 5 == 0)
    structure = ordered_structure(n, *blocks, fixed=fixed)
    checks = weight_checks(structure if sign == 1 else structure.reversed_order(), n)
    strings = [c for c in product((0, 1), repeat=n) if min(sign * h for h in heights(c)) >= 0]
    words = [c for c in strings if all(b.holds((c,)) for b in blocks) and not (fixed and c[2])]
    search = DetourSearch(checks, n)
    for _ in range(40):
        t, Y, other = (
            rng.randrange(5),
            [*compose([rng.choice(words)])],
            compose([rng.choice(strings)]),
        )
        for j in rng.sample(range(n), rng.randint(0, t + 1)):
            Y[j] = rng.choice([(), other[j], tuple(sorted(rng.choices(range(j + 2), k=2)))])
        expected = [c for c in words if cost((c,), tuple(Y)) <= 2 * t]
        assert sorted(ordered_strings_near(tuple(Y), t, checks)) == expected
        masses = np.array([[Y_j or (-1, -1) for Y_j in Y]], np.int32)
        (found,), (count,) = search.strings_near(masses, np.array([(2 * t - erasures(Y, 1)) // 2]))
        assert count == min(len(expected), MOST_STRINGS)
        assert len({*map(tuple, found[:count].tolist())} & {*expected}) == count
