"""Charts of the street counts, of the model through them, and of the back-test."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from dogpop_core.analysis.population.backtest import Backtest
from dogpop_core.analysis.population.baseline import Baseline
from dogpop_core.analysis.population.claims import Claim
from dogpop_core.analysis.population.street import Street
from dogpop_core.charts.chart import Axis, Chart, Colour, Rule, Series
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.street_evidence import FEMALES, MALES, UNSEXED
from dogpop_core.models.survey_evidence import NOTCHED_SHARES
from dogpop_core.presentation.backtest import NAIVE
from dogpop_core.presentation.model_checks import DOGS
from dogpop_core.presentation.street_counts import AREA, LACTATING, PUPS, SEX_RATIO, density_label
from dogpop_core.presentation.survey_results import MEASURES
from dogpop_core.text import Text, _
from dogpop_core.text.phrases import Dated

MOST_AREAS = 25

_DATE = Axis("", "date")
_NOTCHED = Axis(_("Share notched"), "share")
_KINDS = {
    UNSEXED: (_("Grown dogs"), Colour.MODEL),
    MALES: (_("Males"), Colour.MALES),
    FEMALES: (_("Females"), Colour.FEMALES),
}
"""In the order of drawing, so that the females lie on top."""


def adults_over_time(start: Baseline) -> Chart:
    series = [_band(_("Model"), start.months, start.past.adults, Colour.MODEL)]
    if start.agreement and start.agreement.scaled_counts:
        days, dogs = zip(*start.agreement.scaled_counts, strict=True)
        series.append(Series(_("Dogs seen, scaled up"), days, dogs, "points", Colour.OBSERVED))
    if start.surveys:
        when = [survey.date or start.as_of for survey in start.surveys]
        sizes = [survey.adults for survey in start.surveys]
        series.append(Series.of(_("Surveys"), when, sizes, colour=Colour.PUPS))
    if as_adults := start.results_as_adults:
        dates, adults = zip(*as_adults, strict=True)
        series.append(
            Series.of(_("Surveys, without young dogs"), dates, adults, colour=Colour.PUPS)
        )
    return Chart(_("Adult dogs in the city"), _DATE, Axis(_("Adult dogs")), series)


def on_the_routes(shown: Street, start: Baseline | None = None) -> Chart | None:
    """The notched share, or failing that the dogs seen. None if every round is withheld."""
    if any(tally.on_routes for tally in shown.rounds):
        return notched_share(shown, start)
    return next(iter(other_measures(shown)), None)


def notched_share(shown: Street, start: Baseline | None = None) -> Chart:
    """The counts, with the model's line for the same routes if there is a model."""
    series = []
    modelled = start.fit.monthly_shares if start else None
    for kind, (name, colour) in _KINDS.items():
        if counted := _on_routes(shown, kind):
            if start and modelled is not None:
                model = _("Model: {dogs}", dogs=DOGS[kind])
                series.append(_band(model, start.months, modelled[kind], colour))
            days, shares = list(counted), list(counted.values())
            series.append(Series.of(name, days, shares, colour=colour))
    up = Axis(_("{dogs} notched", dogs=series[0].name), "share") if len(series) == 1 else _NOTCHED
    return _dated(_("Notched dogs counted on the routes"), up, series)


def areas(shown: Street) -> Chart:
    listed, series = shown.areas[:MOST_AREAS], []
    groups = (_("Behind"), True, Colour.STOPPED), (_("Others"), False, Colour.MODEL)
    for name, lags, colour in groups:
        if group := [area for area in listed if area.lags == lags]:
            names, shares = [area.name for area in group], [area.share for area in group]
            series.append(Series.of(name, names, shares, colour=colour))
    dogs = _("Females") if shown.sexed else _("Dogs")
    title = _("{dogs} sterilised in each area, at its latest counts", dogs=dogs)
    if len(shown.areas) > MOST_AREAS:
        title = _("{dogs} sterilised in the lowest {most} areas", dogs=dogs, most=MOST_AREAS)
    return Chart(title, Axis(AREA, "category"), _NOTCHED, series, sideways=True)


