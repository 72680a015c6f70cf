"""What the street counts show by themselves: by round, by area, and which areas lag."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, Self

import numpy as np
import pandas as pd
from scipy.special import ndtri

from dogpop_core.analysis.cards import Writer, cards, cell, decimals, worded_table
from dogpop_core.analysis.findings import Figure, Finding, note
from dogpop_core.analysis.population.walks import Walks, walks
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.wording import Words, natural_order
from dogpop_core.models.combining import odds
from dogpop_core.models.estimate import Estimate, Floats, wilson
from dogpop_core.models.street_evidence import FEMALES, MALES, UNSEXED
from dogpop_core.models.tallies import clustered_share, density

ENOUGH_TO_COMPARE = 60
"""An area's latest rounds are pooled until they hold this many dogs."""
LEAST_LAG = 0.08
ROUNDS_IN_GRID = 6
RECENT = pd.Timedelta(days=400)


@dataclass(frozen=True)
class Tally:
    """Some walks taken together. Ranges widen by as much as their areas or walks differ."""

    first: date
    last: date
    areas: int
    walks: int
    grown: int
    on_routes: dict[int, Estimate]
    """The notched share of FEMALES, MALES and UNSEXED with Wilson's plain, unwidened, interval."""
    females_sterilised: Estimate | None
    males_sterilised: Estimate | None
    sterilised: Estimate | None
    density: Estimate | None
    """Grown dogs per km or per walk."""
    lactating: Estimate | None
    males_per_female: Estimate | None
    pups: Estimate | None
    """As a share of all the dogs seen."""

    @classmethod
    def of(cls, rows: pd.DataFrame, walked: Walks) -> Self:
        counts = rows.drop(columns=["date", "area"])
        clusters = counts.groupby(rows["area"]).sum() if rows["area"].nunique() > 1 else counts
        n: dict[str, Floats] = dict(zip(clusters.columns, clusters.to_numpy(float).T, strict=True))
        kinds = {FEMALES: "females", MALES: "males", UNSEXED: "unsexed"}
        male = clustered_share(n["males"], n["males"] + n["females"])
        return cls(
            first=rows["date"].min().date(),
            last=rows["date"].max().date(),
            areas=rows["area"].nunique(),
            walks=len(rows),
            grown=int(n["grown"].sum()),
            on_routes={
                kind: wilson(n[f"{name}_notched"].sum(), n[name].sum())
                for kind, name in kinds.items()
                if n[name].any()
            },
            females_sterilised=clustered_share(n["females_notched"], n["females"]),
            males_sterilised=clustered_share(n["males_notched"], n["males"]),
            sterilised=clustered_share(n["all_notched"], n["classified"]),
            density=density(n["timed"], n["effort"]) if n["effort"].any() else None,
            lactating=clustered_share(n["lactating"], n["females"] * walked.lactation_counted),
            males_per_female=odds(male) if male and 0 < male.value < 1 else None,
            pups=clustered_share(n["pups"], (n["pups"] + n["grown"]) * walked.pups_counted),
        )


@dataclass(frozen=True)
class Standing:
    """One area in its latest counts, against the other areas in the same rounds."""

    name: str
    tally: Tally
    share: Estimate
    elsewhere: float | None
    lags: bool


