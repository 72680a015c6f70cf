"""The Report page's two halves: the report itself, and the return of work done."""

from collections.abc import Callable
from datetime import date
from itertools import chain
from typing import Literal

import streamlit as st

from dogpop_core.analysis.planning import scenarios
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.returns import (
    Return,
    UsualPeriod,
    recorded_period,
    usual_periods,
    work_between,
)
from dogpop_core.errors import DogPopError
from dogpop_core.presentation import returns
from dogpop_core.presentation.findings import Tone
from dogpop_core.presentation.plan import described
from dogpop_core.presentation.scenarios import title_of
from dogpop_core.presentation.tables import worded
from dogpop_core.report import contents, sheets
from dogpop_core.report.document import file_name
from dogpop_core.report.pdf import pdf
from dogpop_core.report.preview import preview
from dogpop_core.report.workbook import workbook
from dogpop_core.settings.reading import FINANCIAL_YEAR_START
from dogpop_core.text import Text, _, month, month_name, sentences
from dogpop_core.ui import downloads, widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.planning.scenarios import choose_others, named_plans, saved_plans
from dogpop_core.ui.planning.state import current_plan, write_address

_OTHER_DATES = "other"


def whole_report(programme: Programme) -> None:
    choices, picture = st.columns([2, 3], gap="large")
    period = _period(programme) if recorded_period(programme) else None
    period = period if period and period[0] <= period[1] else None

    def tables() -> bytes:
        paid = work_between(programme, *period) if period else None
        return workbook(programme, sheets.sheets(programme, plans, paid))

    with choices:
        plans = _choose_plans(programme)
        _download(
            _("Download the PDF"),
            lambda: pdf(contents.report(programme, plans)).data,
            file_name(programme, "report", "pdf"),
            "primary",
        )
        _download(_("Download the workbook"), tables, file_name(programme, "tables", "xlsx"))
        dates = period and _("Its return is for {period}.", period=returns.period(*period))
        about_pdf = _("The PDF's first page stands alone. The evidence and method follow it.")
        widgets.notes(about_pdf, sentences(_("The workbook holds every table."), dates))
    with picture, st.spinner(escaped(_("Making the first page…"))):
        shown = preview(programme, plans)
        # Given a width of its own, the picture would be made anew, and so escape its guard.
        with st.container(border=True, width=640):
            page = downloads.picture(shown.data)
            st.image(page, width="stretch", alt=str(_("The first page of the report")))
    with choices:
        widgets.findings(shown.findings)


def _choose_plans(programme: Programme) -> dict[str, Plan]:
    write_address(plan := current_plan(programme))
    offered = scenarios.on_offer(programme, plan, saved_plans(programme))
    if len(offered) == 1:
        return offered
    titles = {name: str(title_of(name)) for name in offered}
    main = st.selectbox(escaped(_("The plan to put forward")), list(offered), 0, titles.__getitem__)
    widgets.notes(sentences(described(offered[main]), _("Plans are made on the Plan page.")))
    named = named_plans(programme, plan)
    others = choose_others(programme, named, scenarios.usual(named), "report")
    return {main: offered[main]} | others


def return_of_work(programme: Programme) -> None:
    if (recorded := recorded_period(programme)) is None:
        widgets.empty_page(
            _("This will show the surgeries, vaccinations, clinic deaths and cost of any period."),
            _("It needs the surgery register, surgery totals or vaccination records."),
        )
        return
    _ask_for_period(programme, recorded)
    try:
        if paid := returns.work_return(programme, *_period(programme)):
            _show_return(programme, paid)
    except DogPopError as refusal:
        st.warning(escaped(str(refusal)))


def _ask_for_period(programme: Programme, recorded: tuple[date, date]) -> None:
    (first, last), (named, *ends) = recorded, _keys(programme)
    usual, start = usual_periods(programme), int(programme.settings[FINANCIAL_YEAR_START])
    labels: dict[str, Text] = {
        UsualPeriod.MONTH: month(last),
        UsualPeriod.LAST_TOTAL: returns.period(*usual.get(UsualPeriod.LAST_TOTAL, recorded)),
        UsualPeriod.THREE_MONTHS: _("The last three months"),
        UsualPeriod.TWELVE_MONTHS: _("The last twelve months"),
        UsualPeriod.FINANCIAL_YEAR: _("The financial year, from {month}", month=month_name(start)),
        UsualPeriod.CALENDAR_YEAR: _("The year {year}", year=str(last.year)),
        UsualPeriod.EVERYTHING: _("Everything on file"),
        _OTHER_DATES: _("Other dates"),
    }
    options = {str(name): str(labels[name]) for name in (*usual, _OTHER_DATES)}
    with st.container(horizontal=True):
        label, shown = escaped(_("Period")), options.__getitem__
        chosen = st.selectbox(label, options, 0, shown, named, persist_state="session", width=300)
        if chosen != _OTHER_DATES:
            return
        span = date(first.year - 1, 1, 1), date(last.year + 1, 12, 31)
        days = next(iter(usual.values()))
        for label, day, key in zip(map(escaped, (_("From"), _("To"))), days, ends, strict=True):
            st.date_input(
                label, day, *span, key, format="DD/MM/YYYY", width=150, persist_state="session"
            )


def _keys(programme: Programme) -> list[str]:
    return [f"return {part} of {programme.name}" for part in ("period", "start", "end")]


def _period(programme: Programme) -> tuple[date, date]:
    """As it was last chosen, whichever tab is open. Some work must be on file."""
    chosen, first, last = map(st.session_state.get, _keys(programme))
    if chosen == _OTHER_DATES and first and last:
        return first, last
    periods = usual_periods(programme)
    named = (days for name, days in periods.items() if name == chosen)
    return next(chain(named, periods.values()))


def _show_return(programme: Programme, paid: Return) -> None:
    found = list(returns.findings(paid))
    widgets.findings(found, Tone.ANSWER)
    widgets.cards(returns.cards(paid))
    widgets.findings(found, Tone.CAUTION, Tone.NOTE)
    name = f"return {paid.first} to {paid.last}"
    with st.container(horizontal=True):
        _download(
            _("The return as a PDF, to sign"),
            lambda: pdf(contents.return_alone(paid)).data,
            file_name(programme, name, "pdf"),
        )
        _download(
            _("The return as a workbook"),
            lambda: workbook(programme, sheets.return_sheets(paid)),
            file_name(programme, name, "xlsx"),
        )
    widgets.table(returns.with_total(paid, paid.by_month))
    with st.expander(escaped(returns.BY_AREA)):
        widgets.table(returns.with_total(paid, paid.by_area))
    with widgets.evidence(returns.BY_BOTH) as opened:
        if opened:
            st.dataframe(worded(returns.with_total(paid, paid.by_month_and_area)), hide_index=True)
    with st.expander(escaped(_("What is claimed, and at what prices"))):
        widgets.table(returns.with_total(paid, paid.bill))


def _download(
    label: Text,
    make: Callable[[], bytes],
    name: str,
    kind: Literal["primary", "secondary"] = "secondary",
) -> None:
    """`make` runs on the click, where it cannot see the session, so it must hold all it needs."""
    data, icon = downloads.guarded(make), ":material/download:"
    st.download_button(
        escaped(label), data, name, on_click="ignore", type=kind, icon=icon, width=270
    )
