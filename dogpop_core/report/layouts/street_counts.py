"""The street counts by area and by round."""

from collections.abc import Iterator

from dogpop_core.analysis.population.street import street
from dogpop_core.analysis.population.walks import walks
from dogpop_core.analysis.programme import Programme
from dogpop_core.charts.population import areas
from dogpop_core.presentation.street_counts import STREET_COUNTS, rounds_table
from dogpop_core.report.document import (
    Block,
    PrintedTable,
    SheetTable,
    charts,
)
from dogpop_core.report.layouts import TopicLayout
from dogpop_core.text import _

_LATEST_ROUNDS = 6


def _pictures(programme: Programme) -> Iterator[Block]:
    if counted := street(programme):
        yield from charts(areas(counted), height_mm=30) if len(counted.areas) > 1 else ()
        title = _("The latest rounds") if len(counted.rounds) > _LATEST_ROUNDS else _("Each round")
        yield PrintedTable(title, rounds_table(counted).head(_LATEST_ROUNDS))


def _sheet(programme: Programme) -> Iterator[SheetTable]:
    if walked := walks(programme):
        rows = walked.rows.assign(round=walked.rows.groupby("round")["date"].transform("min"))
        counts = ["grown", "all_notched", "females", "females_notched", "males", "males_notched"]
        rows[counts] = rows[counts].mask(rows["withheld"] | rows["total_only"], axis=0)
        sums = rows.groupby(["round", "area"], as_index=False)[["dogs", *counts]].sum(min_count=1)
        sums = sums.astype(object).where(sums.notna(), None)
        yield SheetTable.of(_("Dogs counted, by round and area"), sums)


LAYOUT = TopicLayout(STREET_COUNTS, _pictures, sheet=_sheet)
