"""Run the tasks that have no record yet, and hand over each record as it finishes."""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any

from ...definitions.mistakes import DefinitionError
from ...impl.cores import available_cores
from ...spec.errors import AffixError
from ..documents import Json
from ..outcome import Budget, Progress
from .cluster import on_cluster
from .definitions import Shipment, install, shipped
from .isolation import WorkerError, in_parallel, thread_worker
from .records import DONE, record, task_id

# From a definition, a budget and shared data: a result, and a note if it is undecided.
Work = Callable[[Json, Budget, Any], tuple[Json, str]]
Finished = Generator[tuple[Json, Json | AffixError], None, None]  # tasks, with their records


@dataclass
class Runner:
    timeout: float  # for each task
    workers: int | None = None
    scheduler: str | None = None
    retry: bool = False
    known: dict[str, Json] = field(default_factory=dict)
    save: Callable[[Json], None] = lambda found: None
    prepare: Callable[[], None] = lambda: None  # before any work, if there is some
    progress: Progress = lambda what, done, total: None

    def run(self, work: Work, tasks: Sequence[Json], shared: Any = None) -> list[Json]:
        """The tasks' records, in the tasks' order."""
        by_id = {task_id(task): task for task in tasks}
        kept = {id for id, found in self.known.items() if found["status"] == DONE or not self.retry}
        pending = [task for id, task in by_id.items() if id not in kept]
        done = len(by_id) - len(pending)
        self.progress("running tasks", done, len(by_id))
        if pending:
            self.prepare()
        start = self._on_cluster if self.scheduler else self._locally
        # Closed here, so that an error does not leave workers or a client to the exit handlers.
        with closing(start(work, pending, shared)) as finished:
            for task, result in finished if pending else ():
                self.save(found := _as_record(task, result))
                self.known[found["id"]], done = found, done + 1
                self.progress("running tasks", done, len(by_id))
        return [self.known[id] for id in by_id]

    def _locally(self, work: Work, tasks: list[Json], shared: Any) -> Finished:
        calls = [(work, task, self.timeout, shared) for task in tasks]
        workers = self.workers or available_cores()
        with closing(in_parallel(_execute, calls, workers, _hard(self.timeout))) as finished:
            yield from ((task, found) for (_, task, *_), found in finished)

    def _on_cluster(self, work: Work, tasks: list[Json], shared: Any) -> Finished:
        calls = [(shipped(), work, task, self.timeout) for task in tasks]
        address, died = str(self.scheduler), WorkerError("the workers that ran it died")
        with closing(on_cluster(address, _execute_apart, calls, shared, self.progress)) as finished:
            yield from ((task, found or died) for (*_, task, _), found in finished)


def _as_record(task: Json, found: Json | AffixError) -> Json:
    if isinstance(found, DefinitionError):  # the user must mend it, and no retry would help
        raise found
    return record(task, None, str(found)) if isinstance(found, AffixError) else found


def _hard(timeout: float) -> float:
    """When a task that ignores its budget is killed. It may have to compile kernels first."""
    return 1.2 * timeout + 30


def _execute(work: Work, task: Json, timeout: float, shared: Any) -> Json:
    return record(task, *work(task, Budget(timeout), shared))


def _execute_apart(
    definitions: Shipment, work: Work, task: Json, timeout: float, shared: Any
) -> Json | AffixError:
    """On a Dask worker, which must outlive a task that crashes or hangs."""
    install(definitions)
    try:
        return thread_worker().call(_execute, work, task, timeout, shared, timeout=_hard(timeout))
    except AffixError as error:
        return error
