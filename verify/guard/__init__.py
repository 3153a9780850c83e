"""Hold a codec against the spec. The names listed here are public."""

from .cases import Case
from .runner import assert_conforms
from .strategies import codewords, messages, transmissions

__all__ = ["Case", "assert_conforms", "codewords", "messages", "transmissions"]
