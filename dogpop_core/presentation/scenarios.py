"""Plans by name, and side by side."""

from collections.abc import Mapping

import pandas as pd

from dogpop_core.analysis.planning.forecast import Measure
from dogpop_core.analysis.planning.outcome import PlanOutcome
from dogpop_core.analysis.planning.scenarios import Scenario
from dogpop_core.presentation.budget import LIKELY, SET_ASIDE
from dogpop_core.presentation.cover import COVER, cover_heading, dose_lasts
from dogpop_core.presentation.effort import described
from dogpop_core.presentation.plan import STERILISED, runs_short
from dogpop_core.presentation.tables import table
from dogpop_core.text import Text, _, about, money, sentences, share

EFFORT = _("Effort")
_TITLES: dict[Text, Text] = {
    Scenario.THIS_PLAN: _("This plan"),
    Scenario.MOVE: _("Move the teams"),
    Scenario.CARRY_ON: _("Carry on"),
    Scenario.WITHIN_REACH: _("Within reach"),
    Scenario.REMOVE: _("Remove instead"),
    Scenario.STOP: _("Stop"),
    Scenario.DOUBLE: _("Double"),
    Scenario.FEMALES_ONLY: _("Females only"),
    Scenario.PUSH: _("Push, then upkeep"),
}


def title_of(name: Text) -> Text:
    """A saved plan's name is the user's own text."""
    return _TITLES.get(name, name)


def comparison_table(outcomes: Mapping[str, PlanOutcome]) -> pd.DataFrame:
    first, *others = (found.immunity_years for found in outcomes.values())
    # Where scenarios differ in how long a dose lasts, each row says so.
    cover = cover_heading(first) if set(others) <= {first} else COVER
    return table(_row(name, found, cover) for name, found in outcomes.items())


def _row(name: str, found: PlanOutcome, cover: Text) -> dict[Text, object]:
    planned, fewer = found.planned, found.fewer_than_stopping if found.beats_stopping else None
    cost, lasts = planned.budget.spending, dose_lasts(found.immunity_years)
    return {
        _("Scenario"): title_of(name),
        EFFORT: sentences(
            described(planned.plan), runs_short(found), lasts if cover == COVER else None
        ),
        _("Adult dogs in {year}", year=str(found.year)): about(found.at_end(Measure.ADULTS)),
        _("Fewer than if you stop"): fewer and about(fewer),
        STERILISED: share(found.at_end(Measure.FEMALES_STERILISED)),
        cover: share(found.at_end(Measure.VACCINATED)),
        SET_ASIDE: money(planned.budget.set_aside, 3),
        LIKELY: cost and money(cost.value, 3),
        _("Cost for each dog fewer"): fewer and cost and money(cost.value / fewer.value, 2),
    }
