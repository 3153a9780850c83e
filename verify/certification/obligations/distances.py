"""Proves the bounds on the distance of two strings that follow from the mirror identity.

P, S and Q, T are their prefix and suffix weights. B(j) counts the sizes up to j at which their
masses differ, E(j) those at which their GF(4) symbols differ, and m = ⌊n/2⌋.
F is any function, such as x mod 2. Also up to size j, U(j) counts the compositions that only the
first string has, D(j) the sizes at which P and Q differ, and X(j) the crossings.
"""

from collections.abc import Iterator
from functools import partial
from itertools import accumulate, combinations, product
from typing import Any

from ....spec.constructions.mirror import symbols
from ....spec.error_models import surplus
from ....spec.model import compose, is_ordered
from .obligation import Instance, Obligation, Proof, Statement, induction, table
from .order import at_each, both_complements, weights
from .terms import between, count, greatest, implies, ite, least


def _pairs(ordered: bool = False) -> Iterator[Instance]:
    for n in range(1, 6):
        strings = [c for c in product((0, 1), repeat=n) if is_ordered(c) or not ordered]
        for a, b in combinations(strings, 2):
            B = accumulate(int(x != y) for x, y in zip(compose((a,)), compose((b,))))
            E = accumulate(int(x != y) for x, y in zip(symbols(a), symbols(b)))
            other = {"Q": weights(b)["P"], "T": weights(b)["S"], "F": lambda x: x % 2}
            yield weights(a) | other | {"m": n // 2, "t": n // 4, "B": table(B), "E": table(E)}


def _sizes(ordered: bool) -> Iterator[Instance]:
    for pair in _pairs(ordered):
        yield from at_each(pair, pair["m"] if ordered else (pair["n"] - 1) // 2)


def _counted(v: Any, j: Any) -> Any:
    """The definition of B at j."""
    a, b = (v.P(j), v.S(j)), (v.Q(j), v.T(j))
    return v.B(j) == v.B(j - 1) + count((least(*a) != least(*b)) | (greatest(*a) != greatest(*b)))


def _mirrored(v: Any, j: Any) -> list[Any]:
    return [*both_complements(v.P, v.S, v.n, j), *both_complements(v.Q, v.T, v.n, j)]


def _same_weight(v: Any) -> Any:
    return v.P(v.n) == v.Q(v.n)


def _outer(v: Any, j: Any) -> Any:
    """The invariant over the sizes 0, …, j and n − j, …, n."""
    back = v.B(v.n) - v.B(v.n - j - 1)
    return ite(_same_weight(v), back == v.B(j), v.B(j) + back >= j + 1)


def _distance(v: Any) -> Any:
    middle = ite(v.n == 2 * v.m, v.B(v.m) - v.B(v.m - 1), 0)
    return ite(_same_weight(v), v.B(v.n) == 2 * v.B(v.m) - middle, v.B(v.n) >= v.m + 1)


def _halved(v: Any) -> list[Any]:
    return [v.n >= 1, between(2 * v.m, v.n, 2 * v.m + 1), implies(v.m >= 1, _counted(v, v.m))]


def _meet(v: Any) -> Statement:
    facts = [*_halved(v), *_mirrored(v, v.m), _outer(v, v.n - v.m - 1)]
    return Statement(facts, _distance(v), (), implies(_same_weight(v), v.B(v.n) == 2 * v.B(v.m)))


def _symbol_step(v: Any) -> list[Any]:
    j = v.j
    differ = (v.F(v.P(j)) != v.F(v.Q(j))) | (v.F(v.S(j)) != v.F(v.T(j)))
    ordered = [v.P(j) <= v.S(j), v.Q(j) <= v.T(j)]
    return [*ordered, _counted(v, j), v.E(j) == v.E(j - 1) + count(differ)]


def _theorem(v: Any) -> Statement:
    facts = [*_halved(v), _distance(v), v.E(v.m) <= v.B(v.m), between(0, 4 * v.t, v.n)]
    doubled = implies(_same_weight(v), v.B(v.n) >= 2 * v.E(v.m) - 1)
    corrects = implies(implies(_same_weight(v), v.E(v.m) >= v.t + 1), v.B(v.n) >= 2 * v.t + 1)
    too_much = implies(_same_weight(v), v.B(v.n) >= 2 * v.E(v.m))
    return Statement(facts, doubled & corrects, (), too_much)


def _equal_weights() -> Iterator[Instance]:
    for n in range(1, 8):
        strings = [c for c in product((0, 1), repeat=n) if is_ordered(c)]
        for a, b in (pair for pair in combinations(strings, 2) if sum(pair[0]) == sum(pair[1])):
            ours, theirs, sizes = weights(a), weights(b), range(1, n + 1)
            P, S, Q, T = ours["P"], ours["S"], theirs["P"], theirs["S"]
            lacking = [*map(sum, surplus(compose((a,)), compose((b,))))]
            counts = {
                "U": map(lacking.count, sizes),
                "D": (int(P(j) != Q(j)) for j in sizes),
                "X": (int(_cross(P(j), S(j), Q(j), T(j))) for j in sizes),
            }
            totals = {name: table(accumulate(each)) for name, each in counts.items()}
            yield ours | {"Q": Q, "T": T, "m": n // 2} | totals


def _cross(P: Any, S: Any, Q: Any, T: Any) -> Any:
    return (P != Q) & (S != T) & ((P == T) | (S == Q))


def _compositions_at(v: Any, j: Any) -> list[Any]:
    """The order, and the definitions of U, D and X, at size j."""
    P, S, Q, T = v.P(j), v.S(j), v.Q(j), v.T(j)
    shared = greatest(count(P == Q) + count(S == T), count(P == T) + count(S == Q))
    return [
        (P <= S) & (Q <= T),
        v.U(j) == v.U(j - 1) + 2 - shared,
        v.D(j) == v.D(j - 1) + count(P != Q),
        v.X(j) == v.X(j - 1) + count(_cross(P, S, Q, T)),
    ]


def _outer_compositions(v: Any, j: Any) -> Any:
    """The count over the sizes 1, …, j and n − j, …, n."""
    U, D = (F(j) + F(v.n) - F(v.n - j - 1) for F in (v.U, v.D))
    return 2 * (D - v.X(j)) == U


def _both_sizes(v: Any, j: Any) -> list[Any]:
    return [_same_weight(v), *_mirrored(v, j), *_compositions_at(v, v.n - j)]


def _compositions_meet(v: Any) -> Statement:
    last = v.n - v.m - 1  # the last size below n/2
    facts = [between(2 * v.m, v.n, 2 * v.m + 1), *_both_sizes(v, v.m), _outer_compositions(v, last)]
    return Statement(facts, v.U(v.n) == 2 * (v.D(v.n) - v.X(last)), (), v.U(v.n) == 2 * v.D(v.n))


PROOFS = {
    "composition-count": Proof(
        "all pairs of ordered strings of equal weight, of all lengths",
        [
            *induction(
                "sizes j and n − j together",
                lambda: (at for v in _equal_weights() for at in at_each(v, (v["n"] - 1) // 2)),
                _outer_compositions,
                lambda v: [
                    *(F(0) == 0 for F in (v.P, v.Q, v.S, v.T, v.U, v.D, v.X)),
                    *_both_sizes(v, 0),
                ],
                lambda v: [*_compositions_at(v, v.j), *_both_sizes(v, v.j)],
                lambda v: v.X(v.j) == v.X(v.j - 1),
            ),
            Obligation("the two ends meet", _compositions_meet, _equal_weights),
        ],
        ("mirror-identity", "proposition-2"),
    ),
    "mirror-distance": Proof(
        "all pairs of strings of all lengths",
        [
            *induction(
                "sizes j and n − j together",
                partial(_sizes, False),
                _outer,
                lambda v: [
                    v.P(0) == 0,
                    v.Q(0) == 0,
                    v.B(0) == 0,
                    *_mirrored(v, 0),
                    _counted(v, v.n),
                ],
                lambda v: [*_mirrored(v, v.j), _counted(v, v.j), _counted(v, v.n - v.j)],
                lambda v: v.B(v.n) - v.B(v.n - v.j - 1) == v.B(v.j),
            ),
            Obligation("the two ends meet", _meet, _pairs),
        ],
        ("mirror-identity",),
    ),
    "mirror-reduction": Proof(
        "all pairs of ordered strings of all lengths",
        [
            *induction(
                "a different symbol is a different size",
                partial(_sizes, True),
                lambda v, j: v.E(j) <= v.B(j),
                lambda v: [v.B(0) == 0, v.E(0) == 0],
                _symbol_step,
                lambda v: v.E(v.j) < v.B(v.j),
            ),
            Obligation("distance 2t + 1", _theorem, partial(_pairs, True)),
        ],
        (
            "mirror-distance",
            "to correct t errors: codewords are ordered (mirror-order)",
            "to correct t errors: their symbols are words of the component, of distance t + 1 "
            "(bch-bound)",
            "to correct t errors: the symbols and the weight fix a string",
        ),
    ),
}
