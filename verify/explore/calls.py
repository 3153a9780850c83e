"""The explorer as Python calls. Each gives a list of plain dicts, one for each row of a table.

They import their work only when called, since every worker imports this package.
"""

import logging
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from math import inf
from typing import TYPE_CHECKING, Any

from ...definitions.register import one_run
from ...spec.arguments import seconds, several, whole
from ...spec.errors import InputError
from ...spec.limits import MAX_ERRORS, MAX_RANKED_LENGTH, MAX_STRINGS
from ...spec.names import as_name, name_with
from ..documents import Json
from ..outcome import Budget, Progress

if TYPE_CHECKING:
    from ..tasks.runner import Work

_SWEPT = (
    *("n", "h", "t", "k", "codewords"),
    *(f"{key}_{end}" for key in ("distance", "radius", "decoder") for end in ("lower", "upper")),
    *("method", "assumptions", "witness"),
)


@one_run()
def sweep(
    *codes: Any,
    model: str = "size",
    engine: str | None = None,
    timeout: float | None = 120,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    **keys: Any,
) -> list[Json]:
    """The promised t, and bounds on the distance and the true radius, for each code of a grid.

    A grid is a name such as "unary:n1=3..6,t=1", or a family or construction with `keys`, each
    of which is one value or several: `sweep(parities, n=range(8, 13))`.
    """
    from ...spec.error_models import error_model
    from .sweep import sweep_instance, sweep_task

    names = _names(codes, keys, seconds(timeout))
    tasks = [sweep_task(name, error_model(model).name, engine) for name in names]
    return [
        {"code": found["task"]["code"], "model": model}
        | {key: (found["result"] or {}).get(key) for key in _SWEPT}
        | {key: x for key, x in (found["result"] or {}).items() if key.startswith("log2_size")}
        | _status(found)
        for found in _run(sweep_instance, tasks, timeout, workers, scheduler, progress)
    ]


@one_run()
def simulate(
    *codes: Any,
    errors: Any = None,
    kind: str = "mixed",
    loss: Any = None,
    spurious: Any = None,
    misread: Any = None,
    nearest: str | None = None,
    trials: int | None = None,
    seed: int = 0,
    timeout: float | None = 600,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    **keys: Any,
) -> list[Json]:
    """Right, refused and wrong words, for each code, number or rates of errors, and decoder."""
    from .failures import by_decoder
    from .simulate import simulate_point, simulation_tasks

    noise = {"errors": errors, "kind": kind, "loss": loss, "spurious": spurious, "misread": misread}
    tasks = simulation_tasks(
        _names(codes, keys), **noise, nearest=nearest, trials=trials, seed=seed
    )
    settings = ("code", "errors", "error_kind", "loss", "spurious", "misread", "trials", "seed")
    return [
        {key: found["task"][key] for key in settings if key in found["task"]}
        | {"decoder": decoder}
        | {key: counts and counts.get(key, 0) for key in ("right", "refused", "gave_up", "wrong")}
        | _status(found)
        for found in _run(simulate_point, tasks, timeout, workers, scheduler, progress)
        for decoder, counts in by_decoder(found)
    ]


def optimum(
    n: Any,
    t: Any,
    *,
    h: int = 1,
    model: str = "size",
    solver: str | None = None,
    timeout: float | None = 60,
    progress: Progress | None = None,
) -> list[Json]:
    """Bounds on the largest code, for each length and number of errors. Each may be several."""
    from .optimum import search
    from .optimum.records import optimum_record

    lengths = [whole(value, "n", 1, MAX_RANKED_LENGTH) for value in several(n, "n")]
    errors = [whole(value, "t", 0, MAX_ERRORS) for value in several(t, "t")]
    return [
        optimum_record(search.optimum(*point, solver, Budget(seconds(timeout), progress), h, model))
        for point in product(lengths, errors)
    ]


@one_run()
def design(
    *constructions: Any, n: int | None = None, k: int | None = None, t: int = 0, h: int = 1
) -> list[Json]:
    """Each family's best code of length at most n, or its shortest for k bits; the best first.

    Your own constructions take part with a code that is certified for t there and then.
    """
    from .design import design_records
    from .user_codes import best_certified
    from .user_codes import constructions as defined

    if (n is None) == (k is None):
        raise InputError("give either a length, n, or a message size, k")
    n, k = (
        value if value is None else whole(value, name, 1, MAX_RANKED_LENGTH)
        for name, value in (("n", n), ("k", k))
    )
    t, h = whole(t, "t", 0, MAX_ERRORS), whole(h, "h", 1, MAX_STRINGS)
    names = [as_name(construction) for construction in constructions]
    if strangers := [name for name in names if name not in defined()]:
        raise InputError(f"{strangers[0][:60]!r} is not a construction of your own")
    user_codes = {name: best_certified(name, h, t, n, k).params for name in names}
    return design_records(h, t, n, k, user_codes)[0]


def _grids(codes: Sequence[Any], keys: Mapping[str, Any]) -> Iterator[str]:
    for given in codes:
        for code in given if isinstance(given, list | tuple) else [given]:
            name = as_name(code)
            for point in product(*map(several, keys.values(), keys)):
                family, _, written_keys = name.partition(":")
                added = name_with(family, dict(zip(keys, point)))
                yield f"{added},{written_keys}" if keys else name


def _names(codes: Sequence[Any], keys: Mapping[str, Any], timeout: float = inf) -> list[str]:
    from .grids import expand

    names, skipped = [], {}
    for found, impossible in (expand(grid, timeout) for grid in _grids(codes, keys)):
        names, skipped = names + found, skipped | impossible
    if not names:
        cause = "{}: {}".format(*next(iter(skipped.items()))) if skipped else "none was given"
        raise InputError(f"there is no code to run. {cause}")
    for name, reason in skipped.items():
        logging.getLogger("affixcodes").warning(f"skipped {name}: {reason}")
    return names


def _run(
    work: "Work",
    tasks: list[Json],
    timeout: float | None,
    workers: int | None,
    scheduler: str | None,
    progress: Progress | None,
) -> list[Json]:
    from ..tasks.runner import Runner

    runner = Runner(
        seconds(timeout), workers if workers is None else whole(workers, "workers", 1), scheduler
    )
    runner.progress = progress or runner.progress
    return runner.run(work, tasks)


def _status(found: Json) -> Json:
    return {"status": found["status"], "note": found["note"]}
