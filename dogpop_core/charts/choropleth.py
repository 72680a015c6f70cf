"""A map of areas, each shaded by its figure. It is a Chart, so pages and the PDF can show it."""

import math
import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import pairwise
from typing import Literal

import numpy as np

from dogpop_core.charts.chart import Axis, Chart, Colour, Look, Map, Patch, Series
from dogpop_core.charts.map_shapes import flattened
from dogpop_core.models.estimate import Estimate
from dogpop_core.records.schema.areas import place_key
from dogpop_core.text import Text, _, about, exact, listed, share

ESTIMATED = _("Estimated, not counted")
NO_FIGURE = _("No figure")

_SHARE_STEPS = (0.2, 0.4, 0.6, 0.8)
_CLASSES = 5
_ROUND = np.array([1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10])
_LONGEST_LABEL = 30
_DARK = 135
"""The brightness, of 255, below which a fill needs white letters."""
_BLANK = Look("#FFFFFF", Colour.OBSERVED.value, "dots")


class Shades(Enum):
    """One hue from light to dark, which keeps its order in any colour vision and in grey."""

    TEAL = ("#E1F1EE", "#A3D3CE", "#5AABAB", "#1A7880", "#08444C")
    ORANGE = ("#FDEBD3", "#F8C184", "#EA8A3A", "#BD4C0A", "#712B06")


@dataclass(frozen=True)
class Region:
    name: str
    boundary: object
    """As the list of areas holds it. An area with none is named under the legend."""
    value: float | Estimate | None
    """None or NaN is no figure."""
    counted: bool = True
    """If not, it is hatched."""
    details: Sequence[Text] = ()
    """Lines for the hover text, after the name and the figure."""


def choropleth(
    title: Text,
    unit: Text,
    regions: Sequence[Region],
    kind: Literal["number", "share"] = "number",
    *,
    highlighted: str | None = None,
    steps: Sequence[float] | None = None,
    shades: Shades = Shades.TEAL,
) -> Chart | None:
    """None if no area has a boundary. `steps` are where the shade changes, in rising order."""
    if not (shapes := flattened({region.name: region.boundary for region in regions})):
        return None
    by_name = {region.name: region for region in regions}
    figures = {name: _estimate(region.value) for name, region in by_name.items()}
    values = {name: figures[name].value for name in shapes if math.isfinite(figures[name].value)}
    if steps is None:
        steps = _SHARE_STEPS if kind == "share" else _round_steps(list(values.values()))
    fills = _fills(shades, len(steps) + 1)
    patches = []
    for name, shape in shapes.items():
        region, look = by_name[name], _BLANK
        if name in values:
            look = _look(fills[bisect_right(steps, values[name])], counted=region.counted)
        said = _hover(region, unit, kind) if name in values else [NO_FIGURE]
        patches.append(Patch(name, shape, look, _label(name), (*said, *region.details)))
    legend = list(zip(_ranges(steps, kind), map(_look, fills), strict=True)) if values else []
    if any(patch.look.pattern == "lines" for patch in patches):
        legend.append((ESTIMATED, _look("#FFFFFF", counted=False)))
    if len(values) < len(shapes):
        legend.append((NO_FIGURE, _BLANK))
    absent = [name for name in by_name if name not in shapes]
    note = _("Not on the map: {names}.", names=listed(absent, 3)) if absent else ""
    series = [Series.of(unit, list(figures), list(figures.values()), "bars")]
    counted = frozenset(region.name for region in regions if region.counted)
    drawn = Map(patches, legend, counted, note, highlighted if highlighted in shapes else None)
    return Chart(title, Axis(_("Area"), "category"), Axis(unit, kind), series, map=drawn)


def _estimate(value: float | Estimate | None) -> Estimate:
    if isinstance(value, Estimate):
        return value
    return Estimate(math.nan if value is None else float(value), None, None)


def _round_steps(values: Sequence[float]) -> list[float]:
    """Round numbers that put about as many areas in each class."""
    if not (above := [value for value in values if value > 0]):
        return [1]
    rough = np.quantile(above, np.arange(1, _CLASSES) / _CLASSES)[:, None]
    options = 10 ** np.floor(np.log10(rough)) * _ROUND
    nearest = options[np.arange(len(rough)), abs(options - rough).argmin(axis=1)]
    return sorted({float(f"{step:.2g}") for step in nearest})


def _fills(shades: Shades, count: int) -> list[str]:
    anchors = np.array([list(bytes.fromhex(colour[1:])) for colour in shades.value])
    places = np.linspace(0, len(anchors) - 1, count)
    mixed = np.column_stack([np.interp(places, range(len(anchors)), part) for part in anchors.T])
    return ["#" + bytes(colour).hex().upper() for colour in mixed.round().astype(np.uint8)]


def _look(fill: str, *, counted: bool = True) -> Look:
    dark = np.dot(list(bytes.fromhex(fill[1:])), (0.299, 0.587, 0.114)) < _DARK
    return Look(fill, "#FFFFFF" if dark else Colour.OBSERVED.value, None if counted else "lines")


def _ranges(steps: Sequence[float], kind: str) -> list[Text]:
    ends = [exact(step, kind == "share") for step in steps]
    return [
        _("Under {high}", high=ends[0]),
        *(_("{low} to {high}", low=low, high=high) for low, high in pairwise(ends)),
        _("{low} or more", low=ends[-1]),
    ]


def _hover(region: Region, unit: Text, kind: str) -> list[Text]:
    amount = region.value or 0.0
    small = not isinstance(amount, Estimate) or amount.value < 10
    figure = share(amount) if kind == "share" else exact(amount) if small else about(amount)
    said = _("{unit}: {figure}", unit=unit, figure=figure)
    return [said] if region.counted else [said, ESTIMATED]


def _label(name: str) -> str:
    """A numbered ward needs only its number, which fits in far more of them."""
    key, line = place_key(name), " ".join(re.sub(r"[\x00-\x1f\ufffe\uffff]", " ", name).split())
    if re.fullmatch(r"\d+[a-z]?", key):
        return key.upper()
    return line if len(line) <= _LONGEST_LABEL else line[: _LONGEST_LABEL - 1] + "…"
