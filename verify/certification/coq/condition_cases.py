"""Cases at the edges of each family's conditions: a code that the spec accepts needs a theorem."""

from collections.abc import Iterator
from random import Random
from typing import Any

from ....spec.components.fields import least_prime
from ....spec.errors import ParameterError
from ....spec.names import get_spec
from .cases import Case
from .terms import listed, numbers


def accepted(name: str) -> Any:
    """The code of this name, or None."""
    try:
        return get_spec(name)
    except ParameterError:
        return None


def slashed(values: list[int]) -> str:
    return "/".join(map(str, values))


def field(rng: Random) -> Iterator[Case]:
    """Good points and multipliers, and then each way to spoil them."""
    n = rng.randint(4, 6)
    p = least_prime(n + 1)
    alpha, omega = rng.sample(range(p), n), [1, p - 1, *rng.choices(range(1, p), k=n - 2)]
    choices = [
        (n, p, alpha, omega),
        (5, 5, [0, 1, 2, 3, 4], [1] * 5),
        (n, 9, alpha, omega),
        *((n, p, [*alpha[1:], *end], omega) for end in ([], [p], alpha[1:2], alpha[:2])),
        *((n, p, alpha, [*omega[1:], *end]) for end in ([], [0], [p], [1, 1])),
    ]
    for n, p, alpha, omega in choices:
        keys, term = f"t=1,p={p},alpha={slashed(alpha)}", f"grs_params {n} {p} {numbers(alpha)}"
        for start in (f"grs:n={n}", f"unary:n1={n}"):
            code = accepted(f"{start},{keys},omega={slashed(omega)}")
            yield f"{term} {numbers(omega)}", code is not None
        yield f"{term} (nseq {n} 1)", accepted(f"syndrome:n1={n},{keys}") is not None


def syndrome() -> Iterator[Case]:
    for p, t in ((2, 1), (3, 1), (7, 1), (2, 3), (5, 2)):
        test = f"syndrome_params 2 {t} {p} [:: 0; 1] (bch_for_length n2 (2 * {t} + 1))"
        names = (f"syndrome:n1=2,n2={n2},t={t},p={p},alpha=0/1" for n2 in range(1, 32))
        yield f"[seq {test} | n2 <- iota 1 31]", [accepted(name) is not None for name in names]


def mirror() -> Iterator[Case]:
    for t in range(5):
        fits = f"(4 * {t} <= n) && (2 * r < uphalf n)"
        checks = f"let r := checks (mirror_component n {t}) in if {fits} then Some r else None"
        codes = (accepted(f"mirror:n={n},t={t}") for n in range(1, 34))
        expected = [code and code.params.component.checks for code in codes]
        yield f"[seq {checks} | n <- iota 1 33]", expected


def interleaved() -> Iterator[Case]:
    for t in range(3):
        codes = (accepted(f"interleaved:h=2,k={k},t={t}") for k in range(1, 46))
        expected = [code and code.params.dimension for code in codes]
        dimension = f"dimension (bch_for_length k (8 * {t} + 1))"
        yield f"[seq if {dimension} is d.+1 then Some d.+1 else None | k <- iota 1 45]", expected


def lanes(rng: Random) -> Iterator[Case]:
    for t in range(4):
        h, g, tests = rng.randint(1, 2), rng.randint(1, 2), []
        for n in range(1, 100, 2):
            if code := accepted(f"lanes:h={h},n={n},t={t},g={g}"):
                m, k = code.params.component.m, code.params.component.dimension
                A = f"bch {m} {k} (2 * {t} + 1)"
                fits = f"0 < {m}, block_length A < 2 ^ {m} & lanes_params {h} {n} {t} {g} A"
                tests.append(f"(let A := {A} in [&& {fits}])")
        yield listed(tests), [True] * max(1, len(tests))  # no code at all is a difference too
