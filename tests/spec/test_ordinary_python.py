"""Natural ways to state conditions are traced, or else the message gives a rewrite that is."""

import re
from functools import cache, reduce
from itertools import accumulate, combinations, groupby, product
from operator import xor
from pathlib import Path

import numpy as np
import pytest

from affixcodes import spec
from affixcodes.definitions import register
from affixcodes.spec.model import compose, distance, is_ordered
from affixcodes.verify import certify, minimum_distance

N = 11  # the least length that is listed from the gates, and not by calling the function


@cache
def matrix(n):
    return np.random.default_rng(n).integers(2, size=(3, n))


def columns(n):
    return [int(column) for column in (1, 2, 4) @ matrix(n)]


def defined(body):
    """In a file, so that a message can quote its line."""
    lines = body if "return" in body else f"return {body}"
    lines = "H, m = matrix(n), n // 2\nP, S = prefix_weights(c), suffix_weights(c)\n" + lines
    text = "@construction\ndef f(c, n):\n" + "".join(f"    {line}\n" for line in lines.split("\n"))
    Path(file := f"way{abs(hash(body))}.py").write_text(text)
    space = {name: getattr(spec, name) for name in spec.__all__}
    space |= {"np": np, "matrix": matrix, "columns": columns, "xor": xor}
    space |= {"reduce": reduce, "accumulate": accumulate}
    exec(compile(text, file, "exec"), space)
    return space["f"]


@pytest.fixture(autouse=True)
def forgotten():
    with register.temporarily():
        yield


@cache
def brute_force(meaning, n=N):
    return [(c,) for c in product((0, 1), repeat=n) if meaning(c)]


def meets_checks(c):
    return reduce(xor, (column for column, bit in zip(COLUMNS, c) if bit), 0) == 0


def has_even_prefix_sums(c):
    return is_ordered(c) and meets_checks([weight % 2 for weight in accumulate(c)])


def is_balanced(c):
    return sum(c) == len(c) // 2


def is_nearly_balanced(c):
    return abs(c.count(0) - c.count(1)) <= 3


def has_no_three_ones(c):
    return "111" not in "".join(map(str, c))


def has_short_runs(c):
    return max(len([*run]) for _, run in groupby(c)) <= 3


def is_varshamov_tenengolts(c):
    return sum(i for i, bit in enumerate(c, 1) if bit) % (len(c) + 1) == 0


def starts_with_01(c):
    return c[:2] == (0, 1)


def is_dyck_after_a_bit(c):
    heights = [*accumulate(1 if bit else -1 for bit in c[1:])]
    return min(heights) >= 0 == heights[-1]


def has_a_weight_of_2_or_5(c):
    return sum(c) in (2, 5)


def has_no_remainder(c):
    """Modulo x^3 + x + 1, by long division."""
    number = int("".join(map(str, c)), 2)
    while number > 7:
        number ^= 0b1011 << number.bit_length() - 4
    return number == 0


