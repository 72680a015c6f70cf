"""dogpop analyse"""

from typing import TYPE_CHECKING

import click

from dogpop_core.cli.output import print_json, print_section, print_title
from dogpop_core.cli.source import UNCUT, json_option, with_programme

if TYPE_CHECKING:
    from dogpop_core.analysis.programme import Programme

_PROBLEMS_SHOWN = 10


@click.command()
@with_programme
@json_option
def analyse(programme: "Programme", as_json: bool) -> None:
    """Say what the records show: breeding, survival, numbers and more."""
    from dogpop_core.analysis import summary
    from dogpop_core.analysis.population.backtest import backtest

    if as_json:
        print_json(summary.as_json(programme))
        return
    print_title(programme)
    for title, findings in summary.findings(programme).items():
        print_section(title, findings)
    if (uncut := click.get_current_context().meta.get(UNCUT)) and (tested := backtest(*uncut)):
        print_section("Against the counts that were left out", tested.findings)
    if problems := summary.problems(programme):
        more = len(problems) - _PROBLEMS_SHOWN
        lines = [str(problem) for problem in problems[:_PROBLEMS_SHOWN]]
        print_section("Problems", lines + [f"… and {more:,} more. --json lists all."] * (more > 0))
