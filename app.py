"""The dashboard's entry point, for `dogpop serve` and `streamlit run app.py`."""

import streamlit as st

from dogpop_core.ui import ROUTER
from dogpop_core.ui.failure import report_failure

app = st.App(ROUTER, on_script_error=report_failure)
