"""Check that each random channel makes only its own kind of error, at the rate that was asked."""

from itertools import combinations, product
from typing import Any

import numpy as np

from .... import impl
from ....impl.jit import Array
from ..findings.mismatch import Mismatch, expect, expect_refusal


def _expect_rate(hits: Any, rate: float, what: str, **given: Any) -> None:
    """Seven standard deviations, and a few hits more for rare events: a sound channel passes."""
    allowed = 7 * (rate * (1 - rate) / hits.size) ** 0.5 + 10 * (0 < rate < 1) / hits.size
    if abs(hits.mean() - rate) > allowed:
        found, wanted = f"{hits.mean():.4f} of {hits.size:,}", f"{rate:.4f} ± {allowed:.4f}"
        raise Mismatch(found, wanted, "corrupt", **given, measured=f"the share of {what}")


def check_rates(rng: np.random.Generator, examples: int) -> int:
    X, seed = impl.compose(np.tile([0] * 20 + [1] * 20, (2000, 1, 1))), int(rng.integers(2**32))
    clean, sizes = X.copy(), np.arange(1, 41)[:, None]
    lost = impl.corrupt(X, loss=0.3, seed=seed)
    expect(np.where(lost < 0, X, lost), X, "corrupt: what loss leaves")
    _expect_rate((lost == -1).all(axis=2), 0.09, "sizes that lose both masses")
    moves = impl.corrupt(X, misread=0.2, seed=seed) - X
    _expect_rate(moves[:, 22:38] == 1, 0.1, "masses read 1 too high")
    _expect_rate(moves[:, 22:38] == -1, 0.1, "masses read 1 too low")
    _expect_rate(moves[:, :20] == [1, -1], 0.2, "masses at an end that move inwards")
    gained = impl.corrupt(X, spurious=0.4, seed=seed)
    expect(gained[:, :, :2], X, "corrupt: what spurious masses leave")
    _expect_rate(gained[:, :, 2] >= 0, 0.4, "sizes that gain a mass")
    # Size 30 holds 10 and 20, and size 12 holds 0 and 12.
    strays = impl.corrupt(X, loss=1, spurious=1, seed=seed).max(axis=2)
    expect(np.unique(strays[:, 29]), [*range(7, 14), *range(17, 24)], "corrupt: strays")
    expect(np.unique(strays[:, 11]), [0, 1, 2, 3, 9, 10, 11, 12], "corrupt: strays at an end")
    every = {"loss": 0.5, "spurious": 0.5, "misread": 0.5, "seed": seed}
    Y = impl.corrupt(lost, 1, kind="insert", **every)
    expect(((Y >= -1) & (sizes >= Y)).all(), True, "corrupt: every mass is possible")
    expect(impl.corrupt(lost, 1, kind="insert", **every), Y, "corrupt: the same seed again")
    expect(impl.corrupt(X[0] * 0 - 1, **every).max(), -1, "corrupt: an empty readout")
    expect(
        (impl.corrupt(X[0], 3, kind="delete", misread=1) < 0).sum(),
        3,
        "corrupt: a count and a rate",
    )
    expect(X, clean, "the readouts after corrupt")
    for masses, rates in ((X, {"loss": 1.5}), (X + 1, {"misread": 0.1}), (X - 2, {"loss": 0.1})):
        expect_refusal("corrupt", impl.corrupt, masses, **rates)
    return 5 * len(X)


_FAR_APART = 20  # masses, so that what a mass became shows which one it was


def _spread_readouts(count: int, n: int, width: int) -> Array:
    """Only the last 8 sizes hold masses, and these are far from each other and from both ends."""
    masses = np.full((count, n, width), impl.ABSENT, np.int32)
    masses[:, -8:] = n - _FAR_APART * np.arange(width, 0, -1)
    return masses


def check_independence(rng: np.random.Generator, examples: int) -> int:
    """Each rate alone may be right while two kinds of error share a draw, or disturb each other."""
    cases, levels = 0, ((0, 0.3, 1), (0, 0.4, 1), (0, 0.25, 1))
    for i, (loss, misread, spurious) in enumerate([*product(*levels), (0.001, 0.001, 0.001)]):
        width = (2, 4)[i % 2]
        X = _spread_readouts(1500, _FAR_APART * (width + 1), width)
        rates = {"loss": loss, "misread": misread, "spurious": spurious}
        if any(rates.values()):
            given: dict[str, Any] = rates | {"seed": int(rng.integers(2**32))}
            _check_together(X[:, -8:], impl.corrupt(X, **given)[:, -8:], given)
            cases += len(X)
    return cases + _check_flat_draws(rng) + _check_counted(rng) + _check_large_masses(rng)


