"""The public Python interface. Every other module is internal, and may change in any release."""

from typing import Any

from dogpop_core.analysis.planning import reach
from dogpop_core.analysis.planning.plan import carry_on
from dogpop_core.analysis.population.backtest import left_out
from dogpop_core.errors import DogPopError
from dogpop_core.presentation import summary
from dogpop_core.presentation.json_types import jsonable
from dogpop_core.presentation.plan import require_size
from dogpop_core.sources import Source, until, whole

__all__ = ["DogPopError", "Source", "analyse", "project"]


def analyse(source: Source) -> dict[str, Any]:
    """What `dogpop analyse --json` prints."""
    uncut = whole(source)
    programme = until(uncut, source.until)
    tested = left_out(uncut, source.until) if source.until else None
    return dict(jsonable(summary.as_json(programme, tested)))


def project(
    source: Source,
    *,
    years: int | None = None,
    spays_per_month: float | None = None,
    castrations_per_month: float | None = None,
    vaccinations_per_month: float | None = None,
    where: str | None = None,
    revaccinations_per_year: float | None = None,
    campaign_month: int | None = None,
    removals_per_month: float | None = None,
    within_reach: bool = False,
) -> dict[str, Any]:
    """What `dogpop project --json` prints. What is not given takes that command's default."""
    programme = until(whole(source), source.until)
    plan = carry_on(programme).given(
        years=years,
        spays=spays_per_month,
        castrations=castrations_per_month,
        vaccinations=vaccinations_per_month,
        where=where,
        revaccinations=revaccinations_per_year,
        campaign=campaign_month,
        removals=removals_per_month,
    )
    if within_reach:
        require_size(programme)
        plan = reach.within_reach(programme, plan)
    return dict(jsonable(summary.plan_as_json(programme, plan)))
