"""Constructions III.1 and III.2: the codes that protect prefix sums with a GRS code."""

from collections.abc import Iterator
from itertools import product
from typing import Any

from ..bits import chunks, format_bits, parse_bits, parse_word
from ..components.ballots import OrderedStrings
from ..components.fields import PrimeField, least_prime
from ..components.grs import Grs
from ..constructions.grs import binary_differences
from ..contract import filled, ranked_masses, residues
from ..model import (
    Bits,
    Word,
    compose,
    compositions,
    differences,
    distance,
    is_ordered,
    prefix_weights,
    readout_of,
    suffix_weights,
)
from ..patterns import EVERY, NEAR, SINGLE, readouts_within
from ..verdicts import Verdict
from . import predicates, scopes
from .claim import Case, Cases, Claim, Failure, Level, Origin, by_level, spec_of, unless
from .predicates import Pairs, Rows

# A short code for two errors has few words. A search found these multipliers, which give it more.
GRS_TWO_ERRORS = "grs:n=12,t=2,omega=6/11/8/10/2/3/12/11/8/1/8/12"


def _all_vectors(level: Level) -> Cases:
    names = ["grs:n=12,t=1", GRS_TWO_ERRORS, "unary:n1=4,t=1,alpha=3/0/4/1,omega=2/4/1/3"]
    names += by_level(level, [], ["grs:n=16,t=1", "unary:n1=6,t=2"])
    cases = (
        {"code": name, "c": c}
        for name, params in ((name, spec_of(name).params) for name in names)
        for c in product(range(2 if params.family == "grs" else params.p), repeat=len(params.alpha))
    )
    return Cases(
        f"all binary vectors for grs, all over F_p for unary: {scopes.listed(names)}", cases
    )


def equation_1_checks_prefix_sums(code: str, c: list[int]) -> Failure:
    """The left side is the double sum as printed. The code must be the one that it defines."""
    spec, positions = spec_of(code), range(len(c))
    p, alpha, omega = spec.params.p, spec.params.alpha, spec.params.omega
    left = tuple(
        sum(omega[i] * alpha[i] ** l * c[j] for j in positions for i in positions[j:]) % p
        for l in range(2 * spec.t)
    )
    binary = spec.params.family == "grs"
    defined = not any(left) and (not binary or is_ordered(tuple(c)))
    member = ((c,) if binary else spec.blocks(c)) in spec
    syndrome = spec.grs.syndrome([s % p for s in prefix_weights(c)])
    return unless(left == syndrome and member == defined, left_side=left, syndrome=syndrome)


def _reduced_code(n: int, checks: int) -> Grs:
    return Grs(PrimeField(least_prime(n + 1)), range(1, n + 1), (1,) * n, checks)


def _reduced_words(n: int, t: int, t1: int) -> list[Bits]:
    code = _reduced_code(n, 2 * t - t1)
    return [c for c in OrderedStrings(n) if not any(code.syndrome(prefix_weights(c)))]


def _known_erasures(level: Level) -> Cases:
    shapes = [(6, 1, 1), (12, 2, 1), (10, 2, 2), *by_level(level, [], [(12, 1, 1), (14, 2, 1)])]
    members = {shape: _reduced_words(*shape) for shape in shapes}

    def cases() -> Iterator[Case]:
        for (_, t, t1), c in ((shape, c) for shape in shapes for c in members[shape]):
            for Y in readouts_within(compose((c,)), t, NEAR):
                erased = sum(len(Y_j) != 2 for Y_j in Y)
                if erased <= t1 and distance(compose((c,)), Y) - erased <= t - t1:
                    received = compositions(Y)
                    yield {"sent": format_bits(c), "checks": 2 * t - t1, "received": received}

    which = "; ".join(f"{shape} ({scopes.word_count(len(members[shape]))})" for shape in shapes)
    extent = f"{len(shapes)} codes, t≤2, n≤{max(shapes)[0]}"
    description = f"all codewords, all such patterns [near], (n, t, t1) = {which}"
    return Cases(description, cases(), extent=extent)


def fewer_checks_suffice(sent: str, checks: int, received: Pairs) -> Failure:
    c = parse_bits(sent)
    p, Y = least_prime(len(c) + 1), readout_of(received, len(c))
    x = _reduced_code(len(c), checks).decode(residues(ranked_masses(Y, 1, 0), p))
    return unless(x is not None and binary_differences(x, p) == c, decoded=x)


def _grs_names(level: Level) -> Cases:
    """A code of one word meets the bound whatever is wrong, so it is not counted as a case."""
    most = by_level(level, 18, 22)
    names = (f"grs:n={n},t={t}" for n in range(3, most + 1) for t in (1, 2, 3) if 2 * t < n)
    sizes = {name: size for name in names if (size := spec_of(name).params.size) > 1}
    return Cases(
        f"the {len(sizes)} codes grs with n ≤ {most}, t ≤ 3 and more than one word "
        f"({min(sizes.values())} to {scopes.word_count(max(sizes.values()))})",
        ({"code": name} for name in sizes),
    )


def redundancy_is_at_least_2t(code: str) -> Failure:
    spec = spec_of(code)
    return unless(spec.params.size <= 2 ** (spec.n - 2 * spec.t), codewords=spec.params.size)


