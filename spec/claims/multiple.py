"""Section III-B: h strings at once."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

from ..bits import format_bits, format_word, parse_word
from ..constructions.interleaved import (
    data_positions,
    halves,
    indicator,
    phi,
    read_data,
    read_strings,
    short_strings,
)
from ..contract import filled
from ..model import Readout, Word, compose, prefix_weights
from ..verdicts import Verdict
from . import predicates, scopes
from .claim import Cases, Claim, Failure, Level, Origin, all_strings, by_level, spec_of, unless

EXAMPLE = "101010 001011"
_PRINTED_MATRICES = {
    "w": "101 010 001 110",
    "r": "0100 0010 0101",
    "u1": "00 01 01 01",
    "u2": "00 00 01 01",
    "u3": "00 01 01 11",
}


def example_matches(z: str) -> Failure:
    w = halves(parse_word(z))
    columns = list(zip(*w))
    found = {"w": format_word(w), "r": format_word(map(indicator, columns))}
    found |= {f"u{j}": format_word(short_strings(col)) for j, col in enumerate(columns, 1)}
    return unless(found == _PRINTED_MATRICES, **found)


def _the_example(level: Level) -> Cases:
    return Cases("the strings of Example III.1", [{"z": EXAMPLE}], extent="the one example")


def inputs(parities: Sequence[int]) -> Callable[[Level], Cases]:
    """All inputs of φ_k with few bits, for k of the given parities."""

    def scope(level: Level) -> Cases:
        bits = by_level(level, 10, 16)
        cases = (
            {"z": " ".join(z)}
            for h in range(2, 6)
            for k in range(1, bits // h + 1)
            if k % 2 in parities
            for z in product(all_strings(k), repeat=h)
        )
        which = "" if len(parities) == 2 else f", k {'odd' if parities[0] else 'even'}"
        return Cases(f"all inputs with 2 ≤ h ≤ 5 and hk ≤ {bits}{which}", cases)

    return scope


def chain_holds(c: Word, up_to: int) -> Failure:
    """wt(c_1[l]) ≤ wt(reversed c_1[l]) ≤ … ≤ wt(reversed c_h[l]) for l ≤ up_to."""
    weights = [prefix_weights(side[:up_to]) for c_i in c for side in (c_i, c_i[::-1])]
    for l, chain in enumerate(zip(*weights), 1):
        if list(chain) != sorted(chain):
            return {"sent": format_word(c), "size": l, "chain": list(chain)}
    return None


def chain_to_the_middle(z: str) -> Failure:
    c = phi(parse_word(z))
    return chain_holds(c, (len(c[0]) + 1) // 2)


def chain_over_whole_blocks(z: str) -> Failure:
    strings = parse_word(z)
    return chain_holds(phi(strings), len(strings[0]) // 2 * (len(strings) + 1))


def bits_at(c: Sequence[Sequence[Any]], positions: Sequence[int]) -> list[list[Any]]:
    return [[c_i[position - 1] for position in positions] for c_i in c]


def multiples(h: int, k: int) -> list[int]:
    return [j * (h + 1) for j in range(1, k + 1)]


def _found_at(positions: Callable[[int, int], list[int]]) -> Callable[[str], Failure]:
    def predicate(z: str) -> Failure:
        strings = parse_word(z)
        c = phi(strings)
        found = format_word(bits_at(c, positions(len(strings), len(strings[0]))))
        return unless(found == z, sent=format_word(c), returned=found)

    return predicate


def theorem_12_as_printed(z: str) -> Failure:
    """The proof's first step, which is to recover c_1, …, c_h."""
    c = phi(parse_word(z))
    found = " ".join(format_bits(b or 0 for b in c_i) for c_i in read_strings(compose(c), len(c)))
    return unless(found == format_word(c), sent=format_word(c), returned=found)


def theorem_12_repaired(z: str) -> Failure:
    strings = parse_word(z)
    found = read_data(compose(phi(strings)), len(strings))
    return unless(found == [list(z_i) for z_i in strings], returned=found)


