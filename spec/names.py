"""Code names: `family:key=value,…`, where a list is written `alpha=3/1/2`."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from inspect import Parameter, signature
from typing import Any

from . import register
from .arguments import integer
from .code import AnyCode, Code, Params
from .errors import InputError, ParameterError, unknown_name
from .families import CODES, FAMILIES
from .register import StandsForFamily, UserParams

Value = int | str | tuple[int, ...]
Values = Mapping[str, Value]

_LIST_KEYS = ("alpha", "omega")
_TEXT_KEYS = ("component",)
_KEPT_CODES = 64


def get_spec(name: Any) -> AnyCode:
    """The executable specification of a named code."""
    params = parse_name(name)
    return params.make_code() if isinstance(params, UserParams) else CODES[type(params)](params)


def spec_of(name: str) -> Any:
    """As `get_spec`, but kept until a definition changes. Callers know the family's attributes."""
    if (code := register.codes.get(name)) is None:
        if len(register.codes) >= _KEPT_CODES:
            register.codes.clear()
        code = get_spec(name)
        if isinstance(name, str):
            register.codes[name] = code
    return code


def as_name(code: Any) -> str:
    """The name of a code, a codec or a codebook; or that of a construction, without keys."""
    if isinstance(code, str):
        return code
    if isinstance(code, StandsForFamily):
        return register.label_of(code.as_family())
    params = code.params if isinstance(code, Code) else getattr(code, "_params", code)
    if isinstance(params, UserParams):
        return register.label_of(params.made_by) + "".join(params.name.partition(":")[1:])
    if isinstance(params, Params):
        return params.name
    raise InputError(f"a code is a name such as 'mirror:n=16,t=1', not {repr(code)[:40]}")


def name_with(code: Any, keys: Mapping[str, Any]) -> str:
    """The name of a family's code, for a caller's own values."""
    family = _family(as_name(code))
    defaults = _keys(family)

    def checked(key: str, value: Any) -> Value:
        takes_text = isinstance(defaults.get(key), str) or (
            key in _TEXT_KEYS and is_built_in(family)
        )
        with suppress(TypeError):
            if takes_text and isinstance(value, str) and "," not in value:
                return value
            if isinstance(value, tuple | list | range) or getattr(value, "ndim", 0):
                return tuple(map(integer, value))
            return integer(value)
        wanted = "text without a comma" if takes_text else "an integer, or a list of them"
        raise ParameterError(f"{key} must be {wanted}, not {repr(value)[:40]}")

    return write_name(family, tuple((key, checked(key, value)) for key, value in keys.items()))


def code_fields(code: Any) -> dict[str, Any]:
    """What names a code in a stored task or finding."""
    params = parse_name(code)
    return {"code": params.name} | (params.identity() if isinstance(params, UserParams) else {})


def stored_code(document: Mapping[str, Any]) -> str:
    """The name in such fields, if it stands for the same code as it did then."""
    if not isinstance(name := document.get("code"), str):
        raise InputError("'code' must be text")
    if document.get("definition"):
        require_defined(name)
    if isinstance(params := parse_name(name), UserParams):
        params.require_same(document)
    return name


def require_defined(name: str) -> None:
    """A stored file never chooses code to run."""
    family = name.partition(":")[0]
    if register.find(family) is None:
        how = "--codebook FILE -t T" if family.startswith("codebook@") else "--define FILE.py"
        raise InputError(f"{name[:120]!r} is a code of your own: give it again with {how}")


def parse_name(name: Any) -> Params:
    """The parameter record of a named code. An error names the nearest set that works."""
    name = as_name(name)
    family, texts = split_name(name)
    values = {key: parse_value(key, text, family) for key, text in texts.items()}
    try:
        return resolve(family, values)
    except ParameterError as error:
        if not is_built_in(family):
            raise ParameterError(f"{name[:120]}: {error}") from None
        nearest = _nearest(family, values)
        hint = format_name(family, nearest) if nearest else FAMILIES[family].example
        label = "The nearest code that works" if nearest else "A code that works"
        cause = str(error) if str(error).endswith((".", "?")) else f"{error}."
        raise ParameterError(f"{name[:120]}: {cause} {label}: {hint}") from None


def resolve(family: str, values: Values) -> Params:
    """As `parse_name`, from parsed values and with no search for a suggestion."""
    if not is_built_in(family):
        return register.families[family].resolve(family, values)
    return replace(FAMILIES[family].resolve(**values), name=format_name(family, values))


