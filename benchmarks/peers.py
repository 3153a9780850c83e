"""Decoders beside bchlib and galois, per word with 11 errors, on one core."""

from collections.abc import Callable, Iterator

import bchlib
import galois
import numba
import numpy as np
from timing import Row, best_of, duration

from affixcodes import impl
from affixcodes.impl.components.bch import Bch
from affixcodes.impl.components.grs import Grs
from affixcodes.impl.jit import Array
from affixcodes.spec.components.bch import BchParams

WORDS, ERRORS, GALOIS_WORDS = 16_000, 11, 20
rng = np.random.default_rng(0)


def _with_errors(words: Array, q: int) -> Array:
    received = words.copy()
    for row in received:
        at = rng.choice(len(row), ERRORS, replace=False)
        row[at] = (row[at] + rng.integers(1, q, ERRORS)) % q
    return received


def _bchlib() -> Callable[[], None]:
    """904 data bits and 110 check bits: the longest word of whole bytes at m = 10."""
    code = bchlib.BCH(ERRORS, m=10)
    data = [rng.bytes(113) for _ in range(WORDS)]
    checks = [code.encode(word) for word in data]
    bits = _with_errors(
        np.unpackbits(np.frombuffer(b"".join(data), np.uint8)).reshape(WORDS, -1), 2
    )
    received = [row.tobytes() for row in np.packbits(bits, axis=1)]

    def run() -> None:  # finding the errors; bchlib's separate call to flip them is left out
        assert all(code.decode(word, check) == ERRORS for word, check in zip(received, checks))

    return run


def _component(code: Bch | Grs, words: Array, q: int) -> Callable[[], None]:
    """In blocks, as the codecs call it. The time includes a copy, since decoding is in place."""
    blocks = np.split(_with_errors(words, q), WORDS // 125)
    corrected = np.concatenate(blocks)
    assert code.decode(corrected).all() and (corrected == words).all()

    def run() -> None:
        assert all(code.decode(block.copy()).all() for block in blocks)

    return run


def _galois(code: galois.BCH | galois.ReedSolomon) -> Callable[[], None]:
    messages = code.field.Random((GALOIS_WORDS, code.k), seed=0)
    received = code.field(_with_errors(np.array(code.encode(messages), np.int64), code.field.order))

    def run() -> None:
        assert (code.decode(received) == messages).all()

    return run


def _codec(name: str, threads: int = 1) -> Callable[[], None]:
    code = impl.get_code(name)
    messages = rng.integers(2, size=(WORDS, code.k), dtype=np.uint8)
    received = impl.corrupt(impl.compose(code.encode_batch(messages)), ERRORS, kind="substitute")

    assert (code.decode_batch(received).messages == messages).all()

    def run() -> None:
        assert code.decode_batch(received, threads=threads).ok.all()

    return run


def measure() -> Iterator[Row]:
    numba.set_num_threads(1)  # galois would use every core
    bch, grs = Bch(BchParams.for_length(1023, 23)), Grs(1031, range(1, 1031), [1] * 1030, 22)
    grs_words = rng.integers(1031, size=(WORDS, 1030), dtype=np.int32)
    grs_words[:, -22:] = -1
    grs.decode(grs_words)
    syndrome, mirror = "syndrome:n1=512,n2=511,t=11", "mirror:n=1535,t=11"
    batches = best_of(
        9,
        _bchlib(),
        _component(bch, bch.encode(rng.integers(2, size=(WORDS, 913))), 2),
        _component(grs, grs_words, 1031),
        _codec(syndrome),
        _codec(syndrome, threads=2),
        _codec(mirror),
    )
    peer, our_bch, our_grs, one, two, ours = (total / WORDS for total in batches)
    peers = (
        _galois(galois.BCH(1023, d=23)),
        _galois(galois.ReedSolomon(1030, 1008, field=galois.GF(1031))),
    )
    galois_bch, galois_rs = (total / GALOIS_WORDS for total in best_of(3, *peers))

    def ratio(a: float, b: float, peer_name: str) -> str:
        return f"{duration(a)}; {peer_name} {duration(b)}; ratio {a / b:.2f}"

    yield Row(
        "BCH(1023,913)",
        f"{ratio(our_bch, peer, 'bchlib')}; galois {duration(galois_bch)}",
        "ratio ≤ 1",
        our_bch <= peer,
    )
    faster = galois_rs / our_grs
    yield Row(
        "GRS(1030,1008) over GF(1031)",
        f"{duration(our_grs)}; galois {duration(galois_rs)}; {faster:.0f} times faster",
        "≥ 200 times",
        faster >= 200,
    )
    yield Row(
        f"{syndrome}, masses to message", ratio(one, peer, "bchlib"), "ratio ≤ 10", one <= 10 * peer
    )
    yield Row(
        "the same on two cores",
        f"{duration(two)}; {one / two:.2f} times one core",
        "> 1.5 times",
        one / two > 1.5,
    )
    yield Row(f"{mirror}, masses to message", ratio(ours, one, "syndrome"))
