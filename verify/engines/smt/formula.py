"""A small writer of standard SMT-LIB.

Queries are text, not solver objects: the same parameters then give the same bytes under every
solver version, and any solver can check them. Only numbers and our own names go in.
"""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from ...outcome import Budget

Term = str
TRUE, FALSE = "true", "false"

_budget: ContextVar[Budget | None] = ContextVar("budget", default=None)


@contextmanager
def within(budget: Budget) -> Iterator[None]:
    """Writing a large query takes seconds, so inside this block it too stops at the deadline."""
    token = _budget.set(budget)
    try:
        yield
    finally:
        _budget.reset(token)


def check_time() -> None:
    if budget := _budget.get():
        budget.check()


class Formula:
    """Booleans, and natural numbers up to `largest` as bit-vectors."""

    logic = "QF_BV"

    def __init__(self, largest: int = 1) -> None:
        self.width = largest.bit_length()
        self._lines: list[str] = []
        self._defined: dict[str, Term] = {}

    def text(self, *extra: Term) -> str:
        """The query, with some further assertions that are not kept."""
        asserted = (f"(assert {term})" for term in extra)
        return "\n".join((f"(set-logic {self.logic})", *self._lines, *asserted, "(check-sat)\n"))

    def require(self, term: Term) -> None:
        if term != TRUE:
            self._lines.append(f"(assert {term})")

    def _declare(self, sort: str) -> Term:
        self._lines.append(f"(declare-const v{len(self._lines)} {sort})")
        return f"v{len(self._lines) - 1}"

    def _define(self, sort: str, expression: str) -> Term:
        if expression not in self._defined:
            check_time()
            self._defined[expression] = name = f"d{len(self._lines)}"
            self._lines.append(f"(define-fun {name} () {sort} {expression})")
        return self._defined[expression]

    def booleans(self, count: int) -> list[Term]:
        return [self._declare("Bool") for _ in range(count)]

    def named(self, terms: Iterable[Term]) -> list[Term]:
        """A different declared Boolean for each term: the term itself, where it is one."""
        names: dict[Term, None] = {}
        for term in terms:
            name = term if term.startswith("v") and term not in names else self._declare("Bool")
            self.require(self.equal(name, term))
            names[name] = None
        return list(names)

    def negation(self, term: Term) -> Term:
        return {TRUE: FALSE, FALSE: TRUE}.get(term) or self._define("Bool", f"(not {term})")

    def _connect(self, operator: str, terms: Iterable[Term], neutral: Term) -> Term:
        kept = sorted(set(terms) - {neutral}, key=lambda term: (len(term), term))
        if self.negation(neutral) in kept:
            return self.negation(neutral)
        if len(kept) < 2:
            return kept[0] if kept else neutral
        return self._define("Bool", f"({operator} {' '.join(kept)})")

    def all_of(self, terms: Iterable[Term]) -> Term:
        return self._connect("and", terms, TRUE)

    def any_of(self, terms: Iterable[Term]) -> Term:
        return self._connect("or", terms, FALSE)

    def parity(self, terms: Iterable[Term]) -> Term:
        """True if an odd number of the terms are."""
        level = [term for term in terms if term != FALSE]
        while len(level) > 1:
            pairs = [
                self._define("Bool", f"(xor {a} {b})") for a, b in zip(level[::2], level[1::2])
            ]
            level = pairs + level[2 * len(pairs) :]
        return level[0] if level else FALSE

    def at_most(self, terms: Iterable[Term], limit: int) -> Term:
        """A sequential counter; reached[i] says that at least i terms so far are true."""
        terms = [term for term in terms if term != FALSE]
        if len(terms) <= limit:
            return TRUE
        reached = [TRUE] + [FALSE] * (limit + 1)
        for term in terms:
            steps = itertools.pairwise(reached)
            reached = [
                TRUE,
                *(self.any_of([now, self.all_of([less, term])]) for less, now in steps),
            ]
        return self.negation(reached[-1])

    @property
    def _number(self) -> str:
        return f"(_ BitVec {self.width})"

    def constant(self, value: int) -> Term:
        assert 0 <= value < 2**self.width
        return f"(_ bv{value} {self.width})"

    def number(self) -> Term:
        return self._declare(self._number)

    def choose(self, condition: Term, a: Term, b: Term) -> Term:
        if condition in (TRUE, FALSE):
            return a if condition == TRUE else b
        return self._define(self._number, f"(ite {condition} {a} {b})")

    def add(self, a: Term, b: Term) -> Term:
        if self.constant(0) in (a, b):
            return a if b == self.constant(0) else b
        return self._define(self._number, f"(bvadd {a} {b})")

    def subtract(self, a: Term, b: Term) -> Term:
        """For a ≥ b."""
        return self._define(self._number, f"(bvsub {a} {b})")

    def equal(self, a: Term, b: Term) -> Term:
        return TRUE if a == b else self._define("Bool", f"(= {a} {b})")

    def less_equal(self, a: Term, b: Term) -> Term:
        return TRUE if a == b else self._define("Bool", f"(bvule {a} {b})")

    def bit(self, a: Term, index: int) -> Term:
        return self._define("Bool", f"(= ((_ extract {index} {index}) {a}) #b1)")

    def add_mod(self, a: Term, b: Term, p: int) -> Term:
        """For a, b < p. The formula must hold numbers up to 2p."""
        total, modulus = self.add(a, b), self.constant(p)
        return self.choose(self.less_equal(modulus, total), self.subtract(total, modulus), total)

    def multiply_mod(self, a: Term, b: Term, p: int) -> Term:
        """Double and add, so that no value passes 2p."""
        product = zero = self.constant(0)
        for index in reversed(range((p - 1).bit_length())):
            doubled = self.add_mod(product, product, p)
            product = self.add_mod(doubled, self.choose(self.bit(b, index), a, zero), p)
        return product

    def running_counts(self, bits: Sequence[Term]) -> list[Term]:
        counts = [zero := self.constant(0)]
        for bit in bits:
            counts.append(self.add(counts[-1], self.choose(bit, self.constant(1), zero)))
        return counts[1:]

    def ascending(self, numbers: Sequence[Term]) -> list[Term]:
        """An insertion sorting network."""
        row = list(numbers)
        for end in range(1, len(row)):
            for i in range(end, 0, -1):
                a, b = row[i - 1], row[i]
                keep = self.less_equal(a, b)
                row[i - 1], row[i] = self.choose(keep, a, b), self.choose(keep, b, a)
        return row
