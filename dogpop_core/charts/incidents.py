"""Bites, complaints and rabies over time beside the work done, and by area."""

import numpy as np
import pandas as pd

from dogpop_core.analysis.areas.places import places
from dogpop_core.analysis.incidents import incidents, surgeries_in
from dogpop_core.analysis.programme import Programme
from dogpop_core.charts.chart import Axis, Chart, Colour, Series, Values
from dogpop_core.charts.choropleth import Region, Shades, choropleth
from dogpop_core.charts.surgeries import period_label
from dogpop_core.presentation.incidents import NAMES, RATE, SURGERIES, period_of
from dogpop_core.records.schema.tables import CASES
from dogpop_core.text import Text, _, area

_MOST_MONTHS, _MOST_BARS = 60, 20


def by_month(programme: Programme, name: str) -> list[Chart]:
    """The cases, then the surgeries of the same months if any are known."""
    cases = incidents(programme)[name].by_month[-_MOST_MONTHS:]
    if cases.empty:
        return []
    months = pd.PeriodIndex(cases.index)
    few = len(months) <= 12  # On an axis of dates, a few bars would be marked by the day.
    periods = [months[n : n + 1] for n in range(len(months))]
    x = [period_of(each, short=True) for each in periods] if few else list(months.start_time.date)
    titles = _("{what} by month", what=NAMES[name]), _("Surgeries in the same months")
    across = Axis("", "category" if few else "date")
    return _pair(name, titles, across, x, cases.to_numpy(), surgeries_in(programme, periods))


def by_period(programme: Programme, name: str) -> list[Chart]:
    """Nothing where the months say it all. A part of a year would pass for a fall."""
    cases = incidents(programme)[name]
    periods = [each for each in cases.by_period if not each.missing]
    periods = [each for each in periods if len(each.months) >= 12] or periods
    if cases.by_month.sum() == cases.total and len(cases.by_month) and len(periods) < 3:
        return []
    periods = periods[-_MOST_BARS:]
    x = [period_label(each.months) for each in periods]
    titles = _("{what} in each period", what=NAMES[name]), _("Surgeries in the same periods")
    done = surgeries_in(programme, [each.months for each in periods])
    return _pair(name, titles, Axis("", "category"), x, [each.cases for each in periods], done)


def _pair(
    name: str, titles: tuple[Text, Text], across: Axis, x: Values, cases: Values, done: Values
) -> list[Chart]:
    """Two charts and not one, since lines on one chart would suggest a cause."""
    series = (
        Series(NAMES[name], x, cases, "bars", Colour.STOPPED),
        Series(SURGERIES, x, done, "bars"),
    )
    return [
        Chart(title, across, Axis(each.name), [each])
        for title, each in zip(titles, series, strict=True)
        if np.isfinite(np.asarray(each.y, float)).any()
    ]


def layers(programme: Programme) -> dict[Text, str]:
    """What can be shown by area, under its label."""
    return {NAMES[name]: name for name, cases in incidents(programme).items() if cases.by_area}


def by_area(programme: Programme, name: str, chosen: str | None = None) -> Chart | None:
    """A map if these areas are on one. It gives rates where nearly every area's is known."""
    if (found := incidents(programme)[name].by_area) is None:
        return None
    months, rows = found[0], found[1].drop("", errors="ignore")
    as_rate = rows["rate"].notna().mean() >= 0.8
    unit, figures = (RATE, rows["rate"].round(1)) if as_rate else (NAMES[name], rows["cases"])
    what, when = NAMES[name], period_of(months, short=True)
    title = _("{what} by area, {period}", what=what, period=when)
    if as_rate:
        title = _("{what} per 100,000 people, {period}", what=what, period=when)
    shapes = places(programme).table["boundary"]
    if 2 * shapes.reindex(rows.index).notna().sum() >= len(rows):
        regions = [
            Region(str(place), shape, figures.get(place), True, _counted(name, rows, str(place)))
            for place, shape in shapes.items()
            if pd.notna(shape) or place in rows.index
        ]
        return choropleth(title, unit, regions, highlighted=chosen, shades=Shades.ORANGE)
    highest = figures.dropna().nlargest(_MOST_BARS)
    if len(highest) < len(figures.dropna()):
        title = _(
            "{figure}: the highest {some} of {all} areas",
            figure=title,
            some=len(highest),
            all=len(rows),
        )
    bars = Series(
        unit, [area(str(n)) for n in highest.index], highest.to_numpy(), "bars", Colour.STOPPED
    )
    return Chart(title, Axis("", "category"), Axis(unit), [bars], sideways=True)


def _counted(name: str, rows: pd.DataFrame, place: str) -> list[Text]:
    return [CASES[name].of(int(rows["cases"][place]))] if place in rows.index else []
