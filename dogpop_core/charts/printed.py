"""Draw a chart with matplotlib, as SVG for paper. The page sets its title and legend."""

import io
import re
import warnings
from collections.abc import Mapping, Sequence
from datetime import date
from functools import cache
from itertools import pairwise
from pathlib import Path
from threading import Lock
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib import dates, font_manager, ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis as Scale
from matplotlib.figure import Figure

from dogpop_core.charts.chart import Chart, Colour, Rule, Series, Values
from dogpop_core.charts.printed_map import draw_map
from dogpop_core.charts.ticks import y_ticks
from dogpop_core.models.estimate import Floats
from dogpop_core.text import exact, month, month_name

_MM_AN_INCH, _MM_A_LETTER = 25.4, 1.35
_LONGEST_NAME = 30
_NOT_IN_SVG = re.compile(r"[\x00-\x1f\ufffe\uffff]")
_STYLE: dict[Any, Any] = {
    "font.size": 7.5,
    "text.parse_math": False,  # A name with two dollar signs is not a formula.
    "svg.fonttype": "path",  # matplotlib shapes Indian scripts, and mixes fonts in one label.
    "svg.hashsalt": "dogpop",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.edgecolor": Colour.MUTED.value,
    "axes.linewidth": 0.6,
    "grid.color": "#E7E3D9",
    "grid.linewidth": 0.6,
    **dict.fromkeys(("text.color", "axes.labelcolor", "xtick.color", "ytick.color"), "#4A565C"),
}
_ONE_AT_A_TIME = Lock()
"""matplotlib's style is global, and the dashboard draws on many threads."""


def draw(chart: Chart, size_mm: tuple[float, float], fonts: Sequence[Path]) -> str:
    """As SVG. Each letter is set in the first of `fonts` that has it."""
    options = {"format": "svg", "transparent": True, "metadata": {"Date": None}}
    return _saved(chart, size_mm, fonts, options).decode()


def png(chart: Chart, size_mm: tuple[float, float], fonts: Sequence[Path]) -> bytes:
    return _saved(chart, size_mm, fonts, {"format": "png", "dpi": 150})


def _saved(
    chart: Chart, size_mm: tuple[float, float], fonts: Sequence[Path], options: Mapping[str, Any]
) -> bytes:
    with _ONE_AT_A_TIME, warnings.catch_warnings():
        # The report itself tells the user of any letter that no font has.
        warnings.filterwarnings("ignore", r"Glyph \d+ .* missing from")
        with mpl.rc_context(_STYLE | {"font.family": list(map(_family, fonts))}):
            output = io.BytesIO()
            figure(chart, size_mm).savefig(output, **options)
    return output.getvalue()


@cache
def _family(font: Path) -> str:
    """Named by its path, so that no installed font of the same name can stand in for it."""
    entry = font_manager.FontEntry(fname=str(font), name=str(font), size="scalable")
    font_manager.fontManager.ttflist.append(entry)
    return str(font)


def categories(chart: Chart) -> list[str]:
    """The names along a category axis, in the order in which they first come, or on a map."""
    if chart.map:
        keys = (str(name) for name, _look in chart.map.legend)
        return [*(patch.label for patch in chart.map.patches), *keys, str(chart.map.note)]
    if chart.x.kind != "category":
        return []
    return list(dict.fromkeys(str(name) for series in chart.series for name in series.x))


def figure(chart: Chart, size_mm: tuple[float, float]) -> Figure:
    drawn = Figure((size_mm[0] / _MM_AN_INCH, size_mm[1] / _MM_AN_INCH))
    if chart.map:
        draw_map(drawn, chart.map, chart.y.title)
        return drawn
    drawn.set_layout_engine("constrained")
    axes, names = drawn.add_subplot(), categories(chart)
    _bars(axes, chart, names)
    for series in chart.series:
        if series.mark != "bars":
            _line_or_points(axes, chart, series, _positions(series.x, chart, names))
    for rule in chart.rules:
        _rule(axes, chart, rule)

    across, up = (axes.yaxis, axes.xaxis) if chart.sideways else (axes.xaxis, axes.yaxis)
    ticks = y_ticks(chart)
    up.set_ticks(ticks.values, ticks.labels)
    up.set_tick_params(length=0)
    up.grid(True)
    up.set_label_text(str(chart.y.title))
    across.set_label_text(str(chart.x.title))
    margin_mm = 10 + _MM_A_LETTER * max(map(len, ticks.labels), default=0)
    _label_across(across, chart, names, size_mm[0] - margin_mm)
    limits = (-0.6, len(names) - 0.4) if names else chart.x.limits
    if chart.sideways:
        axes.set(xlim=ticks.limits, ylim=limits)
        axes.yaxis.set_inverted(not chart.stacked)
    else:
        axes.set(xlim=limits, ylim=ticks.limits)
    axes.spines["bottom" if chart.sideways else "left"].set_visible(False)
    return drawn


