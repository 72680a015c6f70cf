"""The dogs that the surveys found, and how they changed, in words."""

from collections.abc import Iterator

from dogpop_core.analysis.assumptions import Origin
from dogpop_core.analysis.surveys.abundance import MarkResightSurveys
from dogpop_core.analysis.surveys.areas import AreaSurvey, SurveyObstacle
from dogpop_core.analysis.surveys.change import Changes, SurveyChange
from dogpop_core.models.mark_resight import Line, Method
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.findings import Finding, Weight, caution, note
from dogpop_core.presentation.withheld import withheld
from dogpop_core.settings.surveys import SURVEYED_SHARE
from dogpop_core.text import Text, _, about, area, exact, listed, month, ngettext, sentences, share

JODHPUR_CREDIT = _(
    "Totton, Wandeler, Zinsstag, Bauch, Ribble, Rosatte and McEwen (2010), "
    "Preventive Veterinary Medicine, Tables 1 to 3"
)
_JODHPUR_NOTE = _(
    "The paper gives only the seasons, so these months are not exact. Like the paper, the model "
    "takes the surveys as two years apart. Area 1 failed its check and is left out."
)
_LIKELY_CAUSES = {
    Line.NOT_RISING: _(
        "More dogs were marked, but the share seen with a mark did not rise. "
        "Marks may have worn off, or dogs may have come and gone."
    ),
    Line.NOT_STRAIGHT: _(
        "The share seen with a mark did not follow the number of dogs marked. "
        "The route may have changed, or some dogs may be much easier to see."
    ),
}


def name_of(name: str | None) -> Text:
    """An area's name as a label. None stands for all areas."""
    if not name:
        return _("All areas together") if name is None else _("The surveyed area")
    return name if area(name) == name else _("Area {name}", name=name)


def title(survey: AreaSurvey) -> Text:
    name = name_of(survey.area)
    return _("{area}, {month}", area=name, month=month(survey.date)) if survey.date else name


def survey_findings(found: MarkResightSurveys) -> Iterator[Finding]:
    yield Finding(_answer(found))
    if found.published:  # The usual notes advise on settings, which cannot change a paper.
        yield note(_JODHPUR_NOTE)
    else:
        yield from _cautions(found.surveys)
        yield from map(note, _notes(found))
    if found.changes:
        yield from _changes(found.changes)


def survey_cards(found: MarkResightSurveys) -> list[Card]:
    latest, origin = found.latest, None if found.published else Origin.RECORDS
    counts = {_("Dogs in the city"): found.city_dogs, _("Dogs in the areas surveyed"): latest.dogs}
    shares = {_("Notched"): latest.notched, _("Males"): latest.males, _("Adults"): latest.adults}
    cards = [Card.of(label, about(dogs), origin) for label, dogs in counts.items() if dogs]
    return cards + [Card.of(label, share(part), origin) for label, part in shares.items() if part]


def _answer(found: MarkResightSurveys) -> Text:
    latest, city = found.latest, found.city_dogs
    if latest.dogs is None:
        return ngettext(
            "The surveys met at least {count} dog. How many they missed is not known yet.",
            "The surveys met at least {count} dogs. How many they missed is not known yet.",
            sum(each.days.different_dogs for each in latest.surveys if each.days),
        )
    counted = ngettext(
        "About {dogs.value} dogs {dogs.range} roam the area surveyed.",
        "About {dogs.value} dogs {dogs.range} roam the {count} areas surveyed.",
        len(latest.estimates),
        dogs=about(latest.dogs),
    )
    when = _("The count is from {month}.", month=month(latest.date)) if latest.date else None
    scaled = _("For the whole city that means about {dogs}.", dogs=about(city)) if city else None
    return sentences(counted, when, scaled)


def _cautions(surveys: tuple[AreaSurvey, ...]) -> Iterator[Finding]:
    for survey in surveys:
        name = title(survey)
        no_estimate = _("{survey}: there is no estimate.", survey=name)
        left_out = _("{survey}: some shares are left out.", survey=name)
        yield from withheld(left_out if survey.dogs else no_estimate, survey.unread)
        if survey.skips_days:
            gap = _("{survey}: there is no row for some of its days.", survey=name)
            harm = _("If dogs were marked on those days, the estimate is too low.")
            remedy = _("Add those days. Write 0 dogs seen if there was no count.")
            yield caution(Weight.MISLEADING, sentences(gap, harm), remedy)
        if survey.obstacle:
            cause, cure = _obstacle(survey)
            yield caution(Weight.MISSING, sentences(no_estimate, cause), cure)
        elif survey.doubtful:
            doubt = _("{survey}: the estimate may be wrong.", survey=name)
            remedy = _("Survey this area again, on one fixed route and with marks that last.")
            yield caution(Weight.MISLEADING, sentences(doubt, _LIKELY_CAUSES[survey.line]), remedy)
    if unbounded := [title(each) for each in surveys if each.dogs and each.dogs.high is None]:
        which = _("{surveys}: the estimate has no upper limit.", surveys=listed(unbounded))
        why = _("The days are too few or too uneven.")
        yield caution(Weight.ROUGH, sentences(which, why), _("Count on at least five days."))


