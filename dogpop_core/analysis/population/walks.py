"""Street counts and sightings as one table with a row for each walk."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from dogpop_core.analysis.gaps import open_gaps
from dogpop_core.analysis.population.unread import Unread, unread_walks
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.models.count_statistics import Trend, round_numbers, trend
from dogpop_core.models.estimate import Floats
from dogpop_core.records.schema.kinds import DOG_TYPES

_MOST_UNSEXED = 0.25
_FEWEST_MEASURED = 0.8


@dataclass(frozen=True, eq=False)
class Walks:
    """Rows of date, round, area, km and effort, with these counts of grown dogs, and pups:

    - `all_notched` of `classified`: every dog whose ear was seen;
    - `females_notched` and `lactating` of `females`, and `males_notched` of `males`, on walks
      that recorded sex, and `unsexed_notched` of `unsexed` on those that did not;
    - `grown`, which takes in dogs that could not be classified;
    - `total`: the dogs of any age on a walk that is `total_only`, and so has none of the above;
    - `timed`, which is `grown` or `total` for the walks whose effort is known;
    - `dogs`: every dog on file.

    A `withheld` walk keeps only its `dogs`. One that is `area_withheld` counts in its round, and
    does not speak for its area.
    """

    rows: pd.DataFrame
    per_km: bool
    """Whether effort is in km. If not, each walk counts as one."""
    pups_counted: bool
    lactation_counted: bool
    unread: Unread

    @cached_property
    def trend(self) -> Trend:
        """A route counted as a bare total is another route, so that its pups are no growth."""
        sums = self.rows.groupby(["round", "area", "total_only"])[["timed", "effort"]].sum()
        return trend(
            *(
                sums[name].unstack([1, 2], fill_value=0).sort_index(axis=1).to_numpy(float)
                for name in sums
            )
        )

    @cached_property
    def totals_share(self) -> Floats:
        """By round, the part of the dogs behind the trend that were counted as bare totals."""
        timed, rounds = self.rows["timed"], self.rows["round"]
        totals = (timed * self.rows["total_only"]).groupby(rounds).sum()
        return (totals / timed.groupby(rounds).sum()).fillna(0).to_numpy(float)

    def by_round_and_area(self, column: str) -> Floats:
        sums = self.rows.groupby(["round", "area"])[column].sum()
        return sums.unstack(fill_value=0).to_numpy(float)


@once
def walks(programme: Programme) -> Walks | None:
    tables = [
        programme.records["street_counts"].assign(sighted=False),
        _tallied(programme.records["sightings"]),
    ]
    if all(table.empty for table in tables):
        return None
    given = pd.concat([table for table in tables if len(table)], ignore_index=True)
    given = given.sort_values("date", kind="stable", ignore_index=True)
    given["round"] = round_numbers(given["date"].to_numpy())
    counts = given.reindex(columns=[*DOG_TYPES, "total"]).astype(float)
    given["dogs"] = counts.sum(axis=1)
    unread = unread_walks(given, open_gaps(programme))
    withheld = pd.Series(given.index.isin(unread.walks), given.index)
    total = counts["total"].fillna(0)
    # Dogs that were told apart are no fair sample of a walk on which many were not.
    total_only = counts["total"].notna() & (total >= _MOST_UNSEXED * given["dogs"])
    dogs = counts.fillna(0).mul(~total_only & ~withheld, axis=0)
    females = dogs["females_notched"] + dogs["females_unnotched"] + dogs["lactating"]
    males = dogs["males_notched"] + dogs["males_unnotched"]
    notched = dogs["females_notched"] + dogs["males_notched"] + dogs["notched"]
    classified = females + males + dogs["notched"] + dogs["unnotched"]
    # If only some dogs were sexed (the lactating, say), they are no fair sample of their sex.
    sexed = females + males >= (1 - _MOST_UNSEXED) * classified

    km = given["km"].where(given["km"] > 0)
    route_km = km.fillna(km.groupby(given["area"]).transform("median").where(given["area"] != ""))
    per_km = bool(route_km.notna().mean() >= _FEWEST_MEASURED)
    effort = route_km.fillna(0) if per_km else pd.Series(1.0, given.index)
    measured = effort > 0
    effort *= ~withheld & ~given.index.isin(unread.short_walks)
    grown, total = (
        classified + dogs["unknown"] + dogs["total"],
        given["dogs"] * (total_only & ~withheld),
    )
    rows = given[["date", "area", "round", "dogs"]].assign(
        km=km,
        effort=effort,
        measured=measured,
        total_only=total_only,
        withheld=withheld,
        area_withheld=given.index.isin(unread.walks_of_areas),
        all_notched=notched,
        classified=classified,
        females_notched=dogs["females_notched"] * sexed,
        lactating=dogs["lactating"] * sexed,
        females=females * sexed,
        males_notched=dogs["males_notched"] * sexed,
        males=males * sexed,
        unsexed_notched=notched * ~sexed,
        unsexed=classified * ~sexed,
        grown=grown,
        total=total,
        timed=(grown + total) * (effort > 0),
        pups=dogs["pups"],
    )
    pups, lactating = given.loc[~total_only, ["pups", "lactating"]].notna().any().tolist()
    return Walks(rows, per_km, pups, lactating, unread)


def _tallied(sightings: pd.DataFrame) -> pd.DataFrame:
    """A row for each walk. Without a walk's name, one day in one area is one walk."""
    types = sightings["dog_type"]
    # A type that no sighting has may not have been looked for, so it is unknown and not none.
    ones = {
        name: (types == name).astype(float) if (types == name).any() else np.nan
        for name in DOG_TYPES
    }
    each_walk = sightings.assign(**ones).groupby(["date", "area", "walk"], dropna=False)
    counts = each_walk[list(DOG_TYPES)].sum(min_count=1).astype("Int64")
    return counts.assign(km=each_walk["km"].max(), sighted=True).reset_index()
