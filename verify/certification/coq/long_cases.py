"""Cases at the sizes that people use: the codes of the README and the docs, up to n = 1535.

Coq's numbers are unary, so each case takes up to a few seconds, and each code gets only a few.
"""

from collections.abc import Iterator
from random import Random
from typing import Any

from ....spec.components.fields import primitive_polynomial
from ....spec.contract import cost
from ....spec.model import compose, distance
from ....spec.names import get_spec
from .cases import Case, damaged, random_bits, random_word
from .terms import bits, numbers, readout, word


def model(rng: Random) -> Iterator[Case]:
    sent = random_word(rng, 2, 255)
    Y = damaged(rng, compose(sent), 11)
    measures = "(distance (compose w) Y, cost w Y)"
    term = f"let w := {word(sent)} in let Y := {readout(Y)} in {measures}"
    yield term, (distance(compose(sent), Y), cost(sent, Y))


def components(rng: Random) -> Iterator[Case]:
    for m in (9, 10, 11):
        f = primitive_polynomial(m)
        yield f"primitive_polynomial {m}", [f >> i & 1 for i in range(m)]


def single(rng: Random) -> Iterator[Case]:
    yield from _within_printed_conditions(rng)
    code: Any = get_spec("syndrome:n1=87,t=4")
    B = f"(bch_for_length {code.params.n2} 9)"
    test = f"in_syndrome 87 4 {code.params.p} {numbers(code.params.alpha)} {B}"
    yield _member(rng, code, test)
    code = get_spec("unary:n1=19,t=4")
    arguments = f"{code.params.p} {numbers(code.params.alpha)} {numbers(code.params.omega)}"
    yield _member(rng, code, f"in_unary 19 4 {arguments}")
    code = get_spec("systematic:n1=127,t=4")
    yield _member(rng, code, "in_systematic (bch_for_dimension 127 17)")


def _within_printed_conditions(rng: Random) -> Iterator[Case]:
    """Construction III.3 at its least printed length, n = 1534.

    A whole codeword is compared at t = 1. At t = 11, the most that the paper allows there, the
    syndrome would take Coq minutes, so only the conditions and the BCH component are compared.
    """
    code: Any = get_spec("syndrome:n1=512,n2=511,t=1")
    field, w = f"{code.params.p} {numbers(code.params.alpha)}", code.source.sample(rng)
    yield f"syndrome_codeword 1 {field} (bch_for_length 511 3) {bits(w)}", code.codeword(w)[0]
    code = get_spec("syndrome:n1=512,n2=511,t=11")
    B, u = "(bch_for_length 511 23)", random_bits(rng, code.params.component.dimension)
    yield f"syndrome_params 512 11 {field} {B}", not code.params.unmet_printed_conditions()
    yield f"encode {B} {bits(u)}", code.bch.encode(u)


def mirror(rng: Random) -> Iterator[Case]:
    for n, t in ((255, 4), (1535, 11)):
        yield _member(
            rng, get_spec(f"mirror:n={n},t={t}"), f"in_mirror {n} (mirror_component {n} {t})"
        )


def interleaved(rng: Random) -> Iterator[Case]:
    code = get_spec("interleaved:h=2,k=127,t=2")
    yield _member(rng, code, "in_interleaved 2 (bch_for_length 127 17)")


def lanes(rng: Random) -> Iterator[Case]:
    code: Any = get_spec("lanes:h=2,n=1024,t=4")
    A = f"(bch {code.params.component.m} {code.params.component.dimension} 9)"
    yield _member(rng, code, f"in_lanes 2 1024 4 {code.params.g} {A}")


def weighed(rng: Random) -> Iterator[Case]:
    code = get_spec("weighed:h=2,n=1024,t=4")
    yield _member(rng, code, "in_weighed 1024 4 (weighed_component 1024 4)")


def _member(rng: Random, code: Any, test: str) -> Case:
    """Coq's test builds the codeword again from its message, so this compares the encoders."""
    sent = code.random_codeword(rng)
    return f"{test} {word(sent) if code.h > 1 else bits(sent[0])}", sent in code