COLUMNS = columns(N)
INTEGER_TYPES = ["bool", "int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64"]
WAYS = {
    is_ordered: [
        "ordered(c)",
        "[p <= s for p, s in zip(P, S)]",
        "[sum(c[:j]) <= sum(c[-j:]) for j in range(1, m + 1)]",
        "[c[:j].count(1) <= c[::-1][:j].count(1) for j in range(1, m + 1)]",
        "np.cumsum(c) <= np.cumsum(c[::-1])",
        "np.all(np.cumsum(c[::-1]) - np.cumsum(c) >= 0)",
        "(h >= 0 for h in accumulate(b - a for a, b in zip(c, reversed(c))))",
    ],
    meets_checks: [
        *(f"H.astype(np.{kind}) @ c % 2 == 0" for kind in INTEGER_TYPES),
        "(H @ c % 2 == 0).all()",
        "np.dot(H, c) & 1 == 0",
        "c @ H.T % 2 == np.zeros(3, int)",
        "np.mod((H * c).sum(axis=1), 2) != 1",
        "[s % 2 == 0 for s in H @ np.array(c)]",
        "[sum(a * b for a, b in zip(row, c)) % 2 == 0 for row in H.tolist()]",
        "[reduce(xor, (c[i] for i in np.flatnonzero(row))) == 0 for row in H]",
        "has_syndrome(H, c)",
        "s = 0\nfor column, bit in zip(columns(n), c):\n    s ^= column * bit\nreturn s == 0",
        "reduce(xor, (column & -bit for column, bit in zip(columns(n), c))) == 0",
        "reduce(xor, (lookup([0, column], bit) for column, bit in zip(columns(n), c))) == 0",
        "np.bitwise_xor.reduce(np.array(columns(n)) * c) == 0",
    ],
    has_even_prefix_sums: [
        "ordered(c) & (H @ P % 2 == 0).all()",
        "[ordered(c), has_syndrome(H, P)]",
        "ordered(c), reduce(xor, (a * (p % 2) for a, p in zip(columns(n), P))) == 0",
    ],
    has_no_remainder: [
        "s = 0\nfor bit in c:\n    s = s << 1 | bit\n    s ^= (s >> 3) * 0b1011\nreturn s == 0",
    ],
    is_balanced: [
        "sum(c) == m",
        "c.count(1) == m",
        "c.count(0) == c.count(1) + n % 2",
        "sum(c) == (n - n % 2) / 2",
        "np.sum(c) == m",
        "(P[-1] >= m) & (P[-1] < m + 0.5)",
    ],
    is_nearly_balanced: [
        "abs(2 * sum(c) - n) <= 3",
        "abs(sum(c) - n / 2) < 2",
        "[n / 2 - 1.6 <= sum(c), n / 2 - sum(c) >= -1.75]",
    ],
    has_no_three_ones: [
        "runs_at_most(c, 2, bit=1)",
        "[c[i : i + 3] != (1, 1, 1) for i in range(n - 2)]",
        "[a & b & d == 0 for a, b, d in zip(c, c[1:], c[2:])]",
        "np.convolve(c, [1, 1, 1]) < 3",
    ],
    has_short_runs: [
        "runs_at_most(c, 3)",
        "[sum(c[i : i + 4]) % 4 != 0 for i in range(n - 3)]",
    ],
    is_varshamov_tenengolts: [
        "sum(i * bit for i, bit in enumerate(c, 1)) % (n + 1) == 0",
        "np.arange(1, n + 1) @ c % (n + 1) == 0",
        "has_syndrome([range(1, n + 1)], c, modulus=n + 1)",
    ],
    starts_with_01: ["(c[0] == 0) & (c[1] == 1)", "c[:2] == (0, 1)", "c[0] < c[1]"],
    is_dyck_after_a_bit: [
        "dyck(c[1:])",
        "[w >= j / 2 for j, w in enumerate(accumulate(c[1:]), 1)] + [sum(c[1:]) == m]",
    ],
    has_a_weight_of_2_or_5: [
        "(sum(c) == 2) | (sum(c) == 5)",
        "lookup([w in (2, 5) for w in range(n + 1)], sum(c))",
        "(np.subtract(P[-1:], [2, 5]) == 0).any()",
    ],
}


@pytest.mark.parametrize(("meaning", "body"), [(m, body) for m in WAYS for body in WAYS[m]])
def test_a_way_is_traced_and_lists_the_words_that_it_means(meaning, body):
    code = defined(body)(n=N)
    assert not code.params.caveat
    assert list(code.codewords()) == brute_force(meaning)
    for word in brute_force(meaning)[::7]:
        assert all(checks.holds(word) for checks in code.structure.checks)


@pytest.mark.parametrize("body", WAYS[is_ordered])
def test_the_order_is_found_at_a_real_length(body):
    assert defined(body)(n=64).structure.ordered


