"""The sizes that a mark-resight survey or a household census can lend to a projection."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from dogpop_core.analysis.assumptions import assumed
from dogpop_core.analysis.owned_dogs.census import household_census
from dogpop_core.analysis.owned_dogs.questionnaire import FEWEST_ADULTS, questionnaire
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.surveys.abundance import mark_resight
from dogpop_core.models.combining import product
from dogpop_core.models.estimate import Estimate, wilson
from dogpop_core.settings.owned_dogs import ADULT_SHARE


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
    source: str


@once
def survey_sizes(programme: Programme) -> tuple[SurveySize, ...]:
    """The census, then each round of mark-resight from the earliest to the latest."""
    return (*_from_census(programme), *_from_mark_resight(programme))


def _from_mark_resight(programme: Programme) -> Iterator[SurveySize]:
    surveys, words = mark_resight(programme), programme.words
    if surveys is None:
        return
    for each in surveys.rounds:
        share, areas = surveys.share_per_area, len(each.estimates)
        dogs = each.city_dogs(share) if share else each.dogs
        if dogs is None or each.adult_share == 0:
            continue
        source = f"Mark-resight in {words.count(areas, 'area')}"
        source += f" in {words.month(each.date)}" if each.date else ""
        if share:
            source += (
                f", scaled to the city from the {words.share(share * areas, 1)} that they cover"
            )
        else:
            source += ", for those areas alone and not the whole city"
        if each.adult_share is None:
            source += "; ages were not recorded, so all are taken as adults"
        else:
            source += f"; {words.share(each.adult_share)} of the dogs were adults"
        adults = dogs.scaled(each.adult_share or 1.0)
        yield SurveySize(each.date, adults, each.notched, bool(share), True, source)


def _from_census(programme: Programme) -> Iterator[SurveySize]:
    census, words = household_census(programme), programme.words
    if census is None or census.pooled.dogs == 0:
        return
    answers, adults = questionnaire(programme), assumed(ADULT_SHARE, programme.settings).estimate
    if programme.settings.is_set(ADULT_SHARE):
        known = "as set"
    elif census.adults is not None:
        adults, known = wilson(census.adults, census.pooled.dogs), "as in the census"
    elif answers and answers.dogs >= FEWEST_ADULTS:
        adults, known = answers.age_mix["Adults"], "as in the questionnaire"
    else:
        known = "a borrowed figure"
    if adults.value == 0:
        return
    reach = "scaled to the town" if census.town_dogs else "for those alone and not the whole town"
    yield SurveySize(
        date=None,
        adults=product(census.town_dogs or census.surveyed_dogs, adults),
        notched_share=None,
        scaled=census.town_dogs is not None,
        roaming=False,
        source=f"Owned dogs in a census of {words.count(census.pooled.households, 'household')}, "
        f"{reach}; {words.share(adults.value)} are adults, {known}",
    )
