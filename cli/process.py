"""Handles standard streams that are closed or full, and Ctrl-C, for every command."""

import io
import os
import signal
import sys
import threading
from typing import Any


class _BestEffort(io.FileIO):
    """A message that cannot be shown must not change the verdict."""

    def write(self, data: Any) -> int:
        try:
            return super().write(data) or len(data)
        except OSError:
            return len(data)


def prepare_streams() -> None:
    """A closed stream gets a stand-in, or the next file to be opened would take its number.

    Output still fails on its stand-in, so that a result is never lost silently.
    """
    for number, mode in enumerate((os.O_RDONLY, os.O_RDONLY, os.O_WRONLY)):
        try:
            os.fstat(number)
        except OSError:
            os.set_inheritable(os.open(os.devnull, mode), True)
    sys.stdin = sys.stdin or io.TextIOWrapper(io.BufferedReader(io.FileIO(0, closefd=False)))
    sys.stdout = sys.stdout or io.TextIOWrapper(io.BufferedWriter(io.FileIO(1, "w", closefd=False)))
    if sys.stderr is sys.__stderr__:
        raw, encoding = _BestEffort(2, "w", closefd=False), sys.stderr and sys.stderr.encoding
        sys.stderr = io.TextIOWrapper(io.BufferedWriter(raw), encoding, line_buffering=True)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a legacy code page has no "≤"


def drop_unwritable_output() -> None:
    """Python flushes stdout once more at exit, and would complain of the same failure again."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


interrupted = threading.Event()


class _Interrupt(KeyboardInterrupt):
    """Once a plain one has left an `exec`, Python ends by the signal, whatever status we give."""


def watch_for_interrupts() -> None:
    """The compiler calls back into Python, where Ctrl-C is lost or turns into another error.

    So it is noted here, and sent again if it was lost.
    """

    def interrupt(number: int, frame: Any) -> None:
        interrupted.set()
        raise _Interrupt

    def lost(unraisable: Any) -> None:
        if issubclass(unraisable.exc_type, KeyboardInterrupt):
            again = threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT))
            again.daemon = True
            again.start()
        elif not interrupted.is_set():
            sys.__unraisablehook__(unraisable)

    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, interrupt)
        sys.unraisablehook = lost
