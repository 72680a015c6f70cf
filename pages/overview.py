"""Where the programme stands, on one screen."""

import streamlit as st

from dogpop_core.analysis.planning.forecast import Measure
from dogpop_core.analysis.planning.scenarios import Scenario
from dogpop_core.analysis.register import register
from dogpop_core.charts.plan import trajectory
from dogpop_core.charts.surgeries import surgeries_by_month
from dogpop_core.presentation.areas import doubts
from dogpop_core.presentation.explanations import explanations
from dogpop_core.presentation.overview import overview, ranked_areas
from dogpop_core.presentation.plan import two_baselines
from dogpop_core.presentation.population import cautions
from dogpop_core.text import _
from dogpop_core.ui import widgets
from dogpop_core.ui.session import current_programme

programme = current_programme()
with widgets.fitting():
    found = overview(programme)
if found is None:
    widgets.empty_page(
        _("This page will say how many dogs there are, if the work helps, and what to do next."),
        _("Start with your surgery register, just as the clinic keeps it. One month is enough."),
    )
    st.stop()

widgets.findings([found.standing])
widgets.cards(found.cards)
said, shown = st.columns([4, 5], gap="medium")
with said:
    widgets.questions(found.answers)
    with st.container(horizontal=True):
        widgets.link("plan", _("Try a different effort"))
        if ranked_areas(programme):
            widgets.link("areas", _("See where to work"))
with shown:
    if found.carrying_on:
        widgets.chart(trajectory(found.carrying_on, Measure.ADULTS, Scenario.CARRY_ON), 350)
    elif done := register(programme):
        widgets.chart(surgeries_by_month(done), 350)
swing = two_baselines(found.carrying_on) if found.carrying_on else []
widgets.findings([*doubts(programme), *swing, *cautions(programme)])

with widgets.evidence(_("How were these figures found?")) as opened:
    if opened:
        widgets.questions(explanations(programme))
        widgets.text(_("The ranges are 95% ranges. These pages show what is behind each figure."))
        with st.container(horizontal=True):
            widgets.link("records", _("Records"))
            widgets.link("breeding", _("Breeding"))
            widgets.link("survival", _("Survival"))
            widgets.link("population", _("Population"))
