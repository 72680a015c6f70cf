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


def result(found: Outcome) -> None:
    with st.container(key="plan-headline"):
        widgets.findings([found.headline])
    widgets.figures(found.figures)
    shown = st.segmented_control(
        "What to draw",
        [*MEASURES, "Cost"],
        default="Dogs",
        required=True,
        key="plan chart",
        label_visibility="collapsed",
        persist_state="session",
    )
    chart = trajectory(found, MEASURES[shown]) if shown in MEASURES else cost_by_year(found)
    widgets.chart(chart, found.planned.programme, 340, key="plan")


def reading(found: Outcome) -> None:
    """The rest of what the plan claims, and what it rests on."""
    above = (found.headline, *found.shortage)
    said = [finding for finding in found.findings if finding not in above]
    widgets.findings(found.shortage)
    widgets.findings([*said, *found.cautions])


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
