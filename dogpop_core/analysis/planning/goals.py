"""The least effort that reaches a goal, and the most that a budget can buy."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cache

import numpy as np

from dogpop_core.analysis.costs import PRICES
from dogpop_core.analysis.findings import Finding, note
from dogpop_core.analysis.planning.forecast import Forecast, Measure, run, starting_point
from dogpop_core.analysis.planning.outcome import outcome
from dogpop_core.analysis.planning.plan import ALL_YEAR, MOST_A_MONTH, Plan
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.wording import Words
from dogpop_core.models.estimate import Floats

_BUDGET_PARTS = 10


class Aim(StrEnum):
    FEWER_DOGS = "A fall in dogs"
    STERILISED = "A share of females sterilised"
    RABIES_COVER = "Rabies cover"

    def reached(self, found: Forecast) -> Floats:
        """Each draw's progress in the plan's last year, as a share. More is better."""
        if self is Aim.FEWER_DOGS:
            return 1 - found.at_end(Measure.ADULTS) / found.adults_lately
        shares = {Aim.STERILISED: Measure.FEMALES_STERILISED, Aim.RABIES_COVER: Measure.VACCINATED}
        return found.at_end(shares[self])

    def describe(self, share: float, words: Words) -> str:
        if self is Aim.FEWER_DOGS:
            way = "fall of" if share >= 0 else "rise of no more than"
            return f"a {way} {words.share(abs(share))} in adult dogs"
        if self is Aim.STERILISED:
            return f"{words.share(share)} of adult females sterilised"
        return f"rabies cover of {words.share(share)}"


class Lever(StrEnum):
    """The part of a plan that a search changes. The rest stays as it is."""

    SPAYS = "Spays"
    SURGERIES = "Spays and castrations together"
    VACCINATIONS = "Vaccinations without surgery"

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
    plan: Plan
    meets: Goal | None
    """The goal that the plan meets: the one asked for or, if that is out of reach, a lesser one."""
    findings: tuple[Finding, ...]


def least_effort(programme: Programme, plan: Plan, goal: Goal, lever: Lever) -> Answer:
    """The least whole number of dogs a month that meets `goal` in the plan's last year."""
    start, words = starting_point(programme), programme.words
    year = start.as_of.year + plan.years
    if lever.pulled(plan, 1).idle:
        plan = replace(plan, months=ALL_YEAR, by_year=())
    # Several times every dog in the city each month, which no team could catch.
    most = min(math.ceil(3 * (start.adults.high or start.adults.value)), MOST_A_MONTH)

    @cache
    def assured(dogs: int) -> float:
        return goal.assured(run(programme, lever.pulled(plan, dogs)))

    chance = f"with {words.share(goal.confidence)} confidence"
    wanted, findings, meets = goal.aim.describe(goal.share, words), [], goal
    if assured(most) < goal.share and assured(0) < goal.share:
        # The last few points before the ceiling take an absurd effort, so offer a round figure.
        within = max(
            math.floor(20 * (assured(most) - 0.01)) / 20, math.floor(100 * assured(0)) / 100
        )
        meets = replace(goal, share=within)
        why = (
            "they prevent rabies, and not pups. Try spays"
            if lever is Lever.VACCINATIONS and goal.aim is not Aim.RABIES_COVER
            else "the teams cannot catch every dog, and new ones keep being born or arriving. "
            "Try a later year"
        )
        findings.append(
            Finding(
                f"No number of {lever.lower()} gives {wanted} by {year} {chance}: {why}, or this, "
                "which is within reach."
            )
        )
        wanted = goal.aim.describe(within, words)
    dogs = _least(lambda dogs: assured(dogs) >= meets.share, most)
    found = outcome(programme, lever.pulled(plan, dogs))
    effort, cost = found.planned.plan.describe(words), words.money(found.planned.cost, 3)
    if found.planned.plan.idle:
        needed = f"needs {effort}."
    else:
        verb = "takes" if dogs else f"needs no {lever.lower()} at all, only"
        needed = f"{verb} {effort}. That costs about {cost} in all."
    findings.append(Finding(f"Reaching {wanted} by {year}, {chance}, {needed}"))
    return Answer(found.planned.plan, meets, (*findings, *found.shortage))


def _least(enough: Callable[[int], bool], most: int) -> int:
    return 0 if enough(0) else bisect_left(range(most), True, lo=1, key=enough)


def best_for_budget(programme: Programme, plan: Plan, yearly_budget: float, aim: Aim) -> Answer:
    """The split of a yearly budget, in tenths, that does most for `aim` in the plan's last year."""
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
    words, useful = programme.words, [split for split in splits if not split.idle]
    if not useful:
        too_little = f"{words.money(yearly_budget)} a year does not pay for one dog a month."
        return Answer(splits[0], None, (Finding(too_little),))
    found = outcome(programme, max(useful, key=merit))
    findings = [
        Finding(
            f"For {aim.lower()}, {words.money(yearly_budget)} a year is best spent on "
            f"{found.planned.plan.describe(words)}."
        ),
        found.headline,
        found.rabies,
        *found.shortage,
    ]
    if found.shortage:
        findings.append(note(f"Only about {words.money(found.planned.cost, 3)} would be spent."))
    return Answer(found.planned.plan, None, tuple(findings))
