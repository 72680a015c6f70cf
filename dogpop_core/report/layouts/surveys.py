"""Each survey, and where the surveys point."""

from collections.abc import Iterator

from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.surveys.abundance import mark_resight
from dogpop_core.analysis.surveys.two_class_outlook import two_class
from dogpop_core.charts.surveys import dogs_by_area, notched_by_area, trajectories
from dogpop_core.models.two_class import Stepping
from dogpop_core.presentation.surveys import SURVEYS
from dogpop_core.presentation.surveys.outlook import model_findings
from dogpop_core.presentation.surveys.tables import estimates
from dogpop_core.report.document import (
    Block,
    PrintedTable,
    Subheading,
    answered,
    charts,
)
from dogpop_core.report.layouts import TopicLayout
from dogpop_core.text import _


def _pictures(programme: Programme) -> Iterator[Block]:
    if found := mark_resight(programme):
        yield from charts(dogs_by_area(found), notched_by_area(found), height_mm=40)
        yield PrintedTable(_("Each survey"), estimates(found))


def _parts(programme: Programme) -> Iterator[Block]:
    if model := two_class(programme):
        outlook = model.outlook(model.changes[0], Stepping.YEARLY) if model.changes else None
        courses = trajectories(outlook, None) if outlook else ()
        yield Subheading(_("Where the surveys point"))
        yield from answered(model_findings(model), *charts(*courses, height_mm=44))


_TITLES = {"mark_resight": _("Mark-resight"), "two_class": _("Two-class model")}
LAYOUT = TopicLayout(SURVEYS, _pictures, _parts, titles=_TITLES)
