"""The model through the street counts, and its test against later ones."""

from collections.abc import Iterator

from dogpop_core.analysis.population.backtest import backtest
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.population.street import street
from dogpop_core.analysis.programme import Programme
from dogpop_core.charts.population import adults_over_time, forecast_against_counts, on_the_routes
from dogpop_core.presentation.backtest import backtest_findings, later_table
from dogpop_core.presentation.findings import note
from dogpop_core.presentation.population import POPULATION
from dogpop_core.report.document import (
    Block,
    PrintedTable,
    SheetTable,
    Subheading,
    answered,
    charts,
)
from dogpop_core.report.layouts import TopicLayout
from dogpop_core.report.sheets import assumptions_sheet
from dogpop_core.text import _


def _pictures(programme: Programme) -> Iterator[Block]:
    start, counted = baseline(programme), street(programme)
    # With neither counts nor a register, the model's past is a flat line and shows nothing.
    past = adults_over_time(start) if start and (counted or len(start.months) > 12) else None
    yield from charts(past, on_the_routes(counted, start) if counted else None, height_mm=58)


def _parts(programme: Programme) -> Iterator[Block]:
    tested = backtest(programme)
    if tested or street(programme):
        yield Subheading(_("Would the forecast have been right?"))
    if tested:
        drawn = charts(forecast_against_counts(tested), height_mm=44)
        yield from answered(backtest_findings(tested), *drawn)
        if not tested.rounds:
            yield PrintedTable(_("The test forecast and the later surveys"), later_table(tested))
    elif street(programme):
        yield note(_("There are too few rounds of counts to test a forecast against later ones."))


def _sheet(programme: Programme) -> Iterator[SheetTable]:
    if start := baseline(programme):
        yield assumptions_sheet(_("The assumptions, after the fit to the counts"), start.refined)


_TITLES = {"population": _("Dogs now"), "backtest": _("Test against later counts")}
LAYOUT = TopicLayout(POPULATION, _pictures, _parts, _sheet, _TITLES, _("Population"))
