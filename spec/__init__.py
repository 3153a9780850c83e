"""What is true: the model, the constructions and the paper's claims, in plain Python.

The names listed here are public. The modules behind them are there to be read.
"""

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
