"""The sizes that a mark-resight survey or a household census can lend to a projection."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from enum import Enum, auto

from dogpop_core.analysis.assumptions import assumed
from dogpop_core.analysis.owned_dogs.census import household_census
from dogpop_core.analysis.owned_dogs.questionnaire import FEWEST_ADULTS, questionnaire
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.surveys.abundance import mark_resight
from dogpop_core.models.combining import product
from dogpop_core.models.estimate import Estimate, wilson
from dogpop_core.settings.owned_dogs import ADULT_SHARE


class AgesFrom(Enum):
    SETTINGS = auto()
    CENSUS = auto()
    QUESTIONNAIRE = auto()
    DEFAULT = auto()


@dataclass(frozen=True)
class SurveySize:
    date: date | None
    adults: Estimate
    """Its upper limit may be open."""
    notched_share: Estimate | None
    scaled: bool
    """True for the whole city, and false for the surveyed areas or households alone."""
    roaming: bool
    """True for the dogs on the street, and false for the dogs that have owners."""
    places: int
    """The areas or households visited."""
    adult_share: float | None
    ages_from: AgesFrom | None = None
    """Of a census: where its adult share came from."""
    covered: float | None = None
    """Of mark-resight: the share of the city that its areas cover."""


@once
def survey_sizes(programme: Programme) -> tuple[SurveySize, ...]:
    """The census, then each round of mark-resight from the earliest to the latest."""
    return (*_from_census(programme), *_from_mark_resight(programme))


def _from_mark_resight(programme: Programme) -> Iterator[SurveySize]:
    surveys = mark_resight(programme)
    if surveys is None:
        return
    for each in surveys.rounds:
        share, areas = surveys.share_per_area, len(each.estimates)
        dogs = each.city_dogs(share) if share else each.dogs
        if dogs is None or each.adult_share == 0:
            continue
        adults, covered = dogs.scaled(each.adult_share or 1.0), share * areas if share else None
        yield SurveySize(
            each.date,
            adults,
            each.notched,
            bool(share),
            True,
            areas,
            each.adult_share,
            None,
            covered,
        )


def _from_census(programme: Programme) -> Iterator[SurveySize]:
    census = household_census(programme)
    if census is None or census.pooled.dogs == 0:
        return
    answers, adults = questionnaire(programme), assumed(ADULT_SHARE, programme.settings).estimate
    if programme.settings.is_set(ADULT_SHARE):
        known = AgesFrom.SETTINGS
    elif census.adults is not None:
        adults, known = wilson(census.adults, census.pooled.dogs), AgesFrom.CENSUS
    elif answers and answers.dogs >= FEWEST_ADULTS:
        adults, known = answers.adults, AgesFrom.QUESTIONNAIRE
    else:
        known = AgesFrom.DEFAULT
    if adults.value == 0:
        return
    yield SurveySize(
        date=None,
        adults=product(census.town_dogs or census.surveyed_dogs, adults),
        notched_share=None,
        scaled=census.town_dogs is not None,
        roaming=False,
        places=census.pooled.households,
        adult_share=adults.value,
        ages_from=known,
    )