def _positions(values: Values, chart: Chart, names: list[str]) -> Floats:
    if names:
        return np.array([names.index(str(value)) for value in values], float)
    if chart.x.kind == "date":
        return np.asarray(values, "datetime64[D]").astype(float)
    return np.asarray(values, float)


def _label_across(scale: Scale, chart: Chart, names: list[str], mm: float) -> None:
    if names:
        short = list(map(_shortened, names))
        neighbours = max(map(len, map("".join, pairwise(short))), default=0)
        gap = 2 if any(map(str.isdigit, short[0])) else 1  # Digits are wider than letters.
        room = mm / (_MM_A_LETTER * (neighbours / 2 + gap))
        step = 1 if chart.sideways else int(np.ceil(len(names) / room))
        scale.set_ticks(range(0, len(names), step), short[::step])
        scale.set_tick_params(length=0 if step == 1 else 3)
    elif chart.x.kind == "date":
        locator = dates.AutoDateLocator(minticks=3, maxticks=max(int(mm / 11), 7))  # type: ignore[no-untyped-call]
        scale.set_major_locator(locator)
        scale.set_major_formatter(ticker.FuncFormatter(_date_label))
    else:
        share = chart.x.kind == "share"
        scale.set_major_formatter(ticker.FuncFormatter(lambda x, _: str(exact(x, share))))


def _date_label(days: float, place: int | None) -> str:
    """A year, a month or a day, whichever the tick begins. The first says when that is."""
    day = np.datetime64(int(days // 1), "D").astype(date)
    if day.timetuple().tm_yday == 1:
        return str(day.year)
    if day.day == 1:
        return f"{month_name(day.month, short=True)}" + f"\n{day.year}" * (place == 0)
    return f"{day.day}" + f"\n{month(day, short=True)}" * (place == 0)


def _shortened(name: str) -> str:
    line = _NOT_IN_SVG.sub(" ", name)
    return line if len(line) <= _LONGEST_NAME else line[: _LONGEST_NAME - 1] + "…"


def _bars(axes: Axes, chart: Chart, names: list[str]) -> None:
    bars = [series for series in chart.series if series.mark == "bars"]
    ends: dict[tuple[float, bool], float] = {}
    for number, series in enumerate(bars):
        x, y = _positions(series.x, chart, names), np.nan_to_num(np.asarray(series.y, float))
        slot = 0.8 * (1 if names or len(x) < 2 else np.diff(np.sort(x)).min())
        starts = np.zeros(len(x))
        if chart.stacked:
            for n, side in enumerate(zip(x.tolist(), (y < 0).tolist(), strict=True)):
                starts[n] = ends.get(side, 0)
                ends[side] = starts[n] + y[n]
        else:
            slot /= len(bars)
            x = x + slot * (number - (len(bars) - 1) / 2)
        (axes.barh if chart.sideways else axes.bar)(x, y, slot, starts, color=series.colour.value)
        _whiskers(axes, chart, series, x, Colour.OBSERVED)


def _line_or_points(axes: Axes, chart: Chart, series: Series, x: Floats) -> None:
    y, colour = np.asarray(series.y, float), series.colour.value
    points = (y, x) if chart.sideways else (x, y)
    if series.mark == "points":
        axes.plot(*points, "o", color=colour, markersize=3.2, zorder=3)
        _whiskers(axes, chart, series, x, series.colour)
        return
    axes.plot(*points, "--" if series.dashed else "-", color=colour, linewidth=1.5)
    if series.low is not None and series.high is not None:
        low, high = np.asarray(series.low, float), np.asarray(series.high, float)
        fill = axes.fill_betweenx if chart.sideways else axes.fill_between
        fill(x, low, high, color=colour, alpha=0.16, linewidth=0)


def _whiskers(axes: Axes, chart: Chart, series: Series, x: Floats, colour: Colour) -> None:
    if series.low is not None and series.high is not None:
        y, low, high = (np.asarray(each, float) for each in (series.y, series.low, series.high))
        ends = np.where(np.isnan(low), y, low), np.where(np.isnan(high), y, high)
        lines = axes.hlines if chart.sideways else axes.vlines
        lines(x, *ends, color=colour.value, linewidth=0.7)


def labelled_in_place(rule: Rule) -> bool:
    """Curves would run through the label of a rule at some height, so that goes in the legend."""
    return rule.axis == "x"


def _rule(axes: Axes, chart: Chart, rule: Rule) -> None:
    at = rule.at if isinstance(rule.at, float | int) else _positions([rule.at], chart, [])[0]
    line = axes.axvline if (rule.axis == "x") != chart.sideways else axes.axhline
    line(at, color=Colour.MUTED.value, linewidth=0.9, linestyle=":")
    if labelled_in_place(rule):
        top, offset = axes.get_xaxis_transform(), "offset points"
        axes.annotate(str(rule.label).strip(), (at, 1), (3, -8), xycoords=top, textcoords=offset)
