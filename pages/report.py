"""The PDF, the workbook, and the return that a municipality pays against."""

import streamlit as st

from dogpop_core.analysis.overview import overview
from dogpop_core.ui import reporting, widgets
from dogpop_core.ui.session import current_programme

programme = current_programme()
with st.spinner("Fitting the model to the records…"):
    found = overview(programme)
if found is None:
    widgets.empty_page(
        "This page will give you a PDF to hand over, a workbook of every table, and the return of "
        "work done in any period.",
        "Start with your surgery register. One month is enough.",
    )
    st.stop()

widgets.tabs(
    {
        "Report": lambda: reporting.whole_report(programme),
        "Return of work done": lambda: reporting.return_of_work(programme),
    },
    key="report tabs",
)