def format_name(family: str, values: Values) -> str:
    return write_name(family, tuple((key, values[key]) for key in _keys(family) if key in values))


def write_name(label: str, given: tuple[tuple[str, Any], ...]) -> str:
    return label + ":" * bool(given) + ",".join(f"{k}={_text(value)}" for k, value in given)


def _text(value: Any) -> str:
    """A list of one number ends in /, which tells it from that number."""
    if not isinstance(value, tuple):
        return str(value)
    return "/".join(map(str, value)) + "/" * (len(value) == 1)


def split_name(name: str) -> tuple[str, dict[str, str]]:
    """The family, and the text of each value. The keys are checked; the values are not."""
    given, _, settings = (part.strip() for part in name.partition(":"))
    family, texts = _family(given), {}
    if is_built_in(family):
        example, settings = FAMILIES[family].example, settings.lower()
    else:
        example = register.families[family].example
    keys = _keys(family)
    for setting in filter(str.strip, settings.split(",")):
        key, equals, text = (part.strip() for part in setting.partition("="))
        key = key.lower() if key not in keys and key.lower() in keys else key
        if not equals:
            raise ParameterError(f"{setting[:60]!r} is not key=value, as in {example}")
        if key not in keys:
            raise ParameterError(unknown_name(f"{family} key", key, keys))
        if key in texts:
            raise ParameterError(f"{key} is given twice")
        texts[key] = text
    if missing := [key for key in _required(family) if key not in texts]:
        raise ParameterError(f"{family} needs {' and '.join(missing)}, as in {example}")
    return family, texts


def is_built_in(family: str) -> bool:
    """A user's family hides a built-in one of its name, which may be newer than their file."""
    return family in FAMILIES and register.find(family) is None


def _family(given: str) -> str:
    if family := register.find(given) or (given.lower() in FAMILIES and given.lower()):
        return family
    message = unknown_name("code family", given, [*FAMILIES, *register.families])
    hint = "" if "Did you mean" in message else " Your own needs --define FILE.py."
    raise ParameterError(message + hint)


def parse_value(key: str, text: str, family: str | None = None) -> Value:
    if family is not None and not is_built_in(family):
        return register.families[family].parse_value(key, text)
    if key in _TEXT_KEYS:
        return text
    if key in _LIST_KEYS:
        return tuple(_whole_number(key, part.strip()) for part in text.removesuffix("/").split("/"))
    return _whole_number(key, text)


def _whole_number(key: str, text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,30}", text):
        raise ParameterError(f"{key} must be a whole number of at most 30 digits: {text[:40]!r}")
    return int(text)


def _keys(family: str) -> Mapping[str, Any]:
    """Each key's default."""
    if not is_built_in(family):
        return register.families[family].keys
    return {key: p.default for key, p in signature(FAMILIES[family].resolve).parameters.items()}


def _required(family: str) -> list[str]:
    return [key for key, default in _keys(family).items() if default is Parameter.empty]


def _works(family: str, values: Values) -> bool:
    try:
        FAMILIES[family].resolve(**values)
    except ParameterError:
        return False
    return True


def _nearest(family: str, values: Values) -> Values | None:
    """The least relative change to one number; failing that, with optional keys dropped."""
    changes = [
        (abs(found - value) / max(found, value), {**values, key: found})
        for key, value in values.items()
        if isinstance(value, int)
        for direction in (1, -1)
        if (found := _first_working(family, values, key, value, direction)) is not None
    ]
    if changes:
        return min(changes, key=lambda change: change[0])[1]
    optional = [key for key in values if key not in _required(family)]
    if not optional:
        return None
    fewer = {key: value for key, value in values.items() if key != optional[-1]}
    return fewer if _works(family, fewer) else _nearest(family, fewer)


def _first_working(family: str, values: Values, key: str, start: int, direction: int) -> int | None:
    """Step away from `start`, then leap by factors of 2, then bisect back."""
    steps = [start + direction * offset for offset in range(1, 17)]
    leaps = [(start + 16) << i if direction > 0 else max(0, start - 16) >> i for i in range(1, 101)]
    failing = start
    for value in dict.fromkeys(v for v in steps + leaps if v >= 0):
        if _works(family, {**values, key: value}):
            while abs(value - failing) > 1:
                middle = (value + failing) // 2
                if _works(family, {**values, key: middle}):
                    value = middle
                else:
                    failing = middle
            return value
        failing = value
    return None
