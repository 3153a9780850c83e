"""The results file of a long run: read to resume, appended to as tasks finish."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import IO

import click

from ..spec.errors import InputError
from ..verify.documents import Json
from ..verify.outcome import Progress
from ..verify.tasks.records import DONE, latest
from ..verify.tasks.runner import Runner
from .readers.documents import parse_results
from .readers.text import TextFile, read_bytes
from .status import Status
from .writing import check_writable, write_text


def runner(
    timeout: float,
    progress: Progress,
    results: str | None,
    retry: bool,
    workers: int | None,
    scheduler: str | None,
) -> Runner:
    run = Runner(timeout, workers, scheduler, retry, progress=progress)
    if results == "-":
        raise InputError("--results needs a file; use --json for stdout")
    if results:
        check_writable(results)
        path = Path(results)
        run.known, run.save = latest(_resume(path)), partial(_append, path)
        run.prepare = partial(_try_writing, path)
    return run


def _resume(path: Path) -> list[Json]:
    if not path.is_file():
        return []
    file = TextFile.read(path)
    records = parse_results(file)
    text = file.text if file.text.endswith("\n") or not file.text else file.text + "\n"
    if read_bytes(path) != text.encode():  # cut short, or saved again in another encoding
        write_text(path, text)
    return records


def _try_writing(path: Path) -> None:
    """So that no work is done for a file that cannot take it. A new file must take a byte."""
    if path.is_fifo():  # opening it twice would end its reader
        return
    with _appending(path) as stream:
        probe = b"\n" if path.is_file() and not stream.tell() else b""
        os.write(stream.fileno(), probe)
        if probe:
            stream.truncate(0)


def _append(path: Path, record: Json) -> None:
    with _appending(path) as stream:
        stream.write(json.dumps(record).encode() + b"\n")
        stream.flush()
        if path.is_file():
            os.fsync(stream.fileno())


@contextmanager
def _appending(path: Path) -> Iterator[IO[bytes]]:
    try:
        with path.open("ab") as stream:
            yield stream
    except OSError as error:
        error.filename = str(path)
        raise


def report_undecided(records: list[Json]) -> Status:
    undecided = [found for found in records if found["status"] != DONE]
    for found in undecided:
        click.echo(f"undecided: {found['task']['code']}: {found['note']}", err=True)
    return Status.UNDECIDED if undecided else Status.HOLDS
