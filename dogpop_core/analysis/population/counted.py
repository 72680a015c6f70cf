"""The street counts in the form that the model takes."""

from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.analysis.population.walks import walks
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.register import register
from dogpop_core.models.count_statistics import coverage_bias, spread_between_areas
from dogpop_core.models.estimate import Floats
from dogpop_core.models.street_evidence import StreetCounts
from dogpop_core.records.schema.areas import area_key


def months_into(months: pd.PeriodIndex, days: "pd.Series[Any]") -> Floats:
    """How far into a run the middle of each day falls, in months."""
    when = pd.DatetimeIndex(days)
    whole = (when.year - months[0].year) * 12 + when.month - 1
    return np.asarray(whole + (when.day - 0.5) / when.days_in_month, float)


def counted(programme: Programme, months: pd.PeriodIndex) -> StreetCounts | None:
    walked = walks(programme)
    if walked is None:
        return None
    compared = walked.trend.index > 0
    if not (walked.rows["classified"].any() or (walked.totals_share[compared] > 0).any()):
        return None
    rows = walked.rows.assign(time=months_into(months, walked.rows["date"]))
    rounds = rows.groupby("round")
    sums = rounds.sum(numeric_only=True)
    classified = walked.by_round_and_area("classified")
    # Each sex has its own share, so the areas' spread is read from the females where they can be.
    sexed = sums["females"].sum() > sums["unsexed"].sum() / 2
    columns = ("females_notched", "females") if sexed else ("all_notched", "classified")
    notched, among = map(walked.by_round_and_area, columns)
    book = register(programme)
    worked = {area_key(area) for area in book.entries["area"].unique() if area} if book else set()
    counted = {area_key(area) for area in rows.loc[~rows["total_only"], "area"].unique()}
    routes = classified + walked.by_round_and_area("total") > 0
    return StreetCounts(
        times=rounds["time"].mean().to_numpy(float),
        notched=sums[["females_notched", "males_notched", "unsexed_notched"]].to_numpy(float),
        among=sums[["females", "males", "unsexed"]].to_numpy(float),
        fewest=rows.groupby(["round", "area"])["grown"]
        .max()
        .groupby("round")
        .sum()
        .to_numpy(float),
        trend=walked.trend,
        totals_share=walked.totals_share,
        sparseness=routes.any(axis=0).sum() / np.maximum(routes.sum(axis=1), 1),
        coverage_bias=coverage_bias(notched, among),
        area_spread=spread_between_areas(notched, among),
        areas=np.maximum(np.count_nonzero(classified, axis=1), 1).astype(float),
        all_areas=max(int(classified.any(axis=0).sum()), 1),
        areas_uncounted=len(worked - counted) / len(worked) if worked else 1,
    )
