"""What checks the spec and the fast codecs. The names listed here are public, as is `guard`."""

from ..spec.verdicts import Verdict
from .engines.questions import Distance, certify, minimum_distance
from .explore.calls import design, optimum, simulate, sweep
from .outcome import Outcome
from .targets import Codebook

__all__ = [
    "Codebook",
    "Distance",
    "Outcome",
    "Verdict",
    "certify",
    "design",
    "minimum_distance",
    "optimum",
    "simulate",
    "sweep",
]
