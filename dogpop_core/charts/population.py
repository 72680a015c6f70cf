"""Charts of the street counts, of the model through them, and of the back-test."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from dogpop_core.analysis.population.agreement import KINDS
from dogpop_core.analysis.population.backtest import Backtest
from dogpop_core.analysis.population.baseline import Baseline
from dogpop_core.analysis.population.pooled_walks import Tally
from dogpop_core.analysis.population.street import Street
from dogpop_core.analysis.wording import Words
from dogpop_core.charts.chart import Axis, Chart, Colour, Rule, Series
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.street_evidence import FEMALES, MALES, UNSEXED

MOST_AREAS = 25

_DATE = Axis("", "date")
_NOTCHED = Axis("Share notched", "share")
_COLOURS = {UNSEXED: Colour.MODEL, MALES: Colour.MALES, FEMALES: Colour.FEMALES}
"""In the order of drawing, so that the females lie on top."""


def adults_over_time(start: Baseline) -> Chart:
    series = [_band("Model", start.months, start.past.adults, Colour.MODEL)]
    if start.agreement and start.agreement.scaled_counts:
        days, dogs = zip(*start.agreement.scaled_counts, strict=True)
        series.append(Series("Dogs seen, scaled up", days, dogs, "points", Colour.OBSERVED))
    if start.surveys:
        when = [survey.date or start.as_of for survey in start.surveys]
        sizes = [survey.adults for survey in start.surveys]
        series.append(Series.of("Surveys", when, sizes, colour=Colour.PUPS))
    return Chart("Adult dogs in the city", _DATE, Axis("Adult dogs"), series)


def on_the_routes(shown: Street, start: Baseline | None = None) -> Chart | None:
    """The notched share, or failing that the dogs seen. None if every round is withheld."""
    if any(tally.on_routes for tally in shown.rounds):
        return notched_share(shown, start)
    return next(iter(other_measures(shown)), None)


def notched_share(shown: Street, start: Baseline | None = None) -> Chart:
    """The counts, with the model's line for the same routes if there is a model."""
    series = []
    modelled = start.fit.monthly_shares if start else None
    for kind, colour in _COLOURS.items():
        name = KINDS[kind]
        if counted := _on_routes(shown, kind):
            if start and modelled is not None:
                series.append(_band(f"Model: {name}", start.months, modelled[kind], colour))
            days, shares = list(counted), list(counted.values())
            series.append(Series.of(name.capitalize(), days, shares, colour=colour))
    up = Axis(f"{series[0].name} notched", "share") if len(series) == 1 else _NOTCHED
    return _dated("Notched dogs counted on the routes", up, series)


def areas(shown: Street) -> Chart:
    listed, series = shown.areas[:MOST_AREAS], []
    for name, lags, colour in (("Behind", True, Colour.STOPPED), ("Others", False, Colour.MODEL)):
        if group := [area for area in listed if area.lags == lags]:
            names, shares = [area.name for area in group], [area.share for area in group]
            series.append(Series.of(name, names, shares, colour=colour))
    dogs = "Females" if shown.sexed else "Dogs"
    which = f"the lowest {MOST_AREAS} areas" if len(shown.areas) > MOST_AREAS else "each area"
    title = f"{dogs} sterilised in {which}, at its latest counts"
    return Chart(title, Axis("Area", "category"), _NOTCHED, series, sideways=True)


def other_measures(shown: Street) -> list[Chart]:
    """A chart for each of density, lactation, sex ratio and pups that the counts record."""
    measures: Sequence[tuple[str, Axis, Colour, Callable[[Tally], Estimate | None]]] = (
        ("Grown dogs seen", Axis(f"Per {shown.unit}"), Colour.OBSERVED, lambda t: t.density),
        (
            "Dogs of any age seen",
            Axis(f"Per {shown.unit}"),
            Colour.OBSERVED,
            lambda t: t.total_density,
        ),
        ("Females lactating", Axis("Of females", "share"), Colour.FEMALES, lambda t: t.lactating),
        ("Sex ratio", Axis("Males per female"), Colour.MALES, lambda t: t.males_per_female),
        ("Pups", Axis("Of all dogs seen", "share"), Colour.PUPS, lambda t: t.pups),
    )
    return [
        _dated(title, axis, series)
        for title, axis, colour, measure in measures
        if (series := _by_round(title, shown, measure, colour))
    ]


def forecast_against_counts(test: Backtest, shown: Street) -> Chart:
    kind, days = test.rounds[-1].kind, [each.date for each in test.rounds]
    line = np.median(test.fit.monthly_shares[kind], axis=0)
    counted = {day: share.value for day, share in _on_routes(shown, kind).items()}
    series = [
        Series("Earlier model", _month_ends(test.months), line),
        Series.of("Forecast", days, [each.model for each in test.rounds], colour=Colour.MODEL),
        Series("Counted", list(counted), list(counted.values()), "points", Colour.PUPS),
    ]
    title = f"An earlier forecast for {KINDS[kind]}, against what was then counted"
    return Chart(title, _DATE, _NOTCHED, series, [Rule(test.until, "Forecast", "x")])


def _dated(title: str, up: Axis, series: Sequence[Series]) -> Chart:
    """A single round is labelled by name, since one date makes no scale."""
    days = {day for each in series for day in each.x}
    if len(days) != 1:
        return Chart(title, _DATE, up, series)
    named = [replace(each, x=[Words.day(*days)]) for each in series]
    return Chart(title, Axis("", "category"), up, named)


def _on_routes(shown: Street, kind: int) -> dict[date, Estimate]:
    return {tally.first: tally.on_routes[kind] for tally in shown.rounds if kind in tally.on_routes}


def _by_round(
    name: str, shown: Street, measure: Callable[[Tally], Estimate | None], colour: Colour
) -> list[Series]:
    found = {tally.first: estimate for tally in shown.rounds if (estimate := measure(tally))}
    return [Series.of(name, list(found), list(found.values()), colour=colour)] if found else []


def _band(name: str, months: pd.PeriodIndex, draws: Floats, colour: Colour) -> Series:
    low, median, high = np.quantile(draws, [0.025, 0.5, 0.975], axis=0)
    return Series(name, _month_ends(months), median, "line", colour, low, high)


def _month_ends(months: pd.PeriodIndex) -> list[date]:
    return [month.end_time.date() for month in months]
