"""Move the effort, and see what it achieves and costs."""

import streamlit as st

from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.presentation.population import cautions, no_size
from dogpop_core.text import _
from dogpop_core.ui import widgets
from dogpop_core.ui.planning.planner import planner
from dogpop_core.ui.session import current_programme
from dogpop_core.ui.settings_form import ask_for_size

programme = current_programme()
with widgets.fitting():
    start = baseline(programme)
    cautions(programme)  # They take a second fit, which also belongs under the spinner.
if start is None:
    widgets.empty_page(
        _("This page will show what any number of surgeries a month would achieve and cost."),
        no_size(programme),
    )
    ask_for_size(programme)
    st.stop()

with st.container(key="planner"):
    planner()
