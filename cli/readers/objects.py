"""Reads JSON objects as tables: our `--json`, pandas' `to_json`, and Python's dicts."""

import ast
import json
import re
from collections.abc import Collection, Iterator
from itertools import chain, islice
from typing import Any

from ...spec.errors import InputError
from .cursor import Cursor, tabbed
from .documents import unique_keys
from .strings import holds_bits, is_title

MAX_JSON_BYTES = 2**26
READOUT_COLUMNS = ("zeros", "ones", "size", "mass", "count")
_MOST_TITLE_LINES = 20
_MOST_PYTHON_BYTES = 2**20
_START = re.compile(r"""\s*(\[\s*)?\{\s*("[^"]*"|'[^']*'|\d+)\s*:""")
_MORE = re.compile(r"\S")
ALIASES = {"codebook": "codewords", "words": "codewords"}
NESTED = ("witness", "blocks", "encode", "data")
_BIT_NAME = re.compile(r"(b|bit|x|v|col|column|pos|s|string)[ _]?\d+", re.IGNORECASE)
_WHICH_WAY = (
    "do the outer keys name the words or the columns? Save a list of words, as with "
    "to_json(orient='values')"
)

Table = tuple[list[str], Iterator[list[Any]]]


def find(cursor: Cursor) -> bool:
    """Whether JSON with objects in it comes next. If so, any title above it is passed."""
    titles = []
    for number, line in islice(cursor.ahead(), _MOST_TITLE_LINES):
        passed = line.startswith("//") or (is_title(line) and not holds_bits(line, 3))
        if line.lstrip()[0] in "[{" or not passed:
            break
        titles.append((number, line))
    opening = ""
    for _, line in islice(cursor.ahead(), len(titles), len(titles) + 3):
        opening += line[:200]
        if opening.strip("[{ \t"):
            break
    if not _START.match(opening):
        return False
    cursor.captions += titles
    cursor.move_past(titles[-1][0] if titles else 0)
    return True


def load(cursor: Cursor) -> Any:
    """The rest of the file. Several objects in a row, as in JSON Lines, make a list."""
    numbers, lines, size = [], [], 0
    for number, line in cursor.lines():
        numbers.append(number)
        lines.append(line)
        if (size := size + len(line)) > MAX_JSON_BYTES:
            cause = f"JSON objects are read up to a limit of {MAX_JSON_BYTES >> 20} MiB. Use CSV"
            raise cursor.error(None, cause)
    text = "\n".join(lines).strip()
    try:
        values = list(_values(text))
    except json.JSONDecodeError as error:
        if (value := _python_literal(text)) is None:
            raise cursor.error(numbers[error.lineno - 1], f"broken JSON: {error.msg}") from None
        return value
    except (ValueError, RecursionError) as error:
        raise cursor.error(None, f"broken JSON: {error}") from None
    return values[0] if len(values) == 1 else values


def _values(text: str) -> Iterator[Any]:
    decoder, at = json.JSONDecoder(object_pairs_hook=unique_keys), 0
    while at < len(text):
        value, at = decoder.raw_decode(text, at)
        at = more.start() if (more := _MORE.search(text, at)) else len(text)
        yield value


def _python_literal(text: str) -> Any:
    try:
        tree = ast.parse(text if len(text) <= _MOST_PYTHON_BYTES else "", mode="eval")
        keys = [node.keys for node in ast.walk(tree) if isinstance(node, ast.Dict)]
        if any(len({ast.dump(key) for key in each if key}) < len(each) for each in keys):
            return None
        return json.loads(json.dumps(ast.literal_eval(tree)))
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        return None


def as_table(name: str, value: Any, wanted: Collection[str]) -> Cursor:
    """With a header, and with row numbers in a nameless first column."""
    try:
        names, rows = _table(value, wanted)
    except (InputError, RecursionError) as error:
        raise InputError(f"{name}: {error}") from None
    numbered = ([i, *row] for i, row in enumerate(rows))
    return Cursor(name, tabbed(chain([["", *names]], numbered)), unit="")


