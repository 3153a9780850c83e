"""Calls in a child process, which can be stopped whatever they are doing.

z3 may ignore a time-out or an interrupt, and a user's codec may hang or crash. Children are
fresh interpreters, because numba's threads and z3's objects do not survive a fork. A child
ends when its parent does, as its input closes.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import IO, Any, TypeVar

from ...spec.errors import AffixError

T = TypeVar("T")


class WorkerError(AffixError):
    """The call raised an unexpected exception, crashed its process, or ran out of time."""


class WorkerTimeoutError(WorkerError):
    pass


def _forward(stream: IO[bytes], queue: SimpleQueue[Any]) -> None:
    with stream, suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            queue.put(pickle.load(stream))


class Worker:
    """One child process, started on demand and again after a failure."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._replies: SimpleQueue[Any] = SimpleQueue()
        self._closed = False

    def call(self, function: Callable[..., T], *args: Any, timeout: float) -> T:
        """Run a module-level function. An `AffixError` that it raises is raised here."""
        process = self._process or self._start()
        assert process.stdin is not None
        try:
            with suppress(OSError):  # a dead child is reported through the replies
                pickle.dump(pickle.dumps((function, args)), process.stdin)
                process.stdin.flush()
            reply = self._replies.get(timeout=min(timeout, threading.TIMEOUT_MAX))
        except Empty:
            self._stop()
            raise WorkerTimeoutError(f"no answer within {timeout:.3g} s") from None
        except BaseException:
            self._stop()
            raise
        if reply is None:
            status = process.wait()
            self._stop()
            raise WorkerError(f"the process ended with status {status}")
        value, error = reply
        if error is not None:
            raise error
        return value

    def close(self) -> None:
        self._closed = True
        self._stop()

    def _start(self) -> "subprocess.Popen[bytes]":
        if self._closed:
            raise WorkerError("the worker is closed")
        self._process = process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            start_new_session=True,  # Ctrl-C goes to the parent alone
        )
        self._replies = replies = SimpleQueue()

        def listen() -> None:
            assert process.stdout is not None
            _forward(process.stdout, replies)
            replies.put(None)

        threading.Thread(target=listen, daemon=True).start()
        return process

    def _stop(self) -> None:
        process, self._process = self._process, None
        if process is not None and process.stdin is not None:
            process.kill()
            process.wait()
            with suppress(OSError):
                process.stdin.close()


_local = threading.local()


def thread_worker() -> Worker:
    """This thread's own worker."""
    if not hasattr(_local, "worker"):
        _local.worker = Worker()
    return _local.worker


def in_parallel(
    function: Callable[..., T], calls: Iterable[tuple[Any, ...]], workers: int, timeout: float
) -> Iterator[tuple[tuple[Any, ...], T | AffixError]]:
    """Each call's arguments with its result or error, as they finish."""
    pool = [Worker() for _ in range(workers)]
    idle: SimpleQueue[Worker] = SimpleQueue()
    for worker in pool:
        idle.put(worker)

    def run(args: tuple[Any, ...]) -> tuple[tuple[Any, ...], T | AffixError]:
        worker = idle.get()
        try:
            return args, worker.call(function, *args, timeout=timeout)
        except AffixError as error:
            return args, error
        finally:
            idle.put(worker)

    threads = ThreadPoolExecutor(workers)
    try:
        for future in as_completed([threads.submit(run, args) for args in calls]):
            yield future.result()
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        for worker in pool:
            worker.close()


def serve() -> None:
    """The child's main loop. The called code gets neither pipe, so it may print freely."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    queue: SimpleQueue[Any] = SimpleQueue()

    def listen() -> None:
        _forward(requests, queue)
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        try:
            function, args = pickle.loads(queue.get())
            reply = pickle.dumps((function(*args), None))
        except AffixError as error:
            reply = pickle.dumps((None, error))
        except BaseException as error:
            reply = pickle.dumps((None, WorkerError(f"{type(error).__name__}: {error}")))
        replies.write(reply)
        replies.flush()
