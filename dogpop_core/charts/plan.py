"""Charts of plans: where each leads, and what it takes."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import cycle
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from dogpop_core.analysis.planning.budget import Budget
from dogpop_core.analysis.planning.cover import RABIES_TARGET
from dogpop_core.analysis.planning.forecast import Forecast, Measure
from dogpop_core.analysis.planning.outcome import PlanOutcome
from dogpop_core.analysis.planning.plan import ALL_YEAR
from dogpop_core.analysis.planning.scenarios import Scenario
from dogpop_core.analysis.planning.sensitivity import Sensitivity, Timing
from dogpop_core.charts.chart import SERIES_COLOURS, Axis, Chart, Colour, Rule, Series
from dogpop_core.presentation.budget import BY_YEAR, LIKELY, SET_ASIDE
from dogpop_core.presentation.cover import COVER, cover_heading
from dogpop_core.presentation.goals import UNKNOWNS
from dogpop_core.presentation.plan import ADULTS, IF_YOU_STOP
from dogpop_core.presentation.scenarios import title_of
from dogpop_core.settings.owned_dogs import COVER_THRESHOLD
from dogpop_core.text import CURRENCY_CODE, Text, _, about, month_name, share

T = TypeVar("T", bound=Text)

_PAST_YEARS = 8
_DATES, _NAMES, _SO_FAR = Axis("", "date"), Axis("", "category"), _("So far")
_SHOWN = {
    Measure.ADULTS: (ADULTS, Axis(ADULTS)),
    Measure.FEMALES_STERILISED: (
        _("Adult females sterilised"),
        Axis(_("Share of adult females"), "share", limits=(0, 1.02)),
    ),
    Measure.VACCINATED: (COVER, Axis(_("Share of all dogs, with pups"), "share", limits=(0, 1.02))),
    Measure.PUPS_BORN: (_("Pups born each year"), Axis(_("Pups"))),
}


def trajectory(found: PlanOutcome, measure: Measure, name: Text = Scenario.THIS_PLAN) -> Chart:
    """From the recorded past into the future, against stopping."""
    planned, (title, axis) = found.planned, _shown(found, measure)
    if measure is Measure.PUPS_BORN:
        return _pups_born(found, title_of(name))
    now, end = planned.past_months, found.at_end(measure)
    past, future = slice(max(now - 12 * _PAST_YEARS, 11 * (now > 24)), now), slice(now - 1, None)
    figure = (about(end) if measure is Measure.ADULTS else share(end)).value
    label = _("{figure} in {year}", figure=figure, year=str(found.year))
    series = [
        _band(_SO_FAR, planned, measure, past, Colour.OBSERVED),
        _band(IF_YOU_STOP, found.stopped, measure, future, Colour.STOPPED),
        _band(title_of(name), planned, measure, future, Colour.MODEL),
        Series(label, _month_ends(planned)[-1:], [end.value], "points"),
    ]
    title = _("{measure} (12-month average)", measure=title)
    return Chart(title, _DATES, axis, series, _rules(planned, measure))


def _shown(found: PlanOutcome, measure: Measure) -> tuple[Text, Axis]:
    title, axis = _SHOWN[measure]
    return cover_heading(found.immunity_years) if measure is Measure.VACCINATED else title, axis


def _band(name: Text, source: Forecast, measure: Measure, months: slice, colour: Colour) -> Series:
    low, middle, high = source.band(measure)[:, months]
    days = _month_ends(source)[months]
    return Series(name, days, middle, "line", colour, low, high, dashed=colour is Colour.STOPPED)


def _month_ends(source: Forecast) -> NDArray[np.datetime64]:
    first, last = source.years[0], source.years[-1]
    following = np.arange(f"{first}-02", f"{last + 1}-02", dtype="datetime64[M]")
    ends: NDArray[np.datetime64] = following.astype("datetime64[D]") - np.timedelta64(1, "D")
    return ends


def _rules(planned: Forecast, measure: Measure) -> list[Rule]:
    rules = [Rule(planned.start.months[-1].end_time.date(), _("Now"), "x")]
    if measure is Measure.VACCINATED:
        floor = planned.programme.settings[COVER_THRESHOLD]
        rules.append(Rule(RABIES_TARGET, _("{cover} stops rabies", cover=share(RABIES_TARGET))))
        rules.append(Rule(floor, _("Rabies can spread below {cover}", cover=share(floor))))
    return rules


def _years_shown(planned: Forecast) -> slice:
    return slice(-(planned.plan.years + _PAST_YEARS), None)


def _pups_born(found: PlanOutcome, name: Text) -> Chart:
    planned, shown = found.planned, _years_shown(found.planned)
    years = np.array(planned.years)[shown]
    # The lines part at the last year that is wholly in the past.
    parting = max(len(years) - planned.plan.years - 1 - (planned.past_months % 12 > 0), 0)
    so_far, stopped, ahead = (
        Series.of(label, years[part], run.by_year(Measure.PUPS_BORN)[shown][part], "line", colour)
        for label, run, part, colour in (
            (_SO_FAR, planned, slice(parting + 1), Colour.OBSERVED),
            (IF_YOU_STOP, found.stopped, slice(parting, None), Colour.STOPPED),
            (name, planned, slice(parting, None), Colour.MODEL),
        )
    )
    series = [so_far, replace(stopped, dashed=True), ahead]
    title, axis = _SHOWN[Measure.PUPS_BORN]
    return Chart(title, _NAMES, axis, series)


def budget_by_year(budget: Budget) -> Chart:
    names, asked = [y.name for y in budget.years], [round(y.set_aside, 2) for y in budget.years]
    series = [Series(SET_ASIDE, names, asked, "bars", Colour.MUTED)]
    if likely := [year.spending for year in budget.years if year.spending]:
        series.append(Series.of(LIKELY, names, likely, "bars", Colour.MODEL))
    return Chart(BY_YEAR, _NAMES, Axis(_("Cost ({currency})", currency=CURRENCY_CODE)), series)


def shelter_places(found: PlanOutcome) -> Chart:
    years, places = found.planned.budget.years, _("Dogs in shelters")
    kept = [year.sheltered for year in years if year.sheltered]
    bars = Series.of(places, [year.name for year in years], kept, "bars", Colour.PUPS)
    return Chart(_("Dogs in shelters at each year's end"), _NAMES, Axis(places), [bars])


def scenarios(outcomes: Mapping[T, PlanOutcome], measure: Measure) -> Chart:
    """The middle course of each, as yearly means. Their ranges would hide one another."""
    colours, series = cycle(SERIES_COLOURS), []
    for name, found in outcomes.items():
        planned, shown = found.planned, slice(-found.planned.plan.years - 2, None)
        stops = planned.plan == planned.plan.stopped()
        middle = np.median(planned.yearly(measure)[:, shown], axis=0)
        colour = Colour.STOPPED if stops else next(colours)
        years = planned.years[shown]
        series.append(Series(title_of(name), years, middle, colour=colour, dashed=stops))
    first, *others = outcomes.values()
    alike = all(each.immunity_years == first.immunity_years for each in others)
    title, axis = _shown(first, measure) if alike else _SHOWN[measure]
    return Chart(_("{measure}, by scenario", measure=title), _NAMES, axis, series)


def best_months(timing: Timing) -> Chart:
    months, births = [month_name(each, short=True) for each in ALL_YEAR], _("Births prevented")
    bars = Series.of(births, months, timing.pups_prevented, "bars", Colour.PUPS)
    return Chart(_("Births prevented by one spay, in each month"), _NAMES, Axis(births), [bars])


def sensitivity(found: Sensitivity) -> Chart:
    title = _("Why the forecast for {year} is uncertain", year=str(found.year))
    labels, part = [UNKNOWNS[name][0] for name in found.shares], _("Share of the uncertainty")
    bars = Series(part, labels, list(found.shares.values()), "bars")
    return Chart(title, _NAMES, Axis(part, "share"), [bars], sideways=True)
