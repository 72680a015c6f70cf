"""Hand in a file, and see, search, correct or undo what is on file."""

import streamlit as st

from dogpop_core.analysis.on_file import on_file as what_is_on_file
from dogpop_core.presentation.findings import Finding
from dogpop_core.presentation.on_file import on_file_findings
from dogpop_core.store import Right
from dogpop_core.text import _
from dogpop_core.ui import frame, session, widgets
from dogpop_core.ui.records import (
    changes,
    history,
    months_return,
    on_file,
    search,
    templates,
    upload,
)

UPLOAD, ON_FILE, SEARCH = _("Upload"), _("On file"), _("Search")
TYPE, HISTORY, TEMPLATES = _("Type in"), _("History"), _("Templates")

programme = session.current_programme()
found = what_is_on_file(programme)
empty = Finding(
    _("Nothing is on file yet. Upload your surgery register just as it is, or type in figures.")
)

with st.container():
    widgets.findings(on_file_findings(programme) if found else [empty])
changes.show_done()
months_return.show(programme)

names = [UPLOAD, TYPE, ON_FILE, SEARCH, HISTORY, TEMPLATES]
if programme.simulated:
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        widgets.text(_("The demo cannot be changed. Uploads go to a programme of your own."))
        frame.start_programme_button("records")
    names = [ON_FILE, SEARCH, TEMPLATES]
elif not session.may(Right.UPLOAD):
    widgets.notes(_("As a viewer you see what is on file. Only vets and managers see each row."))
    names = [ON_FILE, TEMPLATES]

tabs = st.tabs(list(map(str, names)), key=f"records of {programme.name}", on_change="rerun")
for name, tab in zip(names, tabs, strict=True):
    with tab:
        if name is UPLOAD:  # Drawn even when hidden, or it would forget its files.
            upload.show(programme)
        elif not tab.open:
            continue
        elif name is TYPE:
            from dogpop_core.ui import figures_form

            figures_form.show(programme)
        elif name is HISTORY:
            history.show(programme)
        elif name is TEMPLATES:
            templates.show()
        elif not found:
            widgets.text(_("Once a file is uploaded, its records will show here."))
        elif name is ON_FILE:
            on_file.show(programme, found)
        else:
            search.show()
