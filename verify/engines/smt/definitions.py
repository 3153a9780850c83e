"""Writes a user's code as a formula for z3, with one term for each of its logic gates."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import chain

from ....definitions.circuits import Circuit
from ....definitions.codes import DefinedParams
from ....definitions.sources import Encoded, Members
from ....spec.code import Params
from ....spec.errors import TooLargeError
from ....spec.model import Word
from ...outcome import Budget
from .formula import FALSE, TRUE, Formula, Term
from .solvers import solve

MAX_SOLVER_CODEBOOK_BITS = 2**20
_SECOND_WORD_SECONDS = 20
_EMPTINESS_SECONDS = 10


def defined_codeword(f: Formula, params: DefinedParams) -> list[list[Term]]:
    words, width = params.words, params.h * params.n
    if words.function is None:
        if params.size * width > MAX_SOLVER_CODEBOOK_BITS:
            raise TooLargeError(f"z3 takes codebooks of at most {MAX_SOLVER_CODEBOOK_BITS:,} bits")
        bits = one_of(f, words.listing, width)
    elif isinstance(words, Encoded):
        words.require_one_to_one()  # the query is about two words, and not two messages
        bits = _outputs(f, words.function.circuit, f.booleans(words.k))
    else:
        bits = f.booleans(width)
        for condition in _outputs(f, words.function.circuit, bits):
            f.require(condition)
    return [bits[start : start + params.n] for start in range(0, width, params.n)]


def solved_codeword(params: DefinedParams, budget: Budget, other_than: Word = ()) -> Word | None:
    """A codeword for conditions that a search cannot meet; None if z3 shows that there is none."""
    f = Formula()
    strings = defined_codeword(f, params)
    if other_than:
        pairs = zip(chain(*strings), chain(*other_than))
        f.require(f.any_of([f.negation(term) if bit else term for term, bit in pairs]))
    answer = solve(f.text(), budget)
    if answer.status == "unsat":
        return None
    word = tuple(tuple(int(bit in answer.true) for bit in c) for c in strings)
    if answer.status != "sat" or word not in params.words:
        raise TooLargeError(f"no codeword of {params.name} was found")
    return word


def at_least_one(params: DefinedParams, found: list[Word], budget: Budget) -> list[Word]:
    """The words that a search found, or else one from z3. Also asks whether there is a second.

    A code with no word is an error, and a verdict on a code with one word must say so.
    """
    words = params.words
    if not isinstance(words, Members) or not words.is_traced:
        return found
    if not found:
        if (first := _first_word(params, budget)) is None:
            raise words.empty()
        found = [first]
    if len(found) > 1:
        words.second_word = "exists"
    elif words.second_word in (None, "not found"):
        brief = Budget(min(budget.remaining / 4, _SECOND_WORD_SECONDS), budget.report)
        try:
            second = solved_codeword(params, brief, other_than=found[0])
            words.second_word = "exists" if second else "ruled out"
        except TooLargeError:
            words.second_word = "not found"
    return found


def refuse_if_empty(params: Params) -> None:
    """For commands that run no engine: raise if z3 soon shows that a long code has no word."""
    if not isinstance(params, DefinedParams) or not isinstance(words := params.words, Members):
        return
    with suppress(TooLargeError):
        in_doubt = words.is_traced and not words.has_encoder
        if in_doubt and _first_word(params, Budget(_EMPTINESS_SECONDS)) is None:
            raise words.empty()


def _first_word(params: DefinedParams, budget: Budget) -> Word | None:
    words = params.words
    contradictory = isinstance(words, Members) and words.has_contradictory_checks
    return None if contradictory else solved_codeword(params, budget)


def one_of(f: Formula, rows: Iterable[Sequence[int]], width: int) -> list[Term]:
    bits = f.booleans(width)
    literals = [(f.negation(bit), bit) for bit in bits]
    f.require(f.any_of([f.all_of(pair[bit] for pair, bit in zip(literals, row)) for row in rows]))
    return bits


def _outputs(f: Formula, circuit: Circuit, inputs: list[Term]) -> list[Term]:
    terms = dict(enumerate([FALSE, TRUE, *inputs]))
    gates = {"&": f.all_of, "|": f.any_of, "^": f.parity}
    for wire, kind, a, b in circuit.gates:
        terms[wire] = gates[kind]([terms[a], terms[b]])
    return [terms[wire] for wire in circuit.outputs]
