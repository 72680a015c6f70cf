"""Catching a mistyped year in a register, whose dates otherwise run on from row to row."""

import numpy as np
from numpy.typing import NDArray

from dogpop_core.records.layout.grid import Mask
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.problems import Effect

Days = NDArray[np.int64]

_FAR_DAYS = 300
_NEAR_DAYS = 45
_BEYOND_DOUBT_DAYS = 5 * 365
_FEWEST_ROWS = 8


def check_neighbours(columns: Columns, dates: Series) -> None:
    """A date that would stretch the register by a year is left out; a lesser one is pointed out."""
    dated = dates.notna().to_numpy()
    if dated.sum() < _FEWEST_ROWS:
        return
    days = dates.to_numpy()[dated].astype("datetime64[D]").astype(np.int64)
    far, wrong = np.zeros((2, len(dates)), bool)
    far[dated] = _far_from_neighbours(days)
    outside = _days_outside(days)
    wrong[dated] = (outside > _BEYOND_DOUBT_DAYS) | (
        far[dated] & (outside > _FAR_DAYS) & ~_continues_the_order(days)
    )
    if columns.is_template:
        # An export must import again whole, with any far date that was confirmed.
        far, wrong = far | wrong, np.zeros_like(wrong)
    message = problem_codes.FAR_FROM_ALL_DATES
    columns.fault(wrong, "date", message, Effect.LEFT_OUT)
    message = problem_codes.FAR_FROM_NEIGHBOURS
    columns.fault(far, "date", message, Effect.POINTED_OUT)


def _far_from_neighbours(days: Days) -> Mask:
    if np.mean(abs(np.diff(days)) <= _NEAR_DAYS) < 0.7:
        return np.zeros(len(days), bool)
    # The first and last rows have both their neighbours on one side.
    before, after = np.r_[days[2], days[:-1]], np.r_[days[1:], days[-3]]
    nearer = np.minimum(abs(days - before), abs(days - after))
    far: Mask = (nearer > _FAR_DAYS) & (abs(after - before) <= _NEAR_DAYS)
    return far


def _continues_the_order(days: Days) -> Mask:
    """A first or last row may be far from the rest only because work paused."""
    direction = np.sign(days[-2] - days[1])
    ends = np.zeros(len(days), bool)
    ends[[0, -1]] = np.sign(np.diff(days)[[0, -1]]) == direction
    return ends


def _days_outside(days: Days) -> Days:
    """How far each date lies from the span of the others, if it is one of a few that do."""
    ordered = np.sort(days)
    strays = min(3, len(days) // _FEWEST_ROWS)
    first, last = ordered[strays], ordered[-1 - strays]
    sparse = last - first > len(days) * _NEAR_DAYS
    outside: Days = np.maximum(first - days, days - last) * (not sparse)
    return outside
