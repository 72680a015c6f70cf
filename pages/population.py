"""How many dogs there are, and whether the street bears the model out."""

import streamlit as st

from dogpop_core.analysis.population.backtest import backtest, cut_offs, usual_cut_off
from dogpop_core.analysis.population.baseline import baseline, no_size
from dogpop_core.analysis.population.street import street
from dogpop_core.charts import population as charts
from dogpop_core.presentation.assumptions import ORIGIN, SOURCE, assumptions_table
from dogpop_core.presentation.explanations import how_many
from dogpop_core.presentation.findings import Tone
from dogpop_core.presentation.rates import rate_notes
from dogpop_core.ui import street_count_form, widgets
from dogpop_core.ui.records.changes import show_done
from dogpop_core.ui.session import current_programme

programme = current_programme()
words = programme.words


def method() -> None:
    start = baseline(programme)
    if start:
        widgets.text(how_many(programme, start))
    st.write(
        "Ranges are 95%. The model allows for routes that are untypical by chance, for rounds "
        "that differ, and for good and bad years, but not for dogs that never leave a compound. "
        "Whiskers on the routes' chart allow for chance alone (Wilson's interval). Elsewhere a "
        "count's range is widened by as much as its areas or walks differ."
    )
    if start:
        widgets.assumptions(start.assumptions)
    if start and start.refined:
        st.write("The street counts bear on some of these. After the fit they are:")
        widgets.table(assumptions_table(start.refined).drop(columns=[ORIGIN, SOURCE]))


show_done()
with st.spinner("Fitting the model to the street…"):
    counted, start = street(programme), baseline(programme)
findings = [*(start.findings if start else ()), *(counted.findings if counted else ())]

widgets.findings(findings, Tone.ANSWER)
if cards := [*(start.figures if start else ()), *(counted.figures(words) if counted else ())]:
    widgets.cards(cards)
routes = charts.on_the_routes(counted, start) if counted else None
with st.grid(2 if start and routes else 1, min_column_width=380):
    if start:
        widgets.chart(charts.adults_over_time(start))
    if routes:
        widgets.chart(routes, key="routes")
cautions = st.container()
if start is None:
    widgets.empty_page("This page will show how many dogs the city has.", no_size(programme))
elif counted is None:
    widgets.empty_page(
        "With street counts, this page will test the model and show which areas lag.",
        "Have the teams tally the dogs that they see, with and without an ear notch. There is a "
        "sheet to print and a form below, or upload the counts that you already keep.",
    )
if counted and len(counted.areas) > 1:
    rows = min(len(counted.areas), charts.MOST_AREAS)
    widgets.chart(charts.areas(counted), height=110 + 26 * rows)

if choices := cut_offs(programme):
    with widgets.evidence("Would it have been right? A test against later counts") as opened:
        if opened and counted:
            until = st.selectbox(
                "Use only the counts up to",
                choices,
                choices.index(usual_cut_off(programme) or choices[0]),
                words.month,
                width=260,
            )
            with st.spinner("Fitting the earlier records…"):
                test = backtest(programme, until)
            if test:
                widgets.findings(test.findings)
                widgets.chart(charts.forecast_against_counts(test, counted))
            else:
                widgets.text("The records up to then give no size. Choose a later month.")

if counted:
    with widgets.evidence("Counts by round") as opened:
        if opened:
            with st.grid(2, min_column_width=380):
                for chart in charts.other_measures(counted):
                    widgets.chart(chart, height=240)
            st.dataframe(counted.rounds_table(words), hide_index=True)
if counted and counted.areas:
    with widgets.evidence("Counts by area") as opened:
        if opened:
            widgets.table(counted.areas_table(words))
            st.caption("An area with few dogs pools its latest rounds, whatever their season.")
            widgets.text(f"{'Females' if counted.sexed else 'Dogs'} sterilised in each round:")
            st.dataframe(counted.grid_table(words), hide_index=True)

with st.expander("Record a count", expanded=counted is None or street_count_form.in_use()):
    street_count_form.show(programme)

if start or counted:
    with widgets.evidence("Method and assumptions") as opened:
        if opened:
            method()

# The back-test is a second fit, so it comes last, when the rest of the page can be read.
with cautions:
    with st.spinner("Testing an earlier forecast…"):
        usual = backtest(programme)
    tested, borrowed = usual.findings if usual else (), rate_notes(programme) if start else ()
    widgets.findings(dict.fromkeys([*findings, *tested, *borrowed]), Tone.CAUTION, Tone.NOTE)
