"""How the check of a part reports a value that differs from the one that it expected."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ....spec.errors import InputError
from ...documents import Json

_MOST_KEPT = 4096  # entries of an array that a finding shows; a replay draws it again


class Mismatch(Exception):
    def __init__(self, asked: Json, expected: Any, returned: Any) -> None:
        super().__init__(asked, expected, returned)
        self.asked, self.expected, self.returned = asked, expected, returned


def expect(returned: Any, expected: Any, call: str, **given: Any) -> None:
    if isinstance(returned, np.ndarray) or isinstance(expected, np.ndarray):
        same = np.array_equal(returned, expected)
    else:
        same = returned == expected
    if not same:
        raise mismatch(returned, expected, call, **given)


def mismatch(returned: Any, expected: Any, call: str, **given: Any) -> Mismatch:
    asked = {"call": call} | {key: _plain(value) for key, value in given.items()}
    return Mismatch(asked, _plain(expected), _plain(returned))


def expect_refusal(call: str, function: Callable[..., Any], *args: Any, **options: Any) -> None:
    try:
        returned = function(*args, **options)
    except InputError:
        return
    raise mismatch(repr(returned)[:200], "InputError", call, arguments=repr((*args, options))[:200])


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist() if value.size <= _MOST_KEPT else f"an array shaped {value.shape}"
    if isinstance(value, list | tuple):
        return [*map(_plain, value[:_MOST_KEPT])]
    if isinstance(value, dict):
        return {str(key): _plain(entry) for key, entry in value.items()}
    return value if isinstance(value, int | float | str | None) else repr(value)[:_MOST_KEPT]
