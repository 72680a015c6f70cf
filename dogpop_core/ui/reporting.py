"""The Report page's first half: the report for officials."""

import streamlit as st

from dogpop_core.analysis.planning import scenarios
from dogpop_core.analysis.planning.outcome import outcome
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.returns import (
    work_between,
)
from dogpop_core.presentation import returns
from dogpop_core.presentation.effort import described
from dogpop_core.presentation.findings import Weight, caution
from dogpop_core.presentation.plan import runs_short
from dogpop_core.presentation.scenarios import title_of
from dogpop_core.report import contents, sheets
from dogpop_core.report.document import file_name
from dogpop_core.report.pdf import pdf
from dogpop_core.report.preview import preview
from dogpop_core.report.workbook import workbook
from dogpop_core.text import _, sentences
from dogpop_core.ui import downloads, widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.planning.scenarios import choose_others, named_plans, saved_plans
from dogpop_core.ui.planning.state import current_plan, write_address
from dogpop_core.ui.returns import chosen_period, report_button


def whole_report(programme: Programme) -> None:
    choices, picture = st.columns([2, 3], gap="large")
    period = chosen_period(programme)

    def tables() -> bytes:
        paid = work_between(programme, *period) if period else None
        return workbook(programme, sheets.sheets(programme, plans, paid))

    with choices:
        plans = _choose_plans(programme)
        report_button(
            _("Download the PDF"),
            lambda: pdf(contents.report(programme, plans)).data,
            file_name(programme, "report", "pdf"),
            "primary",
        )
        report_button(_("Download the workbook"), tables, file_name(programme, "tables", "xlsx"))
        dates = period and _("Its return is for {period}.", period=returns.period(*period))
        about_pdf = _(
            "The PDF's first page is a proposal. Add a name, a logo and a line to sign in Settings."
        )
        widgets.notes(about_pdf, sentences(_("The workbook holds every table."), dates))
    with picture, st.spinner(escaped(_("Making the first page…"))):
        shown = preview(programme, plans)
        # Given a width of its own, the picture would be made anew, and so escape its guard.
        with st.container(border=True, width=640):
            page = downloads.picture(shown.data)
            st.image(page, width="stretch", alt=str(_("The first page of the report")))
    with choices:
        widgets.findings(shown.findings)


def _choose_plans(programme: Programme) -> dict[str, Plan]:
    write_address(plan := current_plan(programme))
    offered = scenarios.on_offer(programme, plan, saved_plans(programme))
    if len(offered) == 1:
        return offered
    titles = {name: str(title_of(name)) for name in offered}
    main = st.selectbox(escaped(_("The plan to put forward")), list(offered), 0, titles.__getitem__)
    widgets.notes(sentences(described(offered[main]), _("Plans are made on the Plan page.")))
    if baseline(programme) and (short := runs_short(outcome(programme, offered[main]))):
        remedy = _("A plan that they can carry out is easier to approve. Plan can make one.")
        if scenarios.Scenario.WITHIN_REACH in offered:
            remedy = _("For a plan that they can carry out, choose “Within reach” above.")
        widgets.findings([caution(Weight.MISLEADING, short, remedy)])
    named = named_plans(programme, plan)
    others = choose_others(programme, named, scenarios.usual(named), "report")
    return {main: offered[main]} | others
