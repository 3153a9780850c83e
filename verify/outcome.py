"""The result of a check, and the budget that it runs under."""

from collections.abc import Callable
from dataclasses import dataclass, field
from time import monotonic
from typing import Any

from ..spec.errors import OutOfTimeError
from ..spec.verdicts import Verdict
from .display import as_text


@dataclass(frozen=True)
class Query:
    """A solver query that a verdict rests on, and the answer that the verdict needs."""

    name: str
    answer: str  # "sat" or "unsat"
    smtlib: str = field(repr=False)


@dataclass(frozen=True, repr=False)
class Outcome:
    """A verdict, with how it was reached and what exactly it covers."""

    verdict: Verdict
    method: str
    scope: str
    cases: int | None = None
    witness: dict[str, Any] | None = None
    assumptions: tuple[str, ...] = ()
    queries: tuple[Query, ...] = ()
    note: str = ""  # why it is undecided and what would do, or what was taken on trust

    def __repr__(self) -> str:
        fields = {"verdict": self.verdict, "method": self.method, "scope": self.scope}
        fields |= {
            "cases": self.cases and f"{self.cases:,}",
            "assumes": "; ".join(self.assumptions),
        }
        return as_text(fields | {"note": self.note}, "The witness:", self.witness)


Progress = Callable[[str, int, int], None]  # (what is being done, steps done, steps in all)


class Budget:
    """One deadline for all the steps of a job, and where they report progress."""

    def __init__(self, seconds: float, progress: Progress | None = None) -> None:
        self.seconds = seconds
        self._end = monotonic() + seconds
        self.report: Progress = progress or (lambda what, done, total: None)

    @property
    def remaining(self) -> float:
        return max(0.0, self._end - monotonic())

    @property
    def spent(self) -> bool:
        return self.remaining == 0

    def check(self) -> None:
        if self.spent:
            raise OutOfTimeError(f"no answer within {self.seconds:.3g} s")

    def share(self, fraction: float) -> "Budget":
        return Budget(self.remaining * fraction, self.report)
