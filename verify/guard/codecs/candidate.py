"""What the guard needs of a codec, whoever wrote it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from ...documents import Json
from ..cases.batches import Answers, Batch, Call
from ..cases.case import Case


@dataclass(frozen=True)
class Methods:
    """How a codec is asked to encode, or to decode. Without `main`, it cannot."""

    main: tuple[Call, ...] = ()  # each is given every case
    others: tuple[Call, ...] = ()  # each is given one mixed batch


@dataclass(frozen=True)
class Offer:
    encode: Methods
    decode: Methods


class Candidate(ABC):
    exhaustive_bits: int  # how much one exhaustive check may ask of it
    sampled_bits: int  # and one sampled check, for each example
    crowded_cells: int  # n times the most masses of one size, at 100 examples
    takes_arrays: bool  # if so, it is fast enough for large batches, and can be given any mass

    @abstractmethod
    def offer(self, code: str) -> Offer | None:
        """None if it does not implement the code."""

    @abstractmethod
    def answer(self, case: Case) -> Json:
        """As `Case.expected`, possibly with fewer keys; or with the key `fault`."""

    @abstractmethod
    def answers(self, batch: Batch) -> Answers: ...

    @abstractmethod
    def reset(self) -> None:
        """Build each codec anew, so that no answer depends on an earlier call to it."""

    def close(self) -> None:  # noqa: B027
        pass


def raised(error: BaseException) -> str:
    return f"raised {type(error).__name__}: {error}"[:300]
