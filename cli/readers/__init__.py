"""The file readers behind every command. A path of `-` is stdin; a fault is an `InputError`."""

from .readouts.reader import read_readouts
from .words.reader import read_codebook, read_messages

__all__ = ["read_codebook", "read_messages", "read_readouts"]
