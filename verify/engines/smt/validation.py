"""Tests that the formulas given to z3 accept real codewords, before any verdict rests on them.

The codewords come from codewords/sampling.py.

A code that differs from its formulas on a few of very many words can escape this test. Enumeration
has no such gap.
"""

from collections.abc import Sequence
from itertools import pairwise
from weakref import WeakKeyDictionary

from ....spec.bits import format_word
from ....spec.code import AnyCode
from ....spec.errors import StructureError, TooLargeError
from ....spec.model import Word
from ...outcome import Budget
from ...targets import Codebook, Target, as_word
from ..codewords.sampling import real_codewords
from .encodings import largest_number, symbolic_codeword
from .formula import Formula
from .relaxations import Relaxation
from .solvers import first_excluded

_MOST_WORDS = 512

# A search for the distance asks many questions of one code, under one budget.
_tested_words: WeakKeyDictionary[Budget, tuple[AnyCode, list[Word]]] = WeakKeyDictionary()


def validate_encoding(target: Target, cases: Sequence[Relaxation], budget: Budget) -> None:
    """Raise `StructureError` if the encoding or a relaxation rules out real codewords."""
    if isinstance(target, Codebook):  # its encoding is the list of its words
        return
    code, words = _tested_words.get(budget, (None, []))
    if code is not target:
        budget.report("z3: testing the encoding on codewords", 0, 1)
        words = _real_words(target, budget)
        _require_accepted(target, words, budget)
        _tested_words[budget] = target, words
    for case in cases:
        for a, b in pairwise(words):
            budget.check()
            if not case.admits(a, b):
                raise _mismatch(f"the relaxation '{case.name}'", target, a, b)


def _require_accepted(code: AnyCode, words: list[Word], budget: Budget) -> None:
    f = Formula(largest_number(code))
    bits = [bit for c in symbolic_codeword(f, code) for bit in c]
    names = f.named(bits)
    rows = [bytes(bit for c in word for bit in c) for word in words]
    if (excluded := first_excluded(f.text(), names, rows, budget)) is not None:
        raise _mismatch("the z3 encoding", code, words[excluded])


def _real_words(code: AnyCode, budget: Budget) -> list[Word]:
    words = real_codewords(code, budget)
    if not len(words):
        raise TooLargeError("no codeword was found to hold the z3 encoding against")
    return list(map(as_word, words[:: 1 + len(words) // _MOST_WORDS]))


def _mismatch(what: str, code: AnyCode, *words: Word) -> StructureError:
    shown = " and ".join(text[:80] + "…" * (len(text) > 80) for text in map(format_word, words))
    return StructureError(
        f"{what} does not describe this {code.params.family} code, so z3 gives no verdict: "
        f"it rules out the codeword{'s' * (len(words) > 1)} {shown}"
    )
