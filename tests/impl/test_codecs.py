import json
import os
import pickle
import subprocess
import sys

import numpy as np
import pytest
from small_codes import ROOT

from affixcodes import impl
from affixcodes.impl.channel import KINDS
from affixcodes.spec import DecodingError, InputError, Reason, compose, format_word, get_spec
from affixcodes.spec.bits import format_bits, parse_bits
from affixcodes.spec.families import FAMILIES

VECTORS = sorted(ROOT.glob("tests/vectors/*.json"))
LARGER = [
    "ordered:n=20000",
    "grs:n=20,t=1,p=23",
    "unary:n1=40,t=3",
    "syndrome:n1=3000,t=5,p=2147483647",
    "systematic:n1=2000,t=40,component=concatenated",
    "interleaved:h=5,k=401,t=2,component=concatenated",
    "mirror:n=9001,t=30",
    "lanes:h=3,n=4001,t=3",
]


def random_messages(code, count):
    return np.random.default_rng(0).integers(2, size=(count, code.k), dtype=np.uint8)


def test_every_family_has_frozen_vectors():
    assert {json.loads(path.read_text())["code"].split(":")[0] for path in VECTORS} == {*FAMILIES}


@pytest.mark.parametrize("path", VECTORS, ids=lambda path: path.stem)
def test_codewords_never_change(path):
    stored = json.loads(path.read_text())
    code = impl.get_code(stored["code"])
    for test in stored["encode"]:
        assert format_word(code.encode(parse_bits(test["message"]))) == test["codeword"]
    for test in stored["decode"]:
        batch = code.decode_batch(impl.masses_of(test["received"], code.n)[None])
        assert batch.reasons == [test.get("refused")]
        if batch.ok[0]:
            assert (format_bits(batch[0].message), list(batch[0].corrected)) == (
                test["message"],
                test["corrected"],
            )


@pytest.mark.parametrize("name", LARGER)
def test_long_words_match_the_spec_and_survive_each_kind_of_error(name):
    code, spec = impl.get_code(name), get_spec(name)
    messages = random_messages(code, 4)
    messages[0], messages[1] = 0, 1
    words = code.encode_batch(messages)
    for message, word in zip(messages[:3].tolist(), words):
        assert np.array_equal(word, spec.encode(message))
    assert np.array_equal(impl.compose(words[2]), compose(spec.encode(messages[2].tolist())))
    for kind in KINDS:
        decoded = code.decode_batch(impl.corrupt(impl.compose(words), code.t, kind=kind, code=code))
        assert decoded.ok.all() and (decoded.messages == messages).all()
        assert (
            kind == "mixed"
            or (decoded.corrected.sum(axis=1) == code.t * (1 + (kind == "resize"))).all()
        )


def test_the_range_coder_at_every_alignment_of_its_window():
    for n in range(50, 140):
        code, spec = impl.get_code(f"ordered:n={n}"), get_spec(f"ordered:n={n}")
        messages = random_messages(code, 40)
        words = code.encode_batch(messages)
        assert np.array_equal(words[0], spec.encode(messages[0].tolist()))
        assert (code.decode_batch(impl.compose(words)).messages == messages).all()


def test_a_batch_reports_each_failure_and_zeroes_its_row():
    code = impl.get_code("mirror:n=8,t=1")
    masses = impl.compose(code.encode_batch(np.ones((5, code.k), int))).astype(np.int64)
    masses[1, :3] = impl.ABSENT
    masses[2, :2], masses[3, 0, 0], masses[4, 0, 0] = [[0, 0], [0, 0]], 2, 2**32
    masses[2, 3] = 4
    batch = code.decode_batch(masses)
    invalid = Reason.INVALID_READOUT
    assert batch.reasons == [None, Reason.TOO_MANY_ERASURES, Reason.NO_CODEWORD, invalid, invalid]
    assert batch.ok.tolist() == [True, False, False, False, False]
    assert (
        batch.messages[0].all() and not batch.messages[1:].any() and not batch.codewords[1:].any()
    )
    with pytest.raises(DecodingError, match="no-codeword"):
        code.decode(masses[2])


def test_threads_change_nothing():
    code = impl.get_code("syndrome:n1=300,t=3")
    messages = random_messages(code, 4000)
    received = impl.corrupt(impl.compose(code.encode_batch(messages, threads=3)), 4)
    one, many = (code.decode_batch(received, threads=threads) for threads in (1, 3))
    assert 0 < one.ok.sum() < 4000 and one.reasons == many.reasons
    assert (many.messages[one.ok] == messages[one.ok]).all()


