"""The work done, month by month."""

from collections.abc import Iterator

from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.register import register
from dogpop_core.charts.surgeries import surgeries_by_month
from dogpop_core.presentation.periods import LONGER_TOTALS, periods_table
from dogpop_core.presentation.surgeries import SURGERIES
from dogpop_core.report.document import (
    Block,
    PrintedTable,
    charts,
)
from dogpop_core.report.layouts import TopicLayout


def _pictures(programme: Programme) -> Iterator[Block]:
    # With no size, this chart is on the first page.
    if (done := register(programme)) and baseline(programme):
        yield from charts(surgeries_by_month(done), height_mm=38)
    if done and done.spread:
        yield PrintedTable(LONGER_TOTALS, periods_table(done))


LAYOUT = TopicLayout(SURGERIES, _pictures)
