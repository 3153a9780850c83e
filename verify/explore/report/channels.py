"""Tabulates and plots how often each of the two decoders fails, against the rate of errors."""

from collections import defaultdict
from collections.abc import Iterable
from math import ceil, log10
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ...documents import Json
from ...tasks.records import RATES
from ..failures import CONTRACT, by_decoder, trials_of
from ..simulate import wilson_interval
from ..tables import Table, of_kind
from .figures import COLOURS, plain

_MOST_PANELS = 12
_SAME_LENGTH = 1.05  # not every family has a code of every length
_LINES: dict[str, Any] = {CONTRACT: ":", "nearest edit": "-", "nearest size": "-."}
_MARKERS = "osD^P"
_RING: dict[str, Any] = {"color": "0.3", "marker": "o", "ms": 10, "fillstyle": "none", "ls": ""}
_AXES = {
    "loss": "loss: share of compositions missing",
    "spurious": "spurious: share of sizes with one more",
    "misread": "misread: share of masses off by 1",
}


class Code(NamedTuple):
    name: str
    n: int
    rate: float


class Panel(NamedTuple):
    """Codes of about one length, as one rate varies and the others stay."""

    h: int
    n: int
    varied: str
    others: tuple[tuple[str, float], ...]


class Point(NamedTuple):
    failed: int
    gave_up: int
    trials: int


Curves = dict[tuple[Code, str], dict[float, Point]]  # by code and decoder, then by rate


def _panels(records: Iterable[Json]) -> dict[Panel, Curves]:
    """The panels with the most rates, as many as it takes to show every record."""
    records = [found for found in of_kind(records, "channel") if found["result"]]
    members, least = defaultdict(list), 0
    for found in sorted(records, key=lambda found: found["result"]["n"]):
        task, result = found["task"], found["result"]
        least = result["n"] if result["n"] > least * _SAME_LENGTH else least
        for name in RATES:
            others = tuple((other, task[other]) for other in RATES if other != name and task[other])
            members[Panel(result["h"], least, name, others)].append(found)

    def rank(panel: Panel) -> tuple[int, int]:
        return -len({found["task"][panel.varied] for found in members[panel]}), len(panel.others)

    panels, shown = {}, set()
    for panel in sorted(members, key=rank):
        if not shown.issuperset(ids := [found["id"] for found in members[panel]]):
            panels[panel] = _curves(members[panel], panel.varied)
            shown.update(ids)
    return dict(sorted(panels.items()))


def _curves(records: list[Json], varied: str) -> Curves:
    """Two runs of a point may have drawn the same words, so the longer one stands alone."""
    curves: Curves = defaultdict(dict)
    for found in sorted(records, key=lambda found: trials_of(found["result"])):
        task, result = found["task"], found["result"]
        code = Code(task["code"], result["n"], result["k"] / (result["h"] * result["n"]))
        for decoder, counts in by_decoder(found):
            assert counts
            failed = counts["refused"] + counts["wrong"]
            point = Point(failed, counts.get("gave_up", 0), trials_of(counts))
            curves[code, decoder][task[varied]] = point
    drawn = [key for key in curves if any(curves[key])] or curves  # rate 0 is on every axis
    order = sorted(drawn, key=lambda key: (-key[0].rate, key))
    return {key: dict(sorted(curves[key].items())) for key in order}


def _beside(panel: Panel) -> str:
    return ", ".join(f"{name} {rate:g}" for name, rate in panel.others)


def _title(panel: Panel, curves: Curves) -> str:
    lengths = sorted({code.n for code, _ in curves})
    title = f"n = {lengths[0]}" + f" to {lengths[-1]}" * (len(lengths) > 1)
    return (
        title + f", h = {panel.h}" * (panel.h > 1) + f", with {_beside(panel)}" * bool(panel.others)
    )


