"""What is true: the model, the constructions and the paper's claims, in plain Python.

The names listed here are public. The modules behind them are there to be read.
"""

from .bits import format_word, parse_word
from .errors import AffixError, DecodingError, InputError, ParameterError, Reason, TooLargeError
from .model import compose, compositions, distance, readout_of
from .names import get_spec

__all__ = [
    "AffixError",
    "DecodingError",
    "InputError",
    "ParameterError",
    "Reason",
    "TooLargeError",
    "compose",
    "compositions",
    "distance",
    "format_word",
    "get_spec",
    "parse_word",
    "readout_of",
]
