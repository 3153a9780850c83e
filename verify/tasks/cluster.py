"""Run calls on a Dask cluster.

Workers may join or die during a run, so lost calls are sent again. A worker that has another
version of this package would give other answers, so it is refused by name.
"""

import logging
import pickle
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import cache
from hashlib import sha256
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ...spec.errors import InputError
from ..outcome import Progress

_CONNECT_SECONDS = 10
_MOST_FAILED_ATTEMPTS = 5  # in a row, in each of which the workers were lost and no task finished

Call = tuple[Any, ...]


@cache
def software() -> str:
    """The release, and a hash of its source: a checkout may differ under one version number."""
    package, digest = Path(__file__).parents[2], sha256()
    for layer in ("spec", "definitions", "impl", "verify"):
        for path in sorted((package / layer).rglob("*.py")):
            digest.update(path.read_text("utf-8").encode())
    return f"affixcodes {version('affixcodes')} (source {digest.hexdigest()[:8]})"


def _make_checked_call() -> Callable[..., tuple[str, str, bytes | None]]:
    """The function that workers run.

    Dask pickles a local function whole, so it also runs where affixcodes is missing or different.
    """
    module, wanted = __name__, software()

    def checked_call(
        call: bytes | None = None, shared: bytes = b"", dask_worker: Any = None
    ) -> tuple[str, str, bytes | None]:
        """The worker's name, what it runs, and the call's result if that is our software."""
        worker = dask_worker or import_module("distributed").get_worker()
        name = " at ".join(dict.fromkeys([str(worker.name), worker.address]))
        found = "no affixcodes"
        try:
            found = "affixcodes " + import_module("importlib.metadata").version("affixcodes")
            found = import_module(module).software()
        except Exception as error:
            found += "" if found == "no affixcodes" else f" ({type(error).__name__}: {error})"
        if found != wanted or call is None:
            return name, found, None
        function, args = pickle.loads(call)
        return name, found, pickle.dumps(function(*args, pickle.loads(shared)))

    return checked_call


def _refuse_other_software(answers: Sequence[tuple[str, str, Any]]) -> None:
    different = [f"{name} has {found}" for name, found, _ in answers if found != software()]
    if different:
        raise InputError(
            f"every Dask worker needs {software()}, but the worker {'; '.join(different)}"
        )


def on_cluster(
    address: str,
    function: Callable[..., Any],
    calls: Sequence[Call],
    shared: Any,
    progress: Progress,
) -> Generator[tuple[Call, Any], None, None]:
    """Each call with `function(*call, shared)` as it finishes; with None if it kills workers."""
    try:
        distributed: Any = import_module("distributed")
    except ImportError:
        raise InputError("--scheduler needs Dask: install the extra `dask`") from None
    left, failed_attempts = dict(enumerate(calls)), 0
    with _quiet_dask(), _connect(distributed, address) as client:
        while left:
            before = len(left)
            for number, result in _attempt(distributed, client, function, left, shared, progress):
                yield left.pop(number), result
            failed_attempts = 0 if len(left) < before else failed_attempts + 1
            if left and (client.status != "running" or failed_attempts == _MOST_FAILED_ATTEMPTS):
                lost = "keeps losing its workers" if client.status == "running" else "was lost"
                raise InputError(
                    f"the Dask scheduler at {address} {lost}, with {len(left)} tasks to go. With "
                    "--results, the same command resumes from the finished ones"
                )


def _attempt(
    distributed: Any,
    client: Any,
    function: Callable[..., Any],
    left: dict[int, Call],
    shared: Any,
    progress: Progress,
) -> Iterator[tuple[int, Any]]:
    """Submit the calls that are left, and yield their results as they come.

    This ends early if the scheduler is lost, or the last worker that has the shared data.
    """
    checked_call, futures = _make_checked_call(), {}
    try:
        while client.status == "running" and not client.nthreads():
            progress("waiting for a Dask worker", 0, 1)
            time.sleep(0.2)
        # A worker that does not answer now is still checked with each task that it takes.
        _refuse_other_software(list(client.run(checked_call, on_error="ignore").values()))
        data = pickle.dumps(shared)
        if shared is not None:
            data = client.scatter(data, broadcast=True, hash=False)
        for number, call in left.items():
            futures[
                client.submit(checked_call, pickle.dumps((function, call)), data, pure=False)
            ] = number
        for future in distributed.as_completed(futures, loop=client.loop):
            try:
                answer = future.result()
            except distributed.KilledWorker:
                yield futures[future], None
                continue
            _refuse_other_software([answer])
            yield futures[future], pickle.loads(answer[2])
    except InputError:
        raise
    except (CancelledError, OSError):
        time.sleep(1)  # for the client to learn whether the scheduler is still there
    except Exception as error:  # not the task's doing, so it must not be recorded
        if client.status == "running":
            raise InputError(f"the Dask cluster failed: {error!r}") from None


def _connect(distributed: Any, address: str) -> Any:
    try:
        return distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None


@contextmanager
def _quiet_dask() -> Iterator[None]:
    """Dask logs a traceback for each lost connection. We say it once, plainly."""
    loggers = [logging.getLogger(name) for name in ("distributed", "distributed.client", "tornado")]
    levels = [logger.level for logger in loggers]
    for logger in loggers:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in zip(loggers, levels):
            logger.setLevel(level)
