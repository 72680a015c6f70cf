"""Which plans a report sets side by side."""

from collections.abc import Mapping

from dogpop_core.analysis.planning.outcome import Outcome
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.planning.scenarios import compare, ready_made
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.programme import Programme

THIS_PLAN = "This plan"


def on_offer(
    programme: Programme, plan: Plan, saved: Mapping[str, Plan] | None = None
) -> dict[str, Plan]:
    """`plan` first, under its own name if it has one, then the ready-made and saved plans."""
    known = (ready_made(programme, plan) if baseline(programme) else {}) | dict(saved or {})
    name = next((name for name, other in known.items() if other == plan), THIS_PLAN)
    return {name: plan} | known


def usual(offered: Mapping[str, Plan]) -> dict[str, Plan]:
    """The first on offer against carrying on and stopping, with no plan twice."""
    chosen: dict[str, Plan] = {}
    for name, other in offered.items():
        if (not chosen or name in ("Carry on", "Stop")) and other not in chosen.values():
            chosen[name] = other
    return chosen


def outcomes(programme: Programme, plans: Mapping[str, Plan]) -> dict[str, Outcome]:
    """Each for as long as the first. There are none where nothing gives a size."""
    if baseline(programme) is None:
        return {}
    return compare(programme, plans, next(iter(plans.values())).years)
