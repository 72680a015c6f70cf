"""What the street counts show by themselves: by round, by area, and which areas lag."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from dogpop_core.analysis.cards import Writer, cards, cell, decimals, worded_table
from dogpop_core.analysis.findings import Figure, Finding
from dogpop_core.analysis.population.pooled_walks import (
    AreaStanding,
    Tally,
    compared_columns,
    standings,
)
from dogpop_core.analysis.population.street_findings import street_findings
from dogpop_core.analysis.population.walks import Walks, walks
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.wording import Words, natural_order
from dogpop_core.models.combining import exactly
from dogpop_core.models.estimate import Estimate, wilson
from dogpop_core.models.street_evidence import FEMALES

ROUNDS_IN_GRID = 6
RECENT = pd.Timedelta(days=400)


@dataclass(frozen=True, eq=False)
class Street:
    walked: Walks
    rounds: tuple[Tally, ...]
    areas: tuple[AreaStanding, ...]
    """From the least sterilised up."""
    sexed: bool
    """Whether areas are compared by their females. If not, it is by all their grown dogs."""
    findings: tuple[Finding, ...]

    @property
    def lagging(self) -> tuple[AreaStanding, ...]:
        return tuple(area for area in self.areas if area.lags)

    @property
    def unit(self) -> str:
        return "km" if self.walked.per_km else "walk"

    def figures(self, words: Words) -> tuple[Figure, ...]:
        latest, when = self.rounds[-1], words.month(self.rounds[-1].first)
        seen = exactly(latest.dogs) if latest.dogs and latest.total_density else None
        return cards(
            (f"Dogs seen, {when}", seen, words.number),
            (f"Dogs per {self.unit}, {when}", self._density(latest), self._per_effort(words)),
            (f"Females lactating, {when}", latest.lactating, words.share),
        )

    def grid_table(self, words: Words) -> pd.DataFrame:
        """The sterilised share, with a row for each area and a column for each late round."""
        notched, among = compared_columns(self.sexed)
        rows = self.walked.rows[self.walked.rows["round"] >= len(self.rounds) - ROUNDS_IN_GRID]
        rows = rows[(rows["area"] != "") & ~rows["area_withheld"]]
        sums = rows.groupby(["area", "round"])[[notched, among]].sum()
        sums = sums[sums[among] > 0]
        cells = pd.Series(map(wilson, sums[notched], sums[among]), sums.index, object)
        grid = cells.map(lambda share: cell(share, words.share)).unstack(fill_value="–")
        grid.columns = [words.day(self.rounds[int(number)].first) for number in grid.columns]
        grid = grid.sort_index(key=lambda names: names.map(natural_order))
        return grid.rename_axis("Area").reset_index()

    def _density(self, tally: Tally) -> Estimate | None:
        """Totals stand in for grown dogs only where there are none to mistake them for."""
        return tally.density if self.walked.rows["grown"].any() else tally.total_density

    def _per_effort(self, words: Words) -> Writer:
        return decimals(words, 1 if self.walked.per_km else 0)

    def rounds_table(self, words: Words) -> pd.DataFrame:
        return worded_table(
            {"Round": words.day(tally.first)} | self._cells(tally, words)
            for tally in reversed(self.rounds)
        )

    def areas_table(self, words: Words) -> pd.DataFrame:
        return worded_table(
            {"Area": area.name, "Last counted": words.month(area.tally.last)}
            | self._cells(area.tally, words)
            for area in self.areas
        )

    def _cells(self, tally: Tally, words: Words) -> dict[str, str]:
        return {
            "Walks": words.number(tally.walks),
            "Dogs seen": "–" if tally.dogs is None else words.number(tally.dogs),
            "Grown dogs seen": words.number(tally.grown) if tally.grown else "–",
            "Females sterilised": cell(tally.females_sterilised, words.share),
            "Males sterilised": cell(tally.males_sterilised, words.share),
            "Sterilised": cell(None if tally.females_sterilised else tally.sterilised, words.share),
            f"Dogs per {self.unit}": cell(self._density(tally), self._per_effort(words)),
            "Females lactating": cell(tally.lactating, words.share),
            "Males per female": cell(tally.males_per_female, decimals(words, 2)),
            "Pups": cell(tally.pups, words.share),
        }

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
            "dogs_per_km": self._density(tally) if self.walked.per_km else None,
            "dogs_per_walk": None if self.walked.per_km else self._density(tally),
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
    areas = standings(recent[~recent["area_withheld"]], walked, sexed)
    findings = street_findings(walked, rounds, areas, sexed, programme.words)
    return Street(walked, rounds, areas, sexed, findings)