@pytest.mark.parametrize("name", [record.example for record in FAMILIES.values()])
def test_pickling_and_empty_batches(name):
    code = impl.get_code(name)
    copy, message = pickle.loads(pickle.dumps(code)), random_messages(code, 1)[0]
    assert (copy.decode(impl.compose(code.encode(message))).message == message).all()
    assert len(copy.decode_batch(impl.compose(copy.encode_batch(np.zeros((0, code.k), int))))) == 0


def test_grs_gives_codewords_at_lengths_without_messages():
    code, masses = impl.get_code("grs:n=500,t=3"), np.zeros((500, 2), int)
    assert code.decode(impl.corrupt(masses, 3), messages=False).codeword.sum() == 0
    with pytest.raises(InputError, match="only up to n = 28"):
        code.decode(masses)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda code: code.encode([0, 1]), "has 4 bits, not 2"),
        (lambda code: code.encode([0, 1, 2, 0]), "only 0s and 1s"),
        (lambda code: code.encode([0, 1, 256, 0]), "only 0s and 1s"),
        (lambda code: code.encode([0.5, 1, 0, 0]), "must be integers"),
        (lambda code: code.encode("0110"), "must be integers"),
        (lambda code: code.encode_batch([[0], [0, 1]]), "rectangular"),
        (lambda code: code.decode(np.zeros((7, 2), int)), r"shaped \(8, width\)"),
        (lambda code: code.decode_batch(np.zeros((8, 2), int)), r"shaped \(words, 8, width\)"),
        (lambda code: impl.masses_of([(5, 4)], 8), "not a composition"),
        (lambda code: impl.corrupt(np.zeros((8, 2), int), 9), "room for 0 to 8"),
        (lambda code: impl.corrupt(np.zeros((8, 2), int), 1, kind="worst"), "need the code"),
    ],
)
def test_bad_arguments(call, cause):
    with pytest.raises(InputError, match=cause):
        call(impl.get_code("mirror:n=8,t=1"))


@pytest.mark.parametrize(
    ("kind", "counts"), [("insert", {3}), ("delete", {1}), ("substitute", {2}), ("resize", {1, 3})]
)
def test_kinds_of_error(kind, counts):
    clean = impl.compose(np.random.default_rng(0).integers(2, size=(200, 1, 12)))
    damaged = impl.corrupt(clean, 3, kind=kind, seed=5)
    assert (damaged == impl.corrupt(clean, 3, kind=kind, seed=5)).all()
    assert (damaged != impl.corrupt(clean, 3, kind=kind, seed=6)).any()
    assert (damaged <= np.arange(1, 13)[:, None]).all()
    for before, after in zip(clean.tolist(), damaged.tolist()):
        present = [sorted(m for m in row if m != impl.ABSENT) for row in after]
        changed = [len(new) for old, new in zip(before, present) if old != new]
        assert set(changed) == counts and len(changed) == 3 * len(counts)


def test_worst_case_errors_reach_another_codeword():
    code = impl.get_code("mirror:n=8,t=1")
    messages = random_messages(code, 30)
    received = impl.corrupt(impl.compose(code.encode_batch(messages)), 3, kind="worst", code=code)
    decoded = code.decode_batch(received)
    assert (decoded.ok & (decoded.messages != messages).any(axis=1)).sum() > 15


@pytest.mark.slow
def test_with_nowhere_to_cache_kernels_still_run_and_say_so(tmp_path):
    """Permissions do not stop root, so the only cache folder is put below a plain file."""
    (tmp_path / "file").touch()
    settings = {
        "NUMBA_CACHE_DIR": str(tmp_path / "file" / "cache"),
        "NUMBA_CACHE_LOCATOR_CLASSES": "UserProvidedCacheLocator",
    }
    command = [sys.executable, "-m", "affixcodes.cli", "compose", "-"]
    done = subprocess.run(
        command, input="1", env=os.environ | settings, capture_output=True, text=True
    )
    assert (done.returncode, done.stdout) == (0, "zeros,ones\n0,1\n0,1\n")
    assert "Compiling" in done.stderr


def test_the_spec_takes_our_arrays_without_overflow():
    code, spec = impl.get_code("ordered:n=600"), get_spec("ordered:n=600")
    word = code.encode(np.ones(code.k, np.uint8))
    assert compose(word)[-1] == (word.sum(),) * 2 and word.sum() > 255 and word in spec
    assert spec.message(spec.decode(impl.compose(word)).codeword) == (1,) * code.k