def proof_reading(Y: Readout, h: int) -> list[list[int | None]]:
    """The strings t_i of Theorem 13's proof, with the positions of the data bits corrected."""
    return bits_at(read_strings(filled(Y, h), h), data_positions(h, len(Y) // (h + 1)))


def data_strings(spec: Any, word: Word) -> list[list[int]]:
    return bits_at(word, data_positions(spec.h, spec.params.data_length))


def _shapes(level: Level) -> Cases:
    cases = ({"h": h, "k": k} for h in range(2, 9) for k in range(1, 33))
    return Cases("2 ≤ h ≤ 8, k ≤ 32", cases, extent="h≤8, k≤32")


def rate_is_one_over_h_plus_1(h: int, k: int) -> Failure:
    code = spec_of(f"interleaved:h={h},k={k}")
    bits = sum(map(len, code.encode((1,) * code.k)))
    return unless(code.k == h * k and bits == code.k * (h + 1), message_bits=code.k, bits=bits)


CLAIMS = [
    Claim(
        "example-iii-1",
        "For z = (101010, 001011), the matrices are w = {w}; r = {r}; and u = {u1}; {u2}; "
        "{u3}.".format(**_PRINTED_MATRICES),
        Verdict.CERTIFIED,
        example_matches,
        _the_example,
    ),
    Claim(
        "lemma-10",
        "For even k, the 2h prefix and suffix weights keep one order up to size n/2.",
        Verdict.PROVED,
        chain_to_the_middle,
        inputs([0]),
    ),
    Claim(
        "lemma-11",
        "For every k, the 2h prefix and suffix weights keep one order up to size ⌈n/2⌉.",
        Verdict.REFUTED,
        chain_to_the_middle,
        inputs([0, 1]),
        repair="lemma-11-repaired",
    ),
    Claim(
        "lemma-11-repaired",
        "For every k, the 2h prefix and suffix weights keep one order up to size L = ⌊k/2⌋(h + 1).",
        Verdict.PROVED,
        chain_over_whole_blocks,
        inputs([0, 1]),
        origin=Origin.REPAIR,
    ),
    Claim(
        "theorem-12",
        "Any h strings of length k can be recovered from the error-free readout of φ_k.",
        Verdict.CERTIFIED,
        predicates.far_apart,
        scopes.codes(
            ["interleaved:h=2,k=5", "interleaved:h=2,k=6", "interleaved:h=3,k=3"],
            ["interleaved:h=2,k=3", "interleaved:h=3,k=32"],
            ["interleaved:h=3,k=5", "interleaved:h=4,k=4"],
            ["interleaved:h=3,k=5"],
        ),
    ),
    Claim(
        "theorem-12-positions",
        "Bit j of z_i stands at position j(h + 1) of c_i.",
        Verdict.REFUTED,
        _found_at(multiples),
        _the_example,
        repair="theorem-12-positions-repaired",
    ),
    Claim(
        "theorem-12-positions-repaired",
        "Bit j of z_i stands at j(h + 1) for j ≤ ⌈k/2⌉, and otherwise at (j − 1)(h + 1) + 1.",
        Verdict.CERTIFIED,
        _found_at(data_positions),
        inputs([0, 1]),
        origin=Origin.REPAIR,
    ),
    Claim(
        "theorem-12-proof",
        "Differences of the sorted masses up to size ⌈n/2⌉ give back c_1, …, c_h.",
        Verdict.REFUTED,
        theorem_12_as_printed,
        inputs([0, 1]),
        repair="theorem-12-proof-repaired",
    ),
    Claim(
        "theorem-12-proof-repaired",
        "Sorted masses up to size L give the outer bits. For odd k, the middle bit of z_i is "
        "T_i − S_i − R_i, from the totals and the masses at sizes L and L + h.",
        Verdict.CERTIFIED,
        theorem_12_repaired,
        inputs([0, 1]),
        origin=Origin.REPAIR,
    ),
    Claim(
        "theorem-12-reduction",
        "With no bad size, the repaired reading has no wrong bit.",
        Verdict.PROVED,
        theorem_12_repaired,
        inputs([1]),
        origin=Origin.REPAIR,
    ),
    Claim(
        "remark-iii-6",
        "The map φ_k has rate 1/(h + 1).",
        Verdict.CERTIFIED,
        rate_is_one_over_h_plus_1,
        _shapes,
    ),
    Claim(
        "remark-iii-6-time",
        "For constant h, the strings are recovered in time linear in n.",
        Verdict.UNDECIDED,
    ),
]
