"""What a function's behaviour rests on, and the hash of that.

The hash covers the text of each of the user's files that the function reaches, and the values of
the globals, closures and defaults that it reads. A function with no file, as in a notebook, gives
its compiled code instead of a text. Installed libraries count by name alone.
"""

import dis
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property, lru_cache
from hashlib import sha256
from importlib import import_module
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any
from weakref import WeakKeyDictionary

from .mistakes import is_library, place

_PLAIN = {type(None), bool, float, complex, str, bytes, range, type(Ellipsis)}
_BOOKKEEPING = ("__dict__", "__weakref__", "__module__", "__doc__", "__firstlineno__", "_abc_impl")
_texts: WeakKeyDictionary[Any, str | None] = WeakKeyDictionary()


def text_hash(function: Any) -> str | None:
    """Of the function's file as it is when first asked, if that still compiles to the function."""
    if function not in _texts:
        _texts[function], code = None, function.__code__
        with suppress(OSError, SyntaxError, ValueError):
            if "ipykernel_" not in code.co_filename and Path(code.co_filename).is_file():
                text = Path(code.co_filename).read_bytes().replace(b"\r\n", b"\n")
                _texts[function] = _hash(text) if code in _compiled(text) else None
    return _texts[function]


@lru_cache(maxsize=8)
def _compiled(text: bytes) -> list[CodeType]:
    return _nested(compile(text, "text", "exec", dont_inherit=True))


class Reach:
    """Everything that a function can get at."""

    def __init__(self, function: Any, home: str) -> None:
        self._home = home
        self._seen: dict[int, tuple[Any, str]] = {}  # an object is kept, so its id stays its own
        self.codes: list[CodeType] = []
        self.modules: set[str] = set()  # the user's
        self.digest = self._digest(function)

    def blind_spot(self) -> str:
        """`is`, `type` and `id` tell a symbolic bit from a plain one, and it cannot notice."""
        for code in self.codes:
            steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
            for before, step in zip(steps[:1] + steps, steps):
                is_test = step.opname == "IS_OP" and (before.opname, before.argval) != _NONE
                if is_test or (step.opname == "LOAD_GLOBAL" and step.argval in ("type", "id")):
                    where = place(code.co_filename, step.positions and step.positions.lineno)
                    return f"{where}, uses `{step.argval if not is_test else 'is'}`"
        return ""

    def _digest(self, value: Any) -> str:
        if type(value) is int:
            return hex(value)
        if type(value) in _PLAIN:
            return repr(value)
        if id(value) not in self._seen:
            self._seen[id(value)] = value, "itself"
            self._seen[id(value)] = value, _hash(repr(self._parts(value)).encode())
        return self._seen[id(value)][1]

    def _parts(self, value: Any) -> list[Any]:
        kind = type(value)
        if kind in (list, tuple):
            return [kind.__name__, *map(self._digest, value)]
        if kind in (set, frozenset):
            return ["set", *sorted(map(self._digest, value))]
        if kind is dict:
            return ["dict", *map(self._digest, value.items())]
        if kind is FunctionType:
            return self._function(value)
        if kind is CodeType:
            names = value.co_names, value.co_varnames, value.co_freevars, value.co_argcount
            return [value.co_code, value.co_exceptiontable, names, self._digest(value.co_consts)]
        if isinstance(value, ModuleType):
            return ["module", value.__name__]
        if isinstance(value, type):
            return self._class(value)
        return self._object(value)

    def _is_users(self, file: str) -> bool:
        return file == self._home or not (is_library(file) or file == "<string>")

    def _function(self, function: FunctionType) -> list[Any]:
        code, cells = function.__code__, []
        if not self._is_users(code.co_filename):
            return [code.co_qualname, self._digest(getattr(function, "__wrapped__", None))]
        self.codes += _nested(code)
        self.modules.add(function.__module__)
        for cell in function.__closure__ or ():
            with suppress(ValueError):  # not yet assigned
                cells.append(cell.cell_contents)
        names, attributes, imports = _names_in(code)
        read = {name: function.__globals__[name] for name in names if name in function.__globals__}
        modules = [m for m in (*read.values(), *cells, *map(_imported, imports)) if m is not None]
        members = [self._members(m, attributes, ()) for m in modules]
        text = text_hash(function)
        body = (text, code.co_qualname, code.co_firstlineno) if text else code
        values = body, function.__defaults__, function.__kwdefaults__, cells, read, members
        return [*map(self._digest, values), self._digest(vars(function))]

    def _members(self, module: Any, names: list[str], outer: tuple[Any, ...]) -> list[Any]:
        """What a function may read from one of the user's modules."""
        if not isinstance(module, ModuleType) or module in outer:
            return []
        space = vars(module)
        if not self._is_users(
            space.get("__file__") or next(iter(space.get("__path__", ())), "<string>")
        ):
            return []
        self.modules.add(module.__name__)
        found = [(name, space[name]) for name in names if name in space]
        return [found, *(self._members(value, names, (*outer, module)) for _, value in found)]

    def _class(self, kind: type) -> list[Any]:
        if kind.__module__ == "builtins" or not self._is_users(_file_of(kind.__module__)):
            return [kind.__qualname__]
        self.modules.add(kind.__module__)
        members = {
            name: value
            for name, value in vars(kind).items()
            if name not in _BOOKKEEPING and (callable(value) or not name.startswith("__"))
        }
        return [kind.__qualname__, self._digest(kind.__bases__), self._digest(members)]

    def _object(self, value: Any) -> list[Any]:
        if isinstance(value, property | cached_property):
            return [self._digest(getattr(value, "fget", None) or getattr(value, "func", None))]
        wraps = callable(value) or isinstance(value, classmethod)
        if wraps and (inner := getattr(value, "__wrapped__", None)) is not None:
            return [self._digest(inner)]  # within a cache, a compiler or `@construction`
        try:
            state = value.__reduce_ex__(4)
            if not isinstance(state, str):
                state = [list(part) if isinstance(part, Iterator) else part for part in state]
        except Exception:  # such as an open file
            state = None
        return [self._digest(type(value)), self._digest(state)]


_NONE = ("LOAD_CONST", None)


def _hash(data: bytes) -> str:
    return sha256(data).hexdigest()


def _imported(name: str) -> ModuleType | None:
    """A module that a function imports as it runs."""
    with suppress(Exception):
        return import_module(name)
    return None


def _file_of(module: str) -> str:
    """A notebook, or a file that was run without being imported, is the user's too."""
    found = sys.modules.get(module)
    built_in = module in sys.builtin_module_names
    return "<string>" if built_in else getattr(found, "__file__", None) or "<cell>"


def _nested(code: CodeType) -> list[CodeType]:
    inner = [constant for constant in code.co_consts if isinstance(constant, CodeType)]
    return [code, *(found for constant in inner for found in _nested(constant))]


@lru_cache(maxsize=1024)
def _names_in(code: CodeType) -> list[list[str]]:
    """The globals, the attributes and the modules that it names."""
    steps = [step for inner in _nested(code) for step in dis.get_instructions(inner)]
    kinds = (
        ("LOAD_GLOBAL", "LOAD_NAME"),
        ("LOAD_ATTR", "LOAD_METHOD", "IMPORT_FROM"),
        ("IMPORT_NAME",),
    )
    return [sorted({step.argval for step in steps if step.opname in kind}) for kind in kinds]
