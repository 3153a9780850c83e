"""Proves facts on one string's weights: the mirror identity, Proposition 2, and the order.

C(j) is the j-th bit, P(j) the weight of the prefix of length j, and S(j) that of the suffix.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from typing import Any

from ....spec.bits import chunks
from ....spec.claims.claim import spec_of
from ....spec.components.ballots import OrderedStrings
from ....spec.model import prefix_weights, suffix_weights
from .obligation import Instance, Instances, Obligation, Proof, Statement, induction, table
from .terms import between, greatest, implies, ite, least


def weights(c: Sequence[int]) -> dict[str, Any]:
    P, S = table(prefix_weights(c)), table(suffix_weights(c))
    return {"n": len(c), "C": table(c), "P": P, "S": S}


def at_each(instance: Instance, last: int) -> Iterator[Instance]:
    return ({**instance, "j": j} for j in range(1, last + 1))


def _strings() -> Iterator[Instance]:
    for n in range(1, 8):
        for c in product((0, 1), repeat=n):
            yield from at_each(weights(c), n)


def _ordered_strings() -> Iterator[Instance]:
    for n in range(1, 9):
        for c in OrderedStrings(n):
            yield from at_each(weights(c), n)


def _sums(v: Any) -> list[Any]:
    """The definitions of P and S at j."""
    j = v.j
    return [v.P(j) == v.P(j - 1) + v.C(j), v.S(j) == v.S(j - 1) + v.C(v.n + 1 - j)]


def _empty(v: Any) -> list[Any]:
    return [v.P(0) == 0, v.S(0) == 0]


def complement(P: Any, S: Any, n: Any, j: Any) -> Any:
    return S(j) == P(n) - P(n - j)


def _complement(instances: Instances) -> list[Obligation]:
    """The entries C(j) may be any integers."""
    return induction(
        "a suffix and the prefix before it make the whole",
        instances,
        lambda v, j: complement(v.P, v.S, v.n, j),
        _empty,
        lambda v: [*_sums(v), v.P(v.n + 1 - v.j) == v.P(v.n - v.j) + v.C(v.n + 1 - v.j)],
        lambda v: v.S(v.j) == v.P(v.n) - v.P(v.n - v.j + 1),
    )


def both_complements(P: Any, S: Any, n: Any, j: Any) -> list[Any]:
    return [between(0, j, n), complement(P, S, n, j), complement(P, S, n, n - j)]


def _reflection(v: Any) -> Statement:
    W, near, far = v.P(v.n), (v.P(v.j), v.S(v.j)), (v.P(v.n - v.j), v.S(v.n - v.j))
    goal = (least(*far) == W - greatest(*near)) & (greatest(*far) == W - least(*near))
    facts = both_complements(v.P, v.S, v.n, v.j)
    return Statement(facts, goal, false_neighbour=least(*far) == W - least(*near))


def _order_extends(v: Any) -> Statement:
    hypothesis = [implies(2 * i <= v.n, v.P(i) <= v.S(i)) for i in (v.j, v.n - v.j)]
    facts = [*both_complements(v.P, v.S, v.n, v.j), *hypothesis]
    return Statement(facts, v.P(v.j) <= v.S(v.j), false_neighbour=v.P(v.j) < v.S(v.j))


def _proposition_2(instances: Instances) -> list[Obligation]:
    return [*_complement(instances), Obligation("past the middle", _order_extends, instances)]


def _blocks(half: bool) -> Iterator[Instance]:
    """Here C(j) is the weight of block j, and n is n1."""
    for code in map(spec_of, ("unary:n1=3,t=1", "unary:n1=4,t=1", "unary:n1=5,t=2")):
        for (v,) in code.codewords():
            blocks = [sum(block) for block in chunks(v, code.block)]
            yield from at_each(weights(blocks) | {"p": code.p}, len(blocks) // (1 + half))


def _light_then_heavy(v: Any) -> list[Any]:
    ends = (v.j, v.n + 1 - v.j)
    kinds = [ite(2 * i <= v.n + 1, v.C(i) < v.p, v.C(i) >= v.p) for i in ends]
    return [*_sums(v), between(2, 2 * v.j, v.n), *kinds]


def _padded_words(names: Sequence[str]) -> Iterator[Instance]:
    for code in map(spec_of, names):
        for w in code.source:
            inner = {f"{key}w": value for key, value in weights(w).items()}
            instance = weights(code.codeword(w)[0]) | inner | {"z": (code.n - len(w)) // 2}
            yield from at_each(instance, code.n // 2)


def _padded(names: Sequence[str]) -> list[Obligation]:
    """c is z zeros, then the ordered string w, then any z bits. Cw, Pw and Sw describe w."""

    def invariant(v: Any, j: Any) -> Any:
        i = greatest(0, j - v.z)
        return (v.P(j) == v.Pw(i)) & (v.S(j) >= v.Sw(i))

    def shape(v: Any) -> list[Any]:
        return [v.z >= 0, v.n == v.nw + 2 * v.z, v.Pw(0) == 0, v.Sw(0) == 0]

    def step(v: Any) -> list[Any]:
        i, front, back = v.j - v.z, v.C(v.j), v.C(v.n + 1 - v.j)
        inside = (
            (front == v.Cw(i))
            & (back == v.Cw(v.nw + 1 - i))
            & (v.Pw(i) == v.Pw(i - 1) + v.Cw(i))
            & (v.Sw(i) == v.Sw(i - 1) + v.Cw(v.nw + 1 - i))
        )
        parts = ite(i <= 0, (front == 0) & (back >= 0), inside)
        return [*shape(v), *_sums(v), between(2, 2 * v.j, v.n), parts]

    def conclusion(v: Any) -> Statement:
        i = greatest(0, v.j - v.z)
        w_is_ordered = implies(2 * i <= v.nw, v.Pw(i) <= v.Sw(i))
        facts = [*shape(v), between(2, 2 * v.j, v.n), invariant(v, v.j), w_is_ordered]
        return Statement(facts, v.P(v.j) <= v.S(v.j), false_neighbour=v.P(v.j) < v.S(v.j))

    instances = partial(_padded_words, names)
    return [
        *induction(
            "c follows w",
            instances,
            invariant,
            lambda v: [*shape(v), *_empty(v)],
            step,
            lambda v: v.S(v.j) == v.Sw(greatest(0, v.j - v.z)),
        ),
        Obligation("c is ordered", conclusion, instances),
    ]


def _mirror_checks() -> Iterator[Instance]:
    for code in map(spec_of, ("mirror:n=10,t=1", "mirror:n=17,t=2")):
        free, r = code.params.component.dimension, code.params.component.checks
        for (c,) in code.codewords():
            yield from at_each(weights(c) | {"free": free, "r": r}, r)


def _height(v: Any, checks: Any) -> Any:
    return v.S(v.free + checks) - v.P(v.free + checks)


_W_IS_ORDERED = ("w is ordered (lemma-1)",)

PROOFS = {
    "mirror-identity": Proof(
        "all strings of all lengths",
        [*_complement(_strings), Obligation("sorted masses reflect", _reflection, _strings)],
    ),
    "proposition-2": Proof("all strings of all lengths", _proposition_2(_ordered_strings)),
    "construction-iii-2-order": Proof(
        "all n1, p and codewords",
        [
            *induction(
                "up to the middle block",
                partial(_blocks, True),
                lambda v, j: v.P(j) <= v.S(j),
                _empty,
                _light_then_heavy,
                lambda v: v.P(v.j) + v.p <= v.S(v.j),
            ),
            *_proposition_2(partial(_blocks, False)),
        ],
    ),
    "construction-iii-3-order": Proof(
        "all n1, n2 and codewords",
        _padded(["syndrome:n1=4,t=1", "syndrome:n1=5,t=1"]),
        _W_IS_ORDERED,
    ),
    "construction-iii-4-order": Proof(
        "all n1, n2 and codewords",
        _padded(["systematic:n1=6,t=1", "systematic:n1=5,t=2"]),
        _W_IS_ORDERED,
    ),
    "mirror-order": Proof(
        "all n, t and codewords",
        induction(
            "each check step lowers the walk by at most 1",
            _mirror_checks,
            lambda v, j: (_height(v, j) >= v.r - j) & (_height(v, j) >= 0),
            lambda v: [v.r >= 0, _height(v, 0) >= v.r],
            lambda v: [between(1, v.j, v.r), between(-1, _height(v, v.j) - _height(v, v.j - 1), 1)],
            lambda v: _height(v, v.j) >= v.r,
        ),
        ("the message's walk never goes below 0 and ends at height r or more",),
    ),
}
