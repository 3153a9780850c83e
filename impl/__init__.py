"""The fast codecs, on numpy and numba. The names listed here are public."""

from .channel import corrupt
from .codec import Codec, Decoded, DecodedBatch, Nearest, NearestBatch
from .readouts import ABSENT, compose, compositions_of, masses_of
from .registry import get_code

__all__ = [
    "ABSENT",
    "Codec",
    "Decoded",
    "DecodedBatch",
    "Nearest",
    "NearestBatch",
    "compose",
    "compositions_of",
    "corrupt",
    "get_code",
    "masses_of",
]
