"""Tells which key of a JSON object holds the words, by the same rule as for a table's columns."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from ....spec.errors import InputError
from ..cursor import Cursor
from ..objects import ALIASES, NESTED, as_table
from ..wanted import SAMPLED_ROWS, Column, Wanted, could_be_words, which_column

_DEEPEST = 4


def words_table(name: str, value: Any, wanted: Wanted) -> tuple[Cursor, Wanted]:
    """The JSON as a table, and what is wanted of that table."""
    if wanted.chosen:
        names = [label.lower() for label in wanted.chosen]
        if found := _object_with(value, names[0]):
            value = {
                key: each
                for key, each in found.items()
                if key.lower() in (*names, "block", "blocks")
            }
            names = [ALIASES.get(label, label) for label in names]
        elif isinstance(value, dict) and not {*value} & {*NESTED}:
            raise InputError(f"{name}: this JSON has no key {wanted.chosen[0]!r}")
        table = as_table(name, value, names)
        table.columns = wanted.chosen
        return table, replace(wanted, chosen=tuple(names))
    try:
        taken = _only_candidate(value, wanted)
    except InputError as refusal:
        raise InputError(f"{name}: {refusal}") from None
    table = as_table(name, value, wanted.columns)
    table.columns = (taken.label,) if taken else ()
    return table, wanted


def _is_mapping_of_strings(value: Any) -> bool:
    return isinstance(value, dict) and all(isinstance(each, str) for each in value.values())


def _object_with(value: Any, key: str, depth: int = 0) -> dict[str, Any] | None:
    """The outermost object that has this key. A mapping of strings has `keys` and `values`."""
    if not isinstance(value, dict) or depth > _DEEPEST:
        return None
    if key in map(str.lower, value):
        return value
    if key in ("keys", "values") and _is_mapping_of_strings(value):
        return {"keys": [*value], "values": [*value.values()]}
    inner = [found for each in value.values() if (found := _object_with(each, key, depth + 1))]
    return inner[0] if len(inner) == 1 else None


def _columns(value: dict[str, Any], depth: int = 0) -> Iterator[tuple[Column, bool]]:
    """What each key holds, at any depth, and whether that is a single value."""
    for key, inner in islice(value.items(), SAMPLED_ROWS):
        items = [*inner.values()] if isinstance(inner, dict) else inner
        single = not isinstance(items, list) or all(type(item) is int for item in items)
        sample = [items] if single else items[:SAMPLED_ROWS]
        name = ALIASES.get(key.lower(), key.lower())
        by_name = isinstance(inner, dict) and not all(map(str.isdigit, inner))
        if any(isinstance(item, dict) for item in sample):
            records = [item for item in sample if isinstance(item, dict)]
            inner, by_name = {k: [each.get(k) for each in records] for k in records[0]}, True
        elif not isinstance(items, int | float):
            yield Column(name, key, ["" if item is None else str(item) for item in sample]), single
        if by_name and depth < _DEEPEST and isinstance(inner, dict):
            yield from _columns(inner, depth + 1)


def _only_candidate(value: Any, wanted: Wanted) -> Column | None:
    """The key that will be read, if it has a known name. Any doubt about it is a refusal."""
    if not isinstance(value, dict) or str(value.get("format")).startswith("affixcodes-"):
        return None  # a list of records becomes a table, whose reader applies the rule
    if {"columns", "data"} <= {*value} or {"schema", "data"} <= {*value}:  # so do pandas' forms
        return None
    columns = list(_columns(value))
    outer = [each for each in columns if each[0].label in value]
    known = (
        each
        for group, names in ((outer, wanted.columns), (outer, NESTED), (columns, wanted.columns))
        for name in names
        for each in group
        if each[0].name == name and each[0].bits
    )
    if found := next(known, None):
        taken, single = found
        rivals = [c for c, alone in columns if c is not taken and (single or not alone)]
        rivals = [c for c in rivals if could_be_words(c, taken, wanted)]
        if rivals:
            raise InputError(which_column([taken, *rivals], "key"))
        return taken
    if _is_mapping_of_strings(value):
        keys, values = [*islice(value, SAMPLED_ROWS)], [*islice(value.values(), SAMPLED_ROWS)]
        pair = Column("keys", "keys", keys), Column("values", "values", values)
        if could_be_words(pair[0], replace(pair[1], name="word"), wanted):
            raise InputError(which_column(pair, "part"))
    lists = [
        c for c, alone in outer if c.bits > 1 and not alone and isinstance(value[c.label], list)
    ]
    if lists and not any(c.name.isdigit() for c in lists):
        raise InputError(which_column(lists, "key"))
    return None
