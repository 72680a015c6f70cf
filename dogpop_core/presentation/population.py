"""How many dogs there are, and how far that and the forecasts can be trusted, in words."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

from dogpop_core.analysis.assumptions import Basis, Origin, assumed
from dogpop_core.analysis.planning.plan import female_shares
from dogpop_core.analysis.population import unrecorded
from dogpop_core.analysis.population.backtest import backtest
from dogpop_core.analysis.population.baseline import (
    Baseline,
    SizeObstacle,
    baseline,
    last_count,
    size_obstacle,
)
from dogpop_core.analysis.population.evidence import sources
from dogpop_core.analysis.population.results import city_people
from dogpop_core.analysis.population.sizes import AgesFrom, SurveySize
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.survey_evidence import Surveyed
from dogpop_core.presentation.assumptions import assumptions_json
from dogpop_core.presentation.backtest import backtest_findings
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.findings import Finding, Tone, Weight, caution, note
from dogpop_core.presentation.model_checks import fit_findings
from dogpop_core.presentation.rates import rate_notes
from dogpop_core.presentation.surgeries import withheld_surgeries
from dogpop_core.presentation.survey_results import MEASURES
from dogpop_core.presentation.topic import Topic
from dogpop_core.settings.city import ADULTS, PEOPLE_PER_DOG
from dogpop_core.settings.owned_dogs import TOWN_PEOPLE
from dogpop_core.settings.surveys import SURVEYED_SHARE
from dogpop_core.text import Text, _, about, month, ngettext, number, runs_of, sentences, share

_NO_SIZE = {
    SizeObstacle.UNREAD_ROWS: _(
        "Too many rows could not be read, so the number of dogs is not known. Mend them and upload "
        "the file again."
    ),
    SizeObstacle.NO_NOTCHES: _(
        "Street counts with no notches give the trend, and not the number of dogs. Count notched "
        "and unnotched dogs apart, or add a survey."
    ),
    SizeObstacle.NO_COUNTS: _(
        "These records do not say how many dogs there are. Add street counts or a survey. The "
        "number of people in the city gives a rough figure."
    ),
    SizeObstacle.NO_COUNTS_OR_REGISTER: _(
        "These records do not say how many dogs there are. Add a survey, or add both street counts "
        "and the surgery register."
    ),
    SizeObstacle.NO_REGISTER: _(
        "Street counts alone do not give the number of dogs. Add the surgery register or its "
        "totals, to show how many dogs were notched. A survey will also do."
    ),
    SizeObstacle.FEW_NOTCHED: _(
        "The number of dogs is not known yet. Too few notched dogs have been counted since the "
        "register began. Add a later street count or a survey."
    ),
}
_ADULT_SHARE_FROM = {
    AgesFrom.SETTINGS: _("That share is set in Settings."),
    AgesFrom.CENSUS: _("That share is from the census."),
    AgesFrom.QUESTIONNAIRE: _("That share is from the dog questionnaire."),
    AgesFrom.DEFAULT: _("That share is a borrowed figure."),
}


def no_size(programme: Programme, *, terminal: bool = False) -> Text:
    """Why there is no number of dogs, and what would give one."""
    by_hand = _("Or enter the number of adult dogs in Settings.")
    if terminal:
        flag = f"--set {ADULTS.name}=N"
        by_hand = _("Or enter the number of adult dogs with {flag}.", flag=flag)
    return sentences(_NO_SIZE[size_obstacle(programme)], by_hand)


def findings(programme: Programme) -> Iterator[Finding]:
    yield from size_findings(programme) or [note(no_size(programme))]
    yield from _tested(programme)


def _tested(programme: Programme) -> Iterator[Finding]:
    if baseline(programme) and (tested := backtest(programme)):
        yield from backtest_findings(tested)


@once
def doubts(programme: Programme) -> tuple[Finding, ...]:
    """Long gaps, then every caution about forecasts and about the size that they start from."""
    found = (*_long_gaps(programme), *_tested(programme), *size_findings(programme))
    return tuple(finding for finding in dict.fromkeys(found) if finding.tone is Tone.CAUTION)


def cautions(programme: Programme) -> list[Finding]:
    """What no reader of a forecast should miss: the doubts, and what is borrowed."""
    return [*doubts(programme), *rate_notes(programme)]


@once
def size_findings(programme: Programme) -> tuple[Finding, ...]:
    """The answer first, then the cautions and notes on it. Empty if there is no size."""
    if not (start := baseline(programme)):
        return ()
    return (
        *(_set_by_user(start) if start.origin is Origin.USER else _estimated(programme, start)),
        *_long_gaps(programme),
        *fit_findings(programme, start),
        *withheld_surgeries(programme),
        *([] if start.origin is Origin.USER else [note(size_source(programme))]),
        *map(note, _unrecorded(programme, start)),
    )


def _set_by_user(start: Baseline) -> Iterator[Finding]:
    yield Finding(_("The number of adult dogs is set at {dogs}.", dogs=start.adults.value))
    if own := start.adults_by_records:
        said = _("The records alone give about {n.value} adult dogs {n.range}.", n=about(own))
        if own.holds(start.adults.value):
            yield note(said)
        else:
            differs = sentences(said, _("That does not agree with the number that is set."))
            remedy = _("Check “{setting}” in Settings, or leave it empty.", setting=ADULTS.label)
            yield caution(Weight.MISLEADING, differs, remedy)


def _long_gaps(programme: Programme) -> Iterator[Finding]:
    inside, after = unrecorded.long_gaps(programme)
    if not (inside or after):
        return
    gaps = _("No surgeries are on file for {months}.", months=runs_of(inside)) if inside else None
    ends = after and ngettext(
        "The surgeries on file end in {month}, {count} month before the last record.",
        "The surgeries on file end in {month}, {count} months before the last record.",
        len(after),
        month=month(after[0] - 1),
    )
    said = sentences(gaps, ends or None, _("The model has to guess the work done in that time."))
    months = runs_of([*inside, *after], most=2)
    brief = _("No surgeries are on file for {months}. The model guesses that work.", months=months)
    yield caution(
        Weight.MISLEADING, said, _("Add it in Records, or mark that there was none."), brief
    )


def _estimated(programme: Programme, start: Baseline) -> Iterator[Finding]:
    used = sources(programme)
    roaming, n = all(survey.roaming for survey in start.surveys), about(start.adults)
    dogs = _("adult dogs") if roaming else _("adult owned dogs")
    said = _("There are about {n.value} {dogs} {n.range}.", n=n, dogs=dogs)
    if start.dated:
        when = month(start.as_of)
        said = _(
            "There were about {n.value} {dogs} {n.range} in {when}.", n=n, dogs=dogs, when=when
        )
    yield Finding(sentences(said, None if used.citywide else _("That is in the places surveyed.")))
    if used.size_from_people:
        said = _("The number of dogs is borrowed from other cities. Nobody has counted them here.")
        yield caution(Weight.MISLEADING, said, _("Add a survey or street counts."))
    elif not used.size_from_notches and any(r.from_surgeries for r in used.sized_results):
        said = _("The only number of dogs was worked out from the surgeries.")
        yield caution(Weight.MISLEADING, said, _("Add that survey's share of notched dogs."))
    elif start.is_rough:
        remedy = _("Add more street counts, or a survey.")
        yield caution(Weight.ROUGH, _("The number of dogs is known only roughly."), remedy)
    if not used.citywide:
        label = (SURVEYED_SHARE if roaming else TOWN_PEOPLE).label
        remedy = _("To plan for the whole city, fill in “{setting}” in Settings.", setting=label)
        if not used.surveys:
            remedy = _("To plan for the whole city, add a list of all its areas.")
        yield caution(Weight.MISSING, _("This number is not for the whole city."), remedy)


def size_source(programme: Programme) -> Text:
    """Where the size comes from. Empty if there is no size."""
    used, start = sources(programme), baseline(programme)
    if not start or start.origin is Origin.USER:
        return _("Set by the user") if start else ""
    if used.basis is Basis.PEOPLE:
        return _(
            "The number of dogs comes from the city's {people} people. It takes {ratio.value} "
            "people {ratio.range} for each dog.",
            people=about(city_people(programme) or 0, 3),
            ratio=number(assumed(PEOPLE_PER_DOG, programme.settings).estimate),
        )
    surveys = len(used.surveys) + len(used.results)
    if used.basis is Basis.SURVEY_RESULTS:
        results = ngettext(
            "The number of dogs comes from {count} survey.",
            "The number of dogs comes from {count} surveys.",
            surveys,
        )
        work = _("It also uses the surgeries on file.") if used.work.caught.any() else None
        return sentences(results, work)
    if not (used.size_from_counts and used.counts):
        return survey_source(used.surveys[-1])
    counts = ngettext(
        "The number of dogs comes from the surgeries on file and {count} round of street counts.",
        "The number of dogs comes from the surgeries on file and {count} rounds of street counts.",
        len(used.counts.times),
    )
    also = ngettext("It also uses {count} survey.", "It also uses {count} surveys.", surveys)
    return sentences(counts, also if surveys else None)


def survey_source(size: SurveySize) -> Text:
    adults: Text = _("Ages were not recorded, so all dogs are taken as adults.")
    if size.adult_share is not None:
        adults = _("Adults make up {adults} of the dogs.", adults=share(size.adult_share))
    if size.ages_from:
        census = ngettext(
            "The number of owned dogs comes from a census of {count} household.",
            "The number of owned dogs comes from a census of {count} households.",
            size.places,
        )
        reach = _("It is scaled up to the town.") if size.scaled else _("It is for those alone.")
        return sentences(census, reach, adults, _ADULT_SHARE_FROM[size.ages_from])
    survey = ngettext(
        "The number of dogs comes from a mark-resight survey of {count} area.",
        "The number of dogs comes from a mark-resight survey of {count} areas.",
        size.places,
    )
    when = _("The survey was in {month}.", month=month(size.date)) if size.date else None
    reach = _("It is for those areas alone.")
    if size.covered:
        reach = _("It covered {part} of the city, and is scaled up.", part=share(size.covered, 1))
    return sentences(survey, when, reach, adults)


def _unrecorded(programme: Programme, start: Baseline) -> Iterator[Text]:
    used = sources(programme)
    alone = () if start.fit.evidence.surveys.doubted or used.results else used.surveys
    if alone and (latest := alone[-1]).date:
        yield _(
            "The latest survey by itself gives about {n.value} adults {n.range} on {day}. The "
            "model carries that on to the end of {month}, as dogs die and young ones grow up.",
            n=about(latest.adults),
            day=latest.date,
            month=month(used.as_of),
        )
    if earlier := unrecorded.earlier_work(programme, start.fit):
        yield _(
            "The notches show earlier work that is not on file. About {done.value} of adult "
            "females {done.range} were sterilised already in {month}.",
            done=share(earlier[1]),
            month=month(earlier[0]),
        )
    if work := used.work.unsexed.sum():
        yield _(
            "No sex is on file for {dogs} of the dogs operated on. The model takes about "
            "{females.value} of them {females.range} as females.",
            dogs=work,
            females=share(Estimate.from_draws(female_shares(programme))),
        )
    told = set(chain(*unrecorded.long_gaps(programme)))
    if missing := [each for each in unrecorded.missing_months(programme) if each not in told]:
        yield _(
            "No surgeries are on file for {months}. The work done then is taken as unknown, which "
            "widens the ranges. If there was no work, mark that in Records.",
            months=runs_of(missing),
        )
    if used.work.known.any() and not used.work.aged.any():
        yield _(
            "The register has no ages. Young dogs often die before they grow up. So the model "
            "allows that up to half of the dogs were under a year old at surgery."
        )
    elif pups := unrecorded.juveniles_taken_as_pups(programme):
        yield _(
            "About {pups} of the register's juveniles were under six months old. The months in "
            "which they were caught show this. The model takes them as pups.",
            pups=share(pups),
        )
    if removed := unrecorded.removed_dogs(programme):
        yield ngettext(
            "The model takes {count} dog off the street, as adopted, kept, moved or dead.",
            "The model takes {count} dogs off the street, as adopted, kept, moved or dead.",
            removed,
        )
    if not start.dated:
        yield _("No record has a date. So the number of dogs is taken to be for last New Year.")


def last_seen(programme: Programme) -> Iterator[Text]:
    """The latest share that was counted, to stand beside the model's."""
    if last := last_count(programme):
        day, measure, counted = last
        yield _(
            "The last count, in {month}, found {counted} of {what}.",
            month=month(day),
            counted=share(counted),
            what=MEASURES[measure],
        )


