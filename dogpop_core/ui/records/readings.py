"""How a stored file was read, and having it read again by today's reader."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from dogpop_core.errors import DogPopError
from dogpop_core.presentation.findings import Weight, caution, note
from dogpop_core.records.language.wording import separated
from dogpop_core.records.merge import Choice
from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.records.schema.provenance import TableRead
from dogpop_core.report.files import NOT_KEPT, headings_by_field, read_alike, sheets_of
from dogpop_core.store import Change, UndecidedError
from dogpop_core.store.rereading import Rereading, Shift
from dogpop_core.text import Text, _, ngettext, sentences
from dogpop_core.ui import session, widgets
from dogpop_core.ui.escaping import bold, escaped
from dogpop_core.ui.records.changes import ask_add_or_replace, change_button

_ASKED = "history: read again"
"""The import that is asked about, as (programme, id), and what has been found out so far."""


def show_tables(tables: Sequence[TableRead]) -> None:
    for group in read_alike(tables):
        rows = ngettext("{count} row", "{count} rows", sum(table.rows for table in group))
        said = escaped(separated(rows, sheets_of(group)))
        st.markdown(f"{bold(KINDS[group[0].kind].title)}: {said}")
        if fields := headings_by_field(group[0].columns, 6):
            pairs = [(headings, field) for field, headings in fields.items()]
            widgets.table(pd.DataFrame(pairs, columns=[_("Column"), _("Read as")]))
        else:
            widgets.notes(NOT_KEPT)
    if not tables:
        widgets.notes(_("Nothing was kept about how this file was read."))


def offer_again(name: str, change: Change, popover: str) -> None:
    """The button. `popover` is the key of the one that holds it, which it shuts."""

    def ask() -> None:
        st.session_state[_ASKED] = {"of": (name, change.id)}
        st.session_state[popover] = False

    if not change.has_original:
        widgets.notes(_("The original is erased. To read it again, undo it and upload it again."))
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(escaped(_("Read it again")), key=f"read again {change.id}", on_click=ask)
        widgets.notes(_("You see the result first."))


def show_again(name: str, change: Change) -> None:
    """The old reading beside the new, if this is the import that was asked about."""
    asked = st.session_state.get(_ASKED, {})
    if asked.get("of") != (name, change.id):
        return
    doubt = asked.get("doubt")
    choice = ask_add_or_replace(doubt, f"choice to read again {change.id}") if doubt else None
    if choice not in asked and (choice or not doubt):
        try:
            with st.spinner(escaped(_("Reading it again…"))):
                asked[choice] = session.store().preview_reread(name, change.id, choice)
        except UndecidedError as undecided:
            asked["doubt"] = undecided.args[0]
            st.rerun()
        except DogPopError as refusal:
            asked[choice] = refusal.args[0]
    found = asked.get(choice)
    if isinstance(found, Rereading):
        _compare(found)
    elif found:
        st.error(escaped(found))

    def confirm(_choice: Choice | None) -> Text:
        del st.session_state[_ASKED]
        session.store().reread(name, found)
        file = change.details["file"]
        return _("Read again: {file}. History can bring the old reading back.", file=file)

    with st.container(horizontal=True):
        if isinstance(found, Rereading):
            change_button(_("Use the new reading"), "use the new reading", confirm)
        leave = escaped(_("Leave it as it is"))
        st.button(leave, on_click=st.session_state.pop, args=(_ASKED, None))


def _compare(found: Rereading) -> None:
    if (uploads := len(found.now)) > 1:
        shared = _("{uploads} uploads hold some of the same rows.", uploads=uploads)
        widgets.text(sentences(shared, _("They are read together, so no dog is counted twice.")))
    files = [(now.file, found.then[n].summary, now.summary) for n, now in found.now.items()]
    table = pd.DataFrame(files, columns=[_("File"), _("Gave before"), _("Gives now")])
    widgets.table(table if uploads > 1 else table.iloc[:, 1:])
    shifts = list(map(_in_words, found.shifts)) or [_("No row on file would change.")]
    widgets.text(sentences(*shifts))
    said = [note(each) for reading in found.now.values() for each in reading.notes]
    for change in found.lapsed:
        lapsed = _("This correction would no longer find its row. {what}.", what=change.summary)
        said.append(caution(Weight.ROUGH, lapsed, _("Check the row afterwards, under Search.")))
    if found.regained:
        regained = ngettext(
            "The new reading uses {count} row that the old one left out. It may count twice.",
            "The new reading uses {count} rows that the old one left out. They may count twice.",
            found.regained,
        )
        remedy = _("If you have mended and uploaded those rows since, undo that upload.")
        said.append(caution(Weight.MISLEADING, regained, remedy))
    widgets.findings(dict.fromkeys(said))
    with st.expander(escaped(_("How it is read now"))):
        show_tables([table for reading in found.now.values() for table in reading.files])


def _in_words(shift: Shift) -> Text:
    kind, rows = KINDS[shift.kind].title, ngettext("{count} row", "{count} rows", shift.before)
    n = shift.changed - max(shift.before - shift.after, 0)
    if shift.before == shift.after:
        return _("{kind}: {n} of the {rows} on file would change.", kind=kind, n=n, rows=rows)
    size = _("{kind}: the {rows} on file would become {n}.", kind=kind, rows=rows, n=shift.after)
    return sentences(size, _("{n} of those that stay would change.", n=n) if n else None)
