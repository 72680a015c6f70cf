"""How long dogs live."""

import streamlit as st

from dogpop_core.analysis.lifespan import lifespan
from dogpop_core.analysis.recaptures import recaptures
from dogpop_core.analysis.survival import RECAPTURES_NEEDED, survival
from dogpop_core.charts import survival as charts
from dogpop_core.presentation.findings import Finding, Tone
from dogpop_core.presentation.rates import survival_source
from dogpop_core.store import Right
from dogpop_core.ui import widgets
from dogpop_core.ui.session import current_programme, may

programme = current_programme()
words = programme.words
with st.spinner("Fitting survival…"):
    found, life = survival(programme), lifespan(programme)
findings = [*(found.findings if found else ()), *life.findings]

widgets.findings([*map(Finding, survival_source(programme)), *findings], Tone.ANSWER)
widgets.cards(life.figures(words))
if found:
    widgets.chart(charts.intervals_by_reason(found))
widgets.findings(findings, Tone.CAUTION, Tone.NOTE)
if found is None or found.unusable_because:
    widgets.empty_page(
        "With recaptures, this page will show how long your own dogs live.",
        "Whenever a notched dog is caught again, write down the date, its tattoo and the reason. "
        f"It takes at least {RECAPTURES_NEEDED} recaptures of females spayed as adults, over "
        "some years, and a surgery register that holds their tattoos.",
    )

if (problems := recaptures(programme).problems) and may(Right.RECORDS):
    with st.expander(f"{words.count(len(problems), 'recapture')} could not be used"):
        st.dataframe([{"Where": p.place, "Why": p.message} for p in problems], hide_index=True)

if found:
    with widgets.evidence("How sure is it?") as opened:
        if opened:
            widgets.text(
                f"The fit is {words.share_range(found.annual, decimals=1)}: the limits are where "
                "the curve crosses the dotted line. If each year has its own chance of a tattoo "
                f"being read, it is {words.share_range(found.with_uneven_effort, decimals=1)}."
            )
            with st.grid(2, min_column_width=360):
                widgets.chart(charts.survival_profile(found))
                widgets.chart(charts.recaptures_by_year(found))

with st.expander("Records and method"):
    if found:
        widgets.text(
            f"Of {words.count(found.on_file, 'recapture')} on file, {found.recaptured} are of "
            "females spayed as adults and caught in a later month. Tattoos were read from "
            f"{words.month(found.read_from)}, and the dogs are followed to "
            f"{words.day(found.followed_until)}."
        )
    st.write(
        "A released female lives through a year with probability *S*, and in each month that she "
        "lives she is caught again with probability *R*. She is first caught after *k* months with "
        "probability"
    )
    st.latex(r"P(k)=S^{k/12}\,(1-R)^{k-1}\,R")
    st.write(
        "So if dogs died young, recaptures would all come soon after release. *R* is 0 until "
        "tattoos are read. The likelihood covers every tattooed female, those never seen again "
        "included (Reece et al. 2008, Jaipur). Dogs that leave the area count as deaths."
    )
    st.write("First-year survival is what keeps full streets in balance:")
    st.latex(r"S_j=\frac{1-S/\lambda}{f\,L\,\bigl(1-(S/\lambda)^{a}\bigr)}")
    st.write(
        "*f* is the pregnancy rate, *L* half the litter, *a* the age at the last litter and *λ* "
        "one plus the city's growth. Daughters a year are *f* × *L*. Lifespans are expected ages "
        "at death, with deaths at mid-year. A figure that needs a borrowed *S*, *f* or *L* is "
        "marked as borrowed."
    )
    widgets.assumptions(life.assumptions)
