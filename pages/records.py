"""Hand in a file, and see, search, correct or undo what is on file."""

import streamlit as st

from dogpop_core.analysis.on_file import on_file as whats_on_file
from dogpop_core.presentation.findings import Finding
from dogpop_core.presentation.on_file import on_file_findings
from dogpop_core.store import Right
from dogpop_core.ui import frame, session, widgets
from dogpop_core.ui.records import changes, history, on_file, search, templates, upload

programme = session.current_programme()
found = whats_on_file(programme)
empty = Finding("Nothing is on file yet. Upload your surgery register, just as it is, to begin.")

with st.container():
    widgets.findings(on_file_findings(programme) if found else [empty])
changes.show_done()

names = ["Upload", "On file", "Search", "History", "Templates"]
if programme.simulated:
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown("The demo cannot be changed. Uploads go to a programme of your own.")
        frame.start_programme_button("records")
    names = ["On file", "Search", "Templates"]
elif not session.may(Right.UPLOAD):
    st.caption("As a viewer you see what is on file. Single records are for vets and managers.")
    names = ["On file", "Templates"]

tabs = st.tabs(names, key=f"records of {programme.name}", on_change="rerun")
for name, tab in zip(names, tabs, strict=True):
    with tab:
        if name == "Upload":  # Drawn even when hidden, or it would forget its files.
            upload.show(programme)
        elif not tab.open:
            continue
        elif name == "History":
            history.show(programme)
        elif name == "Templates":
            templates.show()
        elif not found:
            widgets.text("Once a file is uploaded, its records will show here.")
        elif name == "On file":
            on_file.show(programme, found)
        else:
            search.show()
