"""Charts of plans: where each leads, and what it takes."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import cycle

import numpy as np
from numpy.typing import NDArray

from dogpop_core.analysis.planning.forecast import Forecast, Measure
from dogpop_core.analysis.planning.leverage import Sensitivity, Timing
from dogpop_core.analysis.planning.outcome import RABIES_TARGET, PlanOutcome
from dogpop_core.analysis.wording import SHORT_MONTHS
from dogpop_core.charts.chart import SERIES_COLOURS, Axis, Chart, Colour, Rule, Series
from dogpop_core.settings.owned_dogs import COVER_THRESHOLD

_PAST_YEARS = 8
_DATES = Axis("", "date")
_SHOWN = {
    Measure.ADULTS: ("Adult dogs", Axis("Adult dogs")),
    Measure.FEMALES_STERILISED: (
        "Adult females that are sterilised",
        Axis("Share of adult females", "share", limits=(0, 1.02)),
    ),
    Measure.VACCINATED: (
        "Dogs vaccinated against rabies",
        Axis("Share of all dogs, with pups", "share", limits=(0, 1.02)),
    ),
    Measure.PUPS_BORN: ("Pups born each year", Axis("Pups")),
}


def trajectory(found: PlanOutcome, measure: Measure, name: str = "This plan") -> Chart:
    """From the recorded past into the future, against stopping."""
    planned, (title, axis) = found.planned, _SHOWN[measure]
    if measure is Measure.PUPS_BORN:
        return _pups_born(found, name)
    now = planned.past_months
    past, future = slice(max(now - 12 * _PAST_YEARS, 0), now), slice(now - 1, None)
    series = [
        _band("So far", planned, measure, past, Colour.OBSERVED),
        _band("If you stop", found.stopped, measure, future, Colour.STOPPED),
        _band(name, planned, measure, future, Colour.MODEL),
    ]
    return Chart(title, _DATES, axis, series, _rules(planned, measure))


def _band(name: str, source: Forecast, measure: Measure, months: slice, colour: Colour) -> Series:
    low, middle, high = source.band(measure)[:, months]
    days = _month_ends(source)[months]
    return Series(name, days, middle, "line", colour, low, high, dashed=colour is Colour.STOPPED)


def _month_ends(source: Forecast) -> NDArray[np.datetime64]:
    first, last = source.years[0], source.years[-1]
    following = np.arange(f"{first}-02", f"{last + 1}-02", dtype="datetime64[M]")
    ends: NDArray[np.datetime64] = following.astype("datetime64[D]") - np.timedelta64(1, "D")
    return ends


def _rules(planned: Forecast, measure: Measure) -> list[Rule]:
    rules = [Rule(planned.start.months[-1].end_time.date(), " Now", "x")]
    if measure is Measure.VACCINATED:
        threshold, words = planned.programme.settings[COVER_THRESHOLD], planned.programme.words
        rules.append(Rule(RABIES_TARGET, f"{words.share(RABIES_TARGET)}: stops rabies"))
        rules.append(Rule(threshold, f"{words.share(threshold)}: rabies can persist below this"))
    return rules


def _years_shown(planned: Forecast) -> slice:
    return slice(-(planned.plan.years + _PAST_YEARS), None)


def _pups_born(found: PlanOutcome, name: str) -> Chart:
    planned, shown = found.planned, _years_shown(found.planned)
    years = np.array(planned.years)[shown]
    # The lines part at the last year that is wholly in the past.
    parting = max(len(years) - planned.plan.years - 1 - (planned.past_months % 12 > 0), 0)
    so_far, stopped, ahead = (
        Series.of(label, years[part], run.by_year(Measure.PUPS_BORN)[shown][part], "line", colour)
        for label, run, part, colour in (
            ("So far", planned, slice(parting + 1), Colour.OBSERVED),
            ("If you stop", found.stopped, slice(parting, None), Colour.STOPPED),
            (name, planned, slice(parting, None), Colour.MODEL),
        )
    )
    series = [so_far, replace(stopped, dashed=True), ahead]
    title, axis = _SHOWN[Measure.PUPS_BORN]
    return Chart(title, Axis("", "category"), axis, series)


def cost_by_year(found: PlanOutcome, name: str = "This plan") -> Chart:
    planned, shown = found.planned, _years_shown(found.planned)
    years, ahead = planned.years[shown], planned.cost_ahead_by_year[shown]
    spent = (planned.work["cost"].to_numpy()[shown] - ahead).round(2)
    return Chart(
        "Cost each year, at today's prices",
        Axis("", "category"),
        Axis(f"Cost ({found.words.currency})"),
        [
            Series("So far", years, spent, "bars", Colour.MUTED),
            Series(name, years, ahead, "bars"),
        ],
        stacked=True,
    )


def scenarios(outcomes: Mapping[str, PlanOutcome], measure: Measure) -> Chart:
    """The middle course of each, as yearly means. Their ranges would hide one another."""
    colours, series = cycle(SERIES_COLOURS), []
    for name, found in outcomes.items():
        planned, shown = found.planned, slice(-found.planned.plan.years - 2, None)
        stops = planned.plan == planned.plan.stopped()
        middle = np.median(planned.yearly(measure)[:, shown], axis=0)
        colour = Colour.STOPPED if stops else next(colours)
        series.append(Series(name, planned.years[shown], middle, colour=colour, dashed=stops))
    title, axis = _SHOWN[measure]
    return Chart(f"{title}, by scenario", Axis("", "category"), axis, series)


def best_months(timing: Timing) -> Chart:
    return Chart(
        "Births prevented by one spay, by the month in which it is done",
        Axis("", "category"),
        Axis("Pups not born"),
        [Series.of("Births prevented", SHORT_MONTHS, timing.pups_prevented, "bars", Colour.PUPS)],
    )


def sensitivity(found: Sensitivity) -> Chart:
    labels, shares = [u.label for u in found.unknowns], [u.share for u in found.unknowns]
    return Chart(
        f"What the doubt about {found.year} comes from",
        Axis("", "category"),
        Axis("Doubt removed if it were known", "share"),
        [Series("Share of the variance", labels, shares, "bars")],
        sideways=True,
    )
