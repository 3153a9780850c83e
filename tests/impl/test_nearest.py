"""The nearest decoder, against the spec's definition and the true distances."""

import pickle
from itertools import combinations

import numpy as np
import pytest
from small_codes import SMALL

from affixcodes import impl, spec
from affixcodes.spec import AmbiguousError, DecodingError, InputError, Reason
from affixcodes.spec.error_models import error_model
from affixcodes.spec.model import as_readout
from affixcodes.verify import Codebook
from affixcodes.verify.guard.parts import nearest as guard

MODELS = ["edit", "size"]


def sent(name, count, seed=0, **noise):
    code = impl.get_code(name)
    messages = np.random.default_rng(seed).integers(2, size=(count, code.k))
    return (
        code,
        messages,
        impl.corrupt(impl.compose(code.encode_batch(messages)), seed=seed, **noise),
    )


def right(batch, messages):
    return batch.ok & (batch.messages == messages).all(axis=1)


def test_definition_on_a_case_worked_by_hand():
    # 0011 has {0,1} {0,2} {1,2} {2,2}, and 0101 has {0,1} {1,1} {1,2} {2,2}.
    words = [((0, 0, 1, 1),), ((0, 1, 0, 1),)]
    Y = ((0,), (1,), (1, 2), (2, 2))
    found = spec.nearest_among(words, Y, "edit")
    assert (found.codeword, found.errors, found.corrected) == (words[1], 2, (1, 2))
    with pytest.raises(AmbiguousError) as tie:
        spec.nearest_among(words, Y, "size")
    copy = pickle.loads(pickle.dumps(tie.value))
    assert (copy.reason, copy.candidates, copy.errors) == (Reason.AMBIGUOUS, tuple(words), 2)
    for bad in ((words, Y[1:]), (words, Y, "deletion"), ([], Y)):
        with pytest.raises(InputError):
            spec.nearest_among(*bad)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("name", ["mirror:n=8,t=1", "interleaved:h=2,k=2"])
def test_the_guards_count_of_errors_is_the_specs(name, model):
    words = guard.words_of(name)
    masses, count = guard.noisy(words, 30, np.random.default_rng(0)), error_model(model).errors
    expected = [[count(spec.compose(word), as_readout(Y)) for word in words] for Y in masses]
    assert guard.errors_between(words, masses, model).tolist() == expected


@pytest.mark.slow
@pytest.mark.parametrize("name", SMALL)
def test_small_codes_against_brute_force(name):
    rng, words = np.random.default_rng(1), guard.words_of(name)
    for model in MODELS:
        masses = guard.noisy(words, 200, rng)
        guard.compare_batch(name, words, masses, model, 1)
        if words.shape[1] == 1:
            guard.compare_search(spec.get_spec(name).params, words, masses[:60], model, rng)


@pytest.mark.parametrize("name", ["mirror:n=21,t=2", "grs:n=20,t=1", "systematic:n1=11,t=2"])
def test_codes_that_are_searched_before_they_are_listed(name):
    words = impl.get_code(name)._codewords()
    assert len(np.unique(words, axis=0)) == spec.get_spec(name).params.size
    for model in MODELS:
        guard.compare_batch(name, words, guard.noisy(words, 60, np.random.default_rng(2)), model, 2)


def test_systematic_survives_eight_sizes_of_its_nearest_rivals():
    code = impl.get_code("systematic:n1=11,t=2")
    words = guard.words_of(code.name)
    X = impl.compose(words)
    differs = np.array([(one != X).any(axis=2) for one in X])
    pairs = np.argwhere(differs.sum(axis=2) == 18)
    assert len(pairs) and np.sort(differs.sum(axis=2))[:, 1].min() == 18
    a, b = pairs[0]
    Y = np.tile(X[a], (2000, 1, 1))
    for row, sizes in zip(Y, [*combinations(np.flatnonzero(differs[a, b]), 8)][::21]):
        row[[*sizes]] = X[b, [*sizes]]
    batch = code.decode_nearest_batch(Y, "size", messages=False)
    assert (batch.codewords == words[a]).all() and (batch.errors == 8).all()
    ninth = np.flatnonzero(differs[a, b] & (Y[0] == X[a]).all(axis=1))[0]
    Y[0, ninth] = X[b, ninth]
    with pytest.raises(AmbiguousError):
        code.decode_nearest(Y[0], "size")


