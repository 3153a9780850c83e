"""The traced form of a user's function is that function, or it is not used."""

from fractions import Fraction
from itertools import product
from random import Random

import numpy as np
import pytest

from affixcodes.definitions import circuits, digits, graph, register, symbols
from affixcodes.definitions.mistakes import DefinitionError
from affixcodes.spec import InputError, construction, ordered, prefix_weights, suffix_weights
from affixcodes.spec.model import is_ordered


@pytest.fixture(autouse=True)
def forgotten():
    with register.temporarily():
        yield


def defined(body, **names):
    """As in a notebook: there is no file."""
    space = {"construction": construction, "np": np, "Fraction": Fraction, **names}
    space |= {f.__name__: f for f in (ordered, prefix_weights, suffix_weights)}
    lines = body if "return" in body else f"return [{body}]"
    text = "@construction\ndef f(c, n):\n" + "".join(f"    {line}\n" for line in lines.split("\n"))
    exec(compile(text, "<cell>", "exec"), space)
    return space["f"]


def members(f, n):
    return [(c,) for c in product((0, 1), repeat=n) if all(f(c, n))]


def expression(rng, depth):
    if not depth:
        return rng.choice([f"c[{rng.randrange(5)}]"] * 4 + ["sum(c)", f"({constant(rng)})"])
    a, b = expression(rng, depth - 1), expression(rng, rng.randrange(depth))
    operator = rng.choice(["+", "+", "-", "*", "&", "|", "^", "<", "<=", ">", ">=", "==", "!="])
    return rng.choice(
        [
            *[f"({a} {operator} {b})", f"({b} {operator} {a})"] * 3,
            *(f"({a} {sign} {constant(rng) or 1})" for sign in ("%", "%", "//", "*", "*")),
            f"({a} {rng.choice(['<<', '>>', '**'])} {rng.randrange(4)})",
            f"{rng.choice(['-', '+', 'abs', '-1 - '])}({a})",
            f"(~({a} + 0))",
            f"pow({a}, {rng.randrange(5)}, {constant(rng) or 1})",
        ]
    ).join("()")


def constant(rng):
    return rng.choice([rng.randint(-9, 9), rng.randint(0, 4), 255, 256, 2**64, -(2**70) - 1])


def check_random_function(seed):
    rng, strings = Random(seed), list(product((0, 1), repeat=5))
    text = expression(rng, rng.randint(1, 4))
    values = sorted({eval(text, {"c": c}) for c in strings})
    f = defined(", ".join(f"{text} == {value}" for value in values))
    conditions = f(n=5).params.words.conditions
    assert conditions.trace, (text, conditions.why_untraced)
    assert conditions.circuit.evaluate(strings) == [f(c, 5) for c in strings], text
    f = defined(f"{text} == {rng.choice(values)}")
    structure = f(n=5).structure
    for word in members(f, 5):
        assert all(checks.holds(word) for checks in structure.checks), text
        assert all(word[0][at[0] - 1] == bit for _, at, bit in structure.fixed), text
        assert not structure.ordered or is_ordered(word[0])


def test_random_arithmetic_is_traced_exactly():
    for seed in range(150):
        check_random_function(seed)


def without_carries(rng, depth):
    """Mostly what a syndrome is built from, and now and then a step that spoils that."""
    if not depth:
        bit = rng.choice([f"c[{rng.randrange(5)}]", f"(sum(c[{rng.randrange(4)}:]) % 2)"])
        column = rng.randrange(16)
        return rng.choice([bit, f"({column} * {bit})", f"(-{bit} & {column})", f"(3 - {bit})"])
    a, b = without_carries(rng, depth - 1), without_carries(rng, rng.randrange(depth))
    steps = [f"{a} ^ {b}"] * 6 + [
        f"{a} << 4 | {b}",
        f"{a} + {b}",
        f"{a} & {b}",
        f"({a} == {b}) + 0",
    ]
    steps += [f"{a} {sign} {rng.randint(1, 8)}" for sign in ("^", "&", "|", "*", "%", "//", "-")]
    return f"({rng.choice(steps)})"


def misread_digits(seeds):
    """How many random equations were read as checks, and how many of those wrongly."""
    read = wrong = 0
    for rng in map(Random, seeds):
        text, strings = without_carries(rng, rng.randint(1, 3)), [*product((0, 1), repeat=5)]
        f = defined(f"{text} == {eval(text, {'c': rng.choice(strings)})}")
        trace = f(n=5).params.words.conditions.trace
        if (forms := digits.DigitChecks(trace.graph).equivalent_to(trace.outputs[0])) is not None:
            met = [
                (c,)
                for c in strings
                if not any(
                    (sum(c[i] for i in terms) + constant) % 2 for terms, constant, _ in forms
                )
            ]
            read, wrong = read + 1, wrong + (met != members(f, 5))
    return read, wrong


