"""One question put to a codec, and the spec's answer to it."""

from dataclasses import dataclass
from random import Random

import numpy as np

from ....impl.jit import Array
from ....spec import contract
from ....spec.bits import format_bits, format_word
from ....spec.code import AnyCode
from ....spec.errors import DecodingError, TooLargeError
from ....spec.model import Bits, Composition, Readout, Word, readout_of
from ....spec.names import spec_of
from ...documents import Json

_SLOW_TO_DECODE = 2**16  # h · n · t


@dataclass(frozen=True)
class Case:
    """Decode `received`, which came from the codeword `sent` if known; or encode `message`."""

    code: str
    received: tuple[Composition, ...] | None = None
    sent: Word | None = None
    message: Bits | None = None

    def expected(self) -> Json:
        """The keys `codeword`; or `message`, `codeword` and `corrected`; or `refused`.

        A code without an encoder has no `message`.
        """
        spec = spec_of(self.code)
        if self.received is None:
            return spec_encoding(self.code, self.message or ())
        Y = readout_of(self.received, spec.n)
        return spec_decoding(self.code, Y, self.sent, spec.params.has_encoder)


def spec_encoding(code: str, message: Bits) -> Json:
    return {"codeword": format_word(spec_of(code).encode(message))}


def spec_decoding(code: str, Y: Readout, likely: Word | None, messages: bool) -> Json:
    spec = spec_of(code)
    try:
        decoded = _by_definition(spec, Y, likely) or spec.decode(Y)
        message = {"message": format_bits(spec.message(decoded.codeword))} if messages else {}
    except DecodingError as error:
        return {"refused": error.reason.value}
    return message | {"codeword": format_word(decoded.codeword), "corrected": [*decoded.corrected]}


def _by_definition(spec: AnyCode, Y: Readout, word: Word | None) -> contract.Decoded | None:
    """At most one codeword is within the budget, so finding one saves a slow decoding."""
    if word is None or spec.h * spec.n * spec.t < _SLOW_TO_DECODE:
        return None
    valid = all(0 <= mass <= size for size, Y_j in enumerate(Y, 1) for mass in Y_j)
    if valid and contract.cost(word, Y) <= 2 * spec.t and word in spec:
        return contract.decode_by_search([word], Y, spec.h, spec.t)
    return None


def codewords_of(spec: AnyCode, count: int, rng: Random) -> Array:
    """For a code without an encoder: the zero word if it is one, and those that a search finds."""
    zero = ((0,) * spec.n,) * spec.h
    words = [zero] * (zero in spec)
    if spec.params.definition:
        try:
            words += [spec.random_codeword(rng) for _ in range(count)]
        except TooLargeError:
            if not words:
                raise
    return np.array(words, np.uint8)


def unused_codeword(spec: AnyCode, rng: Random, tries: int) -> Word | None:
    """A codeword that carries no message, if a few random draws find one."""
    for _ in range(tries if spec.params.has_encoder else 0):
        word = spec.random_codeword(rng)
        try:
            spec.message(word)
        except DecodingError:
            return word
    return None


def agrees(expected: Json, returned: Json) -> bool:
    """A codec need not say everything: None stands for a refusal without a reason."""
    return all(
        key in expected and value in (None, expected[key]) for key, value in returned.items()
    )
