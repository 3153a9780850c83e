"""The executable specification: the model, the constructions and the claims, in plain Python.

The names listed here are public. The modules behind them are there to be read.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .bits import format_word, parse_word
from .errors import (
    AffixError,
    AmbiguousError,
    DecodingError,
    InputError,
    ParameterError,
    Reason,
    TooLargeError,
)
from .model import compose, compositions, distance, readout_of
from .names import get_spec
from .nearest import nearest_among

if TYPE_CHECKING:  # for editors and type checkers, which do not run `__getattr__`
    from ..definitions.decorator import construction
    from ..definitions.vocabulary import (
        dyck,
        has_syndrome,
        lookup,
        ordered,
        prefix_weights,
        runs_at_most,
        suffix_weights,
    )

__all__ = [
    "AffixError",
    "AmbiguousError",
    "DecodingError",
    "InputError",
    "ParameterError",
    "Reason",
    "TooLargeError",
    "compose",
    "compositions",
    "construction",
    "distance",
    "dyck",
    "format_word",
    "get_spec",
    "has_syndrome",
    "lookup",
    "nearest_among",
    "ordered",
    "parse_word",
    "prefix_weights",
    "readout_of",
    "runs_at_most",
    "suffix_weights",
]


def __getattr__(name: str) -> Any:
    """The names for writing a definition belong to the floor above, and load on first use."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = "decorator" if name == "construction" else "vocabulary"
    return getattr(import_module(f"..definitions.{module}", __name__), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
