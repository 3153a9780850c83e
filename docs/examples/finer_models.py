"""Two codes for errors that are counted by compositions. docs/error-models.md explains them."""

from affixcodes.spec import ParameterError, construction, prefix_weights, suffix_weights

PRIMITIVE = {3: 0xB, 4: 0x13, 5: 0x25, 6: 0x43, 7: 0x83, 8: 0x11D, 9: 0x211, 10: 0x409}


def bch_rows(length, distance):
    """The binary check matrix of a shortened BCH code, for an odd distance."""
    m = max(3, length.bit_length())
    if m not in PRIMITIVE:
        raise ParameterError("n must be at most 1024")
    powers = [1]
    while len(powers) < 2**m - 1:
        doubled = 2 * powers[-1]
        powers.append(doubled ^ PRIMITIVE[m] if doubled >> m else doubled)
    return [
        [powers[root * i % len(powers)] >> bit & 1 for i in range(length)]
        for root in range(1, distance - 1, 2)
        for bit in range(m)
    ]


def checked_parities(c, n, distance):
    """Heights of at least 2 from size 2 on, and weights whose parities form a BCH codeword."""
    P, S = prefix_weights(c), suffix_weights(c)
    weights = [*P[: n // 2], *S[: (n - 1) // 2]]
    return [
        [S[j - 1] - P[j - 1] >= min(j, 2) for j in range(1, n // 2 + 1)],
        [
            sum(weight for weight, entry in zip(weights, row) if entry) % 2 == 0
            for row in bch_rows(len(weights), distance)
        ],
    ]


@construction
def edits(c, n, t=4):
    """Survives t edits, for t up to 4."""
    return checked_parities(c, n, distance=(t + 1) | 1)


@construction
def deletions(c, n, t=4):
    """Survives t deletions, for t up to 9."""
    return checked_parities(c, n, distance=(t // 2 + 1) | 1)
