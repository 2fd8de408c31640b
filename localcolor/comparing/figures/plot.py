"""A comparison as a figure, with the range or a confidence interval around each value.

With an axis it has curves; without one, a row for each algorithm; against the round, the vertices
that are still uncolored. Each line has its own marker, so the figure can be read without color.
"""

from __future__ import annotations

import math
import warnings
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any, BinaryIO, NamedTuple

from localcolor.comparing.figures.panels import ROUND, Panel, number_in, panels_of
from localcolor.comparing.figures.scales import Scale, short
from localcolor.comparing.metrics import STATISTICS, metric_named
from localcolor.comparing.runs import REFERENCE, Series, Spread, spread_of
from localcolor.model.wording import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MARKERS = "os^DvPX<>ph"
_DASHES = ("-", "--", "-.", (0, (5, 1)), (0, (3, 1, 1, 1, 1, 1)))
_COLORS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#6B4C9A")
_COLORS_OF_MANY = (*_COLORS, "#555555", "#8C510A", "#8A9A00")
_FOR_PUBLISHERS: dict[Any, Any] = {
    "text.parse_math": False,
    "text.usetex": False,
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
}
_NO_LINE: dict[str, Any] = {"linestyle": "none"}
_BAND: dict[str, Any] = {"alpha": 0.15, "linewidth": 0}
Styles = dict[str, dict[str, Any]]


class FigureOptions(NamedTuple):
    metrics: Sequence[str]
    axis: str | None = None
    statistic: str = "mean"
    level: float | None = None
    """That of the confidence intervals, if they are shown in place of the ranges."""


