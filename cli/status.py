"""The exit statuses of the commands, and the status that each verdict gives."""

from enum import IntEnum

from ..spec.verdicts import Verdict


class Status(IntEnum):
    HOLDS = 0
    REFUTED = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    BUG = 70
    INTERRUPTED = 130
    CLOSED_PIPE = 141


def status_of(verdict: Verdict) -> Status:
    failures = {Verdict.REFUTED: Status.REFUTED, Verdict.UNDECIDED: Status.UNDECIDED}
    return failures.get(verdict, Status.HOLDS)
