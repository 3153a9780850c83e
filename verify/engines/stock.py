"""Whether a code object is the construction that its parameters name.

Only then do its structure and its z3 encoding describe it. No sample would show that a subclass
differs on a few words, so such an object is examined word by word, or not at all.
"""

from inspect import getattr_static, isfunction
from typing import Any

from ...spec.code import AnyCode, Code
from ...spec.definitions.codes import DefinedCode, DefinedParams
from ...spec.families import CODES

_SPEC = Code.__module__.rpartition(".")[0] + "."
_NO_PART_OF_THE_CODE = {"__init__", "decode", "proof_decode", "reconstruct", "recovers"}


def stock_code(code: AnyCode) -> AnyCode | None:
    build = {**CODES, DefinedParams: DefinedCode}.get(type(code.params))
    return build(code.params) if build else None


def departure(code: AnyCode) -> str:
    """How the object departs from its family's construction; empty if it does not."""
    stock = stock_code(code)
    if stock is None:
        return "its parameters are of no registered family"
    name = _changed(code, stock)
    return name and f"its `{name}` is not that of get_spec({code.name!r})"


def _changed(ours: Any, stock: Any) -> str:
    for name in sorted(set(dir(type(stock))) - _NO_PART_OF_THE_CODE):
        method = getattr_static(type(stock), name)
        if not (isfunction(method) or isinstance(method, property)):
            continue
        patched = isfunction(method) and not method.__module__.startswith(_SPEC)
        if getattr_static(ours, name) is not method or (patched and _is_plain(method)):
            return name
    for name, part in vars(stock).items():
        if not name.startswith("_") and not _same(getattr(ours, name, None), part):
            return name
    return ""


def _is_plain(method: Any) -> bool:
    """The standard library writes some methods of a dataclass or a generic class."""
    return not method.__name__.startswith("_") or method.__name__ in ("__iter__", "__contains__")


def _same(ours: Any, stock: Any) -> bool:
    if ours is stock:
        return True
    if isinstance(stock, tuple) and stock and not isinstance(stock[0], int):
        return len(ours) == len(stock) and all(map(_same, ours, stock))
    if type(stock).__module__.startswith(_SPEC) and not hasattr(stock, "make_source"):
        return isinstance(ours, type(stock)) and not _changed(ours, stock)
    return bool(ours == stock)
