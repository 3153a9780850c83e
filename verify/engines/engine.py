"""The base class of the engines, and the proofs and bounds that they return.

Engines speak of a pair's score. In the paper's model that is its distance d, and in every model
t errors confuse the pair exactly if its score is at most 2t.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ...spec.model import Word
from ..outcome import Budget, Query
from ..targets import Target

Pair = tuple[Word, Word]


@dataclass(frozen=True)
class Proof:
    """Why no pair has a score below some bound."""

    method: str
    assumptions: tuple[str, ...] = ()
    queries: tuple[Query, ...] = ()
    cases: int | None = None
    note: str = ""


class Bounds(NamedTuple):
    lower: int  # on the score of every pair
    pair: Pair | None  # the closest found
    proof: Proof  # of `lower`


class Engine(ABC):
    """An engine that cannot answer raises an error with the reason, and the next one is tried.

    That is `TooLargeError` if the work is beyond it, and `StructureError` if the code is not what
    it states.
    """

    name: str  # as after --engine
    method: str  # of a verdict that needs no `Proof`
    advice: str  # what else to try when it gives no answer; more time is advised apart from this

    @abstractmethod
    def decide(self, target: Target, limit: int, model: str, budget: Budget) -> Pair | Proof:
        """Two codewords with a score of at most `limit`, or the proof that there are none."""

    @abstractmethod
    def narrow(self, target: Target, model: str, known: Bounds, budget: Budget) -> Iterator[Bounds]:
        """Ever tighter bounds. If it ends without an error, the last pair is a closest one."""
