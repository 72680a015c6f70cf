"""Bites, complaints and rabies: the first that is on file in pictures, and all in the workbook."""

from collections.abc import Iterator

from dogpop_core.analysis.incidents import incidents
from dogpop_core.analysis.programme import Programme
from dogpop_core.charts.incidents import by_area, by_month, by_period
from dogpop_core.presentation import incidents as words
from dogpop_core.presentation.findings import Finding
from dogpop_core.report.document import Charts, SheetTable, charts
from dogpop_core.report.layouts import TopicLayout
from dogpop_core.text import _


def _pictures(programme: Programme) -> Iterator[Charts]:
    for name in list(incidents(programme))[:1]:
        months, periods = by_month(programme, name), by_period(programme, name)
        yield from charts(*(periods or months), height_mm=42)
        if drawn := by_area(programme, name):
            yield from charts(drawn, height_mm=75 if drawn.map else 40)


def _sheet(programme: Programme) -> Iterator[SheetTable | Finding]:
    if not (found := incidents(programme)):
        return
    yield words.NO_CAUSE
    for name, cases in found.items():
        title = _("{what} in each period", what=words.NAMES[name])
        yield SheetTable(title, words.period_rows(cases, name))
        if cases.by_area:
            yield SheetTable(words.area_title(cases, name), words.area_rows(cases, name))
    yield SheetTable(_("By month"), words.month_rows(programme))


LAYOUT = TopicLayout(
    words.INCIDENTS, _pictures, sheet=_sheet, titles={"incidents": _("All on file")}
)
