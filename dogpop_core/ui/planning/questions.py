"""Further questions about a plan, which are worked out only when asked."""

import streamlit as st

from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.planning.sensitivity import best_months, sensitivity
from dogpop_core.analysis.programme import Programme
from dogpop_core.charts import plan as charts
from dogpop_core.presentation import goals
from dogpop_core.text import _
from dogpop_core.ui import widgets
from dogpop_core.ui.escaping import escaped


def timing(programme: Programme, _plan: Plan) -> None:
    with st.spinner(escaped(_("Trying each month…"))):
        found = best_months(programme)
    widgets.findings(goals.timing_findings(found))
    widgets.chart(charts.best_months(found), 300)


def biggest_unknown(programme: Programme, plan: Plan) -> None:
    found = sensitivity(programme, plan)
    widgets.findings(goals.sensitivity_findings(found))
    if found.shares:
        widgets.chart(charts.sensitivity(found), 300)
