"""Who changed what and when, with the original files and undo."""

from datetime import datetime, timedelta, timezone

import streamlit as st

from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.wording import Words
from dogpop_core.records.language.spelling import counted
from dogpop_core.records.merge import Choice, describe
from dogpop_core.store import Action, Change, Right
from dogpop_core.store.changes import present_readings
from dogpop_core.ui import downloads, session, widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.records import readings, rows
from dogpop_core.ui.records.changes import change_button, rows_fewer_than

PER_PAGE = 10
_STILL_ON_FILE = " Rows that a later upload also holds are still on file."


def show(programme: Programme) -> None:
    changes, standing = session.store().history(programme.name), session.standing()
    if not changes:
        widgets.text("Each upload and correction will be listed here, and can be undone here.")
        return
    listing, page = st.container(), 1
    if len(changes) > PER_PAGE:
        page = st.pagination(-(-len(changes) // PER_PAGE))
    name, imports = programme.name, present_readings(reversed(changes))
    for change in changes[(page - 1) * PER_PAGE : page * PER_PAGE]:
        _, reading = imports.get(change.id, (change, change))
        own, live = standing.answers_for(name, change), not change.undone_at
        again = change.id in imports and standing.may(name, Right.MANAGE)
        with listing.container(border=True):
            with st.container(horizontal=True, vertical_alignment="center"):
                _entry(change, reading)
                with st.container(horizontal=True, width="content"):
                    if live and change.details.get("counts", {}).get("left_out"):
                        _left_out(name, change)
                    if change.id in imports:
                        _how_read(name, change, reading, again=again)
                    if own and change.has_original:
                        _original(name, change)
                    if own and live:
                        _undo(programme, change)
            if again:
                readings.show_again(name, change)


def _entry(change: Change, reading: Change) -> None:
    what, notes = escaped(reading.summary), [f"{when(change.at)} by {change.by}"]
    if change.action is Action.IMPORT:
        what = f"**{escaped(change.details['file'])}**: {what}"
        notes.insert(0, describe(change.details["counts"]))
    elif change.action is Action.REREAD:
        what = f"Read again: {escaped(change.details['file'])} gives {what}"
    if reading is not change:
        notes.append(f"read again {when(reading.at)}")
    if "purged_by" in change.details:
        notes.append(f"original erased by {change.details['purged_by']}")
    if change.undone_at:
        what = f":gray-badge[Undone] {what}"
        notes.append(f"undone {when(change.undone_at)} by {change.undone_by}")
    st.markdown(f"{what}  \n:small[{escaped(' · '.join(notes))}]", width="stretch")


def _left_out(name: str, change: Change) -> None:
    box = st.popover(
        "Left out", icon=":material/error:", key=f"left out {change.id}", on_change="rerun"
    )
    if box.open:
        with box:
            rows.show_problems(p for p in session.store().problems(name, change.id) if p.costs_row)


def _how_read(name: str, change: Change, reading: Change, *, again: bool) -> None:
    key = f"how read {change.id}"
    box = st.popover("Columns", icon=":material/view_column:", key=key, on_change="rerun")
    if box.open:
        with box:
            if again:
                readings.offer_again(name, change, key)
            readings.show_tables(session.store().files(name, reading.id))


def _undo(programme: Programme, change: Change) -> None:
    what = change.details.get("file", change.summary)
    means = "The records will be as if this had never been done. Later changes stay."
    if change.action is Action.REREAD:
        what = f"the new reading of {what}"
        means = "The old reading comes back, also for any file that was read again with this one."

    def undo(choice: Choice | None) -> str:
        session.store().undo(programme.name, change.id, choice)
        fewer = rows_fewer_than(programme)
        kept = 0 <= fewer < change.details.get("counts", {}).get("added", 0)
        gone = f" {counted(fewer, 'row')} taken off the records." if fewer > 0 else ""
        return f"Undone: {what}.{gone}{_STILL_ON_FILE if kept else ''}"

    with st.popover("Undo", icon=":material/undo:", key=f"ask to undo {change.id}"):
        widgets.text(means)
        change_button("Yes, undo it", f"undo {change.id}", undo)


def _original(name: str, change: Change) -> None:
    store = session.store()

    def purge(_: Choice | None) -> str:
        store.purge_original(name, change.id)
        return f"The original of {change.details['file']} is erased. Its records stay."

    with st.popover("Original", icon=":material/draft:", key=f"original {change.id}"):
        st.download_button(
            "Download the file as it was uploaded",
            downloads.guarded(lambda: store.original(name, change.id), Right.UPLOAD, change.id),
            change.details["file"],
            key=f"download {change.id}",
            on_click="ignore",
            icon=":material/download:",
        )
        if not session.may(Right.MANAGE):
            return
        widgets.text(
            "It may hold owners' names or phone numbers, which the records do not. Erasing it "
            "keeps its records, and cannot be undone."
        )
        sure = st.checkbox("I want it erased for good", key=f"sure of purge {change.id}")
        change_button("Erase the original", f"purge {change.id}", purge, disabled=not sure)


def when(moment: datetime) -> str:
    """In the browser's time zone, which need not be the server's."""
    behind = st.context.timezone_offset
    local = moment.astimezone(None if behind is None else timezone(-timedelta(minutes=behind)))
    return f"{Words.day(local)}, {local:%H:%M}"
