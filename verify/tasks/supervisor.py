"""The script that a worker starts as. It forks, and the first process only watches the second.

The work may hang in native code, where none of its own threads can run, and it may start
processes. The watcher ends them all once the work ends, or its own parent stops it or is gone.
It imports nothing of the package, so that it stays small.
"""

import ctypes
import os
import select
import signal
import sys
import threading
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import NoReturn

_PR_SET_PDEATHSIG, _PR_SET_DUMPABLE, _PR_SET_CHILD_SUBREAPER = 1, 4, 36


def _prctl(option: int, value: int) -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(*map(ctypes.c_ulong, (option, value, 0, 0, 0)))


def _fork_under_watch() -> None:
    """Returns in the new process only."""
    awaited = {signal.SIGTERM, signal.SIGCHLD}
    # By default SIGCHLD is ignored, and POSIX lets a system drop an ignored signal even while it is
    # blocked. `sigwait` would then wait for ever, as it does on macOS. So the signal needs a
    # handler, though that is never run.
    signal.signal(signal.SIGCHLD, lambda number, frame: None)
    signal.pthread_sigmask(signal.SIG_BLOCK, awaited)
    _prctl(_PR_SET_CHILD_SUBREAPER, 1)  # orphans come to us, even those in a session of their own
    work = os.fork()
    if work == 0:
        os.setpgid(0, 0)
        _prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, awaited)
        return
    threading.Thread(target=_await_hang_up, daemon=True).start()
    status = None
    while status is None and signal.sigwait(awaited) == signal.SIGCHLD:
        status = _reap(work)
    _end_descendants(work, alive=status is None)
    _exit_as(status or 0)


def _await_hang_up() -> None:
    """The parent holds the only other end of our input."""
    poll = select.poll()
    poll.register(0, select.POLLHUP)
    poll.poll()
    os.kill(os.getpid(), signal.SIGTERM)


def _reap(work: int) -> int | None:
    """Collect the processes that have ended. The status of the work, if it is one of them."""
    while (ended := os.waitpid(-1, os.WNOHANG))[0]:
        if ended[0] == work:
            return os.waitstatus_to_exitcode(ended[1])
    return None


def _end_descendants(work: int, alive: bool) -> None:
    with suppress(OSError):
        os.killpg(work, signal.SIGKILL)
    children = [work] if alive else _children()
    while children:  # each death may hand us more orphans
        for child in children:
            with suppress(OSError):
                os.kill(child, signal.SIGKILL)
        for child in children:
            os.waitpid(child, 0)
        children = _children()


def _children() -> list[int]:
    found = []
    for stat in Path("/proc").glob("[0-9]*"):
        with suppress(OSError, IndexError):
            if int((stat / "stat").read_bytes().rpartition(b")")[2].split()[1]) == os.getpid():
                found.append(int(stat.name))
    return found


def _exit_as(status: int) -> NoReturn:
    if status < 0:
        _prctl(_PR_SET_DUMPABLE, 0)
        with suppress(OSError):  # SIGKILL has no handler to reset
            signal.signal(-status, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_SETMASK, ())
        os.kill(os.getpid(), -status)
    os._exit(abs(status))


if __name__ == "__main__":
    if hasattr(os, "fork"):
        _fork_under_watch()
    import_module(sys.argv.pop()).serve()
