"""A user's code as a formula: the gates of its traced form, one for one."""

from collections.abc import Iterable, Sequence

from ....definitions.circuits import Circuit
from ....definitions.codes import DefinedParams
from ....definitions.sources import Encoded, Members
from ....spec.errors import TooLargeError
from ....spec.model import Word
from ...outcome import Budget
from .formula import FALSE, TRUE, Formula, Term
from .solvers import solve

MAX_SOLVER_CODEBOOK_BITS = 2**20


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


def solved_codeword(params: DefinedParams, budget: Budget) -> Word:
    """For conditions that a search cannot meet. If z3 cannot either, the code is empty."""
    f, words = Formula(), params.words
    strings = defined_codeword(f, params)
    answer = solve(f.text(), budget)
    if answer.status == "unsat" and isinstance(words, Members):
        raise words.empty()
    word = tuple(tuple(int(bit in answer.true) for bit in c) for c in strings)
    if answer.status != "sat" or word not in words:
        raise TooLargeError(f"no codeword of {params.name} was found")
    return word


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
