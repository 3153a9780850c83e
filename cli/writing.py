"""Writes output files so that each appears whole or not at all."""

import json
import os
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain
from pathlib import Path
from typing import IO, Any

from ..spec.errors import InputError

# A pipe cannot take back what it was given, so this line makes the next reader refuse it.
BROKEN_OFF = "incomplete: the command that wrote this failed before its end"


@contextmanager
def opened(path: str | Path | None) -> Iterator[IO[bytes]]:
    """A file that replaces `path` once the block ends well; stdout for None or `-`."""
    if path in (None, "-"):
        sys.stdout.flush()
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    check_writable(path)
    given = Path(path)
    final = given.resolve()
    partial = _partial(final)
    try:
        if given.exists() and not given.is_file():  # a device or a pipe cannot be replaced
            with given.open("wb") as stream:
                yield stream
            return
        with partial.open("wb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if final.exists():
            shutil.copymode(final, partial)
        partial.replace(final)
    except OSError as error:
        error.filename = str(path)
        raise
    finally:
        if partial.exists():
            partial.unlink()


def _partial(final: Path) -> Path:
    return final.with_name(f".{final.name[:50]}.{os.getpid()}.partial")


def check_writable(path: str | Path | None, *inputs: str | None) -> None:
    """Called before the work, so that a slip costs neither its result nor one of its inputs."""
    if path in (None, "-"):
        return
    if Path(path).is_file() and any(
        i and Path(i).is_file() and Path(i).samefile(path) for i in inputs
    ):
        raise InputError(f"{path}: this is an input, and the output would replace it")
    if Path(path).is_dir():
        raise InputError(f"{path}: is a folder, but a file name is needed")
    if not Path(path).parent.is_dir():
        raise InputError(f"{path}: the folder {Path(path).parent} does not exist")
    if Path(path).is_file() or not Path(path).exists():
        trial = _partial(Path(path).resolve())
        try:
            trial.touch()
            trial.unlink()
        except OSError as error:
            raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def write_pieces(path: str | Path | None, pieces: Iterable[bytes]) -> None:
    """Output that is made as it is written. If there is none, no file is written."""
    pieces = filter(None, pieces)
    if (first := next(pieces, None)) is None:
        return
    with opened(path) as stream:
        try:
            for piece in chain([first], pieces):
                stream.write(piece)
        except BaseException as error:
            if not isinstance(error, OSError):
                with suppress(OSError):
                    stream.write(f"\n{BROKEN_OFF}\n".encode())
                    stream.flush()
            raise


def write_text(path: str | Path | None, text: str) -> None:
    with opened(path) as stream:
        stream.write(text.encode(errors="backslashreplace"))


def write_json(path: str | Path | None, document: Any) -> None:
    write_text(path, _dumps(document, "") + "\n")


def _dumps(value: Any, indent: str) -> str:
    """Indented JSON, except that a list without objects in it stays on one line."""
    inner = indent + "  "
    if isinstance(value, dict) and value:
        lines = (f"{inner}{json.dumps(str(key))}: {_dumps(v, inner)}" for key, v in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and any(isinstance(item, dict) for item in value):
        return "[\n" + ",\n".join(inner + _dumps(item, inner) for item in value) + f"\n{indent}]"
    return json.dumps(value)


def json_list(start: dict[str, Any], key: str, items: Iterable[dict[str, Any]]) -> Iterator[bytes]:
    """The text of `write_json` for `start` and a last key, whose objects need not be held."""
    before = _dumps(start, "").removesuffix("\n}") + f",\n  {json.dumps(key)}: [\n"
    for item in items:
        yield f"{before}    {_dumps(item, '    ')}".encode()
        before = ",\n"
    yield b"\n  ]\n}\n"
