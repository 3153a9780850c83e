"""A file as messages, with its length and checksums. docs/formats.md has the layout."""

import struct
from hashlib import sha256
from itertools import pairwise
from typing import NamedTuple
from zlib import crc32

import numpy as np

from ..spec.errors import InputError
from .jit import Array

_MAGIC = b"AFX1"
_HEADER = struct.Struct(">4sQ16s")  # magic, length, the start of the SHA-256
_FRAME, _CRC = 256, 4
_START = _HEADER.size + _CRC


class Unpacked(NamedTuple):
    data: bytes | None  # None unless every check passes
    missing: list[range]  # blocks that are needed but were not given
    damaged: list[range]  # blocks that decoded, among which a checksum finds a wrong one


def _sealed(number: int, frame: bytes) -> bytes:
    """The number seeds the CRC, so a frame in the wrong place fails too."""
    return frame + crc32(frame, number).to_bytes(_CRC)


def _stream_bytes(length: int) -> int:
    return _START + length + _CRC * -(-length // _FRAME)


def block_count(length: int, k: int) -> int:
    if k == 0:
        raise InputError("this code has a single codeword, so it stores nothing")
    return -(-8 * _stream_bytes(length) // k)


def to_messages(data: bytes, k: int) -> Array:
    """Rows of k bits; block 0 is the first."""
    header = _HEADER.pack(_MAGIC, len(data), sha256(data).digest()[:16])
    frames = [header, *(data[i : i + _FRAME] for i in range(0, len(data), _FRAME))]
    stream = np.frombuffer(b"".join(map(_sealed, range(len(frames)), frames)), np.uint8)
    return np.unpackbits(stream, count=block_count(len(data), k) * k).reshape(-1, k)


def from_messages(blocks: Array, messages: Array) -> Unpacked:
    """The file, from ascending block numbers and their messages. Spare blocks are ignored."""
    k = messages.shape[1]
    block_count(0, k)

    def span(start: int, stop: int) -> range:
        return range(8 * start // k, -(-8 * stop // k))

    def frame(number: int, start: int, stop: int) -> bytes | None:
        """None if a block is missing; empty if the checksum fails."""
        needed = span(start, stop)
        first, last = np.searchsorted(blocks, [needed.start, needed.stop])
        if last - first < len(needed):
            return None
        sealed = np.packbits(
            messages[first:last].ravel()[8 * start % k :][: 8 * (stop - start)]
        ).tobytes()
        return sealed[:-_CRC] if sealed == _sealed(number, sealed[:-_CRC]) else b""

    header = frame(0, 0, _START)
    if not header or not header.startswith(_MAGIC):
        known = max(span(0, _START).stop, int(blocks.max(initial=0)) + 1)
        return Unpacked(
            None, gaps(range(known), blocks), [] if header is None else [span(0, _START)]
        )
    _, length, digest = _HEADER.unpack(header)
    end, given = _stream_bytes(length), (int(blocks[-1]) + 1) * k // 8
    bounds = [
        (at, min(at + _FRAME + _CRC, end)) for at in range(_START, min(end, given), _FRAME + _CRC)
    ]
    frames = [frame(number, *bound) for number, bound in enumerate(bounds, 1)]
    missing = gaps(range(block_count(length, k)), blocks)
    damaged = [span(*bound) for bound, found in zip(bounds, frames) if found == b""]
    if missing or damaged:
        return Unpacked(None, missing, damaged)
    data = b"".join(filter(None, frames))
    return (
        Unpacked(data, [], [])
        if sha256(data).digest()[:16] == digest
        else Unpacked(None, [], [span(0, end)])
    )


def gaps(span: range, present: Array) -> list[range]:
    """The stretches of `span` that hold none of these ascending block numbers."""
    first, last = np.searchsorted(present, [span.start, span.stop])
    edges = [span.start - 1, *present[first:last].tolist(), span.stop]
    return [range(a + 1, b) for a, b in pairwise(edges) if b > a + 1]
