"""Where the programme stands, on one screen."""

import streamlit as st

from dogpop_core.analysis.overview import overview
from dogpop_core.analysis.planning.forecast import Measure
from dogpop_core.analysis.population.backtest import cautions
from dogpop_core.analysis.register import register
from dogpop_core.charts.plan import trajectory
from dogpop_core.charts.surgeries import surgeries_by_month
from dogpop_core.presentation.explanations import explanations
from dogpop_core.ui import widgets
from dogpop_core.ui.session import current_programme

programme = current_programme()
with st.spinner("Fitting the model to the records…"):
    found = overview(programme)
if found is None:
    widgets.empty_page(
        "This page will say how many dogs there are, whether the work is working, and what to do "
        "next.",
        "Start with your surgery register, just as the clinic keeps it. One month is enough.",
    )
    st.stop()

widgets.findings([found.standing])
widgets.cards(found.figures)
said, shown = st.columns([4, 5], gap="medium")
with said:
    widgets.questions(found.answers)
    widgets.link("plan", "Try a different effort")
with shown:
    if found.carrying_on:
        widgets.chart(trajectory(found.carrying_on, Measure.ADULTS, "Carry on"), 350)
    elif done := register(programme):
        widgets.chart(surgeries_by_month(done), 350)
widgets.findings(cautions(programme))

with widgets.evidence("How were these figures found?") as opened:
    if opened:
        widgets.questions(explanations(programme))
        widgets.text("Ranges are 95%. The records, equations and assumptions behind them:")
        with st.container(horizontal=True):
            for page in ("records", "breeding", "survival", "population"):
                widgets.link(page, page.capitalize())