def write_plot(file: BinaryIO, kind: str, series: Sequence[Series], view: FigureOptions) -> None:
    import matplotlib

    with matplotlib.rc_context(_FOR_PUBLISHERS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        draw(series, view).savefig(file, format=kind, dpi=120)


def draw(series: Sequence[Series], view: FigureOptions) -> Figure:
    from matplotlib.figure import Figure

    if view.axis == ROUND or not {"colors", "solution_size"} & set(view.metrics):
        series = [each for each in series if not each.is_reference]
    panels = panels_of(series, view.axis)
    metrics = ["uncolored"] if view.axis == ROUND else view.metrics
    styles = _styles(label for panel in panels for label in panel.lines)
    cells = [(panel, metric) for panel in panels for metric in metrics]
    across = _across(len(cells)) if 1 in (len(panels), len(metrics)) else len(metrics)
    down = math.ceil(len(cells) / across)
    width = max(6.5, 3.7 * across) + 1.5 * (view.axis is None)
    height = 3.6 + 0.08 * min(len(styles), 25) if view.axis else 0.9 + 0.2 * len(styles)
    legend = _legend_shape(styles, width) if view.axis else (0, 0)
    figure = Figure((width, min(height * down + 0.25 * legend[0], 250)), layout="constrained")
    scales = {metric: _scale(series, metric, view.level) for metric in metrics}
    for index, (panel, metric) in enumerate(cells):
        axes = figure.add_subplot(down, across, index + 1)
        if view.axis == ROUND:
            _decay(axes, panel, styles, view)
        elif view.axis:
            _curves(axes, panel, styles, metric, scales[metric], view)
        else:
            _rows(axes, panel, styles, metric, scales[metric], view)
            axes.tick_params(labelleft=index % across == 0)
        if metric == metrics[0]:
            axes.set_title(_label(panel.title), loc="left", fontsize=11)
    if view.axis:
        _legend(figure, panels, styles, legend[1])
    return figure


def _across(count: int) -> int:
    return 2 if count == 4 else min(count, 3)


def _label(name: str) -> str:
    """Short enough to leave room for the data. A legend would hide a leading underscore."""
    text = printable(name)
    return f"{text[:12]}…{text[-35:]}" if len(text) > 48 else " " * text.startswith("_") + text


def _styles(labels: Iterable[str]) -> Styles:
    styles: Styles = {}
    names = sorted(dict.fromkeys(labels), key=lambda label: label == REFERENCE)
    for index, label in enumerate(names):
        turn, marker = divmod(index, len(_MARKERS))
        color = _COLORS_OF_MANY[index % len(_COLORS_OF_MANY)]
        styles[label] = {
            "marker": _MARKERS[marker],
            "color": color,
            "linestyle": _DASHES[(index + index // len(_COLORS_OF_MANY)) % len(_DASHES)],
            "markerfacecolor": color if turn % 2 else "none",
            "linewidth": 1.2,
        }
    if REFERENCE in styles:
        styles[REFERENCE] = {"marker": "*", "color": "black", "linestyle": ":", "markersize": 8}
    return styles


def _legend_shape(styles: Styles, width: float) -> tuple[int, int]:
    fit = max(1, int(width * 12) // (max(len(_label(label)) for label in styles) + 9))
    rows = math.ceil(len(styles) / fit)
    return rows, math.ceil(len(styles) / rows)


def _legend(figure: Figure, panels: Sequence[Panel], styles: Styles, across: int) -> None:
    from matplotlib.lines import Line2D

    handles, labels = [Line2D([], [], **style) for style in styles.values()], []
    for label in styles:
        series = [each for panel in panels for _, each in panel.lines.get(label, ())]
        gap = f" ({_gap(series[0])})" * all(each.failures for each in series)
        labels.append(_label(label) + gap)
    figure.legend(handles, labels, loc="outside upper center", ncols=across, frameon=False)


def _gap(series: Series) -> str:
    return "timed out" if all(run.timed_out for run in series.failures.values()) else "failed"


def _spread(series: Series, metric: str) -> Spread | None:
    """A series with failures is left out: the runs that ended would flatter it."""
    return None if series.failures else series.spread(metric)


def _ends(spread: Spread, metric: str, level: float | None) -> tuple[Decimal, Decimal]:
    """Of a bar or band. An interval is cut off at zero, unless some value is negative."""
    if level is None:
        return (spread.mean, spread.mean) if metric == "valid" else (spread.least, spread.max)
    low, high = spread.interval(level, share=metric == "valid") or (spread.mean, spread.mean)
    return low if spread.least < 0 else max(low, Decimal(0)), high


def _scale(series: Sequence[Series], metric: str, level: float | None) -> Scale:
    spreads = filter(None, (_spread(each, metric) for each in series))
    ends = (end for spread in spreads for end in _ends(spread, metric, level))
    return Scale(ends, share=metric == "valid")


def _points(
    series: Iterable[Series], metric: str, scale: Scale, view: FigureOptions
) -> tuple[list[float], list[list[float]]]:
    """The values, and the lengths of their bars below and above."""
    middles, below, above = [], [], []
    for spread in (_spread(each, metric) for each in series):
        low = middle = high = math.nan
        if spread:
            low, high = map(scale.place, _ends(spread, metric, view.level))
            middle = min(max(low, scale.place(getattr(spread, view.statistic))), high)
        middles.append(middle)
        below.append(middle - low)
        above.append(high - middle)
    return middles, [below, above]


def _title(metric: str, scale: Scale, view: FigureOptions) -> str:
    title, _, label = metric_named(metric)
    which = f", {STATISTICS[view.statistic]}" * (view.statistic != "mean" and metric != "valid")
    if view.level:
        which = f", with {100 * view.level:.10g}% interval"
    return _label(label or title.lower()) + which + scale.remark


def _curves(
    axes: Axes, panel: Panel, styles: Styles, metric: str, scale: Scale, view: FigureOptions
) -> None:
    """Values that are no numbers are spaced evenly, with the lines' points side by side."""
    numbers = {str(at): number_in(at) for line in panel.lines.values() for at, _ in line}
    places = {text: x for text, x in numbers.items() if x is not None and math.isfinite(x)}
    named = len(places) < len(numbers)
    if named:
        places = {text: index for index, text in enumerate(numbers)}
    for index, (label, line) in enumerate(panel.lines.items()):
        line = sorted(line, key=lambda pair: places[str(pair[0])])
        shift = 0.6 * ((index + 0.5) / len(panel.lines) - 0.5) * named
        values, bars = _points((each for _, each in line), metric, scale, view)
        style = styles[label] | _NO_LINE if named else styles[label]
        xs = [places[str(at)] + shift for at, _ in line]
        banded = view.level and not named and sum(not math.isnan(v) for v in values) == len(xs) > 1
        axes.errorbar(xs, values, yerr=None if banded else bars, **style)
        if banded:
            lows = [value - below for value, below in zip(values, bars[0], strict=True)]
            highs = [value + above for value, above in zip(values, bars[1], strict=True)]
            axes.fill_between(xs, lows, highs, color=style["color"], **_BAND)
    if named:
        slant: dict[str, Any] = {"rotation": 20, "ha": "right"} if len("".join(places)) > 24 else {}
        axes.set_xticks(range(len(places)), list(map(_label, places)), **slant)
        axes.set_xlim(-0.5, len(places) - 0.5)
    else:
        _ticks(axes, places)
    axes.set(xlabel=_label(panel.axis_label), ylabel=_title(metric, scale, view))
    scale.apply(axes, "y")


def _ticks(axes: Axes, places: dict[str, float]) -> None:
    """At the values themselves, as far as they have room. Logarithmic if that spreads them more."""
    xs = sorted(set(places.values()))
    logarithmic = xs[0] > 0 and xs[-1] >= 4 * xs[0] and xs[len(xs) // 2] < 0.55 * xs[-1]
    axes.set_xscale("log" if logarithmic else "linear")
    position = {x: math.log(x) if logarithmic else x for x in xs}
    most = 7.5 if len(short(xs[-1])) < 5 else 6
    room, ticks = (position[xs[-1]] - position[xs[0]]) / most, xs[:1]
    for x in xs[1:]:
        if position[x] - position[ticks[-1]] >= room:
            ticks.append(x)
    typed = {x: text if x % 1 and len(text) < 7 else short(x) for text, x in places.items()}
    axes.set_xticks(ticks, [typed[x] for x in ticks])
    axes.set_xticks([], minor=True)


def _rows(
    axes: Axes, panel: Panel, styles: Styles, metric: str, scale: Scale, view: FigureOptions
) -> None:
    for row, (label, ((_, series), *_)) in enumerate(panel.lines.items()):
        values, bars = _points([series], metric, scale, view)
        axes.errorbar(values, [row], xerr=bars, **styles[label] | _NO_LINE)
        if series.failures:
            where = axes.get_yaxis_transform()
            axes.text(0.98, row, _gap(series), transform=where, ha="right", va="center", c="0.35")
        if row % 2 == 0:
            axes.axhspan(row - 0.5, row + 0.5, color="0.95", zorder=0)
    axes.set_yticks(range(len(panel.lines)), list(map(_label, panel.lines)))
    axes.set(ylim=(len(panel.lines) - 0.5, -0.5), xlabel=_title(metric, scale, view))
    scale.apply(axes, "x")


def uncolored_by_round(series: Series) -> dict[int, Spread]:
    """Over the seeds, at the start and after each round in which it changes."""
    commits = [Counter(dict(run.commits)) for run in series.runs.values()]
    left = [
        each.total() + (run.uncolored or 0)
        for each, run in zip(commits, series.runs.values(), strict=True)
    ]
    found = {}
    for number in sorted({0}.union(*commits)):
        left = [count - colored[number] for count, colored in zip(left, commits, strict=True)]
        found[number] = spread_of(left)
    return found


def _decay(axes: Axes, panel: Panel, styles: Styles, view: FigureOptions) -> None:
    series = {label: line[0][1] for label, line in panel.lines.items()}
    curves = {label: uncolored_by_round(s) for label, s in series.items() if not s.failures}
    rounds = Scale((Decimal(r) for curve in curves.values() for r in curve), linear_to=200)
    left = Scale([Decimal(0), Decimal(1), *(curve[0].max for curve in curves.values())])
    for label, curve in curves.items():
        xs, style = [rounds.place(Decimal(number)) for number in curve], styles[label]
        middle = [float(getattr(spread, view.statistic)) for spread in curve.values()]
        ends = [_ends(spread, "uncolored", view.level) for spread in curve.values()]
        low, high = ([float(pair[side]) for pair in ends] for side in (0, 1))
        every = sorted({*range(len(xs) - 1, 0, -math.ceil(len(xs) / 12))})
        axes.plot(xs, middle, drawstyle="steps-post", markevery=every, **style)
        axes.fill_between(xs, low, high, step="post", color=style["color"], **_BAND)
    title = _title("uncolored", left, view)
    if any(each.problem != "coloring" for each in series.values()):
        title = title.replace("uncolored", "uncommitted")
    axes.set(xlabel=ROUND + rounds.remark, ylabel=title)
    rounds.apply(axes, "x")
    left.apply(axes, "y")
