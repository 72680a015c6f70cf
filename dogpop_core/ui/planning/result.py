"""What a plan achieves: the sentence, the figures and the main chart."""

import streamlit as st

from dogpop_core.analysis.findings import Tone
from dogpop_core.analysis.planning.forecast import Measure
from dogpop_core.analysis.planning.outcome import Outcome, outcome
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.programme import Programme
from dogpop_core.charts.plan import cost_by_year, trajectory
from dogpop_core.ui import widgets

MEASURES = {
    "Dogs": Measure.ADULTS,
    "Sterilised": Measure.FEMALES_STERILISED,
    "Rabies": Measure.VACCINATED,
    "Pups": Measure.PUPS_BORN,
}
_VIEW = "plan chart"


def result(found: Outcome) -> None:
    # The browser redraws the page for each batch of elements, so the work is done before the first.
    measure = MEASURES.get(st.session_state.get(_VIEW, "Dogs"))
    chart = trajectory(found, measure) if measure else cost_by_year(found)
    cards, above = found.figures, (found.headline, *found.shortage)
    rest = [*(finding for finding in found.findings if finding not in above), *found.cautions]

    with st.container(key="plan-headline"):
        widgets.findings([found.headline])
    widgets.figures(cards)
    st.segmented_control(
        "What to draw",
        [*MEASURES, "Cost"],
        default="Dogs",
        required=True,
        key=_VIEW,
        label_visibility="collapsed",
        persist_state="session",
    )
    widgets.chart(chart, found.planned.programme, 340, key="plan")
    widgets.findings(found.shortage)
    widgets.findings(rest)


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
    widgets.assumptions(found.assumptions, programme)


EVIDENCE = {"Year by year": _year_by_year, "Assumptions and method": _assumptions}
