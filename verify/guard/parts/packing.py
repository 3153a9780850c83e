"""Check packed files against the layout in docs/formats.md."""

from hashlib import sha256
from itertools import groupby, product
from typing import Any
from zlib import crc32

import numpy as np

from ....impl.jit import Array
from ....impl.packing import Unpacked, Unpacker, block_count, gaps, to_messages
from ..findings.mismatch import expect, expect_refusal

Rng = np.random.Generator

_LARGEST_FILE = 2**26


def _frames(data: bytes, start: bytes | None = None) -> list[bytes]:
    """Each with its checksum. `start` replaces the first bytes of the header."""
    header = b"AFX1" + len(data).to_bytes(8) + sha256(data).digest()[:16]
    header = header if start is None else start + header[len(start) :]
    frames = [header, *(data[at : at + 256] for at in range(0, len(data), 256))]
    return [frame + crc32(frame, number).to_bytes(4) for number, frame in enumerate(frames)]


def _messages(frames: list[bytes], k: int) -> Array:
    bits = np.unpackbits(np.frombuffer(b"".join(frames), np.uint8))
    return np.pad(bits, (0, -len(bits) % k)).reshape(-1, k)


def _labelled(*values: Any) -> dict[str, Any]:
    return dict(zip(Unpacked._fields, values))


def _unpacked(blocks: Array, messages: Array, rng: Rng) -> dict[str, Any]:
    """Given in pieces, some in order and some not."""
    unpacker, pieces = Unpacker(messages.shape[1]), np.array_split(np.arange(len(blocks)), 4)
    for i in rng.permutation(len(pieces)):
        rows = pieces[i] if i else rng.permutation(pieces[i])
        unpacker.add(blocks[rows], messages[rows])
    return _labelled(*unpacker.result())


def _stretches(numbers: list[int]) -> list[range]:
    runs = ([*run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]))
    return [range(run[0][1], run[-1][1] + 1) for run in runs]


def _blocks_of(start: int, stop: int, k: int) -> range:
    return range(8 * start // k, (8 * stop - 1) // k + 1)


def _check_damage(data: bytes, k: int, rng: Rng) -> None:
    frames = _frames(data)
    messages, ends = _messages(frames, k), np.cumsum([0, *map(len, frames)]).tolist()
    blocks, header = np.arange(len(messages)), _blocks_of(0, ends[1], k)
    given = {"length": len(data), "k": k}
    for lost in ({0}, {len(blocks) - 1}, {*rng.integers(len(blocks), size=5).tolist()}):
        kept = np.delete(blocks, [*lost])
        if lost & {*header}:  # without the length, only blocks before the last one are missed
            lost = {block for block in lost if block < max(header.stop, kept.max(initial=0))}
        wanted = _labelled(None, _stretches(sorted(lost)), [])
        expect(_unpacked(kept, messages[kept], rng), wanted, "unpacking with gaps", **given)
    for number in {0, len(frames) - 1, len(frames) // 2}:
        spoilt = messages.copy()
        spoilt.ravel()[rng.integers(8 * ends[number], 8 * ends[number + 1])] ^= 1
        wanted = _labelled(None, [], [_blocks_of(ends[number], ends[number + 1], k)])
        expect(_unpacked(blocks, spoilt, rng), wanted, "unpacking a wrong bit", **given)
    # Checksums that hold, around the wrong magic and around the wrong hash.
    other_hash = frames[0][:27] + bytes([frames[0][27] ^ 1])
    for start, damaged in ((b"AFX2", header), (other_hash, range(len(blocks)))):
        found = _unpacked(blocks, _messages(_frames(data, start), k), rng)
        expect(found, _labelled(None, [], [damaged]), "unpacking a forgery", **given)


def check_packing(rng: Rng, examples: int) -> int:
    shapes = [*product((0, 1, 255, 256, 257, 1300), (1, 7, 8, 24, 61, 256, 257, 3001))]
    for length, k in [*shapes, (70_000, 967)]:
        data, given = rng.bytes(length), {"length": length, "k": k}
        messages, step = _messages(_frames(data), k), int(rng.choice([1, 3, 64, 10**6])) + 99 // k
        pieces = [*to_messages(data, k, step)]
        expect(np.concatenate(pieces), messages, "to_messages", **given)
        expect({*map(len, pieces[:-1])} <= {step}, True, "the pieces of to_messages", **given)
        expect(block_count(length, k), len(messages), "block_count", **given)
        blocks = np.append(np.arange(len(messages)), [len(messages) + 1, 10**10])
        with_surplus = np.vstack([messages, np.ones((2, k), np.uint8)])
        expect(_unpacked(blocks, with_surplus, rng), _labelled(data, [], []), "unpacking", **given)
        if k > 1:
            _check_damage(data, k, rng)
    _check_limits(rng)
    for _ in range(examples):
        present, (start, stop) = (
            np.flatnonzero(rng.random(12) < 0.6),
            sorted(rng.integers(14, size=2)),
        )
        absent = [block for block in range(start, stop) if block not in present]
        expect(gaps(range(start, stop), present), _stretches(absent), "gaps", present=present)
    return len(shapes) + examples


def _check_limits(rng: Rng) -> None:
    def claiming(length: int) -> dict[str, Any]:
        frames = _frames(b"", b"AFX1" + length.to_bytes(8))
        return _unpacked(np.arange(1), _messages(frames, 256), rng)

    expect_refusal("block_count", block_count, 1, 0)
    expect_refusal("unpacking", claiming, _LARGEST_FILE + 1)
    everything = range(1, (32 + _LARGEST_FILE // 256 * 260) // 32)
    expect(
        claiming(_LARGEST_FILE),
        _labelled(None, [everything], []),
        "unpacking the largest file's header",
    )
