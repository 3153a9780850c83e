"""Measures how tight the bounds in Proposition 8, Theorem 13 and Remark III.1 are."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, product
from math import factorial
from random import Random

import numpy as np

from ...spec.bits import format_word
from ...spec.claims.multiple import data_strings, proof_reading
from ...spec.code import AnyCode
from ...spec.components.fields import PrimeField
from ...spec.components.grs import Grs
from ...spec.constructions.grs import GrsParams
from ...spec.constructions.interleaved import InterleavedParams
from ...spec.contract import ranked_masses, read_bits
from ...spec.model import (
    Masses,
    Readout,
    Word,
    compose,
    compositions,
    hamming,
    prefix_weights,
    replace,
)
from ...spec.names import get_spec, parse_name
from ..documents import Json
from ..engines.codewords.listing import list_words
from ..outcome import Budget
from ..targets import size_of

_MOST_PATTERNS = 400_000
_SAMPLED_WORDS = 20
_MOST_REMARK_LENGTH = 20
_ORDERED_FAMILIES = ("ordered", "grs", "syndrome", "systematic", "mirror")


def slack_tasks(code: str) -> list[Json]:
    """A code for no errors is examined under one error and under two."""
    params = parse_name(code)
    if params.family not in (*_ORDERED_FAMILIES, "interleaved"):
        return []
    return [
        {"kind": "slack", "code": code, "errors": t} for t in ([params.t] if params.t else [1, 2])
    ]


def slack_instance(task: Json, budget: Budget, shared: None = None) -> tuple[Json, str]:
    code, t = get_spec(task["code"]), task["errors"]
    params = code.params
    if isinstance(params, InterleavedParams):

        def wrong_data_bits(word: Word, Y: Readout) -> int:
            return max(map(hamming, data_strings(code, word), proof_reading(Y, code.h)))

        sizes = range(1, (code.n + 1) // 2 + 1)
        rows = [_worst("Theorem 13: 4t", 4 * t, code, t, sizes, wrong_data_bits, budget)]
    else:

        def wrong_bits(word: Word, Y: Readout) -> int:
            return hamming(word[0], read_bits(ranked_masses(Y, 1, 0)))

        rows = [
            _worst("Proposition 8: 2t", 2 * t, code, t, range(1, code.n + 1), wrong_bits, budget)
        ]
    if isinstance(params, GrsParams) and code.n <= _MOST_REMARK_LENGTH:
        rows += _least_checks(params, budget)
    return {"rows": rows}, "out of time; the worst cases so far are shown" if budget.spent else ""


def _parity_patterns(size: int, h: int) -> list[Masses]:
    """A multiset for each sequence of parities of the sorted masses: a reading sees no more."""
    found = []
    for parities in product((0, 1), repeat=2 * h):
        masses = prefix_weights([a ^ b for a, b in zip((0, *parities), parities)])
        if masses[-1] <= size:
            found.append(masses)
    return found


def _worst(
    name: str,
    bound: int,
    code: AnyCode,
    t: int,
    sizes: Sequence[int],
    measure: Callable[[Word, Readout], int],
    budget: Budget,
) -> Json:
    """The most wrong bits under t bad sizes: over all patterns if they are few, else greedily."""
    patterns = (size_of(code) or _MOST_PATTERNS) * (len(sizes) * 4**code.h) ** t
    exhaustive, rng = patterns <= _MOST_PATTERNS * factorial(t), Random(0)
    if exhaustive:
        cases = (case for word in code.codewords() for case in _all_patterns(word, t, sizes))
    else:
        draw = (
            code.random_codeword if code.params.has_direct_encoder else lambda _: ((0,) * code.n,)
        )
        cases = (_greedy(draw(rng), t, sizes, measure, budget) for _ in range(_SAMPLED_WORDS))
    worst, witness = -1, None
    for word, Y in cases:
        if (errors := measure(word, Y)) > worst:
            received = [*map(list, compositions(Y))]
            worst, witness = errors, {"sent": format_word(word), "received": received}
        if budget.spent or worst == bound:
            break
    method = "exhaustive" if exhaustive and not budget.spent else "seeded search"
    method = "bound attained" if worst == bound else method
    return {"bound": name, "allowed": bound, "found": worst, "method": method, "witness": witness}


def _all_patterns(word: Word, t: int, sizes: Sequence[int]) -> Iterator[tuple[Word, Readout]]:
    X, options = compose(word), {size: _parity_patterns(size, len(word)) for size in sizes}
    for chosen in combinations(sizes, min(t, len(sizes))):
        for masses in product(*(options[size] for size in chosen)):
            bad = dict(zip(chosen, masses))
            yield word, tuple(bad.get(size, X_j) for size, X_j in enumerate(X, 1))


def _greedy(
    word: Word,
    t: int,
    sizes: Iterable[int],
    measure: Callable[[Word, Readout], int],
    budget: Budget,
) -> tuple[Word, Readout]:
    """Flip every parity at one size after another, keeping those that add two wrong bits."""
    Y, errors = compose(word), measure(word, compose(word))
    for size in sizes:
        if not t or budget.spent:
            break
        flipped = replace(Y, size, (m + (1 if Y[size - 1][-1] < size else -1) for m in Y[size - 1]))
        if min(flipped[size - 1]) >= 0 and (more := measure(word, flipped)) >= errors + 2:
            Y, errors, t = flipped, more, t - 1
    return word, Y


def _least_checks(params: GrsParams, budget: Budget) -> list[Json]:
    """For t1 erasures and t − t1 errors: the fewest checks that give distance 2t − t1 + 1."""
    from ..engines.enumeration.pairs import PairSearch

    words = list_words(get_spec(f"ordered:n={params.n}"), budget)
    grs = Grs(PrimeField(params.p), params.alpha, params.omega, 2 * params.t)
    columns = np.array(
        [grs.syndrome([int(i >= j) for i in range(params.n)]) for j in range(params.n)]
    )
    syndromes = words[:, 0] @ columns % params.p

    def enough(checks: int, needed: int) -> bool:
        subcode = words[~syndromes[:, :checks].any(axis=1)]
        return PairSearch(subcode, "size", budget, threads=1).any_within(needed) is None

    return [
        {
            "bound": f"Remark III.1: 2t − t1, t1 = {2 * params.t - allowed}",
            "allowed": allowed,
            "found": next(checks for checks in range(allowed + 1) if enough(checks, allowed)),
            "method": "exhaustive",
            "witness": None,
        }
        for allowed in range(2 * params.t, params.t - 1, -1)
    ]
