"""Check that each random channel makes only its own kind of error, at the rate that was asked."""

from typing import Any

import numpy as np

from ..findings.mismatch import expect, expect_refusal


def _expect_rate(hits: Any, rate: float, what: str) -> None:
    """Seven standard deviations: a sound channel fails once in 10^11 runs."""
    near = abs(hits.mean() - rate) <= 7 * (rate * (1 - rate) / hits.size) ** 0.5
    expect(rate if near else float(hits.mean()), rate, f"corrupt: the share of {what}")


def check_rates(rng: np.random.Generator, examples: int) -> int:
    from ....impl import compose as compose_all
    from ....impl import corrupt

    X, seed = compose_all(np.tile([0] * 20 + [1] * 20, (2000, 1, 1))), int(rng.integers(2**32))
    clean, sizes = X.copy(), np.arange(1, 41)[:, None]
    lost = corrupt(X, loss=0.3, seed=seed)
    expect(np.where(lost < 0, X, lost), X, "corrupt: what loss leaves")
    _expect_rate((lost == -1).all(axis=2), 0.09, "sizes that lose both masses")
    moves = corrupt(X, misread=0.2, seed=seed) - X
    _expect_rate(moves[:, 22:38] == 1, 0.1, "masses read 1 too high")
    _expect_rate(moves[:, 22:38] == -1, 0.1, "masses read 1 too low")
    _expect_rate(moves[:, :20] == [1, -1], 0.2, "masses at an end that move inwards")
    gained = corrupt(X, spurious=0.4, seed=seed)
    expect(gained[:, :, :2], X, "corrupt: what spurious masses leave")
    _expect_rate(gained[:, :, 2] >= 0, 0.4, "sizes that gain a mass")
    # Size 30 holds 10 and 20, and size 12 holds 0 and 12.
    strays = corrupt(X, loss=1, spurious=1, seed=seed).max(axis=2)
    expect(np.unique(strays[:, 29]), [*range(7, 14), *range(17, 24)], "corrupt: strays")
    expect(np.unique(strays[:, 11]), [0, 1, 2, 3, 9, 10, 11, 12], "corrupt: strays at an end")
    every = {"loss": 0.5, "spurious": 0.5, "misread": 0.5, "seed": seed}
    Y = corrupt(lost, 1, kind="insert", **every)
    expect(((Y >= -1) & (sizes >= Y)).all(), True, "corrupt: every mass is possible")
    expect(corrupt(lost, 1, kind="insert", **every), Y, "corrupt: the same seed again")
    expect(corrupt(X[0] * 0 - 1, **every).max(), -1, "corrupt: an empty readout")
    expect((corrupt(X[0], 3, kind="delete", misread=1) < 0).sum(), 3, "corrupt: a count and a rate")
    expect(X, clean, "the readouts after corrupt")
    for masses, rates in ((X, {"loss": 1.5}), (X + 1, {"misread": 0.1}), (X - 2, {"loss": 0.1})):
        expect_refusal("corrupt", corrupt, masses, **rates)
    return 5 * len(X)