def other_measures(shown: Street) -> list[Chart]:
    """A chart for each of density, lactation, sex ratio and pups that the counts record."""
    per_effort, charts = Axis(density_label(shown)), []
    for title, axis, colour, measure in (
        (_("Grown dogs seen"), per_effort, Colour.OBSERVED, "density"),
        (_("Dogs of any age seen"), per_effort, Colour.OBSERVED, "total_density"),
        (LACTATING, Axis(_("Of females"), "share"), Colour.FEMALES, "lactating"),
        (_("Sex ratio"), Axis(SEX_RATIO), Colour.MALES, "males_per_female"),
        (PUPS, Axis(_("Of all dogs seen"), "share"), Colour.PUPS, "pups"),
    ):
        if found := {t.first: value for t in shown.rounds if (value := getattr(t, measure))}:
            series = Series.of(title, list(found), list(found.values()), colour=colour)
            charts.append(_dated(title, axis, [series]))
    return charts


def surveyed_share(start: Baseline, claims: Sequence[Claim]) -> Chart | None:
    """What the surveys saw and what the surgeries alone imply, on the model's line."""
    if not (told := [claim for claim in claims if claim.seen or claim.implied]):
        return None
    measure = told[-1].measure
    kind, told = NOTCHED_SHARES.index(measure), [c for c in told if c.measure is measure]
    series = [_band(_("Model"), start.months, start.fit.monthly_shares[kind], Colour.MODEL)]
    # The two ranges at one date would hide each other.
    aside = (start.months[-1].end_time - start.months[0].start_time).to_pytimedelta() / 80
    implied = {c.result.middle - aside: c.implied for c in told if c.implied}
    seen = {c.result.middle: c.seen for c in told if c.seen}
    for name, points, colour in (
        (_("By the surgeries alone"), implied, Colour.MUTED),
        (_("Seen in surveys"), seen, Colour.PUPS),
    ):
        if points:
            series.append(Series.of(name, list(points), list(points.values()), colour=colour))
    return Chart(_("Share of {what}", what=MEASURES[measure]), _DATE, _NOTCHED, series)


def forecast_against_counts(test: Backtest) -> Chart | None:
    """None if no share was forecast."""
    if not (shares := [each for each in test.judged if each.measure.is_share]):
        return None
    measure = shares[-1].measure
    kind, later = NOTCHED_SHARES.index(measure), [n for n in test.later if n.measure is measure]
    counted = [*(each for each in test.earlier if each.measure is measure), *later]
    line = np.median(test.fit.monthly_shares[kind], axis=0)
    series = [
        Series(_("Model at that time"), _month_ends(test.months), line),
        Series.of(
            _("Forecast"), [n.date for n in later], [n.forecast for n in later], colour=Colour.MODEL
        ),
        Series(
            _("Counted"),
            [n.date for n in counted],
            [n.counted for n in counted],
            "points",
            Colour.PUPS,
        ),
    ]
    if (naive := later[-1].naive) is not None:
        ends = [test.until, later[-1].date]
        series.append(Series(NAIVE, ends, [naive, naive], colour=Colour.MUTED, dashed=True))
    title = _("The test forecast for {dogs}, and the later counts", dogs=DOGS[kind])
    return Chart(title, _DATE, _NOTCHED, series, [Rule(test.until, _("Forecast"), "x")])


def _dated(title: Text, up: Axis, series: Sequence[Series]) -> Chart:
    """A single round is labelled by name, since one date makes no scale."""
    days = {day for each in series for day in each.x}
    if len(days) != 1:
        return Chart(title, _DATE, up, series)
    named = [replace(each, x=[Dated(min(days), "day")]) for each in series]
    return Chart(title, Axis("", "category"), up, named)


def _on_routes(shown: Street, kind: int) -> dict[date, Estimate]:
    return {tally.first: tally.on_routes[kind] for tally in shown.rounds if kind in tally.on_routes}


def _band(name: Text, months: pd.PeriodIndex, draws: Floats, colour: Colour) -> Series:
    low, median, high = np.quantile(draws, [0.025, 0.5, 0.975], axis=0)
    return Series(name, _month_ends(months), median, "line", colour, low, high)


def _month_ends(months: pd.PeriodIndex) -> list[date]:
    return [month.end_time.date() for month in months]