def _obstacle(survey: AreaSurvey) -> tuple[Text, Text]:
    if survey.days and (day := survey.days.first_impossible):
        why = _("On day {day}, more marked dogs were seen than had been marked.", day=day)
        return why, _("Check that day's row. Check that all earlier days of marking are on file.")
    if survey.obstacle is SurveyObstacle.NO_LATER_COUNT:
        return _("There was no count after dogs had been marked."), _("Count on one more day.")
    return _("No marked dog was seen again."), _("Mark more dogs, or count on more days.")


def _notes(found: MarkResightSurveys) -> Iterator[Text]:
    latest, surveys = found.latest, found.surveys
    if latest.dogs and found.share_per_area:
        covered = exact(found.share_per_area * len(latest.estimates), percent=True)
        yield _("By your settings, the surveyed areas are {share} of the city.", share=covered)
    elif latest.dogs:
        yield _('For the whole city, fill in the setting "{name}".', name=SURVEYED_SHARE.label)
    if latest.adult_share is not None and latest.adult_share < 1:
        yield _("The surveys count young dogs too. The number of adult dogs leaves them out.")
    counted = [survey for survey in surveys if survey.days and survey.dogs]
    if two_teams := sum(survey.two_teams for survey in counted):
        yield ngettext(
            "DogPop assumes that counters followed a marking team in {count} survey.",
            "DogPop assumes that counters followed a marking team in {count} surveys.",
            two_teams,
        )
    if one_team := len(counted) - two_teams:
        yield ngettext(
            "DogPop assumes that one team both counted and marked in {count} survey.",
            "DogPop assumes that one team both counted and marked in {count} surveys.",
            one_team,
        )
    if chapman := sum(survey.method is Method.CHAPMAN for survey in surveys):
        yield ngettext(
            "{count} survey had only one count after marking. Its estimate cannot be checked.",
            "{count} surveys had only one count after marking. Their estimates cannot be checked.",
            chapman,
        )
    undated = [survey.area for survey in surveys if survey.date is None]
    if len(undated) > len(set(undated)):
        yield _("Some areas were surveyed more than once. Give dates to see the change.")


def _changes(found: Changes) -> Iterator[Finding]:
    if found.overall:
        yield Finding(sentences(*_change(found.overall, len(found.sound))))
    if unseasonal := [name_of(each.area) for each in found.by_area if each.seasons_differ]:
        which = _("The two surveys were made in different seasons.")
        if len(unseasonal) < len(found.by_area):
            which = _("{areas}: the surveys were in different seasons.", areas=listed(unseasonal))
        why = _("Births and hot weather change the dogs seen. That may be part of the change.")
        remedy = _("Make the next survey in the same season as the last.")
        yield caution(Weight.ROUGH, sentences(which, why), remedy)
    if doubtful := [name_of(each.area) for each in found.by_area if each.doubtful]:
        failed = _("{areas}: a survey failed its check.", areas=listed(doubtful))
        yield note(sentences(failed, _("The overall change and the model use only other areas.")))


def _change(change: SurveyChange, areas: int) -> Iterator[Text]:
    before, after, dogs, fall = change.before, change.after, change.dogs, share(change.fall)
    yield ngettext(
        "We can compare {last} with {first} in {count} area.",
        "We can compare {last} with {first} in {count} areas.",
        areas,
        first=month(before.date),
        last=month(after.date),
    )
    if dogs.holds(0):
        yield _("There was no clear change in the number of dogs.")
        if dogs.limits:
            down, up = (share(abs(limit)) for limit in dogs.limits)
            yield _("It may have fallen by up to {down}, or risen by up to {up}.", down=down, up=up)
    elif dogs.value < 0:
        yield _("The number of dogs fell by {share}.", share=fall)
    else:
        yield _("The number of dogs rose by {share}.", share=share(dogs))
    if before.notched and after.notched and change.notched:
        first, last = share(before.notched.value), share(after.notched.value)
        yield _("The notched share went from {first} to {last}.", first=first, last=last)
        if change.notched.holds(0):
            yield _("That could be chance.")
