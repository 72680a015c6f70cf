"""The work list, each area's own figures and its forecast, as tables and cards."""

from collections.abc import Iterator, Sequence

import pandas as pd

from dogpop_core.analysis.areas.places import places
from dogpop_core.analysis.areas.standing import AreaAhead, AreaNow, areas_ahead, areas_now
from dogpop_core.analysis.areas.work_list import Job, WorkList, work_list
from dogpop_core.analysis.planning.outcome import PlanOutcome
from dogpop_core.analysis.programme import Programme
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.scenarios import title_of
from dogpop_core.presentation.street_counts import AREA
from dogpop_core.presentation.tables import table
from dogpop_core.text import Text, _, about, area, listed, month, ngettext, number, sentences, share

WORK_LIST, ORDER = _("Work list"), _("Order")
ADULTS, STERILISED, SPAYS = _("Adult dogs"), _("Females sterilised"), _("Spays needed")
TEAM_WEEKS, LAST_COUNTED, COUNT_NEXT = _("Team-weeks"), _("Last counted"), _("Count next")
SURGERIES, SPAYS_A_MONTH = _("Surgeries on file"), _("Spays a month")
_MOST_NAMES = 2


def work_table(work: WorkList) -> pd.DataFrame:
    return table(
        {
            AREA: job.name,
            SPAYS: about(job.spays),
            TEAM_WEEKS: team_weeks(job),
            STERILISED: share(job.females_sterilised),
            ADULTS: about(job.adults),
            LAST_COUNTED: month(day, short=True) if (day := job.area.last_counted) else _("Never"),
            COUNT_NEXT: _("Yes") if job.name in work.to_count else None,
        }
        for job in work.jobs
    )


def team_weeks(job: Job) -> Text:
    weeks = job.team_weeks.value
    return number(weeks, 1 if 0.05 < weeks < 3 else 0)


def facts_table(programme: Programme) -> pd.DataFrame:
    """What the records say of each area, with no model."""
    facts = places(programme).table.astype(object)
    rows = facts.where(facts.notna(), None).to_dict("records")
    return table(
        {
            AREA: each.name,
            _("Other names"): _other_names(each) if each.other_names else None,
            _("Zone"): row["zone"] or None,
            _("People"): row["people"],
            _("km²"): row["km2"] and number(row["km2"], 2),
            SURGERIES: each.surgeries,
            LAST_COUNTED: each.last_counted and month(each.last_counted, short=True),
        }
        for each, row in zip(areas_now(programme), rows, strict=True)
    )


def _other_names(each: AreaNow) -> Text:
    return listed(map(area, each.other_names), _MOST_NAMES)


def cards(job: Job) -> list[Card]:
    """They name no origin, which is that of the city's figures."""
    return [
        Card.of(ADULTS, about(job.adults), None),
        Card.of(STERILISED, share(job.females_sterilised), None),
        Card.of(SPAYS, about(job.spays), None),
    ]


def details(each: AreaNow) -> Iterator[Text]:
    """What is on file, as sentences."""
    if each.other_names:
        yield _("Also called {names}.", names=_other_names(each))
    if each.last_counted:
        yield _("Last counted in {month}.", month=month(each.last_counted))
    else:
        yield _("No count of notched dogs.")
    if each.surgeries:
        done = round(each.surgeries)
        yield ngettext("{count} surgery on file.", "{count} surgeries on file.", done)
    elif each.surgeries is not None:
        yield _("No surgeries on file.")
    if each.surgeries and each.worked_lately is False:
        yield _("Not worked lately.")


def forecasts(found: PlanOutcome) -> Sequence[AreaAhead]:
    """In the work list's order."""
    programme = found.planned.programme
    if (work := work_list(programme)) is None:
        return ()
    ahead = {each.name: each for each in areas_ahead(programme, found.planned.plan)}
    return [ahead[job.name] for job in work.jobs]


def forecast_title(plan: str, found: PlanOutcome) -> Text:
    return _("Each area in {year}: {plan}", year=str(found.year), plan=title_of(plan))


def forecast_table(found: PlanOutcome) -> pd.DataFrame:
    return table(
        {
            AREA: each.name,
            SPAYS_A_MONTH: number(each.spays_per_month or 0),
            ADULTS: each.adults and about(each.adults),
            STERILISED: each.females_sterilised and share(each.females_sterilised),
        }
        for each in forecasts(found)
    )


def forecast(each: AreaAhead, plan: str, year: int) -> Text:
    assert each.adults
    assert each.females_sterilised
    spays = round(each.spays_per_month or 0)
    work = ngettext(
        "The teams would do {count} spay a month here by then.",
        "The teams would do {count} spays a month here by then.",
        spays,
    )
    return sentences(
        _(
            "With “{plan}”, expect about {dogs.value} adult dogs {dogs.range} here in {year}.",
            plan=title_of(plan),
            dogs=about(each.adults),
            year=str(year),
        ),
        _(
            "About {share.value} of females {share.range} would be sterilised.",
            share=share(each.females_sterilised),
        ),
        work if spays else _("The teams would do few or no spays here."),
    )
