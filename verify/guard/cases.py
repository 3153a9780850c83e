"""One question put to a codec, and the spec's answer to it."""

from dataclasses import dataclass
from random import Random

from ...spec.bits import format_bits, format_word, parse_bits, parse_word
from ...spec.claims.claim import spec_of
from ...spec.code import AnyCode
from ...spec.errors import DecodingError, InputError
from ...spec.model import Bits, Composition, Word, readout_of
from ..documents import Json, field, header

FINDING = "affixcodes-finding"


@dataclass(frozen=True)
class Case:
    """Decode `received`, which came from the codeword `sent` if known; or encode `message`."""

    code: str
    received: tuple[Composition, ...] | None = None
    sent: Word | None = None
    message: Bits | None = None

    def expected(self) -> Json:
        """The keys `codeword`; or `message`, `codeword` and `corrected`; or `refused`."""
        spec = spec_of(self.code)
        if self.received is None:
            return {"codeword": format_word(spec.encode(self.message))}
        try:
            decoded = spec.decode(readout_of(self.received, spec.n))
            message = format_bits(spec.message(decoded.codeword))
        except DecodingError as error:
            return {"refused": error.reason.value}
        codeword = format_word(decoded.codeword)
        return {"message": message, "codeword": codeword, "corrected": list(decoded.corrected)}


def unused_codeword(spec: AnyCode, rng: Random, tries: int) -> Word | None:
    """A codeword that carries no message, if a few random draws find one."""
    for _ in range(tries):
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


@dataclass(frozen=True)
class Finding:
    case: Case
    returned: Json

    def document(self, candidate: str | None) -> Json:
        case = self.case
        asked = {
            "message": None if case.message is None else format_bits(case.message),
            "sent": case.sent and format_word(case.sent),
            "received": None if case.received is None else [list(pair) for pair in case.received],
        }
        answers = {"expected": case.expected(), "returned": self.returned}
        return header(FINDING) | {"code": case.code, "candidate": candidate} | asked | answers


def case_of(document: Json) -> Case:
    """The case in a saved finding. Its stored answers are not used."""
    code = field(document, "code", str)
    if document.get("received") is None:
        return Case(code, message=parse_bits(field(document, "message", str)))
    pairs = field(document, "received", list)
    if not all(isinstance(p, list) and [type(x) for x in p] == [int, int] for p in pairs):
        raise InputError("'received' must be a list of [zeros, ones]")
    sent = parse_word(field(document, "sent", str)) if document.get("sent") else None
    if sent and sent not in spec_of(code):
        raise InputError(f"'sent' is not a codeword of {code}")
    return Case(code, tuple(map(tuple, pairs)), sent)
