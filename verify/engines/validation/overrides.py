"""Detects a code object that overrides part of the construction that its parameters name.

Only then do its structure and its z3 encoding describe it. No sample would show that a subclass
differs on a few words, so such an object is examined word by word, or not at all.
"""

from inspect import getattr_static, isfunction
from typing import Any

from ....definitions.codes import DefinedCode, DefinedParams
from ....spec.code import AnyCode
from ....spec.families import CODES

_OUR_PACKAGES = ("affixcodes.spec.", "affixcodes.definitions.")
_NO_PART_OF_THE_CODE = {"__init__", "decode", "proof_decode", "reconstruct", "recovers"}


def family_code(code: AnyCode) -> AnyCode | None:
    build = {**CODES, DefinedParams: DefinedCode}.get(type(code.params))
    return build(code.params) if build else None


def overridden_part(code: AnyCode) -> str:
    """How the object departs from its family's construction; empty if it does not."""
    original = family_code(code)
    if original is None:
        return "its parameters are of no registered family"
    name = _changed(code, original)
    return name and f"its `{name}` is not that of get_spec({code.name!r})"


def _changed(ours: Any, original: Any) -> str:
    for name in sorted(set(dir(type(original))) - _NO_PART_OF_THE_CODE):
        method = getattr_static(type(original), name)
        if not (isfunction(method) or isinstance(method, property)):
            continue
        patched = isfunction(method) and not method.__module__.startswith(_OUR_PACKAGES)
        if getattr_static(ours, name) is not method or (patched and _is_plain(method)):
            return name
    for name, part in vars(original).items():
        if not name.startswith("_") and not _same(getattr(ours, name, None), part):
            return name
    return ""


def _is_plain(method: Any) -> bool:
    """The standard library writes some methods of a dataclass or a generic class."""
    return not method.__name__.startswith("_") or method.__name__ in ("__iter__", "__contains__")


def _same(ours: Any, original: Any) -> bool:
    if ours is original:
        return True
    if isinstance(original, tuple) and original and not isinstance(original[0], int):
        return len(ours) == len(original) and all(map(_same, ours, original))
    if type(original).__module__.startswith(_OUR_PACKAGES) and not hasattr(original, "make_source"):
        return isinstance(ours, type(original)) and not _changed(ours, original)
    return bool(ours == original)
