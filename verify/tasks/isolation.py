"""Call a function in a child process, which can be stopped whatever it is doing.

z3 may ignore a time-out or an interrupt, and a user's codec may hang or crash. Children are
fresh interpreters, because numba's threads and z3's objects do not survive a fork. A child ends,
with all that it started, when its parent does: see `supervisor.py`.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
import weakref
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, Any, TypeVar

from ...spec.errors import AffixError
from .definitions import pack_call, run_packed

T = TypeVar("T")

_TICKET_BYTES, _LENGTH_BYTES = 16, 8
Message = tuple[bytes, bytes]  # a random ticket that ties a reply to its request, and a pickle


class WorkerError(AffixError):
    """The call raised an unexpected exception, crashed its process, or ran out of time."""


class WorkerTimeoutError(WorkerError):
    pass


# The pipes are unbuffered: a fork would copy a buffer's bytes, and its lock while that is held.
def _send(stream: IO[bytes], ticket: bytes, payload: bytes) -> None:
    for part in (ticket + len(payload).to_bytes(_LENGTH_BYTES), payload):
        rest = memoryview(part)
        while rest:
            rest = rest[stream.write(rest) :]


def _read(stream: IO[bytes], count: int) -> bytes:
    parts = []
    while count:
        if not (part := stream.read(min(count, 2**20))):
            raise EOFError
        parts.append(part)
        count -= len(part)
    return b"".join(parts)


def _forward(stream: IO[bytes], queue: SimpleQueue[Message | None]) -> None:
    """Put each message from the stream in the queue, and then None when the stream ends."""
    with stream, suppress(EOFError, OSError):
        while True:
            ticket = _read(stream, _TICKET_BYTES)
            queue.put((ticket, _read(stream, int.from_bytes(_read(stream, _LENGTH_BYTES)))))
    queue.put(None)


class _Child:
    """A running process. Only the process that started it may talk to it, or stop it."""

    def __init__(self) -> None:
        paths = [os.fspath(path) for path in sys.path if isinstance(path, str | os.PathLike)]
        self._parent = os.getpid()
        self._process = subprocess.Popen(
            [sys.executable, "-P", str(Path(__file__).with_name("supervisor.py")), __name__],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if sys.__stderr__ else subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, paths))},
            start_new_session=True,  # Ctrl-C goes to the parent alone
        )
        assert self._process.stdin is not None and self._process.stdout is not None
        self._requests, self._output = self._process.stdin, self._process.stdout
        self._replies: SimpleQueue[Message | None] = SimpleQueue()
        _children.add(self)
        threading.Thread(target=_forward, args=(self._output, self._replies), daemon=True).start()

    @property
    def usable(self) -> bool:
        return self._parent == os.getpid() and self._process.poll() is None

    def ask(self, request: bytes, timeout: float) -> bytes:
        ticket = os.urandom(_TICKET_BYTES)
        with suppress(OSError, ValueError):  # a dead child is reported through the replies
            _send(self._requests, ticket, request)
        try:
            reply = self._replies.get(timeout=min(max(timeout, 0), threading.TIMEOUT_MAX / 2))
        except Empty:
            raise WorkerTimeoutError(f"no answer within {timeout:.3g} s") from None
        if reply is None:
            raise WorkerError(f"the process ended with status {self._process.wait()}")
        if reply[0] != ticket:
            raise WorkerError("the process answered another question")
        return reply[1]

    def stop(self) -> None:
        self._requests.close()
        if self._parent == os.getpid():
            self._process.terminate()
            self._process.wait()
        else:  # a fork's copy: let go of the pipes, or the child would outlive its real parent
            self._output.close()
            self._process.returncode = 0


_children: weakref.WeakSet[_Child] = weakref.WeakSet()


def _disown_children() -> None:
    for child in list(_children):
        child.stop()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown_children)


class Worker:
    """One child process, started on demand, and again after a failure or a fork.

    It ends when the worker is closed or dropped.
    """

    def __init__(self) -> None:
        self._child: _Child | None = None
        self._stop: Callable[[], Any] = lambda: None
        self._closed = False

    def call(self, function: Callable[..., T], *args: Any, timeout: float) -> T:
        """Run a module-level function. An `AffixError` that it raises is raised here."""
        request = pickle.dumps(pack_call(function, *args))
        # The child is put back only after its reply, so that no later call gets a stale one.
        child, self._child = self._child, None
        try:
            if child is None or not child.usable:
                child = self._start()
            value, error = pickle.loads(child.ask(request, timeout))
        except BaseException:
            self._stop()
            raise
        self._child = child
        if error is not None:
            raise error
        return value

    def close(self) -> None:
        self._closed = True
        self._stop()

    def _start(self) -> _Child:
        self._stop()
        if not self._closed:
            child = _Child()
            self._stop = weakref.finalize(self, child.stop)
            if not self._closed:  # another thread may have closed it meanwhile
                return child
        raise WorkerError("the worker is closed")


_local = threading.local()


def thread_worker() -> Worker:
    """This thread's own worker, which ends with the thread."""
    if not hasattr(_local, "worker"):
        _local.worker = Worker()
    return _local.worker


def in_parallel(
    function: Callable[..., T], calls: Iterable[tuple[Any, ...]], workers: int, timeout: float
) -> Generator[tuple[tuple[Any, ...], T | AffixError], None, None]:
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
    requests, replies = os.fdopen(os.dup(0), "rb", 0), os.fdopen(os.dup(1), "wb", 0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    queue: SimpleQueue[Message | None] = SimpleQueue()
    threading.Thread(target=_forward, args=(requests, queue), daemon=True).start()
    server = os.getpid()
    while message := queue.get():
        reply = _answer(message[1])
        if os.getpid() != server:  # the called code forked, and both halves came back
            break
        with suppress(BrokenPipeError):
            _send(replies, message[0], reply)
    os._exit(0)


def _answer(request: bytes) -> bytes:
    try:
        return pickle.dumps((run_packed(*pickle.loads(request)), None))
    except AffixError as error:
        return pickle.dumps((None, error))
    except BaseException as error:
        return pickle.dumps((None, WorkerError(f"{type(error).__name__}: {error}")))
