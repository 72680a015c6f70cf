"""The programme's facts and every assumption."""

from functools import partial

import streamlit as st

from dogpop_core.settings import TOPICS
from dogpop_core.store import Right
from dogpop_core.ui import managing, widgets
from dogpop_core.ui.frame import start_programme_button
from dogpop_core.ui.session import current_programme, may
from dogpop_core.ui.settings_form import settings_form

programme, manages = current_programme(), may(Right.MANAGE)
if programme.simulated:
    st.write("The demo's settings are fixed. In a programme of your own, each can be changed.")
    start_programme_button("settings")
elif manages:
    st.write("Leave a box empty to use your records or, where they are silent, the default.")
else:
    st.write("These are the programme's settings. Only a manager can change them.")

parts = {topic: partial(settings_form, programme, topic) for topic in TOPICS}
if manages:
    parts["Copy or delete"] = partial(managing.whole_programme, programme.name)
widgets.tabs(parts, key="settings tabs")
