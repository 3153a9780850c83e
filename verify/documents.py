"""What all stored JSON shares: a format name, a version, and checked access to fields."""

from typing import Any, TypeVar

from ..spec.errors import InputError

Json = dict[str, Any]
T = TypeVar("T")

VERSION = 1
_KINDS = {dict: "an object", list: "a list", str: "text", int: "a whole number"}


def header(format: str) -> Json:
    return {"format": format, "version": VERSION}


def check_header(document: Any, format: str) -> Json:
    found = document.get("format") if isinstance(document, dict) else None
    if found != format:
        has = f"its format is {str(found)[:40]!r}" if found else "it names no format"
        raise InputError(f"expected the format '{format}', but {has}")
    if field(document, "version", int) != VERSION:
        raise InputError(
            f"this release reads version {VERSION} of {format}, not version {document['version']}"
        )
    return document


def field(document: Any, key: str, kind: type[T]) -> T:
    value = document.get(key) if isinstance(document, dict) else None
    if not isinstance(value, kind) or isinstance(value, bool):
        raise InputError(f"'{key}' must be {_KINDS[kind]}")
    return value
