"""The report's plots. Text from a file is never read as mathematics."""

import io
from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import AbstractContextManager
from itertools import product
from math import log2

from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ....spec.bits import parse_word
from ....spec.model import compose, differing_sizes, prefix_weights, readout_of
from ...documents import Json
from ...outcome import Budget
from ..design import Series, series
from ..failures import CONTRACT, by_decoder, trials_of
from ..optimum.bounds import best_bound
from ..optimum.problem import Problem
from ..simulate import wilson_interval

# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_MOST_INSTANCES = 60
_LONGEST_WHOLE, _MOST_WINDOWS = 48, 6


def house_style() -> AbstractContextManager[None]:
    """Whatever the user's matplotlibrc says. Publishers refuse the default Type 3 fonts."""
    return style.context(["default", {"svg.hashsalt": "affixcodes", "pdf.fonttype": 42}])


def render(figure: Figure, format: str) -> bytes:
    """The same figure gives the same bytes."""
    stream, undated = io.BytesIO(), {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
    with house_style():
        figure.savefig(stream, format=format, dpi=150, metadata=undated.get(format))
    return stream.getvalue()


def plain(text: object) -> str:
    return str(text)[:80].replace("$", r"\$")


def new_figure(width: float, height: float, panels: int = 1) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(width, height), layout="constrained")
    axes = list(figure.subplots(1, panels, squeeze=False)[0])
    for panel in axes:
        panel.spines[["top", "right"]].set_visible(False)
        panel.grid(alpha=0.25)
        panel.set_axisbelow(True)
        panel.xaxis.set_major_locator(MaxNLocator(integer=True))
    return figure, axes


def lattice_paths(witness: Json) -> Figure | None:
    """Each word of a witness as paths of weight against size; None if it holds no word."""
    words = {
        key: parse_word(witness[key])
        for key in ("a", "b", "c", "sent", "returned")
        if isinstance(witness.get(key), str)
        and witness[key].strip()
        and {*witness[key]} <= {*"01 "}
    }
    if not words:
        return None
    n = len(next(iter(words.values()))[0])
    words = {key: word for key, word in words.items() if len(word[0]) == n}
    figure, axes = new_figure(4.4 * len(words) + 1.6, 3.2, len(words))
    top = max(1, *(sum(c) for word in words.values() for c in word))
    for panel, (key, word) in zip(axes, words.items()):
        sides = [
            (i, name, side)
            for i, c in enumerate(word, 1)
            for name, side in (("prefix", c), ("suffix", c[::-1]))
        ]
        for s, (i, name, side) in enumerate(sides):
            nudge = (s - (len(sides) - 1) / 2) * 0.016 * top  # keeps shared paths visible
            weights = [weight + nudge for weight in (0, *prefix_weights(side))]
            label = f"{name} of string {i}" if len(word) > 1 else name
            panel.plot(
                weights, "--" if s % 2 else "-", color=COLOURS[s % len(COLOURS)], label=label
            )
        if key in ("c", "sent") and "received" in witness:
            sizes, masses = zip(*((zeros + ones, ones) for zeros, ones in witness["received"]))
            panel.plot(sizes, masses, "o", color="0.2", markersize=3, label="received")
            for size, count in Counter(sizes).items():
                if count != 2 * len(word):
                    panel.annotate(
                        f"{count} here", (size, 0), (0, 8), textcoords="offset points", ha="center"
                    )
        if "size" in witness:
            panel.axvline(witness["size"], color="0.4", linestyle=":", label="the order breaks")
        panel.set(title=key, xlabel="size", ylabel="mass", ylim=(-0.1 * top, 1.1 * top))
        panel.yaxis.set_major_locator(MaxNLocator(integer=True))
    figure.legend(
        *axes[0].get_legend_handles_labels(),
        loc="outside right center",
        frameon=False,
        fontsize="small",
    )
    return figure


def confusion(witness: Json) -> Figure:
    """Two codewords' masses, and the readout between them, around the sizes where they differ."""
    X, Y = (compose(parse_word(witness[key])) for key in ("a", "b"))
    received = readout_of(witness["received"], len(X))
    differing = differing_sizes(X, Y)
    windows = _windows(differing, len(X))
    figure, axes = new_figure(max(7.5, 2.4 + 2.2 * len(windows)), 3.4, len(windows))
    for panel, sizes in zip(axes, windows):
        for size in filter(sizes.__contains__, differing):
            panel.axvspan(size - 0.5, size + 0.5, color="0.92", linewidth=0, label="a and b differ")
        for name, M, line, colour in (("a", X, "-", COLOURS[0]), ("b", Y, "--", COLOURS[1])):
            panel.plot(sizes, [M[size - 1] for size in sizes], line, color=colour, label=name)
        seen = [(size, mass) for size in sizes for mass in received[size - 1]]
        panel.plot(*zip(*seen), "o", color="0.2", markersize=3.5, label="the readout")
        panel.set(xlabel="size")
        panel.xaxis.set_major_locator(MaxNLocator("auto", integer=True))
        panel.yaxis.set_major_locator(MaxNLocator("auto", integer=True))
    axes[0].set(ylabel="mass")
    legend = dict(zip(*reversed(axes[0].get_legend_handles_labels())))
    figure.legend(legend.values(), legend, loc="outside upper center", ncols=4, frameon=False)
    return figure


