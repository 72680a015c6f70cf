"""Ready-made plans, and any plans side by side."""

from collections.abc import Mapping
from dataclasses import replace
from enum import StrEnum

import pandas as pd

from dogpop_core.analysis.cards import cell
from dogpop_core.analysis.planning.forecast import Measure, future_months, starting_point
from dogpop_core.analysis.planning.outcome import PlanOutcome, outcome
from dogpop_core.analysis.planning.plan import Plan, carry_on
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.programme import Programme

THIS_PLAN = "This plan"
_PUSH, _UPKEEP = 2.0, 0.5


class Scenario(StrEnum):
    """Each value is the name that `--scenario` takes."""

    THIS_PLAN = "This plan"
    CARRY_ON = "Carry on"
    STOP = "Stop"
    DOUBLE = "Double"
    FEMALES_ONLY = "Females only"
    PUSH = "Push, then upkeep"


def ready_made(programme: Programme, like: Plan) -> dict[str, Plan]:
    """Variations on the present effort, for as long and in the same world as the plan `like`.

    With no present surgery there is nothing to vary, so they are variations on `like` itself.
    """
    usual = replace(carry_on(programme), years=like.years, assumptions=like.assumptions)
    plans = {"Carry on": usual, "Stop": like.stopped()}
    base = usual if usual.spays + usual.castrations else like
    if base.spays + base.castrations:
        # The push fills the calendar years that come nearest to two years from now.
        months_left = len(future_months(starting_point(programme), 0))
        push_years = 2 if months_left == 0 or months_left > 6 else 3
        plans["Double"] = base.scaled(2)
        plans["Females only"] = replace(base, spays=base.spays + base.castrations, castrations=0)
        plans["Push, then upkeep"] = replace(base, by_year=(_PUSH,) * push_years + (_UPKEEP,))
    return plans


def named(programme: Programme, like: Plan, saved: Mapping[str, Plan]) -> dict[str, Plan]:
    """The ready-made plans, where there is a size to run them from, and then the saved ones."""
    return (ready_made(programme, like) if baseline(programme) else {}) | dict(saved)


def name_of(plan: Plan, known: Mapping[str, Plan]) -> str:
    return next((name for name, other in known.items() if other == plan), THIS_PLAN)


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
        if (not chosen or name in ("Carry on", "Stop")) and other not in chosen.values():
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


def comparison_table(outcomes: Mapping[str, PlanOutcome]) -> pd.DataFrame:
    rows = []
    for name, found in outcomes.items():
        words, cost = found.words, found.planned.cost
        adults, fewer = found.at_end(Measure.ADULTS), found.fewer_than_stopping
        matters, short = fewer.value >= 0.5, found.planned.runs_short
        rows.append(
            {
                "Scenario": name,
                "Effort": found.planned.plan.describe(words)
                + (f", until {short[1]} run short in {short[0]}" if short else ""),
                f"Adult dogs in {found.year}": cell(adults, words.counter(adults)),
                "Fewer than if you stop": cell(fewer if matters else None, words.counter(fewer)),
                "Females sterilised": cell(found.at_end(Measure.FEMALES_STERILISED), words.share),
                "Rabies cover": cell(found.at_end(Measure.VACCINATED), words.share),
                "Cost": words.money(cost, 3),
                "Cost for each dog fewer": words.money(cost / fewer.value, 2) if matters else "–",
            }
        )
    return pd.DataFrame(rows)
