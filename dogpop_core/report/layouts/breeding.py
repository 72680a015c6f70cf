"""The pregnancies by month and by year."""

from collections.abc import Iterator

from dogpop_core.analysis.breeding import breeding
from dogpop_core.analysis.programme import Programme
from dogpop_core.charts.breeding import pregnancy_by_month, rate_by_year
from dogpop_core.presentation.breeding import BREEDING, why_unusable
from dogpop_core.presentation.findings import Finding
from dogpop_core.report.document import (
    Block,
    SheetTable,
    charts,
)
from dogpop_core.report.layouts import TopicLayout
from dogpop_core.text import _, month_name


def _pictures(programme: Programme) -> Iterator[Block]:
    if found := breeding(programme):
        yield from charts(pregnancy_by_month(found), rate_by_year(found), height_mm=44)


def _sheet(programme: Programme) -> Iterator[SheetTable | Finding]:
    if found := breeding(programme):
        months = found.by_month.reset_index(names="month")
        yield SheetTable.of(
            _("By month of the year"), months.assign(month=months["month"].map(month_name))
        )
        if unusable := why_unusable(found):
            yield unusable
            return
        yield SheetTable(_("Year by year"), [vars(year) for year in found.years])
        periods = [{"days": days, "rate": rate} for days, rate in found.by_lactation_days.items()]
        yield SheetTable(_("By lactation period"), periods)


LAYOUT = TopicLayout(BREEDING, _pictures, sheet=_sheet)
