"""Writes a traced form as terms of proofs/spec/conditions.v that its author can recognise.

A traced form has thousands of operations on two numbers each. Here chains of additions become
weights, sums and rows of coefficients again. Each term keeps exactly the value of its node. Coq
proves its theorem about the terms as they are written, and compares them with the traced form on
sample strings.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import reduce
from heapq import heappop, heappush
from itertools import product
from typing import NamedTuple

from ....definitions.graph import Graph
from ...outcome import Budget
from ..coq.terms import listed
from .text import (
    APPLICATION,
    COMPARISON,
    PRODUCT,
    SUM,
    Progression,
    Text,
    constant,
    digits,
    infix,
    lists_of,
    number,
)

_SYMBOLS = {"*": "*", "%": "mod", "//": "/", "&": "&&", "|": "||", "^": "(+)"}
_LONGEST_REPEATED = 60  # characters; a longer term that is used twice becomes a step
_SPARSE = 16  # a row with more zeros than this for each entry is written entry by entry
_DEEPEST = 24  # terms within terms


class Entry(NamedTuple):
    """c[index], P_index or S_index of one string."""

    letter: str
    string: int
    position: int


class Combination(NamedTuple):
    """A constant, plus multiples of entries, plus multiples of the nodes that are not linear."""

    entries: dict[Entry, int]
    nodes: dict[int, int]
    constant: int


class Condition(NamedTuple):
    """The value of its left side minus its right side is `left − right + offset` in the graph."""

    text: Text
    node: int
    left: int
    right: int | None
    offset: int


class TermWriter:
    """For the given outputs of a graph whose inputs are h strings of length n."""

    def __init__(
        self, graph: Graph, outputs: Sequence[int], h: int, n: int, bit: str, budget: Budget
    ) -> None:
        self._graph, self._h, self._n, self._bit = graph, h, n, bit
        self._weights = _weight_nodes(graph, h, n)
        self.steps: list[Text] = []
        self._texts: dict[int, Text] = {}
        self._operands: dict[int, list[Combination]] = {}
        uses: Counter[int] = Counter()
        pending = [node for output in outputs for node in self._combination(output).nodes]
        while pending:
            uses[node := pending.pop()] += 1
            if node not in self._operands:
                budget.check()
                self._operands[node] = self._operands_of(node)
                pending += (inner for part in self._operands[node] for inner in part.nodes)
        depths: dict[int, int] = {}
        for node in sorted(self._operands):
            budget.check()
            text, operands = self._operation(node), self._operands[node]
            depth = 1 + max((depths[inner] for part in operands for inner in part.nodes), default=0)
            if depth > _DEEPEST or (uses[node] > 1 and len(str(text)) > _LONGEST_REPEATED):
                self.steps.append(text)
                text, depth = Text("Step {}", (len(self.steps) - 1,)), 0
            self._texts[node], depths[node] = text, depth

    def names(self) -> list[str]:
        """The definitions of the letters that the terms use."""
        lines = []
        for string in range(self._h):
            bit, P, S = (self._name(letter, string) for letter in "cPS")
            start, end = string * self._n, (string + 1) * self._n
            plus = f"{start} + " if start else ""
            at = f"({plus}i)" if start else "i"
            lines += [
                f"Definition {bit} i := Ones {at} ({plus}i + 1).  (* bit i, counted from 0 *)",
                f"Definition {P} i := Ones {start} {at}.  (* the weight of the prefix of size i *)",
                f"Definition {S} i := Ones ({end} - i) {end}.  (* and of the suffix *)",
            ]
        return lines

    def term(self, node: int) -> Text:
        return self._sum(self._combination(node))

    def condition(self, node: int) -> Condition:
        """That the node is 1, as a comparison. The graph has `not x` as 1 − x."""
        entries, nodes, offset = self._combination(node)
        if len(nodes) == 1 and not entries:
            ((inner, factor),) = nodes.items()
            kind, a, b = self._graph.nodes[inner]
            if (factor, offset) == (1, 0) and kind in ("<=", "=="):
                return Condition(self._operation(inner), node, a, b, 0)
            if (factor, offset) == (-1, 1) and kind == "<=":
                left, right = (self._sum(part, True).within(SUM) for part in self._operands[inner])
                return Condition(infix(right, "<", left, COMPARISON), node, b, a, 1)
        kind, a, b = self._graph.nodes[node]
        left, wanted = (b, 0) if kind == "-" and self._constant(a) == 1 else (node, 1)
        text = infix(self.term(left).within(SUM), "==", constant(wanted), COMPARISON)
        return Condition(text, node, left, None, -wanted)

    def _constant(self, node: int) -> int | None:
        kind, value, _ = self._graph.nodes[node]
        return value if kind == "constant" else None

    def _combination(self, root: int, modulus: int = 0) -> Combination:
        """The node's value, or with a modulus a value that is congruent to it."""
        factors, pending = defaultdict(int, {root: 1}), [-root]
        entries, nodes, offset, reduced = {}, {}, 0, False
        while pending:
            factor = factors[node := -heappop(pending)]
            (kind, a, b), parts = self._graph.nodes[node], ()
            if node in self._weights:
                entries[self._weights[node]] = factor
            elif kind == "constant":
                offset += factor * a
            elif kind in ("+", "-"):
                parts = (a, 1), (b, 1 if kind == "+" else -1)
            elif kind == "*" and (multiple := self._constant(b)) is not None:
                parts = ((a, multiple),)
            elif kind == "%" and modulus and (self._constant(b) or 1) % modulus == 0:
                parts, reduced = ((a, 1),), True
            elif kind == "^" and modulus == 2:
                parts, reduced = ((a, 1), (b, 1)), True
            else:
                nodes[node] = factor
            for part, multiple in parts:
                if part not in factors:
                    heappush(pending, -part)
                total = factors[part] + factor * multiple
                factors[part] = total % modulus if reduced else total
        entries = {entry: factor for entry, factor in entries.items() if factor}
        return Combination(entries, {n: f for n, f in sorted(nodes.items()) if f}, offset)

    def _operands_of(self, node: int) -> list[Combination]:
        kind, a, b = self._graph.nodes[node]
        if kind == "^" and self._graph.is_bit(node):
            return [self._combination(node, 2), Combination({}, {}, 2)]
        if kind == "^":
            return [*map(self._combination, self._xor_leaves(node))]
        modulus = (self._constant(b) or 0) if kind == "%" else 0
        return [self._combination(a, modulus if modulus > 1 else 0), self._combination(b)]

    def _xor_leaves(self, root: int) -> list[int]:
        """The nodes that a tree of exclusive ors takes an odd number of times."""
        odd, pending, leaves = {root: True}, [-root], []
        while pending:
            kind, a, b = self._graph.nodes[node := -heappop(pending)]
            if odd[node] and kind != "^":
                leaves.append(node)
            for part in (a, b) if odd[node] and kind == "^" else ():
                if part not in odd:
                    heappush(pending, -part)
                odd[part] = not odd.get(part, False)
        return leaves[::-1]

    def _operation(self, node: int) -> Text:
        kind, operands = self._graph.nodes[node].kind, self._operands[node]
        if kind == "^" and not self._graph.is_bit(node):
            return self._xor(operands)
        left, right = (self._sum(part, kind == "<=") for part in operands)
        if kind in ("<=", "=="):
            return infix(left.within(SUM), kind, right.within(SUM), COMPARISON)
        symbol, level = _SYMBOLS["%" if kind == "^" else kind], SUM if kind in "&|" else PRODUCT
        text = infix(left.within(APPLICATION), symbol, right.within(APPLICATION), level)
        return text.within(PRODUCT)

    def _xor(self, leaves: Iterable[Combination]) -> Text:
        rows: dict[str, dict[int, int]] = defaultdict(dict)
        others = []
        for leaf in leaves:
            match [*self._indexed(leaf.entries, leaf.nodes)]:
                case [(function, index, factor)] if (
                    len(leaf.entries) + len(leaf.nodes) == 1
                    and not leaf.constant
                    and index not in rows[function]
                ):
                    rows[function][index] = factor
                case _:
                    others.append(self._sum(leaf).within(APPLICATION))
        rows = self._with_first_parities(rows)
        parts = [_with_coefficients("xor_weighted", f, row) for f, row in rows.items()] + others
        joined = reduce(lambda a, b: infix(a, "(+)", b, SUM), parts or [constant(0)])
        return joined.within(APPLICATION)

    def _name(self, letter: str, string: int) -> str:
        return (self._bit if letter == "c" else letter) + (str(string + 1) if self._h > 1 else "")

    def _indexed(
        self, entries: dict[Entry, int], nodes: dict[int, int], as_weights: bool = False
    ) -> Iterable[tuple[str, int, int]]:
        """(function, index, factor) for the entries, and for nodes such as P[j] % 2."""
        for entry, factor in self._respelled(entries, as_weights).items():
            yield self._name(entry.letter, entry.string), entry.position, factor
        for node, factor in nodes.items():
            if remainder := self._remainder(node):
                yield *remainder, factor

    def _remainder(self, node: int) -> tuple[str, int] | None:
        kind, a, b = self._graph.nodes[node]
        if kind != "%" or a not in self._weights or (modulus := self._constant(b)) is None:
            return None
        letter, string, position = self._weights[a]
        return f"(fun i => {self._name(letter, string)} i mod {number(modulus)})", position

    def _respelled(self, entries: dict[Entry, int], as_weights: bool) -> dict[Entry, int]:
        """The graph does not tell c[0] from P_1, or c[0] + c[1] from P_2. Their company does."""
        n, spelled = self._n, defaultdict[Entry, int](int)
        inner_bits = sum(e.letter == "c" and 0 < e.position < n - 1 for e in entries)
        weights = Counter((e.letter, e.string) for e in entries if e.letter != "c")
        for entry, factor in entries.items():
            letter, string, position = entry
            if letter != "c" and inner_bits > 1 and weights[letter, string] == 1:
                for i in range(position) if letter == "P" else range(n - position, n):
                    spelled[Entry("c", string, i)] += factor
            elif letter == "c" and not inner_bits and (weights or as_weights):
                spelled[Entry("S" if position else "P", string, 1)] += factor
            else:
                spelled[entry] += factor
        return {entry: factor for entry, factor in sorted(spelled.items()) if factor}

    def _with_first_parities(self, rows: dict[str, dict[int, int]]) -> dict[str, dict[int, int]]:
        """The graph has P_1 % 2 as the bit c[0]. It goes back to the other parities."""
        for string, (letter, end) in product(range(self._h), (("P", 0), ("S", self._n - 1))):
            bits = rows.get(self._name("c", string), {})
            parities = rows.get(f"(fun i => {self._name(letter, string)} i mod 2)")
            if parities and 1 not in parities and end in bits and len(bits) <= 2:
                parities[1] = bits.pop(end)
        return {function: row for function, row in rows.items() if row}

    def _sum(self, combination: Combination, as_weights: bool = False) -> Text:
        entries, nodes, offset = combination
        rows: dict[str, dict[int, int]] = defaultdict(dict)
        others = {node: factor for node, factor in nodes.items() if not self._remainder(node)}
        for function, index, factor in self._indexed(entries, nodes, as_weights):
            rows[function][index] = rows[function].get(index, 0) + factor
        rows = self._with_first_parities(rows)
        parts = [part for function, row in rows.items() for part in _row(function, row)]
        loose = [(factor, self._texts[node]) for node, factor in others.items()]
        pieces = lists_of([_times(*part) for part in loose], "i")
        if any(isinstance(piece, str) for piece in pieces):
            lists = (p if isinstance(p, str) else listed(map(str, p)) for p in pieces)
            loose = [(1, Text(f"total ({' ++ '.join(lists)})", (), PRODUCT))]
        return _added([*parts, *loose], offset)


