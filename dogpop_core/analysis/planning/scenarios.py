"""Ready-made plans, and any plans side by side."""

from collections.abc import Mapping
from dataclasses import replace
from enum import StrEnum

from dogpop_core.analysis.costs import PRICES
from dogpop_core.analysis.planning.forecast import forecast, starting_point
from dogpop_core.analysis.planning.outcome import PlanOutcome, outcome
from dogpop_core.analysis.planning.plan import Plan, carry_on, future_months
from dogpop_core.analysis.planning.reach import within_reach
from dogpop_core.analysis.planning.removal import removing_instead
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.programme import Programme
from dogpop_core.models.futures import Where

_PUSH, _UPKEEP = 2.0, 0.5


class Scenario(StrEnum):
    """Each value is the name that `--scenario` takes."""

    THIS_PLAN = "This plan"
    CARRY_ON = "Carry on"
    STOP = "Stop"
    DOUBLE = "Double"
    FEMALES_ONLY = "Females only"
    PUSH = "Push, then upkeep"
    MOVE = "Move the teams"
    WITHIN_REACH = "Within reach"
    REMOVE = "Remove instead"


_ALWAYS = Scenario.CARRY_ON, Scenario.STOP


def ready_made(programme: Programme, like: Plan) -> dict[str, Plan]:
    """Variations on the present effort, for as long and in the same world as the plan `like`.

    With no present surgery there is nothing to vary, so they are variations on `like` itself.
    """
    usual = replace(carry_on(programme), years=like.years, assumptions=like.assumptions)
    plans: dict[str, Plan] = {Scenario.CARRY_ON: usual, Scenario.STOP: like.stopped()}
    base = usual if usual.spays + usual.castrations else like
    if surgeries := base.spays + base.castrations:
        # The push fills the calendar years that come nearest to two years from now.
        months_left = len(future_months(programme, 0))
        push_years = 2 if months_left == 0 or months_left > 6 else 3
        plans[Scenario.DOUBLE] = replace(base, **{kind: 2 * getattr(base, kind) for kind in PRICES})
        plans[Scenario.FEMALES_ONLY] = replace(base, spays=surgeries, castrations=0)
        plans[Scenario.PUSH] = replace(base, by_year=(_PUSH,) * push_years + (_UPKEEP,))
        if starting_point(programme).is_uneven:
            plans[Scenario.MOVE] = replace(base, where=Where.MOST_NEEDED)
        if forecast(programme, usual).runs_short:
            plans[Scenario.WITHIN_REACH] = within_reach(programme, usual)
        plans[Scenario.REMOVE] = removing_instead(base)
    return plans


def named(programme: Programme, like: Plan, saved: Mapping[str, Plan]) -> dict[str, Plan]:
    """The ready-made plans, where there is a size to run them from, and then the saved ones."""
    return (ready_made(programme, like) if baseline(programme) else {}) | dict(saved)


def name_of(plan: Plan, known: Mapping[str, Plan]) -> str:
    return next((name for name, other in known.items() if other == plan), Scenario.THIS_PLAN)


def on_offer(
    programme: Programme, plan: Plan, saved: Mapping[str, Plan] | None = None
) -> dict[str, Plan]:
    """`plan` first, under its own name if it has one, then the ready-made and saved plans."""
    known = named(programme, plan, saved or {})
    return {name_of(plan, known): plan} | known


def usual(offered: Mapping[str, Plan]) -> dict[str, Plan]:
    """The first on offer against carrying on and stopping, with no plan twice."""
    chosen: dict[str, Plan] = {}
    for name, other in offered.items():
        if (not chosen or name in _ALWAYS) and other not in chosen.values():
            chosen[name] = other
    return chosen


def compare(programme: Programme, plans: Mapping[str, Plan]) -> dict[str, PlanOutcome]:
    """Each run for as long as the first, so that they can be read against each other.

    There are none where nothing gives a size.
    """
    if baseline(programme) is None:
        return {}
    years = next(iter(plans.values())).years
    return {name: outcome(programme, replace(plan, years=years)) for name, plan in plans.items()}
