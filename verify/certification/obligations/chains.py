"""Proves that the 2h half-strings never cross: Lemmas 10 and 11, Theorem 12, and `lanes`."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from random import Random
from typing import Any

from ....spec.claims.claim import spec_of
from ....spec.constructions.interleaved import halves, indicator, phi
from ....spec.model import Word, prefix_weights
from .obligation import Instance, Instances, Obligation, Proof, Statement, induction, table
from .terms import ascending, between, count, greatest, least


def _inputs(lengths: tuple[int, ...]) -> Iterator[Word]:
    """For h ≤ 8: all inputs of at most 6 bits, and 4 seeded ones of each longer shape."""
    rng = Random(0)
    for h, k in product(range(1, 9), lengths):
        if h * k <= 6:
            yield from product(product((0, 1), repeat=k), repeat=h)
        else:
            for _ in range(4):
                yield tuple(tuple(rng.choices((0, 1), k=k)) for _ in range(h))


def _weights_at(c: Word, l: int) -> list[int]:
    return [sum(side[:l]) for c_i in c for side in (c_i, c_i[::-1])]


def _column(bits: Sequence[int]) -> dict[str, Any]:
    return {"W": table(bits), "U": table(prefix_weights(indicator(bits)))}


def _blocks(lengths: tuple[int, ...], first: int) -> Iterator[Instance]:
    for z in _inputs(lengths):
        h, c, w = len(z), phi(z), halves(z)
        for block, l in product(range(len(z[0]) // 2), range(1, h + 2)):
            sizes = {"Start": 0, "Before": block * (h + 1), "Now": block * (h + 1) + l}
            instance = {key: table(_weights_at(c, size)) for key, size in sizes.items()}
            instance |= _column([w_s[block] for w_s in w]) | {"h": h, "l": l}
            yield from ({**instance, "j": j} for j in range(first, 2 * h + 1))


def _descents(v: Any) -> list[Any]:
    """W(j) is a column of bits below W(0) = 0, and U(j) counts its descents: wt(r[j])."""
    j = v.j
    bits = [between(0, v.W(i), 1) for i in (j - 1, j)]
    return [*bits, v.U(j) == v.U(j - 1) + count(v.W(j) < v.W(j - 1))]


def _few(v: Any, j: Any) -> Any:
    return (v.U(j) >= 0) & (2 * v.U(j) + v.W(j) <= j)


def _few_descents(instances: Instances) -> list[Obligation]:
    return induction(
        "at most every second bit is a descent",
        instances,
        _few,
        lambda v: [v.W(0) == 0, v.U(0) == 0],
        _descents,
        lambda v: 2 * v.U(v.j) + v.W(v.j) < v.j,
    )


def _start(v: Any) -> Statement:
    return Statement([v.Start(v.j - 1) == 0, v.Start(v.j) == 0], v.Start(v.j - 1) <= v.Start(v.j))


def _block(v: Any) -> Statement:
    """Half-string j weighs Before(j), and Now(j) after l bits of its next block (u, W(j))."""
    j, h, l = v.j, v.h, v.l
    facts = [between(2, j, 2 * h), between(1, l, h + 1), *_descents(v)]
    for s in (j - 1, j):
        from_u = greatest(0, least(l, h) - (h - v.U(s)))
        facts += [_few(v, s), v.Now(s) == v.Before(s) + from_u + count((l > h) & (v.W(s) == 1))]
    goal = (v.Now(j - 1) <= v.Now(j)) & (v.U(j) <= h)
    without_short_strings = v.Before(j - 1) + v.W(j - 1) <= v.Before(j) + v.W(j)
    return Statement(facts, goal, [v.Before(j - 1) <= v.Before(j)], without_short_strings)


def _chain(lengths: tuple[int, ...]) -> list[Obligation]:
    """Induction over the blocks, for any two neighbouring half-strings."""
    neighbours = partial(_blocks, lengths, 2)
    return [
        *_few_descents(partial(_blocks, lengths, 1)),
        Obligation("before the first block", _start, neighbours),
        Obligation("through one block", _block, neighbours),
    ]


def _middles() -> Iterator[Instance]:
    for z in _inputs((1, 3)):
        h, c, L = len(z), phi(z), len(z[0]) // 2 * (len(z) + 1)
        inner, outer = _weights_at(c, L), _weights_at(c, L + h)
        weights = (inner[::2], inner[1::2], outer[::2], outer[1::2], map(sum, c))
        instance = dict(zip("PSRZT", map(table, weights)))
        instance |= _column([z_i[len(z_i) // 2] for z_i in z]) | {"h": h}
        yield from ({**instance, "j": j} for j in range(1, h + 1))


def _middle(v: Any) -> Statement:
    """At size L string j weighs P and S; at size L + h, R and Z; in all, T. W is its middle bit."""
    j, P, S, R, T = v.j, v.P, v.S, v.R, v.T
    facts = [between(1, j, v.h), *_descents(v), _few(v, j)]
    facts += [ascending([P(j - 1), S(j - 1), P(j), S(j)])]
    facts += [(R(i) == P(i) + v.U(i)) & (T(i) == R(i) + v.W(i) + S(i)) for i in (j - 1, j)]
    facts += [v.Z(j) == T(j) - P(j) - count(v.U(j) >= v.h)]
    in_order = (T(j - 1) <= T(j)) & (R(j - 1) <= R(j))
    found = (v.Z(j) == T(j) - P(j)) & (v.W(j) == T(j) - S(j) - R(j))
    return Statement(facts, in_order & found, false_neighbour=v.W(j) == T(j) - S(j) - P(j))


MIDDLE_BIT = [*_few_descents(_middles), Obligation("the middle bit", _middle, _middles)]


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


PROOFS = {
    "lemma-10": Proof("all h, even k and inputs", _chain((2, 4, 6))),
    "lemma-11-repaired": Proof("all h, k and inputs", _chain((2, 3, 5))),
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
