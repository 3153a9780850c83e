"""Explains the technical terms that a printed result uses, in a line under that result.

A certificate stores its method and its assumptions, and `recheck` compares them with today's text.
So those strings cannot be reworded, and their terms are explained beside them.
"""

from collections.abc import Sequence

_METHOD_TERMS = {
    "light differences": "A difference between two words is light if it changes few sizes.",
    "side conditions": "The side conditions are the theorem's hypotheses, tested on this code.",
    "relaxation": "A relaxation is a simpler query, which every close pair would satisfy too.",
}
_CLAIM_IDS = (
    "The ids after `assumes` name the lemmas that this rests on. `affixcodes verify ID` states and "
    "checks each."
)
STAND_IN = "stand-in: a finite check for an asymptotic claim."
SWEEP_COLUMNS = (
    "true radius: the most errors under which no two codewords can give the same readout.\n"
    "decoder radius: the most errors that the decoder in the proof always corrects; "
    "`none` if there is no such decoder, or no number of errors that it always corrects."
)


def explain_terms(method: str, assumptions: Sequence[str]) -> str:
    """A sentence for each term in the method, and one for the claims that are assumed."""
    sentences = [meaning for term, meaning in _METHOD_TERMS.items() if term in method]
    if assumptions:
        from ..spec.claims import CLAIMS

        if any(assumption in CLAIMS for assumption in assumptions):
            sentences.append(_CLAIM_IDS)
    return " ".join(sentences)