@dataclass(frozen=True, eq=False)
class Street:
    walked: Walks
    rounds: tuple[Tally, ...]
    areas: tuple[Standing, ...]
    """From the least sterilised up."""
    sexed: bool
    """Whether areas are compared by their females. If not, it is by all their grown dogs."""
    findings: tuple[Finding, ...]

    @property
    def lagging(self) -> tuple[Standing, ...]:
        return tuple(area for area in self.areas if area.lags)

    @property
    def unit(self) -> str:
        return "km" if self.walked.per_km else "walk"

    def figures(self, words: Words) -> tuple[Figure, ...]:
        latest, when = self.rounds[-1], words.month(self.rounds[-1].first)
        return cards(
            (f"Dogs per {self.unit}, {when}", latest.density, self._per_effort(words)),
            (f"Females lactating, {when}", latest.lactating, words.share),
        )

    def grid_table(self, words: Words) -> pd.DataFrame:
        """The sterilised share, with a row for each area and a column for each late round."""
        notched, among = _compared_columns(self.sexed)
        rows = self.walked.rows[self.walked.rows["round"] >= len(self.rounds) - ROUNDS_IN_GRID]
        sums = rows[rows["area"] != ""].groupby(["area", "round"])[[notched, among]].sum()
        sums = sums[sums[among] > 0]
        cells = pd.Series(map(wilson, sums[notched], sums[among]), sums.index, object)
        grid = cells.map(lambda share: cell(share, words.share)).unstack(fill_value="–")
        grid.columns = [words.day(self.rounds[int(number)].first) for number in grid.columns]
        grid = grid.sort_index(key=lambda names: names.map(natural_order))
        return grid.rename_axis("Area").reset_index()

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
            "Grown dogs seen": words.number(tally.grown),
            "Females sterilised": cell(tally.females_sterilised, words.share),
            "Males sterilised": cell(tally.males_sterilised, words.share),
            "Sterilised": cell(None if tally.females_sterilised else tally.sterilised, words.share),
            f"Dogs per {self.unit}": cell(tally.density, self._per_effort(words)),
            "Females lactating": cell(tally.lactating, words.share),
            "Males per female": cell(tally.males_per_female, decimals(words, 2)),
            "Pups": cell(tally.pups, words.share),
        }

    def as_json(self) -> dict[str, Any]:
        rows = self.walked.rows
        notched = int(rows["all_notched"].sum())
        return {
            "notched": notched,
            "unnotched": int(rows["classified"].sum()) - notched,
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
            "females_sterilised": tally.on_routes.get(FEMALES),
            "females_sterilised_widened": tally.females_sterilised,
            "males_sterilised": tally.males_sterilised,
            "sterilised": tally.sterilised,
            "dogs_per_km": tally.density if self.walked.per_km else None,
            "dogs_per_walk": None if self.walked.per_km else tally.density,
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
    areas = _standings(recent, walked, sexed)
    findings = (
        *_latest(rounds, len(areas), programme.words),
        *_lagging(areas, sexed, programme.words),
        *_notes(walked, areas, programme.words),
    )
    return Street(walked, rounds, areas, sexed, findings)


def named(areas: Sequence[Standing], words: Words) -> str:
    """Such as "Lake (9%) and area 12 (25%)"."""
    return words.listed([f"{words.area(a.name)} ({words.share(a.share.value)})" for a in areas], 4)


def _compared_columns(sexed: bool) -> list[str]:
    return ["females_notched", "females"] if sexed else ["all_notched", "classified"]


def _standings(recent: pd.DataFrame, walked: Walks, sexed: bool) -> tuple[Standing, ...]:
    columns = _compared_columns(sexed)
    everywhere = recent.groupby("round")[columns].sum()
    named = recent[(recent["area"] != "") & (recent[columns[1]] > 0)].groupby("area")
    # With many areas one would look behind by chance, so the test is stricter the more there are.
    strictness = float(ndtri(1 - 0.05 / max(named.ngroups, 1)))
    standings = []
    for name, rows in named:
        own = rows.groupby("round")[columns].sum().sort_index(ascending=False)
        own = own[own[columns[1]].cumsum().shift(fill_value=0) < ENOUGH_TO_COMPARE]
        tally = Tally.of(rows[rows["round"].isin(own.index)], walked)
        share = tally.females_sterilised if sexed else tally.sterilised
        assert share is not None
        (notched, among), (others_notched, others) = own.sum(), (everywhere - own).sum()
        elsewhere, lags = None, False
        if others:
            elsewhere, pooled = (
                others_notched / others,
                (notched + others_notched) / (among + others),
            )
            chance = strictness * np.sqrt(pooled * (1 - pooled) * (1 / among + 1 / others))
            lags = bool(elsewhere - share.value > max(chance, LEAST_LAG))
        standings.append(Standing(str(name), tally, share, elsewhere, lags))
    return tuple(sorted(standings, key=lambda area: area.share.value))


def _latest(rounds: tuple[Tally, ...], areas: int, words: Words) -> list[Finding]:
    counted = [tally for tally in rounds if tally.sterilised]
    if not counted:
        return [Finding("The street counts do not say which dogs were notched.")]
    first, last = counted[0], counted[-1]
    noun = "females" if last.females_sterilised else "grown dogs"
    share = last.females_sterilised or last.sterilised
    assert share is not None
    text = f"In {words.month(last.first)}, {words.share_range(share, f'of the {noun} counted')}"
    text += " were sterilised"
    if last.areas <= areas / 2:
        return [Finding(f"{text}, but that round has covered only {last.areas} of {areas} areas.")]
    before = first.females_sterilised if last.females_sterilised else first.sterilised
    if before and first is not last:
        text += f", against {words.share(before.value)} in {words.month(first.first)}"
    return [Finding(text + ".")]


def _lagging(areas: tuple[Standing, ...], sexed: bool, words: Words) -> list[Finding]:
    behind = [area for area in areas if area.lags]
    if not behind:
        compared = sum(area.elsewhere is not None for area in areas) > 1
        return [Finding("No area is clearly behind the others.")] * compared
    noun = "females" if sexed else "dogs"
    return [
        Finding(f"Work next in {named(behind, words)}, where the fewest {noun} are sterilised.")
    ]


def _notes(walked: Walks, areas: tuple[Standing, ...], words: Words) -> list[Finding]:
    rows, notes = walked.rows, []
    if stale := sorted(set(rows["area"]) - {area.name for area in areas} - {""}):
        listed = words.listed(stale, most=5)
        notes.append(note(f"Areas with no recent count are not compared: {listed}."))
    if unmeasured := int((rows["effort"] == 0).sum()):
        walks_left = words.count(unmeasured, "walk")
        notes.append(note(f"Dogs per km leaves out {walks_left} with no distance."))
    return notes
