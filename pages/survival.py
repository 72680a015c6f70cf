"""How long dogs live."""

import streamlit as st

from dogpop_core.analysis.lifespan import lifespan
from dogpop_core.analysis.survival import RECAPTURES_NEEDED, survival
from dogpop_core.charts import survival as charts
from dogpop_core.presentation.findings import Finding, Tone
from dogpop_core.presentation.rates import survival_source
from dogpop_core.presentation.survival import KEEP_RECORDING, SURVIVAL, recapture_problems
from dogpop_core.presentation.tables import table, worded
from dogpop_core.store import Right
from dogpop_core.text import _, month, ngettext, sentences, share
from dogpop_core.ui import widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.session import current_programme, may

programme = current_programme()
with st.spinner(escaped(_("Fitting survival…"))):
    found, said = survival(programme), list(SURVIVAL.findings(programme))

widgets.findings([*map(Finding, survival_source(programme)), *said], Tone.ANSWER)
widgets.cards(SURVIVAL.cards(programme))
if found:
    widgets.side_by_side(charts.intervals_by_reason(found), charts.survival_profile(found))
widgets.findings(said, Tone.CAUTION, Tone.NOTE)
if found is None:
    needs = _(
        "It takes at least {needed} recaptures of females spayed as adults, over some years. "
        "Their tattoos must be in the surgery register.",
        needed=RECAPTURES_NEEDED,
    )
    would_show = _("With recaptures, this page will show how long your own dogs live.")
    widgets.empty_page(would_show, sentences(KEEP_RECORDING, needs))

if (faults := recapture_problems(programme)) and may(Right.RECORDS):
    lost = ngettext("{count} row could not be used", "{count} rows could not be used", len(faults))
    rows = table({_("Where"): each.place, _("Why"): each.message} for each in faults)
    st.expander(escaped(lost)).dataframe(worded(rows), hide_index=True)

if found:
    with widgets.evidence(_("How sure is it?")) as opened:
        if opened:
            widgets.text(
                _(
                    "The profile curve above gives {fit}. Those limits are where the curve crosses "
                    "the dotted line. Teams may read more tattoos in some years than in others. "
                    "Allowing for that gives {uneven}.",
                    fit=share(found.annual, 1),
                    uneven=share(found.with_uneven_effort, 1),
                )
            )
            widgets.chart(charts.recaptures_by_year(found))

with st.expander(escaped(_("Records and method"))):
    if found:
        widgets.text(
            _(
                "Recaptures on file: {on_file}. Used in the fit: {used}. It uses only females "
                "spayed as adults and caught in a later month. Tattoos were read from {start}. The "
                "dogs are followed to {end}.",
                on_file=found.on_file,
                used=found.recaptured,
                start=month(found.read_from),
                end=found.followed_until,
            )
        )
    widgets.text(_("This is the chance that a female is first caught again after k months:"))
    st.latex(r"P(k)=S^{k/12}\,(1-R)^{k-1}\,R")
    widgets.text(
        _(
            "S is her chance of living through a year. R is her chance of being caught in a month. "
            "R is 0 until tattoos are read. If dogs died young, all recaptures would come soon "
            "after release. The likelihood covers every tattooed female, even those never seen "
            "again (Reece et al. 2008, Jaipur). A dog that leaves the area counts as a death."
        )
    )
    widgets.text(_("This is the share of pups that must reach one year, to keep the streets full:"))
    st.latex(r"S_j=\frac{1-S/\lambda}{f\,L\,\bigl(1-(S/\lambda)^{a}\bigr)}")
    widgets.text(
        _(
            "Here f is the pregnancy rate, and L is half the litter. The age at the last litter is "
            "a. One plus the city's growth is λ. Daughters a year are f × L. A lifespan is the "
            "expected age at death, with deaths at mid-year. A figure is marked as borrowed if its "
            "S, f or L is borrowed."
        )
    )
    widgets.assumptions(lifespan(programme).assumptions)
