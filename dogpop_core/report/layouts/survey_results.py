"""The surveys beside what the surgeries on file imply."""

from collections.abc import Iterator

from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.population.claims import claims
from dogpop_core.analysis.programme import Programme
from dogpop_core.charts.population import surveyed_share
from dogpop_core.presentation.survey_results import SURVEY_RESULTS, results_table
from dogpop_core.report.document import Block, PrintedTable, charts
from dogpop_core.report.layouts import TopicLayout
from dogpop_core.text import _


def _pictures(programme: Programme) -> Iterator[Block]:
    if found := claims(programme):
        start = baseline(programme)
        yield from charts(surveyed_share(start, found) if start else None)
        yield PrintedTable(_("Each survey"), results_table(programme))


LAYOUT = TopicLayout(SURVEY_RESULTS, _pictures, sheet_name=_("Survey results"))
