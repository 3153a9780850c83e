"""Upper bounds on the size of any code, by counting. docs/explorer.md derives them."""

from functools import lru_cache
from math import comb


@lru_cache(maxsize=256)
def upper_bound(n: int, t: int, h: int = 1) -> int:
    """No code of h strings of length n that corrects t errors has more codewords."""
    multisets = comb(n + 1, (n + 1) // 2)
    if 2 * t >= n:
        return 1
    if h > 1:  # a readout is a multiset of h such multisets; errors are not accounted for
        return comb(multisets + h - 1, h)
    return min(multisets, _singleton(n, t), _packing(n, t, multisets))


def _singleton(n: int, t: int) -> int:
    """The weight and the masses of all but t of the sizes up to n/2 fix a codeword."""
    kept = n // 2 - t
    return comb(2 * kept + 1, kept) * (n - 2 * kept + 1)


def _packing(n: int, t: int, multisets: int) -> int:
    """With ρ places where two bits can swap, a ball has Σ C(ρ, i), i ≤ t/2, multisets."""
    places, best, few, binomial = n // 2 - 1, multisets, 0, 1
    ball, top = 1, int(t < 2)  # Σ C(ρ, i), and its last term C(ρ, ⌊t/2⌋)
    for rho in range(1, places // 2 + 1):
        few += binomial  # strings with fewer than ρ such places, in units of 2^(n − places)
        binomial = binomial * (places - rho + 1) // rho
        ball = 2 * ball - top
        top = 1 if rho == t // 2 else top * rho // (rho - t // 2) if rho > t // 2 else 0
        # Only ρ near the balance of the two terms can win, so the others are not divided out.
        if (
            few.bit_length() + n - places + ball.bit_length() + 16 > multisets.bit_length()
            or n < 512
        ):
            best = min(best, multisets // ball + (few << n - places))
            if few << n - places > best:
                break
    return best
