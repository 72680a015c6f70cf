"""The sliders, what they achieve, and the further questions that can be asked of a plan.

Streamlit's front end goes over every block of the page several times for each move of a slider.
So the parts are chosen with buttons, which are one element, and not with tabs or expanders.
"""

import streamlit as st

from dogpop_core.analysis.planning.outcome import outcome
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.programme import Programme
from dogpop_core.text import _
from dogpop_core.ui.planning import questions, scenarios, state
from dogpop_core.ui.planning.asking import first_questions
from dogpop_core.ui.planning.controls import Controls
from dogpop_core.ui.planning.result import EVIDENCE, further, result
from dogpop_core.ui.session import current_programme

FURTHER = {
    _("Compare scenarios"): scenarios.side_by_side,
    _("Best months"): questions.timing,
    _("Biggest unknown"): questions.biggest_unknown,
    **EVIDENCE,
    _("Save or share"): scenarios.saving,
}


@st.fragment
def planner() -> None:
    programme, plan = _in_hand()
    # All that needs no forecast comes first, for the browser to deal with while it waits.
    state.write_address(plan)
    controls = Controls(programme, plan)
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        sliders = controls.chosen()
        first_questions(programme, _in_hand)
    left, right = st.columns([1, 3], gap="medium")
    with right:
        result(outcome(programme, plan), doses=sliders == controls.doses)
    with left:
        sliders()
        scenarios.scenario_picker(programme, plan)
    further(FURTHER, programme, plan)


def _in_hand() -> tuple[Programme, Plan]:
    # A fragment runs without its page, and records and rights can change between two moves.
    programme = current_programme()
    if baseline(programme) is None:
        st.rerun()
    return programme, state.current_plan(programme)
