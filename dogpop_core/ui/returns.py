"""The Report page's second half: the return of work done."""

from collections.abc import Callable
from datetime import date
from itertools import chain
from typing import Literal

import pandas as pd
import streamlit as st

from dogpop_core.analysis.kennels import Kennels
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.returns import (
    Return,
    UsualPeriod,
    recorded_period,
    usual_periods,
)
from dogpop_core.errors import DogPopError
from dogpop_core.presentation import kennels, returns, staff
from dogpop_core.presentation.findings import Tone
from dogpop_core.presentation.tables import worded
from dogpop_core.report.document import file_name
from dogpop_core.report.pdf import pdf
from dogpop_core.report.returns import return_alone, return_sheets
from dogpop_core.report.workbook import workbook
from dogpop_core.settings.reading import FINANCIAL_YEAR_START
from dogpop_core.store import Right
from dogpop_core.text import Text, _, month, month_name
from dogpop_core.ui import downloads, session, widgets
from dogpop_core.ui.escaping import escaped

_OTHER_DATES = "other"
_LONGEST_TABLE = 40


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


def chosen_period(programme: Programme) -> tuple[date, date] | None:
    """The return's first and last days. None with no work on file, or if they are back to front."""
    period = _period(programme) if recorded_period(programme) else None
    return period if period and period[0] <= period[1] else None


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
    with st.container(horizontal=True):
        download_buttons(paid)
    widgets.table(returns.with_total(paid, paid.by_month))
    with st.expander(escaped(returns.BY_AREA)):
        widgets.table(returns.with_total(paid, paid.by_area))
    with widgets.evidence(returns.BY_BOTH) as opened:
        if opened:
            st.dataframe(worded(returns.with_total(paid, paid.by_month_and_area)), hide_index=True)
    with st.expander(escaped(_("What is claimed, and at what prices"))):
        widgets.table(returns.with_total(paid, paid.bill))
    if clinic := paid.clinic:
        _at_the_clinic(paid, clinic)


def _at_the_clinic(paid: Return, clinic: Kennels) -> None:
    st.subheader(escaped(kennels.CLINIC), anchor=False)
    widgets.cards(kennels.cards(clinic))
    if balance := kennels.balance_rows(clinic):
        widgets.text(kennels.BALANCE)
        widgets.table(kennels.readable(balance))
    widgets.findings(kennels.findings(paid, clinic))
    with widgets.evidence(kennels.BY_DAY) as opened:
        if opened:
            _table(kennels.day_table(clinic))
    if not session.may(Right.RECORDS):
        return
    with widgets.evidence(staff.BY_SURGEON) as opened:
        if opened:
            if surgeons := staff.surgeon_rows(paid, clinic):
                widgets.table(staff.surgeon_table(surgeons))
            widgets.findings([staff.NOT_RANKED if surgeons else staff.NO_SURGEONS])
    for title, rows in staff.lists(clinic).items():
        with widgets.evidence(title) as opened:
            if opened:
                _table(kennels.readable(rows))


def _table(rows: pd.DataFrame) -> None:
    if len(rows) <= _LONGEST_TABLE:
        widgets.table(rows)
    else:
        st.dataframe(worded(rows), hide_index=True)


def download_buttons(paid: Return, kind: Literal["primary", "secondary"] = "secondary") -> None:
    """A vet's or manager's copy names the surgeons, so only they can fetch it."""
    programme, name = paid.programme, f"return {paid.first} to {paid.last}"
    named = session.may(Right.RECORDS)
    report_button(
        _("The return as a PDF, to sign"),
        lambda: pdf(return_alone(paid, for_staff=named)).data,
        file_name(programme, name, "pdf"),
        kind,
    )
    report_button(
        _("The return as a workbook"),
        lambda: workbook(programme, return_sheets(paid, for_staff=named)),
        file_name(programme, name, "xlsx"),
    )


def report_button(
    label: Text,
    make: Callable[[], bytes],
    name: str,
    kind: Literal["primary", "secondary"] = "secondary",
) -> None:
    """`make` runs on the click, where it cannot see the session, so it must hold all it needs."""
    downloads.document(label, make, name, type=kind, width=236)
