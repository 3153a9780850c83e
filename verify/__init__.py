"""The verifier, which checks the spec and the fast codecs. `guard` and these names are public."""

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
