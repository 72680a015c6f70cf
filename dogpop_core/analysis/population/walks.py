"""Street counts and sightings as one table with a row for each walk."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from dogpop_core.analysis.programme import Programme, once
from dogpop_core.models.estimate import Floats
from dogpop_core.models.tallies import round_numbers
from dogpop_core.records.schema.kinds import DOG_TYPES

_MOST_UNSEXED = 0.25
_FEWEST_MEASURED = 0.8


@dataclass(frozen=True, eq=False)
class Walks:
    """Rows of date, round, area, km and effort, with these counts of grown dogs, and pups:

    - `all_notched` of `classified`: every dog whose ear was seen;
    - `females_notched` and `lactating` of `females`, and `males_notched` of `males`, on walks
      that recorded sex, and `unsexed_notched` of `unsexed` on those that did not;
    - `grown`, which takes in dogs that could not be classified, and `timed`, which is the same
      for the walks whose effort is known.
    """

    rows: pd.DataFrame
    per_km: bool
    """Whether effort is in km. If not, each walk counts as one."""
    pups_counted: bool
    lactation_counted: bool

    def by_round_and_area(self, column: str) -> Floats:
        sums = self.rows.groupby(["round", "area"])[column].sum()
        return sums.unstack(fill_value=0).to_numpy(float)


@once
def walks(programme: Programme) -> Walks | None:
    tables = [programme.records["street_counts"], _tallied(programme.records["sightings"])]
    if all(table.empty for table in tables):
        return None
    given = pd.concat([table for table in tables if len(table)], ignore_index=True)
    given = given.sort_values("date", kind="stable", ignore_index=True)
    dogs = given[list(DOG_TYPES)].fillna(0).astype(float)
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
    rows = given[["date", "area"]].assign(
        round=round_numbers(given["date"].to_numpy()),
        km=km,
        effort=effort,
        all_notched=notched,
        classified=classified,
        females_notched=dogs["females_notched"] * sexed,
        lactating=dogs["lactating"] * sexed,
        females=females * sexed,
        males_notched=dogs["males_notched"] * sexed,
        males=males * sexed,
        unsexed_notched=notched * ~sexed,
        unsexed=classified * ~sexed,
        grown=classified + dogs["unknown"],
        timed=(classified + dogs["unknown"]) * (effort > 0),
        pups=dogs["pups"],
    )
    counted = given[["pups", "lactating"]].notna().any()
    return Walks(rows, per_km, bool(counted["pups"]), bool(counted["lactating"]))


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
    return counts.assign(km=each_walk["km"].max()).reset_index()
