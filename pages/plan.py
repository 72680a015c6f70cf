"""Move the effort, and see what it achieves and costs."""

import streamlit as st

from dogpop_core.analysis.baseline import baseline, no_size
from dogpop_core.analysis.planning.outcome import outcome
from dogpop_core.ui import widgets
from dogpop_core.ui.planning import questions, scenarios, state
from dogpop_core.ui.planning.controls import controls
from dogpop_core.ui.planning.result import reading, result
from dogpop_core.ui.session import current_programme
from dogpop_core.ui.settings_form import ask_for_size

TOOLS = {
    "Compare scenarios": scenarios.side_by_side,
    "What would it take to reach a goal?": questions.goal_seeking,
    "What is the most that a budget can buy?": questions.budget_seeking,
    "Which months are best for spaying?": questions.timing,
    "Which unknown matters most?": questions.doubts,
    "Save or share this plan": scenarios.saving,
}


@st.fragment
def planner() -> None:
    """A slider redraws this alone, and not the frame around it."""
    programme = current_programme()
    if baseline(programme) is None:
        st.rerun()
    sliders, results = st.columns([1, 3], gap="medium")
    with sliders:
        plan = controls(programme, state.current_plan(programme))
        state.keep(programme, plan)
        found = outcome(programme, plan)
        scenarios.scenario_picker(programme, plan)
        with st.container():
            widgets.findings(found.shortage)
    with results:
        result(found)
    with st.container():
        reading(found)
    for label, tool in TOOLS.items():
        with widgets.evidence(label) as opened:
            if opened:
                tool(programme, plan)


programme = current_programme()
widgets.heading("Plan", programme)
with st.spinner("Fitting the model to the records…"):
    start = baseline(programme)
if start:
    planner()
else:
    widgets.empty_page(
        "This page will show what any number of surgeries a month would achieve and cost.",
        no_size(programme),
    )
    ask_for_size(programme)
