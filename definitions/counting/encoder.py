"""Derive an encoder from a code's constraints, or say why there is none."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ...spec.components.derived import DerivedEncoder
from ...spec.components.switches import CheckSolver, Switch, switches_from_the_middle
from ...spec.errors import OutOfReachError
from ...spec.limits import MAX_DERIVED_ENCODER_LENGTH
from .constraints import Bound, Constraints, constraints, independent_checks
from .order import proven_order
from .reading import why_left_out
from .trellis import Trellis, build_trellis

__all__ = ["DerivedEncoder", "derive_encoder", "encoder_of_constraints"]

_MOST_STATES = 2**20  # over all steps; part of the frozen mapping


def derive_encoder(given: Constraints) -> DerivedEncoder:
    """Raises `OutOfReachError` with a reason that completes "it has no encoder, because …"."""
    if given.h > 1:
        raise OutOfReachError("one is derived only for single strings, with h = 1")
    if given.left_out:
        raise OutOfReachError(why_left_out(given.left_out))
    if not given.contradictory and proven_order(given) is None:
        raise OutOfReachError(
            "its conditions are not seen to make every word ordered, or every word's reversal"
        )
    return encoder_of_constraints(given)


def encoder_of_constraints(given: Constraints) -> DerivedEncoder:
    """For the words that meet the constraints, whatever is left out of them.

    Single bits make the best switches. Where they would break a bound, as a fixed weight or a
    limit on runs, pairs that are 01 or 10 take their place.
    """
    if given.h * given.n > MAX_DERIVED_ENCODER_LENGTH:
        raise OutOfReachError(f"one is derived only up to n = {MAX_DERIVED_ENCODER_LENGTH:,}")
    checks, _, offsets = independent_checks(given)
    if given.contradictory or any(offsets):
        raise _contradiction()
    moduli, targets = [check.modulus for check in checks], tuple(check.target for check in checks)
    rows = np.array([check.coefficients for check in checks]).reshape(-1, len(given.fixed))
    columns = [*map(tuple, rows.T.tolist())]

    def with_switches_of(width: int) -> tuple[CheckSolver, Trellis]:
        candidates = switches_from_the_middle(columns, moduli, given.free.tolist(), width)
        solver = CheckSolver(candidates, moduli, columns)
        outer = _whatever_the_setting(given, solver.switches)
        return solver, build_trellis(outer, widest=_MOST_STATES // len(given.fixed))

    lightest, heaviest = given.weight_range
    solver, trellis = with_switches_of(2 if lightest == heaviest else 1)
    if trellis.is_empty and checks and lightest < heaviest:
        with suppress(OutOfReachError):  # the reason why single bits fail is the one to give
            solver, trellis = with_switches_of(2)
    if not solver.reaches(targets) or (trellis.is_empty and not checks):
        raise _contradiction()
    successors = [(table[:, 0].tolist(), table[:, 1].tolist()) for table in trellis.successors]
    return DerivedEncoder(trellis.positions, successors, solver, columns, targets)


def _contradiction() -> OutOfReachError:
    return OutOfReachError("no word meets all its conditions")


def _whatever_the_setting(given: Constraints, switches: Sequence[Switch]) -> Constraints:
    """The strings with every switch off that meet the bounds under all settings."""
    fixed, changes = given.fixed.copy(), np.zeros((len(given.fixed), len(switches)), np.int64)
    for i, (positions, off, _) in enumerate(switches):
        fixed[list(positions)], changes[list(positions), i] = off, 1 - 2 * np.array(off)
    bounds = []
    for row, low, high in given.bounds:
        moves = row @ changes
        bounds.append(
            Bound(row, low - int(moves[moves < 0].sum()), high - int(moves[moves > 0].sum()))
        )
    return constraints(given.h, given.n, bounds, (), fixed)
