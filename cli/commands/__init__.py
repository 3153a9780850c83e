"""Lists the commands with their summaries, and loads each one when it is asked for."""

from importlib import import_module

import click

# A command is the function `command` in the module of its name.
SECTIONS = {
    "Check": {
        "verify": "Check the paper's statements, and ours.",
        "prove": "Check the Coq proofs, which hold for all parameters.",
        "certify": "Can T errors confuse two codewords?",
        "distance": "The exact minimum distance of a code.",
        "recheck": "Check a certificate again, taking nothing on trust.",
    },
    "Encode and decode": {
        "info": "A code's length, message bits and conditions.",
        "design": "Each family's best code for a length or a message size.",
        "encode": "Message to codeword.",
        "compose": "Codewords to readout.",
        "corrupt": "Add seeded errors to a readout.",
        "decode": "Readout to message.",
        "pack": "Store a file as numbered codewords.",
        "unpack": "Get a file back from readouts or codewords.",
    },
    "Guard": {
        "guard": "Test a codec against the spec.",
        "vectors": "Write known-answer tests as JSON.",
    },
    "Explore": {
        "sweep": "How many errors each code of a grid really corrects.",
        "simulate": "Failure rates under random errors.",
        "optimum": "The largest possible code for n and t.",
        "report": "One HTML page from stored results.",
    },
}
COMMANDS = [name for section in SECTIONS.values() for name in section]

# These take --define. The first group also takes --codebook FILE -t T; the second has its own.
_ON_CODES = ("info", "encode", "decode", "pack", "unpack", "sweep", "simulate", "guard", "vectors")
_WITH_DEFINITIONS = ("certify", "distance", "recheck", "corrupt", "design", "report")


def load(name: str) -> click.Command:
    command = import_module(f".{name}", __package__).command
    if name not in (*_ON_CODES, *_WITH_DEFINITIONS):
        return command
    from ..definitions import with_user_codes

    return with_user_codes(command, codebook=name in _ON_CODES)
