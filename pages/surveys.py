"""Mark-resight estimates, the change between surveys, and the two-class model."""

import streamlit as st

from dogpop_core.analysis.surveys import jodhpur, tables
from dogpop_core.analysis.surveys.abundance import MarkResightSurveys, mark_resight, title
from dogpop_core.analysis.surveys.outlook import Outlook, TwoClass, two_class
from dogpop_core.charts import surveys as charts
from dogpop_core.models.two_class import Stepping
from dogpop_core.presentation.findings import Tone
from dogpop_core.ui import widgets
from dogpop_core.ui.session import current_programme
from dogpop_core.ui.studies import answer, shows_example

programme = current_programme()
words = programme.words


def estimates(found: MarkResightSurveys) -> None:
    said = [*found.findings, *(found.changes.findings if found.changes else ())]
    answer(said, found.figures)
    widgets.side_by_side(charts.dogs_by_area(found, words), charts.notched_by_area(found, words))
    widgets.findings(said, Tone.NOTE)
    with widgets.evidence("Each area's figures") as opened:
        for table in tables.by_area(found, words) if opened else ():
            widgets.table(table)
    with widgets.evidence("Can the estimates be trusted?") as opened:
        if opened:
            method(found)


def method(found: MarkResightSurveys) -> None:
    st.write(
        "Mark-resight assumes that no dogs come or go, that marks last, and that every dog is as "
        "easy to see as any other. Then the share of dogs seen with a mark, *R/C*, rises in a "
        "straight line from zero with the marks at large, *M*. Its slope gives Schumacher's "
        "estimate of the dogs:"
    )
    st.latex(r"N=\frac{\sum CM^2}{\sum RM}")
    st.write("With only one count after marking, Chapman's estimate is used:")
    st.latex(r"N=\frac{(M+1)(C+1)}{R+1}-1")
    counted = [(each, each.days) for each in found.surveys if each.days and each.dogs]
    if not counted:
        widgets.text("There are no daily tallies to draw here. The demo programme has some.")
        return
    first_doubt = next((index for index, (each, _) in enumerate(counted) if each.doubtful), 0)
    names = [f"{title(each, words)}: {each.line}" for each, _ in counted]
    survey, days = counted[
        st.selectbox("Survey", range(len(names)), first_doubt, names.__getitem__)
    ]
    widgets.side_by_side(charts.assumption_plot(survey))
    widgets.table(tables.daily_tallies(days, words))


def where_it_leads(model: TwoClass) -> None:
    st.header("Where this leads", anchor=False)
    if not model.changes:
        widgets.text(model.obstacle)
        return
    top = st.container()
    with st.container(horizontal=True, gap="medium"):
        names = [change.name for change in model.changes]
        change = model.changes[names.index(st.selectbox("Area", names, width=220))]
        way = st.radio(
            "Fitted by",
            [stepping.value for stepping in Stepping],
            horizontal=True,
            key="two-class fit",
            persist_state="session",
            help="The Jodhpur study fitted its model in yearly steps. "
            "The continuous fit passes exactly through both surveys.",
        )
        starts = ["Latest survey", "First survey"]
        start = st.radio("Run from", starts, int(model.from_first), horizontal=True)
    stepping, from_first = Stepping(way), start == "First survey"
    said = model.findings_for(change, stepping, from_first)
    with top:
        widgets.findings(said, Tone.ANSWER, Tone.CAUTION)
    if outlook := model.outlook(change, stepping, from_first):
        what_if(outlook)
        widgets.findings(said, Tone.NOTE)
        with widgets.evidence("The model and its evidence") as opened:
            if opened:
                model_evidence(model, outlook)


@st.fragment
def what_if(outlook: Outlook) -> None:
    fitted = outlook.surgeries_per_hundred
    rate = st.slider(
        "Surgeries a year for every 100 intact dogs",
        0,
        max(200, 2 * fitted),
        fitted,
        key=f"sterilisation rate from {fitted}",
        persist_state="session",
        help="It can pass 100, because new intact dogs are born through the year.",
    )
    chosen = None if rate == fitted else rate / 100
    if chosen is not None:
        widgets.text(outlook.what_if(chosen, words))
    widgets.side_by_side(*charts.trajectories(outlook, chosen))


def model_evidence(model: TwoClass, outlook: Outlook) -> None:
    widgets.text(
        "Intact dogs D breed at rate b and are sterilised at rate n. Crowding c kills them and the "
        "sterilised dogs N alike. Given b, two surveys fix n and c. Our ranges draw the surveys' "
        "errors and b together. The Bayesian ranges treat fitted counts as if they had been "
        "observed, so they leave out survey error and are too narrow."
    )
    st.latex(r"\begin{aligned}dD/dt&=bD-nD-cD(D+N)\\dN/dt&=nD-cN(D+N)\end{aligned}")
    with st.spinner("Fitting each area…"):
        widgets.table(tables.fits(model, outlook.from_first, words))
    widgets.table(tables.paper_figures(model, outlook, words))
    widgets.side_by_side(charts.across_birth_rates(outlook), charts.rate_sensitivity(outlook))


example = shows_example("Jodhpur", jodhpur.CREDIT)
with st.spinner("Working through the surveys…"):
    surveys, model = (
        jodhpur.jodhpur(words) if example else (mark_resight(programme), two_class(programme))
    )
if surveys is None:
    widgets.empty_page(
        "This page would show how many dogs roam each surveyed area, how many are notched, and "
        "with a second survey, whether their number is falling and where it will settle.",
        "It needs a mark-resight survey: a row for each day with the dogs seen and the marked dogs "
        "among them, or a row for each dog with the days on which it was seen.",
    )
else:
    estimates(surveys)
    if model:
        where_it_leads(model)
    else:
        st.caption(
            "Survey the same areas again in the same season, with dates and notched dogs noted, "
            "to see the change and where it leads."
        )
