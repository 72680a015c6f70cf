"""Questions that take many runs of the model, and so are answered only when asked."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from dogpop_core.analysis.planning.forecast import forecast, starting_point
from dogpop_core.analysis.planning.goals import (
    Aim,
    Answer,
    Goal,
    Lever,
    best_for_budget,
    least_effort,
)
from dogpop_core.analysis.planning.leverage import best_months, sensitivity
from dogpop_core.analysis.planning.plan import MOST_YEARS, Plan
from dogpop_core.analysis.programme import Programme
from dogpop_core.charts import plan as charts
from dogpop_core.ui import widgets
from dogpop_core.ui.planning.state import load

_AIMS, _LEVERS = list(Aim), list(Lever)
_USUAL_GOALS = {
    Aim.FEWER_DOGS: (25, Lever.SPAYS),
    Aim.STERILISED: (70, Lever.SPAYS),
    Aim.RABIES_COVER: (70, Lever.VACCINATIONS),
}


def goal_seeking(programme: Programme, plan: Plan) -> None:
    now = starting_point(programme).as_of.year
    with st.grid(5, min_column_width=170, vertical_alignment="bottom"):
        aim = st.selectbox("Goal", _AIMS)
        usual, lever = _USUAL_GOALS[aim]
        percent = st.number_input("How much (%)", 1, 99, usual, 5, key=f"goal for {aim}")
        year = st.number_input("By the year", now + 1, now + MOST_YEARS, now + max(plan.years, 1))
        confidence = st.selectbox("How sure", [0.5, 0.8, 0.9, 0.95], 1, programme.words.share)
        lever = st.selectbox("By changing", _LEVERS, _LEVERS.index(lever))
    asked = replace(plan, years=year - now), Goal(aim, percent / 100, confidence), lever
    _on_request("Find the least effort", programme, asked, lambda: least_effort(programme, *asked))


def budget_seeking(programme: Programme, plan: Plan) -> None:
    planned = forecast(programme, plan)
    usual = max(int(float(f"{12 * planned.cost / max(len(planned.future), 1):.2g}")), 1000)
    label = f"Budget for each year ({programme.words.currency})"
    with st.grid(3, min_column_width=200, vertical_alignment="bottom"):
        budget = st.number_input(label, 1, 10**13, usual, key=f"budget of {programme.name}")
        asked = plan, float(budget), st.selectbox("What matters most", _AIMS)
    _on_request("Find the best use", programme, asked, lambda: best_for_budget(programme, *asked))


def _on_request(
    label: str, programme: Programme, asked: object, seek: Callable[[], Answer]
) -> None:
    """An answer stays on show for as long as the question and the records are the same."""
    key = f"answer: {label}"
    if st.button(label, type="primary"):
        with st.spinner("Trying plans…"):
            st.session_state[key] = (programme, asked), seek()
    question, answer = st.session_state.get(key, (None, None))
    if answer and question == (programme, asked):
        widgets.findings(answer.findings)
        st.button(
            "Put this on the sliders", f"use {key}", on_click=load, args=(programme, answer.plan)
        )


def timing(programme: Programme, _: Plan) -> None:
    with st.spinner("Trying each month…"):
        found = best_months(programme)
    widgets.findings(found.findings)
    widgets.chart(charts.best_months(found), 300)


def doubts(programme: Programme, plan: Plan) -> None:
    found = sensitivity(programme, plan)
    widgets.findings(found.findings)
    if found.unknowns:
        widgets.chart(charts.sensitivity(found), 300)
