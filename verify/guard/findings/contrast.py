"""Set two answers side by side: only what differs, with the first difference in [brackets]."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

_BITS_AROUND, _ENTRIES_AROUND = 28, 6
_LONGEST = 160  # characters of a value


class Contrast(NamedTuple):
    expected: str
    returned: str
    place: str = ""  # of the first difference, if the values have more than one place


def contrast(expected: Any, returned: Any) -> Contrast:
    if isinstance(expected, dict) and isinstance(returned, dict):
        return _of_records(expected, returned)
    if _is_word(expected) and _is_word(returned) and len(expected) == len(returned):
        return _of_words(str(expected), str(returned))
    a, b = _as_array(expected), _as_array(returned)
    if a is not None and b is not None and a.ndim == b.ndim and a.shape[1:] == b.shape[1:]:
        return _of_arrays(a, b)
    if isinstance(expected, list | tuple) and isinstance(returned, list | tuple):
        for i, pair in enumerate(zip(expected, returned)):
            if not same(*pair):
                inner = contrast(*pair)
                return inner._replace(place=", ".join(filter(None, [f"entry {i}", inner.place])))
    return Contrast(brief(expected), brief(returned))


def same(a: Any, b: Any) -> bool:
    if isinstance(a, np.ndarray) or isinstance(b, np.ndarray):
        return np.array_equal(a, b)
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(same(a[key], b[key]) for key in a)
    return bool(a == b)


def brief(value: Any) -> str:
    """A value in a line or two. Rows of bits are written as strings."""
    if isinstance(value, dict):
        return ", ".join(_labelled(key, entry, brief(entry)) for key, entry in value.items())
    array = _as_array(value)
    if array is not None and array.ndim <= 2 and array.shape[-1] > 4 and _holds_bits(array):
        text = " ".join("".join(map(str, row)) for row in np.atleast_2d(array)[:9].astype(int))
    else:
        text = str(value if array is None else array[:_LONGEST].tolist())
    if len(text) <= _LONGEST:
        return text
    shape = "" if array is None else f" (shaped {array.shape})"
    return f"{text[: _LONGEST // 2]}…{shape}"


def _labelled(key: str, value: Any, text: str) -> str:
    """A refusal without a reason is `refused` alone, and a fault speaks for itself."""
    if key == "refused" and value is None:
        return key
    return text if key in ("fault", "value") else f"{key} {text}"


def _of_records(expected: dict[str, Any], returned: dict[str, Any]) -> Contrast:
    """A codec need not say everything, so keys that it leaves out are no difference."""
    if not returned.keys() <= expected.keys():
        return Contrast(brief(expected), brief(returned))
    differing = {
        key: contrast(expected[key], value)
        for key, value in returned.items()
        if not same(expected[key], value)
    }
    places = (f"{key}: {found.place}" for key, found in differing.items() if found.place)
    return Contrast(
        ", ".join(_labelled(key, expected[key], c.expected) for key, c in differing.items()),
        ", ".join(_labelled(key, returned[key], c.returned) for key, c in differing.items()),
        next(places, ""),
    )


def _of_words(expected: str, returned: str) -> Contrast:
    for i, (a, b) in enumerate(zip(expected.split(), returned.split()), 1):
        if wrong := [at for at, (x, y) in enumerate(zip(a, b)) if x != y]:
            string = f"string {i}, " * (" " in expected)
            place = f"{string}bit {wrong[0] + 1:,} ({len(wrong):,} of {len(a):,} differ)"
            wanted, found = (_around(s, wrong[0], _BITS_AROUND, "") for s in (a, b))
            return Contrast(wanted, found, place)
    return Contrast(brief(expected), brief(returned))


def _of_arrays(a: Any, b: Any) -> Contrast:
    common = min(len(a), len(b))
    wrong = np.argwhere(a[:common] != b[:common])
    lengths = f"; the lengths are {len(a):,} and {len(b):,}" * (len(a) != len(b))
    if not len(wrong):
        return Contrast(brief(a), brief(b), f"index {common}{lengths}")
    *row, at = wrong[0].tolist()
    rows = [array[tuple(row)] for array in (a, b)]
    bits = len(rows[0]) > 4 and all(map(_holds_bits, rows))
    texts = (
        _around(r.astype(int), at, _BITS_AROUND, "")
        if bits
        else _around(r, at, _ENTRIES_AROUND, " ")
        for r in rows
    )
    count = lengths or f" ({len(wrong):,} of {a.size:,} differ)"
    return Contrast(next(texts), next(texts), f"index {', '.join(map(str, [*row, at]))}{count}")


def _around(entries: Sequence[Any], at: int, most: int, gap: str) -> str:
    start, stop = max(0, at - most), at + most + 1
    shown = [*map(str, entries[start:stop])]
    shown[at - start] = f"[{shown[at - start]}]"
    return gap.join(["…"] * (start > 0) + shown + ["…"] * (stop < len(entries)))


def _is_word(value: Any) -> bool:
    return isinstance(value, str) and not value.strip("01 ")


def _holds_bits(array: Any) -> bool:
    return bool(((array == 0) | (array == 1)).all())


def _as_array(value: Any) -> Any:
    """A list or an array of whole numbers as an array; None for anything else."""
    if not isinstance(value, np.ndarray | list | tuple):
        return None
    try:
        array = np.asarray(value)
    except ValueError:
        return None
    return array if array.ndim and (array.dtype.kind in "biu" or not array.size) else None
