"""What a chart shows, apart from how it is drawn. Its text is plain, and not yet worded."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from typing import Any, Literal, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from dogpop_core.charts.map_shapes import Flat
from dogpop_core.models.estimate import Estimate
from dogpop_core.text import Text, _

Values = Sequence[Any] | NDArray[Any] | pd.Index | pd.Series


class Colour(StrEnum):
    """One colour for one thing. The hues are Okabe and Ito's, darkened for a projector."""

    OBSERVED = "#1E2A2F"
    MODEL = "#0B6A72"
    """A fit, or the plan in hand."""
    STOPPED = "#C8500A"
    """What happens with no programme; also whatever lags or misses."""
    FEMALES = "#B5588C"
    MALES = "#0072B2"
    PUPS = "#D99400"
    GREEN = "#2E9E6B"
    SKY = "#56B4E9"
    MUTED = "#7C868B"


SERIES_COLOURS = (
    Colour.MODEL, Colour.PUPS, Colour.FEMALES, Colour.MALES, Colour.GREEN, Colour.SKY, Colour.MUTED,
)  # fmt: skip
"""For series that stand for nothing fixed, such as areas or scenarios."""


@dataclass(frozen=True)
class Axis:
    title: Text
    kind: Literal["number", "share", "date", "category"] = "number"
    """Shares are given from 0 to 1 and shown as percentages."""
    from_zero: bool = True
    """Holds for numbers and shares on the y axis."""
    limits: tuple[float, float] | None = None


@dataclass(frozen=True)
class Series:
    """A line with its band, or points or bars with their whiskers. NaN is a gap or open limit."""

    name: Text
    x: Values
    y: Values
    mark: Literal["line", "points", "bars"] = "line"
    colour: Colour = Colour.MODEL
    low: Values | None = None
    high: Values | None = None
    dashed: bool = False

    @classmethod
    def of(
        cls,
        name: Text,
        x: Values,
        estimates: Sequence[Estimate],
        mark: Literal["line", "points", "bars"] = "points",
        colour: Colour = Colour.OBSERVED,
    ) -> Self:
        table = np.array([(e.value, e.low, e.high) for e in estimates], float).reshape(-1, 3)
        return cls(name, x, table[:, 0], mark, colour, table[:, 1], table[:, 2])


@dataclass(frozen=True)
class Rule:
    """A labelled line right across the chart, at a value of one axis."""

    at: float | date
    label: Text
    axis: Literal["x", "y"] = "y"


@dataclass(frozen=True)
class Look:
    fill: str
    ink: str
    """For letters and the pattern."""
    pattern: Literal["lines", "dots"] | None = None


@dataclass(frozen=True)
class Patch:
    """One area of a map."""

    name: str
    shape: Flat
    look: Look
    label: str
    hover: Sequence[Text]
    always_labelled: bool = False
    """On paper, even where its name does not fit inside it."""


@dataclass(frozen=True)
class Map:
    """`choropleth` makes one."""

    patches: Sequence[Patch]
    legend: Sequence[tuple[Text, Look]]
    counted: frozenset[str]
    note: Text = ""
    highlighted: str | None = None

    @property
    def size(self) -> tuple[int, int]:
        corners = np.concatenate([ring for patch in self.patches for ring in patch.shape.rings])
        width, height = np.maximum(corners.max(axis=0), 1).tolist()
        return width, height


@dataclass(frozen=True)
class Chart:
    title: Text
    x: Axis
    y: Axis
    series: Sequence[Series]
    rules: Sequence[Rule] = ()
    stacked: bool = False
    sideways: bool = False
    """Draw the x axis down the side, for long category names or an age pyramid."""
    map: Map | None = None
    """Drawn in place of the series, which still give the table."""

    def positions(self, series: Series) -> NDArray[Any]:
        """A series' values of x, in words if they are categories."""
        return np.asarray(list(map(str, series.x)) if self.x.kind == "category" else series.x)

    def table(self) -> pd.DataFrame:
        """The chart's data, a row for each point of each series."""
        x, y = str(self.x.title) or "x", str(self.y.title) or "y"
        series, low, high = str(_("Series")), str(_("Low")), str(_("High"))
        frames = [
            pd.DataFrame(
                {series: str(s.name), x: self.positions(s), y: np.asarray(s.y)}
                | ({} if s.low is None else {low: np.asarray(s.low), high: np.asarray(s.high)})
            )
            for s in self.series
        ]
        if self.map:
            counted = frames[0][x].isin(self.map.counted)
            frames[0][str(_("Counted"))] = np.where(counted, str(_("Yes")), str(_("No")))
        return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()
