"""Builds real codes, whose sizes are lower bounds on the size of the largest code.

They are built-in codes, short codes made longer, cosets and samples.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from math import isqrt

import numpy as np

from ....impl.jit import Array
from ....spec.code import Params
from ....spec.errors import TooLargeError
from ...counts import format_count
from ...outcome import Budget
from ..design import Series, series
from .cosets import Cosets
from .problem import Problem

_SAMPLE_WORK = 10**9  # masses compared
_MOST_SAMPLED = 4096
_THEOREMS = {
    "ordered": "ordered-count",
    "grs": "lemma-5",
    "unary": "theorem-6",
    "syndrome": "theorem-7",
    "systematic": "theorem-9",
    "interleaved": "theorem-13",
}


@dataclass(frozen=True)
class FoundCode:
    """A code of at least `size` words, given in one of three ways."""

    size: int
    method: str
    claims: tuple[str, ...] = ()
    words: Array | None = field(default=None, repr=False)  # bits, shaped (size, h, n)
    definition: str | None = field(default=None, repr=False)  # a file that defines `best`
    name: str | None = None  # of a built-in code
    caveat: str = ""


def listed(words: Array, method: str) -> FoundCode:
    return FoundCode(len(words), method, words=words)


def lengthened(words: Array, n: int) -> Array:
    """Zeros in the middle of each string keep the masses at every size that there was."""
    return np.insert(words, [words.shape[2] // 2] * (n - words.shape[2]), 0, axis=2)


def size_of(params: Params) -> int:
    """Of a code that is not counted, the number of its messages."""
    return params.size if params.is_counted else 2**params.k


def families(problem: Problem) -> list[Series]:
    """Each family with the least t that solves the problem.

    On its BCH component, `systematic` corrects twice its t, by the claim theorem-9-bch.
    """
    halved = {"t": max(1, (problem.size_errors + 1) // 2)}
    return [
        replace(family, fixed=halved) if family.label == "systematic" else family
        for family in series(problem.h, problem.size_errors)
    ]


def needs_doubled_radius(params: Params, problem: Problem) -> bool:
    """Whether this code of `families` solves the problem only by the claim theorem-9-bch."""
    return params.family == "systematic" and params.t < problem.size_errors


def built_in(problem: Problem) -> Iterator[FoundCode]:
    """The families' codes of exactly this length, and `systematic` even if it must be padded.

    They are for the paper's model, and serve the finer ones by the claim finer-parities.
    """
    n = problem.n
    for family in families(problem):
        if family.key == "n":
            params = family.at(n) if n <= family.most else None
        else:
            params = family.longest(n)
        if params and (params.n == n or family.label == "systematic"):
            claim = _THEOREMS.get(params.family, f"{params.family}-theorem")
            claim = "theorem-12" if claim == "theorem-13" and not params.t else claim
            claim = "weighed-forced" if claim == "weighed-theorem" and params.h > 2 else claim
            radius = params.t
            if needs_doubled_radius(params, problem):
                claim, radius = "theorem-9-bch", 2 * params.t
            finer = ("mirror-distance", "finer-parities") * (2 * radius < problem.reach)
            code = FoundCode(size_of(params), params.name, (claim, *finer), name=params.name)
            if params.n < n:
                caveat = (
                    f"{params.name} has length {params.n}, and zeros in the middle of each word "
                    f"bring it to {n}."
                )
                code = replace(code, method=f"{params.name}, padded with zeros", caveat=caveat)
            yield code


def from_cosets(cosets: Cosets, budget: Budget) -> FoundCode:
    """The largest coset if they can be counted, and else what is known of their sizes."""
    method = f"{cosets.checks} check{'s' * (cosets.checks > 1)} on the parities, from {cosets.name}"
    code = FoundCode(cosets.average, method, cosets.scheme.claims)
    least = 0 if budget.spent else cosets.least()
    # Counting many cosets takes seconds, and is not worth them if it changes no digit of a float.
    if cosets.checks <= 12 or (cosets.average - least) << 53 > least:
        with suppress(TooLargeError):
            size, coset = cosets.largest(budget)
            text = cosets.definition(coset, f"It has {format_count(size)} words.")
            return replace(code, size=size, definition=text)
    if least * 1001 >= cosets.average * 1000:
        text = cosets.definition(0, f"Each coset has at least {format_count(least)} words.")
        return replace(code, size=least, claims=(*code.claims, "coset-sizes"), definition=text)
    caveat = (
        f"Each value of the key `coset` gives a code, and these have {format_count(code.size)} "
        "words on average. They were not counted, so which of them reach that is not known."
    )
    return replace(code, definition=cosets.definition(0, caveat), caveat=caveat)


def sample_size(problem: Problem) -> int:
    return min(_MOST_SAMPLED, isqrt(_SAMPLE_WORK // (problem.n * problem.h)))


def sampled(problem: Problem, budget: Budget) -> FoundCode:
    """Random words of every density, each kept if it differs from those before in enough sizes."""
    n, h, count = problem.n, problem.h, sample_size(problem)
    random = np.random.default_rng(0)
    words = np.zeros((count, h, n), np.uint8)
    masses = np.zeros((count, 2 * h, n), np.min_scalar_type(n))
    kept = 0
    for density in [0, 1, *random.random(count)]:
        if kept == count or (kept > 1 and budget.spent):
            break
        words[kept] = word = random.random((h, n)) < density
        masses[kept] = np.sort(np.vstack([word, word[:, ::-1]]).cumsum(axis=1), axis=0)
        distances = (masses[:kept] != masses[kept]).any(axis=1).sum(axis=1)
        kept += bool((distances > problem.reach).all())
    return listed(words[:kept], "a greedy choice among random words")
