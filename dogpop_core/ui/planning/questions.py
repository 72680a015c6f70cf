"""Questions that take many runs of the model, and so are answered only when asked."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TypeVar

import streamlit as st

from dogpop_core.analysis.planning.forecast import forecast, starting_point
from dogpop_core.analysis.planning.goals import Aim, Goal, Lever, best_for_budget, least_effort
from dogpop_core.analysis.planning.outcome import outcome
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.planning.sensitivity import best_months, sensitivity
from dogpop_core.analysis.programme import Programme
from dogpop_core.charts import plan as charts
from dogpop_core.presentation import goals
from dogpop_core.presentation.findings import Finding
from dogpop_core.settings.plan_limits import MOST_YEARS
from dogpop_core.text import CURRENCY_CODE, Text, _, english, share
from dogpop_core.ui import widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.planning.state import load

T = TypeVar("T")

_CONFIDENCES = {sure: share(sure) for sure in (0.5, 0.8, 0.9, 0.95)}
_USUAL_GOALS = {
    Aim.FEWER_DOGS: (25, Lever.SPAYS),
    Aim.STERILISED: (70, Lever.SPAYS),
    Aim.RABIES_COVER: (70, Lever.VACCINATIONS),
}


def _select(label: Text, options: Mapping[T, Text], first: T, key: str) -> T:
    names = {option: str(name) for option, name in options.items()}
    return st.selectbox(
        escaped(label), list(names), list(names).index(first), names.__getitem__, key
    )


def goal_seeking(programme: Programme, plan: Plan) -> None:
    now = starting_point(programme).as_of.year
    with st.grid(5, min_column_width=170, vertical_alignment="bottom"):
        aim = _select(_("Goal"), goals.AIMS, Aim.FEWER_DOGS, "goal")
        (usual, lever), end = _USUAL_GOALS[aim], now + max(plan.years, 1)
        percent = st.number_input(escaped(_("How much (%)")), 1, 99, usual, 5, key=f"goal of {aim}")
        year = st.number_input(escaped(_("By the year")), now + 1, now + MOST_YEARS, end)
        goal = Goal(aim, percent / 100, _select(_("How sure"), _CONFIDENCES, 0.8, "confidence"))
        lever = _select(_("By changing"), goals.LEVERS, lever, f"lever for {aim}")
    asked = replace(plan, years=year - now), goal, lever

    def seek() -> tuple[Plan, list[Finding]]:
        answer = least_effort(programme, *asked)
        return answer.outcome.planned.plan, list(goals.goal_findings(goal, lever, answer))

    _on_request(_("Find the least effort"), programme, asked, seek)


def budget_seeking(programme: Programme, plan: Plan) -> None:
    planned = forecast(programme, plan)
    usual = max(int(float(f"{12 * planned.cost / max(len(planned.future), 1):.2g}")), 1000)
    label = escaped(_("Budget for each year ({currency})", currency=CURRENCY_CODE))
    with st.grid(3, min_column_width=200, vertical_alignment="bottom"):
        budget = st.number_input(label, 1, 10**13, usual, key=f"budget of {programme.name}")
        aim = _select(_("What matters most"), goals.AIMS, Aim.FEWER_DOGS, "aim of budget")

    def seek() -> tuple[Plan, list[Finding]]:
        best = best_for_budget(programme, plan, budget, aim)
        return best, list(goals.budget_findings(budget, outcome(programme, best)))

    _on_request(_("Find the best use"), programme, (plan, budget, aim), seek)


def _on_request(
    label: Text, programme: Programme, asked: object, seek: Callable[[], tuple[Plan, list[Finding]]]
) -> None:
    """An answer stays on show for as long as the question and the records are the same."""
    key = f"answer: {english(label)}"
    if st.button(escaped(label), f"seek {key}", type="primary"):
        with st.spinner(escaped(_("Trying plans…"))):
            st.session_state[key] = (programme, asked), *seek()
    question, plan, said = st.session_state.get(key, (None, None, []))
    if question == (programme, asked):
        widgets.findings(said)
        use = escaped(_("Put this on the sliders"))
        st.button(use, f"use {key}", on_click=load, args=(programme, plan))


def timing(programme: Programme, _plan: Plan) -> None:
    with st.spinner(escaped(_("Trying each month…"))):
        found = best_months(programme)
    widgets.findings(goals.timing_findings(found))
    widgets.chart(charts.best_months(found), 300)


def biggest_unknown(programme: Programme, plan: Plan) -> None:
    found = sensitivity(programme, plan)
    widgets.findings(goals.sensitivity_findings(found))
    if found.shares:
        widgets.chart(charts.sensitivity(found), 300)
