"""A family of the user's, as it is at one moment: its keys, its hash and its codes."""

import re
from abc import abstractmethod
from collections.abc import Mapping
from inspect import Parameter
from typing import Any

from ..spec.code import require, require_range
from ..spec.errors import ParameterError
from ..spec.limits import MAX_LENGTH, MAX_STRINGS, MAX_TOTAL_BITS
from . import register
from .codes import DefinedParams
from .functions import Conditions, Encoder, Written
from .listing import Table
from .mistakes import place_of
from .sources import Encoded, Listed, Members, Words

Given = tuple[tuple[str, Any], ...]
REQUIRED = Parameter.empty

_KEPT_CODES = 4
_COUNTS = ("n", "h", "t")


class Definition(register.Defining):
    """`keys` holds each key's default."""

    encodes = False

    def __init__(self, name: str, digest: str, place: str, keys: Mapping[str, Any]) -> None:
        self.name, self.digest, self.place, self.keys = name, digest, place, keys
        self.owner: register.Defining | None = None
        self.modules: set[str] = set()  # those of the user's that it needs
        self._codes: dict[Given, Words] = {}

    def definition(self) -> "Definition":
        """What has become of it since."""
        return self.owner.definition() if self.owner else self

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_codes": {}, "owner": None}

    @property
    def full_name(self) -> str:
        """It names this definition even after another has taken its name."""
        return f"{self.name}@{self.digest[:12]}"

    @property
    def example(self) -> str:
        needed = [key for key, default in self.keys.items() if default is REQUIRED] or ["t"]
        return f"{self.name}:" + ",".join(f"{k}={12 if k in ('n', 'k') else 1}" for k in needed)

    @abstractmethod
    def _make(self, name: str, values: Mapping[str, Any]) -> Words: ...

    def parse_value(self, key: str, text: str) -> Any:
        """Text where the default is text; else an integer, or integers separated by /."""
        default, parts = self.keys[key], [p.strip() for p in text.removesuffix("/").split("/")]
        if isinstance(default, str):
            return text
        if not all(re.fullmatch(r"-?[0-9]{1,4000}", part) for part in parts):
            raise ParameterError(
                f"{key} must be an integer, or a list such as 3/1/2: {text[:40]!r}"
            )
        listed = "/" in text or isinstance(default, tuple | list)
        return tuple(map(int, parts)) if listed else int(text)

    def settings(self, given: Given) -> dict[str, Any]:
        """The keys that a name can hold, as JSON values. The hash covers other defaults."""
        values = {**self.keys, **dict(given)}
        return {
            key: list(value) if isinstance(value, tuple) else value
            for key, value in values.items()
            if type(value) in (int, str) or key in dict(given)
        }

    def words(self, given: Given) -> Words:
        """Kept for a while, since tracing and listing are slow."""
        if (words := self._codes.get(given)) is None:
            words = self._make(write_name(self.name, given), {**self.keys, **dict(given)})
            self._codes = dict([*self._codes.items(), (given, words)][-_KEPT_CODES:])
        return words

    def resolve(self, label: str, values: Mapping[str, Any]) -> DefinedParams:
        given = tuple((key, values[key]) for key in self.keys if key in values)
        values = {**self.keys, **values}
        for key in _COUNTS:
            require(type(values.get(key, 0)) is int, f"{key} to be an integer")
        words = self.words(given)
        shape = {"n": words.n, "h": words.h, "t": values["t"]}
        name = write_name(label, given)
        return DefinedParams(**shape, name=name, digest=self.digest, given=given, made_by=self)


def write_name(label: str, given: Given) -> str:
    return label + ":" * bool(given) + ",".join(f"{k}={_text(value)}" for k, value in given)


def _text(value: Any) -> str:
    """A list of one number ends in /, which tells it from that number."""
    if not isinstance(value, tuple):
        return str(value)
    return "/".join(map(str, value)) + "/" * (len(value) == 1)


class FunctionDefinition(Definition):
    """`taken` are the keys that the function takes. Every code has a t, and a length."""

    def __init__(
        self, name: str, digest: str, written: Written, taken: Mapping[str, Any], encodes: bool
    ) -> None:
        length = "k" if encodes else "n"
        keys = {**({} if length in taken else {length: REQUIRED}), **taken}
        super().__init__(name, digest, place_of(written.code), keys | {"t": keys.get("t", 0)})
        self.written, self._taken, self.encodes = written, [*taken], encodes

    def __reduce__(self) -> tuple[Any, ...]:
        """By name, as Python pickles any function."""
        register.label_of(self)
        return register.unpickled, (self.full_name,)

    def _make(self, name: str, values: Mapping[str, Any]) -> Words:
        keys = {key: values[key] for key in self._taken}
        if not self.encodes:
            h, n = values.get("h", 1), values["n"]
            require_range("n", n, 1, MAX_LENGTH)
            require_range("h", h, 1, MAX_STRINGS)
            return Members(Conditions(self.written, keys, name, h, n))
        require(type(values["k"]) is int, "k to be an integer")
        require_range("k", values["k"], 1, MAX_TOTAL_BITS)
        words = Encoded(Encoder(self.written, keys, name, values["k"]))
        for key, found in (("h", words.h), ("n", words.n)):
            require(values.get(key, found) == found, f"{key} = {found}, as its codewords have")
        return words


class CodebookDefinition(Definition):
    """From a `verify.Codebook`. The order of its words does not matter."""

    def __init__(self, codebook: Any) -> None:
        super().__init__("codebook", codebook.sha256, codebook.name, {"t": 0})
        self._cells, self._h = codebook.words.tobytes(), codebook.h
        self._width = codebook.h * codebook.n

    def _make(self, name: str, values: Mapping[str, Any]) -> Words:
        if self._codes:  # only t differs
            return next(iter(self._codes.values()))
        table = Table(self._cells, self._width)
        return Listed(Table(b"".join(map(table.row, table.order)), self._width), self._h)
