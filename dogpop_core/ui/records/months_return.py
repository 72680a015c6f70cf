"""The return for the month that has just been handed in, at one click."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.returns import Return, months_of_work
from dogpop_core.presentation import kennels, returns
from dogpop_core.presentation.findings import Tone
from dogpop_core.records.merge import Outcome
from dogpop_core.text import _, month
from dogpop_core.ui import widgets
from dogpop_core.ui.escaping import escaped, worded_options


def _key(name: str) -> str:
    return f"records: months handed in to {name}"


def remember(name: str, stored: Sequence[Outcome]) -> None:
    """The months of the new rows, or failing that of the corrected ones."""
    compared = [each for outcome in stored for each in outcome.comparisons]
    st.session_state[_key(name)] = months_of_work(
        (each.kind, each.added) for each in compared
    ) or months_of_work((each.kind, each.corrected) for each in compared)


def show(programme: Programme) -> None:
    slot = st.container()  # Always there, so that the tabs below keep their place.
    if not (months := st.session_state.get(_key(programme.name))):
        return
    from dogpop_core.ui.returns import download_buttons  # It brings in all of the report.

    def return_for(chosen: pd.Period) -> Return | None:
        paid = returns.work_return(programme, chosen.start_time.date(), chosen.end_time.date())
        return paid if paid and paid.total.notna().any() else None

    if not (paid := return_for(months[0])):
        return  # The upload has been undone.
    with slot.container(border=True):
        said = st.container()
        with st.container(horizontal=True, vertical_alignment="bottom"):
            if len(months) > 1:
                names = worded_options({each: month(each) for each in months})
                chosen = st.selectbox(escaped(_("Month")), months, 0, names, width=180)
                paid = paid if chosen == months[0] else return_for(chosen) or paid
            download_buttons(paid, "primary")
        with said:
            found = list(returns.findings(paid))
            widgets.notes(*(each.text for each in found if each.tone is Tone.ANSWER))
        found += kennels.findings(paid, paid.clinic) if paid.clinic else ()
        widgets.findings(found, Tone.CAUTION)
