"""dogpop analyse"""

from typing import TYPE_CHECKING

import click

from dogpop_core.cli.output import print_json, print_section, print_table, print_text, print_title
from dogpop_core.cli.source import UNCUT, json_option, with_programme
from dogpop_core.text import _

if TYPE_CHECKING:
    from dogpop_core.analysis.programme import Programme

_PROBLEMS_SHOWN = 10


@click.command()
@with_programme
@json_option
def analyse(programme: "Programme", as_json: bool) -> None:
    """Say what the records show: breeding, survival, numbers and more."""
    from dogpop_core.analysis.population.backtest import left_out
    from dogpop_core.analysis.population.baseline import baseline
    from dogpop_core.presentation import summary, topics
    from dogpop_core.presentation.backtest import backtest_findings, later_table

    uncut = click.get_current_context().meta.get(UNCUT)
    tested = left_out(*uncut) if uncut else None
    if as_json:
        print_json(summary.as_json(programme, tested))
        return
    print_title(programme)
    for topic, findings in topics.findings(programme).items():
        print_section(topic.title, findings)
    if baseline(programme) is None:
        print_text(_("On the command line, give the number of adult dogs with --set adults=N."))
    if tested:
        print_section(_("Against the counts that were left out"), backtest_findings(tested))
        print_table(later_table(tested))
    if problems := summary.problems(programme):
        print_section(_("Problems"), map(str, problems[:_PROBLEMS_SHOWN]))
        if (more := len(problems) - _PROBLEMS_SHOWN) > 0:
            print_text(_("… and {more} more. --json lists all.", more=more), indent="  ")
