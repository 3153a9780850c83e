"""The fast codecs of `weighed` and its nearest search, against the spec and brute force."""

from itertools import combinations

import numpy as np
import pytest

from affixcodes import impl
from affixcodes.impl.codecs import weighed_seeds
from affixcodes.impl.components.forced import GrowingWords, follow
from affixcodes.impl.nearest.findings import Findings
from affixcodes.impl.nearest.pair_search import PairSearch
from affixcodes.impl.nearest.scores import best_in_list, tagged
from affixcodes.spec import DecodingError, InputError, Reason, compose, get_spec
from affixcodes.spec.components.forced import is_forced


def random_messages(code, count, seed=0):
    return np.random.default_rng(seed).integers(2, size=(count, code.k), dtype=np.uint8)


def as_tuples(word):
    return tuple(map(tuple, word.tolist()))


def crowded_words(h, n, count):
    """Ordered strings with weight i modulo h, so short that many words are not forced."""
    strings = np.random.default_rng(h * n).integers(2, size=(20_000, n), dtype=np.uint8)
    strings = strings[(strings.cumsum(axis=1) <= strings[:, ::-1].cumsum(axis=1)).all(axis=1)]
    return np.stack([strings[strings.sum(axis=1) % h == i][:count] for i in range(h)], axis=1)


@pytest.mark.parametrize(("h", "n"), [(3, 9), (4, 12), (5, 17), (6, 26)])
def test_encoder_and_decoder_know_the_forced_words_of_the_spec(h, n):
    words = crowded_words(h, n, 150)
    forced = np.array([is_forced(as_tuples(word)) for word in words])
    assert 5 <= forced.sum() <= len(words) - 5
    growing, rows = GrowingWords(len(words), h, n), np.arange(len(words))
    for i in range(h):
        rows = rows[growing.offer(rows, np.full(len(rows), i), words[rows, i])]
    assert rows.tolist() == np.flatnonzero(forced).tolist()
    followed, found = follow(impl.compose(words))
    assert (found == forced).all() and (followed[found] == words[found]).all()


@pytest.mark.parametrize("name", ["h=3,n=36", "h=5,n=101", "h=2,n=301,t=3"])
def test_constant_repeated_and_random_messages_match_the_spec(name):
    code, spec = impl.get_code(f"weighed:{name}"), get_spec(f"weighed:{name}")
    messages = random_messages(code, 8)
    messages[0], messages[1], messages[2] = 0, 1, np.tile(messages[2, : code.k // code.h], code.h)
    words = code.encode_batch(messages)
    assert [*map(as_tuples, words)] == [spec.encode(message) for message in messages.tolist()]
    decoded = code.decode_batch(impl.corrupt(impl.compose(words), code.t))
    assert decoded.ok.all() and (decoded.messages == messages).all()


def test_sixteen_strings():
    code = impl.get_code("weighed:h=16,n=1024")
    messages = random_messages(code, 6)
    messages[0] = 0
    words = code.encode_batch(messages)
    assert (code.decode_batch(impl.compose(words)).messages == messages).all()
    assert as_tuples(words[0]) in get_spec(code.name)


def test_every_changed_mass_gets_the_answer_of_the_spec():
    code, spec = impl.get_code("weighed:h=3,n=37"), get_spec("weighed:h=3,n=37")
    masses = impl.compose(code.encode(random_messages(code, 1)[0]))
    changes = np.eye(masses.size, dtype=np.int32).reshape(-1, *masses.shape)
    readouts = np.concatenate([masses + changes, masses - changes])
    for readout, reason in zip(readouts, code.decode_batch(readouts).reasons):
        with pytest.raises(DecodingError) as refusal:
            spec.decode(readout.tolist())
        assert refusal.value.reason is reason


def test_a_message_that_no_seed_serves_is_an_error(monkeypatch):
    monkeypatch.setattr(weighed_seeds.GrowingWords, "offer", lambda self, rows, slots, _: slots < 2)
    code = impl.get_code("weighed:h=3,n=36")
    with pytest.raises(InputError, match=r"no seed gives string 2 .* use lanes"):
        code.encode(np.zeros(code.k, int))


@pytest.mark.parametrize("model", ["edit", "size"])
@pytest.mark.parametrize("name", ["n=7", "n=8", "n=19,t=1", "n=20,t=1"])
@pytest.mark.slow
def test_the_search_finds_the_whole_tie_that_the_list_does(name, model):
    code, rng = impl.get_code(f"weighed:h=2,{name}"), np.random.default_rng(0)
    codewords = code._codewords()
    clean = impl.compose(codewords[rng.integers(len(codewords), size=20)])
    noise = {"loss": 0.25 if model == "edit" else 0.08, "misread": 0.08, "spurious": 0.1}
    Y, found = tagged(impl.corrupt(clean, **noise), 2, model), Findings(20, 2, code.n, 10**4)
    PairSearch(code._params, code._contains).run(Y, np.arange(20), 2**26, found)
    assert found.complete.sum() >= 17
    for row in np.flatnonzero(found.complete):
        loss, words, _ = best_in_list(codewords, Y, row, 10**4)
        assert found.score[row] == Y.most(np.array([row]), 2)[0] - loss
        assert sorted(map(as_tuples, found.tied[row])) == sorted(map(as_tuples, words))


@pytest.mark.parametrize("noise", [{"loss": 0.1}, {"misread": 0.02, "spurious": 0.05}])
def test_the_nearest_codeword_goes_far_beyond_t(noise):
    code = impl.get_code("weighed:h=2,n=256,t=4")
    messages = random_messages(code, 10)
    readouts = impl.corrupt(impl.compose(code.encode_batch(messages)), **noise)
    assert not code.decode_batch(readouts).ok.any()
    assert (code.decode_nearest_batch(readouts).messages == messages).all()


def test_a_tie_between_long_words_is_listed():
    """Without checks, a lost position hides whether a string has 01 or 10 there."""
    code = impl.get_code("weighed:h=2,n=200")
    word = code.encode(random_messages(code, 1)[0])
    masses = impl.compose(word)
    j = 60 + np.flatnonzero(word[0, 59:99] != word[0, 60:100])[0]
    masses[[j - 1, 200 - j - 1]] = impl.ABSENT
    with pytest.raises(DecodingError) as tie:
        code.decode_nearest(masses)
    assert tie.value.reason is Reason.AMBIGUOUS and tie.value.complete and tie.value.errors == 8
    words = [*map(as_tuples, tie.value.candidates)]
    differing = sum(c[j - 1] != c[j] for side in (word, word[:, ::-1]) for c in side)
    assert as_tuples(word) in words and len(words) == 2**differing
    assert all(compose(a) != compose(b) for a, b in combinations(words, 2))
