"""How the check of a part reports a value that differs from the one that it expected.

Give each input as a keyword, and a compound answer as a dict, so that a finding can label them.
"""

from collections.abc import Callable
from traceback import walk_tb
from typing import Any

import numpy as np

from ....impl.jit import Array
from ....spec.errors import InputError
from ...documents import Json
from .contrast import brief, contrast, same
from .finding import Finding

_MOST_KEPT = 4096  # entries of an array that a finding holds; a replay draws it again


class Mismatch(Exception):
    def __init__(self, returned: Any, expected: Any, call: str, /, **given: Any) -> None:
        super().__init__(call)
        self.asked = {"call": call} | {key: _plain(value) for key, value in given.items()}
        self.expected, self.returned = _plain(expected), _plain(returned)
        self.contrast = contrast(expected, returned)  # now, since long values are not kept


def expect(returned: Any, expected: Any, call: str, /, **given: Any) -> None:
    if not same(returned, expected):
        raise Mismatch(returned, expected, call, **given)


def expect_rows(returned: Array, expected: Array, call: str, /, **given: Any) -> None:
    """For a batch. Only its first wrong row is reported, with that row of each given array."""
    if np.shape(returned) == np.shape(expected) and not same(returned, expected):
        row = int(np.argwhere(returned != expected)[0, 0])
        inputs = {key: v[row] if isinstance(v, np.ndarray) else v for key, v in given.items()}
        where = f"{row} of {len(expected):,}"
        raise Mismatch(returned[row], expected[row], call, row=where, **inputs)
    expect(returned, expected, call, **given)


def expect_refusal(call: str, function: Callable[..., Any], /, *args: Any, **options: Any) -> None:
    try:
        returned = function(*args, **options)
    except InputError:
        return
    given = {f"argument {i}": argument for i, argument in enumerate(args, 1)} | options
    raise Mismatch(brief(returned), "an InputError", call, **given)


def raise_for(finding: Finding | None) -> None:
    """For a code that exists only while its part runs, so that no saved case could name it."""
    if finding and (batch := finding.batch) is not None and finding.row < len(batch):
        call, key = ("decode", "masses") if batch.decodes else ("encode", "message")
        given = {"code": finding.subject, key: batch.rows[finding.row]}
        raise Mismatch(finding.returned, finding.expected, call, **given)
    if finding:
        raise Mismatch(finding.returned, finding.expected, "a batch", code=finding.subject)


def failed_call(error: BaseException) -> Json:
    """The function of impl/ that a check had called when this was raised, with its arguments."""
    for frame, _ in walk_tb(error.__traceback__):
        if ".impl." in frame.f_globals.get("__name__", ""):
            code = frame.f_code
            names = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
            given = {name: frame.f_locals[name] for name in names if name in frame.f_locals}
            return {"call": code.co_qualname} | _plain(given)
    return {}


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist() if value.size <= _MOST_KEPT else f"an array shaped {value.shape}"
    if isinstance(value, list | tuple):
        return [*map(_plain, value[:_MOST_KEPT])]
    if isinstance(value, dict):
        return {str(key): _plain(entry) for key, entry in value.items()}
    return value if isinstance(value, int | float | str | None) else repr(value)[:_MOST_KEPT]
