"""Random errors through the fast codec: right, refused and wrongly decoded words, counted apart."""

from math import sqrt
from statistics import NormalDist

import numpy as np

from ..documents import Json
from ..outcome import Budget

_BATCH_BITS = 2**20


def simulate_task(code: str, errors: int, kind: str, trials: int, seed: int) -> Json:
    settings = {"errors": errors, "error_kind": kind, "trials": trials, "seed": seed}
    return {"kind": "simulate", "code": code, **settings}


def default_errors(n: int, t: int) -> list[int]:
    """From none to past 2t, where even erasures are too many."""
    counts = {*range(0, 2 * t + 3, max(1, t // 6)), t, t + 1}
    return sorted(count for count in counts if count <= max(t, n // 2))


def simulate_point(task: Json, budget: Budget, shared: None = None) -> tuple[Json, str]:
    from ... import impl

    code, rng = impl.get_code(task["code"]), np.random.default_rng([task["seed"], task["errors"]])
    done = right = refused = 0
    while done < task["trials"] and not (done and budget.spent):
        count = min(task["trials"] - done, max(1, _BATCH_BITS // (code.h * code.n)))
        messages = rng.integers(2, size=(count, code.k), dtype=np.uint8)
        clean, seed = impl.compose(code.encode_batch(messages, threads=1)), int(rng.integers(2**63))
        received = impl.corrupt(
            clean, task["errors"], kind=task["error_kind"], seed=seed, code=code
        )
        decoded = code.decode_batch(received, threads=1)
        right += int((decoded.ok & (decoded.messages == messages).all(axis=1)).sum())
        refused, done = refused + int((~decoded.ok).sum()), done + count
    counts = {"t": code.t, "right": right, "refused": refused, "wrong": done - right - refused}
    return counts, "" if done == task["trials"] else f"out of time after {done:,} trials"


def wilson_interval(hits: int, trials: int) -> tuple[float, float]:
    """The 95% score interval, which stays honest when there are no hits."""
    z, rate = NormalDist().inv_cdf(0.975), hits / trials
    centre, scale = rate + z * z / (2 * trials), 1 + z * z / trials
    spread = z * sqrt(rate * (1 - rate) / trials + z * z / (4 * trials * trials))
    return (centre - spread) / scale if hits else 0.0, (
        centre + spread
    ) / scale if hits < trials else 1.0
