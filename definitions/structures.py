"""The structure of a user's code: its order, linear checks and fixed bits, from its traced form."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

import numpy as np

from ..spec.errors import OutOfReachError
from ..spec.structure import Equations, Fixed, Structure, ordered_structure, sizes_to
from .counting.affine import least_output_heights, outputs_modulo_2, parity_checks
from .counting.analysis import Analysis
from .counting.constraints import Bound, Check, LeftOut
from .counting.order import least_heights
from .digits import DigitChecks, further_checks
from .graph import Trace
from .linear import Form, stated_heights, vanishing_forms

_MOST_QUICKLY_READ_BITS = 1024
_MOST_AFFINE_BITS = 4096  # h · n; an encoder has about as many checks, each with as many entries

# Lower bounds on sign · (S_j − P_j) at each size j ≤ n/2, or None where nothing is known.
Heights = Callable[[int], Sequence[int] | None]


class DigitEquations(Equations):
    """Checks on the higher digits of an exclusive or.

    z3's relaxation leaves them out, so that the text of its query stays as certificates hold it.
    """


def structure_of_conditions(trace: Trace, analysis: Analysis, h: int, n: int) -> Structure:
    conjuncts = trace.graph.conjuncts(trace.outputs)

    def stated(sign: int) -> list[int] | None:
        return stated_heights(trace.graph, conjuncts, range(n)[::sign])

    def heights(sign: int) -> Sequence[int] | None:
        """A long code's conditions are read in full only if they state neither order outright."""
        if n <= _MOST_QUICKLY_READ_BITS or (stated(1) or stated(-1)) is None:
            with suppress(OutOfReachError):
                return least_heights(analysis.constraints, sign).tolist()
        return stated(sign)

    forms = [*vanishing_forms(trace.graph, conjuncts)]
    digits = further_checks(trace.graph, conjuncts, forms)
    checks = _equations(filter(_on_several_bits, forms), h, n)
    checks += _equations(filter(_on_several_bits, digits), h, n, DigitEquations)
    return _structure(checks, forms + digits, heights, h, n)


def structure_of_encoder(trace: Trace, h: int, n: int) -> Structure:
    if h * n > _MOST_AFFINE_BITS:
        return Structure(read_sizes=sizes_to(n))
    outputs = outputs_modulo_2(trace.graph, trace.outputs)
    forms = [
        Form({i: 1 for i in range(mask.bit_length()) if mask >> i & 1}, constant, 2)
        for mask, constant in parity_checks(outputs)
    ]
    # The engines use a fixed bit as such only near an end, so any other is also made a check.
    varying = [i for i, output in enumerate(outputs) if output.terms] or [0]
    inner = enumerate(outputs[varying[0] : varying[-1]], varying[0])
    units = [Form({i: 1}, output.constant, 2) for i, output in inner if not output.terms]
    checks = _equations([*filter(_on_several_bits, forms), *units], h, n)
    return _structure(checks, forms, lambda sign: least_output_heights(outputs, sign), h, n)


def _on_several_bits(form: Form) -> bool:
    return len(form.coefficients) > 1


def _structure(
    checks: tuple[Equations, ...], forms: list[Form], heights: Heights, h: int, n: int
) -> Structure:
    fixed = tuple(_fixed(form, n) for form in forms if not _on_several_bits(form))
    for sign in (1, -1) if h == 1 else ():
        if (least := heights(sign)) is not None and min(least, default=0) >= 0:
            structure = ordered_structure(n, *checks, fixed=fixed, least_heights=least)
            return structure if sign == 1 else structure.reversed_order()
    return Structure(checks=checks, fixed=fixed, read_sizes=sizes_to(n))


def _equations(
    forms: Iterable[Form], h: int, n: int, kind: type[Equations] = Equations
) -> tuple[Equations, ...]:
    """An exact equation holds modulo a number that is larger than its sum can vary."""
    by_modulus: dict[int, list[Form]] = defaultdict(list)
    for form in forms:
        by_modulus[form.modulus or 1 + sum(map(abs, form.coefficients.values()))].append(form)
    return tuple(
        kind(
            modulus,
            [[form.coefficients.get(i, 0) for i in range(h * n)] for form in group],
            [-form.constant for form in group],
            n,
        )
        for modulus, group in by_modulus.items()
    )


def _fixed(form: Form, n: int) -> Fixed:
    """a · bit + constant vanishes, and a does not: so the bit is 0 just if the constant is."""
    string, position = divmod(next(iter(form.coefficients)), n)
    return Fixed(2 * string, range(position + 1, position + 2), int(form.constant != 0))


def beyond_the_structure(trace: Trace, analysis: Analysis, structure: Structure) -> list[LeftOut]:
    """The conditions that say more than the structure does, and than the order needs."""
    free = np.flatnonzero(analysis.constraints.fixed < 0)
    between = slice(free[0], free[-1] + 1) if len(free) else slice(0)

    def is_equation(found: Bound | Check) -> bool:
        on_several_bits = np.count_nonzero(found.coefficients) > 1
        return bool(on_several_bits) and (isinstance(found, Check) or found.low == found.high)

    def is_on_end_weights(found: Bound | Check) -> bool:
        row = found.coefficients[between]
        return bool(not row.any() or (row[[0, -1]].any() and np.count_nonzero(np.diff(row)) <= 2))

    def stated(node: int) -> int:
        forms = [*vanishing_forms(trace.graph, [node])]
        return len((has_digits and digits.equivalent_to(node)) or forms)

    has_digits = any(isinstance(checks, DigitEquations) for checks in structure.checks)
    beyond, digits = [], DigitChecks(trace.graph)
    for condition in analysis.conditions:
        equations = sum(map(is_equation, condition.found))
        others = (found for found in condition.found if not is_equation(found))
        if not (
            condition.is_read
            and (not equations or equations <= stated(condition.node))
            and all(map(is_on_end_weights, others))
        ):
            beyond.append(condition.left_out())
    return beyond