@pytest.mark.parametrize(
    "name",
    ["lanes:h=3,n=400,t=3", "interleaved:h=2,k=63,t=2", "unary:n1=30,t=3", "mirror:n=3000,t=40"],
)
@pytest.mark.parametrize("model", MODELS)
def test_t_errors_always_decode(name, model):
    code, messages, received = sent(name, 20, errors=impl.get_code(name).t)
    batch = code.decode_nearest_batch(received, model)
    assert right(batch, messages).all()
    assert (batch.corrected == code.decode_batch(received).corrected).all()


def test_heavy_loss_and_no_result_depends_on_the_batch():
    code, messages, received = sent("mirror:n=255,t=4", 600, loss=0.3)
    batch = code.decode_nearest_batch(received, threads=2)
    assert right(batch, messages).mean() > 0.93 and not code.decode_batch(received).ok.any()
    assert (batch.errors == (received == impl.ABSENT).sum(axis=(1, 2))).all()
    assert code.decode_nearest_batch(received[::-1], threads=1).reasons == batch.reasons[::-1]
    row = batch.reasons.index(Reason.AMBIGUOUS)
    with pytest.raises(AmbiguousError) as tie:
        code.decode_nearest(received[row])
    assert (
        tie.value.complete and code.encode(messages[row]).tolist() in tie.value.candidates.tolist()
    )
    assert all(word in spec.get_spec(code.name) for word in tie.value.candidates)


def test_junk_is_given_up_and_a_vast_tie_is_cut_short():
    junk = np.random.default_rng(0).integers(np.arange(2, 257)[:, None], size=(255, 2))
    with pytest.raises(DecodingError, match="gave-up"):
        impl.get_code("mirror:n=255,t=4").decode_nearest(junk)
    code, _, received = sent("ordered:n=500", 1, loss=0.3)
    with pytest.raises(AmbiguousError) as tie:
        code.decode_nearest(received[0])
    assert not tie.value.complete and len(np.unique(tie.value.candidates, axis=0)) == 4096


def test_a_codebook_that_holds_a_string_and_its_reversal():
    code = impl.get_code(Codebook([[0, 0, 1, 1], [1, 1, 0, 0], [1, 1, 1, 0]]))
    batch = code.decode_nearest_batch(
        impl.compose([[[0, 0, 1, 1]], [[0, 1, 1, 1]]]), messages=False
    )
    assert batch.reasons == [Reason.AMBIGUOUS, None] and batch.errors.tolist() == [0, 0]
    assert batch[1].codeword.tolist() == [[1, 1, 1, 0]]


def test_numbers_mean_their_value():
    code, messages, clean = sent("mirror:n=300,t=4", 200)
    narrow = impl.corrupt(clean, np.uint8(130), seed=np.int8(3), loss=np.float32(0.5))
    assert np.array_equal(narrow, impl.corrupt(clean, 130, seed=3, loss=0.5))
    batch = code.decode_nearest_batch(clean, threads=np.uint8(2))
    assert (batch[np.uint8(199)].message == messages[199]).all() and batch[True].errors == 0
    assert len(code.decode_nearest_batch(clean[:0])) == 0
    for call in (
        lambda: batch[1.0],
        lambda: code.decode_batch(clean, threads="2"),
        lambda: code.encode_batch(messages, threads=1.5),
        lambda: code.decode_nearest(clean[0], None),
        lambda: impl.corrupt(clean, 1.5),
        lambda: impl.corrupt(clean, 1, seed=-1),
        lambda: impl.corrupt(clean, loss=float("nan")),
    ):
        with pytest.raises(InputError):
            call()
