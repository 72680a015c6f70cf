"""The collared share on transects, and the ownerless dogs that it implies."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from enum import Enum, auto
from itertools import chain
from typing import Any

import pandas as pd

from dogpop_core.analysis.assumptions import Assumption, assumed
from dogpop_core.analysis.fieldwork_periods import fieldwork_periods, first_day
from dogpop_core.analysis.gaps import Loss, open_gaps, together
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.models.count_statistics import clustered_share
from dogpop_core.models.estimate import Estimate, wilson
from dogpop_core.models.ownerless import (
    Ownerless,
    TransectCounts,
    TransectPriors,
    beta_shapes,
    ownerless,
)
from dogpop_core.settings import Settings
from dogpop_core.settings import owned_dogs as known
from dogpop_core.settings.definition import Number

FEWEST_AREAS_TO_COMPARE = 10

_LOW_AND_HIGH = (
    (known.SEEN_PER_PASS_LOW, known.SEEN_PER_PASS_HIGH),
    (known.COLLARED_CONFINED, known.COLLARED_CONFINED_HIGH),
    (known.UNCOLLARED_CONFINED, known.UNCOLLARED_CONFINED_HIGH),
)
_PRIOR_SETTINGS = (known.COLLARS_LOST, *chain(*_LOW_AND_HIGH), known.MOST_OWNERLESS)


class OwnerlessObstacle(Enum):
    OWNED_UNKNOWN = auto()
    NO_COLLARS = auto()
    FEW_UNCOLLARED = auto()
    MANY_UNCOLLARED = auto()


@dataclass(frozen=True)
class SettingsOutOfOrder:
    low: Number[float]
    high: Number[float]


class PriorChange(Enum):
    NONE = auto()
    CONFINED_HIGH_60 = auto()
    CONFINED_HIGH_80 = auto()
    CONFINEMENT_KNOWN = auto()
    CONFINEMENTS_SWAPPED = auto()
    NO_COLLARS_LOST = auto()
    TWICE_THE_COLLARS_LOST = auto()
    ANY_SHARE_SEEN = auto()
    TWICE_THE_OWNERLESS = auto()


@dataclass(frozen=True)
class Transects:
    collared: int
    uncollared: int
    collared_share: Estimate | None
    latest_share: Estimate | None
    """After the latest campaign alone."""
    by_area: Mapping[str, Estimate]
    """After the latest campaign, starting with the areas that most surely have few collars."""
    counts: TransectCounts | None
    """Of the latest campaign, if its owned dogs are known."""
    ownerless: Ownerless | None
    assumptions: tuple[Assumption, ...]
    obstacle: OwnerlessObstacle | SettingsOutOfOrder | None
    campaigns: int
    latest_start: date | None
    lost_areas: Mapping[str, Loss]

    def as_json(self) -> dict[str, Any]:
        return {
            "collared": self.collared,
            "uncollared": self.uncollared,
            "collared_share": self.collared_share,
            "ownerless_per_owned": self.ownerless and self.ownerless.per_owned,
            "ownerless_share": self.ownerless and self.ownerless.share,
        }


@once
def transects_loss(programme: Programme) -> Loss:
    """In all the transects, or in those of the latest campaign."""
    table, gaps = programme.records["transects"], open_gaps(programme).of("transects").in_a_share()
    parts = [table, *fieldwork_periods(table)[-1:]]
    return together(gaps.during(rows["date"]).loss(len(rows)) for rows in parts)


@once
def transects(programme: Programme) -> Transects | None:
    table, settings = programme.records["transects"], programme.settings
    if table.empty or transects_loss(programme):
        return None
    campaigns = fieldwork_periods(table)
    latest = campaigns[-1]
    counts, clash = _counts(latest, settings), _out_of_order(settings)
    posterior = ownerless(counts, priors(settings)) if counts and not clash else None
    lost = open_gaps(programme).of("transects").in_a_share().during(latest["date"]).by_area(latest)
    return Transects(
        int(table["collared"].sum()),
        int(table["uncollared"].sum()),
        _collared_share(table),
        _collared_share(latest),
        _by_area(latest[~latest["area"].isin(list(lost))]),
        counts,
        posterior,
        tuple(assumed(setting, settings) for setting in _PRIOR_SETTINGS) if posterior else (),
        None if posterior else (counts and clash) or _obstacle(counts),
        len(campaigns),
        first_day(latest),
        lost,
    )


@once
def prior_sensitivity(programme: Programme) -> dict[PriorChange, Estimate | None]:
    """The ownerless share when one belief at a time is changed, to show what the priors decide."""
    found, settings = transects(programme), programme.settings
    if not (found and found.counts and found.ownerless):
        return {}
    usual = priors(settings)
    medians = (settings[known.COLLARED_CONFINED], settings[known.UNCOLLARED_CONFINED])

    def confined(collared: tuple[float, float], uncollared: tuple[float, float]) -> TransectPriors:
        return replace(usual, collared_confined=collared, uncollared_confined=uncollared)

    def up_to(*highs: float) -> TransectPriors:
        return confined(*map(beta_shapes, medians, highs))

    swapped = usual.uncollared_confined, usual.collared_confined
    lost, most = min(0.99, 2 * usual.collars_lost), 2 * usual.most_per_owned
    changed = {
        PriorChange.NONE: usual,
        PriorChange.CONFINED_HIGH_60: up_to(0.6, 0.6) if max(medians) < 0.6 else None,
        PriorChange.CONFINED_HIGH_80: up_to(0.8, 0.8) if max(medians) < 0.8 else None,
        PriorChange.CONFINEMENT_KNOWN: up_to(medians[0] + 0.005, medians[1] + 0.005),
        PriorChange.CONFINEMENTS_SWAPPED: confined(*swapped),
        PriorChange.NO_COLLARS_LOST: replace(usual, collars_lost=0),
        PriorChange.TWICE_THE_COLLARS_LOST: replace(usual, collars_lost=lost),
        PriorChange.ANY_SHARE_SEEN: replace(usual, seen_per_pass=(0, 1)),
        PriorChange.TWICE_THE_OWNERLESS: replace(usual, most_per_owned=most),
    }
    fits = {change: ownerless(found.counts, prior) for change, prior in changed.items() if prior}
    return {change: fit.share if fit else None for change, fit in fits.items()}


def priors(settings: Settings) -> TransectPriors:
    seen, collared, uncollared = ((settings[low], settings[high]) for low, high in _LOW_AND_HIGH)
    lost, most = settings[known.COLLARS_LOST], settings[known.MOST_OWNERLESS]
    return TransectPriors(seen, beta_shapes(*collared), beta_shapes(*uncollared), lost, most)


def _out_of_order(settings: Settings) -> SettingsOutOfOrder | None:
    pairs = (SettingsOutOfOrder(*pair) for pair in _LOW_AND_HIGH)
    return next((pair for pair in pairs if settings[pair.high] - settings[pair.low] < 0.005), None)


def _collared_share(rows: pd.DataFrame) -> Estimate | None:
    """Areas differ by more than chance, and so do passes; the range allows for that."""
    counts = rows[["collared", "uncollared"]].astype(float)
    if rows["area"].nunique() >= FEWEST_AREAS_TO_COMPARE:
        counts = counts.groupby(rows["area"]).sum()
    return clustered_share(counts["collared"].to_numpy(), counts.sum(axis=1).to_numpy())


def _by_area(rows: pd.DataFrame) -> dict[str, Estimate]:
    totals = rows.groupby("area")[["collared", "uncollared"]].sum()
    shares = {
        area: wilson(collared, collared + uncollared)
        for area, collared, uncollared in totals.itertuples()
        if area and collared + uncollared
    }
    return dict(sorted(shares.items(), key=lambda entry: entry[1].high or 1))


def _counts(rows: pd.DataFrame, settings: Settings) -> TransectCounts | None:
    collared, uncollared = settings[known.OWNED_COLLARED], settings[known.OWNED_UNCOLLARED]
    if collared is None or uncollared is None:
        return None
    a_row_per_dog = (rows["collared"] + rows["uncollared"] == 1).all()
    walks = len(rows.drop_duplicates(["date", "area"]) if a_row_per_dog else rows)
    return TransectCounts(
        int(rows["collared"].sum()),
        int(rows["uncollared"].sum()),
        walks / rows["area"].nunique(),
        round(collared),
        round(uncollared),
    )


def _obstacle(counts: TransectCounts | None) -> OwnerlessObstacle:
    if counts is None:
        return OwnerlessObstacle.OWNED_UNKNOWN
    if counts.collared == 0:
        return OwnerlessObstacle.NO_COLLARS
    owned = counts.owned_collared + counts.owned_uncollared
    few = counts.uncollared * counts.owned_collared < counts.collared * owned
    return OwnerlessObstacle.FEW_UNCOLLARED if few else OwnerlessObstacle.MANY_UNCOLLARED
