"""One file before it is stored: what was understood, what would change, and what is wrong."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from dogpop_core.analysis.findings import note
from dogpop_core.analysis.programme import Programme
from dogpop_core.records.mending import rows_to_mend
from dogpop_core.records.merge import Outcome, describe
from dogpop_core.records.merge_rows import Choice, Match
from dogpop_core.records.problems import Effect, Problem
from dogpop_core.records.reading import Reading
from dogpop_core.settings import Settings
from dogpop_core.settings.reading import DATE_ORDER
from dogpop_core.ui import widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.records.changes import XLSX, ask_add_or_replace
from dogpop_core.ui.records.rows import MOST_SHOWN, as_shown, replacements

_FEW = 8


def chosen(key: str) -> Choice | None:
    """The answer to "add or replace?" for this file, if it has been given."""
    choice: Choice | None = st.session_state.get(f"choice for {key}")
    return choice


def settings_for(programme: Programme, key: str) -> Settings:
    """The programme's settings, with the order of dates that was chosen for this file."""
    order = st.session_state.get(f"dates of {key}")
    return programme.settings.updated({DATE_ORDER.name: order} if order else {})


def show(reading: Reading, outcome: Outcome | None, key: str, programme: Programme) -> None:
    if outcome is None:
        st.error(escaped(reading.refusal or ""))
    else:
        counts = "" if outcome.doubt and not outcome.choice else describe(outcome.counts)
        st.markdown(
            f"**{escaped(reading.file)}**: {escaped(reading.summary)}  \n:small[{escaped(counts)}]"
        )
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
        for match in outcome.matches if outcome else ():
            _changes(match, undecided=not chosen(key))
        problems = reading.problems
        if outcome:
            problems += outcome.findings + outcome.remarks[_FEW:]
        if problems:
            _problems(reading, problems, key)


def _changes(match: Match, *, undecided: bool) -> None:
    kind = match.kind
    if len(match.rivals) and undecided:
        with st.expander(f"The {kind.counted(len(match.rivals))} on file"):
            _table(as_shown(kind, match.rivals), len(match.rivals))
    if len(match.corrected):
        with st.expander(f"{kind.counted(len(match.corrected))} would be replaced", expanded=True):
            _table(replacements(match), len(match.corrected))
    if len(match.removed):
        with st.expander(f"{kind.counted(len(match.removed))} would be removed", expanded=True):
            _table(as_shown(kind, match.removed), len(match.removed))
    if len(match.added):
        with st.expander(f"{kind.counted(len(match.added))} to add, as read"):
            _table(as_shown(kind, match.added).drop(columns="file"), len(match.added))


def _problems(reading: Reading, problems: Sequence[Problem], key: str) -> None:
    left_out = len({(p.sheet, p.row) for p in problems if p.effect is Effect.LEFT_OUT})
    title = f"{len(problems):,} to look at"
    if left_out:
        title += f", with {left_out:,} {'row' if left_out == 1 else 'rows'} to mend"
    gravest_first = sorted(problems, key=lambda problem: list(Effect).index(problem.effect))
    listed = pd.DataFrame(
        [
            (p.sheet or "", str(p.row or ""), p.column or "", p.value, p.message, p.effect.value)
            for p in gravest_first[:MOST_SHOWN]
        ],
        columns=["Sheet", "Row", "Column", "Value", "Problem", "Result"],
    )
    with st.expander(title, expanded=bool(left_out), icon=":material/error:"):
        _table(listed.loc[:, (listed != "").any()], len(problems), wordy=True)
        if reading.to_mend:
            st.download_button(
                "Download the rows to mend",
                lambda: rows_to_mend([reading]),
                "rows-to-mend.xlsx",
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
