"""Ready-made and saved plans: put one on the sliders, or set several side by side."""

from collections.abc import Iterable, Mapping

import streamlit as st

from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.planning.scenarios import (
    THIS_PLAN,
    compare,
    comparison_table,
    name_of,
    named,
)
from dogpop_core.analysis.programme import Programme
from dogpop_core.charts.plan import scenarios
from dogpop_core.errors import DogPopError
from dogpop_core.store import Right
from dogpop_core.ui import managing, widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.planning.result import MEASURES
from dogpop_core.ui.planning.state import load
from dogpop_core.ui.session import may, store

_MOST_COMPARED = 6


def saved_plans(programme: Programme) -> dict[str, Plan]:
    if programme.simulated:
        return _demo_plans()
    stored = store().plans(programme.name)
    return {title: Plan().with_texts(texts) for title, texts in stored.items()}


def _demo_plans() -> dict[str, Plan]:
    """The demo is everyone's, so its plans last only as long as the visit."""
    plans: dict[str, Plan] = st.session_state.setdefault("plans saved in the demo", {})
    return plans


def named_plans(programme: Programme, plan: Plan) -> dict[str, Plan]:
    return named(programme, plan, saved_plans(programme))


def choose_others(
    programme: Programme, plans: Mapping[str, Plan], at_first: Iterable[str], where: str
) -> dict[str, Plan]:
    """Those of `plans` that the user sets beside another. The choice outlives a change of page."""
    chosen = st.multiselect(
        "Set beside it",
        list(plans),
        list(at_first)[:_MOST_COMPARED],
        max_selections=_MOST_COMPARED,
        key=f"compared in {where} of {programme.name}",
        persist_state="session",
    )
    return {name: plans[name] for name in chosen}


def scenario_picker(programme: Programme, plan: Plan) -> None:
    plans, label = named_plans(programme, plan), "Start from a scenario"
    if picked := st.menu_button(label, plans, key="scenario", format_func=escaped, width="stretch"):
        load(programme, plans[picked])


def side_by_side(programme: Programme, plan: Plan) -> None:
    plans = named_plans(programme, plan)
    others = choose_others(programme, plans, plans, "plan")
    outcomes = compare(programme, {name_of(plan, plans): plan} | others)
    shown = widgets.choice("What to compare", MEASURES, "scenarios chart")
    widgets.chart(scenarios(outcomes, MEASURES[shown]), key="scenarios")
    widgets.table(comparison_table(outcomes))
    if any(found.shortage for found in outcomes.values()):
        widgets.notes(
            "Only surgeries that are done are costed. So a harder push can cost less in all: "
            "it leaves fewer pups to grow up and be operated on."
        )


def saving(programme: Programme, plan: Plan) -> None:
    st.write("The address of this page always holds the plan. Copy it to reproduce the plan.")
    manages = may(Right.MANAGE)
    if saves := manages or programme.simulated:
        _ask_for_title(programme, plan)
    else:
        st.write("A manager can save a plan, and make a link to it that needs no account.")
    links = store().links(programme.name) if manages else {}
    for title, saved in saved_plans(programme).items():
        with st.container(horizontal=True, vertical_alignment="center"):
            described = escaped(f"{saved.describe(programme.words)}, for {saved.years} years")
            st.markdown(f"**{escaped(title)}**: {described}", width="stretch")
            st.button("Open", key=f"open {title}", on_click=load, args=(programme, saved))
            if manages:
                managing.plan_link(programme.name, title, links.get(title))
            if saves:
                warning = f"The plan will be gone{', and its link too' if title in links else ''}."
                managing.confirmed("Delete", warning, f"delete {title}", _delete, programme, title)
        if title in links:
            managing.show_link(links[title])


def _ask_for_title(programme: Programme, plan: Plan) -> None:
    with st.form("save plan", clear_on_submit=True, border=False):
        row = st.container(horizontal=True, vertical_alignment="bottom")
        title = " ".join(row.text_input("Name for this plan", max_chars=60).split())
        if row.form_submit_button("Save", type="primary"):
            try:
                _save(programme, title, plan)
            except DogPopError as refusal:
                st.error(escaped(str(refusal)))
            else:
                st.rerun()


def _save(programme: Programme, title: str, plan: Plan) -> None:
    if not title:
        raise DogPopError("Give the plan a name.")
    if title in (THIS_PLAN, *named_plans(programme, plan)):
        raise DogPopError(f'There is already a plan called "{title}". Choose another name.')
    if programme.simulated:
        _demo_plans()[title] = plan
    else:
        store().save_plan(programme.name, title, plan.as_texts())


def _delete(programme: Programme, title: str) -> None:
    if programme.simulated:
        del _demo_plans()[title]
    else:
        store().delete_plan(programme.name, title)
