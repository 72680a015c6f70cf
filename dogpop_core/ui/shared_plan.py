"""The page behind a plan's link: one plan, for someone who has no account."""

import streamlit as st

from dogpop_core.analysis.planning.outcome import outcome
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.programme import Programme
from dogpop_core.presentation.population import cautions
from dogpop_core.store import NotAllowedError
from dogpop_core.text import _
from dogpop_core.ui import session, widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.planning.asking import first_questions
from dogpop_core.ui.planning.result import EVIDENCE, further, result


def shared_plan() -> None:
    try:
        with st.spinner(escaped(_("Opening the plan…"))):
            shared, programme = session.linked_plan()
    except NotAllowedError as refusal:
        st.title(escaped(_("No plan to show")), anchor=False)
        widgets.text(str(refusal))
        return
    st.set_page_config(page_title=f"{shared.title} · DogPop")
    widgets.heading(shared.title, lambda: programme)
    with st.spinner(escaped(_("Working out what it would achieve…"))):
        start = baseline(programme)
        cautions(programme)  # They take a second fit, which also belongs under the spinner.
    if start is None:
        widgets.text(_("The programme's records cannot give a forecast now. Try again later."))
        return
    widgets.notes(
        _(
            "The programme's manager shared this plan to sterilise and vaccinate street dogs. The "
            "forecast comes from the programme's own records. It changes when new records come in."
        )
    )
    found = outcome(programme, Plan().with_texts(shared.texts))
    first_questions(programme, _linked, sliders=False)
    result(found, sliders=False)
    further(EVIDENCE, programme, found.planned.plan)


def _linked() -> tuple[Programme, Plan]:
    try:
        shared, programme = session.linked_plan()
    except NotAllowedError:
        st.rerun()
    if baseline(programme) is None:
        st.rerun()
    return programme, Plan().with_texts(shared.texts)
