"""Users' codecs, each wrong in one way."""

import ctypes
import os
import subprocess
import time
from itertools import count
from pathlib import Path

from affixcodes.spec import DecodingError, get_spec, readout_of


class Right:
    def __init__(self, name):
        self.spec = get_spec(name)

    def encode(self, message):
        return self.spec.encode(message)

    def decode(self, received):
        return self.spec.message(self.spec.decode(readout_of(received, self.spec.n)).codeword)


class OnShortReadouts(Right):
    def decode(self, received):
        short = len(received) < 2 * self.spec.n
        return self.misbehave() if short else super().decode(received)


class Raises(OnShortReadouts):
    def misbehave(self):
        print("noise on stdout")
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


class OnlyDecodes(Right):
    encode = None


class OnlyEncodes(Right):
    decode = None


class Batches(Right):
    def encode_batch(self, messages):
        return [*map(self.encode, messages)]

    def decode_batch(self, readouts, threads=1):
        return [*map(self.answer, readouts)]

    def answer(self, received):
        try:
            return self.decode(received)
        except DecodingError as refusal:
            return refusal


class OnlyBatches:
    def __init__(self, name):
        inner = Batches(name)
        self.encode_batch, self.decode_batch = inner.encode_batch, inner.decode_batch


class DirtyAfterARefusal(Batches):
    def decode_batch(self, readouts, threads=1):
        answers = super().decode_batch(readouts)
        pairs = zip([[], *answers], answers)
        return [None if isinstance(before, DecodingError) else a for before, a in pairs]


class EncodesTheFirstRowAgain(Batches):
    def encode_batch(self, messages):
        return [self.encode(messages[0])] * len(messages)


class SortsItsInput(Batches):
    def decode_batch(self, readouts, threads=1):
        for received in readouts:
            received.sort()
        return super().decode_batch(readouts)


class DropsTheLastShare(Batches):
    def decode_batch(self, readouts, threads=1):
        done = len(readouts) // threads * threads
        return super().decode_batch(readouts[:done]) + [None] * (len(readouts) - done)


class ReusesItsResult(Batches):
    def __init__(self, name):
        super().__init__(name)
        self.result = []

    def decode_batch(self, readouts, threads=1):
        self.result[:] = super().decode_batch(readouts)
        return self.result


class TiresOut(Right):
    """Its state outlives the codec."""

    calls = count()

    def decode(self, received):
        return super().decode(received) if next(self.calls) < 3000 else None


class HangsWithAChild(Right):
    """In native code that holds the GIL, beside a child in a session of its own."""

    def decode(self, received):
        child = subprocess.Popen(["sleep", "600"], start_new_session=True)
        Path("pids.tmp").write_text(f"{os.getpid()} {child.pid}")
        Path("pids.tmp").rename("pids")
        ctypes.PyDLL(None).sleep(600)
