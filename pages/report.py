"""The PDF, the workbook, and the return that a municipality pays against."""

from collections.abc import Callable
from typing import Literal

import streamlit as st

from dogpop_core.analysis.findings import Tone
from dogpop_core.analysis.overview import overview
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.returns import (
    Return,
    recorded_period,
    usual_periods,
    work_return,
)
from dogpop_core.report import contents, scenarios, sheets
from dogpop_core.report.document import file_name
from dogpop_core.report.pdf import pdf
from dogpop_core.report.preview import preview
from dogpop_core.report.workbook import workbook
from dogpop_core.ui import downloads, widgets
from dogpop_core.ui.planning.scenarios import saved_plans
from dogpop_core.ui.planning.state import current_plan
from dogpop_core.ui.session import current_programme

OTHER_DATES = "Other dates"
MOST_COMPARED = 6

programme = current_programme()


def download(label: str, make: Callable[[], bytes], name: str, primary: bool = False) -> None:
    """`make` runs on the click, where it cannot see the session, so it must hold all it needs."""
    kind: Literal["primary", "secondary"] = "primary" if primary else "secondary"
    icon = ":material/download:"
    data = downloads.guarded(make)
    st.download_button(label, data, name, on_click="ignore", type=kind, icon=icon, width=270)


def choose_plans() -> dict[str, Plan]:
    offered = scenarios.on_offer(programme, current_plan(programme), saved_plans(programme))
    if len(offered) == 1:
        return offered
    main = st.selectbox("The plan to put forward", list(offered))
    st.caption(offered[main].describe(programme.words))
    ordered = {main: offered[main]} | offered
    others = st.multiselect(
        "Set beside it",
        list(ordered)[1:],
        list(scenarios.usual(ordered))[1:],
        max_selections=MOST_COMPARED,
    )
    widgets.link("plan", "Change the plan")
    return {name: offered[name] for name in (main, *others)}


def choose_return() -> Return | None:
    if (recorded := recorded_period(programme)) is None:
        widgets.empty_page(
            "This will show the surgeries, vaccinations, clinic deaths and cost of any period.",
            "It needs the surgery register, monthly totals or vaccination records.",
        )
        return None
    periods = usual_periods(programme)
    with st.container(horizontal=True):
        chosen = st.selectbox(
            "Period",
            [*periods, OTHER_DATES],
            key=f"return period of {programme.name}",
            persist_state="session",
            width=300,
        )
        first, last = periods.get(chosen) or next(iter(periods.values()))
        if chosen == OTHER_DATES:
            earliest = recorded[0].replace(year=recorded[0].year - 1)
            latest = recorded[1].replace(year=recorded[1].year + 1, month=12, day=31)
            first, last = (
                st.date_input(label, day, earliest, latest, format="DD/MM/YYYY", width=150)
                for label, day in (("From", first), ("To", last))
            )
    if first > last:
        st.warning("The period ends before it starts. Choose a later last day.")
        return None
    return work_return(programme, first, last)


def show_return(paid: Return) -> None:
    widgets.findings(paid.findings, Tone.ANSWER)
    widgets.figures(paid.figures)
    widgets.findings(paid.findings, Tone.WARNING, Tone.NOTE)
    name = f"return {paid.first} to {paid.last}"
    with st.container(horizontal=True):
        download(
            "The return as a PDF, to sign",
            lambda: pdf(contents.return_alone(paid)).data,
            file_name(programme, name, "pdf"),
        )
        download(
            "The return as a workbook",
            lambda: workbook(programme, sheets.return_sheets(paid)),
            file_name(programme, name, "xlsx"),
        )
    widgets.table(paid.worded(paid.by_month))
    with st.expander("By area"):
        widgets.table(paid.worded(paid.by_area))
    with widgets.evidence("By month and area") as opened:
        if opened:
            st.dataframe(paid.worded(paid.by_month_and_area), hide_index=True)
    with st.expander("What is claimed, and at what prices"):
        widgets.table(paid.worded_bill())


widgets.heading("Report", programme)
with st.spinner("Fitting the model to the records…"):
    found = overview(programme)
if found is None:
    widgets.empty_page(
        "This page will give you a PDF to hand over, a workbook of every table, and the return of "
        "work done in any period.",
        "Start with your surgery register. One month is enough.",
    )
    st.stop()

cautions = st.container()
report_tab, return_tab = st.tabs(["Report", "Return of work done"])
with return_tab:
    paid = choose_return()
    if paid:
        show_return(paid)
with report_tab:
    choices, picture = st.columns([2, 3], gap="large")
    with choices:
        buttons = st.container()
        plans = choose_plans()
    with buttons:
        widgets.text(
            "A first page that stands alone, then the evidence, the costs, the assumptions and "
            "the method. The workbook holds every table"
            + (f", with the return for {paid.period}." if paid else ".")
        )
        download(
            "Download the PDF",
            lambda: pdf(contents.report(programme, plans)).data,
            file_name(programme, "report", "pdf"),
            primary=True,
        )
        download(
            "Download the workbook",
            lambda: workbook(programme, sheets.sheets(programme, plans, paid)),
            file_name(programme, "tables", "xlsx"),
        )
    with picture, st.spinner("Setting the first page…"):
        shown = preview(programme, plans)
        with st.container(border=True, width=640):
            st.image(
                downloads.picture(shown.data), width="stretch", alt="The first page of the report"
            )
with cautions:
    widgets.findings(shown.findings)
