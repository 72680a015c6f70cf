"""What a plan achieves: the sentence, the figures and the main chart."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Self

import streamlit as st

from dogpop_core.analysis.planning.forecast import Measure
from dogpop_core.analysis.planning.outcome import PlanOutcome, outcome
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.population.backtest import cautions
from dogpop_core.analysis.programme import Programme
from dogpop_core.charts.chart import Chart
from dogpop_core.charts.plan import cost_by_year, trajectory
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.findings import Finding, Tone
from dogpop_core.ui import widgets

MEASURES = {
    "Dogs": Measure.ADULTS,
    "Sterilised": Measure.FEMALES_STERILISED,
    "Rabies": Measure.VACCINATED,
    "Pups": Measure.PUPS_BORN,
}
_VIEW = "plan chart"


@dataclass(frozen=True)
class Result:
    """Worked out in full before any of it is drawn, so that the browser gets it in one batch."""

    programme: Programme
    headline: Finding
    cards: list[Card]
    chart: Chart
    shortage: list[Finding]
    rest: list[Finding]

    @classmethod
    def of(cls, found: PlanOutcome) -> Self:
        measure = MEASURES.get(st.session_state.get(_VIEW, "Dogs"))
        chart = trajectory(found, measure) if measure else cost_by_year(found)
        programme, above = found.planned.programme, (found.headline, *found.shortage)
        rest = [*(each for each in found.findings if each not in above), *cautions(programme)]
        return cls(programme, found.headline, found.figures, chart, found.shortage, rest)

    def draw(self) -> None:
        widgets.cards(self.cards, self.headline)
        widgets.choice("What to draw", [*MEASURES, "Cost"], _VIEW)
        widgets.chart(self.chart, 340, key="plan")
        widgets.findings(self.shortage)
        widgets.findings(self.rest)


def further(
    parts: Mapping[str, Callable[[Programme, Plan], None]], programme: Programme, plan: Plan
) -> None:
    """A row of buttons, and below it the part that is chosen. No other is worked out."""
    if chosen := st.pills("Go further", list(parts), key="go further"):
        with st.container(border=True):
            parts[chosen](programme, plan)


def _year_by_year(programme: Programme, plan: Plan) -> None:
    widgets.table(outcome(programme, plan).table())
    st.caption("Dogs and shares are means over each year. Past surgeries are those on file.")


def _assumptions(programme: Programme, plan: Plan) -> None:
    st.write(
        "The model follows dogs by age, sex and sterilisation, month by month. Intact females "
        "whelp in season, more pups survive as the streets empty, and intact dogs keep arriving. "
        "It is run through the surgeries on file and then through the plan, hundreds of times, "
        "each with other plausible values for all that is uncertain."
    )
    found = outcome(programme, plan)
    widgets.findings(found.planned.start.findings, Tone.NOTE)
    widgets.assumptions(found.assumptions)


EVIDENCE = {"Year by year": _year_by_year, "Method": _assumptions}
