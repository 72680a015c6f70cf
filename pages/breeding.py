"""How often and when females breed."""

import streamlit as st

from dogpop_core.analysis.breeding import breeding
from dogpop_core.charts import breeding as charts
from dogpop_core.presentation.breeding import BREEDING, months_table
from dogpop_core.presentation.findings import Tone, note
from dogpop_core.presentation.rates import pregnancy_rate_source
from dogpop_core.text import _, ngettext, number
from dogpop_core.ui import widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.session import current_programme

programme = current_programme()
with st.spinner(escaped(_("Fitting the breeding season…"))):
    found = breeding(programme)
said = list(BREEDING.findings(programme))
if found is None:
    widgets.findings(said)
    widgets.empty_page(
        _("This page will show how often your females have litters, and in which season."),
        _(
            "It needs a surgery register that says whether each adult female was pregnant. "
            "Totals by month of females examined and found pregnant will also do."
        ),
    )
    st.stop()

widgets.findings(said, Tone.ANSWER)
widgets.cards(BREEDING.cards(programme))
widgets.side_by_side(charts.pregnancy_by_month(found), charts.rate_profile(found))
widgets.findings([*said, *map(note, pregnancy_rate_source(programme))], Tone.CAUTION, Tone.NOTE)

if by_year := charts.rate_by_year(found):
    with widgets.evidence(_("Year by year")) as opened:
        if opened:
            widgets.text(
                _(
                    "Each year has its own rate here. All years share one season. The years "
                    "differ, and that widens the range at the top of this page."
                )
            )
            widgets.chart(by_year)

if not found.obstacle:
    with widgets.evidence(_("How sure is the rate?")) as opened:
        if opened:
            widgets.text(
                _(
                    "The profile curve above shows how well each rate fits the records. It gives "
                    "{rate.value} litters a year {rate.range}. Those limits are where the curve "
                    "crosses the dotted line. They treat all years as alike. The range at the top "
                    "of this page is wider, because years differ. It also allows for mothers being "
                    "left alone for less or more time.",
                    rate=number(found.profile_rate, 3),
                )
            )
            widgets.chart(charts.rate_by_lactation(found))

with st.expander(escaped(_("Records and method"))):
    widgets.table(months_table(found))
    widgets.text(_("This is the chance that an adult female is pregnant on day t of the year:"))
    st.latex(r"p(t)=\frac{f\,W(t,\;t+D_p)}{1-f\,W(t-D_l,\;t)}")
    widgets.text(
        _(
            "Here f is the pregnancy rate. W is the share of litters born between two days. It "
            "follows a normal curve wrapped round the year. A pregnancy shows for Dp days. A "
            "mother is left alone for Dl days. The counts are binomial, and the fit is by maximum "
            "likelihood (Reece et al. 2008, Jaipur). A blank finding is not counted."
        )
    )
    widgets.assumptions(BREEDING.assumptions(programme))
    if found.degrees_of_freedom > 0:
        widgets.text(
            ngettext(
                "Fit to the months: χ² = {statistic} on {count} degree of freedom.",
                "Fit to the months: χ² = {statistic} on {count} degrees of freedom.",
                found.degrees_of_freedom,
                statistic=number(found.chi_squared, 1),
            )
        )
