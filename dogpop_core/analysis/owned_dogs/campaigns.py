"""The cover that vaccination reached, how fast it wears down, and what would keep it up."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from enum import Enum, auto
from typing import Any

import pandas as pd

from dogpop_core.analysis.fieldwork_periods import LONGEST_PAUSE, fieldwork_periods, first_day
from dogpop_core.analysis.gaps import Loss, open_gaps, together
from dogpop_core.analysis.owned_dogs.census import household_census
from dogpop_core.analysis.owned_dogs.questionnaire import questionnaire
from dogpop_core.analysis.owned_dogs.transects import transects
from dogpop_core.analysis.owned_dogs.turnover import Turnover, turnover_of
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.register import vaccinations_without_surgery
from dogpop_core.models.combining import exactly, ratio
from dogpop_core.models.estimate import Estimate
from dogpop_core.settings import owned_dogs as known

INTERVALS_MONTHS = (3, 6, 9, 12, 18, 24)
NO_KIND = "Kind not given"
"""The public key, in the JSON, of the doses whose rows name no kind of campaign."""


class CoverAmong(Enum):
    """The dogs of which a cover is a share."""

    DOGS_TO_REACH = auto()
    OWNED_WHERE_IT_RAN = auto()
    OWNED_IN_TOWN = auto()
    COUNTED_IN_CENSUS = auto()
    REVISITED = auto()
    SEEN_ON_TRANSECTS = auto()
    IN_QUESTIONNAIRE = auto()


@dataclass(frozen=True)
class CampaignTarget:
    among: CoverAmong
    dogs: Estimate


@dataclass(frozen=True)
class Campaign:
    start: date | None
    dogs_by_kind: Mapping[str, int]

    @property
    def dogs(self) -> int:
        return sum(self.dogs_by_kind.values())


@dataclass(frozen=True)
class Vaccination:
    campaigns: tuple[Campaign, ...]
    target: CampaignTarget | None
    measures: Mapping[CoverAmong, Estimate]
    """Each way in which the records show cover, the most direct first."""
    turnover: Turnover
    threshold: float
    doses: int
    """Every dose on file that was given without surgery."""
    listed_doses: int
    """Those in the vaccinations. The rest are in surgery totals."""
    loss: Loss = field(default_factory=Loss)
    """In the doses of the latest campaign."""

    @property
    def latest_doses(self) -> int:
        return self.campaigns[-1].dogs if self.campaigns else 0

    @property
    def target_dogs(self) -> Estimate | None:
        """The dogs that the latest campaign was for, if its doses can be set against them."""
        dogs = self.target.dogs if self.target and not self.loss else None
        return dogs if dogs and self.latest_doses <= dogs.value else None

    @property
    def reached(self) -> Estimate | None:
        return next(iter(self.measures.values()), None)

    def as_json(self) -> dict[str, Any]:
        reached = self.reached
        return {
            "doses": self.doses,
            "campaigns": [
                {"start": each.start, "dogs": each.dogs, "by_kind": dict(each.dogs_by_kind)}
                for each in self.campaigns
            ],
            "cover": reached,
            "cover_after_a_year": reached and self.turnover.after_a_year(reached),
            "threshold": self.threshold,
            "months_above_threshold": reached
            and self.turnover.months_above(reached, self.threshold),
            "cover_needed": [
                {"every_months": months, "cover": self.turnover.needed(self.threshold, months)}
                for months in INTERVALS_MONTHS
            ],
        }


@once
def vaccination(programme: Programme) -> Vaccination | None:
    table = programme.records["vaccinations"]
    campaigns = tuple(_campaign(_last_year(rows)) for rows in fieldwork_periods(table))
    doses, loss = int(vaccinations_without_surgery(programme)["dogs"].sum()), _loss(programme)
    target, latest, measures = _target(programme), sum(c.dogs for c in campaigns[-1:]), {}
    if target and not loss and 0 < latest <= target.dogs.value:
        cover = ratio(exactly(latest), target.dogs)
        measures[target.among] = replace(cover, high=min(cover.high or 1, 1))
    if (seen := transects(programme)) and seen.latest_share:
        measures[CoverAmong.SEEN_ON_TRANSECTS] = seen.latest_share
    if (answers := questionnaire(programme)) and answers.vaccinated:
        measures[CoverAmong.IN_QUESTIONNAIRE] = answers.vaccinated
    if not (campaigns or measures or doses):
        return None
    turnover, threshold = turnover_of(programme), programme.settings[known.COVER_THRESHOLD]
    listed = int(table["dogs"].sum())
    return Vaccination(campaigns, target, measures, turnover, threshold, doses, listed, loss)


def _loss(programme: Programme) -> Loss:
    gaps = open_gaps(programme).of("vaccinations")
    latest = map(_last_year, fieldwork_periods(programme.records["vaccinations"])[-1:])
    return together(gaps.during(rows["date"], LONGEST_PAUSE).loss(len(rows)) for rows in latest)


def _last_year(rows: pd.DataFrame) -> pd.DataFrame:
    """Work that never pauses is counted over its last year, so that no dog counts twice."""
    lately: pd.DataFrame = rows[~(rows["date"] <= rows["date"].max() - pd.DateOffset(years=1))]
    return lately


def _campaign(rows: pd.DataFrame) -> Campaign:
    kinds = rows["dogs"].groupby(rows["campaign"].fillna(NO_KIND), sort=False).sum()
    return Campaign(first_day(rows), {str(kind): int(dogs) for kind, dogs in kinds.items()})


def _target(programme: Programme) -> CampaignTarget | None:
    settings = programme.settings
    if dogs := settings[known.CAMPAIGN_DOGS]:
        return CampaignTarget(CoverAmong.DOGS_TO_REACH, exactly(dogs))
    collared, uncollared = settings[known.OWNED_COLLARED], settings[known.OWNED_UNCOLLARED]
    if collared is not None and uncollared is not None:
        return CampaignTarget(CoverAmong.OWNED_WHERE_IT_RAN, exactly(collared + uncollared))
    census = household_census(programme)
    if census and census.town_dogs:
        return CampaignTarget(CoverAmong.OWNED_IN_TOWN, census.town_dogs)
    # An unscaled census may be only a sample. Doses can show that, by outnumbering its dogs.
    if census and len(programme.records["vaccinations"]) and (dogs := census.pooled.dogs):
        return CampaignTarget(CoverAmong.COUNTED_IN_CENSUS, exactly(dogs))
    return None
