"""Decides how long a user's definitions are remembered, and when their codes are made again."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..spec.register import codes, families

__all__ = ["codes", "one_run", "runs_in_block", "temporarily"]

_blocks: list[dict[Any, Any]] = []


@contextmanager
def temporarily() -> Iterator[None]:
    """What is defined inside this block is forgotten after it."""
    before = dict(families)
    try:
        yield
    finally:
        families.clear()
        families.update(before)
        codes.clear()


@contextmanager
def one_run() -> Iterator[None]:
    """Inside this block each code is made once, however often its name is looked up.

    Outside it, every look-up runs the user's function again, because in a notebook a helper or a
    constant may have been edited meanwhile. A command is one such block.
    """
    _blocks.append(runs_in_block())
    try:
        yield
    finally:
        _blocks.pop()


def runs_in_block() -> dict[Any, Any]:
    """The codes that were made in the current `one_run` block. Outside one, there are none."""
    return _blocks[-1] if _blocks else {}
