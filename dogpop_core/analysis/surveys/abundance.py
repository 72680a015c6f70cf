"""How many dogs the mark-resight surveys found, and how far to trust them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from dogpop_core.analysis.assumptions import Origin
from dogpop_core.analysis.cards import cards
from dogpop_core.analysis.findings import Figure, Finding, note, warning
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.surveys.areas import AreaSurvey, area_surveys
from dogpop_core.analysis.surveys.change import Changes, changes
from dogpop_core.analysis.surveys.rounds import Round, rounds
from dogpop_core.analysis.withheld import withheld
from dogpop_core.analysis.wording import Words
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.mark_resight import Line, Method
from dogpop_core.settings.surveys import SURVEYED_SHARE

_LIKELY_CAUSES = {
    Line.NOT_RISING: "the share of dogs seen with a mark did not rise as more were marked. "
    "Marks may have worn off, or dogs moved in and out",
    Line.NOT_STRAIGHT: "the share of dogs seen with a mark did not keep in step with the number "
    "marked. The route may have varied, or some dogs are much easier to see than others",
}


@dataclass(frozen=True)
class MarkResightSurveys:
    surveys: tuple[AreaSurvey, ...]
    rounds: tuple[Round, ...]
    share_per_area: float | None
    """The part of the city that one area stands for, if the user has said."""
    changes: Changes | None
    findings: tuple[Finding, ...]
    figures: tuple[Figure, ...]

    def as_json(self) -> list[dict[str, Any]]:
        return [survey.as_json() for survey in self.surveys]


@once
def mark_resight(programme: Programme) -> MarkResightSurveys | None:
    surveys = area_surveys(programme)
    if not surveys:
        return None
    return summarised(surveys, programme.words, programme.settings[SURVEYED_SHARE])


def summarised(
    surveys: Sequence[AreaSurvey],
    words: Words,
    surveyed_share: float | None = None,
    *,
    years_apart: float | None = None,
    origin: Origin | None = Origin.RECORDS,
) -> MarkResightSurveys:
    """`surveys` are in order of area and date."""
    every_round = rounds(surveys)
    latest = next((each for each in reversed(every_round) if each.dogs), every_round[-1])
    share_per_area = surveyed_share and surveyed_share / len({each.area for each in surveys})
    city = latest.city_dogs(share_per_area) if share_per_area else None
    found = (
        *_answers(latest, city, words),
        *_cautions(surveys, words),
        *_notes(surveys, latest, share_per_area, words),
    )
    return MarkResightSurveys(
        tuple(surveys),
        every_round,
        share_per_area,
        changes(surveys, words, years_apart),
        found,
        _figures(latest, city, words, origin),
    )


def title(survey: AreaSurvey, words: Words) -> str:
    return f"{survey.name}, {words.month(survey.date)}" if survey.date else survey.name


def _answers(latest: Round, city: Estimate | None, words: Words) -> Iterator[Finding]:
    if latest.dogs is None:
        met = sum(each.days.different_dogs for each in latest.surveys if each.days)
        yield Finding(
            f"The surveys met at least {words.count(met, 'different dog')}, "
            "but cannot yet say how many were missed."
        )
        return
    areas = len(latest.estimates)
    where = f"the {areas} areas surveyed" if areas > 1 else "the area surveyed"
    when = f" in {words.month(latest.date)}" if latest.date else ""
    text = f"Mark-resight finds {words.about(latest.dogs, 'roaming dogs')} in {where}{when}."
    if city:
        text += f" For the whole city that means {words.about(city)}."
    yield Finding(text)


def _cautions(surveys: Sequence[AreaSurvey], words: Words) -> Iterator[Finding]:
    for survey in surveys:
        name = title(survey, words)
        what = f"{name}: some shares are left out." if survey.dogs else f"{name} has no estimate."
        yield from withheld(what, survey.unread, words)
        if survey.skips_days:
            yield warning(
                f"{name} has no row for some of its days. If dogs were marked on them the estimate "
                "is too low: add those days, with 0 seen if there was no count."
            )
        if survey.why_none:
            yield warning(f"{name} has no estimate, because {survey.why_none}.")
        elif survey.doubtful:
            yield warning(
                f"{name}: treat the estimate with doubt, as {_LIKELY_CAUSES[survey.line]}."
            )
    if unbounded := [title(s, words) for s in surveys if s.dogs and s.dogs.high is None]:
        yield warning(
            f"The days are too few or too uneven to set an upper limit for {'; '.join(unbounded)}. "
            "Five days of counting usually give one."
        )


def _notes(
    surveys: Sequence[AreaSurvey], latest: Round, share_per_area: float | None, words: Words
) -> Iterator[Finding]:
    if latest.dogs and share_per_area:
        covered = words.exact(share_per_area * len(latest.estimates), percent=True)
        yield note(f"The city's figure takes the surveyed areas as {covered} of it, from Settings.")
    elif latest.dogs:
        yield note(
            "The mark-resight figures are for the surveyed areas alone. To scale them to the city, "
            f'fill in the setting "{SURVEYED_SHARE.label}".'
        )
    if latest.adult_share is not None and latest.adult_share < 1:
        yield note("The surveys count young dogs too, which the number of adult dogs leaves out.")
    counted = [survey for survey in surveys if survey.days and survey.dogs]
    if two_teams := sum(survey.two_teams for survey in counted):
        yield note(
            f"In {words.count(two_teams, 'survey')} the counters are taken to have followed a "
            "marking team, so each day's marks could be seen that same day."
        )
    if one_team := len(counted) - two_teams:
        yield note(
            f"In {words.count(one_team, 'survey')} one team is taken to have counted and marked "
            "together, so a mark could first be seen on the day after it was made."
        )
    if chapman := sum(survey.method is Method.CHAPMAN for survey in surveys):
        yield note(
            f"In {words.count(chapman, 'survey')} there was one count after marking. That gives "
            "Chapman's estimate, and no check of its assumptions."
        )
    undated = [survey.area for survey in surveys if survey.date is None]
    if len(undated) > len(set(undated)):
        yield note("Some areas were surveyed more than once. Give dates to see the change.")


def _figures(
    latest: Round, city: Estimate | None, words: Words, origin: Origin | None
) -> tuple[Figure, ...]:
    dogs = latest.dogs
    return cards(
        ("Dogs in the city", city, words.counter(city) if city else words.number),
        ("Dogs in the areas surveyed", dogs, words.counter(dogs) if dogs else words.number),
        ("Notched", latest.notched, words.share),
        ("Males", latest.males, words.share),
        ("Adults", latest.adults, words.share),
        origin=origin,
    )