def _style(number: int) -> dict[str, Any]:
    colour, marker = COLOURS[number % len(COLOURS)], _MARKERS[number % len(_MARKERS)]
    return {"color": colour, "marker": marker, "markersize": 4}


def _draw(axes: Axes, points: dict[float, Point], zero: float, line: str, number: int) -> None:
    style = _style(number)
    shares = [point.failed / point.trials or zero for point in points.values()]
    fill = "none" if line == _LINES[CONTRACT] else "full"
    axes.plot([*points], shares, linestyle=line, linewidth=1.3, fillstyle=fill, **style)
    for (rate, point), share in zip(points.items(), shares):
        if point.failed:
            interval = wilson_interval(point.failed, point.trials)
            axes.plot([rate, rate], interval, color=style["color"], linewidth=0.7, alpha=0.6)
        if 2 * point.gave_up > point.failed:
            axes.plot(rate, share, **(_RING | {"color": style["color"]}))


def _scale(axes: Axes, decades: int, zero: float) -> None:
    """A log scale has no 0, so it gets a line of its own below the rest."""
    axes.set(
        yscale="log", ylim=(zero / 1.5, 1.4), xlim=(0, None), ylabel="share of words not right"
    )
    shares = [10.0**-i for i in range(decades + 1)]
    axes.set_yticks([*shares, zero], [*(f"{share:g}" for share in shares), "none"])
    axes.minorticks_off()
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.25)


def channel_figure(records: Iterable[Json]) -> Figure | None:
    panels = dict([*_panels(records).items()][:_MOST_PANELS])
    if not panels:
        return None
    codes = [*dict.fromkeys(code for curves in panels.values() for code, _ in curves)]
    decoders = {decoder for curves in panels.values() for _, decoder in curves}
    columns = min(len(panels), 2)
    rows = ceil(len(panels) / columns)
    height = max(3.6 * rows, 1.2 + 0.22 * len(codes))
    figure = Figure(figsize=(3.6 + 4.6 * columns, height), layout="constrained")
    for i, (panel, curves) in enumerate(panels.items(), 1):
        axes = figure.add_subplot(rows, columns, i)
        trials = max(point.trials for points in curves.values() for point in points.values())
        decades = ceil(log10(trials))
        zero = 10.0**-decades / 8
        for (code, decoder), points in curves.items():
            _draw(axes, points, zero, _LINES[decoder], codes.index(code))
        _scale(axes, decades, zero)
        axes.set(title=_title(panel, curves), xlabel=_AXES[panel.varied])
    handles = _legend(codes, decoders)
    figure.legend(handles=handles, loc="outside right center", frameon=False, fontsize="small")
    return figure


def _legend(codes: list[Code], decoders: set[str]) -> list[Line2D]:
    labels = (f"{plain(code.name)} (rate {code.rate:.2f})" for code in codes)
    handles = [Line2D([], [], label=label, **_style(i)) for i, label in enumerate(labels)]
    for name, line in _LINES.items():
        handles += [Line2D([], [], color="0.3", linestyle=line, label=name)] * (name in decoders)
    return [*handles, Line2D([], [], label="mostly because the search gave up", **_RING)]


def tolerance_table(records: Iterable[Json]) -> Table:
    """For each curve, the rate up to which 99% of the words were right at every point tried."""
    rows = []
    for panel, curves in _panels(records).items():
        for (code, decoder), points in curves.items():
            fails = [rate for rate, point in points.items() if 100 * point.failed > point.trials]
            holds = [rate for rate in points if not fails or rate < fails[0]]
            channel = panel.varied + f", with {_beside(panel)}" * bool(panel.others)
            edges = (f"{rates[0]:g}" if rates else None for rates in (holds[::-1], fails))
            rows.append([code.name, code.n, round(code.rate, 3), channel, decoder, *edges])
    columns = ["code", "n", "code rate", "channel", "decoder"]
    return Table([*columns, "99% right up to", "less from"], rows)
