"""Section II: the model, and ordered strings."""

from math import log2

from ..bits import format_bits, parse_bits, to_bits
from ..model import (
    compose,
    compositions,
    delete,
    distance,
    insert,
    is_ordered,
    prefix_weights,
    substitute,
    suffix_weights,
)
from ..verdicts import Verdict
from .claim import (
    Cases,
    Claim,
    Failure,
    Level,
    Origin,
    all_strings,
    by_level,
    spec_of,
    strings_up_to,
    unless,
)


def _single_error_cases(level: Level, same_size: bool) -> Cases:
    most = by_level(level, 4, 6)
    cases = (
        {"c": c, "old": old, "new": (size - ones, ones)}
        for n in range(2, most + 1)
        for c in all_strings(n)
        for old in dict.fromkeys(compositions(compose((parse_bits(c),))))
        for size in ([sum(old)] if same_size else range(1, n + 1))
        for ones in range(size + 1)
        if (size - ones, ones) != old
    )
    return Cases(
        f"all strings of length 2 to {most}, each composition and each other one"
        + " of its size" * same_size,
        cases,
    )


def one_error_has_distance_one(c: str, old: list[int], new: list[int]) -> Failure:
    X, lost, gained = compose((parse_bits(c),)), (old[0], old[1]), (new[0], new[1])
    for Y in (insert(X, gained), delete(X, lost), substitute(X, lost, gained)):
        if distance(X, Y) != 1:
            return {"distance": distance(X, Y), "received": compositions(Y)}
    return None


def _lengths(level: Level) -> Cases:
    most = by_level(level, 12, 16)
    cases = ({"n": n} for n in range(1, most + 1))
    return Cases(f"a finite stand-in: all messages at each n ≤ {most}", cases, extent=f"n≤{most}")


def ordered_code_exists(n: int) -> Failure:
    code = spec_of(f"ordered:n={n}")
    for number in range(2**code.k):
        message = to_bits(number, code.k)
        word = code.encode(message)
        if not is_ordered(word[0]) or code.message(word) != message:
            return {"message": format_bits(message)}
    return unless(n - code.k <= log2(n) / 2 + 1, redundancy=n - code.k)


def order_extends(c: str) -> Failure:
    bits = parse_bits(c)
    everywhere = all(a <= b for a, b in zip(prefix_weights(bits), suffix_weights(bits)))
    return unless(everywhere or not is_ordered(bits), prefix_weights=prefix_weights(bits))


CLAIMS = [
    Claim(
        "section-ii-errors",
        "One insertion, deletion or substitution of a composition gives d(M(c), Y) = 1.",
        Verdict.REFUTED,
        one_error_has_distance_one,
        lambda level: _single_error_cases(level, False),
        repair="section-ii-errors-repaired",
    ),
    Claim(
        "section-ii-errors-repaired",
        "One insertion, one deletion, or one substitution by a different composition of the same "
        "size gives d(M(c), Y) = 1.",
        Verdict.CERTIFIED,
        one_error_has_distance_one,
        lambda level: _single_error_cases(level, True),
        origin=Origin.REPAIR,
    ),
    Claim(
        "lemma-1",
        "A finite stand-in for Lemma 1: there is a code of ordered strings with an encoder, its "
        "inverse, and at most ½ log n + 1 bits of redundancy.",
        Verdict.CERTIFIED,
        ordered_code_exists,
        _lengths,
        stands_for="redundancy O(log n), and polynomial time",
    ),
    Claim(
        "proposition-2",
        "If no prefix of length ≤ n/2 is heavier than the suffix of its length, no prefix is.",
        Verdict.PROVED,
        order_extends,
        strings_up_to(10, 15),
    ),
]
