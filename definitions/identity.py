"""The hash of a user's code, which is taken from the code itself and not from its source text.

So it is the same under any version of Python and whatever the function imports, and it changes
whenever the codewords do. docs/internals/definitions.md gives the hashed bytes.
"""

from hashlib import sha256

from ..spec.bits import to_number
from .graph import Trace
from .listing import Bitmap, Table

# What a hash can be taken from. Stored files hold one of these under `identified_by`.
TRACED_FORM, WORDS, NOTHING = "traced form", "words", "nothing"
UNIDENTIFIED = "unidentified"  # stands in for the hash of a code that is neither traced nor listed


def hash_of_trace(trace: Trace, kind: str, h: int, n: int) -> str:
    """Of the operations that the outputs depend on, in the order in which they ran."""
    graph = trace.graph
    names, lines = {i: f"x{i}" for i in range(graph.inputs)}, [f"{kind} {graph.inputs} {h} {n}"]
    for node in graph.needed_by(trace.outputs):
        operation, a, b = graph.nodes[node]
        if operation == "constant":
            names[node] = hex(a)
        else:
            names[node] = f"v{len(lines)}"
            lines.append(f"{operation} {names[a]} {names[b]}")
    lines.append(" ".join(names[node] for node in trace.outputs))
    return sha256("\n".join(lines).encode()).hexdigest()


def hash_of_words(listing: Bitmap | Table, kind: str, h: int, n: int) -> str:
    """Of the words in the order of their messages. For conditions, that is a codebook's hash."""
    digest = sha256(f"{'encoder ' * (kind == 'encoder')}{h} {n}\n".encode())
    length, padding = -(-h * n // 8), -h * n % 8
    for number in listing.numbers() if isinstance(listing, Bitmap) else map(to_number, listing):
        digest.update((number << padding).to_bytes(length))
    return digest.hexdigest()