def ordered_at_block_ends(code: str, sent: str) -> Failure:
    c, block = parse_word(sent)[0], spec_of(code).block
    ends = list(zip(prefix_weights(c), suffix_weights(c)))[block - 1 :: block]
    return unless(all(a <= b for a, b in ends), weights_at_block_ends=ends)


def theorem_6_as_printed(code: str, sent: str, received: Pairs) -> Failure:
    """y = (b_j) for j ≤ n1."""
    spec, word, Y = predicates.transmission(code, sent, received)
    s = spec.grs.decode(residues(ranked_masses(filled(Y, 1), 1, 0)[: spec.params.n1], spec.p))
    decoded = None if s is None else spec.blocks(differences(s, spec.p))
    return None if decoded == word else predicates.returned(decoded)


def _prefix_sums(spec: Any, word: Word) -> Rows:
    """s_j: the sums of the symbols of the word of D_n, which are bits or the weights of blocks."""
    symbols = map(sum, chunks(word[0], spec.n // len(spec.params.alpha)))
    return [residues(prefix_weights(list(symbols)), spec.params.p)]


_component_word = predicates.component_errors(
    _prefix_sums, lambda spec, Y: [spec.component_word(Y)]
)

CLAIMS = [
    Claim(
        "lemma-5",
        "An ordered binary word of D_n can be recovered from any readout with at most t errors.",
        Verdict.CERTIFIED,
        predicates.far_apart,
        scopes.codes(
            ["grs:n=16,t=1", "grs:n=20,t=1", "grs:n=28,t=2"],
            ["grs:n=16,t=1"],
            ["grs:n=24,t=1", "grs:n=27,t=2"],
            ["grs:n=32,t=1"],
        ),
    ),
    Claim(
        "lemma-5-key-step",
        "The left sides of equation (1) are the GRS checks of the prefix sums. So c is in D_n "
        "exactly if its prefix sums are a word of the GRS code.",
        Verdict.CERTIFIED,
        equation_1_checks_prefix_sums,
        _all_vectors,
    ),
    Claim(
        "lemma-5-proof",
        "Decoding the lesser masses in the GRS code recovers the codeword.",
        Verdict.CERTIFIED,
        predicates.recovers,
        scopes.all_patterns(
            [("grs:n=12,t=1", SINGLE), ("grs:n=16,t=1", scopes.LOW), ("grs:n=26,t=2", scopes.LOW)],
            [("grs:n=16,t=1", EVERY), ("grs:n=18,t=2", NEAR), ("grs:n=27,t=2", scopes.LOW)],
        ),
    ),
    Claim(
        "lemma-5-reduction",
        "t bad sizes give at most t errors in the GRS word.",
        Verdict.PROVED,
        _component_word,
        scopes.all_patterns([("grs:n=12,t=1", SINGLE)]),
    ),
    Claim(
        "remark-iii-1",
        "With at most t1 erased sizes and t − t1 other bad sizes, 2t − t1 checks are enough.",
        Verdict.CERTIFIED,
        fewer_checks_suffice,
        _known_erasures,
    ),
    Claim(
        "remark-iii-1-redundancy",
        "The ordered binary subcode of D_n has redundancy at least 2t.",
        Verdict.CERTIFIED,
        redundancy_is_at_least_2t,
        _grs_names,
    ),
    Claim(
        "construction-iii-2-order",
        "At the end of each block, the prefix is no heavier than the suffix.",
        Verdict.PROVED,
        ordered_at_block_ends,
        scopes.all_codewords(
            ["unary:n1=3,t=1", "unary:n1=4,t=1", "unary:n1=5,t=1"], ["unary:n1=7,t=1"]
        ),
    ),
    Claim(
        "theorem-6",
        "A codeword of Construction III.2 can be recovered from any readout with at most t errors.",
        Verdict.CERTIFIED,
        predicates.far_apart,
        scopes.codes(
            ["unary:n1=3,t=1", "unary:n1=6,t=1", "unary:n1=6,t=2"],
            ["unary:n1=6,t=1"],
            ["unary:n1=8,t=2"],
            ["unary:n1=6,t=2", "unary:n1=16,t=1"],
        ),
    ),
    Claim(
        "theorem-6-proof",
        "Decoding y = (b_1, …, b_{n1}) in the GRS code recovers the codeword.",
        Verdict.REFUTED,
        theorem_6_as_printed,
        scopes.error_free(["unary:n1=3,t=1"]),
        repair="theorem-6-proof-repaired",
    ),
    Claim(
        "theorem-6-proof-repaired",
        "Decoding y_j = b_{j(2p−1)} mod p in the GRS code recovers the codeword.",
        Verdict.CERTIFIED,
        predicates.recovers,
        scopes.all_patterns(
            [("unary:n1=3,t=1", SINGLE)], [("unary:n1=3,t=1", EVERY), ("unary:n1=5,t=2,p=5", NEAR)]
        ),
        origin=Origin.REPAIR,
    ),
    Claim(
        "theorem-6-reduction",
        "t bad sizes give at most t errors in the GRS word read at the block ends.",
        Verdict.PROVED,
        _component_word,
        scopes.all_patterns([("unary:n1=3,t=1", NEAR)]),
        origin=Origin.REPAIR,
    ),
    Claim(
        "remark-iii-2",
        "Construction III.2 has redundancy O(n) and rate o(1), and corrects O(√n) errors.",
        Verdict.UNDECIDED,
    ),
]
