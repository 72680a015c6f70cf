"""The Plan page's parts as fragments, so that a slider redraws only what it changes."""

import streamlit as st

from dogpop_core.analysis.planning.outcome import outcome
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.programme import Programme
from dogpop_core.ui import widgets
from dogpop_core.ui.planning import questions, scenarios, state
from dogpop_core.ui.planning.controls import Controls
from dogpop_core.ui.planning.result import EVIDENCE, result
from dogpop_core.ui.session import current_programme

FOLDS = {
    "Compare scenarios": scenarios.side_by_side,
    "What would it take to reach a goal?": questions.goal_seeking,
    "What is the most that a budget can buy?": questions.budget_seeking,
    "Which months are best for spaying?": questions.timing,
    "Which unknown matters most?": questions.doubts,
    "Save or share this plan": scenarios.saving,
    **EVIDENCE,
}


def _in_hand() -> tuple[Programme, Plan]:
    """Each fragment asks afresh, since records and rights can change between two moves."""
    programme = current_programme()
    if baseline(programme) is None:
        st.rerun()
    return programme, state.current_plan(programme)


def _redraw() -> None:
    any_open = any(map(widgets.is_open, FOLDS))
    st.rerun(["plan result", *(["plan folds"] if any_open else [])])


@st.fragment
def sliders() -> None:
    programme, plan = _in_hand()
    Controls(programme, plan, _redraw).draw()
    scenarios.scenario_picker(programme, plan)


@st.fragment(key="plan result")
def figures_and_chart() -> None:
    programme, plan = _in_hand()
    state.write_address(plan)
    result(outcome(programme, plan))


@st.fragment(key="plan folds")
def folds() -> None:
    programme, plan = _in_hand()
    widgets.folds(FOLDS, programme, plan)
