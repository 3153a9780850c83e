"""Run the tasks that have no record yet, and hand over each record as it finishes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from ...impl.cores import available_cores
from ...spec.errors import AffixError, InputError
from ..documents import Json
from ..outcome import Budget, Progress
from .isolation import in_parallel, thread_worker
from .records import DONE, record, task_id

# From a definition, a budget and shared data: a result, and a note if it is undecided.
Work = Callable[[Json, Budget, Any], tuple[Json, str]]

_CONNECT_SECONDS = 10


@dataclass
class Runner:
    timeout: float  # for each task
    workers: int | None = None
    scheduler: str | None = None
    retry: bool = False
    known: dict[str, Json] = field(default_factory=dict)
    save: Callable[[Json], None] = lambda found: None
    progress: Progress = lambda what, done, total: None

    def run(self, work: Work, tasks: Sequence[Json], shared: Any = None) -> list[Json]:
        """The tasks' records, in the tasks' order."""
        by_id = {task_id(task): task for task in tasks}
        kept = {id for id, found in self.known.items() if found["status"] == DONE or not self.retry}
        pending = [task for id, task in by_id.items() if id not in kept]
        done = len(by_id) - len(pending)
        self.progress("running tasks", done, len(by_id))
        start = self._on_cluster if self.scheduler else self._locally
        for found in start(work, pending, shared) if pending else ():
            self.save(found)
            self.known[found["id"]], done = found, done + 1
            self.progress("running tasks", done, len(by_id))
        return [self.known[id] for id in by_id]

    def _locally(self, work: Work, tasks: list[Json], shared: Any) -> Iterator[Json]:
        calls = [(work, task, self.timeout, shared) for task in tasks]
        workers = self.workers or available_cores()
        for (_, task, *_), found in in_parallel(_execute, calls, workers, _hard(self.timeout)):
            yield record(task, None, str(found)) if isinstance(found, AffixError) else found

    def _on_cluster(self, work: Work, tasks: list[Json], shared: Any) -> Iterator[Json]:
        try:
            distributed: Any = import_module("distributed")
        except ImportError:
            raise InputError("--scheduler needs Dask: install the extra `dask`") from None
        try:
            client = distributed.Client(self.scheduler, timeout=_CONNECT_SECONDS)
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {self.scheduler}: {error}") from None
        with client:
            self.progress("waiting for a Dask worker", 0, 1)
            client.wait_for_workers(1)
            if shared is not None:  # on every worker, so that losing one loses nothing
                shared = client.scatter(shared, broadcast=True, hash=False)
            futures = {
                client.submit(_execute_apart, work, task, self.timeout, shared, pure=False): task
                for task in tasks
            }
            for future in distributed.as_completed(futures):
                try:
                    yield future.result()
                except distributed.KilledWorker:
                    yield record(futures[future], None, "the workers that ran it died")
                except Exception as error:  # not the task's doing, so it must not be recorded
                    raise InputError(f"the Dask cluster failed: {error!r}") from None


def _hard(timeout: float) -> float:
    """When a task that ignores its budget is killed. It may have to compile kernels first."""
    return 1.2 * timeout + 30


def _execute(work: Work, task: Json, timeout: float, shared: Any) -> Json:
    return record(task, *work(task, Budget(timeout), shared))


def _execute_apart(work: Work, task: Json, timeout: float, shared: Any) -> Json:
    """On a Dask worker, which must outlive a task that crashes or hangs."""
    try:
        return thread_worker().call(_execute, work, task, timeout, shared, timeout=_hard(timeout))
    except AffixError as error:
        return record(task, None, str(error))
