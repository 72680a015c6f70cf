"""Charts of the mark-resight surveys and the two-class model."""

from collections.abc import Callable, Sequence
from datetime import date, timedelta

import numpy as np

from dogpop_core.analysis.planning.cover import RABIES_TARGET
from dogpop_core.analysis.surveys.abundance import MarkResightSurveys
from dogpop_core.analysis.surveys.areas import AreaSurvey
from dogpop_core.analysis.surveys.change import YEAR_DAYS
from dogpop_core.analysis.surveys.refitting import ACROSS_BIRTHS, BEST
from dogpop_core.analysis.surveys.two_class_outlook import Outlook
from dogpop_core.charts.chart import Axis, Chart, Colour, Rule, Series
from dogpop_core.models.estimate import Estimate, Floats, wilson
from dogpop_core.models.two_class import ClassSizes, sensitivity
from dogpop_core.presentation.surveys.estimates import name_of
from dogpop_core.records.schema.areas import natural_order
from dogpop_core.text import Text, _, month, share

YEARS = np.linspace(0, 20, 81)
_ROUND_COLOURS = (Colour.MUTED, Colour.SKY, Colour.MODEL)
_RATES = {
    "births": (_("Births, b"), Colour.PUPS),
    "sterilisation": (_("Sterilisation, n"), Colour.MODEL),
    "crowding": (_("Crowding, c"), Colour.MUTED),
}


def dogs_by_area(found: MarkResightSurveys) -> Chart | None:
    return _by_round(_("Roaming dogs in each area"), Axis(_("Dogs")), found, lambda s: s.dogs)


def notched_by_area(found: MarkResightSurveys) -> Chart | None:
    axis = Axis(_("Notched"), "share", limits=(0, 1))
    return _by_round(_("Share notched in each area"), axis, found, lambda s: s.notched)


def assumption_plot(survey: AreaSurvey) -> Chart | None:
    """The marked share against marks at large, which should rise in a line from the origin."""
    if survey.days is None or survey.dogs is None:
        return None
    days = survey.days.informative
    shares = [wilson(*day) for day in zip(days.marked_seen, days.seen, strict=True)]
    ends = np.array([0, days.marks.max()])
    return Chart(
        _("Share of dogs seen with a mark"),
        Axis(_("Marked dogs on the street")),
        Axis(_("Seen with a mark"), "share"),
        [
            Series(_("If the assumptions hold"), ends, ends / survey.dogs.value),
            Series.of(_("Each day's count"), days.marks, shares),
        ],
    )


def trajectories(outlook: Outlook, chosen_rate: float | None) -> tuple[Chart, Chart]:
    """Dogs and their sterilised share, going on, holding steady, stopping and at a chosen rate."""
    fitted, change = outlook.fitted, outlook.fitted.change
    scenarios: dict[Text, tuple[Floats | float, Colour]] = {
        _("Carry on"): (fitted.rates.sterilisation, Colour.MODEL),
        _("Hold steady"): (outlook.holding_rate, Colour.MUTED),
        _("If you stop"): (0.0, Colour.STOPPED),
    }
    if chosen_rate is not None:
        scenarios[_("Your rate")] = (chosen_rate, Colour.FEMALES)
    runs = {name: outlook.run(rate, YEARS) for name, (rate, _colour) in scenarios.items()}
    first_year = 0 if outlook.from_first else -change.years

    def day(year: float) -> date:
        return outlook.survey.date + timedelta(days=round(year * YEAR_DAYS))

    dates = [day(year) for year in YEARS]
    banded = list(scenarios)[0 if chosen_rate is None else -1]

    def lines(
        measure: Callable[[ClassSizes], Floats], seen: Sequence[Estimate | None]
    ) -> list[Series]:
        drawn = []
        for name, (_rate, colour) in scenarios.items():
            values = measure(runs[name])
            low, high = fitted.band(values) if name == banded else (None, None)
            dashed = colour in (Colour.MUTED, Colour.STOPPED)
            drawn.append(Series(name, dates, values[:, BEST], "line", colour, low, high, dashed))
        surveys = [day(year) for year in (first_year, first_year + change.years)]
        return [*drawn, Series.of(_("Surveys"), surveys, [each for each in seen if each])]

    enough = _("{share}: stops rabies, if all are vaccinated", share=share(RABIES_TARGET))
    dogs = lines(lambda run: run.total, [change.before.dogs, change.after.dogs])
    shares = lines(lambda run: run.sterilised_share, [change.before.notched, change.after.notched])
    time, sterilised = Axis("", "date"), Axis(_("Sterilised"), "share", limits=(0, 1))
    rules = [Rule(RABIES_TARGET, enough)]
    return (
        Chart(_("Dogs in the areas surveyed"), time, Axis(_("Dogs")), dogs),
        Chart(_("Share of dogs sterilised"), time, sterilised, shares, rules),
    )


def across_birth_rates(outlook: Outlook) -> Chart:
    rates = outlook.fitted.rates
    return Chart(
        _("Where the dogs settle, refitted for each birth rate"),
        Axis(_("Pups per intact dog a year")),
        Axis(_("Dogs")),
        [Series(_("In the end"), rates.births[ACROSS_BIRTHS], rates.equilibrium[ACROSS_BIRTHS])],
        [Rule(outlook.survey.dogs.value, _("At the survey"))],
    )


def rate_sensitivity(outlook: Outlook) -> Chart:
    effects = sensitivity(outlook.best_start, outlook.fitted.best, YEARS)
    return Chart(
        _("Effect of raising each rate by 1%"),
        Axis(_("Years from the survey")),
        Axis(_("Change in dogs, %"), from_zero=False),
        [Series(name, YEARS, effects[rate], colour=hue) for rate, (name, hue) in _RATES.items()],
    )


def _by_round(
    title: Text, y: Axis, found: MarkResightSurveys, of: Callable[[AreaSurvey], Estimate | None]
) -> Chart | None:
    """The latest three rounds, which is as many as can be told apart."""
    series = []
    numbered = list(enumerate(found.rounds, 1))
    for (number, each), colour in zip(numbered[::-1], _ROUND_COLOURS[::-1], strict=False):
        ordered = sorted(each.surveys, key=lambda survey: natural_order(survey.area))
        measured = {name_of(survey.area): value for survey in ordered if (value := of(survey))}
        name = month(each.date) if each.date else _("Survey {number}", number=number)
        if measured:
            series.append(Series.of(name, list(measured), list(measured.values()), "bars", colour))
    return Chart(title, Axis("", "category"), y, series[::-1], sideways=True) if series else None