def _windows(sizes: Sequence[int], n: int) -> list[range]:
    """A short word whole. On a long one a difference of 1 shows only close up."""
    windows: list[range] = []
    for size in sizes if n > _LONGEST_WHOLE else ():
        joins = windows and size - 3 <= windows[-1].stop
        start = windows.pop().start if joins else max(1, size - 3)
        windows.append(range(start, min(n, size + 3) + 1))
    return windows if 0 < len(windows) <= _MOST_WINDOWS else [range(1, n + 1)]


def radii(records: Sequence[Json]) -> Figure:
    records = records[:_MOST_INSTANCES]
    figure, (panel,) = new_figure(8.5, 1.4 + 0.28 * len(records))
    rows, results = range(len(records)), [found["result"] for found in records]
    for row, result in zip(rows, results):
        panel.plot([result["t"], result["radius_lower"]], [row, row], color="0.75", zorder=1)
        if result["radius_upper"] != result["radius_lower"]:
            panel.plot(result["radius_lower"] + 0.4, row, ">", color=COLOURS[0], markersize=4)
    marks = (
        (
            "t",
            "promised t",
            {"marker": "s", "s": 90, "facecolors": "none", "edgecolors": COLOURS[1]},
        ),
        (
            "radius_lower",
            "true radius (▸: at least)",
            {"marker": "o", "s": 36, "color": COLOURS[0]},
        ),
        ("decoder_lower", "proof's decoder, at least", {"marker": "x", "s": 30, "color": "black"}),
    )
    for key, label, look in marks:
        if known := [(r[key], row) for row, r in zip(rows, results) if r[key] is not None]:
            panel.scatter(*zip(*known), label=label, zorder=2, **look)
    tasks = [found["task"] for found in records]
    labels = [
        task["code"] + ("" if task["model"] == "size" else f" ({task['model']})") for task in tasks
    ]
    panel.set_yticks(rows, map(plain, labels), fontsize="small")
    panel.set(xlabel="errors corrected", ylim=(len(records) - 0.4, -0.6))
    figure.legend(loc="outside upper center", ncols=3, frameon=False)
    return figure


def _rate(family: Series, n: int, t: int, h: int) -> float | None:
    if family.key == "n" and (4 * family.most < n or not family.at(min(n, family.most))):
        return None  # a shorter code would carry next to nothing, and takes long to look for
    params = family.longest(n)
    return params.k / (h * n) if params and params.k and params.t == t else None


def rates(n: int, budget: Budget) -> Figure:
    """Each family's best code of length at most n, for one string and for two.

    A few values of t come first, and those between them only while there is time.
    """
    figure, axes = new_figure(10.5, 4.4, 2)
    most = max(4, n // 24)
    errors = sorted({0, 1, *(round(most * i / 14) for i in range(15))})
    first, found = {0, 1, errors[len(errors) // 2], most}, {1: {}, 2: {}}
    for t, h in product(sorted(errors, key=lambda t: t not in first), found):
        for family in series(h, t) if t in first or not budget.spent else ():
            if rate := _rate(family, n, t, h):
                found[h].setdefault(family.label, []).append((t, rate))
    for h, panel in enumerate(axes, 1):
        curves = {label: sorted(points) for label, points in found[h].items()}
        bound = [log2(best_bound(Problem(n, t, h), census=False).size) / (h * n) for t in errors]
        panel.plot(errors, bound, "--", color="0.3", label="upper bound")
        ranked = sorted(curves.items(), key=lambda curve: -sum(rate for _, rate in curve[1]))
        for colour, (label, points) in zip(COLOURS, ranked):
            panel.plot(*zip(*points), marker="o", markersize=3, color=colour, label=label)
        title = f"{('One string', 'Two strings')[h - 1]} of length {n}"
        panel.set(title=title, xlabel="errors t", ylabel="rate", ylim=(0, 1.02))
        panel.legend(
            loc="upper center",
            bbox_to_anchor=(0.5, -0.14),
            ncols=2,
            frameon=False,
            fontsize="small",
        )
    return figure


def failures(records: Sequence[Json]) -> Figure:
    figure, axes = new_figure(10.5, 4, 2)
    curves = defaultdict(list)
    for found in sorted(records, key=lambda found: found["task"]["errors"]):
        task = found["task"]
        for decoder, counts in by_decoder(found):
            label = f"{task['code']}, {task['error_kind']}" + f", {decoder}" * (decoder != CONTRACT)
            curves[plain(label)].append((task["errors"], found["result"] | (counts or {})))
    for i, (label, points) in enumerate(curves.items()):
        colour, errors = COLOURS[i % len(COLOURS)], [count for count, _ in points]
        for panel, keys in zip(axes, (("refused", "wrong"), ("wrong",))):
            counts = [(sum(result[key] for key in keys), trials_of(result)) for _, result in points]
            panel.plot(
                errors,
                [hits / trials for hits, trials in counts],
                "o-",
                markersize=3,
                color=colour,
                label=label,
            )
            low, high = zip(*(wilson_interval(*count) for count in counts))
            panel.fill_between(
                errors,
                low,
                high,
                color=colour,
                alpha=0.12,
                linewidth=0,
            )
            panel.axvline(points[0][1]["t"], color=colour, linestyle=":", linewidth=1)
    for panel, title in zip(axes, ("Refused or wrong", "Wrongly decoded (shaded: 95% interval)")):
        panel.set(title=title, xlabel="random errors (dotted: promised t)", ylabel="share of words")
    figure.legend(
        *axes[0].get_legend_handles_labels(),
        loc="outside lower center",
        ncols=3,
        frameon=False,
        fontsize="small",
    )
    return figure
