"""Seeded random definitions, as text, with their traced graphs and their words by brute force."""

from functools import cache, reduce
from itertools import product
from operator import and_, or_, xor
from random import Random

from affixcodes import spec
from affixcodes.definitions.counting.reading import constraints_from, read_conditions
from affixcodes.definitions.graph import Trace
from affixcodes.definitions.symbols import Tracer

WORDS = ("ordered", "dyck", "runs_at_most", "prefix_weights", "suffix_weights")
NAMES = {name: getattr(spec, name) for name in WORDS} | {
    "reduce": reduce,
    "xor": xor,
    "and_": and_,
    "or_": or_,
}


def function_of(texts):
    """Conditions may use the string c, its length n, and its weights P and S from size 1 on."""
    body = f"lambda c, n, P, S: [{', '.join(texts)}]"
    conditions = eval(body, dict(NAMES))

    def function(c, n):
        return conditions(c, n, spec.prefix_weights(c), spec.suffix_weights(c))

    return function


def traced(texts, n):
    tracer = Tracer(n, "", "")
    return Trace(tracer.graph, [*map(tracer.node_of, function_of(texts)(tracer.bits, n))])


def constraints_of(texts, n):
    return constraints_from(read_conditions(traced(texts, n)), 1, n)


@cache
def words_of(texts, n):
    function = function_of(texts)
    return [c for c in product((0, 1), repeat=n) if all(function(c, n))]


def random_bound(rng, n):
    j, k, size = rng.randrange(n), rng.randrange(n), rng.randint(2, 4)
    bit, margin = rng.getrandbits(1), rng.randint(-1, 2)
    windows = f"(c[i : i + {size}] for i in range(n - {size - 1}))"
    return rng.choice(
        [
            "ordered(c)",
            "ordered(c[::-1])",
            "ordered(c[1:-1]), c[0] == 0, c[-1] == 1",
            "ordered(c[1:-1]), c[0] == 0",
            "ordered(c[2:-2]), sum(c[:2]) == 0",
            "dyck(c[: n - n % 2])",
            "dyck(c[::-1][: n - n % 2])",
            f"*(P[j] + {margin} <= S[j] for j in range({rng.randint(0, 3)}, n // 2))",
            f"*(P[j] > S[j] - {margin} for j in range({rng.randint(0, 2)}, n - 1))",
            f"*(P[j + {bit}] <= S[j] for j in range(n // 2 - {rng.getrandbits(1)}))",
            f"*(2 * P[j] <= j + {margin} for j in range(n))",
            f"*(2 * S[j] >= j + {margin} for j in range(n // 2))",
            f"*(abs(2 * P[j] - j - 1) <= {size} for j in range(n))",
            f"c[{j}] == {bit}",
            f"c[{j}] != c[{k}]",
            f"sum(c) == {n // 2 + margin}",
            f"2 * sum(c) < n + {margin}",
            f"(sum(c) == {j}) | (sum(c) == {k})",
            f"S[{j}] - P[{k}] >= {margin}",
            f"runs_at_most(c, {size})",
            f"*(reduce(or_, w) == 1 for w in {windows})",
            f"*(reduce(and_, w) == 0 for w in {windows})",
            f"*(sum(w) != {bit * size} for w in {windows})",
            f"*((w[0] != w[1]) | (w[-1] == {bit}) for w in {windows})",
            f"c[{j}] * c[{k}] + c[0] <= 1",
        ]
    )


def random_check(rng, n):
    modulus = rng.choice([2, 2, 2, 3, 4, 5, 6])
    row, target = [rng.randrange(-2, 8) for _ in range(n)], rng.randrange(modulus)
    return rng.choice(
        [
            f"sum(a * x for a, x in zip({row}, c)) % {modulus} == {target}",
            f"(sum(a * x for a, x in zip({row}, P)) + S[1]) % {modulus} == {target}",
            f"sum(a * (x % 2) for a, x in zip({row}, S)) % 2 != {target % 2}",
            f"reduce(xor, (a % 4 * x for a, x in zip({row}, c))) == {target}",
            f"reduce(xor, (a % 4 * (x & 1) for a, x in zip({row}, P))) == 0",
            f"sum(c) % {modulus} == {target}",
            "sum(P) % 2 + sum(S[::2]) % 2 == 0",
            "sum(P[::2]) % 2 == sum(S[::3]) % 2",
        ]
    )


def random_other(rng, n):
    """Conditions that look linear and are not."""
    row = [rng.randrange(1, 8) for _ in range(n)]
    return rng.choice(
        [
            f"sum(a * (x % 2) for a, x in zip({row}, P)) % 4 == 0",
            f"sum(a * x for a, x in zip({row}, c)) % 5 != 1",
            f"sum(a * x for a, x in zip({row}, c)) % 7 <= 3",
            f"reduce(xor, (a * x for a, x in zip({row}, P))) == 0",
            "sum(x % 2 for x in P) == n // 2",
            "sum(a * b for a, b in zip(c, c[1:])) <= 2",
            "(sum(P) % 3 == 0) | (sum(c) % 2 == 0)",
        ]
    )


def random_definition(seed, others=0):
    """Its conditions, and a length at which brute force is quick."""
    rng = Random(seed)
    n = rng.randint(5, 10)
    makers = [random_bound] * rng.randint(1, 3) + [random_check] * rng.randint(0, 2)
    return tuple(make(rng, n) for make in makers + [random_other] * others), n
