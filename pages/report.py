"""The PDF, the workbook, and the return that a municipality pays against."""

import streamlit as st

from dogpop_core.presentation.overview import overview
from dogpop_core.presentation.returns import RETURN
from dogpop_core.text import _
from dogpop_core.ui import reporting, returns, widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.session import current_programme

programme = current_programme()
with st.spinner(escaped(_("Fitting the model to the records…"))):
    found = overview(programme)
if found is None:
    widgets.empty_page(
        _("This page will give you a PDF to hand over, a workbook, and the return of work done."),
        _("Start with your surgery register. One month is enough."),
    )
    st.stop()

widgets.tabs(
    {
        _("Report"): lambda: reporting.whole_report(programme),
        RETURN: lambda: returns.return_of_work(programme),
    },
    key="report tabs",
)
