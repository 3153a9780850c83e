"""Messages to ordered strings and back, in linear time: a range coder on a 56-bit window.

Step i of the walk is bit (i − 1)/2 from the front, inverted, for odd i, and bit i/2 − 1 from the
back for even i. A walk shorter than its string leaves the middle of the string alone.
"""

import numpy as np

from ..jit import Array, high_product, kernel

_WINDOW = 56  # part of the frozen mapping from messages to codewords
_LEAST_WIDTH = 2 ** (_WINDOW - 8)  # below this, the window moves down by a byte
_LEAP = 16  # pairs of steps that one vector instruction sums


@kernel
def _share(width: int, zeros: int, i: int, reciprocals: Array) -> int:
    """⌊width · zeros / left⌋ at step i, for zeros < left, without a division.

    `ratio` is zeros / left in units of 2^−64. Its error can change the high half of the product
    only if the low half is within 3 · width of overflowing."""
    ratio = zeros * reciprocals[i, 0] + (zeros * reciprocals[i, 1] >> 32)  # less than 3 too low
    share = high_product(width, ratio)
    if np.uint64(width * ratio) >= np.uint64(~(3 * width)):  # seldom: it may carry
        left = len(reciprocals) - i
        share += width * zeros - share * left >= left  # exact, though both products wrap
    return share


@kernel
def _ones(bits: Array) -> int:
    total = np.int32(0)  # narrow, so that more of them fit a vector
    for i in range(len(bits)):
        total = np.int32(total + bits[i])
    return np.int64(total)  # pyright: ignore[reportReturnType]


