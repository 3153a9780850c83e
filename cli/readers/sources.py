"""Opens a file by what it holds, whatever its name: text, JSON, a numpy array, or a workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import chain
from math import inf
from pathlib import Path
from typing import Any

import numpy as np

from ...spec.errors import InputError
from . import objects
from .cursor import Cursor, tabbed
from .strings import holds_bits, respelled
from .tables import NOT_COMPUTED, UNCOMPUTED, is_number
from .text import MAX_FILE_BYTES, Line, chunks_of, display_name, pieces_of

MAX_WORKBOOK_BYTES = 2**27  # unpacked
_NPY, _ZIP = b"\x93NUMPY", b"PK\x03\x04"
# A library that writes formulas cannot compute them, and asks the spreadsheet to do it on opening.
_ASKS_TO_COMPUTE = re.compile(rb"fullCalcOnLoad=.(1|true)")
_EXACT_DIGITS = 15  # a spreadsheet rounds longer numbers


@dataclass(frozen=True)
class Loaded:
    name: str
    value: Any  # an array, or JSON with objects in it
    captions: Sequence[Line] = ()  # its titles, and the name under which it was stored


Source = Cursor | Loaded


class Sheet(Cursor):
    """A worksheet as tab-separated text."""

    numbers: Collection[str] = ()  # the cells that are no text, and so may have lost zeros


def open_source(path: str | Path, limit: float = inf) -> Source:
    name, chunks = display_name(path), chunks_of(path, limit)
    first = next(chunks, b"")
    chunks = chain([first], chunks)
    if not first.startswith((_NPY, _ZIP)):
        cursor = Cursor(name, pieces_of(name, chunks))
        is_json = objects.find(cursor)
        return Loaded(name, objects.load(cursor), cursor.captions) if is_json else cursor
    data = io.BytesIO()
    for chunk in chunks:
        if data.tell() + data.write(chunk) > MAX_FILE_BYTES:
            raise InputError(f"{name}: the file is past the limit of {MAX_FILE_BYTES >> 20} MiB")
    return _array(name, data.getvalue()) if first.startswith(_NPY) else _unzipped(name, data)


@contextmanager
def _damaged(name: str, kind: str) -> Iterator[None]:
    """A damaged file makes these libraries raise almost anything."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"{name}: this is not a text file, nor a sound {kind}: {error}") from None


def _array(name: str, data: bytes) -> Source:
    """A view of the data. Unlike `numpy.load`, it allocates nothing on the header's word."""
    stream, formats = io.BytesIO(data), np.lib.format
    with _damaged(name, ".npy file"):
        old = formats.read_magic(stream) == (1, 0)
        read_header = formats.read_array_header_1_0 if old else formats.read_array_header_2_0
        shape, by_columns, dtype = read_header(stream)
        if dtype.hasobject:
            cause = "this array holds pickled objects, which are not loaded"
            raise InputError(f"{name}: {cause}. Save it with .astype(int) or .astype(str)")
        array = np.ndarray(shape, dtype, data, stream.tell(), order="F" if by_columns else "C")
        if stream.tell() + array.nbytes < len(data):
            raise InputError(f"{name}: more follows the array. Save one array to a file")
    if dtype.names:
        rows = (row.tolist() for row in array.ravel())
        return Cursor(name, tabbed(chain([dtype.names], rows)), unit="")
    return Loaded(name, array)


def _unzipped(name: str, data: io.BytesIO) -> Source:
    with _damaged(name, ".xlsx or .npz file"), zipfile.ZipFile(data) as archive:
        members, size = archive.namelist(), sum(info.file_size for info in archive.infolist())
        is_workbook = "xl/workbook.xml" in members
        if size > (limit := MAX_WORKBOOK_BYTES if is_workbook else MAX_FILE_BYTES):
            raise InputError(f"{name}: unpacked, the file is past the limit of {limit >> 20} MiB")
        if is_workbook:
            settings = archive.read("xl/workbook.xml")
            return _sheet(name, data, never_computed=bool(_ASKS_TO_COMPUTE.search(settings)))
        if not all(member.endswith(".npy") for member in members):
            raise InputError(f"{name}: this is not a text file; unpack it, or save it as CSV")
        if len(members) != 1:
            raise InputError(f"{name}: which of its {len(members)} arrays? Save one, as .npy")
        found = _array(name, archive.read(members[0]))
        captions = [(0, members[0].removesuffix(".npy"))]
        return replace(found, captions=captions) if isinstance(found, Loaded) else found


def _sheet(name: str, data: io.BytesIO, never_computed: bool) -> Sheet:
    sheets = {title: rows for title, rows in _worksheets(data, values=False) if _has_data(rows)}
    if len(sheets) > 1:
        raise InputError(f"{name}: which of the sheets {', '.join(sheets)}? Save that one alone")
    title, rows = next(iter(sheets.items()), ("", []))
    formulas = [(i, j) for i, row in enumerate(rows) for j, cell in enumerate(row) if cell is ...]
    if formulas:
        rows = dict(_worksheets(data, values=True))[title]
    for i, j in formulas:
        if j >= len(rows[i]) or rows[i][j] is None:
            raise InputError(f"{name}, row {i + 1}: {NOT_COMPUTED}")
    # XlsxWriter stores 0 for a formula unless it is given the value.
    computed = {j for i, j in formulas if str(rows[i][j]).strip("0") or not never_computed}
    for i, j in formulas:
        rows[i][j] = rows[i][j] if j in computed else UNCOMPUTED
    sheet = Sheet(name, tabbed(rows), "row")
    sheet.captions.append((0, title))
    sheet.numbers = {str(cell) for row in rows for cell in row if type(cell) is int}
    return sheet


def _has_data(rows: list[list[Any]]) -> bool:
    """Rather than only notes, in which every cell has a letter."""
    return any(
        not isinstance(cell, str)
        or not re.search(r"[^\W\d]", respelled(cell))
        or holds_bits(cell, 3)
        or is_number(cell)
        for row in rows
        for cell in row
        if cell not in (None, "")
    )


def _worksheets(data: io.BytesIO, values: bool) -> Iterator[tuple[str, list[list[Any]]]]:
    from openpyxl import load_workbook

    for sheet in load_workbook(data, read_only=True, data_only=values).worksheets:
        sheet.reset_dimensions()  # type: ignore[attr-defined]  # a wrong stated size would hide rows
        yield sheet.title, [_values(cells) for cells in sheet.iter_rows()]


def _values(cells: Iterable[Any]) -> list[Any]:
    row = [_value(cell) for cell in cells]
    while row and row[-1] is None:
        row.pop()
    return row


def _value(cell: Any) -> Any:
    """What the cell shows; `...` for a formula."""
    value = cell.value
    if cell.data_type == "f":
        return ...
    if value is None:
        return "" if cell.data_type == "str" else None
    if type(value) not in (int, float) or value != int(value):
        return value
    if abs(value) >= 10**_EXACT_DIGITS:
        return f"{value:.2E}"
    padded = len(cell.number_format) > 1 and not cell.number_format.strip("0")
    return f"{int(value):0{len(cell.number_format)}}" if padded else int(value)
