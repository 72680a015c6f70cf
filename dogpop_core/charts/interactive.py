"""A chart as the JSON that the browser draws: a Plotly figure, or a map's paths."""

from base64 import b64encode
from html import escape
from typing import Any

import numpy as np

from dogpop_core.charts.chart import Axis, Chart, Colour, Map, Rule, Series, Values
from dogpop_core.charts.ticks import y_ticks
from dogpop_core.text import Text, _, exact, formats, month_name, voice

_GRID = "#E7E3D9"
_FONTS = "Source Sans, DogPop scripts, sans-serif"
_AXIS_TYPES = {"date": "date", "category": "category"}


def draw(chart: Chart, height: int) -> dict[str, Any]:
    if chart.map:
        return {"map": _map(chart.map, chart.y.title), "layout": {"height": height}}
    across, up = ("y", "x") if chart.sideways else ("x", "y")
    ticks = y_ticks(chart)
    layout = {
        "height": height,
        "margin": {"l": 8, "r": 12, "t": 8, "b": 8},
        "font": {"size": 14, "color": Colour.OBSERVED.value, "family": _FONTS},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "separators": formats.separators(voice().style),
        "showlegend": len(chart.series) > 1,
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"},
        "hovermode": f"{across} unified",
        "barmode": "relative" if chart.stacked else "group",
        "dragmode": False,  # On a phone a drag must scroll the page.
        f"{across}axis": _axis(chart.x)
        | {"showgrid": False, "showline": True, "range": chart.x.limits}
        | ({"autorange": "reversed"} if chart.sideways and not chart.stacked else {}),
        f"{up}axis": _axis(chart.y)
        | {"range": ticks.limits, "tickvals": ticks.values, "ticktext": ticks.labels},
        "shapes": [_rule(rule, across if rule.axis == "x" else up) for rule in chart.rules],
    }
    traces = [trace for series in chart.series for trace in _traces(series, chart)]
    return {"data": traces, "layout": layout, "config": _config()}


def _map(shown: Map, unit: Text) -> dict[str, Any]:
    """Not for Plotly, whose maps fetch files from another host. Its text is not escaped."""
    areas = [
        {
            "name": patch.name,
            "label": patch.label,
            "hover": list(map(str, patch.hover)),
            "path": "".join(map(_path, patch.shape.rings)),
            "spot": patch.shape.spot,
            "room": patch.shape.room,
            "look": vars(patch.look),
        }
        for patch in shown.patches
    ]
    return {
        "areas": areas,
        "size": shown.size,
        "unit": str(unit),
        "legend": [(str(name), vars(look)) for name, look in shown.legend],
        "note": str(shown.note),
        "highlighted": shown.highlighted,
    }


def _path(ring: Values) -> str:
    """In SVG, where a step from each corner to the next is shorter than the corner itself."""
    steps = np.diff(ring, axis=0, prepend=0).ravel().tolist()
    return "M{} {}l{}z".format(*steps[:2], " ".join(map(str, steps[2:])))


def _config() -> dict[str, Any]:
    """Plotly cycles through the sizes of the groups, so the second is repeated to give lakhs."""
    last, others = formats.digit_groups(voice().style)
    months = {
        key: [str(month_name(month, short=short)) for month in range(1, 13)]
        for key, short in (("months", False), ("shortMonths", True))
    }
    locale = {"format": {"grouping": [last, *[others] * 5], **months}}
    return {"displayModeBar": False, "locale": "own", "locales": {"own": locale}}


def _packed(numbers: Values) -> dict[str, str]:
    """Plotly's typed array, which unlike a JSON list can hold the NaN of a gap."""
    array = np.ascontiguousarray(numbers, "<f8")
    shape = ",".join(map(str, array.shape))
    return {"dtype": "f8", "bdata": b64encode(array.data).decode(), "shape": shape}


def _text(text: Text) -> str:
    """Plotly reads some HTML in any text, so users' names must be escaped."""
    return escape(str(text), quote=False)


