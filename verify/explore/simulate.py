"""Sends random errors through a fast codec, and counts right, refused and wrong words."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import product
from math import prod, sqrt
from statistics import NormalDist
from typing import Any

import numpy as np

from ...spec.arguments import probability, several, whole
from ...spec.code import Params
from ...spec.errors import InputError, Reason
from ...spec.names import code_fields, parse_name
from ...spec.nearest import nearest_model
from ..documents import Json
from ..outcome import Budget
from ..tasks.records import RATES
from .grids import MAX_GRID

_BATCH_BITS = 2**20
_SEARCHED_AT_ONCE = 32  # between looks at the clock, since one word can take a second


def simulation_tasks(
    codes: Iterable[Any],
    *,
    errors: Any = None,
    kind: str = "mixed",
    loss: Any = None,
    spurious: Any = None,
    misread: Any = None,
    nearest: str | None = None,
    trials: int | None = None,
    seed: int = 0,
) -> list[Json]:
    """A task for each code, and each number of errors or each combination of rates.

    `errors` and the rates are each one value, or several.
    """
    default = 1000 if nearest else 10_000
    settings: Json = {"trials": whole(default if trials is None else trials, "trials", 1)}
    settings["seed"] = whole(seed, "seed")
    settings |= {} if nearest is None else {"nearest": nearest_model(nearest)}
    rates = dict(zip(RATES, (loss, spurious, misread)))
    at_rates = any(values is not None for values in rates.values())
    if at_rates and (errors is not None or kind != "mixed"):
        raise InputError("give either a number and a kind of errors, or rates of errors")
    tasks = []
    for params in map(parse_name, codes):
        if params.k == 0:
            raise InputError(f"{params.name} has a single codeword, so no message to send")
        points = _rate_points(rates) if at_rates else _count_points(params, errors, kind, nearest)
        start = {"kind": "channel" if at_rates else "simulate"} | code_fields(params.name)
        tasks += [start | point | settings for point in points]
    return tasks


def _rate_points(rates: Json) -> list[Json]:
    axes = [
        [probability(p, name) for p in several(0 if values is None else values, name)]
        for name, values in rates.items()
    ]
    if prod(map(len, axes)) > MAX_GRID:
        raise InputError(f"the combinations of rates are limited to {MAX_GRID:,}")
    # A results file reads 1.0 as 1, and a task's id must survive that.
    axes = [[int(p) if p.is_integer() else p for p in axis] for axis in axes]
    return [dict(zip(rates, point)) for point in product(*axes)]


def _count_points(params: Params, errors: Any, kind: str, nearest: str | None) -> list[Json]:
    from ...impl.channel import error_kind

    errors = default_errors(params.n, params.t, bool(nearest)) if errors is None else errors
    counts = [whole(count, "errors") for count in several(errors, "errors")]
    most = params.n // 2 if error_kind(kind) == "resize" else params.n
    if max(counts) > most:
        raise InputError(f"a readout of {params.name} has room for {most} such errors at most")
    return [{"errors": count, "error_kind": kind} for count in counts]


def default_errors(n: int, t: int, nearest: bool = False) -> list[int]:
    """From none to past 2t, where even erasures are too many; or for the nearest decoder, n/3."""
    last = max(2 * t + 2, n // 3) if nearest else 2 * t + 2
    counts = {*range(0, last + 1, max(1, last // 12 if nearest else t // 6)), t, t + 1}
    return sorted(count for count in counts if count <= max(t, n // 2))


def _transmissions(code: Any, task: Json) -> Iterator[tuple[Any, Any]]:
    """Messages and their readouts, which do not depend on the decoder."""
    from ... import impl

    if task["kind"] == "channel":
        noise = {name: task[name] for name in RATES}
        rng = np.random.default_rng([task["seed"], *(round(p * 10**9) for p in noise.values())])
    else:
        noise = {"errors": task["errors"], "kind": task["error_kind"], "code": code}
        rng = np.random.default_rng([task["seed"], task["errors"]])
    step = max(1, _BATCH_BITS // (code.h * code.n))
    for done in range(0, task["trials"], step):
        count = min(task["trials"] - done, step)
        messages = rng.integers(2, size=(count, code.k), dtype=np.uint8)
        clean, seed = impl.compose(code.encode_batch(messages, threads=1)), int(rng.integers(2**63))
        received = impl.corrupt(clean, seed=seed, **noise)
        part = max(1, min(_SEARCHED_AT_ONCE, step // 64)) if "nearest" in task else count
        yield from ((messages[i : i + part], received[i : i + part]) for i in range(0, count, part))


def _outcomes(decoded: Any, messages: Any) -> Json:
    right = int((decoded.ok & (decoded.messages == messages).all(axis=1)).sum())
    refused = int((~decoded.ok).sum())
    return {"right": right, "refused": refused, "wrong": len(messages) - right - refused}


def simulate_point(task: Json, budget: Budget, shared: None = None) -> tuple[Json, str]:
    """With `nearest`, the contract decodes the same readouts too."""
    from ... import impl

    code, contract, nearest, done = impl.get_code(task["code"]), Counter(), Counter(), 0
    for messages, received in _transmissions(code, task):
        contract.update(_outcomes(code.decode_batch(received, threads=1), messages))
        if "nearest" in task:
            decoded = code.decode_nearest_batch(received, task["nearest"], threads=1)
            nearest.update(_outcomes(decoded, messages))
            nearest.update(gave_up=int(decoded.failed_for(Reason.GAVE_UP).sum()))
        done += len(messages)
        if budget.spent:
            break
    shape = {"n": code.n, "h": code.h, "k": code.k} if task["kind"] == "channel" else {}
    counts = {**nearest, "contract": dict(contract)} if nearest else dict(contract)
    note = "" if done == task["trials"] else f"out of time after {done:,} trials"
    return {"t": code.t} | shape | counts, note


def wilson_interval(hits: int, trials: int) -> tuple[float, float]:
    """Wilson's 95% confidence interval, which has a useful width even if the count is 0."""
    z, rate = NormalDist().inv_cdf(0.975), hits / trials
    centre, scale = rate + z * z / (2 * trials), 1 + z * z / trials
    spread = z * sqrt(rate * (1 - rate) / trials + z * z / (4 * trials * trials))
    low, high = (centre - spread) / scale, (centre + spread) / scale
    return low if hits else 0.0, high if hits < trials else 1.0
