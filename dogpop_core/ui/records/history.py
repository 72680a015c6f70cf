"""Who changed what and when, with the original files and undo."""

from datetime import datetime, timedelta, timezone
from functools import partial

import streamlit as st

from dogpop_core.analysis.programme import Programme
from dogpop_core.records.merge import Choice, describe
from dogpop_core.store import Action, Change, Right
from dogpop_core.store.changes import present_readings
from dogpop_core.text import Text, _, ngettext, sentences
from dogpop_core.ui import downloads, managing, session, widgets
from dogpop_core.ui.escaping import bold, escaped
from dogpop_core.ui.records import readings, rows
from dogpop_core.ui.records.changes import change_button, rows_fewer_than

PER_PAGE = 10
_STILL_ON_FILE = _("Rows that a later upload also holds are still on file.")
_BEFORE_ERASING = _(
    "It may hold owners' names or phone numbers, which the records do not. Erasing it keeps its "
    "records, and cannot be undone."
)


def show(programme: Programme) -> None:
    changes, standing = session.store().history(programme.name), session.standing()
    if not changes:
        widgets.text(_("Each upload and correction will be listed here, and can be undone here."))
        return
    listing, page = st.container(), 1
    if len(changes) > PER_PAGE:
        page = st.pagination(-(-len(changes) // PER_PAGE))
    name, imports = programme.name, present_readings(reversed(changes))
    for change in changes[(page - 1) * PER_PAGE : page * PER_PAGE]:
        reading = imports.get(change.id, (change, change))[1]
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
    file, what = change.details.get("file"), escaped(reading.summary)
    notes: list[Text] = [_("{when} by {who}", when=when(change.at), who=change.by)]
    if change.action is Action.IMPORT:
        what = f"{bold(str(file))}: {what}"
        notes.insert(0, describe(change.details["counts"]))
    elif change.action is Action.REREAD:
        what = escaped(_("Read again: {file} gives {what}", file=file, what=reading.summary))
    if reading is not change:
        notes.append(_("read again {when}", when=when(reading.at)))
    if "purged_by" in change.details:
        notes.append(_("original erased by {who}", who=change.details["purged_by"]))
    if change.undone_at:
        badge = escaped(_("Undone"))
        what = f":gray-badge[{badge}] {what}"
        notes.append(_("undone {when} by {who}", when=when(change.undone_at), who=change.undone_by))
    st.markdown(f"{what}  \n:small[{' · '.join(map(escaped, notes))}]", width="stretch")


def _left_out(name: str, change: Change) -> None:
    key = f"left out {change.id}"
    box = st.popover(escaped(_("Left out")), icon=":material/error:", key=key, on_change="rerun")
    if box.open:
        with box:
            rows.show_problems(p for p in session.store().problems(name, change.id) if p.costs_row)


def _how_read(name: str, change: Change, reading: Change, *, again: bool) -> None:
    label, key = escaped(_("Columns")), f"how read {change.id}"
    box = st.popover(label, icon=":material/view_column:", key=key, on_change="rerun")
    if box.open:
        with box:
            if again:
                readings.offer_again(name, change, key)
            readings.show_tables(session.store().files(name, reading.id))


def _undo(programme: Programme, change: Change) -> None:
    what = change.details.get("file", change.summary)
    means = _("The records will be as if this had never been done. Later changes stay.")
    if change.action is Action.REREAD:
        what = _("the new reading of {file}", file=what)
        means = _("The old reading comes back, also for any file that was read again with this.")

    def undo(choice: Choice | None) -> Text:
        session.store().undo(programme.name, change.id, choice)
        n = rows_fewer_than(programme)
        kept = 0 <= n < change.details.get("counts", {}).get("added", 0)
        gone = ngettext("{count} row was taken off.", "{count} rows were taken off.", n)
        undone = _("Undone: {what}.", what=what)
        return sentences(undone, gone if n > 0 else None, _STILL_ON_FILE if kept else None)

    with st.popover(escaped(_("Undo")), icon=":material/undo:", key=f"ask to undo {change.id}"):
        widgets.text(means)
        change_button(_("Yes, undo it"), f"undo {change.id}", undo)


def _original(name: str, change: Change) -> None:
    store, n, file = session.store(), change.id, change.details["file"]

    def purge(from_copies: bool, _choice: Choice | None) -> Text:
        store.purge_original(name, n, from_copies=from_copies)
        return _("The original of {file} is erased. Its records stay.", file=file)

    with st.popover(escaped(_("Original")), icon=":material/draft:", key=f"original {n}"):
        data = downloads.guarded(lambda: store.original(name, n), Right.UPLOAD, n)
        downloads.button(_("Download the file as it was uploaded"), data, file, key=f"download {n}")
        if session.may(Right.MANAGE):
            widgets.text(_BEFORE_ERASING)
            erase = partial(purge, managing.ask_about_copies(name, n))
            sure = st.checkbox(escaped(_("I want it erased for good")), key=f"sure of purge {n}")
            change_button(_("Erase the original"), f"purge {n}", erase, disabled=not sure)


def when(moment: datetime) -> Text:
    """In the browser's time zone, which need not be the server's."""
    behind = st.context.timezone_offset
    local = moment.astimezone(None if behind is None else timezone(-timedelta(minutes=behind)))
    return _("{day}, {time}", day=local.date(), time=local.strftime("%H:%M"))
