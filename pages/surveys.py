"""Mark-resight estimates, the change between surveys, and the two-class model."""

import streamlit as st

from dogpop_core.analysis.surveys.abundance import MarkResightSurveys, mark_resight
from dogpop_core.analysis.surveys.jodhpur import jodhpur
from dogpop_core.analysis.surveys.two_class_outlook import Outlook, TwoClass, two_class
from dogpop_core.charts import surveys as charts
from dogpop_core.presentation.findings import Tone
from dogpop_core.presentation.surveys import estimates, tables
from dogpop_core.presentation.surveys import outlook as told
from dogpop_core.text import _
from dogpop_core.ui import widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.session import current_programme
from dogpop_core.ui.studies import answer, shows_example

programme = current_programme()


def dogs_found(found: MarkResightSurveys) -> None:
    said = list(estimates.survey_findings(found))
    answer(said, estimates.survey_cards(found))
    widgets.side_by_side(charts.dogs_by_area(found), charts.notched_by_area(found))
    widgets.findings(said, Tone.NOTE)
    with widgets.evidence(_("Each area's figures")) as opened:
        for table in tables.by_area(found) if opened else ():
            widgets.table(table)
    with widgets.evidence(_("Can the estimates be trusted?")) as opened:
        if opened:
            method(found)


def method(found: MarkResightSurveys) -> None:
    widgets.text(
        _(
            "Mark-resight assumes that no dogs come or go, and that marks last. Every dog must be "
            "equally easy to see. The share seen with a mark, R/C, then rises in a straight line "
            "with the marked dogs, M. The slope gives Schumacher's estimate of the dogs:"
        )
    )
    st.latex(r"N=\frac{\sum CM^2}{\sum RM}")
    widgets.text(_("With only one count after marking, Chapman's estimate is used:"))
    st.latex(r"N=\frac{(M+1)(C+1)}{R+1}-1")
    counted = [(each, each.days) for each in found.surveys if each.days and each.dogs]
    if not counted:
        widgets.text(_("There are no daily counts to draw here. The demo programme has some."))
        return
    first_doubt = next((index for index, (each, _) in enumerate(counted) if each.doubtful), 0)
    names = [f"{estimates.title(each)} · {tables.LINES[each.line]}" for each, _ in counted]
    label, key = escaped(_("Survey")), f"survey of {programme.name}"
    chosen = st.selectbox(label, range(len(names)), first_doubt, names.__getitem__, key)
    survey, days = counted[chosen]
    widgets.side_by_side(charts.assumption_plot(survey))
    widgets.table(tables.daily_tallies(days))


def chosen_outlook(model: TwoClass) -> Outlook | None:
    areas = [str(estimates.name_of(change.area)) for change in model.changes]
    fits = {stepping: str(label) for stepping, label in told.STEPPINGS.items()}
    starts = [str(_("Latest survey")), str(_("First survey"))]
    first, whose = (1, "Jodhpur") if model.from_first else (0, f"programme {programme.name}")
    differ = _("Jodhpur used yearly steps. The continuous fit meets both surveys exactly.")
    with st.container(horizontal=True, gap="medium"):
        label, key = escaped(_("Area")), f"area of {whose}"
        area = st.selectbox(label, range(len(areas)), 0, areas.__getitem__, key, width=220)
        stepping = st.radio(
            escaped(_("Fitted by")),
            list(fits),
            format_func=fits.__getitem__,
            horizontal=True,
            key="two-class fit",
            persist_state="session",
            help=escaped(differ),
        )
        label, key = escaped(_("Start from")), f"start of {whose}"
        start = st.radio(label, (0, 1), first, starts.__getitem__, key, horizontal=True)
    return model.outlook(model.changes[area], stepping, bool(start))


def where_it_leads(model: TwoClass) -> None:
    st.header(escaped(_("Where this leads")), anchor=False)
    top, outlook = st.container(), chosen_outlook(model)
    said = list(told.outlook_findings(model, outlook)) if outlook else [told.NO_FIT]
    with top:
        # The page has one box of cautions. The model's own follows the choices, so it stands here.
        widgets.findings(said, Tone.ANSWER)
        for finding in said:
            if finding.tone is Tone.CAUTION:
                widgets.text(finding.text)
    if outlook:
        another_rate(outlook)
        widgets.findings(said, Tone.NOTE)
        with widgets.evidence(_("The model and its evidence")) as opened:
            if opened:
                model_evidence(model, outlook)


@st.fragment
def another_rate(outlook: Outlook) -> None:
    fitted = outlook.surgeries_per_hundred
    rate = st.slider(
        escaped(_("Surgeries a year for every 100 intact dogs")),
        0,
        max(200, 2 * fitted),
        fitted,
        key=f"sterilisation rate from {fitted}",
        persist_state="session",
        help=escaped(_("It can pass 100, because new intact dogs are born through the year.")),
    )
    chosen = None if rate == fitted else rate / 100
    if chosen is not None:
        widgets.text(told.what_if(outlook, chosen))
    widgets.side_by_side(*charts.trajectories(outlook, chosen))


def model_evidence(model: TwoClass, outlook: Outlook) -> None:
    widgets.text(
        _(
            "This is the two-class model. Intact dogs D breed at rate b and are sterilised at rate "
            "n. Crowding c kills them and the sterilised dogs N alike. Given b, two surveys fix n "
            "and c. Our ranges allow for errors in the surveys and in b. The Bayesian ranges "
            "leave out the surveys' errors, so they are too narrow."
        )
    )
    st.latex(r"\begin{aligned}dD/dt&=bD-nD-cD(D+N)\\dN/dt&=nD-cN(D+N)\end{aligned}")
    with st.spinner(escaped(_("Fitting each area…"))):
        widgets.table(tables.fits(model, outlook.from_first))
    widgets.table(tables.paper_figures(model, outlook))
    widgets.side_by_side(charts.across_birth_rates(outlook), charts.rate_sensitivity(outlook))


example = shows_example(_("Jodhpur"), estimates.JODHPUR_CREDIT)
with st.spinner(escaped(_("Working through the surveys…"))):
    surveys, model = jodhpur() if example else (mark_resight(programme), two_class(programme))
if surveys is None:
    widgets.empty_page(
        _(
            "This page will show how many dogs roam each surveyed area, and how many are notched. "
            "With a second survey, it will show whether the dogs are becoming fewer."
        ),
        _(
            "It needs a mark-resight survey. Give a row for each day, with the dogs seen and the "
            "marked dogs among them. Or give a row for each dog, with the days it was seen."
        ),
    )
else:
    dogs_found(surveys)
    if model and model.changes:
        where_it_leads(model)
    else:
        widgets.notes(told.NEEDS)
