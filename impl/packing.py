"""Splits a file into messages, with its length and checksums, and joins them again.

docs/formats.md has the layout.
"""

import struct
from collections.abc import Iterator
from hashlib import sha256
from itertools import pairwise
from typing import NamedTuple
from zlib import crc32

import numpy as np

from ..spec.errors import InputError
from .jit import Array

MAX_PACKED_BYTES = 2**26

_MAGIC = b"AFX1"
_HEADER = struct.Struct(">4sQ16s")  # magic, length, the start of the SHA-256
_FRAME, _CRC = 256, 4
_START = _HEADER.size + _CRC


class Unpacked(NamedTuple):
    data: bytes | None  # None unless every check passes
    missing: list[range]  # blocks that are needed but were not given
    damaged: list[range]  # blocks that decoded, among which a checksum finds a wrong one


def _sealed(number: int, frame: bytes) -> bytes:
    """A frame with its CRC, which starts from the frame's number so that a misplaced one fails."""
    return frame + crc32(frame, number).to_bytes(_CRC)


def _stream_bytes(length: int) -> int:
    return _START + length + _CRC * -(-length // _FRAME)


def block_count(length: int, k: int) -> int:
    if k == 0:
        raise InputError("this code has a single codeword, so it stores nothing")
    return -(-8 * _stream_bytes(length) // k)


def to_messages(data: bytes, k: int, step: int) -> Iterator[Array]:
    """Rows of k bits, `step` at a time; block 0 is the first."""
    sealed = bytearray(_sealed(0, _HEADER.pack(_MAGIC, len(data), sha256(data).digest()[:16])))
    for number, at in enumerate(range(0, len(data), _FRAME), 1):
        sealed += _sealed(number, data[at : at + _FRAME])
    stream, count = np.frombuffer(sealed, np.uint8), block_count(len(data), k)
    for first in range(0, count, step):
        (byte, skipped), bits = divmod(first * k, 8), min(step, count - first) * k
        yield np.unpackbits(stream[byte:], count=skipped + bits)[skipped:].reshape(-1, k)


class Unpacker:
    """Gathers the messages of a file, in any order, at one bit for each of theirs."""

    def __init__(self, k: int) -> None:
        self._k, self._most = k, block_count(MAX_PACKED_BYTES, k)
        self._stream = np.zeros(self._most * k // 8 + 1, np.uint8)  # costs only what is written
        self._given = np.zeros(0, bool)

    def add(self, blocks: Array, messages: Array) -> None:
        """Each block may come once. Spare blocks are ignored."""
        useful = blocks < self._most
        blocks, messages = blocks[useful], messages[useful]
        if (needed := int(blocks.max(initial=-1)) + 1) > len(self._given):
            self._given = np.pad(self._given, (0, needed + needed // 4 - len(self._given)))
        self._given[blocks] = True
        firsts = np.flatnonzero(np.diff(blocks, prepend=-2) != 1).tolist()
        for first, stop in pairwise([*firsts, len(blocks)]):
            byte, skipped = divmod(int(blocks[first]) * self._k, 8)
            bits = np.concatenate([np.zeros(skipped, np.uint8), messages[first:stop].ravel()])
            packed = np.packbits(bits)
            self._stream[byte : byte + len(packed)] |= packed  # neighbours may share a byte

    def result(self) -> Unpacked:
        header, known = self._frame(0, 0, _START), len(np.trim_zeros(self._given, "b"))
        if not header or not header.startswith(_MAGIC):
            start = self._span(0, _START)
            missing = self._missing(max(start.stop, known))
            return Unpacked(None, missing, [] if header is None else [start])
        _, length, digest = _HEADER.unpack(header)
        if length > MAX_PACKED_BYTES:
            raise InputError(f"the packed file is past the limit of {MAX_PACKED_BYTES >> 20} MiB")
        end, data, damaged = _stream_bytes(length), bytearray(), []
        for number, at in enumerate(range(_START, end, _FRAME + _CRC), 1):
            stop = min(at + _FRAME + _CRC, end)
            if (frame := self._frame(number, at, stop)) == b"":
                damaged.append(self._span(at, stop))
            data += frame or b""
        missing = self._missing(block_count(length, self._k))
        if missing or damaged:
            return Unpacked(None, missing, damaged)
        if sha256(data).digest()[:16] != digest:
            return Unpacked(None, [], [self._span(0, end)])
        return Unpacked(bytes(data), [], [])

    def _span(self, start: int, stop: int) -> range:
        """The blocks that hold these bytes."""
        return range(8 * start // self._k, -(-8 * stop // self._k))

    def _frame(self, number: int, start: int, stop: int) -> bytes | None:
        """None if a block is missing; empty if the checksum fails."""
        needed = self._span(start, stop)
        if np.count_nonzero(self._given[needed.start : needed.stop]) < len(needed):
            return None
        sealed = self._stream[start:stop].tobytes()
        return sealed[:-_CRC] if sealed == _sealed(number, sealed[:-_CRC]) else b""

    def _missing(self, count: int) -> list[range]:
        given = np.pad(self._given[:count], (0, max(0, count - len(self._given))))
        edges = np.flatnonzero(np.diff(given, prepend=True, append=True)).tolist()
        return list(map(range, edges[::2], edges[1::2]))


def gaps(span: range, present: Array) -> list[range]:
    """The stretches of `span` that hold none of these ascending block numbers."""
    first, last = np.searchsorted(present, [span.start, span.stop])
    edges = [span.start - 1, *present[first:last].tolist(), span.stop]
    return [range(a + 1, b) for a, b in pairwise(edges) if b > a + 1]
