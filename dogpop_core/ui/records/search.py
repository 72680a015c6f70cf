"""Finding stored rows, exporting them, and putting one right."""

import pandas as pd
import streamlit as st

from dogpop_core.analysis.on_file import search
from dogpop_core.records.merge.corrections import cells_of
from dogpop_core.records.schema.kinds import KINDS, Field, Kind, Type
from dogpop_core.records.writing import export
from dogpop_core.store import Right
from dogpop_core.store.roles import NOT_YOUR_ROW
from dogpop_core.text import _, ngettext, sentences
from dogpop_core.ui import downloads, session
from dogpop_core.ui.escaping import escaped, worded_options
from dogpop_core.ui.failure import refusal_shown
from dogpop_core.ui.records.changes import XLSX, finish
from dogpop_core.ui.records.choices import worded_choices
from dogpop_core.ui.records.field_names import FIELD_NAMES
from dogpop_core.ui.records.rows import as_shown, headed, say_if_cut


def show() -> None:
    programme = session.current_programme(Right.RECORDS)
    records = programme.records
    left, right = st.columns([1, 2])
    titles = {kind.name: kind.title for kind in records.kinds}
    kind = KINDS[left.selectbox(escaped(_("Records")), list(titles), 0, worded_options(titles))]
    hint = str(_("A tag, an area, a month such as 2024-03…"))
    query = right.text_input(escaped(_("Search")), placeholder=hint)
    rows, editable = search(programme, kind, query), session.may(Right.UPLOAD)
    found = ngettext("{count} row found.", "{count} rows found.", len(rows))
    tick = _("To correct or remove a row, tick the box on its left.")
    if not session.may(Right.MANAGE):
        tick = _("To correct or remove a row of your own uploads, tick the box on its left.")
    st.caption(escaped(sentences(found, tick if editable and len(rows) else None)))
    # A tick is a position, so it must not outlive the list in which it was made.
    revision = session.standing().revisions.get(programme.name)
    key = f"rows {revision} {kind.name} {query}"
    ticked = st.session_state.get(key, {}).get("selection", {}).get("rows", [])
    if len(rows):
        st.dataframe(
            headed(as_shown(kind, rows)),
            height=min(35 * len(rows) + 38, 283),
            hide_index=True,
            key=key,
            on_select="rerun" if editable else "ignore",
            selection_mode="single-row",
        )
    say_if_cut(len(rows))
    if ticked and editable:
        if session.store().may_correct(programme.name, kind.name, rows.iloc[ticked]):
            _correct(programme.name, kind, rows.iloc[ticked], f"{key} {ticked}")
        else:
            st.info(escaped(NOT_YOUR_ROW))
    label = "simulated-" if programme.simulated else ""
    these = downloads.guarded(lambda: export.csv(kind, rows), Right.RECORDS)
    whole = downloads.guarded(lambda: export.workbook(records), Right.RECORDS)
    with st.container(horizontal=True):
        file = f"{label}{kind.name}.csv"
        downloads.button(_("These rows (CSV)"), these, file, mime="text/csv", disabled=rows.empty)
        downloads.button(_("All records (Excel)"), whole, f"{label}records.xlsx", mime=XLSX)


def _correct(name: str, kind: Kind, row: pd.DataFrame, key: str) -> None:
    old = cells_of(kind, row)
    with st.form(f"correct {key}"):
        with st.container(horizontal=True):
            cells = {field.name: _cell(field, old[field.name], key) for field in kind.written}
        with st.container(horizontal=True):
            save = st.form_submit_button(escaped(_("Save the correction")), type="primary")
            remove = st.form_submit_button(escaped(_("Remove this row")), icon=":material/delete:")
        if save or remove:
            with refusal_shown():
                session.store().correct_row(name, kind.name, row, cells if save else None)
                done = _("The row is corrected.") if save else _("The row is removed.")
                finish(sentences(done, _("You can undo that under History.")))


def _cell(field: Field, text: str, key: str) -> str:
    name, key = str(FIELD_NAMES[field.name]), f"{field.name} of {key}"
    label = name.replace("_", " ").capitalize()
    if choices := ("yes", "no") if field.type is Type.YES_NO else field.choices:
        options = ["", *choices]
        chosen, names = options.index(text), worded_choices(options)
        return st.selectbox(label, options, chosen, names, key, escaped(field.note), width=150)
    return st.text_input(label, text, key=key, help=escaped(field.note), width=150)
