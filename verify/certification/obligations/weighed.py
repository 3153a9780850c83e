"""Proves the claims on two strings of different weight, and the distance of `weighed`.

Pa, Sa and Pb, Sb are the prefix and suffix weights of one word's strings, and Qa, Ta and Qb, Tb
those of another word's. B(j) counts the sizes up to j at which the words' masses differ, and E(j)
the positions up to j at which the weights of a string do.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate, product
from typing import Any

from ....spec.claims.claim import spec_of
from ....spec.components.ballots import OrderedStrings
from ....spec.model import Word, compose, prefix_weights, suffix_weights
from .obligation import Instance, Obligation, Proof, Statement, induction, table
from .order import at_each, both_complements, weights
from .terms import between, count, every, greatest, halved, implies, ite, least, odd

_OURS, _THEIRS = ("Pa", "Sa", "Pb", "Sb"), ("Qa", "Ta", "Qb", "Tb")


def _sides(word: Word) -> list[Sequence[int]]:
    return [side(c) for c in word for side in (prefix_weights, suffix_weights)]


def _word_pairs() -> Iterator[Instance]:
    for n, zeros in ((3, 0), (3, 1), (4, 1)):
        strings = [c for c in OrderedStrings(n) if not any(c[:zeros])]
        words = [(a, b) for a, b in product(strings, repeat=2) if sum(a) % 2 < sum(b) % 2]
        for x, y in product(words, repeat=2):
            B = accumulate(int(a != b) for a, b in zip(compose(x), compose(y)))
            E = accumulate(int(a != b) for a, b in zip(zip(*_sides(x)), zip(*_sides(y))))
            sides = dict(zip(_OURS + _THEIRS, map(table, _sides(x) + _sides(y))))
            numbers = {"n": n, "z": zeros, "last": (n - 1) // 2}
            yield sides | numbers | {"B": table(B), "E": table(E), "Half": lambda x: x // 2}


def _positions(middle: bool) -> Iterator[Instance]:
    for pair in _word_pairs():
        yield from at_each(pair, pair["n"] // 2 if middle else pair["last"])


def _at(v: Any, names: Sequence[str], j: Any) -> list[Any]:
    return [getattr(v, name)(j) for name in names]


def _same_masses(v: Any, j: Any) -> Any:
    """Four masses each, so it is enough that every mass of ours occurs as often in theirs."""
    ours, theirs = _at(v, _OURS, j), _at(v, _THEIRS, j)
    return every(
        sum(count(mass == other) for other in ours) == sum(count(mass == other) for other in theirs)
        for mass in ours
    )


def _same_sides(v: Any, j: Any) -> Any:
    return every(a == b for a, b in zip(_at(v, _OURS, j), _at(v, _THEIRS, j)))


def _same_weights(v: Any) -> Any:
    return (v.Pa(v.n) == v.Qa(v.n)) & (v.Pb(v.n) == v.Qb(v.n))


def _ordered_strings(v: Any, j: Any) -> list[Any]:
    """What holds at position j of all four strings: the mirror identity, and the order."""
    strings = (v.Pa, v.Sa), (v.Pb, v.Sb), (v.Qa, v.Ta), (v.Qb, v.Tb)
    return [
        fact
        for P, S in strings
        for fact in (*both_complements(P, S, v.n, j), between(0, P(j), S(j)))
    ]


def _separated(v: Any, j: Any) -> Any:
    both_sizes = _same_masses(v, j) & _same_masses(v, v.n - j)
    return implies(_same_weights(v) & both_sizes, _same_sides(v, j))


def _separation(v: Any) -> Statement:
    facts = [*_ordered_strings(v, v.j), v.Pa(v.n) != v.Pb(v.n)]
    one_size = implies(_same_weights(v) & _same_masses(v, v.j), _same_sides(v, v.j))
    return Statement(facts, _separated(v, v.j), (), one_size)


def _parities(v: Any) -> list[Any]:
    totals = _at(v, ("Pa", "Pb", "Qa", "Qb"), v.n)
    return [halved(v, W) & (odd(v, W) == i % 2) for i, W in enumerate(totals)]


def _counted(v: Any, j: Any) -> Any:
    return v.B(j) == v.B(j - 1) + ite(_same_masses(v, j), 0, 1)


def _bad_outer_sizes(v: Any, j: Any) -> Any:
    """Among the sizes 1, …, j and n − j, …, n."""
    return v.B(j) + v.B(v.n) - v.B(v.n - j - 1)


def _enough(v: Any, bad: Any, j: Any) -> Any:
    return bad >= ite(_same_weights(v), v.E(j), least(j, v.z) + 1)


def _base(v: Any) -> list[Any]:
    empty = [weight == 0 for weight in _at(v, _OURS + _THEIRS, 0)]
    facts = [v.z >= 0, v.B(0) == 0, v.E(0) == 0, _counted(v, v.n)]
    return [*facts, *empty, *_ordered_strings(v, 0), *_parities(v)]


def _step(v: Any) -> list[Any]:
    j, prefixes = v.j, _at(v, ("Pa", "Pb", "Qa", "Qb"), v.j)
    return [
        *_ordered_strings(v, j),
        *_parities(v),
        implies(j <= v.z, every(weight == 0 for weight in prefixes)),
        _separated(v, j),
        _counted(v, j),
        _counted(v, v.n - j),
        v.E(j) == v.E(j - 1) + ite(_same_sides(v, j), 0, 1),
    ]


def _whole_distance(v: Any) -> Statement:
    facts = [
        between(2 * v.last + 1, v.n, 2 * v.last + 2),
        between(0, v.z, v.last),
        _counted(v, v.last + 1),
        _enough(v, _bad_outer_sizes(v, v.last), v.last),
    ]
    goal = v.B(v.n) >= least(v.E(v.last), v.z + 1)
    return Statement(facts, goal, (), v.B(v.n) > least(v.E(v.last), v.z + 1))


def _codeword_positions() -> Iterator[Instance]:
    for code in map(spec_of, ("weighed:h=2,n=6", "weighed:h=2,n=20,t=1")):
        bch = code.params.component
        shape = {"z": 2 * code.t, "free": bch.dimension, "last": bch.length, "r": bch.checks}
        for payload in code.source.parts[0]:
            for c in code.codeword((payload, payload)):
                yield from at_each(weights(c) | shape, code.n // 2)


def _height(v: Any, j: Any) -> Any:
    return v.S(j) - v.P(j)


def _high_enough(v: Any, j: Any) -> Any:
    """From the end of the walk on, the height covers every check step that is left."""
    in_walk = implies(between(v.z, j, v.free), _height(v, j) >= _height(v, v.z))
    to_come = ite(j >= v.free, greatest(0, v.last - j), 0)
    return (_height(v, j) >= to_come) & in_walk & implies(j >= v.z, _height(v, v.z) >= 0)


def _shape(v: Any) -> list[Any]:
    walk_end = _height(v, v.free) - _height(v, v.z) >= v.r
    return [between(0, v.z, v.free), v.r >= 0, v.last == v.free + v.r, walk_end]


def _order_step(v: Any) -> list[Any]:
    j, rise = v.j, _height(v, v.j) - _height(v, v.j - 1)
    return [
        *_shape(v),
        j >= 1,
        between(-1, rise, 1),
        implies((j <= v.z) | (j > v.last), rise >= 0),  # the front has a 0 there
        implies(between(v.z, j, v.free), _height(v, j) >= _height(v, v.z)),
    ]


PROOFS = {
    "weighed-separation": Proof(
        "all pairs of words of two ordered strings, of all lengths",
        [Obligation("two sizes fix a position", _separation, partial(_positions, True))],
        ("mirror-identity",),
    ),
    "weighed-order": Proof(
        "all n, t and codewords with h = 2",
        induction(
            "the height covers the checks",
            _codeword_positions,
            _high_enough,
            lambda v: [*_shape(v), v.P(0) == 0, v.S(0) == 0],
            _order_step,
            lambda v: _height(v, v.j) >= v.r,
        ),
        (
            "the message's walk never goes below its start and ends r or more above it",
            "the middle bit gives string i the weight i modulo 2",
        ),
    ),
    "weighed-reduction": Proof(
        "all pairs of such words, of all lengths",
        [
            *induction(
                "sizes j and n − j together",
                partial(_positions, False),
                lambda v, j: _enough(v, _bad_outer_sizes(v, j), j),
                _base,
                _step,
                lambda v: _bad_outer_sizes(v, v.j) >= 2 * v.E(v.j),
            ),
            Obligation("the two ends meet", _whole_distance, _word_pairs),
        ],
        (
            "mirror-identity",
            "weighed-separation",
            "to correct t errors: codewords are such words (weighed-order)",
            "to correct t errors: each string's symbols are a word of the component, of distance "
            "2t + 1 (bch-bound)",
            "to correct t errors: the symbols and the parity of the weight fix a string",
        ),
    ),
}
