"""The five answers that a check can give."""

from enum import StrEnum


class Verdict(StrEnum):
    PROVED = "proved"  # for all lengths, by solver obligations, under listed assumptions
    CERTIFIED = "certified"  # every case of a stated finite scope
    SAMPLED = "sampled"  # no failure in a number of seeded cases
    REFUTED = "refuted"  # with a witness, replayed through the spec
    UNDECIDED = "undecided"  # out of time or memory, or beyond any finite check
