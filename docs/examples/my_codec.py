"""A codec for the guard: `ordered` codes of length at most 16, by look-up table."""

from itertools import product

from affixcodes.spec import compose, compositions, get_spec


class TableCodec:
    def __init__(self, spec):
        self.codewords = {m: spec.encode(m) for m in product((0, 1), repeat=spec.k)}
        self.messages = {self.key(compositions(compose(w))): m for m, w in self.codewords.items()}

    def key(self, received):
        return tuple(sorted(received))

    def encode(self, message):
        """A list of k bits, to h lists of n bits."""
        return self.codewords[tuple(message)]

    def decode(self, received):
        """A list of (zeros, ones) in any order, to k bits; None to refuse."""
        return self.messages.get(self.key(received))


def make(name):
    """The codec of a code name, or None for a code that it does not implement."""
    spec = get_spec(name)
    return TableCodec(spec) if name.startswith("ordered:") and spec.n <= 16 else None
