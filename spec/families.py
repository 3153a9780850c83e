"""The register of code families. A new construction adds one line here."""

from collections.abc import Callable
from typing import Any

from .code import AnyCode
from .constructions.grs import GrsCode, GrsParams
from .constructions.interleaved import Interleaved, InterleavedParams
from .constructions.lanes import LanesCode, LanesParams
from .constructions.mirror import Mirror, MirrorParams
from .constructions.ordered import Ordered, OrderedParams
from .constructions.syndrome import Syndrome, SyndromeParams
from .constructions.systematic import Systematic, SystematicParams
from .constructions.unary import Unary, UnaryParams
from .constructions.weighed import WeighedParams, weighed_code

CODES: dict[Any, Callable[[Any], AnyCode]] = {
    OrderedParams: Ordered,
    GrsParams: GrsCode,
    UnaryParams: Unary,
    SyndromeParams: Syndrome,
    SystematicParams: Systematic,
    InterleavedParams: Interleaved,
    MirrorParams: Mirror,
    LanesParams: LanesCode,
    WeighedParams: weighed_code,
}

FAMILIES = {record.family: record for record in CODES}
