"""z3 with relaxations, beside the plain encoding (integer prefix sums). That has 20 s."""

from collections.abc import Iterator
from time import perf_counter

from timing import Row, duration

from affixcodes.spec import get_spec
from affixcodes.verify import certify
from affixcodes.verify.engines.smt.exact import ExactQuery
from affixcodes.verify.engines.smt.formula import Formula, Term
from affixcodes.verify.engines.smt.solvers import solve
from affixcodes.verify.outcome import Budget

SECONDS, PLAIN_SECONDS = 60, 20
QUESTIONS = (
    ("systematic:n1=239,t=1", 1, "certified"),
    ("systematic:n1=39,t=2", 2, "certified"),
    ("grs:n=32,t=1", 1, "certified"),
    ("syndrome:n1=512,n2=511,t=1", 1, "certified"),
    ("interleaved:h=3,k=32", 0, "certified"),
    ("interleaved:h=3,k=32,t=1", 1, "certified"),
    ("systematic:n1=48,t=1", 4, "refuted"),
    ("mirror:n=64,t=1", 2, "refuted"),
)


class Integers(Formula):
    logic = "ALL"

    @property
    def _number(self) -> str:
        return "Int"

    def constant(self, value: int) -> Term:
        return str(value)

    def _define(self, sort: str, expression: str) -> Term:
        for bits, integers in (("bvadd", "+"), ("bvsub", "-"), ("bvule", "<=")):
            expression = expression.replace(bits, integers)
        return super()._define(sort, expression)

    def bit(self, a: Term, index: int) -> Term:
        return self._define("Bool", f"(= (mod (div {a} {2**index}) 2) 1)")


def measure() -> Iterator[Row]:
    for name, t, expected in QUESTIONS:
        code, start = get_spec(name), perf_counter()
        verdict = certify(code, t, engine="z3", timeout=SECONDS).verdict
        ours, start = perf_counter() - start, perf_counter()
        status = solve(
            ExactQuery(code, 2 * t, "size", Integers).text(), Budget(PLAIN_SECONDS)
        ).status
        plain = (
            "undecided"
            if status == "unknown"
            else f"{status} in {duration(perf_counter() - start)}"
        )
        size = f", 2^{code.k} messages" if expected == "refuted" else ""
        measured = f"{verdict} in {duration(ours)}; plain encoding {plain}"
        yield Row(
            f"`{name}`, n = {code.n}{size}, t = {t}",
            measured,
            f"{expected} in 60 s",
            verdict == expected,
        )
