"""The sliders, what they achieve, and the further questions that can be asked of a plan.

Streamlit's front end goes over every block of the page several times for each move of a slider.
So the parts are chosen with buttons, which are one element, and not with tabs or expanders.
"""

import streamlit as st

from dogpop_core.analysis.planning.outcome import outcome
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.text import _
from dogpop_core.ui.planning import questions, scenarios, state
from dogpop_core.ui.planning.controls import Controls
from dogpop_core.ui.planning.result import EVIDENCE, Result, further
from dogpop_core.ui.session import current_programme

FURTHER = {
    _("Compare scenarios"): scenarios.side_by_side,
    _("Reach a goal"): questions.goal_seeking,
    _("Spend a budget"): questions.budget_seeking,
    _("Best months"): questions.timing,
    _("Biggest unknown"): questions.biggest_unknown,
    **EVIDENCE,
    _("Save or share"): scenarios.saving,
}


@st.fragment
def planner() -> None:
    # A fragment runs without its page, and records and rights can change between two moves.
    programme = current_programme()
    if baseline(programme) is None:
        st.rerun()
    plan = state.current_plan(programme)
    state.write_address(plan)  # First, for the browser to deal with while it waits for the rest.
    result = Result.of(outcome(programme, plan))

    left, right = st.columns([1, 3], gap="medium")
    with right:
        result.draw()
    with left:
        Controls(programme, plan).draw()
        scenarios.scenario_picker(programme, plan)
    further(FURTHER, programme, plan)