def cards(programme: Programme) -> Iterator[Card]:
    if not (start := baseline(programme)):
        return
    write = number if start.origin is Origin.USER else about
    yield Card.of(_("Adult dogs now"), write(start.adults), start.origin)
    if start.females_sterilised.high != 0:  # 0 means that nothing on file says how many are.
        origin = Origin.RECORDS if start.notches_seen else None
        meaning = _("The model's figure for the whole city now.")
        card = Card.of(
            _("Adult females sterilised"), share(start.females_sterilised), origin, meaning
        )
        if (last := last_count(programme)) and last[1] is Surveyed.FEMALES_STERILISED:
            seen = _(
                "Counted in {month}: {share}",
                month=month(last[0], short=True),
                share=share(last[2]),
            )
            card = replace(card, footnote=seen)
        yield card


def _json(programme: Programme) -> dict[str, Any]:
    start, tested = baseline(programme), backtest(programme)
    found = start.as_json() if start else None
    if start and found:
        found |= {"source": str(size_source(programme)), "refined": assumptions_json(start.refined)}
    return {"population": found, "backtest": tested and tested.as_json()}


POPULATION = Topic(
    _("How many dogs"),
    findings,
    _json,
    cards,
    lambda programme: start.assumptions if (start := baseline(programme)) else (),
)
