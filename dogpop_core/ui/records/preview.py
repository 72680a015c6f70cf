"""One file before it is stored: what was understood, what would change, and what is wrong."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from dogpop_core.analysis.findings import note
from dogpop_core.analysis.programme import Programme
from dogpop_core.records.mending import MENDED_FILE, rows_to_mend
from dogpop_core.records.merge import Choice, Comparison, Outcome, describe
from dogpop_core.records.problems import Effect, Problem
from dogpop_core.records.reading import Reading
from dogpop_core.records.spelling import counted
from dogpop_core.settings import Settings
from dogpop_core.settings.reading import DATE_ORDER
from dogpop_core.store import Right
from dogpop_core.ui import downloads, widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.records.changes import XLSX, ask_add_or_replace
from dogpop_core.ui.records.rows import MOST_SHOWN, as_shown, grouped, replacements

_FEW = 8


def chosen(key: str) -> Choice | None:
    """The answer to "add or replace?" for this file, if it has been given."""
    choice: Choice | None = st.session_state.get(f"choice for {key}")
    return choice


def settings_for(programme: Programme, key: str) -> Settings:
    """The programme's settings, with the order of dates that was chosen for this file."""
    order = st.session_state.get(f"dates of {key}")
    return programme.settings.updated({DATE_ORDER.name: order} if order else {})


def show(
    reading: Reading, outcome: Outcome | None, key: str, programme: Programme, *, alone: bool
) -> None:
    if reading.understood and not any(table.kind for table in reading.understood):
        st.warning(escaped(f"The headings of {reading.file} are new to DogPop. Match them below."))
    elif outcome is None:
        st.error(escaped(reading.refusal or ""))
    else:
        lines = [f"**{escaped(reading.file)}**: {escaped(reading.summary)}"]
        if not alone and (outcome.choice or not outcome.doubt):
            lines.append(f":small[{escaped(describe(outcome.counts, planned=True))}]")
        st.markdown("  \n".join(lines))
    if reading.date_order_assumed:
        orders = list(DATE_ORDER.options)
        st.radio(
            "These dates can be read two ways. Which comes first?",
            orders,
            orders.index(programme.settings[DATE_ORDER]),
            lambda order: escaped(DATE_ORDER.options[order]),
            key=f"dates of {key}",
            horizontal=True,
        )
    with st.container():
        if outcome and outcome.doubt:
            ask_add_or_replace(outcome.doubt, f"choice for {key}")
        for remark in outcome.remarks[:_FEW] if outcome else ():
            st.warning(escaped(remark.message))
        widgets.findings(note(sentence) for sentence in reading.notes)
        for compared in outcome.comparisons if outcome else ():
            _changes(compared, undecided=not chosen(key))
        problems = reading.problems
        if outcome:
            problems += outcome.findings + outcome.remarks[_FEW:]
        if problems:
            _problems(reading, problems, key)


def _changes(compared: Comparison, *, undecided: bool) -> None:
    kind = compared.kind
    if len(compared.rivals) and undecided:
        with st.expander(f"{kind.counted(len(compared.rivals))} on file for those dates and areas"):
            _table(as_shown(kind, compared.rivals), len(compared.rivals))
    if len(compared.corrected):
        with st.expander(
            f"{kind.counted(len(compared.corrected))} would be replaced", expanded=True
        ):
            _table(replacements(compared), len(compared.corrected))
    if len(compared.removed):
        with st.expander(f"{kind.counted(len(compared.removed))} would be removed", expanded=True):
            _table(as_shown(kind, compared.removed), len(compared.removed))
    if len(compared.added):
        with st.expander(f"{kind.counted(len(compared.added))} to add, as read"):
            _table(as_shown(kind, compared.added).drop(columns="file"), len(compared.added))


def _problems(reading: Reading, problems: Sequence[Problem], key: str) -> None:
    left_out = len({(p.sheet, p.row) for p in problems if p.effect is Effect.LEFT_OUT})
    title = (
        f"{counted(left_out, 'row')} to mend"
        if left_out
        else f"{counted(len(problems), 'remark')} on rows"
    )
    listed = grouped(problems)
    routine = all(problem.effect is Effect.NOT_A_RECORD for problem in problems)
    with st.expander(title, expanded=not routine, icon=":material/error:"):
        _table(listed.head(MOST_SHOWN), len(listed), wordy=True)
        if reading.to_mend:
            st.download_button(
                "Download the rows to mend",
                downloads.guarded(lambda: rows_to_mend([reading]), Right.UPLOAD),
                f"{MENDED_FILE}.xlsx",
                XLSX,
                key=f"mend {key}",
                on_click="ignore",
                icon=":material/download:",
            )
            st.caption("The good rows can go in now. Mend the others and upload them afterwards.")


def _table(rows: pd.DataFrame, total: int, *, wordy: bool = False) -> None:
    if len(rows) <= _FEW:
        widgets.table(rows)
    elif wordy:  # A grid would cut long sentences off.
        with st.container(height=280, border=False):
            widgets.table(rows)
    else:
        st.dataframe(rows, hide_index=True, height=283)
    if total > len(rows):
        st.caption(f"The first {len(rows):,} of {total:,} are shown.")
