"""How many dogs there are, and whether the street bears the model out."""

import streamlit as st

from dogpop_core.analysis.population.backtest import backtest, cut_offs, usual_cut_off
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.population.claims import claims
from dogpop_core.analysis.population.street import street
from dogpop_core.charts import population as charts
from dogpop_core.presentation import street_counts
from dogpop_core.presentation.assumptions import ORIGIN, SOURCE, assumptions_table
from dogpop_core.presentation.backtest import backtest_findings, later_table
from dogpop_core.presentation.explanations import how_many
from dogpop_core.presentation.findings import Tone
from dogpop_core.presentation.population import POPULATION, doubts, no_size, size_findings
from dogpop_core.presentation.rates import rate_notes
from dogpop_core.presentation.street_counts import STREET_COUNTS
from dogpop_core.presentation.survey_results import SURVEY_RESULTS, results_table
from dogpop_core.presentation.tables import worded
from dogpop_core.text import _, month, sentences
from dogpop_core.ui import street_count_form, widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.records.changes import show_done
from dogpop_core.ui.session import current_programme

programme = current_programme()


def method() -> None:
    start = baseline(programme)
    if start:
        widgets.text(how_many(programme, start))
    widgets.text(
        _(
            "Ranges are 95%. The model allows for routes that are not typical by chance. It allows "
            "for rounds that differ, and for good and bad years. It leaves out dogs that never "
            "leave a compound. On the chart of the routes, a count's range allows only for chance "
            "(Wilson's interval). Elsewhere it is wider if its areas or walks differ."
        )
    )
    if start:
        widgets.assumptions(start.assumptions)
    if start and start.refined:
        widgets.text(_("The counts and surveys change some of these. The model uses these values:"))
        widgets.table(assumptions_table(start.refined).drop(columns=[ORIGIN, SOURCE]))


show_done()
with st.spinner(escaped(_("Fitting the model to the counts…"))):
    counted, start, surveyed = street(programme), baseline(programme), claims(programme)
findings = [*size_findings(programme), *STREET_COUNTS.findings(programme)]

widgets.findings(findings, Tone.ANSWER)
if cards := [*POPULATION.cards(programme), *STREET_COUNTS.cards(programme)]:
    widgets.cards(cards)
routes = charts.on_the_routes(counted, start) if counted else None
if start and not routes:
    routes = charts.surveyed_share(start, surveyed)
with st.grid(2 if start and routes else 1, min_column_width=380):
    if start:
        widgets.chart(charts.adults_over_time(start))
    if routes:
        widgets.chart(routes, key="routes")
small_print = st.container()
if surveyed:
    compared = list(SURVEY_RESULTS.findings(programme))
    answers = (each.message for each in compared if each.tone is Tone.ANSWER)
    widgets.questions({_("Do the surgeries show on the street?"): sentences(*answers)})
    widgets.table(results_table(programme))
    widgets.findings(compared, Tone.NOTE)
if start is None:
    widgets.empty_page(_("This page will show how many dogs the city has."), no_size(programme))
elif counted is None:
    widgets.empty_page(
        _("With street counts, this page will test the model and show which areas are behind."),
        _(
            "Ask the teams to count the dogs that they see, with and without an ear notch. Use the "
            "sheet and the form below. Or upload the counts that you already keep."
        ),
    )
if counted and len(counted.areas) > 1:
    rows = min(len(counted.areas), charts.MOST_AREAS)
    widgets.chart(charts.areas(counted), height=110 + 26 * rows)

if choices := cut_offs(programme):
    with widgets.evidence(_("Would a forecast have been right?")) as opened:
        if opened:
            until = st.selectbox(
                escaped(_("Use only the counts up to")),
                choices,
                choices.index(usual_cut_off(programme) or choices[0]),
                {day: str(month(day)) for day in choices}.__getitem__,
                width=260,
            )
            with st.spinner(escaped(_("Fitting the earlier records…"))):
                test = backtest(programme, until)
            if test:
                widgets.findings(backtest_findings(test))
                widgets.side_by_side(charts.forecast_against_counts(test))
                widgets.table(later_table(test))
            else:
                widgets.text(
                    _("Those records do not give the number of dogs. Choose a later month.")
                )

if counted:
    with widgets.evidence(_("Counts by round")) as opened:
        if opened:
            with st.grid(2, min_column_width=380):
                for chart in charts.other_measures(counted):
                    widgets.chart(chart, height=240)
            widgets.table(street_counts.rounds_table(counted))
if counted and counted.areas:
    with widgets.evidence(_("Counts by area")) as opened:
        if opened:
            widgets.table(street_counts.areas_table(counted))
            widgets.notes(
                _("If an area has few dogs, its latest rounds are added together, in any season.")
            )
            dogs = _("Females") if counted.sexed else _("Dogs")
            widgets.text(_("{dogs} sterilised in each round:", dogs=dogs))
            st.dataframe(worded(street_counts.grid_table(counted)), hide_index=True)

with st.expander(escaped(_("Record a count")), counted is None or street_count_form.in_use()):
    street_count_form.show(programme)

if start or counted:
    with widgets.evidence(_("Method and assumptions")) as opened:
        if opened:
            method()

# The back-test is a second fit, so it comes last, when the rest of the page can be read.
with small_print:
    with st.spinner(escaped(_("Testing an earlier forecast…"))):
        if start:
            findings = [*doubts(programme), *findings, *POPULATION.findings(programme)]
            findings += rate_notes(programme)
    widgets.findings(dict.fromkeys(findings), Tone.CAUTION, Tone.NOTE)
