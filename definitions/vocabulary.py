"""What definitions are written in. Each function takes plain bits and symbolic ones."""

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import accumulate
from operator import and_, le
from typing import Any

from ..spec.arguments import integer
from ..spec.errors import InputError
from .symbols import Symbol

_EXACT = {int, Symbol}


def prefix_weights(c: Iterable[Any]) -> tuple[Any, ...]:
    """The weights of the prefixes of sizes 1, …, n."""
    return tuple(accumulate(_exact(c)))


def suffix_weights(c: Iterable[Any]) -> tuple[Any, ...]:
    """The weights of the suffixes of sizes 1, …, n."""
    return tuple(accumulate(_exact(c)[::-1]))


def ordered(c: Iterable[Any]) -> Any:
    """Lemma 1's condition: no prefix is heavier than the suffix of its size."""
    c = _exact(c)
    return reduce(and_, map(le, accumulate(c[: len(c) // 2]), accumulate(c[::-1])), True)


def _exact(c: Iterable[Any]) -> Sequence[Any]:
    """An array's integers would wrap around."""
    try:
        c = tuple(c)
        if _EXACT.issuperset(map(type, c)):
            return c
        return [x if type(x) is Symbol else integer(x) for x in c]
    except TypeError:
        raise InputError("one string of bits is needed here, as a sequence of integers") from None
