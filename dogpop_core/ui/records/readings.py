"""How a stored file was read, and having it read again by today's reader."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from dogpop_core.analysis.findings import warning
from dogpop_core.errors import DogPopError
from dogpop_core.presentation.findings import note
from dogpop_core.records.language.spelling import counted
from dogpop_core.records.merge import Choice
from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.records.schema.provenance import TableRead
from dogpop_core.report.files import headings_by_field, read_alike, sheets_of
from dogpop_core.store import Change, UndecidedError
from dogpop_core.store.rereading import Rereading, Shift
from dogpop_core.ui import session, widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.records.changes import ask_add_or_replace, change_button

_ASKED = "history: read again"
"""The import that is asked about, as (programme, id), and what has been found out so far."""


def show_tables(tables: Sequence[TableRead]) -> None:
    for group in read_alike(tables):
        rows = counted(sum(table.rows for table in group), "row")
        said = ", ".join(filter(None, [rows, sheets_of(group)]))
        st.markdown(f"**{KINDS[group[0].kind].title}**: {escaped(said)}")
        if fields := headings_by_field(group[0].columns, 6):
            pairs = [(headings, field) for field, headings in fields.items()]
            widgets.table(pd.DataFrame(pairs, columns=["Column", "Read as"]))
        else:
            widgets.notes("An older DogPop read this, and did not keep which column became what.")
    if not tables:
        widgets.notes("Nothing was kept about how this file was read.")


def offer_again(name: str, change: Change, popover: str) -> None:
    """The button. `popover` is the key of the one that holds it, which it shuts."""

    def ask() -> None:
        st.session_state[_ASKED] = {"of": (name, change.id)}
        st.session_state[popover] = False

    if not change.has_original:
        widgets.notes("The original is erased. To read it again, undo it and upload it again.")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Read it again", key=f"read again {change.id}", on_click=ask)
        widgets.notes("You see the result first.")


def show_again(name: str, change: Change) -> None:
    """The old reading beside the new, if this is the import that was asked about."""
    asked = st.session_state.get(_ASKED, {})
    if asked.get("of") != (name, change.id):
        return
    doubt = asked.get("doubt")
    choice = ask_add_or_replace(doubt, f"choice to read again {change.id}") if doubt else None
    if choice not in asked and (choice or not doubt):
        try:
            with st.spinner("Reading it again…"):
                asked[choice] = session.store().preview_reread(name, change.id, choice)
        except UndecidedError as undecided:
            asked["doubt"] = str(undecided)
            st.rerun()
        except DogPopError as refusal:
            asked[choice] = str(refusal)
    found = asked.get(choice)
    if isinstance(found, str):
        st.error(escaped(found))
    elif found:
        _compare(found)

    def confirm(_: Choice | None) -> str:
        del st.session_state[_ASKED]
        session.store().reread(name, found)
        return f"Read again: {change.details['file']}. History can bring the old reading back."

    with st.container(horizontal=True):
        if isinstance(found, Rereading):
            change_button("Use the new reading", "use the new reading", confirm)
        st.button("Leave it as it is", on_click=st.session_state.pop, args=(_ASKED, None))


def _compare(found: Rereading) -> None:
    if len(found.now) > 1:
        widgets.text(
            f"{len(found.now)} uploads hold some of the same rows. They are read again together, "
            "so that no dog is counted twice."
        )
    files = [(now.file, found.then[n].summary, now.summary) for n, now in found.now.items()]
    table = pd.DataFrame(files, columns=["File", "Gave before", "Gives now"])
    widgets.table(table if len(files) > 1 else table.drop(columns="File"))
    widgets.text(" ".join(map(_in_words, found.shifts)) or "No row on file would change.")
    cautions = [f"This correction would no longer find its row. {c.summary}." for c in found.lapsed]
    if found.regained:
        cautions.append(
            f"The new reading uses {counted(found.regained, 'row')} that the old one left out. If "
            "you have mended and uploaded them since, undo that upload, or they may count twice."
        )
    notes = dict.fromkeys(said for reading in found.now.values() for said in reading.notes)
    widgets.findings([*map(warning, cautions), *map(note, notes)])
    with st.expander("How it is read now"):
        show_tables([table for reading in found.now.values() for table in reading.files])


def _in_words(shift: Shift) -> str:
    title, before = KINDS[shift.kind].title, counted(shift.before, "row")
    if shift.before == shift.after:
        return f"{title}: {shift.changed:,} of the {before} on file would change."
    others = shift.changed - max(shift.before - shift.after, 0)
    also = f" {others:,} of those that stay would change." if others else ""
    return f"{title}: the {before} on file would become {shift.after:,}.{also}"
