"""The questions that an official asks first. Each is answered in a window over the page."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TypeVar

import streamlit as st

from dogpop_core.analysis.planning.forecast import Measure, starting_point
from dogpop_core.analysis.planning.goals import (
    Aim,
    Goal,
    Lever,
    best_for_budget,
    least_effort,
    usual_budget,
)
from dogpop_core.analysis.planning.outcome import outcome
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.planning.removal import alternatives
from dogpop_core.analysis.programme import Programme
from dogpop_core.charts import plan as charts
from dogpop_core.presentation import goals, removal
from dogpop_core.presentation.budget import budget_table
from dogpop_core.presentation.findings import Finding, Tone
from dogpop_core.presentation.plan import cards
from dogpop_core.presentation.population import doubts
from dogpop_core.settings.city import TARGET_SHARE
from dogpop_core.settings.plan_limits import MOST_YEARS
from dogpop_core.text import CURRENCY_CODE, Text, _, money, share
from dogpop_core.ui import widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.planning.state import load

T = TypeVar("T")
_Found = tuple[Plan, list[Finding]] | None
"""A plan that answers a question, and the answer in words."""
_Opening = Callable[[], tuple[Programme, Plan]]

_ASKED = "question asked"
_CONFIDENCES = {sure: share(sure) for sure in (0.5, 0.8, 0.9, 0.95)}
_USUAL_GOALS = {
    Aim.STERILISED: (None, Lever.SPAYS),
    Aim.FEWER_DOGS: (25, Lever.SPAYS),
    Aim.RABIES_COVER: (70, Lever.VACCINATIONS),
}


def first_questions(programme: Programme, opening: _Opening, *, sliders: bool = True) -> None:
    """The window runs without its page, so it calls `opening` to check who is asking."""
    target, budget = share(programme.settings[TARGET_SHARE]), money(usual_budget(programme), 1)
    asked = {
        "goal": (_("What would {target} take?", target=target), _goal),
        "budget": (_("What does {budget} buy?", budget=budget), _budget),
        "removal": (removal.WHY_NOT, _removal),
    }
    names, label = {name: str(said) for name, (said, _ask) in asked.items()}, _("Ask a question")
    chosen = st.pills(
        escaped(label),
        list(names),
        format_func=names.__getitem__,
        key=_ASKED,
        wrap=True,
        label_visibility="collapsed",
    )
    if chosen:
        title = {"goal": _("Reach a goal"), "budget": _("Spend a budget")}.get(chosen)
        window = st.dialog(escaped(title or names[chosen]), width="large", on_dismiss=_close)
        window(_answer)(opening, asked[chosen][1], sliders)


def _close() -> None:
    st.session_state[_ASKED] = None


def _answer(opening: _Opening, ask: Callable[[Programme, Plan], _Found], sliders: bool) -> None:
    programme, plan = opening()
    if not (found := ask(programme, plan)):
        return
    best, said = found
    widgets.findings(said, Tone.ANSWER)
    if not best.idle:
        widgets.cards(cards(outcome(programme, best)))
    if sliders:
        use = escaped(_("Put this on the sliders"))
        st.button(use, type="primary", on_click=_use, args=(programme, best))
    if not best.idle:
        widgets.table(budget_table(outcome(programme, best).planned.budget))
    widgets.findings([*said, *doubts(programme)], Tone.CAUTION, Tone.NOTE)


def _use(programme: Programme, plan: Plan) -> None:
    _close()
    load(programme, plan)


def _select(label: Text, options: Mapping[T, Text], first: T, key: str) -> T:
    names = {option: str(name) for option, name in options.items()}
    return st.selectbox(
        escaped(label), list(names), list(names).index(first), names.__getitem__, key
    )


def _goal(programme: Programme, plan: Plan) -> _Found:
    now = starting_point(programme).as_of.year
    with st.grid(5, min_column_width=150, vertical_alignment="bottom"):
        aim = _select(_("Goal"), goals.AIMS, Aim.STERILISED, "goal")
        (usual, lever), end = _USUAL_GOALS[aim], now + max(plan.years, 1)
        usual = usual or round(100 * programme.settings[TARGET_SHARE])
        percent = st.number_input(escaped(_("How much (%)")), 1, 99, usual, 5, key=f"goal of {aim}")
        year = st.number_input(escaped(_("By the year")), now + 1, now + MOST_YEARS, end)
        goal = Goal(aim, percent / 100, _select(_("How sure"), _CONFIDENCES, 0.8, "confidence"))
        lever = _select(_("By changing"), goals.LEVERS, lever, f"lever for {aim}")
    answer = _worked_out(least_effort, programme, replace(plan, years=year - now), goal, lever)
    return answer.outcome.planned.plan, list(goals.goal_findings(goal, lever, answer))


def _budget(programme: Programme, plan: Plan) -> _Found:
    label = escaped(_("Budget for each year ({currency})", currency=CURRENCY_CODE))
    with st.grid(3, min_column_width=200, vertical_alignment="bottom"):
        usual, key = usual_budget(programme), f"budget of {programme.name}"
        budget = st.number_input(label, 1, 10**13, usual, max(usual // 10, 1), key=key)
        aim = _select(_("What matters most"), goals.AIMS, Aim.FEWER_DOGS, "aim of budget")
    best = _worked_out(best_for_budget, programme, plan, budget, aim)
    return best, list(goals.spending_findings(budget, outcome(programme, best)))


def _removal(programme: Programme, plan: Plan) -> _Found:
    found = _worked_out(alternatives, programme, plan)
    said = removal.removal_findings(found)
    widgets.findings(said[:1])
    widgets.table(removal.removal_table(found))
    widgets.findings(said[1:], Tone.ANSWER)
    street = charts.scenarios(removal.named(found), Measure.ADULTS)
    widgets.side_by_side(street, charts.shelter_places(found.removing))
    widgets.findings([*said, *doubts(programme)], Tone.CAUTION, Tone.NOTE)
    return None


def _worked_out(seek: Callable[..., T], *question: object) -> T:
    """The last answer is kept for as long as the question and the records are the same."""
    asked, answer = st.session_state.get("last answer", (None, None))
    if asked != (seek, question):
        with st.spinner(escaped(_("Trying plans…"))):
            answer = seek(*question)
        st.session_state["last answer"] = (seek, question), answer
    found: T = answer
    return found
