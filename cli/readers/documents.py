"""Stored JSON: certificates, findings, and files of results with one record a line."""

import json
import logging
from pathlib import Path
from typing import Any

from ...spec.errors import InputError
from ...verify.documents import Json, check_header
from ...verify.tasks.records import RESULT, check_record
from .text import TextFile


def unique_keys(pairs: list[tuple[str, Any]]) -> Json:
    if len(dict(pairs)) < len(pairs):
        raise ValueError("a key appears twice in one object")
    return dict(pairs)


def _number(text: str) -> float:
    """3.0 is 3."""
    value = float(text)
    return int(value) if value.is_integer() and abs(value) < 2**53 else value


def _loads(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=unique_keys, parse_float=_number)
    except RecursionError:
        raise ValueError("it is nested too deeply") from None


def _body(file: TextFile) -> list[tuple[int, str]]:
    """The lines from the first `{` on, so without a title."""
    lines = list(file.lines())
    starts = [i for i, (_, line) in enumerate(lines) if line.lstrip().startswith("{")]
    if lines and not starts:
        raise file.error(lines[0][0], "this is not JSON written by affixcodes")
    return lines[starts[0] :] if lines else []


def parse_document(file: TextFile, format: str) -> Json:
    lines = _body(file)
    if not lines:
        raise file.error(None, "the file is empty")
    try:
        return check_header(_loads("\n".join(line for _, line in lines)), format)
    except json.JSONDecodeError as error:
        raise file.error(lines[error.lineno - 1][0], f"broken JSON: {error.msg}") from None
    except ValueError as error:
        raise file.error(None, str(error)) from None


def read_document(path: str | Path, format: str) -> Json:
    return parse_document(TextFile.read(path), format)


def _is_indented(file: TextFile, number: int) -> bool:
    """Whether the next line is indented: a lone `{` then opens a document, and is no cut record."""
    return "".join(file.text.split("\n", number)[number:]).startswith((" ", "\t"))


def parse_results(file: TextFile) -> list[Json]:
    """The whole records. One that was cut short by a kill is left out, with a note."""
    records, start = [], f'{{"format": "{RESULT}"'
    for number, line in _body(file):
        try:
            records.append(check_record(_loads(line)))
        except InputError as error:
            raise file.error(number, str(error)) from None
        except ValueError:
            if not start.startswith(line.strip()[: len(start)]) or _is_indented(file, number):
                cause = "this is not a record of results, as --results FILE writes them"
                raise file.error(number, cause) from None
            logging.getLogger("affixcodes").info(f"{file.name}, line {number}: unfinished record")
    return records
