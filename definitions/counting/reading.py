"""Read a traced graph as bounds and checks that say exactly what its conditions say.

Conditions are recognised by what they compute, so most spellings of one give the same result.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import groupby, product
from typing import NamedTuple

import numpy as np

from ...spec.errors import OutOfReachError
from ..digits import DigitChecks
from ..graph import OPERATIONS, Graph, Trace
from ..linear import Form, linear_form
from .constraints import Array, Bound, Check, Constraints, LeftOut, constraints

MAX_READ_BITS = 4096  # h · n; reading takes time in proportion to its square

_MOST_COEFFICIENTS = 2**24  # of all bounds and checks together
_LARGEST_SUM = 2**44
_LARGEST_MODULUS = 2**31  # a product of two residues fits a machine word
_MOST_TABULATED_BITS = 8
_MOST_TABULATED_VALUES = 2**14
_MOST_TABULATED_NODES = 256
_MOST_NAMED = 2

Found = list[Bound | Check] | None  # None for a condition that cannot be read


class Condition(NamedTuple):
    """One of the conditions that & joins, as it was read."""

    trace: Trace
    number: int  # of the returned condition that it is part of, counted from 1
    node: int
    found: list[Bound | Check]  # they follow from it
    is_read: bool  # whether it also follows from them

    def left_out(self) -> LeftOut:
        formula = formula_of(self.trace.graph, self.node)
        return LeftOut(self.number, formula, self.trace.place_of(self.node))


def read_conditions(trace: Trace) -> list[Condition]:
    graph, conditions = trace.graph, dict[int, Condition]()
    if graph.inputs > MAX_READ_BITS:
        raise OutOfReachError(f"conditions are read only up to h·n = {MAX_READ_BITS:,}")
    reader, rows_left = _Reader(graph), _MOST_COEFFICIENTS // graph.inputs
    for number, output in enumerate(trace.outputs, 1):
        for node in (node for node in graph.conjuncts([output]) if node not in conditions):
            parts = reader.simplest_parts(node) if rows_left > 0 else ()
            readings = [reader.read(*part) for part in parts]
            found = [each for reading in readings for each in reading or ()]
            is_read = rows_left > 0 and all(reading is not None for reading in readings)
            conditions[node] = Condition(trace, number, node, found, is_read)
            rows_left -= len(found)
    return list(conditions.values())


def constraints_from(conditions: Sequence[Condition], h: int, n: int) -> Constraints:
    found = [each for condition in conditions for each in condition.found]
    bounds = [each for each in found if isinstance(each, Bound)]
    checks = [*_numbered_checks(conditions)]
    left_out = tuple(condition.left_out() for condition in conditions if not condition.is_read)
    return replace(constraints(h, n, bounds, checks), left_out=left_out)


def _numbered_checks(conditions: Sequence[Condition]) -> Iterator[Check]:
    """A row of a check matrix that has a single 1 is read as a fixed bit, but keeps its number."""
    for number, parts in groupby(conditions, lambda condition: condition.number):
        found = (each for part in parts for each in part.found)
        rows = [each for each in found if isinstance(each, Check) or _fixes_a_bit(each)]
        for row, check in enumerate(rows, 1):
            if isinstance(check, Check):
                yield check._replace(origin=(number, row if len(rows) > 1 else None))


def _fixes_a_bit(bound: Bound) -> bool:
    return bound.low == bound.high and np.count_nonzero(bound.coefficients) == 1


def formula_of(graph: Graph, node: int, depth: int = 4) -> str:
    """The last few operations that give a node, as Python would write them."""
    kind, a, b = graph.nodes[node]
    if (value := graph.value_of(node)) is not None:
        return str(value) if abs(value) < 10**12 else "…"
    if kind == "bit":
        return f"c[{a}]"
    if not depth:
        return "…"
    sides = (formula_of(graph, side, depth - 1) for side in (a, b))
    return f" {kind} ".join(f"({side})" if " " in side else side for side in sides)


def name_conditions(left_out: Sequence[LeftOut], with_places: bool = True) -> str:
    """For a message. A certificate has no places, since moving a line does not change a code."""
    firsts = [*{each.number: each for each in reversed(left_out)}.values()][::-1]
    names = [
        f"condition {number} ({f'{place}: ' * with_places}`{formula}`)"
        for number, formula, place in firsts[:_MOST_NAMED]
    ]
    if more := [str(each.number) for each in firsts[_MOST_NAMED:]]:
        names.append(f"{len(more)} more: {', '.join(more[:8])}{', …' * (len(more) > 8)}")
    return " and ".join(names)


def why_left_out(left_out: Sequence[LeftOut]) -> str:
    return f"{name_conditions(left_out)} cannot be read as bounds on sums or as linear checks"


class _Reader:
    def __init__(self, graph: Graph) -> None:
        self.graph, self._digits = graph, DigitChecks(graph)

    def simplest_parts(self, condition: int) -> Iterator[tuple[int, int]]:
        """Pairs (node, value) that all hold exactly where the condition does; none is repeated."""
        graph, pending, seen = self.graph, [(condition, 1)], set()
        while pending:
            if (part := pending.pop()) in seen:
                continue
            seen.add(part)
            node, value = part
            kind, a, b = graph.nodes[node]
            if kind in ("bit", "constant"):
                yield part
            elif (negated := self._negated(node)) is not None:
                pending.append((negated, 1 - value))
            elif kind == "==" and value == 1 and graph.value_of(b) == 0 and self._splits(a):
                pending.append((a, 0))
            elif kind in ("&", "*") and value == 1 and graph.is_bit(a) and graph.is_bit(b):
                pending += (b, 1), (a, 1)
            elif value == 0 and self._splits(node):
                pending += (b, 0), (a, 0)
            else:
                yield part

    def _splits(self, node: int) -> bool:
        """Whether the node is 0 just if both its operands are."""
        kind, a, b = self.graph.nodes[node]
        return kind in ("|", "+") and min(*self.graph.ranges[a], *self.graph.ranges[b]) >= 0

    def _negated(self, node: int) -> int | None:
        """The bit x, if the node is 1 − x."""
        kind, a, b = self.graph.nodes[node]
        return b if kind == "-" and self.graph.value_of(a) == 1 and self.graph.is_bit(b) else None

    def read(self, node: int, value: int) -> Found:
        for way in (self._comparison, self._digit_checks, self._clause, self._tabulated):
            if (found := way(node, value)) is not None:
                return found
        return None

    def _difference(self, a: int, b: int) -> Form:
        return linear_form(self.graph, {a: 1, b: -1} if a != b else {})

    def _row(self, coefficients: dict[int, int]) -> Array | None:
        if sum(map(abs, coefficients.values())) > _LARGEST_SUM:
            return None
        row = np.zeros(self.graph.inputs, np.int64)
        row[list(coefficients)] = list(coefficients.values())
        return row

    def _comparison(self, node: int, value: int) -> Found:
        """An inequality or an equation between sums of bits, or between their remainders."""
        kind, a, b = self.graph.nodes[node]
        if kind == "<=":
            form = self._difference(a, b)
            if form.modulus or (row := self._row(form.coefficients)) is None:
                return None
            limit = _within_reach(-form.constant)
            return [Bound(row, high=limit) if value else Bound(row, low=limit + 1)]
        if kind == "==":
            form, (low, high), other = self._difference(a, b), *self._ranges(a, b)
            low, high = low - other[1], high - other[0]
            if not value:  # a difference of two bits is not 0 just if it is odd
                odd = form.modulus % 2 == 0 and low >= -1 and high <= 1
                return self._congruence(form, 1, 2) if odd else None
        else:
            form = linear_form(self.graph, {node: 1})
            form = form._replace(constant=form.constant - value)
            low, high = (end - value for end in self.graph.ranges[node])
        if form.modulus:  # the difference is a multiple of the modulus, so 0 if it has no room
            exact = -form.modulus < low and high < form.modulus
            return self._congruence(form, 0, form.modulus) if exact else None
        row, total = self._row(form.coefficients), _within_reach(-form.constant)
        return None if row is None else [Bound(row, total, total)]

    def _ranges(self, *nodes: int) -> list[tuple[int, int]]:
        return [self.graph.ranges[node] for node in nodes]

    def _congruence(self, form: Form, residue: int, modulus: int) -> Found:
        row = self._row({i: c % modulus for i, c in form.coefficients.items()})
        if row is None or modulus > _LARGEST_MODULUS:
            return None
        target = (residue - form.constant) % modulus
        if len(used := np.flatnonzero(row)) == 1 and target in (0, row[used[0]]):
            return [Bound(np.sign(row), int(target > 0), int(target > 0))]
        return [Check(row, target, modulus)]

    def _digit_checks(self, node: int, value: int) -> Found:
        """An equation between numbers built with exclusive or: one check for each digit."""
        if not value or (forms := self._digits.equivalent_to(node)) is None:
            return None
        return [each for form in forms for each in self._congruence(form, 0, 2) or ()]

    def _clause(self, node: int, value: int) -> Found:
        """At least one of some bits has a given value, as in a limit on runs."""
        wanted: dict[int, int] = {}
        pending, seen = [(node, value)], set()
        while pending:
            if (part := pending.pop()) in seen:
                continue
            seen.add(part)
            node, value = part
            kind, a, b = self.graph.nodes[node]
            if kind == "bit":
                if wanted.setdefault(a, value) != value:
                    return []
            elif (negated := self._negated(node)) is not None:
                pending.append((negated, 1 - value))
            elif (kind, value) in (("|", 1), ("&", 0), ("*", 0)) and self.graph.is_bit(a):
                if not self.graph.is_bit(b):
                    return None
                pending += (a, value), (b, value)
            else:
                return None
        return [self._at_least_one(wanted)]

    def _at_least_one(self, wanted: dict[int, int]) -> Bound:
        row = np.zeros(self.graph.inputs, np.int64)
        row[list(wanted)] = [2 * bit - 1 for bit in wanted.values()]
        return Bound(row, 1 - list(wanted.values()).count(0))

    @cached_property
    def _is_sum(self) -> list[bool]:
        """For each node, whether it is a constant plus multiples of bits."""
        graph, found = self.graph, []
        for node, (kind, a, b) in enumerate(graph.nodes):
            scales = kind == "*" and graph.value_of(b) is not None
            combines = (kind in ("+", "-") or scales) and found[a] and found[b]
            found.append(kind == "bit" or graph.value_of(node) is not None or combines)
        return found

    def _tabulated(self, node: int, value: int) -> Found:
        """Any function of one sum, such as `abs(2 * w - n) <= 3`, or of a few bits."""
        steps, forms, pending = set[int](), dict[int, Form](), [node]
        while pending:
            if self._is_sum[part := pending.pop()]:
                forms[part] = forms.get(part) or linear_form(self.graph, {part: 1})
            elif part not in steps:
                steps.add(part)
                pending += self.graph.nodes[part][1:]
            if len(steps) > _MOST_TABULATED_NODES:
                return None
        rows = [self._row(form.coefficients) for form in forms.values()]
        matrix = np.array([row for row in rows if row is not None])
        if len(matrix) < len(rows):
            return None

        def holds(sums: Array) -> Array:
            """Row i of `sums` has the values of the i-th form, less its constant."""
            values = {p: s.astype(object) + f.constant for (p, f), s in zip(forms.items(), sums)}
            for step in sorted(steps):
                kind, a, b = self.graph.nodes[step]
                result: Array = np.asarray(OPERATIONS[kind](values[a], values[b]))
                values[step] = (result * 1).astype(object)  # numpy's truth values do not add
            return values[node] == value

        base = matrix[np.abs(matrix).any(axis=1).argmax()]
        base = base // (int(np.gcd.reduce(base)) or 1)
        factors = matrix[:, lead := np.abs(base).argmax()] // (base[lead] or 1)
        proportional = np.array_equal(np.outer(factors.astype(object), base), matrix)
        if proportional and np.abs(base).sum() < _MOST_TABULATED_VALUES:
            totals = np.arange(base[base < 0].sum(), base[base > 0].sum() + 1)
            if found := _as_range_or_residue(base, totals, holds(np.outer(factors, totals))):
                return found
        if len(used := np.flatnonzero(matrix.any(axis=0))) > _MOST_TABULATED_BITS:
            return None
        patterns = np.array([*product((0, 1), repeat=len(used))], np.int64)
        allowed = holds(matrix[:, used] @ patterns.T).reshape((2,) * len(used))
        return [
            self._at_least_one({int(used[i]): 1 - bit for i, bit in forbidden.items()})
            for forbidden in _forbidden_patterns(allowed)
        ]


def _within_reach(limit: int) -> int:
    """A limit that every sum compares with as with this one, and that fits a machine word."""
    return max(-2 * _LARGEST_SUM, min(limit, 2 * _LARGEST_SUM))


def _as_range_or_residue(row: Array, totals: Array, allowed: Array) -> Found:
    """The allowed totals of a sum as a bound, and a check if they come at regular gaps."""
    good = totals[allowed].tolist()
    if not good:
        return [Bound(row, 1, 0)]
    gaps = set(np.diff(good).tolist()) or {1}
    if len(gaps) > 1:
        return None
    gap = gaps.pop()
    return [Bound(row, good[0], good[-1]), *[Check(row % gap, good[0] % gap, gap)] * (gap > 1)]


def _forbidden_patterns(allowed: Array) -> Iterator[dict[int, int]]:
    """Patterns on as few bits as will do, which together cover what a truth table forbids."""
    covered = np.array(allowed)

    def cells(pattern: dict[int, int]) -> tuple[int | slice, ...]:
        return tuple(pattern.get(i, slice(None)) for i in range(allowed.ndim))

    for bits in product((0, 1), repeat=allowed.ndim):
        if not covered[bits]:
            pattern = dict[int, int](enumerate(bits))
            for i in range(allowed.ndim):
                shorter = {j: bit for j, bit in pattern.items() if j != i}
                pattern = pattern if allowed[cells(shorter)].any() else shorter
            covered[cells(pattern)] = True
            yield pattern