def test_the_checks_on_digits_say_exactly_what_the_equation_says(monkeypatch):
    read, wrong = misread_digits(range(300))
    assert read > 150 and not wrong
    monkeypatch.setattr(digits, "_sum_without_carries", digits._exclusive_or)
    assert misread_digits(range(100))[1]


@pytest.mark.parametrize(
    ("body", "why"),
    [
        ("c[0] == 0 and c[1] == 1", "branches"),
        ("c[0] == 0 or c[1] == 1", "branches"),
        ("not c[0]", "branches"),
        ("(1 if c[0] else c[1]) == 1", "branches"),
        ("min(c[:3]) == 0", "branches"),
        ("sorted(c)[1] == 0", "branches"),
        ("1 <= sum(c) <= 3", "branches"),
        ("sum(c) in (1, 2)", "branches"),
        ("list(c).count(1) == 2", "branches"),
        ("c != c[::-1]", "branches"),
        ("all(b <= 1 for b in c)", "branches"),
        ("sum(c) in {1, 2}", "set or a dict"),
        ("[5, 7][c[0]] == 5", "value"),
        ("int(c[0]) == 0", "value"),
        ("'11' not in ''.join(map(str, c))", "text"),
        ("f'{c[0]}' == '0'", "text"),
        ("sum(c) / 2 == 1", "divides"),
        ("0.5 * sum(c) == 1", "float"),
        ("7 % (1 + c[0]) == 0", "divisor"),
        ("(-1) ** c[0] == 1", "exponent"),
        ("sum(c).bit_count() == 1", "bit_count"),
        ("isinstance(c[0], int)", "type"),
        ("type(c[0]) == int", "`type`"),
        ("(c[0] == 1) is True", "`is`"),
        ("Fraction(sum(c)) == 2", "type"),
        ("np.uint8(3) * c[0] == 0", "uint8"),
        ("np.array(c, np.uint8).sum() == 2", "value"),
        ("np.dot([2**62] * n, c) >= 0", "wrap"),
        ("np.sum(np.array([c[0] == 1]) + np.array([c[1] == 1])) == 1", "truth values"),
        ("try:\n    return [bool(c[0])]\nexcept BaseException:\n    return [True]", "branches"),
        ("try:\n    return [c[0].real == 0]\nexcept BaseException:\n    return [True]", "real"),
    ],
)
def test_what_cannot_be_traced_is_noticed_and_listed_plainly(body, why):
    f = defined(body)
    code = f(n=6)
    assert why in code.params.caveat and "f cannot be traced: line " in code.params.caveat
    assert list(code.codewords()) == members(f, 6)
    assert not code.structure.checks and not code.structure.ordered


@pytest.mark.parametrize(
    ("test", "why"),
    [
        ("sum(c[::2]) == 0", "branches on a bit"),
        ("pow(2, sum(c[::2]), 101) == 1", "raises TypeError"),
    ],
)
def test_a_swallowed_exception_is_noticed_where_no_sample_would_show_it(test, why):
    body = f"try:\n    if {test} and sum(c) == 32:\n        return [False]\n"
    code = defined(body + "except BaseException:\n    pass\nreturn [ordered(c)]")(n=64)
    assert f"line 4 {why}" in code.params.caveat and not code.structure.ordered


def test_a_generator_inside_the_result_is_watched_too():
    body = "(((w == 37) is True) | ordered(c) for w in [sum(prefix_weights(c))])"
    code = defined(body)(n=40)
    assert "uses `is`" in code.params.caveat and not code.structure.ordered


@pytest.mark.parametrize(
    "body",
    [
        "ordered(c), sum(prefix_weights(c)) % 13 == 2",
        "(c[0] - 5 * sum(suffix_weights(c))) % -7 == -3, (c[1] == 0) | (c[2] != c[3])",
        "sum(b << 70 * i for i, b in enumerate(c)) % 1009 < 100",
        "np.dot(np.arange(n), c) % 5 == 0, sum(w * b for w, b in zip(np.arange(n), c)) > 20",
    ],
)
def test_the_listing_is_the_plain_function_s(body):
    f = defined(body)
    code, words = f(n=12), members(f, 12)
    assert not code.params.caveat and list(code.codewords()) == words
    assert [code.source.unrank(i) for i in range(0, len(words), 37)] == words[::37]
    assert [code.source.rank(word) for word in words] == list(range(len(words)))


def test_a_listing_of_many_blocks():
    """Ordered strings number C(n + 1, ⌊(n + 1)/2⌋), by Lemma 1."""
    assert defined("ordered(c)")(n=22).params.size == 1_352_078


