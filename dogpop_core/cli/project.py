"""dogpop project"""

from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Any

import click

from dogpop_core.cli.output import print_json, print_section, print_table, print_title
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
    @click.option(
        "--where",
        type=click.Choice(["as-now", "most-needed", "evenly"], case_sensitive=False),
        help="Which areas the teams work. [default: as-now]",
    )
    @wraps(command)
    def run(programme: "Programme", **options: Any) -> None:
        from dogpop_core.analysis.planning.plan import carry_on

        names = ("years", "spays", "castrations", "vaccinations", "where")
        given = {name: options.pop(name) for name in names}
        command(programme, carry_on(programme).given(**given), **options)

    return run


@click.command()
@with_programme
@with_plan
@json_option
def project(programme: "Programme", plan: "Plan", as_json: bool) -> None:
    """Forecast dogs, rabies cover and cost, year by year."""
    from dogpop_core.analysis.planning.outcome import outcome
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
    print_section(_("What it starts from"), basis(programme))
