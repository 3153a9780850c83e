"""Lists the engines, and chooses which of them try a question, and in what order."""

from ...spec.errors import InputError, unknown_name
from ..targets import Codebook, Target
from .algebraic.engine import Algebraic
from .codewords.listing import can_list
from .engine import Engine
from .enumeration.engine import Enumeration
from .smt.engine import Solver
from .validation.overrides import overridden_part

ENUMERATE, ALGEBRAIC, Z3 = Enumeration(), Algebraic(), Solver()
ENGINES: dict[str, Engine] = {engine.name: engine for engine in (ENUMERATE, ALGEBRAIC, Z3)}

_QUICK_LIST_BITS = 2**23
_SHORT_BITS = 128  # h · n; z3 rarely finds the distance of a longer code


def engine_named(name: str | None) -> Engine | None:
    if name is not None and not (isinstance(name, str) and name in ENGINES):
        raise InputError(unknown_name("engine", str(name), ENGINES))
    return None if name is None else ENGINES[name]


def engines_for(target: Target, chosen: Engine | None, for_distance: bool) -> list[Engine]:
    """The engines to try, in order. Each takes over if the one before it gives up.

    The algebraic bounds need not meet, so a code that can be listed is then enumerated.
    """
    if chosen is Z3 and not isinstance(target, Codebook) and target.params.caveat:
        chosen = None  # z3 needs the traced form of a user's function
    if chosen is not None and chosen is not ALGEBRAIC:
        return [chosen]
    if isinstance(target, Codebook):
        return [ENUMERATE]
    if can_list(target):
        structure = target.structure
        stated = (structure.ranked or structure.has_order) and not overridden_part(target)
        quick = can_list(target, _QUICK_LIST_BITS) or not stated
        return [ENUMERATE] if quick and not chosen else [ALGEBRAIC, ENUMERATE]
    hopeful = not for_distance or target.h * target.n <= _SHORT_BITS or target.params.definition
    return [ALGEBRAIC, Z3] if hopeful and not chosen and not target.params.caveat else [ALGEBRAIC]