def _table(value: Any, wanted: Collection[str]) -> Table:
    if isinstance(value, list):
        return (
            _records(value)
            if any(isinstance(row, dict) for row in value)
            else _column(value, wanted)
        )
    if not isinstance(value, dict):
        raise InputError("this JSON holds no table")
    if isinstance(value.get("columns"), list) and _all(value.get("data"), list):
        return _records([dict(zip(map(str, value["columns"]), row)) for row in _even(value)])
    value = {
        key if ALIASES.get(key) in value else ALIASES.get(key, key): v for key, v in value.items()
    }
    if any(key.lower() in wanted for key in value):
        return _columns(value, wanted)
    if key := next((key for key in NESTED if isinstance(value.get(key), list | dict)), None):
        return _table(value[key], wanted)
    entries = list(value.values())
    if _all(entries, str):
        return _column(entries, wanted)
    if _all(entries, dict) and any(key.lower() in wanted for key in entries[0]):
        return _records(entries)
    if _all(entries, dict) and (len(value) == 1 or all(map(_BIT_NAME.fullmatch, value))):
        return _columns(value, value)
    if _all(entries, dict) or _all(entries, list):
        raise InputError(_WHICH_WAY)
    raise InputError(f"this JSON has no key '{next(iter(wanted))}'")


def _all(values: Any, kind: type) -> bool:
    return isinstance(values, list) and bool(values) and all(isinstance(v, kind) for v in values)


def _even(split: dict[str, Any]) -> list[list[Any]]:
    """The rows of pandas' orient="split"."""
    if any(len(row) != len(split["columns"]) for row in split["data"]):
        raise InputError("a row of 'data' does not fit 'columns'")
    if len({*map(str, split["columns"])}) < len(split["columns"]):
        raise InputError("a column appears twice")
    return split["data"]


def _column(values: list[Any], wanted: Collection[str]) -> Table:
    return [next(iter(wanted))], ([value] for value in values)


def _records(records: list[Any]) -> Table:
    if not _all(records, dict) or any(row.keys() != records[0].keys() for row in records):
        raise InputError("the objects of this list must all have the same keys")
    names = [name for name in records[0] if any(row[name] is not None for row in records)]
    if all(name.isascii() and name.isdigit() for name in names):
        names.sort(key=lambda name: (len(name), name))  # sort_keys puts 10 before 2
    return names, ([row[name] for name in names] for row in records)


def _columns(value: dict[str, Any], wanted: Collection[str]) -> Table:
    """Each key holds a column, as a list or by row name. A lone value is a column of one row."""
    read = {"block" if key == "blocks" else key: column for key, column in value.items()}
    read = {
        k: c
        for k, c in read.items()
        if (k in wanted or k.lower() in {*wanted, "block"}) and c is not None
    }
    words = [c for k, c in read.items() if k.lower() not in ("block", *READOUT_COLUMNS)]
    one_word = bool(words) and all(_all(bits, int) and {*bits} <= {0, 1} for bits in words)
    if one_word or not any(isinstance(column, list | dict) for column in read.values()):
        return _records([read])
    columns = [dict(enumerate(c)) if isinstance(c, list) else c for c in read.values()]
    if not _all(columns, dict) or any(c.keys() != columns[0].keys() for c in columns):
        raise InputError(f"the columns {', '.join(read)} must have the same rows")
    return _records([{k: c[row] for k, c in zip(read, columns)} for row in columns[0]])


def received_in(value: Any) -> list[Any] | None:
    """The objects that hold a readout, in what `compose`, `corrupt` or `certify` printed."""
    if isinstance(value, dict):
        value = value.get("blocks") or [value.get("witness") or value]
    return value if _all(value, dict) and "received" in value[0] else None


def received_table(name: str, readouts: list[Any]) -> Cursor:
    numbered = len(readouts) > 1 or readouts[0].get("block") is not None
    if len({str(readout.get("block")) for readout in readouts}) < len(readouts):
        raise InputError(f"{name}: each readout needs a 'block' number of its own")

    def rows() -> Iterator[list[Any]]:
        yield ["count", "zeros", "ones", "block"][: 3 + numbered]
        for readout in readouts:
            pairs, block = readout.get("received"), [readout.get("block")] * numbered
            if pairs != [] and not (_all(pairs, list) and {*map(len, pairs)} == {2}):
                raise InputError(f"{name}: 'received' must be a list of pairs [zeros, ones]")
            yield [0, 1, 0, *block]  # keeps a block that has no composition
            yield from ([1, *pair, *block] for pair in pairs)

    return Cursor(name, tabbed(rows()), unit="")
