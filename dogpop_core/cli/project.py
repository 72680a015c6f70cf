"""dogpop project"""

from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Any

import click

from dogpop_core.cli.output import print_json, print_section, print_table, print_title
from dogpop_core.cli.replay import replayed
from dogpop_core.cli.source import json_option, with_programme
from dogpop_core.text import _

if TYPE_CHECKING:
    from dogpop_core.analysis.planning.plan import Plan
    from dogpop_core.analysis.programme import Programme

_AS_NOW = "By default the mean of the last twelve whole months."


def with_plan(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options of a plan, and call it with the Programme and that Plan."""

    @click.option("--years", metavar="N", help="Years after that of the last record. [default: 5]")
    @click.option("--spays-per-month", "spays", metavar="N", help=_AS_NOW)
    @click.option("--castrations-per-month", "castrations", metavar="N", help=_AS_NOW)
    @click.option(
        "--vaccinations-per-month", "vaccinations", metavar="N", help=f"Without surgery. {_AS_NOW}"
    )
    @click.option("--revaccinations-per-year", "revaccinations", metavar="N", help="Notched dogs.")
    @click.option(
        "--campaign-month", "campaign", metavar="1-12", help="Give each year's doses in this month."
    )
    @click.option("--removals-per-month", "removals", metavar="N", help="Dogs taken to shelters.")
    @click.option("--within-reach", is_flag=True, help="Cut the plan to what the teams can do.")
    @click.option(
        "--where",
        type=click.Choice(["as-now", "most-needed", "evenly"], case_sensitive=False),
        help="Which areas the teams work. [default: as-now]",
    )
    @wraps(command)
    def run(programme: "Programme", **options: Any) -> None:
        from dogpop_core.analysis.planning.plan import LINK_NAMES, carry_on
        from dogpop_core.analysis.planning.reach import within_reach
        from dogpop_core.presentation.plan import require_size

        given = {name: options.pop(name) for name in LINK_NAMES if name in options}
        plan = carry_on(programme).given(**given)
        if options.pop("within_reach"):
            require_size(programme)
            plan = within_reach(programme, plan)
        command(programme, plan, **options)

    return run


@click.command()
@replayed
@with_programme
@with_plan
@json_option
def project(programme: "Programme", plan: "Plan", as_json: bool) -> None:
    """Forecast dogs, rabies cover and cost, year by year."""
    from dogpop_core.analysis.planning.outcome import outcome
    from dogpop_core.presentation.budget import budget_table
    from dogpop_core.presentation.plan import basis, findings, require_size, years_table
    from dogpop_core.presentation.summary import plan_as_json

    if as_json:
        print_json(plan_as_json(programme, plan))
        return
    require_size(programme)
    found = outcome(programme, plan)
    print_title(programme)
    print_section(_("The plan"), findings(found))
    print_table(years_table(found, narrow=True))
    if found.planned.budget.set_aside:
        print_table(budget_table(found.planned.budget))
    print_section(_("What it starts from"), basis(programme))
