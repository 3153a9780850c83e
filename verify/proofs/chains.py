"""The 2h half-strings never cross: Lemmas 10 and 11, the middle bit of Theorem 12, and lanes."""

from collections.abc import Iterator
from functools import partial
from itertools import accumulate, product
from random import Random
from typing import Any

from ...spec.claims.claim import spec_of
from ...spec.constructions.interleaved import halves, phi
from ...spec.model import Word, prefix_weights
from .obligation import MAX_PROVED_STRINGS, Instance, Obligation, Proof, Statement, table
from .terms import ascending, between, count, every, greatest, least

_STRINGS = range(1, MAX_PROVED_STRINGS + 1)


def _inputs(h: int, lengths: tuple[int, ...]) -> Iterator[Word]:
    """All inputs of at most 6 bits, and 8 seeded ones of each longer shape."""
    rng = Random(h)
    for k in lengths:
        if h * k <= 6:
            yield from product(product((0, 1), repeat=k), repeat=h)
        else:
            for _ in range(8):
                yield tuple(tuple(rng.choices((0, 1), k=k)) for _ in range(h))


def _weights_at(c: Word, l: int) -> list[int]:
    return [sum(side[:l]) for c_i in c for side in (c_i, c_i[::-1])]


def _blocks(h: int, lengths: tuple[int, ...]) -> Iterator[Instance]:
    for z in _inputs(h, lengths):
        c, w = phi(z), halves(z)
        for j, l in product(range(len(z[0]) // 2), range(1, h + 2)):
            before, now = (_weights_at(c, j * (h + 1) + offset) for offset in (0, l))
            column = table(w_s[j] for w_s in w)
            yield {
                "l": l,
                "W": column,
                "Before": table(before),
                "Now": table(now),
                "Start": table(_weights_at(c, 0)),
            }


def _descents(column: list[Any]) -> list[Any]:
    """wt(r_j[s]) for each s."""
    return list(accumulate(count(bit < above) for above, bit in zip([0, *column], column)))


def _start(h: int, v: Any) -> Statement:
    start = [v.Start(s) for s in range(1, 2 * h + 1)]
    return Statement([weight == 0 for weight in start], ascending(start))


def _block(h: int, v: Any) -> Statement:
    """Half-string s weighs Before(s), and Now(s) after l bits of the block (u_{s,j}, W(s))."""
    w, before, now = ([f(s) for s in range(1, 2 * h + 1)] for f in (v.W, v.Before, v.Now))
    facts = [between(1, v.l, h + 1), *(between(0, bit, 1) for bit in w)]
    ones = _descents(w)
    for s in range(2 * h):
        from_u = greatest(0, least(v.l, h) - (h - ones[s]))
        facts.append(now[s] == before[s] + from_u + count((v.l > h) & (w[s] == 1)))
    without_short_strings = ascending([weight + bit for weight, bit in zip(before, w)])
    return Statement(
        facts, ascending(now) & (ones[-1] <= h), [ascending(before)], without_short_strings
    )


def _chain(lengths: tuple[int, ...]) -> list[Obligation]:
    return [
        Obligation(f"h = {h}: {name}", partial(state, h), partial(_blocks, h, lengths))
        for h in _STRINGS
        for name, state in (("before the first block", _start), ("through one block", _block))
    ]


def _middles(h: int) -> Iterator[Instance]:
    for z in _inputs(h, (1, 3)):
        c, L = phi(z), len(z[0]) // 2 * (h + 1)
        inner, outer = _weights_at(c, L), _weights_at(c, L + h)
        yield {
            "M": table(z_i[len(z_i) // 2] for z_i in z),
            "T": table(map(sum, c)),
            **dict(zip("PSRZ", map(table, (inner[::2], inner[1::2], outer[::2], outer[1::2])))),
        }


def _middle(h: int, v: Any) -> Statement:
    """At size L string i weighs P and S; at size L + h, R and Z; in all, T. M is its middle bit."""
    M, P, S, R, Z, T = ([f(i) for i in range(1, h + 1)] for f in (v.M, v.P, v.S, v.R, v.Z, v.T))
    u = _descents([bit for bit in M for _ in range(2)])[::2]
    facts = [ascending([weight for pair in zip(P, S) for weight in pair])]
    for i in range(h):
        facts += [between(0, M[i], 1), R[i] == P[i] + u[i], T[i] == R[i] + M[i] + S[i]]
        facts.append(Z[i] == T[i] - P[i] - count(u[i] >= h))
    found = every((Z[i] == T[i] - P[i]) & (M[i] == T[i] - S[i] - R[i]) for i in range(h))
    return Statement(
        facts, ascending(T) & ascending(R) & found, false_neighbour=T[0] == R[0] + S[0]
    )


MIDDLE_BIT = [
    Obligation(f"h = {h}: the middle bit", partial(_middle, h), partial(_middles, h))
    for h in _STRINGS
]


def _neighbouring_lanes(part: int) -> Iterator[Instance]:
    for code in map(spec_of, ("lanes:h=2,n=20,g=2", "lanes:h=2,n=36,t=1", "lanes:h=3,n=30,t=1")):
        params, end = code.params, code.data.stop
        sizes = [(1, params.header), (params.header + 1, end), (end + 1, code.n // 2)][part]
        shape = {"g": params.g, "gap": params.gap, "header": params.header, "end": end}
        for s, (a, b) in product(range(2 * code.h - 1), product(code.source.parts[0], repeat=2)):
            P, Q = (table(prefix_weights(code.half_string(*lane))) for lane in ((s, a), (s + 1, b)))
            for j in range(sizes[0], sizes[1] + 1):
                yield {**shape, "ones": s * params.gap, "P": P, "Q": Q, "j": j}


def _lanes(v: Any) -> list[tuple[Any, Any]]:
    """Two neighbouring lanes: their prefix weights, and the ones in their headers."""
    return [(v.P, v.ones), (v.Q, v.ones + v.gap)]


def _in_strip(v: Any, j: Any) -> list[Any]:
    return [between(-v.g, 2 * (f(j) - ones) - (j - v.header), v.g) for f, ones in _lanes(v)]


def _below(v: Any, facts: list[Any], margin: int) -> Statement:
    return Statement(facts, v.P(v.j) <= v.Q(v.j), false_neighbour=v.P(v.j) + margin <= v.Q(v.j))


def _headers(v: Any) -> Statement:
    zeros_first = [f(v.j) == greatest(0, v.j - (v.header - ones)) for f, ones in _lanes(v)]
    return _below(v, [v.gap >= 0, *zeros_first], 1)


def _data(v: Any) -> Statement:
    return _below(v, [v.gap >= v.g, *_in_strip(v, v.j)], 1)


def _checks(v: Any) -> Statement:
    balanced = [between(-1, 2 * (f(v.j) - f(v.end)) - (v.j - v.end), 1) for f, _ in _lanes(v)]
    return _below(v, [v.gap >= v.g + 1, *_in_strip(v, v.end), *balanced], 2)


_EACH_H = f"all inputs, for each h ≤ {MAX_PROVED_STRINGS}"

PROOFS = {
    "lemma-10": Proof(f"all even k and {_EACH_H}", _chain((2, 4, 6))),
    "lemma-11-repaired": Proof(f"all k and {_EACH_H}", _chain((2, 3, 5))),
    "lanes-order": Proof(
        "all h, n, t, g and codewords",
        [
            Obligation(name, state, partial(_neighbouring_lanes, part))
            for part, (name, state) in enumerate(
                [("in the header", _headers), ("in the data", _data), ("in the checks", _checks)]
            )
        ],
        ("in the data, ones minus zeros stays within ±g",),
    ),
}
