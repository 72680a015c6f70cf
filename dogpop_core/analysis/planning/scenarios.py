"""Ready-made plans, and any plans side by side."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from dogpop_core.analysis.cards import cell
from dogpop_core.analysis.planning.forecast import Measure, future_months, starting_point
from dogpop_core.analysis.planning.outcome import Outcome, outcome
from dogpop_core.analysis.planning.plan import Plan, carry_on
from dogpop_core.analysis.programme import Programme

_PUSH, _UPKEEP = 2.0, 0.5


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


def compare(programme: Programme, plans: Mapping[str, Plan], years: int) -> dict[str, Outcome]:
    """Each plan run for the same number of years, so that they can be read against each other."""
    return {name: outcome(programme, replace(plan, years=years)) for name, plan in plans.items()}


def comparison_table(outcomes: Mapping[str, Outcome]) -> pd.DataFrame:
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
