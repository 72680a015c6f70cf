"""Plans by name, and side by side."""

from collections.abc import Mapping

import pandas as pd

from dogpop_core.analysis.planning.forecast import Measure
from dogpop_core.analysis.planning.outcome import PlanOutcome
from dogpop_core.analysis.planning.scenarios import Scenario
from dogpop_core.presentation.plan import COST, COVER, STERILISED, described, runs_short
from dogpop_core.presentation.tables import table
from dogpop_core.text import Text, _, about, money, sentences, share

EFFORT = _("Effort")
_TITLES: dict[Text, Text] = {
    Scenario.THIS_PLAN: _("This plan"),
    Scenario.MOVE: _("Move the teams"),
    Scenario.CARRY_ON: _("Carry on"),
    Scenario.STOP: _("Stop"),
    Scenario.DOUBLE: _("Double"),
    Scenario.FEMALES_ONLY: _("Females only"),
    Scenario.PUSH: _("Push, then upkeep"),
}


def title_of(name: Text) -> Text:
    """A saved plan's name is the user's own text."""
    return _TITLES.get(name, name)


def comparison_table(outcomes: Mapping[str, PlanOutcome]) -> pd.DataFrame:
    return table(_row(name, found) for name, found in outcomes.items())


def _row(name: str, found: PlanOutcome) -> dict[Text, object]:
    cost, fewer = found.planned.cost, found.fewer_than_stopping if found.beats_stopping else None
    return {
        _("Scenario"): title_of(name),
        EFFORT: sentences(described(found.planned.plan), runs_short(found)),
        _("Adult dogs in {year}", year=str(found.year)): about(found.at_end(Measure.ADULTS)),
        _("Fewer than if you stop"): fewer and about(fewer),
        STERILISED: share(found.at_end(Measure.FEMALES_STERILISED)),
        COVER: share(found.at_end(Measure.VACCINATED)),
        COST: money(cost, 3),
        _("Cost for each dog fewer"): fewer and money(cost / fewer.value, 2),
    }
