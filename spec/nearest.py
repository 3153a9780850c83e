"""The nearest codeword, as a definition: the one codeword with the fewest errors in a model."""

from collections.abc import Iterable
from dataclasses import dataclass

from .contract import Decoded
from .error_models import error_model
from .errors import AmbiguousError, DecodingError, InputError, Reason, one_of
from .model import Readout, Word, as_readout, as_word, compose, differing_sizes

MODELS = ("edit", "size")  # those in which errors can turn any codeword into any readout


@dataclass(frozen=True)
class Nearest(Decoded):
    errors: int


def nearest_model(name: str) -> str:
    return one_of("model for the nearest codeword", name, MODELS)


def nearest_among(codewords: Iterable[Word], Y: Readout, model: str = "edit") -> Nearest:
    """A tie is refused with an `AmbiguousError`, which lists all of it."""
    Y, count = as_readout(Y), error_model(nearest_model(model)).errors
    errors = {word: count(_readout(word, len(Y)), Y) or 0 for word in map(as_word, codewords)}
    if any(not 0 <= mass <= j for j, Y_j in enumerate(Y, 1) for mass in Y_j):
        raise DecodingError(Reason.INVALID_READOUT)
    if not errors:
        raise InputError("there are no codewords, so none is nearest")
    fewest = min(errors.values())
    first, *others = sorted(word for word in errors if errors[word] == fewest)
    if others:
        raise AmbiguousError((first, *others), fewest)
    return Nearest(first, differing_sizes(compose(first), Y), fewest)


def _readout(word: Word, n: int) -> Readout:
    X = compose(word)
    if len(X) != n:
        raise InputError(f"a readout of these codewords has {len(X)} sizes, not {n}")
    return X
