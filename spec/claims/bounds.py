"""The arguments behind the bounds of `optimum`, each carried out on all short strings.

docs/optimum.md defines the terms: a string's states, places, freedom and anchor, and a step. Here a
string is its *path*: its states (P_j, S_j) for j = 0, …, ⌊n/2⌋. Its weight is kept beside that.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations, combinations_with_replacement, pairwise, product
from math import comb, factorial, prod

from ..components.ballots import OrderedStrings
from ..error_models import ERROR_MODELS, surplus
from ..model import Bits, Word, compose, prefix_weights, suffix_weights
from ..verdicts import Verdict
from .claim import Cases, Claim, Failure, Level, Origin, by_level, unless

State = tuple[int, int]
Path = tuple[State, ...]

_compose = cache(compose)


@cache
def path_of(c: Bits) -> Path:
    return ((0, 0), *zip(prefix_weights(c[: len(c) // 2]), suffix_weights(c)))


@cache
def _strings(n: int) -> dict[tuple[int, Path], Bits]:
    return {(sum(c), path_of(c)): c for c in OrderedStrings(n)}


@cache
def _radius(a: Word, b: Word, model: str) -> int:
    return ERROR_MODELS[model].radius(_compose(a), _compose(b))


def _all_conflict(strings: Iterable[Bits], t: int, model: str) -> bool:
    return all(_radius((a,), (b,), model) <= t for a, b in combinations(sorted(strings), 2))


def _grouped(n: int, key: Callable[[Bits], Hashable]) -> list[list[Bits]]:
    groups = defaultdict(list)
    for c in _strings(n).values():
        groups[sum(c), key(c)].append(c)
    return [*groups.values()]


def largest_code(words: Sequence[Word], t: int, model: str) -> int:
    """By trying, for a word with the fewest conflicts, itself and each word in conflict with it."""
    close = {a: {b for b in words if _radius(*sorted((a, b)), model) <= t} for a in words}

    @cache
    def largest(left: frozenset[Word]) -> int:
        if not left:
            return 0
        return 1 + max(
            largest(left - close[a]) for a in min((close[b] & left for b in left), key=len)
        )

    return largest(frozenset(words))


@cache
def optimum(n: int, t: int, model: str, h: int = 1) -> int:
    return largest_code([*combinations_with_replacement(OrderedStrings(n), h)], t, model)


def _bounds_the_optimum(bound: Fraction | int, n: int, t: int, model: str) -> Failure:
    exact = optimum(n, t, model)
    return unless(bound >= exact, bound=int(bound), optimum=exact)


def _steps(t: int, model: str) -> int:
    return t // 2 if model == "deletion" else t


def choices(path: Path, j: int) -> list[State]:
    """The ordered states that fit between those at j − 1 and j + 1."""
    ranges = (range(max(a, b - 1), min(a + 1, b) + 1) for a, b in zip(path[j - 1], path[j + 1]))
    return [(P, S) for P, S in product(*ranges) if P <= S]


def singleton_bound_holds(n: int, t: int, model: str, solved: bool) -> Failure:
    kept = max(0, n // 2 - (t if model == "size" else _steps(t, model) // 2))
    groups = _grouped(n, lambda c: path_of(c)[: kept + 1])
    bound = comb(2 * kept + 1, kept) * (n - 2 * kept + 1)
    if len(groups) > bound or not all(_all_conflict(group, t, model) for group in groups):
        return {"groups": len(groups), "bound": bound}
    return _bounds_the_optimum(bound, n, t, model) if solved else None


def class_share(path: Path, t: int, model: str) -> Fraction:
    """The most that a code can hold of the class of this path."""
    places = [len(choices(path, j)) for j in range(1, len(path) - 1, 2)]
    as_sizes = {4: [4], 3: [2], 2: [2]} if model == "size" else {4: [2, 2], 2: [2]}
    sizes = sorted((size for count in places for size in as_sizes.get(count, [])), reverse=True)

    def joined(whole: int) -> int:
        """Some places take every choice, and the others form a ball."""
        radius, others = (_steps(t, model) - whole) // 2, [size - 1 for size in sizes[whole:]]
        ball = sum(prod(some) for i in range(radius + 1) for some in combinations(others, i))
        return prod(sizes[:whole]) * ball

    return Fraction(prod(sizes) // max(map(joined, range(_steps(t, model) + 1))), prod(sizes))


def class_bound(n: int, t: int, model: str) -> Fraction:
    return sum((class_share(path, t, model) for _, path in _strings(n)), Fraction())


def class_bound_holds(n: int, t: int, model: str, solved: bool) -> Failure:
    for members in _grouped(n, lambda c: (path_of(c)[::2], path_of(c)[-1])):
        most = largest_code([(c,) for c in members], t, model)
        if most > len(members) * class_share(path_of(members[0]), t, model):
            return {"member": members[0], "largest": most}
    return _bounds_the_optimum(class_bound(n, t, model), n, t, model) if solved else None


def anchor(path: Path) -> int | None:
    return next((j for j in range(1, len(path) - 1, 2) if len(choices(path, j)) == 4), None)


def _counted_places(path: Path, steps: int) -> range:
    return range((anchor(path) or len(path)) + 2 if steps % 2 else 1, len(path) - 1)


def freedom(path: Path, steps: int, model: str) -> int:
    counts = [len(choices(path, j)) for j in _counted_places(path, steps)]
    return sum(count - 1 if model == "size" else count // 2 for count in counts)


def ball_weight(path: Path, steps: int, model: str) -> Fraction:
    whole, shift, gap = (4, 6, 9) if model == "size" else (2, 2, 6)
    if steps % 2 and not anchor(path):
        return Fraction(1)
    least = freedom(path, steps, model) - shift * (steps // 2)
    return 1 / (whole ** (steps % 2) * _least_ball(least, steps // 2, gap))


def _least_ball(freedom: int, radius: int, gap: int) -> Fraction:
    ways = (prod(max(0, freedom - gap * k) for k in range(i)) for i in range(radius + 1))
    return sum((Fraction(count, factorial(i)) for i, count in enumerate(ways)), Fraction())


def ball(path: Path, steps: int, model: str) -> Iterator[Path]:
    """A step at each of up to steps/2 places, no two adjacent. For odd steps, the anchor too."""

    def stepped(j: int) -> list[State]:
        away = {state: sum(a != b for a, b in zip(state, path[j])) for state in choices(path, j)}
        return [state for state in away if 0 < away[state] <= (2 if model == "size" else 1)]

    at = anchor(path) if steps % 2 else None
    whole = (
        {at: [s for s in choices(path, at) if model == "size" or s[1] == path[at][1]]} if at else {}
    )
    for count in range(steps // 2 + 1):
        for places in combinations(_counted_places(path, steps), count):
            if all(b - a > 1 for a, b in pairwise(places)):
                changed = whole | {j: stepped(j) for j in places}
                yield from product(*(changed.get(j, [state]) for j, state in enumerate(path)))


def ball_bound(n: int, steps: int, model: str) -> Fraction:
    return sum((ball_weight(path, steps, model) for _, path in _strings(n)), Fraction())


def ball_bound_holds(n: int, t: int, model: str, solved: bool) -> Failure:
    steps, centres = _steps(t, model), defaultdict(list)
    whole, shift, gap = (4, 6, 9) if model == "size" else (2, 2, 6)
    for (W, path), c in _strings(n).items():
        around, free = [*ball(path, steps, model)], freedom(path, steps, model)
        least = _least_ball(free, steps // 2, gap) * (whole if steps % 2 and anchor(path) else 1)
        if (
            len(around) < least
            or max(freedom(other, steps, model) for other in around) > free + shift * (steps // 2)
            or sum(ball_weight(other, steps, model) for other in around) < 1
            or any((W, other) not in _strings(n) for other in around)
        ):
            return {"centre": c}
        for other in around:
            centres[W, other].append(c)
    if not all(_all_conflict(strings, t, model) for strings in centres.values()):
        return {"cause": "two balls meet, and their centres do not conflict"}
    return _bounds_the_optimum(ball_bound(n, steps, model), n, t, model) if solved else None


def tails_hold(n: int) -> Failure:
    paths = [path for _, path in _strings(n)]
    visits = [sum(P == S for P, S in path) for path in paths]
    for z in range(n // 2 + 1):
        often = sum(count > z for count in visits)
        late = sum((anchor(path) or n) > 2 * z for path in paths) if z <= n // 4 else 0
        if max(often, late) > 2**n * Fraction(3, 4) ** z:
            return {"z": z, "often": often, "late": late}
    for x, (three, four) in product((Fraction(k, 8) for k in range(1, 9)), ((1, 3), (0, 2))):
        counts = {1: 0, 2: 1, 3: three, 4: four}
        sums = Counter(sum(counts[len(choices(p, j))] for j in range(1, n // 2, 2)) for p in paths)
        mean = max((1 + 2 * x + x**four) / 4, (6 + 4 * x) / 16)
        if sum(count * x**s for s, count in sums.items()) > 2**n * mean ** (n // 4):
            return {"x": str(x), "four": four}
    return None


def strings_bound_holds(n: int, t: int, model: str, solved: bool) -> Failure:
    strings, single = [*OrderedStrings(n)], optimum(n, t, model)
    for (a, b), other in product(combinations(strings, 2), strings):
        if _radius((a, other), (b, other), model) != _radius((a,), (b,), model):
            return {"a": a, "b": b, "other": other}
    bound = len(strings) * (single + 1) // 2
    return unless(not solved or optimum(n, t, model, 2) <= bound, bound=bound)


def symmetry_holds(n: int) -> Failure:
    images = {c: tuple(1 - bit for bit in reversed(c)) for c in _strings(n).values()}
    same = (
        _radius((a,), (b,), model) == _radius((images[a],), (images[b],), model)
        for (a, b), model in product(combinations(sorted(images), 2), ERROR_MODELS)
    )
    return unless({*images.values()} == {*images} and all(same))


def _parities(c: Bits) -> list[int]:
    return [weight % 2 for state in path_of(c)[1:] for weight in state]


def cosets_are_even(n: int) -> Failure:
    numbers = [sum(bit << i for i, bit in enumerate(_parities(c))) for c in _strings(n).values()]
    swapped = sum(3 << 4 * pair for pair in range(n // 4))
    for check in range(4 ** (n // 2)):
        bias = sum((-1) ** (check & number).bit_count() for number in numbers)
        if abs(bias) > 2 ** (n - (check & swapped).bit_count()):
            return {"check": check, "bias": bias}
    return None


def parities_bound_compositions(n: int) -> Failure:
    """The strings of length n + 4 are those of length n between 00 and 11."""
    for a, b in (pair for group in _grouped(n, len) for pair in combinations(group, 2)):
        differ = [x != y for x, y in zip(_parities(a), _parities(b))]
        symbols, bits = sum(map(max, differ[::2], differ[1::2])), sum(differ[: n - 1])
        bare, high = (
            len(surplus(*(_compose(((0,) * k + c + (1,) * k,)) for c in (a, b)))) for k in (0, 2)
        )
        if bare < 2 * symbols or high < 2 * min(bits, 7):
            return {"a": a, "b": b}
    return None


def _problems(quick: int, full: int) -> Callable[[Level], Cases]:
    def scope(level: Level) -> Cases:
        most, solved = by_level(level, quick, full), by_level(level, 6, 7)
        grid = product(range(2, most + 1), range(1, 5), ERROR_MODELS)
        return Cases(
            f"all ordered strings of each length ≤ {most}, for t ≤ 4 in every model; "
            f"held against the largest code for n ≤ {min(most, solved)}",
            ({"n": n, "t": t, "model": model, "solved": n <= solved} for n, t, model in grid),
            extent=f"t≤4, n≤{most}",
        )

    return scope


def _lengths(quick: int, full: int) -> Callable[[Level], Cases]:
    def scope(level: Level) -> Cases:
        most = by_level(level, quick, full)
        cases = ({"n": n} for n in range(2, most + 1))
        return Cases(f"all ordered strings of each length ≤ {most}", cases)

    return scope


CLAIMS = [
    Claim(id, statement, Verdict.CERTIFIED, predicate, scope, origin=Origin.OURS)
    for id, statement, predicate, scope in [
        (
            "bound-singleton",
            "The weight and the masses at the first u sizes fix a codeword, where u = ⌊n/2⌋ − t in "
            "the paper's model. So a code has at most C(2u + 1, u)(n − 2u + 1) words.",
            singleton_bound_holds,
            _problems(7, 10),
        ),
        (
            "bound-classes",
            "The strings that differ only at odd places form a product of those places' choices. A "
            "code holds at most 1/V of it, where V counts some whole places times a ball.",
            class_bound_holds,
            _problems(9, 13),
        ),
        (
            "bound-balls",
            "The balls around codewords are disjoint, and the weights in each add up to 1 or more. "
            "So the sum of the weights of all ordered strings bounds the size of a code.",
            ball_bound_holds,
            _problems(8, 12),
        ),
        (
            "bound-tails",
            "At most 2^n (3/4)^z ordered strings are at height 0 more than z times, or have no "
            "anchor among z odd places. Chernoff's bound holds for what the odd places count for.",
            tails_hold,
            _lengths(10, 15),
        ),
        (
            "bound-strings",
            "A string that two words share does not change how close they are. So the codewords "
            "that share all strings but one form a code of single strings.",
            strings_bound_holds,
            _problems(3, 4),
        ),
        (
            "bound-symmetry",
            "Complementing and reversing keeps strings ordered, and as close, in every model.",
            symmetry_holds,
            _lengths(6, 8),
        ),
        (
            "coset-sizes",
            "If a check reads w of the parities at odd places, then the ordered strings that pass "
            "it and those that fail it differ in number by at most 2^(n − w).",
            cosets_are_even,
            _lengths(9, 12),
        ),
        (
            "finer-parities",
            "Ordered strings of equal weight whose symbols differ in D places have δ ≥ 2D. With "
            "heights of 2 or more, that holds too if D ≤ 7 of their parities differ.",
            parities_bound_compositions,
            _lengths(7, 11),
        ),
    ]
]
