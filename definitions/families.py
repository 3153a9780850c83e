"""Makes a user's function or codebook a family, which turns the keys of a name into a code."""

import copyreg
import re
from abc import abstractmethod
from collections.abc import Callable, Mapping
from inspect import Parameter
from itertools import count
from typing import Any

from ..spec import register
from ..spec.code import require, require_range
from ..spec.errors import ParameterError
from ..spec.limits import MAX_LENGTH, MAX_STRINGS, MAX_TOTAL_BITS
from ..spec.names import as_name, parse_name, write_name
from .codes import DefinedParams
from .functions import Conditions, Encoder
from .identity import UNIDENTIFIED
from .listing import Table
from .register import runs_in_block
from .sources import Encoded, Listed, Members, Words

Given = tuple[tuple[str, Any], ...]  # the keys in a code name, with their values
REQUIRED = Parameter.empty

_KEPT_CODES = 4  # of each family, because listing and counting a code are slow
_COUNTS = ("n", "h", "t")
_serial_numbers = count(1)


class Family(register.UserFamily):
    """What all kinds of family share: how their keys are read."""

    def __init__(self, name: str, place: str, keys: Mapping[str, Any], encodes: bool) -> None:
        self.name, self.place, self.keys, self.encodes = name, place, keys, encodes
        self.full_name = f"{name}@{next(_serial_numbers)}"

    @abstractmethod
    def words(self, given: Given) -> Words: ...

    @property
    def example(self) -> str:
        needed = [key for key, default in self.keys.items() if default is REQUIRED] or ["t"]
        return f"{self.name}:" + ",".join(f"{k}={12 if k in ('n', 'k') else 1}" for k in needed)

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

    def resolve(self, label: str, values: Mapping[str, Any]) -> DefinedParams:
        given = tuple((key, values[key]) for key in self.keys if key in values)
        values = {**self.keys, **values}
        for key in _COUNTS:
            require(type(values.get(key, 0)) is int, f"{key} to be an integer")
        words = self.words(given)
        shape = {"n": words.n, "h": words.h, "t": values["t"]}
        name = write_name(self._label_for(words, label), given)
        return DefinedParams(**shape, name=name, given=given, words=words, made_by=self)

    def _label_for(self, words: Words, label: str) -> str:
        return label


class FunctionFamily(Family):
    """The codes of a decorated function, whose own keys are `arguments`.

    Every code also has a t and a length, whether or not the function takes them.
    """

    def __init__(
        self,
        name: str,
        place: str,
        function: Callable[..., Any],
        arguments: Mapping[str, Any],
        encodes: bool,
    ) -> None:
        length = "k" if encodes else "n"
        keys = {**({} if length in arguments else {length: REQUIRED}), **arguments}
        super().__init__(name, place, keys | {"t": keys.get("t", 0)}, encodes)
        self._function, self._arguments = function, [*arguments]
        self._recent: dict[Given, Words] = {}

    def words(self, given: Given) -> Words:
        made = runs_in_block()
        if (self, given) not in made:
            made[self, given] = self._run_again(given)
        return made[self, given]

    def _run_again(self, given: Given) -> Words:
        """The earlier words, with all that is known of them, if the function still gives them."""
        words, earlier = self._make(given), self._recent.pop(given, None)
        if earlier and earlier.has_the_traced_form_of(words):
            words = earlier
        else:
            register.codes.clear()
        self._recent = dict([*self._recent.items(), (given, words)][-_KEPT_CODES:])
        return words

    def _make(self, given: Given) -> Words:
        name, values = write_name(self.name, given), {**self.keys, **dict(given)}
        keys = {key: values[key] for key in self._arguments}
        if not self.encodes:
            h, n = values.get("h", 1), values["n"]
            require_range("n", n, 1, MAX_LENGTH)
            require_range("h", h, 1, MAX_STRINGS)
            return Members(Conditions(self._function, keys, name, h, n))
        require(type(values["k"]) is int, "k to be an integer")
        require_range("k", values["k"], 1, MAX_TOTAL_BITS)
        words = Encoded(Encoder(self._function, keys, name, values["k"]))
        for key, found in (("h", words.h), ("n", words.n)):
            require(values.get(key, found) == found, f"{key} = {found}, as its codewords have")
        return words

    def _label_for(self, words: Words, label: str) -> str:
        """Once another function has taken the name, a code of this one is named by its hash."""
        if label == self.name or words.digest == UNIDENTIFIED:
            return label
        register.families[label := f"{self.name}@{words.digest[:12]}"] = self
        return label


class CodebookFamily(Family):
    """A `verify.Codebook`, whose only key is t. The order of its words does not matter."""

    def __init__(self, codebook: Any) -> None:
        super().__init__("codebook", codebook.name, {"t": 0}, False)
        self.full_name = f"codebook@{codebook.sha256[:12]}"
        self._codebook, self._words = codebook, None

    def words(self, given: Given) -> Words:
        if self._words is None:
            book = self._codebook
            table = Table(book.words.tobytes(), book.h * book.n)
            ascending = Table(b"".join(map(table.row, table.order)), table.width)
            self._words = Listed(ascending, book.h, book.sha256)
        return self._words


class SentFamily(Family):
    """A family as another process has it: some of its codes, as data, and no function."""

    def __init__(self, name: str, place: str, keys: Mapping[str, Any], encodes: bool) -> None:
        super().__init__(name, place, keys, encodes)
        self.codes: dict[Given, Words] = {}

    def words(self, given: Given) -> Words:
        if (words := self.codes.get(given)) is None:
            sent = ", ".join(write_name(self.name, known) for known in self.codes)
            raise ParameterError(f"this process has only {sent}, and not the function behind it")
        return words


def as_data(params: DefinedParams) -> tuple[Any, ...]:
    """The arguments of `from_data`. Pickled, they hold nothing of the user's Python."""
    params.words.prepare_to_send()
    family, label = params.made_by, params.name.partition(":")[0]
    keys = {key: _plain_default(default) for key, default in family.keys.items()}
    return label, (family.name, family.place, keys, family.encodes), params.given, params.words


def from_data(label: str, about: tuple[Any, ...], given: Given, words: Words) -> DefinedParams:
    family = SentFamily(*about)
    family.codes[given] = words
    return family.resolve(label, dict(given))


def receive(params: DefinedParams) -> None:
    """Make the name of a code that came from another process stand for that code."""
    label, family = params.name.partition(":")[0], params.made_by
    known = register.families.get(label)
    if not isinstance(known, SentFamily) or known.keys != family.keys:
        known = SentFamily(family.name, family.place, family.keys, family.encodes)
    if known.codes.get(params.given) is not params.words:
        others = [item for item in known.codes.items() if item[0] != params.given]
        known.codes = dict([*others, (params.given, params.words)][-_KEPT_CODES:])
        register.enter(label, known)


def _plain_default(default: Any) -> Any:
    """A default may be any object, such as a matrix. Only its kind is needed to read a name."""
    if type(default) in (int, str) or default is REQUIRED:
        return default
    return () if isinstance(default, tuple | list) else "" if isinstance(default, str) else None


def _pickled(params: DefinedParams) -> tuple[Any, ...]:
    """A code that is not data can only go by name, as Python pickles any function."""
    if params.definition == UNIDENTIFIED:
        return parse_name, (as_name(params),)
    return from_data, as_data(params)


copyreg.pickle(DefinedParams, _pickled)
