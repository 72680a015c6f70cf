"""The street counts in the form that the model takes."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.analysis.areas.places import Places
from dogpop_core.analysis.population.walks import Walks, walks
from dogpop_core.analysis.programme import Programme
from dogpop_core.models.count_statistics import Trend, spread_between_areas
from dogpop_core.models.division import Division
from dogpop_core.models.estimate import Floats
from dogpop_core.models.street_evidence import StreetCounts

NOTCHED = ["females_notched", "males_notched", "unsexed_notched"]
AMONG = ["females", "males", "unsexed"]
ANYWHERE_SPREAD = 1.0
"""In an unevenly worked city, routes that cannot be placed may differ this much in log odds."""


@dataclass(frozen=True, eq=False)
class Parts:
    """The areas that the model has, and the strata that it puts them in."""

    names: pd.Index
    places: Places
    division: Division


def months_into(months: pd.PeriodIndex, days: "pd.Series[Any]") -> Floats:
    """How far into a run the middle of each day falls, in months."""
    when = pd.DatetimeIndex(days)
    whole = (when.year - months[0].year) * 12 + when.month - 1
    return np.asarray(whole + (when.day - 0.5) / when.days_in_month, float)


def counted(
    programme: Programme, months: pd.PeriodIndex, parts: Parts | None = None
) -> StreetCounts | None:
    """With no `parts` the city is one, and each round is one count."""
    walked = walks(programme)
    if walked is None:
        return None
    compared = walked.trend.index > 0
    if not (walked.rows["classified"].any() or (walked.totals_share[compared] > 0).any()):
        return None
    rows = walked.rows.assign(time=months_into(months, walked.rows["date"]), stratum=-1, place=-1)
    rows["time"] = rows.groupby("round")["time"].transform("mean")
    if parts:
        rows["place"] = parts.names.get_indexer(pd.Index(parts.places.of(rows["area"])))
        members = parts.division.members
        rows["stratum"] = np.append(np.where(members.max(1) == 1, members.argmax(1), -1), -1)[
            rows["place"]
        ]
    routes = rows.loc[rows["grown"] + rows["total"] > 0, "area"].nunique()
    each = [
        _of_stratum(replace(walked, rows=own), routes, parts) for _, own in rows.groupby("stratum")
    ]
    names = [field.name for field in fields(StreetCounts) if field.name != "trend"]
    joined = {name: np.concatenate([getattr(counts, name) for counts in each]) for name in names}
    trends = [
        (c.trend.index, c.trend.dogs, c.trend.group * len(each) + n) for n, c in enumerate(each)
    ]
    return StreetCounts(**joined, trend=Trend(*map(np.concatenate, zip(*trends, strict=True))))


def _of_stratum(walked: Walks, all_routes: int, parts: Parts | None) -> StreetCounts:
    rows = walked.rows
    rounds, stratum = rows.groupby("round"), int(rows["stratum"].iloc[0])
    sums, times = rounds.sum(numeric_only=True), rounds["time"].mean().to_numpy(float)
    classified = walked.by_round_and_area("classified")
    # Each sex has its own share, so the areas' spread is read from the females where they can be.
    sexed = sums["females"].sum() > sums["unsexed"].sum() / 2
    columns = ("females_notched", "females") if sexed else ("all_notched", "classified")
    spread = spread_between_areas(*map(walked.by_round_and_area, columns))
    routes, every = classified + walked.by_round_and_area("total") > 0, np.ones(len(sums))
    bias, uncounted = 0 * every, 1.0
    if parts and stratum >= 0:
        division = parts.division
        among = np.zeros((len(sums), len(parts.names)))
        np.add.at(among, (rounds.ngroup(), rows["place"]), rows["classified"])
        bias = division.coverage_bias(times, among, np.full(len(sums), stratum))
        inside = division.members[:, stratum]
        uncounted = 1 if division.sampled else 1 - inside[among.any(axis=0)].sum() / inside.sum()
    elif parts and len(parts.division.strata) > 1:
        # Walks that name no route are still so many places.
        walks_a_route = max(float(rounds.size().median()) / routes.shape[1], 1)
        spread = max(spread, ANYWHERE_SPREAD / walks_a_route**0.5)
    best_walks = rows.groupby(["round", "area"])["grown"].max()
    return StreetCounts(
        round=sums.index.to_numpy(np.intp),
        stratum=np.full(len(sums), stratum),
        times=times,
        notched=sums[NOTCHED].to_numpy(float),
        among=sums[AMONG].to_numpy(float),
        fewest=best_walks.groupby("round").sum().to_numpy(float),
        trend=walked.trend,
        totals_share=walked.totals_share,
        sparseness=all_routes / np.maximum(routes.sum(axis=1), 1),
        coverage_bias=bias,
        area_spread=spread * every,
        areas=np.maximum(np.count_nonzero(classified, axis=1), 1).astype(float),
        all_areas=max(int(classified.any(axis=0).sum()), 1) * every,
        areas_uncounted=uncounted * every,
    )
