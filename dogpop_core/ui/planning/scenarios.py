"""Ready-made and saved plans: put one on the sliders, or set several side by side."""

from collections.abc import Iterable, Mapping

import streamlit as st

from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.planning.scenarios import Scenario, compare, name_of, named
from dogpop_core.analysis.programme import Programme
from dogpop_core.charts.plan import scenarios
from dogpop_core.errors import DogPopError
from dogpop_core.presentation.budget import TWO_SUMS
from dogpop_core.presentation.effort import described, in_years
from dogpop_core.presentation.scenarios import comparison_table, title_of
from dogpop_core.store import Right
from dogpop_core.text import _, sentences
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
        escaped(_("Compare it with")),
        list(plans),
        list(at_first)[:_MOST_COMPARED],
        {name: str(title_of(name)) for name in plans}.__getitem__,
        placeholder=str(_("Choose scenarios")),
        max_selections=_MOST_COMPARED,
        key=f"compared in {where} of {programme.name}",
        persist_state="session",
    )
    return {name: plans[name] for name in chosen}


def scenario_picker(programme: Programme, plan: Plan) -> None:
    plans, label = named_plans(programme, plan), escaped(_("Start from a scenario"))
    titles = {name: escaped(title_of(name)) for name in plans}.__getitem__
    if picked := st.menu_button(label, plans, key="scenario", format_func=titles, width="stretch"):
        load(programme, plans[picked])


def side_by_side(programme: Programme, plan: Plan) -> None:
    plans = named_plans(programme, plan)
    others = choose_others(programme, plans, plans, "plan")
    outcomes = compare(programme, {name_of(plan, plans): plan} | others)
    shown = widgets.choice(_("What to compare"), MEASURES, "scenarios chart")
    widgets.chart(scenarios(outcomes, MEASURES[shown]), key="scenarios")
    widgets.table(comparison_table(outcomes))
    if any(found.planned.runs_short for found in outcomes.values()):
        widgets.notes(TWO_SUMS)


def saving(programme: Programme, plan: Plan) -> None:
    widgets.text(_("The address of this page holds the plan. Copy it to open the same plan later."))
    manages = may(Right.MANAGE)
    if saves := manages or programme.simulated:
        _ask_for_title(programme, plan)
    else:
        widgets.text(_("A manager can save a plan, and make a link to it that needs no account."))
    links = store().links(programme.name) if manages else {}
    for title, saved in saved_plans(programme).items():
        with st.container(horizontal=True, vertical_alignment="center"):
            lasts = _("It runs for {years}.", years=in_years(saved.years))
            said = escaped(sentences(described(saved), lasts))
            st.markdown(f"**{escaped(title)}**: {said}", width="stretch")
            st.button(escaped(_("Open")), f"open {title}", on_click=load, args=(programme, saved))
            if manages:
                managing.plan_link(programme.name, title, links.get(title))
            if saves:
                gone = _("The plan will be gone. Any link to it will stop working.")
                managing.confirmed(_("Delete"), gone, f"delete {title}", _delete, programme, title)
        if title in links:
            managing.show_link(links[title])


def _ask_for_title(programme: Programme, plan: Plan) -> None:
    with st.form("save plan", clear_on_submit=True, border=False):
        row = st.container(horizontal=True, vertical_alignment="bottom")
        typed = row.text_input(escaped(_("Name for this plan")), max_chars=60, key="plan title")
        if row.form_submit_button(escaped(_("Save")), type="primary"):
            try:
                _save(programme, " ".join(typed.split()), plan)
            except DogPopError as refusal:
                st.error(escaped(str(refusal)))
            else:
                st.rerun()


def _save(programme: Programme, title: str, plan: Plan) -> None:
    if not title:
        raise DogPopError(_("Give the plan a name."))
    if title in (Scenario.THIS_PLAN, *named_plans(programme, plan)):
        raise DogPopError(_('"{title}" is already a plan. Choose another name.', title=title))
    if programme.simulated:
        _demo_plans()[title] = plan
    else:
        store().save_plan(programme.name, title, plan.as_texts())


def _delete(programme: Programme, title: str) -> None:
    if programme.simulated:
        del _demo_plans()[title]
    else:
        store().delete_plan(programme.name, title)
