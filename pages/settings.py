"""The programme's facts and every assumption."""

import streamlit as st

from dogpop_core.ui import widgets
from dogpop_core.ui.session import current_programme, start_programme_button
from dogpop_core.ui.settings_form import settings_form

programme = current_programme()
widgets.heading("Settings", programme)
if programme.simulated:
    st.write("The demo's settings are fixed. In a programme of your own, each can be changed.")
    start_programme_button("settings")
else:
    st.write("Leave a box empty to use your records or, where they are silent, the default.")
settings_form(programme)
