"""The least effort that reaches a goal, and the most that a budget can buy.

Every answer is work that the teams can do, so it is often a push and then upkeep.
"""

import math
from bisect import bisect_left
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cache

import numpy as np

from dogpop_core.analysis.planning.budget import Budget
from dogpop_core.analysis.planning.cover import RABIES_TARGET, cover_curve
from dogpop_core.analysis.planning.forecast import Forecast, Measure, run, starting_point
from dogpop_core.analysis.planning.outcome import PlanOutcome, outcome
from dogpop_core.analysis.planning.plan import ALL_YEAR, Plan, carry_on
from dogpop_core.analysis.planning.reach import in_steps, placings, trimmed, within_reach
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.models.estimate import Floats
from dogpop_core.settings.plan_limits import MOST_A_MONTH

_SURGERY_PARTS = (1, 0.75, 0.5, 0.25, 0)
"""The parts of a budget for surgery that are tried when the aim is rabies cover."""
_NEAR_CEILING = 0.9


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
    """The part of a plan that a search changes."""

    SPAYS = auto()
    """With no castrations. Both sexes are cut back together, so they would hold the spays down."""
    SURGERIES = auto()
    VACCINATIONS = auto()

    def pulled(self, plan: Plan, dogs: int) -> Plan:
        """The plan with this lever at `dogs` a month."""
        if self is Lever.SPAYS:
            return replace(plan, spays=dogs, castrations=0)
        if self is Lever.VACCINATIONS:
            return replace(plan, vaccinations=dogs)
        both = plan.spays + plan.castrations
        spays = math.ceil(dogs * (plan.spays / both if both else 0.5))
        return replace(plan, spays=spays, castrations=dogs - spays)

    def of(self, plan: Plan) -> int:
        surgeries = plan.spays + plan.castrations
        return round(plan.vaccinations if self is Lever.VACCINATIONS else surgeries)


@dataclass(frozen=True)
class Goal:
    aim: Aim
    share: float
    confidence: float = 0.8
    """The share of simulated futures in which it must be met."""

    def assured(self, reached: Floats) -> float:
        """What the draws reach with this goal's confidence."""
        return -float(np.quantile(-reached, self.confidence, method="inverted_cdf"))

    def met(self, reached: Floats) -> bool:
        return self.assured(reached) >= self.share


@dataclass(frozen=True)
class Answer:
    outcome: PlanOutcome
    dogs: int
    """A month, on the lever, in the busiest years."""
    meets: Goal
    """The goal that was asked for or, if that is out of reach, a lesser one."""


def least_effort(programme: Programme, plan: Plan, goal: Goal, lever: Lever) -> Answer:
    """The least whole number of dogs a month that meets `goal` in the plan's last year."""
    plan, years = replace(plan, removals=0, months=plan.months or ALL_YEAR), plan.years + 1
    if lever is Lever.VACCINATIONS:
        plan = within_reach(programme, replace(plan, vaccinations=0))
        return _least(programme, plan.timed(plan.steps(years), [1]), goal, lever)
    # Spread work reaches more females. But work that is kept together can leave fewer dogs.
    places = placings(programme, plan.timed([1], plan.dose_steps(years)))
    answers = (_least(programme, each, goal, lever) for each in places)
    return max(
        answers,
        key=lambda a: (a.meets.share, a.meets.confidence, -a.outcome.planned.budget.set_aside),
    )


def _least(programme: Programme, plan: Plan, goal: Goal, lever: Lever) -> Answer:
    @cache
    def workable(dogs: int) -> Plan:
        return trimmed(programme, lever.pulled(plan, dogs))

    @cache
    def reached(dogs: int) -> Floats:
        return goal.aim.reached(run(programme, workable(dogs)))

    # Twice the city's adults each month is more than any team could find.
    most = lever.of(
        workable(min(math.ceil(2 * starting_point(programme).adults.value), MOST_A_MONTH))
    )
    goal = _nearest(goal, reached(0), reached(most))
    dogs = 0
    if not goal.met(reached(0)):
        dogs = bisect_left(range(most), True, lo=1, key=lambda dogs: goal.met(reached(dogs)))
    return Answer(outcome(programme, workable(dogs)), lever.of(workable(dogs)), goal)


def _nearest(goal: Goal, with_none: Floats, with_most: Floats) -> Goal:
    """If it is out of reach: the same goal with less confidence, or else a lower one.

    The last few points before the ceiling take an absurd effort, so either is a round figure.
    """
    if goal.met(with_none) or goal.met(with_most):
        return goal
    if (sure := math.floor(10 * (np.mean(with_most >= goal.share) - 0.02)) / 10) >= 0.5:
        return replace(goal, confidence=sure)
    at_most, anyway = goal.assured(with_most) - 0.01, goal.assured(with_none)
    return replace(goal, share=max(math.floor(20 * at_most) / 20, math.floor(100 * anyway) / 100))


def modest_effort(programme: Programme) -> int:
    """Dogs a month, where there is no present effort to go by: a fifth of the adults a year."""
    return math.ceil(float(f"{starting_point(programme).adults.value / 60:.1g}"))


@once
def usual_budget(programme: Programme) -> int:
    """A round figure near what a year of the present effort costs."""
    usual = carry_on(programme)
    plan = usual if usual.catches else Plan(modest_effort(programme))
    cost = Budget(programme, replace(plan, years=1)).set_aside_by_month[-12:].sum()
    return max(int(float(f"{cost:.1g}")), 1)


def best_for_budget(programme: Programme, plan: Plan, yearly_budget: float, aim: Aim) -> Plan:
    """What to do with at most this much in each year. It is idle if that pays for nothing.

    Spays get the money that the teams can use. The rest buys doses, until they hold the target.
    """
    blank = replace(plan.stopped(), years=max(plan.years, 1), months=plan.months or ALL_YEAR)
    budget = Budget(programme, blank)
    money = (yearly_budget - 12 * budget.prices["fixed"]) / len(blank.months)
    _, year = np.unique(budget.months.year, return_inverse=True)
    nothing = np.zeros(year[-1] + 1)

    def bought(kind: str, money: Floats) -> Floats:
        """The dogs a month in each calendar year, at its highest price."""
        dogs = np.clip(money / np.maximum(budget.prices[kind], 1e-9), 0, MOST_A_MONTH)
        return np.array([dogs[year == each].min() for each in range(len(nothing))])

    def spending(part: float, placed: Plan) -> Plan:
        spays = bought("spays", part * money)
        found = in_steps(replace(placed, spays=1), spays, nothing)
        found = trimmed(programme, found) if found.catches else blank
        steps, curve = np.array(found.steps(len(nothing))), cover_curve(programme, found)
        left = money - found.spays * steps[year] * budget.prices["spays"]
        needed = curve.doses_a_year(min(RABIES_TARGET, _NEAR_CEILING * curve.ceiling)) or 0
        doses = np.minimum(bought("vaccinations", left), math.ceil(needed / len(blank.months)))
        return trimmed(programme, in_steps(replace(found, vaccinations=1), steps, doses))

    def merit(candidate: Plan) -> tuple[float, float]:
        # Among those that do equally well, or that hold the target for cover, the cheapest.
        reached = float(np.median(aim.reached(run(programme, candidate))))
        enough = RABIES_TARGET if aim is Aim.RABIES_COVER else 1
        return round(min(reached, enough), 2), -Budget(programme, candidate).set_aside

    places = placings(programme, blank)
    if aim is Aim.RABIES_COVER:
        return max((spending(part, places[-1]) for part in _SURGERY_PARTS), key=merit)
    return max((spending(1, placed) for placed in places), key=merit)
