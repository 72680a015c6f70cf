"""What the street counts show by themselves: by round, by area, and which areas lag."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from dogpop_core.analysis.population.pooled_walks import (
    AreaStanding,
    Tally,
    compared_columns,
    standings,
)
from dogpop_core.analysis.population.walks import Walks, walks
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.models.estimate import Estimate, wilson
from dogpop_core.models.street_evidence import FEMALES
from dogpop_core.records.schema.areas import natural_order

ROUNDS_IN_GRID = 6
RECENT = pd.Timedelta(days=400)


@dataclass(frozen=True, eq=False)
class Street:
    walked: Walks
    rounds: tuple[Tally, ...]
    recent: pd.DataFrame
    """The walks by which areas are compared."""
    sexed: bool
    """Whether areas are compared by their females. If not, it is by all their grown dogs."""

    @cached_property
    def areas(self) -> tuple[AreaStanding, ...]:
        """From the least sterilised up. With many wards this is slow, and no fit needs it."""
        return standings(self.recent, self.walked, self.sexed)

    @property
    def lagging(self) -> tuple[AreaStanding, ...]:
        return tuple(area for area in self.areas if area.lags)

    @property
    def stale_areas(self) -> list[str]:
        """Those whose counts are too old to compare."""
        rows = self.walked.rows
        told = rows[~(rows["total_only"] | rows["withheld"] | rows["area_withheld"])]
        return sorted(set(told["area"]) - {area.name for area in self.areas} - {""})

    def shares_by_area(self) -> pd.DataFrame:
        """The sterilised share, with a row for each area and a column for each late round."""
        notched, among = compared_columns(self.sexed)
        rows = self.walked.rows[self.walked.rows["round"] >= len(self.rounds) - ROUNDS_IN_GRID]
        rows = rows[(rows["area"] != "") & ~rows["area_withheld"]]
        sums = rows.groupby(["area", "round"])[[notched, among]].sum()
        sums = sums[sums[among] > 0]
        cells = pd.Series(map(wilson, sums[notched], sums[among]), sums.index, object)
        return cells.unstack().sort_index(key=lambda names: names.map(natural_order))

    def density(self, tally: Tally) -> Estimate | None:
        """Totals stand in for grown dogs only where there are none to mistake them for."""
        return tally.density if self.walked.rows["grown"].any() else tally.total_density

    def as_json(self) -> dict[str, Any]:
        rows = self.walked.rows
        notched, classified = int(rows["all_notched"].sum()), int(rows["classified"].sum())
        return {
            "walks": len(rows),
            "dogs": int(rows["dogs"].sum()),
            "notched": notched if classified else None,
            "unnotched": classified - notched if classified else None,
            "km": float(rows["km"].sum()) or None,
            "rounds": [{"date": tally.first} | self._json(tally) for tally in self.rounds],
            "areas": [
                {"area": area.name, "last_counted": area.tally.last, "lags": area.lags}
                | self._json(area.tally)
                for area in self.areas
            ],
        }

    def _json(self, tally: Tally) -> dict[str, Any]:
        return {
            "walks": tally.walks,
            "dogs": tally.dogs,
            "females_sterilised": tally.on_routes.get(FEMALES),
            "females_sterilised_widened": tally.females_sterilised,
            "males_sterilised": tally.males_sterilised,
            "sterilised": tally.sterilised,
            "dogs_per_km": self.density(tally) if self.walked.per_km else None,
            "dogs_per_walk": None if self.walked.per_km else self.density(tally),
            "lactating": tally.lactating,
            "males_per_female": tally.males_per_female,
            "pups": tally.pups,
        }


@once
def street(programme: Programme) -> Street | None:
    walked = walks(programme)
    if walked is None:
        return None
    rows = walked.rows
    rounds = tuple(Tally.of(each, walked) for _, each in rows.groupby("round"))
    recent = rows[rows["date"] >= rows["date"].max() - RECENT]
    sexed = bool(recent["females"].sum() > recent["unsexed"].sum() / 2)
    return Street(walked, rounds, recent[~recent["area_withheld"]], sexed)
