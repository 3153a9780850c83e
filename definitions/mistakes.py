"""Report a mistake in a user's Python, with the file and line at which it happened."""

import sys
import sysconfig
from collections.abc import Callable, Iterable
from functools import lru_cache
from pathlib import Path
from traceback import walk_tb
from types import CodeType, FrameType
from typing import Any

from ..spec.errors import AffixError, InputError, ParameterError, TooLargeError

_OURS = [
    Path(__file__).parents[1] / layer for layer in ("spec", "definitions", "impl", "verify", "cli")
]


class DefinitionError(InputError):
    """A mistake in a user's definition. The message starts with their file and line."""


@lru_cache(maxsize=1024)
def is_library(file: str) -> bool:
    """Whether a file is Python's, an installed package's or ours, and so not the user's."""
    path, folders = Path(file), [sysconfig.get_path("stdlib"), *_OURS]
    if numpy := sys.modules.get("numpy"):  # it runs inside traces, and may be installed anywhere
        folders += numpy.__path__
    installed = {"site-packages", "dist-packages"} & {*path.parts}
    return bool(installed) or file.startswith("<frozen") or any(map(path.is_relative_to, folders))


def is_user_file(file: str, home: str) -> bool:
    """Whether code from this file is the user's, whose definition is in the file `home`."""
    return file == home or not (file == "<string>" or is_library(file))


def place(file: str, line: int | None) -> str:
    in_notebook = "ipykernel_" in file or file.startswith("<ipython")
    return f"{'<cell>' if in_notebook else file}, line {line or 1}"


def place_of(code: CodeType) -> str:
    return place(code.co_filename, code.co_firstlineno)


def frame_in_user_code(
    frames: Iterable[tuple[FrameType, int]], home: str
) -> tuple[FrameType, int] | None:
    """The first of these frames that is in the file `home`, or in another of the user's."""
    return next((at for at in frames if is_user_file(at[0].f_code.co_filename, home)), None)


def place_in_user_code(frames: Iterable[tuple[FrameType, int]], home: str) -> str | None:
    found = frame_in_user_code(frames, home)
    return found and place(found[0].f_code.co_filename, found[1])


def raised_at(error: BaseException, home: str) -> str | None:
    return place_in_user_code(reversed([*walk_tb(error.__traceback__)]), home)


def mistake(error: BaseException, home: str, otherwise: str, context: str = "") -> AffixError:
    """A user's exception as ours. With a `ParameterError` they say that the keys have no code."""
    if isinstance(error, DefinitionError | TooLargeError):
        return error
    where = raised_at(error, home) or otherwise
    if isinstance(error, ParameterError):
        return ParameterError(f"{where}: {error}")
    kind = "" if isinstance(error, AffixError) else type(error).__name__
    cause = ": ".join(filter(None, (kind, str(error)[:300])))
    return DefinitionError(f"{where}: {cause}{context}")


def returns_at(code: CodeType, run: Callable[[], Any]) -> str:
    """The line at which `code` returns during `run`."""
    lines, previous = [code.co_firstlineno], sys.getprofile()

    def watch(frame: FrameType, event: str, value: Any) -> None:
        if event == "return" and frame.f_code is code:
            lines.append(frame.f_lineno)

    sys.setprofile(watch)
    try:
        run()
    finally:
        sys.setprofile(previous)
    return place(code.co_filename, lines[-1])
