"""The work list by itself: a spreadsheet, and one page in large type for a driver to carry."""

import json
import re
from pathlib import Path

import typst

from dogpop_core.analysis.areas.naming import Frame
from dogpop_core.analysis.areas.standing import frame
from dogpop_core.analysis.areas.work_list import WorkList
from dogpop_core.analysis.planning.outcome import PlanOutcome
from dogpop_core.analysis.programme import Programme
from dogpop_core.charts import printed
from dogpop_core.charts.areas import is_mapped, marked
from dogpop_core.presentation import areas
from dogpop_core.presentation import areas_tables as tables
from dogpop_core.presentation.effort import described
from dogpop_core.presentation.findings import note, weightiest
from dogpop_core.presentation.street_counts import AREA
from dogpop_core.presentation.summary import SIMULATED
from dogpop_core.report.document import name_of
from dogpop_core.report.fonts import fonts_for
from dogpop_core.report.layouts.areas import forecast_sheet, work_sheet
from dogpop_core.report.workbook import workbook
from dogpop_core.text import Text, _, about, area, exact, ngettext, translation_note, voice

_WITH_MAP, _WITHOUT_MAP = 6, 10
"""The rows that fit on the page."""
_MAP_MM = 132, 76
"""Smaller than it is printed, which makes its letters larger."""
_LONGEST_NAME = 40
_ROUTES = _("Each area is the part of the city around a counting route.")
_UNSURE = _("The order is only a best guess.")


def spreadsheet(work: WorkList, plan: str, found: PlanOutcome) -> bytes:
    programme = found.planned.programme
    return workbook(
        programme,
        {
            tables.WORK_LIST: [work_sheet(work)],
            _("Forecast"): [note(described(found.planned.plan)), forecast_sheet(plan, found)],
            _("Notes"): [note(areas.meaning(programme)), *areas.findings(programme)],
        },
    )


def drivers_sheet(programme: Programme, work: WorkList) -> bytes:
    jobs = work.in_need[: _WITH_MAP if is_mapped(work) else _WITHOUT_MAP]
    chart = marked(programme, [job.name for job in jobs]) if is_mapped(work) else None
    more = len(work.in_need) - len(jobs)
    cautions, _folded = weightiest(areas.findings(programme))
    aim = _(
        "The aim is {target} of females sterilised in each area within twelve months.",
        target=exact(work.target, percent=True),
    )
    rest = ngettext("{count} more area needs spays.", "{count} more areas need spays.", more)
    parts: dict[str, list[Text]] = {
        "title": [_("Where to work next")],
        "whose": [
            _short(name_of(programme)),
            *[_("Records to {day}", day=programme.now)] * bool(programme.now),
        ],
        "simulated": [SIMULATED] * programme.simulated,
        "translated": [translation_note()],
        "headings": [_("Done"), AREA, tables.SPAYS, tables.TEAM_WEEKS, _("Spays done")],
        "names": [
            _short(" · ".join([str(area(job.name)), *job.area.other_names[:1]])) for job in jobs
        ],
        "spays": [about(job.spays).value for job in jobs],
        "ranges": [about(job.spays).range for job in jobs],
        "weeks": [tables.team_weeks(job) for job in jobs],
        "count": [_("Count the dogs in:")],
        "to_count": [_short(area(name)) for name in work.to_count],
        "notes": [
            aim,
            *[_UNSURE] * (work.by_size_alone or not work.first_is_sure),
            *[_ROUTES] * (frame(programme) is Frame.ROUTES),
            *[rest] * bool(more),
            *(each.message for each in cautions),
        ],
    }
    said = {part: list(map(_plain, texts)) for part, texts in parts.items()}
    labels = printed.categories(chart) if chart else []
    fonts = fonts_for([*labels, *(text for texts in said.values() for text in texts)])
    said["notes"] += [each.text for each in fonts.findings]
    drawn = chart and printed.draw(chart, _MAP_MM, list(fonts.families.values()))
    setting = {"fonts": list(fonts.families), "language": voice().base_language, "map": drawn}
    content = json.dumps(said | setting)
    source = Path(__file__).with_suffix(".typ").read_bytes()
    return typst.compile(source, font_paths=fonts.for_typst(), sys_inputs={"sheet": content})


def _plain(text: Text) -> str:
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", str(text))


def _short(name: Text) -> str:
    whole = str(name)
    return whole if len(whole) <= _LONGEST_NAME else whole[: _LONGEST_NAME - 1] + "…"
