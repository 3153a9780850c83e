"""Compare a codec with the spec. The names listed here are public.

Each package imports only those before it: `cases`, `codecs`, `findings`, `checks`, `parts`.
"""

from .cases.case import Case
from .runner import assert_conforms
from .strategies import codewords, messages, transmissions

__all__ = ["Case", "assert_conforms", "codewords", "messages", "transmissions"]
