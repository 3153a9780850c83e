"""Defines what every decoder must return for a readout: the decoding contract.

For a codeword c and a readout Y, f counts the sizes at which Y does not hold exactly 2h
compositions, and e the other sizes at which Y differs from M(c). A code for t errors decodes Y
to the codeword with 2e + f ≤ 2t, and refuses Y if there is none.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from .errors import DecodingError, InputError, Reason
from .model import Readout, Word, compose, differing_sizes, distance


@dataclass(frozen=True)
class Decoded:
    codeword: Word
    corrected: tuple[int, ...]  # the sizes at which the readout differs from M(codeword)


def erasures(Y: Readout, h: int) -> int:
    """The contract's f: the number of sizes that do not have exactly 2h compositions."""
    return sum(len(Y_j) != 2 * h for Y_j in Y)


def cost(word: Word, Y: Readout) -> int:
    """2e + f, where e + f is the distance."""
    return 2 * distance(compose(word), Y) - erasures(Y, len(word))


def decode_by_search(codewords: Iterable[Word], Y: Readout, h: int, t: int) -> Decoded:
    """The contract's answer among `codewords`."""
    if erasures(Y, h) > 2 * t:
        raise DecodingError(Reason.TOO_MANY_ERASURES)
    near = [word for word in codewords if cost(word, Y) <= 2 * t]
    if not near:
        raise DecodingError(Reason.NO_CODEWORD)
    if len(near) > 1:
        raise InputError(f"these words are no code for t = {t}: {len(near)} fit the readout")
    return Decoded(near[0], differing_sizes(compose(near[0]), Y))


def filled(Y: Readout, h: int) -> Readout:
    """The proofs' "without loss of generality": drop extra compositions, pad with (j, 0)."""
    return tuple((0,) * (2 * h - len(Y_j)) + Y_j[: 2 * h] for Y_j in Y)


def ranked_masses(Y: Readout, h: int, rank: int) -> list[int | None]:
    """The mass of a given rank (0 is the least) at each size, or None where it is erased."""
    return [Y_j[rank] if len(Y_j) == 2 * h else None for Y_j in Y]


def residues(masses: Iterable[int | None], modulus: int) -> list[int | None]:
    return [None if b is None else b % modulus for b in masses]


def read_bits(masses: list[int | None]) -> list[int | None]:
    """Proposition 8: t_j = (b_j − b_{j−1}) mod 2, erased where either mass is."""
    return [None if a is None or b is None else (b - a) % 2 for a, b in zip([0, *masses], masses)]