@kernel
def _unrank(messages: Array, zeros_in_all: int, reciprocals: Array, strings: Array) -> None:
    """The message is a `number` below `width`. Each step splits the width in proportion to the
    zeros and ones that are left, and keeps the part that holds the number."""
    k, n, length = messages.shape[1], strings.shape[1], len(reciprocals)
    for w in range(len(messages)):
        read = k - 8 * max(0, (k + 8 - _WINDOW) // 8)  # leaves whole bytes to be read later
        width, number, zeros, height = 1 << read, 0, zeros_in_all, 0
        for i in range(read):
            number = number << 1 | messages[w, i]
        for i in range(length):
            share = width if zeros == length - i else _share(width, zeros, i, reciprocals)
            up = np.int64(number >= share)
            number, zeros = number - share * up, zeros - 1 + up
            width = width - share if up else share
            while width < _LEAST_WIDTH and read < k:
                for _ in range(8):
                    number, width, read = number << 1 | messages[w, read], width << 1, read + 1
            height += 2 * up - 1  # above the lowest point so far
            up, height = up | (height < 0), max(height, 0)  # a step to a new low is turned up
            if i & 1:
                strings[w, i >> 1] = 1 - up
            elif i:
                strings[w, n - (i >> 1)] = up


@kernel
def _unlift(string: Array, end: int, steps: Array) -> None:
    """The string of fixed weight behind a walk: its lowest unmatched up-steps go down."""
    length, last = len(steps), len(string) - 1
    steps[0], rest = 1, steps[1:]
    for i in range(len(rest) // 2):
        rest[2 * i], rest[2 * i + 1] = 1 - string[i], string[np.uint64(last - i)]
    if len(rest) % 2:
        rest[-1] = 1 - string[len(rest) // 2]
    # The walk last visits height h just before its (h + 1)-th unmatched up-step. Heights move
    # by at most 1 a step, so a whole stretch can be passed over while the wanted one is far.
    height = 2 * _ones(steps) - length
    wanted, i = (height - end) // 2 - 1, length
    while wanted >= 0 and i:
        stretch = steps[max(0, i - (height - wanted)) : i]
        i, height = i - len(stretch), height + len(stretch) - 2 * _ones(stretch)
        if height == wanted:
            steps[i], wanted = 0, wanted - 1


@kernel
def _rank(
    strings: Array,
    end: int,
    k: int,
    reciprocals: Array,
    packed: Array,
    carries: Array,
    steps: Array,
    sums: Array,
) -> None:
    """The inverse of `_unrank`. `sums[b]` collects what is added while the window is b bytes up,
    so carries are passed on only once, at the end."""
    length = len(steps)
    for w in range(len(strings)):
        if not carries[w]:
            continue
        _unlift(strings[w], end, steps)
        scale = max(0, (k + 8 - _WINDOW) // 8)  # bytes below the window
        width, number, zeros, free = 1 << (k - 8 * scale), 0, (length - end) // 2, length
        while free and steps[free - 1] == steps[-1]:  # the last run of equal steps is forced
            free -= 1
        sums[:] = 0
        for i in range(free):
            # `up` is a mask, because a branch on a random bit is mispredicted half the time.
            share, up = _share(width, zeros, i, reciprocals), -np.int64(steps[i])
            # share ^ −1 is −share − 1, so the new width is width − share if up, and else share.
            number, width = number + (share & up), ((width + 1) & up) + (share ^ up)
            zeros += ~up  # −1 after a step down
            while width < _LEAST_WIDTH and scale:
                sums[scale], number, width, scale = number, 0, width << 8, scale - 1
        sums[scale] = number
        carries[w] = width > 0  # an empty interval holds no message
        carry = 0
        for byte in range(len(sums)):
            carry += sums[byte]
            packed[w, len(sums) - 1 - byte], carry = carry & 255, carry >> 8


@kernel
def _check_walks(strings: Array, pairs: int, end: int, valid: Array) -> None:
    """Suffix weight − prefix weight must stay at 0 or above, and reach `end` after `pairs`."""
    n = strings.shape[1]
    for w in range(len(strings)):
        string, height, lowest, i = strings[w], 0, 0, 0
        while i < pairs:
            if height >= _LEAP and i + _LEAP <= pairs:  # too high to reach 0 in one leap
                rise = np.int8(0)
                for j in range(_LEAP):
                    rise = np.int8(
                        rise + string[np.uint64(n - i - _LEAP + j)] - string[np.uint64(i + j)]
                    )
                height, i = height + rise, i + _LEAP
                continue
            for j in range(i, min(i + _LEAP, pairs)):
                height += np.int64(string[np.uint64(n - 1 - j)]) - np.int64(string[np.uint64(j)])
                lowest = min(lowest, height)
            i += _LEAP
        valid[w] &= lowest == 0 and height >= end


def check_ordered(strings: Array, valid: Array) -> None:
    """Clear `valid` where a string is not ordered."""
    _check_walks(strings, strings.shape[1] // 2, 0, valid)


class Ballots:
    """Walks of `length` steps that never go below 0 and end at `end` or above; k message bits."""

    def __init__(self, length: int, end: int, k: int) -> None:
        self.length, self.end, self.k = length, end, k
        left = np.arange(length, 0, -1).astype(np.uint64)
        whole, rest = np.divmod(np.uint64(2**64 - 1), left)
        # For each step, 2^64 / (steps left), rounded down, as 64 bits and 32 more after the point.
        self._reciprocals = np.stack([whole, (rest << np.uint64(32)) // left], 1).view(np.int64)

    @classmethod
    def ordered(cls, n: int, k: int) -> "Ballots":
        return cls(n + 1, (n + 1) % 2, k)

    def unrank(self, messages: Array, n: int) -> Array:
        strings = np.zeros((len(messages), n), np.uint8)
        _unrank(messages, (self.length - self.end) // 2, self._reciprocals, strings)
        return strings

    def check(self, strings: Array, valid: Array) -> None:
        """Clear `valid` where a string does not begin and end with such a walk."""
        _check_walks(strings, (self.length - 1) // 2, (self.end - 1) // 2, valid)

    def rank(self, strings: Array, carries: Array, padding: int = 0) -> Array:
        """The messages of the rows marked in `carries`, which is cleared where there is none.

        Up to 8 `padding` zero columns follow each message."""
        steps, sums = np.empty(self.length, np.uint8), np.empty(self.k // 8 + 1, np.int64)
        packed = np.zeros((len(strings), len(sums) + 1), np.uint8)
        _rank(strings, self.end, self.k, self._reciprocals, packed, carries, steps, sums)
        bits, end = np.unpackbits(packed).reshape(len(strings), -1), 8 * len(sums)
        return bits[:, end - self.k : end + padding]