def _axis(axis: Axis) -> dict[str, Any]:
    styles: dict[str, dict[str, Any]] = {
        "share": {"tickformat": ".0%", "hoverformat": ".1%"},
        "number": {"hoverformat": ",.4~r", "separatethousands": True, "exponentformat": "none"},
        "date": {"hoverformat": "%B %Y"},
    }
    title = {"text": _text(axis.title), "standoff": 8, "font": {"size": 14}}
    return {
        "title": title if axis.title else {},  # Given a distance, even an empty one takes a line.
        "type": _AXIS_TYPES.get(axis.kind, "linear"),
        "automargin": True,
        "gridcolor": _GRID,
        "linecolor": Colour.MUTED.value,
        "zeroline": False,
        "ticklabelstandoff": 4,
        **styles.get(axis.kind, {}),
    }


def _positions(values: Values, axis: Axis) -> Any:
    if axis.kind == "category":
        return [_text(str(value)) for value in values]
    if axis.kind == "date":
        return _packed(np.asarray(values, "datetime64[ms]").astype(float))
    return _packed(values)


def _traces(series: Series, chart: Chart) -> list[dict[str, Any]]:
    across, up = ("y", "x") if chart.sideways else ("x", "y")
    x, y = _positions(series.x, chart.x), np.asarray(series.y, float)
    colour, name = series.colour.value, _text(series.name)
    shared = {across: x, "legendgroup": name, "orientation": "h" if chart.sideways else "v"}
    trace: dict[str, Any] = shared | {up: _packed(y), "name": name, "type": "scatter"}
    if series.mark == "line":
        line = {"color": colour, "width": 2.5, "dash": "dash" if series.dashed else "solid"}
        trace |= {"mode": "lines", "line": line}
    elif series.mark == "points":
        trace |= {"mode": "markers", "marker": {"color": colour, "size": 8}, "cliponaxis": False}
    else:
        trace |= {"type": "bar", "marker": {"color": colour}}
    if series.low is None or series.high is None:
        if series.mark == "bars" and chart.y.kind == "number":
            # A bar is read out in full, and a pyramid's left half without its sign.
            trace["hovertext"] = [
                "" if np.isnan(n) else str(exact(abs(n) if chart.stacked else n)) for n in y
            ]
            trace["hovertemplate"] = "%{hovertext}"
        return [trace]

    low, high = np.asarray(series.low, float), np.asarray(series.high, float)
    style = ".1%" if chart.y.kind == "share" else ",.3~r"
    if np.isfinite(low + high).all():
        trace["customdata"] = _packed(np.column_stack([low, high]))
        value, *ends = (f"%{{{part}:{style}}}" for part in (up, "customdata[0]", "customdata[1]"))
        span = _("{low} to {high}", low=ends[0], high=ends[1])
        trace["hovertemplate"] = f"{value} ({_text(span)})"
    if series.mark != "line":
        whiskers = {"array": _packed(high - y), "arrayminus": _packed(y - low), "symmetric": False}
        ink = colour if series.mark == "points" else Colour.OBSERVED.value
        return [trace | {f"error_{up}": whiskers | {"color": ink, "thickness": 1.2, "width": 3}}]
    edge = shared | {"type": "scatter", "mode": "lines", "line": {"width": 0}}
    edge |= {"showlegend": False, "hoverinfo": "skip"}
    red, green, blue = bytes.fromhex(colour[1:])
    fill = {"fill": f"tonext{up}", "fillcolor": f"rgba({red},{green},{blue},0.16)"}
    return [edge | {up: _packed(low)}, edge | {up: _packed(high)} | fill, trace]


def _rule(rule: Rule, axis: str) -> dict[str, Any]:
    other = "x" if axis == "y" else "y"
    at = rule.at if isinstance(rule.at, float | int) else rule.at.isoformat()
    anchors = (
        {"textposition": "start", "xanchor": "left", "yanchor": "bottom"}
        if axis == "y"
        else {"textposition": "end", "xanchor": "left", "yanchor": "top", "textangle": 0}
    )
    return {
        "type": "line",
        f"{axis}ref": axis,
        f"{axis}0": at,
        f"{axis}1": at,
        f"{other}ref": "paper",
        f"{other}0": 0,
        f"{other}1": 1,
        "line": {"color": Colour.MUTED.value, "width": 1.5, "dash": "dot"},
        "label": {"text": _text(rule.label), "font": {"size": 13, "color": "#4A565C"}, **anchors},
    }
