"""The engine that lists every codeword and searches all pairs for a close one."""

from collections.abc import Iterator
from math import comb

from ...outcome import Budget
from ...targets import Target, as_word
from ..codewords.listing import list_words
from ..engine import Bounds, Engine, Pair, Proof

ENUMERATION = "exhaustive enumeration"


def enumerated(target: Target, count: int) -> Proof:
    rests_on = ("mirror-distance",) if target.h == 1 else ()
    return Proof(ENUMERATION, rests_on, cases=comb(count, 2))


def decide_mixtures(target: Target, mix: int, t: int, model: str, budget: Budget) -> Pair | Proof:
    """Two sets that t errors confuse, each as one word of all its strings; or a proof of none."""
    words = list_words(target, budget)
    from .mixtures import confusable_sets

    found = confusable_sets(words, mix, t, model, budget)
    if found is None:
        sizes = range(1, min(mix, len(words)) + 1)
        return enumerated(target, sum(comb(len(words), size) for size in sizes))
    ours, theirs = (as_word(words[members].reshape(-1, target.n)) for members in found)
    return ours, theirs


class Enumeration(Engine):
    name = "enumerate"
    method = ENUMERATION
    advice = "Try --engine algebraic or --engine z3, or a smaller code"

    def decide(self, target: Target, limit: int, model: str, budget: Budget) -> Pair | Proof:
        words = list_words(target, budget)
        from .pairs import PairSearch

        found = PairSearch(words, model, budget).any_within(limit)
        if found is None:
            return enumerated(target, len(words))
        return as_word(words[found.first]), as_word(words[found.second])

    def narrow(self, target: Target, model: str, known: Bounds, budget: Budget) -> Iterator[Bounds]:
        words = list_words(target, budget)
        from .pairs import PairSearch

        proof = enumerated(target, len(words))
        for lower, (_, first, second) in PairSearch(words, model, budget).bounds():
            yield Bounds(lower, (as_word(words[first]), as_word(words[second])), proof)
