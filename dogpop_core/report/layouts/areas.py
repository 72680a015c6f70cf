"""The map, the work list and each area's forecast."""

from collections.abc import Iterator

from dogpop_core.analysis.areas.work_list import WorkList, work_list
from dogpop_core.analysis.planning.outcome import PlanOutcome
from dogpop_core.analysis.programme import Programme
from dogpop_core.charts.areas import city, is_mapped, on_file
from dogpop_core.charts.chart import Chart
from dogpop_core.presentation import areas_tables as tables
from dogpop_core.presentation.areas import AREAS, meaning
from dogpop_core.presentation.findings import Finding, note
from dogpop_core.presentation.street_counts import AREA
from dogpop_core.report.document import Block, Charts, PrintedTable, SheetTable, charts
from dogpop_core.report.layouts import TopicLayout
from dogpop_core.text import _

_MOST_PRINTED = 30
_THE_REST = note(
    _("The table has the first {count} areas. The workbook has all.", count=_MOST_PRINTED)
)


def _pictures(programme: Programme) -> Iterator[Charts]:
    if work := work_list(programme):
        height = 95 if is_mapped(work) else 40
        yield from charts(city(programme, tables.STERILISED), height_mm=height)
    elif (drawn := on_file(programme)) and drawn.map:
        yield from charts(drawn, height_mm=110)


def maps(programme: Programme) -> list[Chart]:
    """For the workbook."""
    return [chart for row in _pictures(programme) for chart in row.charts if chart.map]


def _parts(programme: Programme) -> Iterator[Block]:
    if work := work_list(programme):
        yield PrintedTable(tables.WORK_LIST, tables.work_table(work).head(_MOST_PRINTED))
        yield note(meaning(programme))
        yield from [_THE_REST] * (len(work.jobs) > _MOST_PRINTED)


def forecast_by_area(plan: str, found: PlanOutcome) -> Iterator[Block]:
    """For the section on the plan."""
    if len(rows := tables.forecast_table(found)):
        yield PrintedTable(tables.forecast_title(plan, found), rows.head(_MOST_PRINTED))
        yield from [_THE_REST] * (len(rows) > _MOST_PRINTED)


def work_sheet(work: WorkList) -> SheetTable:
    rows = [
        {
            tables.ORDER: place,
            AREA: job.name,
            tables.SPAYS: job.spays,
            tables.TEAM_WEEKS: job.team_weeks,
            tables.STERILISED: job.females_sterilised,
            tables.ADULTS: job.adults,
            tables.LAST_COUNTED: job.area.last_counted,
            tables.COUNT_NEXT: job.name in work.to_count,
            tables.SURGERIES: job.area.surgeries,
            _("Worked lately"): job.area.worked_lately,
        }
        for place, job in enumerate(work.jobs, 1)
    ]
    return SheetTable(tables.WORK_LIST, rows)


def forecast_sheet(plan: str, found: PlanOutcome) -> SheetTable:
    rows = [each.as_json() for each in tables.forecasts(found)]
    return SheetTable(tables.forecast_title(plan, found), rows)


def _sheet(programme: Programme) -> Iterator[SheetTable | Finding]:
    if work := work_list(programme):
        yield from (work_sheet(work), note(meaning(programme)))


LAYOUT = TopicLayout(AREAS, _pictures, _parts, _sheet, {"areas": _("Every area that is named")})
