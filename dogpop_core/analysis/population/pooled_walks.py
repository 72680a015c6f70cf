"""Walks taken together: a round, an area against the others, and the change between rounds."""

from dataclasses import dataclass
from datetime import date
from typing import Self

import numpy as np
import pandas as pd
from scipy.special import ndtri

from dogpop_core.analysis.population.walks import Walks
from dogpop_core.analysis.surveys.change import same_season
from dogpop_core.models.combining import odds
from dogpop_core.models.count_statistics import clustered_share, density
from dogpop_core.models.estimate import Z95, Estimate, Floats, wilson
from dogpop_core.models.street_evidence import FEMALES, MALES, UNSEXED

ENOUGH_TO_COMPARE = 60
"""An area's latest rounds are pooled until they hold this many dogs."""
LEAST_LAG = 0.08


@dataclass(frozen=True)
class Tally:
    """Some walks taken together. Ranges widen by as much as their areas or walks differ."""

    first: date
    last: date
    areas: int
    walks: int
    dogs: int | None
    """Of every age and type. None if too many could not be read."""
    grown: int
    on_routes: dict[int, Estimate]
    """The notched share of FEMALES, MALES and UNSEXED with Wilson's plain, unwidened, interval."""
    females_sterilised: Estimate | None
    males_sterilised: Estimate | None
    sterilised: Estimate | None
    density: Estimate | None
    """Grown dogs per km or per walk."""
    total_density: Estimate | None
    """The same for dogs of any age, on the walks that kept only a total."""
    lactating: Estimate | None
    males_per_female: Estimate | None
    pups: Estimate | None
    """As a share of all the dogs seen."""

    @classmethod
    def of(cls, rows: pd.DataFrame, walked: Walks) -> Self:
        unread, bare = walked.unread, rows["total_only"]
        counts = rows.drop(columns=["date", "area"]).assign(
            timed=rows["timed"] * ~bare,
            effort=rows["effort"] * ~bare,
            timed_total=rows["timed"] * bare,
            effort_total=rows["effort"] * bare,
        )
        rounds = rows["round"].unique().tolist()
        pups_known = walked.pups_counted and not any(number in unread.pups for number in rounds)
        clusters = counts.groupby(rows["area"]).sum() if rows["area"].nunique() > 1 else counts
        n: dict[str, Floats] = dict(zip(clusters.columns, clusters.to_numpy(float).T, strict=True))
        kinds = {FEMALES: "females", MALES: "males", UNSEXED: "unsexed"}
        male = clustered_share(n["males"], n["males"] + n["females"])
        return cls(
            first=rows["date"].min().date(),
            last=rows["date"].max().date(),
            areas=rows["area"].nunique(),
            walks=len(rows),
            dogs=int(n["dogs"].sum()) if all(map(unread.counts_all, rounds)) else None,
            grown=int(n["grown"].sum()),
            on_routes={
                kind: wilson(n[f"{name}_notched"].sum(), n[name].sum())
                for kind, name in kinds.items()
                if n[name].any()
            },
            females_sterilised=clustered_share(n["females_notched"], n["females"]),
            males_sterilised=clustered_share(n["males_notched"], n["males"]),
            sterilised=clustered_share(n["all_notched"], n["classified"]),
            density=_density(n["timed"], n["effort"]),
            total_density=_density(n["timed_total"], n["effort_total"]),
            lactating=clustered_share(n["lactating"], n["females"] * walked.lactation_counted),
            males_per_female=odds(male) if male and 0 < male.value < 1 else None,
            pups=clustered_share(n["pups"], (n["pups"] + n["grown"]) * pups_known),
        )


def _density(dogs: Floats, effort: Floats) -> Estimate | None:
    return density(dogs, effort) if effort.any() else None


@dataclass(frozen=True)
class AreaStanding:
    """One area in its latest counts, against the other areas in the same rounds."""

    name: str
    tally: Tally
    share: Estimate
    elsewhere: float | None
    lags: bool


def compared_columns(sexed: bool) -> list[str]:
    return ["females_notched", "females"] if sexed else ["all_notched", "classified"]


def standings(recent: pd.DataFrame, walked: Walks, sexed: bool) -> tuple[AreaStanding, ...]:
    columns = compared_columns(sexed)
    everywhere = recent.groupby("round")[columns].sum()
    named = recent[(recent["area"] != "") & (recent[columns[1]] > 0)].groupby("area")
    # With many areas one would look behind by chance, so the test is stricter the more there are.
    strictness = float(ndtri(1 - 0.05 / max(named.ngroups, 1)))
    found = []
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
        found.append(AreaStanding(str(name), tally, share, elsewhere, lags))
    return tuple(sorted(found, key=lambda area: area.share.value))


@dataclass(frozen=True)
class RouteChange:
    """The dogs on the same routes in the latest round, against an earlier one."""

    since: date
    share: float
    """A fall of 20% is −0.2."""
    beyond_chance: bool
    same_season: bool


def change_in_dogs(walked: Walks, rounds: tuple[Tally, ...]) -> RouteChange | None:
    """Since the first round that can be compared, and at the same time of year if there is one."""
    trend = walked.trend
    linked = (trend.index > 0) & (trend.group == trend.group[-1])
    if not linked[-1] or linked.sum() < 2:
        return None
    in_season = np.array([same_season(tally.first, rounds[-1].first) for tally in rounds])
    earlier = np.flatnonzero(linked[:-1])
    then = int(earlier[in_season[earlier].argmax()])
    ratio = trend.index[-1] / trend.index[then]
    chance = Z95 * np.sqrt(1 / trend.dogs[-1] + 1 / trend.dogs[then])
    beyond = bool(abs(np.log(ratio)) > chance)
    return RouteChange(rounds[then].first, float(ratio - 1), beyond, bool(in_season[then]))
