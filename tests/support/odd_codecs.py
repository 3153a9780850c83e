"""Users' codecs, each wrong in one way."""

import os
import time

from affixcodes.spec import DecodingError, get_spec, readout_of


class Right:
    def __init__(self, name):
        self.spec = get_spec(name)

    def encode(self, message):
        return self.spec.encode(message)

    def decode(self, received):
        print("noise on stdout")
        return self.spec.message(self.spec.decode(readout_of(received, self.spec.n)).codeword)


class OnShortReadouts(Right):
    def decode(self, received):
        short = len(received) < 2 * self.spec.n
        return self.misbehave() if short else super().decode(received)


class Raises(OnShortReadouts):
    def misbehave(self):
        raise IndexError("no such size")


class Hangs(OnShortReadouts):
    def misbehave(self):
        time.sleep(60)


class Crashes(OnShortReadouts):
    def misbehave(self):
        os._exit(11)


class WrongShape(OnShortReadouts):
    def misbehave(self):
        return [[0, 1], [2]]


class Refuses(OnShortReadouts):
    def misbehave(self):
        return None


class NeverRefuses(Right):
    def decode(self, received):
        try:
            return super().decode(received)
        except DecodingError:
            return [0] * self.spec.k


class NeedsSortedInput(Right):
    def decode(self, received):
        sizes = [sum(pair) for pair in received]
        return super().decode(received) if sizes == sorted(sizes) else None


class FlipsLastBit(Right):
    def encode(self, message):
        return super().encode([*message[:-1], message[-1] ^ message[0]])
