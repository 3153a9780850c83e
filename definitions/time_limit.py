"""Stops a user's function, or the file that defines it, when it runs past a time-out.

Our own loops look at the clock. A user's loop does not, so a timer signal looks at the stack and
raises an exception inside their code. Python delivers signals to the main thread only, and Windows
has no such timer. There the limit has no effect.
"""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from math import inf
from time import monotonic
from traceback import walk_stack
from types import FrameType
from typing import Any, TypeVar

from ..spec.errors import TooLargeError
from .mistakes import place_in_user_code

T = TypeVar("T")

_TICK = 0.25  # seconds between two looks at the stack
_GRACE = 2  # seconds, so that our own checks come first, and a late witness can still be replayed


class StoppedError(TooLargeError):
    """A user's code was stopped, because it did not return in time."""


class _Stop(BaseException):
    """Raised inside a user's code, where `except Exception` must not catch it."""


@dataclass
class _Limit:
    seconds: float
    each_call: bool
    start: float
    call: FrameType | None = None  # the call that `start` refers to, if the limit is on each call


_limits: list[_Limit] = []
_stopped: dict[FrameType, str] = {}  # the running calls of `call_stoppably` that were hit, and why


def call_stoppably(function: Callable[..., T], /, *arguments: Any, **keys: Any) -> T:
    """Run a user's code. Only what runs beneath this function is ever stopped.

    A bare `except:` may swallow the stop and return something else, so that result is dropped.
    """
    try:
        return function(*arguments, **keys)
    finally:
        if _stopped and (why := _stopped.pop(sys._getframe(), "")):
            raise StoppedError(why) from None


@contextmanager
def time_limit(seconds: float, each_call: bool = False) -> Iterator[None]:
    """Stop users' code that runs once this block has lasted so long, or one call of it has."""
    if seconds == inf or not _may_use_the_timer():
        yield
        return
    if not _limits:
        signal.signal(signal.SIGALRM, _look_at_the_stack)
        signal.setitimer(signal.ITIMER_REAL, _TICK, _TICK)
    _limits.append(_Limit(seconds, each_call, monotonic()))
    try:
        yield
    finally:
        _limits.pop()
        if not _limits:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, signal.SIG_DFL)


def _may_use_the_timer() -> bool:
    """A program that has set its own alarm keeps it."""
    if (
        not hasattr(signal, "setitimer")
        or threading.current_thread() is not threading.main_thread()
    ):
        return False
    return signal.getsignal(signal.SIGALRM) in (signal.SIG_DFL, _look_at_the_stack)


def _look_at_the_stack(number: int, frame: FrameType | None) -> None:
    stack = [*walk_stack(frame)] if frame else []
    calls = [each for each, _ in stack if each.f_code is call_stoppably.__code__]
    for limit in _limits if calls and calls[0] is not frame else ():
        if limit.each_call and limit.call is not calls[-1]:
            limit.call, limit.start = calls[-1], monotonic()
        if monotonic() - limit.start > limit.seconds + _GRACE:
            where = place_in_user_code(stack, "") or "a definition"
            why = f"{where}: your code was still running after {limit.seconds:.3g} s"
            _stopped.update(dict.fromkeys(calls, why))
            raise _Stop(why)