def _check_together(X: Array, Y: Array, given: dict[str, Any]) -> None:
    width, loss, misread, spurious = X.shape[2], given["loss"], given["misread"], given["spurious"]
    lost, moves = Y[:, :, :width] == impl.ABSENT, Y[:, :, :width] - X
    stray = Y[:, :, width:].max(axis=2, initial=impl.ABSENT)
    gained, offsets = stray != impl.ABSENT, stray[:, :, None] - X
    _expect_rate(~lost & (abs(moves) > 1), 0, "masses that move by more than 1", **given)
    near = abs(offsets) <= 3
    _expect_rate(gained & ~near.any(axis=2), 0, "strays that are near no true mass", **given)
    # Events under different keys come from different draws.
    events = {
        f"mass {slot}": {
            "is lost": (lost[:, :, slot], loss),
            "is 1 too high": (moves[:, :, slot] == 1, (1 - loss) * misread / 2),
            "is 1 too low": (moves[:, :, slot] == -1, (1 - loss) * misread / 2),
        }
        for slot in (0, width - 1)
    }
    events["a stray"] = {
        "comes": (gained, spurious),
        "is near mass 0": (gained & near[:, :, 0], spurious / width),
        "is above its true mass": (gained & (near & (offsets > 0)).any(axis=2), spurious * 3 / 7),
    }
    flat = [(key, f"{key} {name}", *e) for key in events for name, e in events[key].items()]
    for _, name, hits, rate in flat:
        _expect_rate(hits, rate, f"sizes where {name}", **given)
    for (key, name, hits, rate), (other_key, other, others, its_rate) in combinations(flat, 2):
        if key != other_key:
            _expect_rate(hits & others, rate * its_rate, f"sizes where {name} and {other}", **given)
    for (_, name, hits, rate), (_, other, others, its_rate) in product(flat, flat):
        for where, both in (
            ("size", hits[:, ::2] & others[:, 1::2]),
            ("word", hits[::2] & others[1::2]),
        ):
            what = f"sizes where {name}, and in the next {where} {other}"
            _expect_rate(both, rate * its_rate, what, **given)


def _check_flat_draws(rng: np.random.Generator) -> int:
    """Two generators with one seed agree draw by draw, though their arrays have other shapes."""
    X, seed = impl.compose(np.tile([0, 1], (400, 1, 20))), int(rng.integers(2**32))
    for kind in ("loss", "misread"):
        given: dict[str, Any] = {kind: 0.5}
        Y = impl.corrupt(X, spurious=0.5, seed=seed, **given)
        gained = (Y[:, :, 2] != impl.ABSENT).ravel()
        changed = (Y[:, :, :2] != X).ravel()[: len(gained)]
        what = "numbers i for which mass i changes and size i gains one, counted over all words"
        _expect_rate(gained & changed, 0.25, what, spurious=0.5, seed=seed, **given)
    return 2 * len(X)


def _check_counted(rng: np.random.Generator) -> int:
    """Counted errors fall evenly, anew in each word, and rates come on top of them."""
    X, seed = impl.compose(np.tile([0] * 5 + [1] * 5, (4000, 1, 1))), int(rng.integers(2**32))
    for kind in ("insert", "delete", "substitute", "resize", "mixed"):
        given: dict[str, Any] = {"errors": 2, "kind": kind, "seed": seed}
        Y = impl.corrupt(X, **given)
        bad = (Y[:, :, :2] != X).any(axis=2) | (Y[:, :, 2:] != impl.ABSENT).any(axis=2)
        rate = {"resize": 0.4, "mixed": 0.25}.get(kind, 0.2)
        for j in range(10):
            _expect_rate(bad[:, j], rate, f"words in which size {j + 1} is bad", **given)
            what = f"pairs of words in which size {j + 1} is bad in both"
            _expect_rate(bad[::2, j] & bad[1::2, j], rate**2, what, **given)
        if kind in ("delete", "substitute"):
            what = "words in which the greater mass of size 5 is hit"
            _expect_rate(Y[:, 4, 1] != X[:, 4, 1], 0.1, what, **given)
            _expect_rate(bad[:, 4] & bad[:, 5], 1 / 45, "words with sizes 5 and 6 bad", **given)
    given = {"errors": 2, "kind": "delete", "loss": 0.5, "seed": seed}
    lost = impl.corrupt(X, **given)[:, :, :2] == impl.ABSENT
    _expect_rate(lost[:, :, 0], 0.55, "lesser masses that are lost", **given)
    return 6 * len(X)


def _check_large_masses(rng: np.random.Generator) -> int:
    """Masses and sizes past 2^16, and more errors than a narrow counter holds."""
    n, seed = 70_000, int(rng.integers(2**32))
    X, sizes = impl.compose(np.ones((1, n), np.uint8)), np.arange(1, n + 1)[:, None]
    noises: list[dict[str, Any]] = [{"loss": 0.1, "misread": 0.1, "spurious": 0.1}]
    noises += [{"errors": 2**16 + 1, "kind": kind} for kind in ("insert", "delete", "substitute")]
    for given in noises:
        Y = impl.corrupt(X, seed=seed, **given)
        _expect_rate((Y < impl.ABSENT) | (sizes < Y), 0, "impossible masses", n=n, **given)
        if "errors" in given:
            bad = (Y[:, :2] != X).any(axis=1) | (Y[:, 2:] != impl.ABSENT).any(axis=1)
            expect({"bad sizes": bad.sum()}, {"bad sizes": 2**16 + 1}, "corrupt", n=n, **given)
        else:
            far = (Y != impl.ABSENT) & (sizes - Y > 3)
            _expect_rate(far, 0, "masses far from a true one", n=n, **given)
    return len(noises)
