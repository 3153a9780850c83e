"""Run the tasks that have no record yet, and hand over each record as it finishes."""

import pickle
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any

from ...definitions.codes import DefinedParams
from ...definitions.identity import NOTHING
from ...definitions.mistakes import DefinitionError
from ...definitions.time_limit import time_limit
from ...impl.cores import available_cores
from ...spec.errors import AffixError, TooLargeError
from ...spec.names import parse_name
from ..documents import Json
from ..outcome import Budget, Progress
from .cluster import on_cluster
from .definitions import pack_code, run_packed
from .isolation import WorkerError, in_parallel, thread_worker
from .records import DONE, record, task_id

# Takes a task, a budget and shared data. Returns a result, and a note if it is undecided.
Work = Callable[[Json, Budget, Any], tuple[Json, str]]
Finished = Generator[tuple[Json, Json | AffixError], None, None]  # tasks, with their records


@dataclass
class Runner:
    timeout: float  # for each task
    workers: int | None = None
    scheduler: str | None = None
    retry: bool = False  # whether to run undecided tasks again
    known: dict[str, Json] = field(default_factory=dict)  # the records so far, by id
    save: Callable[[Json], None] = lambda found: None
    prepare: Callable[[], None] = lambda: None  # is called once, if any task must be run
    progress: Progress = lambda what, done, total: None

    def run(self, work: Work, tasks: Sequence[Json], shared: Any = None) -> list[Json]:
        """The tasks' records, in the tasks' order."""
        by_id = {task_id(task): task for task in tasks}
        kept = {id for id, found in self.known.items() if found["status"] == DONE or not self.retry}
        pending = [task for id, task in by_id.items() if id not in kept or _stays_here(task)]
        done = len(by_id) - len(pending)
        self.progress("running tasks", done, len(by_id))
        if pending:
            self.prepare()
        # Closed here, so that an error does not leave workers or a client to the exit handlers.
        with closing(self._finish(work, pending, shared)) as finished:
            for task, result in finished:
                self.save(found := _as_record(task, result))
                self.known[found["id"]], done = found, done + 1
                self.progress("running tasks", done, len(by_id))
        return [self.known[id] for id in by_id]

    def _finish(self, work: Work, tasks: list[Json], shared: Any) -> Finished:
        sent = [task for task in tasks if not _stays_here(task)]
        for task in sent:
            _packed_codes(task)  # this may call the user's function, so it is not left to a thread
        if sent:
            yield from (self._on_cluster if self.scheduler else self._locally)(work, sent, shared)
        for task in filter(_stays_here, tasks):
            yield task, _execute_here(work, task, self.timeout, shared)

    def _locally(self, work: Work, tasks: list[Json], shared: Any) -> Finished:
        calls = [(work, task, self.timeout, shared) for task in tasks]
        workers = self.workers or available_cores()
        with closing(
            in_parallel(_execute, calls, workers, _seconds_until_killed(self.timeout))
        ) as finished:
            yield from ((task, found) for (_, task, *_), found in finished)

    def _on_cluster(self, work: Work, tasks: list[Json], shared: Any) -> Finished:
        calls = [(_packed_codes(task), work, task, self.timeout) for task in tasks]
        address, died = str(self.scheduler), WorkerError("the workers that ran it died")
        with closing(
            on_cluster(address, _execute_on_dask_worker, calls, shared, self.progress)
        ) as finished:
            yield from ((task, found or died) for (*_, task, _), found in finished)


def _as_record(task: Json, found: Json | AffixError) -> Json:
    if isinstance(found, DefinitionError):  # the user must mend it, and no retry would help
        raise found
    return record(task, None, str(found)) if isinstance(found, AffixError) else found


def _seconds_until_killed(timeout: float) -> float:
    """For a task that ignores its time-out. The margin lets it compile kernels first."""
    return 1.2 * timeout + 30


def _execute(work: Work, task: Json, timeout: float, shared: Any) -> Json:
    return record(task, *work(task, Budget(timeout), shared))


def _packed_codes(task: Json) -> list[bytes]:
    code = pack_code(task["code"]) if "definition" in task else None
    return [code] if code else []


def _stays_here(task: Json) -> bool:
    """Whether the task is on a user's code that is neither traced nor listed.

    Such a code is not data. So no worker can be given it, and no record is known to be about it.
    """
    return task.get("identified_by") == NOTHING


def _execute_here(work: Work, task: Json, timeout: float, shared: Any) -> Json | AffixError:
    params = parse_name(task["code"])
    if isinstance(params, DefinedParams) and params.words.listable:
        return TooLargeError(f"its words were not listed within {timeout:.3g} s. {params.caveat}")
    try:
        with time_limit(timeout):
            return _execute(work, task, timeout, shared)
    except AffixError as error:
        return error


def _execute_on_dask_worker(
    codes: list[bytes], work: Work, task: Json, timeout: float, shared: Any
) -> Json | AffixError:
    """Run the task in a child process, so that the Dask worker outlives a crash or a hang.

    Only that child takes in the user's code, since other threads may serve other users.
    """
    call = pickle.dumps((_execute, (work, task, timeout, shared)))
    try:
        return thread_worker().call(run_packed, codes, call, timeout=_seconds_until_killed(timeout))
    except AffixError as error:
        return error
