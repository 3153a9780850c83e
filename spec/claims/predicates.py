"""The tests that claims about recovery run on one case. Each returns None if the claim holds."""

from collections.abc import Callable, Sequence
from typing import Any

from ..bits import format_word, parse_word
from ..contract import filled
from ..model import (
    Readout,
    Word,
    compose,
    distance,
    hamming,
    is_ordered,
    readout_of,
)
from .claim import Failure, spec_of, unless

Pairs = Sequence[Sequence[int]]
Rows = Sequence[Sequence[int | None]]


def transmission(code: str, sent: str, received: Pairs) -> tuple[Any, Word, Readout]:
    spec = spec_of(code)
    return spec, parse_word(sent), readout_of(received, spec.n)


def far_apart(code: str, a: str, b: str, factor: int = 1) -> Failure:
    """One can recover every codeword from t errors exactly if no two are within distance 2t."""
    d = distance(compose(parse_word(a)), compose(parse_word(b)))
    return unless(d > 2 * factor * spec_of(code).t, distance=d)


def recovers(code: str, sent: str, received: Pairs) -> Failure:
    spec, word, Y = transmission(code, sent, received)
    return None if spec.recovers(word, Y) else returned(spec.proof_decode(Y))


def returned(word: Word | None) -> dict[str, str]:
    return {"returned": "nothing" if word is None else format_word(word)}


def codeword_is_ordered(code: str, sent: str) -> Failure:
    return unless(is_ordered(parse_word(sent)[0]), ordered=False)


def component_errors(
    true: Callable[[Any, Word], Rows],
    read: Callable[[Any, Readout], Rows],
    allowed: Callable[[Any, int], int] = lambda spec, t: t,
) -> Callable[..., Failure]:
    """The predicate: with t bad sizes, the words `read` are within `allowed` of the `true` ones."""

    def predicate(code: str, sent: str, received: Pairs) -> Failure:
        spec, word, Y = transmission(code, sent, received)
        errors = max(map(hamming, true(spec, word), read(spec, filled(Y, spec.h))))
        return unless(errors <= allowed(spec, distance(compose(word), Y)), component_errors=errors)

    return predicate
