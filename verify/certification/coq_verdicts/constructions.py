"""Writes a user's construction in Coq, from its traced form."""

from math import comb
from random import Random

from ....definitions.graph import Trace
from ....definitions.sources import Encoded
from ....spec.errors import TooLargeError
from ....spec.model import Bits, Word
from ...outcome import Budget
from ..coq.terms import listed
from .subject import COVERED, Argument, Check, Definitions, Subject, far_apart, membership
from .text import Text, digits, harmless, list_definition, number, wrapped
from .traced import TermWriter

MOST_LISTED_STRING_BITS = 18
MOST_LISTED_MESSAGE_BITS = 14
MOST_STORED_PATHS = 2**20
_QUICKLY_LISTED_BITS = 12
_DENSITIES = (0, 1, 0.5, 0.5, 0.5, 0.5, 0.2, 0.8)  # of the ones in the sample strings
_DIFFERS = "the statement in Coq differs from the traced form, which is a fault in affixcodes"


class ByConditions(Subject):
    def __init__(self, name: str, trace: Trace, h: int, n: int, budget: Budget) -> None:
        self._name, self._graph, self._h, self._n = name, trace.graph, h, n
        nodes = [x for x in trace.graph.conjuncts(trace.outputs) if trace.graph.value_of(x) != 1]
        self._writer = TermWriter(trace.graph, nodes, h, n, "c", budget)
        conditions = [*map(self._writer.condition, nodes)]
        # Conditions of one shape are put together, so that they can be written as one formula.
        shapes = {shape: i for i, shape in enumerate({c.text.shape: None for c in conditions})}
        self._conditions = sorted(conditions, key=lambda condition: shapes[condition.text.shape])
        self._arguments = f"{h} {n} steps conditions"

    def definitions(self) -> Definitions:
        terms = [condition.text for condition in self._conditions]
        about = f"The conditions of {harmless(self._name)}"
        code = f"satisfying {self._arguments}"
        return _definitions(about, self._writer, "conditions", terms, code)

    def member(self, name: str, word: Word) -> Argument:
        check = membership(name, f"meets_all {self._arguments} {name}")
        return Argument(check.name, [self._comparison(), check], ["listing"])

    def proofs_that_it_corrects(self, t: int) -> list[Argument]:
        h, n, arguments = self._h, self._n, []
        if h == 1 and 4 * t <= n and n > _QUICKLY_LISTED_BITS and self._fits(t, 3):
            arguments.append(self._by_search(t))
        if h * n <= MOST_LISTED_STRING_BITS:
            check = far_apart(h, n, t, f"(list_satisfying {self._arguments})")
            term = f"@satisfying_listed {h} {n} {t} steps conditions {check.name}"
            summary = "by listing the words that meet the conditions, and comparing all pairs"
            arguments.append(Argument(term, [self._comparison(), check], ["listing"], summary))
        if not arguments:
            raise TooLargeError(
                f"Coq lists conditions only up to h·n = {MOST_LISTED_STRING_BITS}, and its search "
                f"needs h = 1, t ≤ n/4 and at most {MOST_STORED_PATHS:,} stored paths. {COVERED}"
            )
        return arguments

    def _fits(self, t: int, values: int) -> bool:
        """Whether the search's table fits in memory, if a cell has so many nonzero values."""
        return comb(self._n // 2, t // 2) * values ** (t // 2) <= MOST_STORED_PATHS

    def _by_search(self, t: int) -> Argument:
        all_moduli = self._fits(t, 8)
        given = f"{str(all_moduli).lower()} {self._n} {t} steps conditions"
        checks = "checks" if all_moduli else "checks modulo 2, which are all that Coq has room for,"
        order = Check(
            "ordered_words",
            f"check_order {self._n} steps conditions",
            f"Coq cannot derive from the conditions that the words are ordered. {COVERED}",
        )
        search = Check(
            "no_difference",
            f"check_differences {given}",
            f"the linear {checks} do not rule out two words within distance {2 * t}. {COVERED}",
        )
        return Argument(
            f"@linear_checks_correct {given} isT {order.name} {search.name}",
            [self._comparison(), order, search],
            ["listing", "implied_order", "light_differences"],
            "by a search for light differences",
        )

    def _comparison(self) -> Check:
        conditions, samples, tests = self._conditions, _samples(self._graph.inputs), []
        nodes = [node for c in conditions for node in (c.node, c.left, c.right) if node is not None]
        for x, found in zip(samples, self._graph.evaluate(nodes, samples)):
            values: dict[int | None, int] = {None: 0, **dict(zip(nodes, found))}
            truths = digits([values[c.node] for c in conditions])
            gaps = listed(number(values[c.left] - values[c.right] + c.offset) for c in conditions)
            given = f"steps conditions {digits(x)}"
            tests += f"outputs_agree {given} {truths}", f"sides_agree {given} {gaps}%Z"
        return Check("trace_agrees", f"all id {listed(tests)}", _DIFFERS)


class ByEncoder(Subject):
    def __init__(self, name: str, trace: Trace, words: Encoded, budget: Budget) -> None:
        self._name, self._trace, self._words = name, trace, words
        self._writer = TermWriter(trace.graph, trace.outputs, 1, words.k, "m", budget)
        self._arguments = f"{words.h} {words.n} {words.k} steps outputs"

    def definitions(self) -> Definitions:
        terms = [*map(self._writer.term, self._trace.outputs)]
        about = f"The bits that {harmless(self._name)} gives for the message m"
        return _definitions(about, self._writer, "outputs", terms, f"encoded {self._arguments}")

    def member(self, name: str, word: Word) -> Argument:
        """The message is only a hint: Coq encodes it again."""
        rank, k = self._words.rank(word), self._words.k
        given = f"{self._arguments} {digits([rank >> i & 1 for i in reversed(range(k))])} {name}"
        check = membership(name, f"encodes {given}")
        term = f"@encodesP {given} {check.name}"
        return Argument(term, [self._comparison(), check], ["listing"])

    def proofs_that_it_corrects(self, t: int) -> list[Argument]:
        h, n, k = self._words.h, self._words.n, self._words.k
        if k > MOST_LISTED_MESSAGE_BITS:
            limit = f"Coq lists an encoder only up to k = {MOST_LISTED_MESSAGE_BITS}"
            raise TooLargeError(f"{limit}. {COVERED}")
        check = far_apart(h, n, t, f"(list_encoded {self._arguments})")
        term = f"@encoded_listed {h} {n} {k} {t} steps outputs {check.name}"
        summary = "by encoding every message, and comparing all pairs"
        return [Argument(term, [self._comparison(), check], ["listing"], summary)]

    def _comparison(self) -> Check:
        samples = _samples(self._words.k)
        found = self._trace.graph.evaluate(self._trace.outputs, samples)
        tests = (
            f"outputs_agree steps outputs {digits(x)} {digits(y)}" for x, y in zip(samples, found)
        )
        return Check("trace_agrees", f"all id {listed(tests)}", _DIFFERS)


def _samples(length: int) -> list[Bits]:
    rng = Random(0)
    return [tuple(int(rng.random() < share) for _ in range(length)) for share in _DENSITIES]


def _definitions(
    about: str, writer: TermWriter, name: str, terms: list[Text], code: str
) -> Definitions:
    lines = [
        wrapped(f"(* {about}. The notation is that of spec/conditions.v. *)", "   "),
        "Section Terms.",
        "Local Open Scope Z_scope.",
        "Local Open Scope term_scope.",
        *writer.names(),
        list_definition("steps", writer.steps),
        list_definition(name, terms),
        "End Terms.",
        f"Definition C : code := {code}.",
    ]
    return Definitions(lines, ["conditions"])
