"""The register of fast codecs. A new construction adds one line here."""

from collections.abc import Callable
from typing import Any

from ..spec.code import Params
from ..spec.names import parse_name
from .codec import Codec
from .codecs.grs import GrsCodec
from .codecs.interleaved import InterleavedCodec
from .codecs.lanes import LanesCodec
from .codecs.listed import ListedCodec
from .codecs.mirror import MirrorCodec
from .codecs.ordered import OrderedCodec
from .codecs.syndrome import SyndromeCodec
from .codecs.systematic import SystematicCodec
from .codecs.unary import UnaryCodec
from .codecs.weighed import weighed_codec

CODECS: dict[str, Callable[[Any], Codec[Params]]] = {
    "ordered": OrderedCodec,
    "grs": GrsCodec,
    "unary": UnaryCodec,
    "syndrome": SyndromeCodec,
    "systematic": SystematicCodec,
    "interleaved": InterleavedCodec,
    "mirror": MirrorCodec,
    "lanes": LanesCodec,
    "weighed": weighed_codec,
    "defined": ListedCodec,
}


def get_code(name: Any) -> Codec[Params]:
    """The fast codec of a code name, such as `mirror:n=255,t=4`, or of a user's code."""
    params = parse_name(name)
    return CODECS[params.family](params)
