"""Finds the linear equations and the bounds on weights that a traced form implies."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from heapq import heapify, heappop, heappush
from itertools import accumulate
from math import gcd
from typing import NamedTuple

from .graph import Graph


class Form(NamedTuple):
    """Σ coefficients[i] · (input bit i) + constant, up to multiples of a modulus that may be 0."""

    coefficients: dict[int, int]
    constant: int
    modulus: int


def linear_form(graph: Graph, terms: dict[int, int]) -> Form:
    """A form that is congruent, on every input, to a sum of multiples of nodes.

    x % m is x up to multiples of m, x ^ y is x + y up to multiples of 2, and any other term
    vanishes modulo its own coefficient.
    """
    weights, pending = defaultdict(int, terms), [-node for node in terms]
    coefficients, constant, modulus = {}, 0, 0
    heapify(pending)
    while pending and modulus != 1:
        weight = weights[node := -heappop(pending)]
        (kind, a, b), parts = graph.nodes[node], ()
        if not weight:
            continue
        if (value := graph.value_of(node)) is not None:
            constant += weight * value
        elif kind == "bit":
            coefficients[a] = weight
        elif kind in ("+", "-"):
            parts = (a, 1), (b, 1 if kind == "+" else -1)
        elif kind == "*" and (factor := graph.value_of(b)) is not None:
            parts = ((a, factor),)
        elif kind == "%":
            parts, modulus = ((a, 1),), gcd(modulus, weight * graph.ranges[b][0])
        elif kind == "^":
            parts, modulus = ((a, 1), (b, 1)), gcd(modulus, 2 * weight)
        else:
            modulus = gcd(modulus, weight)
        for part, factor in parts:
            if part not in weights:
                heappush(pending, -part)
            weights[part] += weight * factor
    if modulus:
        coefficients = {i: c % modulus for i, c in coefficients.items() if c % modulus}
    return Form(coefficients, constant % modulus if modulus else constant, modulus)


def contradict(forms: Iterable[Form]) -> bool:
    """Whether no bits make all these forms vanish modulo 2, by Gaussian elimination."""
    rows: dict[int, int] = {}  # by their length; bit 0 is the constant
    for coefficients, constant, modulus in forms:
        if modulus % 2 == 0:
            row = constant % 2 | sum(a % 2 << i + 1 for i, a in coefficients.items())
            while row and row.bit_length() in rows:
                row ^= rows[row.bit_length()]
            if row == 1:
                return True
            rows[row.bit_length()] = row
    return False


def vanishing_forms(graph: Graph, conjuncts: Sequence[int]) -> Iterator[Form]:
    """Forms that are 0 wherever all the conjuncts are 1."""
    for node in conjuncts:
        kind, a, b = graph.nodes[node]
        terms = defaultdict(int)
        for part, weight in (
            ((a, 1), (b, -1)) if kind == "==" else ((node, 1), (graph.constant(1), -1))
        ):
            terms[part] += weight
        form = linear_form(graph, terms)
        if form.coefficients:
            yield form


def stated_heights(graph: Graph, conjuncts: Sequence[int], string: range) -> list[int] | None:
    """Lower bounds on S_j − P_j for these input bits, if the conjuncts say that none is below 0."""

    def weights(bits: range) -> Iterator[int]:
        return accumulate(bits[: len(string) // 2], lambda a, b: graph.apply("+", a, b))

    wanted = [*zip(weights(string), weights(string[::-1]))]
    stated = {*_inequalities(graph, conjuncts)}
    # Reading every inequality takes time quadratic in n. Beside a plain `ordered(c)` that pays only
    # if there are enough others to raise the heights.
    if all((a, b, 0) in stated for a, b in wanted) and len(stated) < 1.5 * len(wanted):
        return [0] * len(wanted)
    if len(stated) < len(wanted):
        return None
    # The same comparisons, or stricter ones, written another way.
    least: dict[frozenset[tuple[int, int]], int] = {}
    for a, b, margin in stated:
        if not (gap := _gap(graph, a, b)).modulus:
            terms = frozenset(gap.coefficients.items())
            least[terms] = max(least.get(terms, -1), gap.constant + margin)
    found = [least.get(frozenset(_gap(graph, a, b).coefficients.items()), -1) for a, b in wanted]
    return None if min(found, default=0) < 0 else found


def _inequalities(graph: Graph, conjuncts: Sequence[int]) -> Iterator[tuple[int, int, int]]:
    """Each (a, b, margin) with a + margin ≤ b. The graph has b < a as 1 − (a ≤ b)."""
    for kind, a, b in map(graph.nodes.__getitem__, conjuncts):
        if kind == "<=":
            yield a, b, 0
        elif kind == "-" and graph.value_of(a) == 1 and graph.nodes[b].kind == "<=":
            yield graph.nodes[b].b, graph.nodes[b].a, 1


def _gap(graph: Graph, a: int, b: int) -> Form:
    return linear_form(graph, {a: 1, b: -1} if a != b else {})
