"""Finding stored rows, exporting them, and putting one right."""

import pandas as pd
import streamlit as st

from dogpop_core.analysis.on_file import search
from dogpop_core.errors import DogPopError
from dogpop_core.records.merge.corrections import cells_of
from dogpop_core.records.schema.kinds import KINDS, Field, Kind, Type
from dogpop_core.records.writing import export
from dogpop_core.store import Right
from dogpop_core.ui import downloads, session
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.records.changes import XLSX, finish
from dogpop_core.ui.records.rows import MOST_SHOWN, as_shown


def show() -> None:
    programme = session.current_programme(Right.RECORDS)
    records = programme.records
    left, right = st.columns([1, 2])
    names = [kind.name for kind in records.kinds]
    kind = KINDS[left.selectbox("Records", names, format_func=lambda name: KINDS[name].title)]
    query = right.text_input("Search", placeholder="A tag, an area, a month such as 2024-03…")
    rows = search(programme, kind, query)
    editable = session.may(Right.MANAGE)
    st.caption(
        f"{programme.words.count(len(rows), 'row')} found."
        + (f" The first {MOST_SHOWN:,} are shown." if len(rows) > MOST_SHOWN else "")
        + (" Tick the box left of a row to correct or remove it." if editable and len(rows) else "")
    )
    # A tick is a position, so it must not outlive the list in which it was made.
    revision = session.standing().revisions.get(programme.name)
    key = f"rows {revision} {kind.name} {query}"
    ticked = st.session_state.get(key, {}).get("selection", {}).get("rows", [])
    if len(rows):
        st.dataframe(
            as_shown(kind, rows),
            height=min(35 * len(rows) + 38, 283),
            hide_index=True,
            key=key,
            on_select="rerun" if editable else "ignore",
            selection_mode="single-row",
        )
    if ticked and editable:
        _correct(programme.name, kind, rows.iloc[ticked], f"{key} {ticked}")
    label = "simulated-" if programme.simulated else ""
    with st.container(horizontal=True):
        st.download_button(
            "These rows (CSV)",
            downloads.guarded(lambda: export.csv(kind, rows), Right.RECORDS),
            f"{label}{kind.name}.csv",
            "text/csv",
            on_click="ignore",
            icon=":material/download:",
            disabled=rows.empty,
        )
        st.download_button(
            "All records (Excel)",
            downloads.guarded(lambda: export.workbook(records), Right.RECORDS),
            f"{label}records.xlsx",
            XLSX,
            on_click="ignore",
            icon=":material/download:",
        )


def _correct(name: str, kind: Kind, row: pd.DataFrame, key: str) -> None:
    old = cells_of(kind, row)
    with st.form(f"correct {key}"):
        with st.container(horizontal=True):
            cells = {field.name: _cell(field, old[field.name], key) for field in kind.fields}
        with st.container(horizontal=True):
            save = st.form_submit_button("Save the correction", type="primary")
            remove = st.form_submit_button("Remove this row", icon=":material/delete:")
        if save or remove:
            try:
                session.store().correct_row(name, kind.name, row, cells if save else None)
            except DogPopError as refusal:
                st.error(escaped(str(refusal)))
            else:
                finish(f"The row is {'corrected' if save else 'removed'}. History can undo that.")


def _cell(field: Field, text: str, key: str) -> str:
    label, key = field.name.replace("_", " ").capitalize(), f"{field.name} of {key}"
    if choices := ("yes", "no") if field.type is Type.YES_NO else field.choices:
        options = ["", *choices]
        return st.selectbox(
            label, options, options.index(text), lambda o: o or "(blank)", key, width=160
        )
    return st.text_input(label, text, key=key, help=escaped(field.note), width=160)
