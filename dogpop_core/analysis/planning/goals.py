"""The least effort that reaches a goal, and the most that a budget can buy."""

import math
from bisect import bisect_left
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cache

import numpy as np

from dogpop_core.analysis.costs import PRICES
from dogpop_core.analysis.planning.forecast import Forecast, Measure, run, starting_point
from dogpop_core.analysis.planning.outcome import PlanOutcome, outcome
from dogpop_core.analysis.planning.plan import ALL_YEAR, Plan
from dogpop_core.analysis.programme import Programme
from dogpop_core.models.estimate import Floats
from dogpop_core.settings.plan_limits import MOST_A_MONTH

_BUDGET_PARTS = 10


class Aim(Enum):
    FEWER_DOGS = auto()
    STERILISED = auto()
    RABIES_COVER = auto()

    def reached(self, found: Forecast) -> Floats:
        """Each draw's progress in the plan's last year, as a share. More is better."""
        if self is Aim.FEWER_DOGS:
            return 1 - found.at_end(Measure.ADULTS) / found.adults_lately
        shares = {Aim.STERILISED: Measure.FEMALES_STERILISED, Aim.RABIES_COVER: Measure.VACCINATED}
        return found.at_end(shares[self])


class Lever(Enum):
    """The part of a plan that a search changes. The rest stays as it is."""

    SPAYS = auto()
    SURGERIES = auto()
    VACCINATIONS = auto()

    def pulled(self, plan: Plan, dogs: int) -> Plan:
        """The plan with this lever at `dogs` a month."""
        if self is Lever.SPAYS:
            return replace(plan, spays=dogs)
        if self is Lever.VACCINATIONS:
            return replace(plan, vaccinations=dogs)
        both = plan.spays + plan.castrations
        spays = math.ceil(dogs * (plan.spays / both if both else 0.5))
        return replace(plan, spays=spays, castrations=dogs - spays)


@dataclass(frozen=True)
class Goal:
    aim: Aim
    share: float
    confidence: float = 0.8
    """The share of simulated futures in which it must be met."""

    def assured(self, found: Forecast) -> float:
        """What a plan reaches with this goal's confidence."""
        return -float(np.quantile(-self.aim.reached(found), self.confidence, method="inverted_cdf"))


@dataclass(frozen=True)
class Answer:
    outcome: PlanOutcome
    dogs: int
    """A month, on the lever."""
    meets: Goal
    """The goal that was asked for or, if that is out of reach, a lesser one."""


def least_effort(programme: Programme, plan: Plan, goal: Goal, lever: Lever) -> Answer:
    """The least whole number of dogs a month that meets `goal` in the plan's last year."""
    start = starting_point(programme)
    if lever.pulled(plan, 1).idle:
        plan = replace(plan, months=ALL_YEAR, by_year=())
    # Several times every dog in the city each month, which no team could catch.
    most = min(math.ceil(3 * (start.adults.high or start.adults.value)), MOST_A_MONTH)

    @cache
    def assured(dogs: int) -> float:
        return goal.assured(run(programme, lever.pulled(plan, dogs)))

    if assured(most) < goal.share and assured(0) < goal.share:
        # The last few points before the ceiling take an absurd effort, so offer a round figure.
        within = max(
            math.floor(20 * (assured(most) - 0.01)) / 20, math.floor(100 * assured(0)) / 100
        )
        goal = replace(goal, share=within)
    dogs = 0
    if assured(0) < goal.share:
        dogs = bisect_left(range(most), True, lo=1, key=lambda dogs: assured(dogs) >= goal.share)
    return Answer(outcome(programme, lever.pulled(plan, dogs)), dogs, goal)


def best_for_budget(programme: Programme, plan: Plan, yearly_budget: float, aim: Aim) -> Plan:
    """The split of a yearly budget, in tenths, that does most for `aim`. It is idle if none can."""
    steady = replace(plan, years=max(plan.years, 1), by_year=(), months=plan.months or ALL_YEAR)
    part = yearly_budget / len(steady.months) / _BUDGET_PARTS

    def bought(*parts: int) -> Plan:
        spays, castrations, vaccinations = (
            min(math.floor(n * part / max(programme.settings[price], 1e-9)), MOST_A_MONTH)
            for n, price in zip(parts, PRICES.values(), strict=True)
        )
        return replace(steady, spays=spays, castrations=castrations, vaccinations=vaccinations)

    def merit(candidate: Plan) -> tuple[float, float]:
        # Among splits that do equally well, the cheapest.
        found = run(programme, candidate)
        return round(float(np.median(aim.reached(found))), 3), -found.cost

    splits = [
        bought(spays, castrations, _BUDGET_PARTS - spays - castrations)
        for spays in range(_BUDGET_PARTS + 1)
        for castrations in range(_BUDGET_PARTS + 1 - spays)
    ]
    return max((split for split in splits if not split.idle), key=merit, default=splits[0])
