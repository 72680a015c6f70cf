"""Removing dogs to shelters, beside sterilising them."""

import math
from dataclasses import dataclass, replace

from dogpop_core.analysis.planning.budget import Budget
from dogpop_core.analysis.planning.goals import modest_effort
from dogpop_core.analysis.planning.outcome import PlanOutcome, outcome
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.programme import Programme


@dataclass(frozen=True)
class Alternatives:
    """All have the same draws, and none gives extra doses."""

    sterilising: PlanOutcome
    removing: PlanOutcome
    """As many dogs as are sterilised."""
    same_money: PlanOutcome | None
    """Removing as many as that money would pay for. None if it pays for under one a month."""
    stopping: PlanOutcome


def removing_instead(plan: Plan) -> Plan:
    """As many dogs as the plan would operate on, in the same months."""
    dogs = plan.spays + plan.castrations or plan.removals
    return replace(plan.stopped(), removals=dogs, by_year=plan.by_year, months=plan.months)


def alternatives(programme: Programme, plan: Plan) -> Alternatives:
    """For as many dogs as the plan catches, or else for a modest programme."""
    plan = replace(plan, years=max(plan.years, 1))
    if not plan.catches:
        plan = replace(plan.stopped(), removals=modest_effort(programme))
    removing = removing_instead(plan)
    surgeries = plan.spays + plan.castrations
    spays = plan.spays if surgeries else math.ceil(plan.removals / 2)
    sterilising = replace(removing, spays=spays, castrations=removing.removals - spays, removals=0)
    money, needed = (
        budget.set_aside - budget.fixed.sum()
        for budget in (Budget(programme, sterilising), Budget(programme, removing))
    )
    fewer = replace(
        removing, removals=math.floor(removing.removals * money / max(needed, money, 1))
    )
    return Alternatives(
        outcome(programme, replace(sterilising, where=plan.where)),
        outcome(programme, removing),
        None if fewer.idle or fewer == removing else outcome(programme, fewer),
        outcome(programme, plan.stopped()),
    )
