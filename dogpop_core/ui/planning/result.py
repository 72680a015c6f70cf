"""What a plan achieves: the sentence, the figures and the main chart."""

from collections.abc import Callable, Mapping

import streamlit as st

from dogpop_core.analysis.planning.forecast import Measure
from dogpop_core.analysis.planning.outcome import PlanOutcome, outcome
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.planning.reach import within_reach
from dogpop_core.analysis.programme import Programme
from dogpop_core.charts.plan import budget_by_year, trajectory
from dogpop_core.presentation import budget
from dogpop_core.presentation import plan as plans
from dogpop_core.presentation.cover import doses_needed
from dogpop_core.presentation.findings import Tone
from dogpop_core.presentation.population import cautions, size_findings
from dogpop_core.text import Message, _, english
from dogpop_core.ui import widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.planning.state import load

MEASURES = {
    _("Dogs"): Measure.ADULTS,
    _("Sterilised"): Measure.FEMALES_STERILISED,
    _("Rabies"): Measure.VACCINATED,
    _("Pups"): Measure.PUPS_BORN,
}
_VIEW, _VIEWS = "plan chart", {english(label): measure for label, measure in MEASURES.items()}


def result(found: PlanOutcome, *, doses: bool = False, sliders: bool = True) -> None:
    """The figures and the chart go to the browser in one batch, before the rest is worked out."""
    planned, findings = found.planned, plans.quick_findings(found)
    measure = _VIEWS.get(st.session_state.get(_VIEW, next(iter(_VIEWS))))
    chart = trajectory(found, measure) if measure else budget_by_year(planned.budget)
    widgets.cards(plans.cards(found), next(findings))
    widgets.choice(_("What to draw"), [*MEASURES, _("Cost")], _VIEW)
    widgets.chart(chart, 320, key="plan")
    if doses or measure is Measure.VACCINATED:
        widgets.findings(doses_needed(found))
    # The cautions stand right under the chart, where they are seen as a slider moves.
    rest = [*findings, *cautions(planned.programme)]
    widgets.findings(rest, Tone.CAUTION)
    if sliders and planned.runs_short and st.button(escaped(_("Keep to what the teams can do"))):
        load(planned.programme, within_reach(planned.programme, planned.plan))
    widgets.findings([*plans.gain_from_moving(found), *rest], Tone.ANSWER, Tone.NOTE)


def further(
    parts: Mapping[Message, Callable[[Programme, Plan], None]], programme: Programme, plan: Plan
) -> None:
    """A row of buttons, and below it the part that is chosen. No other is worked out."""
    names, label = {english(part): str(part) for part in parts}, escaped(_("Go further"))
    if chosen := st.pills(label, list(names), format_func=names.__getitem__, key="go further"):
        with st.container(border=True):
            dict(zip(names, parts.values(), strict=True))[chosen](programme, plan)


def _year_by_year(programme: Programme, plan: Plan) -> None:
    widgets.table(plans.years_table(outcome(programme, plan)))
    widgets.notes(
        _("Dogs and shares are averages for each year. Past surgeries are those on file.")
    )


def _budget(programme: Programme, plan: Plan) -> None:
    money = outcome(programme, plan).planned.budget
    if not any(dogs.any() for dogs in money.planned.values()):
        widgets.text(_("This plan has no work in it, so it needs no money."))
        return
    widgets.table(budget.budget_table(money))
    widgets.notes(budget.TWO_SUMS)
    widgets.table(budget.resources_table(money))
    widgets.notes(budget.NEEDS_METHOD)


def _method(programme: Programme, plan: Plan) -> None:
    widgets.text(
        _(
            "The model follows dogs month by month, by age, sex and sterilisation. Females that "
            "are not spayed have pups in season. With fewer dogs, more pups survive. New dogs keep "
            "arriving. The model runs through the surgeries on file, and then through the plan. It "
            "does this hundreds of times, with different likely values for all that is uncertain."
        )
    )
    widgets.findings(size_findings(programme), Tone.NOTE)
    widgets.assumptions(outcome(programme, plan).assumptions)


EVIDENCE = {_("Budget and staff"): _budget, _("Year by year"): _year_by_year, _("Method"): _method}
