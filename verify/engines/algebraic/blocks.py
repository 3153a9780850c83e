"""Builds close pairs of `unary` codewords from GRS words with few and small nonzero entries.

Moving d ones across the end of a block spoils p + 2d − 1 sizes at least, and as many on the other
side. The block ends j and n1 − j spoil the same sizes, so a light word lies on such pairs.
"""

from collections.abc import Iterator
from math import prod
from random import Random

import numpy as np

from ....spec.constructions.unary import Unary
from ..engine import Pair

_MOST_WORDS = 2**14


def block_pairs(code: Unary, rng: Random) -> Iterator[Pair]:
    """Close pairs from one random choice of block ends, if the code has enough block ends."""
    n1, t, p = code.params.n1, code.t, code.p
    if n1 // 2 <= t:
        return
    # A word's last 2t symbols follow from the others, so ends that avoid them are built exactly.
    first = 2 * t + 1 if n1 // 2 >= 3 * t + 1 and rng.random() < 0.7 else 1
    cells = rng.sample(range(first, n1 // 2 + 1), t + 1)
    if n1 % 2 == 0 and n1 // 2 not in cells and rng.random() < 0.5:
        cells[0] = n1 // 2
    moved = _smallest_word(code, sorted({end for j in cells for end in (j, n1 - j)}), rng)
    a, b = [], []
    for j in range(1, code.free + 1):
        before, after = moved.get(j - 1, 0), moved.get(j, 0)
        change = after - before
        least, most = max(0, -change), min(p - 1, p - 1 - change)
        a.append(most if after and not before else least if before else rng.randrange(p))
        b.append((a[-1] + change) % p)
    yield code.codeword(tuple(a)), code.codeword(tuple(b))


def _smallest_word(code: Unary, ends: list[int], rng: Random) -> dict[int, int]:
    """The words on these points are f(α_i) / (ω_i ∏ (α_i − α_k)), for f of low degree."""
    p, n1, random = code.p, code.params.n1, np.random.default_rng(rng.getrandbits(32))
    points = [code.params.alpha[j - 1] for j in ends]
    scales = [
        pow(code.params.omega[j - 1] * prod(a - other for other in points if other != a), -1, p)
        for j, a in zip(ends, points)
    ]
    degree = len(ends) - 2 * code.t
    basis = np.array([[s * a**l % p for s, a in zip(scales, points)] for l in range(degree)])
    tried = min(4 * p**degree, _MOST_WORDS)
    words = (random.integers(p, size=(tried, degree)) @ basis + p // 2) % p - p // 2
    words = np.vstack([words[words.any(axis=1)], (basis[:1] + p // 2) % p - p // 2])
    mirror = [ends.index(n1 - j) for j in ends]
    spoiled = np.maximum(np.abs(words), np.abs(words[:, mirror]))
    return dict(zip(ends, words[(2 * spoiled + p * (spoiled > 0)).sum(axis=1).argmin()].tolist()))
