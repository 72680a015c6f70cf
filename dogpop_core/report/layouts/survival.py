"""The recaptures against the fit."""

from collections.abc import Iterator

from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.survival import survival
from dogpop_core.charts.survival import intervals_by_reason
from dogpop_core.presentation.survival import SURVIVAL
from dogpop_core.report.document import (
    Block,
    SheetTable,
    charts,
)
from dogpop_core.report.layouts import TopicLayout
from dogpop_core.text import _


def _pictures(programme: Programme) -> Iterator[Block]:
    if found := survival(programme):
        yield from charts(intervals_by_reason(found), height_mm=42)


def _sheet(programme: Programme) -> Iterator[SheetTable]:
    if found := survival(programme):
        yield SheetTable.of(_("Recaptures by year"), found.by_year.reset_index(names="year"))


LAYOUT = TopicLayout(SURVIVAL, _pictures, sheet=_sheet, titles={"lifespan": _("Lifespan")})
