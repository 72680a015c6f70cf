"""The cover that vaccination reached, how fast it wears down, and what would keep it up."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

import pandas as pd

from dogpop_core.analysis.assumptions import Origin
from dogpop_core.analysis.cards import cards
from dogpop_core.analysis.fieldwork_periods import LONGEST_PAUSE, fieldwork_periods, first_day
from dogpop_core.analysis.findings import Figure, Finding, note, warning
from dogpop_core.analysis.gaps import Loss, open_gaps, together
from dogpop_core.analysis.owned_dogs.census import household_census
from dogpop_core.analysis.owned_dogs.questionnaire import questionnaire
from dogpop_core.analysis.owned_dogs.transects import transects
from dogpop_core.analysis.owned_dogs.turnover import FEWEST_DOGS_FOR_TURNOVER, Turnover, turnover_of
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.register import vaccinations_without_surgery
from dogpop_core.analysis.withheld import withheld
from dogpop_core.analysis.wording import Words
from dogpop_core.models.combining import exactly, ratio
from dogpop_core.models.estimate import Estimate
from dogpop_core.settings.owned_dogs import (
    CAMPAIGN_DOGS,
    COVER_THRESHOLD,
    OWNED_COLLARED,
    OWNED_UNCOLLARED,
)

INTERVALS_MONTHS = (3, 6, 9, 12, 18, 24)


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
    target_dogs: Estimate | None
    measures: Mapping[str, Estimate]
    """Each way in which the records show cover, the most direct first."""
    turnover: Turnover
    threshold: float
    words: Words
    remarks: tuple[Finding, ...] = ()
    origin: Origin | None = Origin.RECORDS
    doses: int = 0
    """Every dose on file that was given without surgery."""

    @property
    def reached(self) -> Estimate | None:
        return next(iter(self.measures.values()), None)

    def against(self, threshold: float) -> "Vaccination":
        return replace(self, threshold=threshold)

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        words, found = self.words, []
        if self.doses > sum(campaign.dogs for campaign in self.campaigns[-1:]):
            doses = words.count(self.doses, "dose was", "doses were")
            found.append(Finding(f"In all, {doses} given without surgery."))
        if self.campaigns:
            latest = self.campaigns[-1]
            when = f"In the campaign from {words.month(latest.start)}" if latest.start else "In all"
            found.append(
                Finding(f"{when}, {words.count(latest.dogs, 'dog was', 'dogs were')} vaccinated.")
            )
        if self.reached:
            among = next(iter(self.measures))
            found.append(Finding(f"Cover was {words.share_range(self.reached)} {among}."))
            found.append(Finding(self.turnover.sentence(self.reached, self.threshold, words)))
        if self.turnover.borrowed:
            found.append(
                note(
                    "How fast cover falls is borrowed from the ages of Iringa's dogs, which are "
                    f"young. A questionnaire of {FEWEST_DOGS_FOR_TURNOVER} dogs, of all ages, "
                    "gives your own."
                )
            )
        return (*found, *self.remarks)

    @property
    def figures(self) -> tuple[Figure, ...]:
        reached, words = self.reached, self.words
        if reached is None:
            return ()
        months = self.turnover.months_above(reached, self.threshold)
        return cards(("Cover reached", reached, words.share), origin=self.origin) + cards(
            ("A year later", self.turnover.after_a_year(reached), words.share),
            (f"Months above {words.share(self.threshold)}", months, words.number),
            origin=Origin.PUBLISHED if self.turnover.borrowed else self.origin,
        )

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
    words, table = programme.words, programme.records["vaccinations"]
    campaigns = tuple(_campaign(_last_year(rows)) for rows in fieldwork_periods(table))
    target, counted_as = _target_dogs(programme)
    doses, loss = int(vaccinations_without_surgery(programme)["dogs"].sum()), _loss(programme)
    measures, remarks = {}, [*_left_out(doses, int(table["dogs"].sum()), campaigns, words)]
    if loss:
        remarks += withheld("The latest campaign's doses are not used for cover.", loss, words)
        target = None
    elif campaigns and target is None:
        remarks.append(
            note(f'To turn doses into cover, fill in the setting "{CAMPAIGN_DOGS.label}".')
        )
    elif campaigns and target and campaigns[-1].dogs > target.value:
        remarks.append(
            warning(
                f"More dogs were vaccinated than {counted_as}, so that cannot give the cover. "
                f'Fill in or correct the setting "{CAMPAIGN_DOGS.label}".'
            )
        )
        target = None
    elif campaigns and target and campaigns[-1].dogs:
        cover = ratio(exactly(campaigns[-1].dogs), target)
        measures[f"of {counted_as}"] = Estimate(cover.value, cover.low, min(cover.high or 1, 1))
    if (seen := transects(programme)) and seen.latest_share:
        measures["of dogs seen on the transects, going by their collars"] = seen.latest_share
    if (answers := questionnaire(programme)) and answers.vaccinated:
        measures["of dogs in the questionnaire, as their owners say"] = answers.vaccinated
    if not (campaigns or measures or doses):
        return None
    threshold = programme.settings[COVER_THRESHOLD]
    turnover = turnover_of(programme)
    return Vaccination(
        campaigns, target, measures, turnover, threshold, words, tuple(remarks), doses=doses
    )


def _loss(programme: Programme) -> Loss:
    """In the doses of the latest campaign."""
    gaps = open_gaps(programme).of("vaccinations")
    latest = map(_last_year, fieldwork_periods(programme.records["vaccinations"])[-1:])
    return together(gaps.during(rows["date"], LONGEST_PAUSE).loss(len(rows)) for rows in latest)


def _left_out(
    doses: int, listed: int, campaigns: tuple[Campaign, ...], words: Words
) -> Iterator[Finding]:
    """`listed` of the doses are in the vaccinations, and the rest in monthly totals."""
    if earlier := listed - sum(campaign.dogs for campaign in campaigns[-1:]):
        dropped = words.count(earlier, "earlier dose")
        yield note(f"The latest campaign and its cover leave out {dropped}.")
    if listed > sum(campaign.dogs for campaign in campaigns):
        yield note("A campaign counts only its last twelve months, so that no dog counts twice.")
    if doses > listed:
        yield note(
            f"Campaigns and their cover leave out {words.count(doses - listed, 'dose')} from the "
            "monthly totals."
        )


def _last_year(rows: pd.DataFrame) -> pd.DataFrame:
    """Work that never pauses is counted over its last year, so that no dog counts twice."""
    lately: pd.DataFrame = rows[~(rows["date"] <= rows["date"].max() - pd.DateOffset(years=1))]
    return lately


def _campaign(rows: pd.DataFrame) -> Campaign:
    kinds = rows["dogs"].groupby(rows["campaign"].fillna("Kind not given"), sort=False).sum()
    return Campaign(first_day(rows), {str(kind): int(dogs) for kind, dogs in kinds.items()})


def _target_dogs(programme: Programme) -> tuple[Estimate | None, str]:
    """The dogs that the latest campaign was for, and what to call them."""
    settings, words = programme.settings, programme.words
    if dogs := settings[CAMPAIGN_DOGS]:
        return exactly(dogs), f"the {words.number(dogs)} dogs that it was meant to reach"
    collared, uncollared = settings[OWNED_COLLARED], settings[OWNED_UNCOLLARED]
    if collared is not None and uncollared is not None:
        dogs = collared + uncollared
        return exactly(dogs), f"the {words.number(dogs)} owned dogs where it ran"
    census = household_census(programme)
    if census and census.town_dogs:
        return census.town_dogs, "the town's owned dogs"
    # An unscaled census may be only a sample. Doses can show that, by outnumbering its dogs.
    if census and len(programme.records["vaccinations"]) and (dogs := census.pooled.dogs):
        return exactly(dogs), f"the {words.number(dogs)} dogs counted in the census"
    return None, ""
