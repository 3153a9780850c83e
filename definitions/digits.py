"""Find the checks modulo 2 in an equation between numbers that were built with exclusive or.

A syndrome over GF(2^m) is usually written as `syndrome ^= column * bit`, or by a shift register.
No carry ever arises there, so each binary digit of the result is a parity of input bits, and
`syndrome == 0` is one linear check for each digit.

A parity is stored as an integer: bit 0 is its constant, and bit i + 1 is set if it has input i.
"""

from collections.abc import Sequence
from itertools import dropwhile, zip_longest
from operator import not_

from .graph import OPERATIONS, Graph
from .linear import Form

_MOST_DIGITS = 1024

Digits = list[int]  # the parity that each binary digit equals, the lowest first
Choice = tuple[int, int, int]  # a parity, and a node's values where that is 0 and where it is 1


class DigitChecks:
    """What is linear modulo 2 about each node of a graph."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._parities: list[int | None] = []  # of the lowest digit, which carries never reach
        self._choices: list[Choice | None] = []
        self._digits: list[Digits | None] = []

    def equivalent_to(self, condition: int) -> list[Form] | None:
        """Forms that all vanish modulo 2 exactly where the condition is 1, if there are such."""
        self._follow_up_to(condition)
        kind, a, b = self._graph.nodes[condition]
        x, y = (
            (self._digits[a], self._digits[b]) if kind == "==" else (self._digits[condition], [1])
        )
        if x is None or y is None:
            return None
        return [_form(parity) for parity in _exclusive_or(x, y) if parity]

    def _follow_up_to(self, last: int) -> None:
        for node in range(len(self._digits), last + 1):
            parity, choice = self._parity(node), self._choice(node)
            digits = _digits_of(choice) if choice else self._combined(node)
            if digits is None and parity is not None and self._graph.is_bit(node):
                digits = [parity]
            if digits is not None:
                digits = [*dropwhile(not_, digits[::-1])][::-1]  # without its leading zeros
                parity = digits[0] if digits else 0
                if not choice and not any(digits[1:]):  # the node is itself a parity
                    choice = parity & ~1, parity & 1, parity & 1 ^ (parity > 1)
            self._parities.append(parity)
            self._choices.append(choice)
            self._digits.append(digits if len(digits or ()) <= _MOST_DIGITS else None)

    def _parity(self, node: int) -> int | None:
        graph = self._graph
        kind, a, b = graph.nodes[node]
        if (value := graph.value_of(node)) is not None:
            return value % 2
        if kind == "bit":
            return 2 << a
        x, y, constant = self._parities[a], self._parities[b], graph.value_of(b)
        if kind in ("+", "-", "^") and x is not None and y is not None:
            return x ^ y
        if kind == "*" and constant is not None:
            return x if constant % 2 else 0
        if kind == "==" and graph.is_bit(a) and graph.is_bit(b) and x is not None and y is not None:
            return x ^ y ^ 1
        return x if kind == "%" and constant is not None and constant % 2 == 0 else None

    def _choice(self, node: int) -> Choice | None:
        """A node that depends on a single parity has two values, whatever its operations."""
        kind, a, b = self._graph.nodes[node]
        if (value := self._graph.value_of(node)) is not None:
            return 0, value, value
        if kind == "bit":
            return 2 << a, 0, 1
        x, y = self._choices[a], self._choices[b]
        if not x or not y or (x[0] and y[0] and x[0] != y[0]):
            return None
        return x[0] or y[0], int(OPERATIONS[kind](x[1], y[1])), int(OPERATIONS[kind](x[2], y[2]))

    def _combined(self, node: int) -> Digits | None:
        kind, a, b = self._graph.nodes[node]
        x, y, constant = self._digits[a], self._digits[b], self._graph.value_of(b)
        if x is None or y is None:
            return None
        if kind == "^":
            return _exclusive_or(x, y)
        if kind in ("+", "|"):
            return _sum_without_carries(x, y)
        if constant is None:
            return None
        if kind == "&":
            return [parity * (constant >> i & 1) for i, parity in enumerate(x)]
        if kind in ("%", "//") and constant.bit_count() == 1:
            shift = constant.bit_length() - 1
            return x[:shift] if kind == "%" else x[shift:]
        return _multiple(x, constant) if kind == "*" else None


def further_checks(graph: Graph, conjuncts: Sequence[int], known: Sequence[Form]) -> list[Form]:
    """The checks on digits that are not among the known forms, which have the lowest digits."""
    if all(graph.is_bit(node) for node, (kind, *_) in enumerate(graph.nodes) if kind == "^"):
        return []
    checks = DigitChecks(graph)
    found = (form for node in conjuncts for form in checks.equivalent_to(node) or ())
    return [form for form in found if form.coefficients and form not in known]


def _digits_of(choice: Choice) -> Digits | None:
    parity, at_0, at_1 = choice
    if min(at_0, at_1) < 0:
        return None
    width = max(at_0, at_1).bit_length()
    return [at_0 >> i & 1 ^ parity * ((at_0 ^ at_1) >> i & 1) for i in range(width)]


def _exclusive_or(x: Digits, y: Digits) -> Digits:
    return [a ^ b for a, b in zip_longest(x, y, fillvalue=0)]


def _sum_without_carries(x: Digits, y: Digits) -> Digits | None:
    return None if any(a and b for a, b in zip(x, y)) else _exclusive_or(x, y)


def _multiple(x: Digits, factor: int) -> Digits | None:
    total: Digits | None = []
    for shift in range(factor.bit_length()):
        if total is not None and factor >> shift & 1:
            total = _sum_without_carries(total, [0] * shift + x)
    return total


def _form(parity: int) -> Form:
    digits = format(parity >> 1, "b")[::-1]
    return Form({i: 1 for i, digit in enumerate(digits) if digit == "1"}, parity & 1, 2)
