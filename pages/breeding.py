"""How often and when females breed."""

import streamlit as st

from dogpop_core.analysis.breeding import breeding, breeding_assumptions, withheld_pregnancies
from dogpop_core.analysis.findings import Tone, note
from dogpop_core.analysis.rates import rates
from dogpop_core.charts import breeding as charts
from dogpop_core.ui import widgets
from dogpop_core.ui.session import current_programme

programme = current_programme()
words = programme.words
with st.spinner("Fitting the breeding season…"):
    found = breeding(programme)
if found is None:
    widgets.findings(withheld_pregnancies(programme))
    widgets.empty_page(
        "This page will show how often your females have litters, and in which season.",
        "It needs a surgery register with a yes or no for pregnancy beside each adult female, or "
        "monthly totals of females examined and found pregnant.",
    )
    st.stop()

widgets.findings(found.findings, Tone.ANSWER)
widgets.figures(found.figures(words))
widgets.chart(charts.pregnancy_by_month(found), programme)
in_forecasts = [note(finding.text) for finding in rates(programme).breeding_findings]
widgets.findings([*found.findings, *in_forecasts], Tone.WARNING, Tone.NOTE)

if len(found.years) > 1 and not found.unusable_because:
    with widgets.evidence("Year by year") as opened:
        if opened:
            st.write(
                "Each year is fitted with the season of all years together. Years differ, so the "
                "headline range is wider than one that treats them as alike."
            )
            widgets.chart(charts.rate_by_year(found), programme)

if not found.unusable_because:
    with widgets.evidence("How sure is the rate?") as opened:
        if opened:
            widgets.text(
                "If every year were alike and the lactation period exact, the rate would be "
                f"{words.number_range(found.profile_rate, decimals=3)}: the limits are where the "
                "curve crosses the dotted line. The headline range also takes in a shorter or "
                "longer lactation period, and the differences between years."
            )
            with st.grid(2, min_column_width=360):
                widgets.chart(charts.rate_profile(found), programme)
                widgets.chart(charts.rate_by_lactation(found), programme)

with st.expander("Records and method"):
    widgets.table(found.table(words))
    st.write("An adult female operated on day *t* of the year is pregnant with probability")
    st.latex(r"p(t)=\frac{f\,W(t,\;t+D_p)}{1-f\,W(t-D_l,\;t)}")
    st.write(
        "*f* is the pregnancy rate, and *W* the share of litters born between two days, from a "
        "normal curve wrapped round the year. A pregnancy shows for *Dp* days, and a mother is "
        "left alone for *Dl* days. The counts are binomial and the fit is by "
        "maximum likelihood (Reece et al. 2008, Jaipur). A blank finding is not counted."
    )
    widgets.assumptions(breeding_assumptions(programme), programme)
    if found.degrees_of_freedom > 0:
        widgets.text(
            f"Fit to the months: χ² = {words.number(found.chi_squared, 1)} on "
            f"{found.degrees_of_freedom} degrees of freedom."
        )