def _weight_nodes(graph: Graph, h: int, n: int) -> dict[int, Entry]:
    """The bits, and the nodes that add them up from either end of a string."""
    found = {node: Entry("c", *divmod(node, n)) for node in range(h * n)}
    additions = {(a, b): node for node, (kind, a, b) in enumerate(graph.nodes) if kind == "+"}
    for string in range(h):
        bits = range(string * n, (string + 1) * n)
        for letter, side in (("P", bits), ("S", bits[::-1])):
            node: int | None = side[0]
            for size, bit in enumerate(side[1:], 2):
                if (node := additions.get((node, bit))) is None:
                    break
                found[node] = Entry(letter, string, size)
    return found


def _row(function: str, row: dict[int, int]) -> list[tuple[int, Text]]:
    """Multiples of terms that add up to Σ row[i] · function(i)."""
    first, last = min(row), max(row)
    factors = [row.get(index, 0) for index in range(first, last + 1)]
    if len(row) <= 2 or _SPARSE * len(row) < len(factors):
        return [(factor, _applied(function, index)) for index, factor in sorted(row.items())]
    # A sum gets the level of a product, so that it stands in brackets before `mod`.
    if len(set(factors)) == 1:
        return [(factors[0], Text(f"sum {{}} {{}} {function}", (first, last), PRODUCT))]
    rising = Progression(1, factors[1] - factors[0], factors[0])
    if all(rising.at(j) == factor for j, factor in enumerate(factors)):
        body = f"{rising.written('k', first)} * {function} k"
        return [(1, Text(f"sum {first} {last} (fun k => {body})", (), PRODUCT))]
    if len(values := {*factors} - {0}) == 1:
        chosen = digits([*map(bool, factors)])
        return [(values.pop(), Text(f"selected {function} {first} {chosen}", (), PRODUCT))]
    return [(1, _with_coefficients("weighted", function, row))]


def _applied(function: str, index: int) -> Text:
    if not function.startswith("(fun i => "):
        return Text(f"{function} {{}}", (index,))
    body = function.removeprefix("(fun i => ").removesuffix(")")
    return Text(body.replace(" i ", " {} "), (index,), PRODUCT)


def _with_coefficients(operation: str, function: str, row: dict[int, int]) -> Text:
    factors = (number(row.get(index, 0)) for index in range(min(row), max(row) + 1))
    return Text(f"{operation} {function} {min(row)} {listed(factors)}", (), PRODUCT)


def _times(factor: int, term: Text) -> Text:
    return term if factor == 1 else infix(constant(factor), "*", term.within(APPLICATION), PRODUCT)


def _added(parts: list[tuple[int, Text]], offset: int) -> Text:
    signed = [(factor > 0, _times(abs(factor), term)) for factor, term in parts]
    signed += [(offset > 0, constant(abs(offset)))] if offset else []
    signed.sort(key=lambda part: not part[0])
    total = signed.pop(0)[1] if signed and signed[0][0] else constant(0)
    for positive, term in signed:
        total = infix(total.within(SUM), "+" if positive else "-", term.within(PRODUCT), SUM)
    return total
