"""What a chart shows, apart from how it is drawn. All text in it is plain text."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from typing import Any, Literal, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from dogpop_core.models.estimate import Estimate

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
    title: str
    kind: Literal["number", "share", "date", "category"] = "number"
    """Shares are given from 0 to 1 and shown as percentages."""
    from_zero: bool = True
    """Holds for numbers and shares on the y axis."""
    limits: tuple[float, float] | None = None


@dataclass(frozen=True)
class Series:
    """A line with its band, or points or bars with their whiskers. NaN is a gap or open limit."""

    name: str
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
        name: str,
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
    label: str
    axis: Literal["x", "y"] = "y"


@dataclass(frozen=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    rules: Sequence[Rule] = ()
    stacked: bool = False
    sideways: bool = False
    """Draw the x axis down the side, for long category names or an age pyramid."""

    def table(self) -> pd.DataFrame:
        """The chart's data, a row for each point of each series."""
        x, y = self.x.title or "x", self.y.title or "y"
        frames = [
            pd.DataFrame(
                {"Series": s.name, x: np.asarray(s.x), y: np.asarray(s.y)}
                | ({} if s.low is None else {"Low": np.asarray(s.low), "High": np.asarray(s.high)})
            )
            for s in self.series
        ]
        return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()
