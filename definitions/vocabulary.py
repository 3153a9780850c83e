"""The words that users write conditions in. Each takes plain bits and symbolic ones alike."""

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from itertools import accumulate
from operator import and_, le, or_
from typing import Any

from ..spec.arguments import integer, whole
from ..spec.errors import InputError, ParameterError
from .linear import linear_form
from .sequences import as_tuple
from .symbols import Symbol, is_truth

_EXACT = {int, Symbol}


def prefix_weights(c: Iterable[Any]) -> tuple[Any, ...]:
    """The weights of the prefixes of sizes 1, …, n."""
    return as_tuple(accumulate(_exact(c)))


def suffix_weights(c: Iterable[Any]) -> tuple[Any, ...]:
    """The weights of the suffixes of sizes 1, …, n."""
    return as_tuple(accumulate(_exact(c)[::-1]))


def ordered(c: Iterable[Any]) -> Any:
    """Lemma 1's condition: no prefix is heavier than the suffix of its size."""
    c = _exact(c)
    return _all(map(le, accumulate(c[: len(c) // 2]), accumulate(c[::-1])))


def dyck(c: Iterable[Any]) -> Any:
    """Half of the bits are ones, and so are at least half of the bits of every prefix.

    The prefixes of a Dyck string are its heavy side, so it is `dyck(c[::-1])` that is `ordered`.
    """
    weights = prefix_weights(c)
    if len(weights) % 2 or not weights:
        raise ParameterError(f"a Dyck string needs an even length, not {len(weights)}")
    heavy = (weight >= (size + 1) // 2 for size, weight in enumerate(weights[:-1], 1))
    return _all(heavy) & (weights[-1] == len(weights) // 2)


def runs_at_most(c: Iterable[Any], longest: int, bit: int | None = None) -> Any:
    """No more than `longest` equal bits stand in a row. Give `bit` to limit only its runs."""
    c, longest = _exact(c), whole(longest, "the longest run")
    bit = None if bit is None else whole(bit, "the bit of a run", 0, 1)
    windows = [sum(c[start : start + longest + 1]) for start in range(len(c) - longest)]
    no_run_of_zeros = [weight >= 1 for weight in windows if bit != 1]
    no_run_of_ones = [weight <= longest for weight in windows if bit != 0]
    return _all(no_run_of_zeros + no_run_of_ones)


def has_syndrome(H: Any, x: Iterable[Any], syndrome: Any = 0, modulus: int | None = None) -> Any:
    """H·x equals the syndrome, which is 0 or has an entry for each row of the check matrix H.

    x may be bits or any integers, such as prefix weights. A matrix from the galois package brings
    its field along. Lists and numpy arrays are taken modulo `modulus`, or 2 if they are binary.
    """
    x, stated = _exact(x), modulus is not None or hasattr(type(H), "characteristic")
    rows, (modulus, degree) = _rows_of(H, len(x)), _arithmetic(H, modulus)
    if not stated and any(entry not in (0, 1) for row in rows for entry in row):
        raise InputError("this check matrix is not binary, so give its modulus, as in modulus=7")
    targets = _syndrome_of(syndrome, len(rows))
    if degree > 1:
        _require_in_field(x, targets, modulus, degree)
        # An element of GF(p^m) is written as a number, whose m digits in base p add separately.
        powers = [modulus**digit for digit in range(degree)]
        rows = [[entry // power for entry in row] for row in rows for power in powers]
        targets = [target // power for target in targets for power in powers]
    sums = (sum(a % modulus * b for a, b in zip(row, x) if a % modulus) for row in rows)
    return _all(total % modulus == target % modulus for total, target in zip(sums, targets))


def lookup(table: Any, index: Any) -> Any:
    """`table[index]`, where the index may depend on the bits.

    The table is a sequence or a dict, and holds integers or truth values.
    """
    if type(index) is not Symbol:
        return _entry(table, integer(index))
    low, high = _bounds(index)
    keys = table if isinstance(table, Mapping) else range(-len(table), len(table))
    if (missing := next((i for i in range(low, high + 1) if i not in keys), None)) is not None:
        index.tracer.refuse(
            f"looks up an index that may be {missing}, for which the table has no entry. "
            "Extend the table, or reduce the index with %"
        )
    entries = {i: _entry(table, i) for i in range(low, high + 1)}
    if all(map(is_truth, entries.values())):
        return reduce(or_, ((index == i) & entry for i, entry in entries.items()))
    return sum((index == i).as_number() * entry for i, entry in entries.items())


def _all(conditions: Iterable[Any]) -> Any:
    return reduce(and_, conditions, True)


def _exact(c: Iterable[Any]) -> Sequence[Any]:
    """As Python's own integers, because those of an array would wrap around."""
    try:
        c = tuple(c)
        if _EXACT.issuperset(map(type, c)):
            return c
        return [x if type(x) is Symbol else integer(x) for x in c]
    except TypeError:
        raise InputError("one string of bits is needed here, as a sequence of integers") from None


def _entry(table: Any, index: int) -> Any:
    entry = table[index]
    if type(entry) is Symbol:
        return entry
    return bool(entry) if is_truth(entry) else integer(entry)


def _bounds(x: Any) -> tuple[int, int]:
    """The least and the greatest value that a plain or symbolic integer may take."""
    if type(x) is not Symbol:
        return x, x
    coefficients, constant, modulus = linear_form(x.tracer.graph, {x.node: 1})
    if modulus:
        return x.tracer.graph.ranges[x.node]
    low, high = (sum(pick(0, a) for a in coefficients.values()) for pick in (min, max))
    return constant + low, constant + high


def _arithmetic(H: Any, modulus: int | None) -> tuple[int, int]:
    """The modulus p and the degree m, where the matrix is over GF(p^m) or the integers modulo p."""
    field = type(H)
    if not hasattr(field, "characteristic"):
        return whole(2 if modulus is None else modulus, "the modulus", 2), 1
    if modulus not in (None, field.characteristic):
        raise InputError(f"this check matrix is over {field.name}, so it takes no other modulus")
    return int(field.characteristic), int(field.degree)


def _rows_of(H: Any, length: int) -> list[list[int]]:
    try:
        rows = [[*map(_whole_entry, row)] for row in (H.tolist() if hasattr(H, "tolist") else H)]
    except (TypeError, OverflowError, ValueError):
        raise InputError("a check matrix must be rows of integers") from None
    if wrong := [len(row) for row in rows if len(row) != length]:
        raise InputError(f"the check matrix has {wrong[0]} columns, but is given {length} symbols")
    return rows


def _whole_entry(entry: Any) -> int:
    """numpy.eye and numpy.loadtxt give whole numbers as floats."""
    return int(entry) if isinstance(entry, float) and entry.is_integer() else integer(entry)


def _syndrome_of(syndrome: Any, rows: int) -> list[int]:
    given = syndrome.tolist() if hasattr(syndrome, "tolist") else syndrome
    if not isinstance(given, Iterable):
        given = [given] * (rows if given == 0 else 1)
    if len(targets := [*map(_whole_entry, given)]) != rows:
        raise InputError(f"the syndrome must be 0, or have an entry for each of the {rows} rows")
    return targets


def _require_in_field(x: Sequence[Any], targets: list[int], p: int, degree: int) -> None:
    """A larger symbol could mean an integer modulo p, or the field element with that number."""
    if any(low < 0 or high >= p for low, high in map(_bounds, x)):
        raise InputError(
            f"over GF({p}^{degree}) the symbols must lie in GF({p}): reduce them with % {p}"
        )
    if not all(0 <= target < p**degree for target in targets):
        raise InputError(f"the syndrome must lie in GF({p}^{degree})")
