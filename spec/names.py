"""Code names: `family:key=value,…`, where a list is written `alpha=3/1/2`."""

import re
from collections.abc import Mapping
from dataclasses import replace
from inspect import Parameter, signature

from .code import AnyCode, Params
from .errors import ParameterError, unknown_name
from .families import CODES, FAMILIES

Value = int | str | tuple[int, ...]
Values = Mapping[str, Value]

_LIST_KEYS = ("alpha", "omega")
_TEXT_KEYS = ("component",)


def get_spec(name: str) -> AnyCode:
    """The executable specification of a named code."""
    params = parse_name(name)
    return CODES[type(params)](params)


def parse_name(name: str) -> Params:
    """The parameter record of a named code. An error names the nearest set that works."""
    family, texts = split_name(name)
    values = {key: parse_value(key, text) for key, text in texts.items()}
    try:
        return resolve(family, values)
    except ParameterError as error:
        nearest = _nearest(family, values)
        hint = format_name(family, nearest) if nearest else FAMILIES[family].example
        label = "The nearest code that works" if nearest else "A code that works"
        cause = str(error) if str(error).endswith((".", "?")) else f"{error}."
        raise ParameterError(f"{name[:120]}: {cause} {label}: {hint}") from None


def resolve(family: str, values: Values) -> Params:
    """As `parse_name`, from parsed values and with no search for a suggestion."""
    return replace(FAMILIES[family].resolve(**values), name=format_name(family, values))


def format_name(family: str, values: Values) -> str:
    def text(value: Value) -> str:
        return "/".join(map(str, value)) if isinstance(value, tuple) else str(value)

    given = (key for key in _keys(family) if key in values)
    return f"{family}:" + ",".join(f"{key}={text(values[key])}" for key in given)


def split_name(name: str) -> tuple[str, dict[str, str]]:
    """The family, and the text of each value. The keys are checked; the values are not."""
    family, _, settings = (part.strip() for part in name.lower().partition(":"))
    if family not in FAMILIES:
        raise ParameterError(unknown_name("code family", family, FAMILIES))
    keys, texts, example = _keys(family), {}, FAMILIES[family].example
    for setting in filter(str.strip, settings.split(",")):
        key, equals, text = (part.strip() for part in setting.partition("="))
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


def parse_value(key: str, text: str) -> Value:
    if key in _TEXT_KEYS:
        return text
    if key in _LIST_KEYS:
        return tuple(_whole_number(key, part.strip()) for part in text.split("/"))
    return _whole_number(key, text)


def _whole_number(key: str, text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,30}", text):
        raise ParameterError(f"{key} must be a whole number of at most 30 digits: {text[:40]!r}")
    return int(text)


def _keys(family: str) -> Mapping[str, Parameter]:
    return signature(FAMILIES[family].resolve).parameters


def _required(family: str) -> list[str]:
    return [key for key, parameter in _keys(family).items() if parameter.default is Parameter.empty]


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
