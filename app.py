"""The dashboard's entry point, for `dogpop serve` and `streamlit run app.py`."""

import streamlit as st
from starlette.middleware import Middleware

from dogpop_core.ui import ROUTER
from dogpop_core.ui.failure import report_failure
from dogpop_core.ui.plot import LIBRARY_ROUTE
from dogpop_core.ui.watch import CHANGES_ROUTE
from dogpop_core.ui.web.fonts import FONT_ROUTES
from dogpop_core.ui.web.guard import Guard
from dogpop_core.ui.web.language import LANGUAGE_ROUTE
from dogpop_core.ui.web.sign_in import ROUTES
from dogpop_core.ui.web.starting import lifespan

routes = [*ROUTES, *FONT_ROUTES, LANGUAGE_ROUTE, LIBRARY_ROUTE, CHANGES_ROUTE]
app = st.App(
    ROUTER,
    lifespan=lifespan,
    routes=routes,
    middleware=[Middleware(Guard, own=routes)],
    on_script_error=report_failure,
)