@pytest.mark.parametrize("body", WAYS[meets_checks])
def test_every_row_of_a_check_matrix_is_found_at_a_real_length(body):
    found = defined(body)(n=64).structure.checks
    assert {checks.modulus for checks in found} == {2}
    rows = np.hstack([[checks.column(i) for i in range(64)] for checks in found]).T
    assert rows.tolist() == matrix(64).tolist()


def test_a_shift_register_keeps_its_checks_at_a_real_length():
    found = defined(WAYS[has_no_remainder][0])(n=200).structure.checks
    assert sum(checks.count for checks in found) == 3


@pytest.mark.slow
@pytest.mark.parametrize("body", WAYS[has_even_prefix_sums])
def test_the_algebraic_engine_agrees_with_brute_force(body):
    readouts = map(compose, brute_force(has_even_prefix_sums))
    least = min(distance(X, Y) for X, Y in combinations(readouts, 2))
    assert minimum_distance(defined(body)(n=N), engine="algebraic").exact == least


@pytest.mark.slow
def test_a_syndrome_over_gf_64_is_certified_at_a_real_length():
    """Each side's parities lie in a Hamming code, so two words differ at 3 sizes j and n − j."""
    syndrome = "reduce(xor, (j * (w % 2) for j, w in enumerate(X[:m], 1)))"
    body = f"ordered(c), [{syndrome} == 0 for X in (P, S)]"
    outcome = certify(defined(body)(n=65), 2, engine="algebraic")
    assert outcome.verdict == "certified" and outcome.method.startswith("algebraic")


@pytest.mark.parametrize(
    "body",
    [
        "[not c[0]]",
        "[not sum(c) % 2]",
        "not ordered(c)",
        "ordered(c) and sum(c) % 2 == 0",
        "[c[0] == 1 or not c[2]]",
        "all(c[:2]) | (c[3] == 1)",
        "not (c[0] and c[1] < c[2])",
        "[2 <= sum(c) < 4]",
        "sum(c) in (1, 4)",
        "sum(c) not in {1, 4}",
        "all(p <= s for p, s in zip(P, S))",
        "[sum(c) > 1, all(c[:2])]",
        "any(a > b for a, b in zip(c, c[1:]))",
        "not any(s % 2 for s in H @ c)",
        "not np.any(H @ c % 2)",
        "x = all(c[i] for i in range(n) if i % 3)\nreturn [x == 0]",
        "max(P[:3]) <= 1",
        "min(s - p for p, s in zip(P, S)) >= 0",
        "int(c[0] == c[1]) + c[2] == 1",
        "list(c).count(0) == 2",
        "sum(i for i, bit in enumerate(c) if bit) % 3 == 0",
        "sum(1 if bit else -1 for bit in c) == 0",
        "[5, 7, 7][c[0] + c[1]] == 7",
        "H @ np.array(c) % 2 == 0",
        "[H.dot(c) % 2 == 0]",
        "s = 0\nfor i, bit in enumerate(c):\n    if bit == 1: s ^= i + 1\nreturn s == 0",
        "conditions = []\nif c[0] > c[1]: return False\nreturn conditions",
    ],
)
def test_the_rewrite_in_a_message_is_traced_and_means_the_same(body):
    code = defined(body)(n=6)
    found = re.search(
        r"line \d+ .*, in `(.*)`. Write `(.*)` in place of `(.*)`", code.params.caveat
    )
    line, new, old = found.groups()
    assert line in f"return {body}"
    rewritten = defined(body.replace(old, new))(n=6)
    assert not rewritten.params.caveat
    assert list(rewritten.codewords()) == list(code.codewords())


def test_each_condition_knows_its_line_and_the_hash_does_not():
    body = "return [\n    ordered(c),\n    sum(c) % 2 == 0,\n]"
    params = defined(body)(n=4).params
    trace = params.words.conditions.trace
    lines = [trace.place_of(node)[-6:] for node in trace.graph.conjuncts(trace.outputs)]
    assert lines == ["line 6", "line 6", "line 7"]
    assert defined("\n" + body)(n=4).params.definition == params.definition
