"""Words that an error-free readout spells out one position at a time, with never a choice.

The strings are ordered, and their weights W_i differ. After j positions, string i has a prefix
weight P_i and a suffix weight S_i. Each of the two shows twice in the readout: as it is at size j
(the near size), and subtracted from W_i at size n − j (the far size).
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice, product

from ..model import Masses, Readout, Word, compose, differences, is_ordered

State = tuple[tuple[int, int], ...]  # (P_i, S_i) for each string


def next_states(state: State, weights: Sequence[int], near: Masses, far: Masses) -> Iterator[State]:
    """Every ordered state, one position on, that has these masses at the near and the far size.

    Sorted masses move by 0 or 1, so comparing them rank by rank shows how many of each mass move.
    The strings then take their moves from those lists, in every way that uses them up.
    """
    near_before = sorted(mass for pair in state for mass in pair)
    far_before = sorted(W - mass for W, pair in zip(weights, state) for mass in pair)
    moves = Counter(("near", old, new - old) for old, new in zip(near_before, near))
    moves.update(("far", old, old - new) for old, new in zip(far_before, far))

    def extend(done: State) -> Iterator[State]:
        if len(done) == len(state):
            yield done
            return
        (P, S), W = state[len(done)], weights[len(done)]
        for front, back in product((0, 1), repeat=2):
            taken = (
                ("near", P, front),
                ("near", S, back),
                ("far", W - P, front),
                ("far", W - S, back),
            )
            if P + front <= S + back and all(moves[move] >= taken.count(move) for move in taken):
                moves.subtract(taken)
                yield from extend((*done, (P + front, S + back)))
                moves.update(taken)

    return extend(())


def follow(Y: Readout, weights: Sequence[int]) -> Word | None:
    """The strings of these weights, or None if some position has no next state or several."""
    n, states = len(Y), [((0, 0),) * len(weights)]
    for j in range(1, n // 2 + 1):
        options = list(islice(next_states(states[-1], weights, Y[j - 1], Y[n - j - 1]), 2))
        if len(options) != 1:
            return None
        states += options
    word = []
    for i, W in enumerate(weights):
        front, back = (differences((state[i][end] for state in states[1:]), 2) for end in (0, 1))
        word.append(front + ((W - sum(front + back)) % 2,) * (n % 2) + back[::-1])
    return tuple(word)


def is_forced(word: Word) -> bool:
    """Whether the strings are ordered, differ in weight, and never leave `follow` a choice."""
    weights = [sum(c) for c in word]
    return (
        len(set(weights)) == len(word)
        and all(map(is_ordered, word))
        and follow(compose(word), weights) == word
    )
