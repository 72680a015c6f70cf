"""Where a numeric axis starts and ends and how its ticks read, the same on screen and on paper."""

import math
from dataclasses import dataclass

import numpy as np

from dogpop_core.charts.chart import Chart
from dogpop_core.text import number, share


@dataclass(frozen=True)
class Ticks:
    limits: tuple[float, float]
    values: list[float]
    labels: list[str]


def y_ticks(chart: Chart) -> Ticks:
    """Round ticks in the programme's number style, which no plotting library can write."""
    low, high = chart.y.limits or _extent(chart)
    rough = (high - low) / 6
    unit = 10.0 ** math.floor(math.log10(rough))
    step = next(unit * m for m in (1, 2, 5, 10) if unit * m >= rough)
    values = [step * n for n in range(math.ceil(low / step), math.floor(high / step + 1e-9) + 1)]
    shares = chart.y.kind == "share"
    decimals = max(0, -math.floor(math.log10(step * (100 if shares else 1)) + 1e-9))
    write = share if shares else number
    # Stacked bars that reach below zero are the two sides of a pyramid.
    labels = [str(write(abs(value) if chart.stacked else value, decimals)) for value in values]
    return Ticks((low, high), values, labels)


def _extent(chart: Chart) -> tuple[float, float]:
    drawn = [
        np.asarray(values, float)
        for series in chart.series
        for values in (series.y, series.low, series.high)
        if values is not None
    ]
    drawn.append(np.array([rule.at for rule in chart.rules if rule.axis == "y"], float))
    bars = [np.nan_to_num(np.asarray(s.y, float)) for s in chart.series if s.mark == "bars"]
    if chart.stacked and bars:
        drawn += [np.sum(np.maximum(bars, 0), axis=0), np.sum(np.minimum(bars, 0), axis=0)]
    if chart.y.from_zero:
        drawn.append(np.zeros(1))
    values = np.concatenate(drawn)
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if values.size else (0.0, 0.0)
    margin = 0.06 * (high - low) or 1.0
    return (low if low == 0 else low - margin), high + margin
