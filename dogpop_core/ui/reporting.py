"""The Report page's two halves: the report itself, and the return of work done."""

from collections.abc import Callable
from datetime import date
from typing import Literal

import streamlit as st

from dogpop_core.analysis.planning import scenarios
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.returns import Return, recorded_period, usual_periods, work_return
from dogpop_core.presentation.findings import Tone
from dogpop_core.report import contents, sheets
from dogpop_core.report.document import file_name
from dogpop_core.report.pdf import pdf
from dogpop_core.report.preview import preview
from dogpop_core.report.workbook import workbook
from dogpop_core.ui import downloads, widgets
from dogpop_core.ui.planning.scenarios import choose_others, named_plans, saved_plans
from dogpop_core.ui.planning.state import current_plan, write_address

_OTHER_DATES = "Other dates"


def whole_report(programme: Programme) -> None:
    choices, picture = st.columns([2, 3], gap="large")
    period = _period(programme)

    def tables() -> bytes:
        paid = work_return(programme, *period) if period else None
        return workbook(programme, sheets.sheets(programme, plans, paid))

    with choices:
        plans = _choose_plans(programme)
        _download(
            "Download the PDF",
            lambda: pdf(contents.report(programme, plans)).data,
            file_name(programme, "report", "pdf"),
            "primary",
        )
        _download("Download the workbook", tables, file_name(programme, "tables", "xlsx"))
        dates = " to ".join(map(programme.words.day, period or ()))
        widgets.notes(
            "The PDF has a first page that stands alone, then the evidence, the costs, the "
            "assumptions and the method.",
            f"The workbook holds every table{dates and f', with the return for {dates}'}.",
        )
    with picture, st.spinner("Setting the first page…"):
        shown = preview(programme, plans)
        # Given a width of its own, the picture would be made anew, and so escape its guard.
        with st.container(border=True, width=640):
            page = downloads.picture(shown.data)
            st.image(page, width="stretch", alt="The first page of the report")
    with choices:
        widgets.findings(shown.findings)


def _choose_plans(programme: Programme) -> dict[str, Plan]:
    write_address(plan := current_plan(programme))
    offered = scenarios.on_offer(programme, plan, saved_plans(programme))
    if len(offered) == 1:
        return offered
    main = st.selectbox("The plan to put forward", list(offered))
    widgets.notes(f"{offered[main].describe(programme.words)}. Plans are made on the Plan page.")
    named = named_plans(programme, plan)
    others = choose_others(programme, named, scenarios.usual(named), "report")
    return {main: offered[main]} | others


def return_of_work(programme: Programme) -> None:
    if (recorded := recorded_period(programme)) is None:
        widgets.empty_page(
            "This will show the surgeries, vaccinations, clinic deaths and cost of any period.",
            "It needs the surgery register, monthly totals or vaccination records.",
        )
        return
    _ask_for_period(programme, recorded)
    if (period := _period(programme)) and (paid := work_return(programme, *period)):
        _show_return(programme, paid)
    else:
        st.warning("The period ends before it starts. Choose a later last day.")


def _ask_for_period(programme: Programme, recorded: tuple[date, date]) -> None:
    periods, (named, *ends) = usual_periods(programme), _keys(programme)
    with st.container(horizontal=True):
        options = [*periods, _OTHER_DATES]
        chosen = st.selectbox("Period", options, key=named, persist_state="session", width=300)
        if chosen != _OTHER_DATES:
            return
        span = date(recorded[0].year - 1, 1, 1), date(recorded[1].year + 1, 12, 31)
        for label, day, key in zip(("From", "To"), next(iter(periods.values())), ends, strict=True):
            st.date_input(
                label, day, *span, key, format="DD/MM/YYYY", width=150, persist_state="session"
            )


def _keys(programme: Programme) -> list[str]:
    return [f"return {part} of {programme.name}" for part in ("period", "start", "end")]


def _period(programme: Programme) -> tuple[date, date] | None:
    """As it was last chosen, whichever tab is open. There is none if it ends before it starts."""
    if recorded_period(programme) is None:
        return None
    periods = usual_periods(programme)
    chosen, first, last = map(st.session_state.get, _keys(programme))
    if chosen == _OTHER_DATES and first and last:
        return (first, last) if first <= last else None
    return periods.get(str(chosen)) or next(iter(periods.values()))


def _show_return(programme: Programme, paid: Return) -> None:
    widgets.findings(paid.findings, Tone.ANSWER)
    widgets.cards(paid.figures)
    widgets.findings(paid.findings, Tone.CAUTION, Tone.NOTE)
    name = f"return {paid.first} to {paid.last}"
    with st.container(horizontal=True):
        _download(
            "The return as a PDF, to sign",
            lambda: pdf(contents.return_alone(paid)).data,
            file_name(programme, name, "pdf"),
        )
        _download(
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


def _download(
    label: str,
    make: Callable[[], bytes],
    name: str,
    kind: Literal["primary", "secondary"] = "secondary",
) -> None:
    """`make` runs on the click, where it cannot see the session, so it must hold all it needs."""
    data, icon = downloads.guarded(make), ":material/download:"
    st.download_button(label, data, name, on_click="ignore", type=kind, icon=icon, width=270)