@pytest.mark.parametrize(
    ("body", "is_ordered", "moduli", "fixed"),
    [
        ("ordered(c) & (sum(c) % 6 == 1)", True, [6], 0),
        ("[sum(c[:j]) <= sum(c[n - j :]) for j in range(1, n // 2 + 1)]", True, [], 0),
        ("[sum(c[:j]) <= sum(c[n - j :]) for j in range(1, n // 2)]", False, [], 0),
        ("[sum(c[:j]) < sum(c[n - j :]) for j in range(1, n // 2 + 1)]", True, [], 0),
        ("[sum(c[:j]) % 2 <= sum(c[n - j :]) for j in range(1, n // 2 + 1)]", False, [], 0),
        ("ordered(c[::-1]), ordered(c[1:])", False, [], 0),
        ("ordered(c) | (c[0] == 1), (sum(c) % 2 == 0) | (c[0] == 1)", False, [], 0),
        ("c[0] ^ c[1] ^ c[5] == 1, sum(c) & 3 == 0, sum(c) % 3 != 0", False, [2, 4], 0),
        ("sum(c) == n // 2, c[0] == 0, c[-1] != 0", False, [41], 2),
        ("sum(c[:9]) % 5 == sum(c[9:]) % 5", False, [5], 0),
    ],
)
def test_the_structure(body, is_ordered, moduli, fixed):
    code = defined(body)(n=40)
    found, word = code.structure, code.random_codeword(Random(1))
    assert found.ordered == is_ordered and len(found.fixed) == fixed
    assert [checks.modulus for checks in found.checks] == moduli
    assert word in code and all(checks.holds(word) for checks in found.checks)


@pytest.mark.parametrize("comparison", ["<", "<=", ">", ">="])
@pytest.mark.parametrize("sides", ["p + {} {} s", "s + {} {} p"])
def test_comparisons_with_a_margin_state_the_order_only_if_they_imply_it(sides, comparison):
    for margin in range(-2, 2):
        text = sides.format(margin, comparison)
        f = defined(f"{text} for p, s in zip(prefix_weights(c[:3]), suffix_weights(c))")
        if words := members(f, 7):
            assert f(n=7).structure.ordered == all(is_ordered(c) for (c,) in words), text


def test_a_check_matrix_is_traced_entry_by_entry_and_the_refusal_says_so():
    H = np.random.default_rng(0).integers(2, size=(3, 40))
    refused = defined("H @ np.array(c) % 2 == 0", H=H)(n=40)
    assert "a list with one comparison" in refused.params.caveat
    (checks,) = defined("[s % 2 == 0 for s in H @ c]", H=H)(n=40).structure.checks
    assert [list(checks.column(i)) for i in range(40)] == H.T.tolist()


@pytest.mark.parametrize("n", [6, 40])
@pytest.mark.parametrize("check", ["sum(draw(3) * b for b in c) % 3 == 0", "not c[draw(n)]"])
def test_checks_that_are_drawn_anew_on_each_call_are_a_mistake(check, n):
    with pytest.raises(DefinitionError, match="line 1: two calls give different results"):
        assert defined(check, draw=Random(0).randrange)(n=n).structure


def test_a_fault_in_the_graph_is_caught_by_the_plain_function(monkeypatch):
    monkeypatch.setitem(graph.OPERATIONS, "<=", lambda a, b: a < b)
    f = defined("ordered(c)")
    assert "differs from its traced form" in f(n=12).params.caveat
    assert list(f(n=12).codewords()) == members(f, 12)


def test_a_fault_in_the_gates_is_caught_by_the_plain_function(monkeypatch):
    monkeypatch.setattr(circuits, "signed_width", lambda low, high: 3)
    with pytest.raises(DefinitionError, match="differs from its traced form"):
        defined("sum(c) % 7 == 0")(n=12).encode([0] * 9)


def test_a_check_that_is_rarely_met_is_compared_where_it_is_met(monkeypatch):
    """Both forms are false on nearly every string, though they are different checks."""
    monkeypatch.setattr(symbols.Symbol, "__lshift__", lambda self, by: self * (2**by + 1))
    code = defined("sum(b << i for i, b in enumerate(c)) % 2003 == 1234")(n=64)
    assert not code.params.caveat
    with pytest.raises(DefinitionError, match="differs from its traced form"):
        code.random_codeword(Random(0))


def test_the_vocabulary_takes_any_integers():
    ones = np.ones(300, np.uint8)
    assert prefix_weights(ones)[-1] == suffix_weights(ones.astype(bool))[-1] == 300
    assert all(ordered(c) is is_ordered(c) for c in product((0, 1), repeat=7))
    for wrong in ("0101", [0.0, 1.0], [(0, 1)], 5):
        with pytest.raises(InputError):
            ordered(wrong)
