"""Put a finding into words, for the terminal and for the message of `assert_conforms`."""

from collections import Counter
from dataclasses import asdict
from typing import NamedTuple

from ....spec.bits import parse_word
from ....spec.model import Masses, compose, readout_of
from ....spec.names import spec_of
from ...documents import Json
from ..cases.batches import Call
from .contrast import brief, contrast

_MOST_ROWS, _MOST_MASSES = 12, 8


class Description(NamedTuple):
    fields: dict[str, str]
    columns: list[str]  # of a table of sizes, which may have no rows
    rows: list[list[int | str]]
    footer: str = ""

    def __str__(self) -> str:
        lines = [f"{label}: {text}" for label, text in self.fields.items()]
        lines += [", ".join(f"{c} {v}".strip() for c, v in zip(self.columns, r)) for r in self.rows]
        return "\n".join(filter(None, [*lines, self.footer]))


def describe(document: Json) -> Description:
    """From the finding as it is saved."""
    expected, returned, place = document.get("contrast") or contrast(
        document["expected"], document["returned"]
    )
    answers = {"expected": expected, "returned": returned, "first difference": place}
    answers = {label: text for label, text in (answers | _only_when(document)).items() if text}
    if "asked" in document or ("run" in document and not _has_input(document)):
        given = {key: brief(value) for key, value in document.get("asked", {}).items()}
        return Description({"part": document["code"]} | given | answers, [], [])
    fields = {"code": document["code"]}
    if document["message"] is not None:
        fields |= {"call": "encode", "message": brief(document["message"]) or "no bits"}
    if document["received"] is None:
        return Description(fields | _batch_row(document) | answers, [], [])
    readout = _readout(document)
    return readout._replace(fields=fields | readout.fields | answers)


def _has_input(document: Json) -> bool:
    return any(document.get(key) is not None for key in ("message", "received", "batch"))


def _only_when(document: Json) -> dict[str, str]:
    if batch := document.get("batch"):
        plain, count = asdict(Call()), len(batch["order"])
        options = {key: value for key, value in batch["call"].items() if value != plain[key]}
        how = f", called with {options}" if options else ""
        if count <= 1:
            return {"it shows": f"only in a batch of {count}{how}"}
        return {"it shows": f"only as row {batch['row']} of {count:,}, counted from 0{how}"}
    if "run" in document and _has_input(document):
        return {"it shows": "only after earlier calls"}
    return {}


def _batch_row(document: Json) -> dict[str, str]:
    """An array with an invalid mass is no list of compositions, so only its batch holds it."""
    batch = document.get("batch")
    if not batch or len(batch["shape"]) != 2 or batch["row"] >= len(batch["order"]):
        return {}
    row, width = batch["rows"][batch["order"][batch["row"]]], batch["shape"][1]
    for i, mass in enumerate(row):
        if not -1 <= mass <= i // width + 1:
            j, slot = divmod(i, width)
            where = f"size {j + 1:,} holds {mass:,} in slot {slot} of {width}, counted from 0"
            size = brief(row[j * width : (j + 1) * width])
            return {"call": "decode an array", "invalid mass": where, "that size": size}
    return {}


def _readout(document: Json) -> Description:
    spec, origin = spec_of(document["code"]), document["sent"] or document.get("made_from")
    Y, full = readout_of(document["received"], spec.n), 2 * spec.h
    fields = {"call": f"decode a readout of {counted(len(document['received']), 'composition')}"}
    broken = document.get("broken")
    if document["sent"]:
        fields["sent"] = brief(origin)
    elif origin:
        fields["made from"] = brief(origin)
    if not document["sent"] and (origin or broken):
        fields["that word" if origin else "its source"] = "is no codeword" + (
            f"; it breaks the condition: {broken}" if broken else ""
        )
    if (sizes := [sum(pair) for pair in document["received"]]) != sorted(sizes):
        fields["order"] = "the compositions were not sorted by size"
    if not origin:
        columns, rest = ["size", "received", ""], "The saved finding has the other {}."
        rows = [[j, _masses(Y_j), "erased" * (len(Y_j) != full)] for j, Y_j in enumerate(Y, 1)]
        rows.sort(key=lambda row: not row[-1])
    else:
        columns, rest = ["size", "sent", "received", ""], "{} more differ."
        rows = [
            [j, _masses(X_j), _masses(Y_j), "wrong" if len(Y_j) == full else "erased"]
            for j, (X_j, Y_j) in enumerate(zip(compose(parse_word(origin)), Y), 1)
            if X_j != Y_j
        ]
        e, f = (sum(row[-1] == kind for row in rows) for kind in ("wrong", "erased"))
        fields["damage"] = (
            f"{counted(e, 'wrong size')} and {f:,} erased, so 2e + f = {2 * e + f:,}; "
            f"the budget is {2 * spec.t:,}"
            if rows
            else "none"
        )
    footer = rest.format(counted(len(rows) - _MOST_ROWS, "size")) * (len(rows) > _MOST_ROWS)
    if origin and 0 < len(rows) < spec.n:
        footer = f"{footer} All other sizes arrived as they were sent.".strip()
    return Description(fields, columns, rows[:_MOST_ROWS], footer)


def _masses(masses: Masses) -> str:
    if len(masses) <= _MOST_MASSES:
        return " ".join(map(str, masses)) or "none"
    runs = [f"{count:,} × {mass}" for mass, count in Counter(masses).items()]
    listed = ", ".join(runs) if len(runs) <= 4 else f"from {masses[0]} to {masses[-1]}"
    return f"{len(masses):,} masses: {listed}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"
