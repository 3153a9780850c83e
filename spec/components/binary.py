"""The choice of systematic binary code that stands in for A_n of Lemma 4."""

from ..errors import ParameterError, unknown_name
from .bch import Bch, BchParams
from .concatenated import Concatenated, ConcatenatedParams

BinaryParams = BchParams | ConcatenatedParams
_COMPONENTS = {"bch": BchParams, "concatenated": ConcatenatedParams}


def binary_family(name: str) -> type[BinaryParams]:
    if name not in _COMPONENTS:
        raise ParameterError(unknown_name("component", name, _COMPONENTS))
    return _COMPONENTS[name]


def binary_code(params: BinaryParams) -> Bch | Concatenated:
    return Bch(params) if isinstance(params, BchParams) else Concatenated(params)
