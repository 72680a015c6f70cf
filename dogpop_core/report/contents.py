"""What the report says and in which order. Its findings, tables and charts are the pages' own."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain
from typing import cast

from dogpop_core.analysis.planning.budget import Budget
from dogpop_core.analysis.planning.forecast import Measure
from dogpop_core.analysis.planning.outcome import PlanOutcome, outcome
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.planning.removal import alternatives
from dogpop_core.analysis.planning.scenarios import compare
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.returns import Return
from dogpop_core.charts import plan as plan_charts
from dogpop_core.presentation import budget, plan, removal, returns
from dogpop_core.presentation.findings import Finding, note
from dogpop_core.presentation.overview import overview
from dogpop_core.presentation.scenarios import EFFORT, comparison_table, title_of
from dogpop_core.report import appendices, evidence
from dogpop_core.report.document import (
    Block,
    Cards,
    Document,
    PrintedTable,
    Questions,
    Subheading,
    answered,
    charts,
)
from dogpop_core.report.layouts.areas import forecast_by_area
from dogpop_core.report.proposal import proposal
from dogpop_core.report.returns import return_blocks
from dogpop_core.report.summary import summary
from dogpop_core.text import Text, _

_NOTHING_YET = (
    Finding(_("This programme has no records yet, so there is nothing to report.")),
    note(
        _(
            "One month of the surgery register gives the work done and its cost. Street counts or "
            "a survey add the number of dogs and a forecast."
        )
    ),
)


def report(programme: Programme, plans: Mapping[str, Plan], paid: Return | None = None) -> Document:
    """The first of `plans` is the one put forward, and the others are set beside it."""
    first = first_page(programme, plans)
    if (standing := overview(programme)) is None:
        return first
    ahead, put_forward = compare(programme, plans), next(iter(plans.values()))
    found = next(iter(ahead.values()), None)
    opening = list(summary(programme, standing, found))
    money = found.planned.budget if found else Budget(programme, put_forward)
    sections: dict[Text, list[Block]] = {
        _("Summary"): opening,
        _("The plan"): [each for each in _plan(ahead) if each not in opening],
        _("The budget"): list(_budget(money, ahead)),
        removal.WHY_NOT: list(_removal(found)),
        **evidence.sections(programme, opening),
        _("Records used"): list(appendices.records_used(programme)),
    }
    # A caution or note that has no section of its own still stands somewhere.
    printed, said = list(chain(*sections.values())), chain(*evidence.findings(programme).values())
    rest = [each for each in said if each not in printed]
    sections |= {
        _("Assumptions"): [*answered(rest), *appendices.assumptions(programme, ahead)],
        _("Method"): [appendices.method(programme)],
        returns.RETURN: list(return_blocks(paid)) if paid else [],
    }
    return replace(first, sections={title: blocks for title, blocks in sections.items() if blocks})


def first_page(programme: Programme, plans: Mapping[str, Plan]) -> Document:
    title, put_forward = _("Proposal"), next(iter(plans.values()))
    if overview(programme) is None:
        return Document(programme, title, _NOTHING_YET)
    found = outcome(programme, put_forward) if baseline(programme) else None
    return Document(programme, title, list(proposal(programme, put_forward, found)))


def _plan(ahead: Mapping[str, PlanOutcome]) -> Iterator[Block]:
    if not ahead:
        return
    name, first = next(iter(ahead.items()))
    if not (working := [name for name, found in ahead.items() if found.planned.works]):
        yield from answered([plan.headline(first), *plan.two_baselines(first)])
        return
    shares = (Measure.FEMALES_STERILISED, Measure.VACCINATED)
    years = plan.years_table(first).iloc[-first.planned.plan.years - 1 :]
    in_budget = list(budget.budget_findings(first.planned.budget))
    yield from answered(
        (each for each in plan.findings(first) if each not in in_budget),
        Cards(plan.cards(first)),
        *charts(*(plan_charts.trajectory(first, measure, name) for measure in shares)),
        *charts(plan_charts.trajectory(first, Measure.PUPS_BORN, name)),
        PrintedTable(_("{scenario}, year by year", scenario=title_of(name)), years),
        *forecast_by_area(name, first),
    )
    if len(ahead) > 1:
        yield Subheading(_("The scenarios side by side"))
        compared = comparison_table(ahead)
        efforts = compared.pop(cast(str, EFFORT))
        yield Questions(list(zip(map(title_of, ahead), efforts, strict=True)))
        if len(working) > 1:  # One plan against stopping is the first page's chart.
            yield from charts(plan_charts.scenarios(ahead, Measure.ADULTS))
        yield PrintedTable(_("Where each stands in {year}", year=str(first.year)), compared)


def _budget(money: Budget, ahead: Mapping[str, PlanOutcome]) -> Iterator[Block]:
    if money.set_aside:
        yield from answered(
            [*budget.budget_findings(money), *[note(budget.TWO_SUMS)] * bool(ahead)],
            PrintedTable(budget.BY_YEAR, budget.budget_table(money), ends_in_total=True),
        )
        yield from (
            PrintedTable(budget.NEEDS, budget.resources_table(money)),
            note(budget.NEEDS_METHOD),
        )
    asked = {title_of(name): found.planned.budget for name, found in ahead.items()}
    if any(each.set_aside for each in list(asked.values())[1:]):
        title = _("The money to set aside for each scenario")
        yield PrintedTable(title, budget.set_aside_table(asked), ends_in_total=True)


def _removal(found: PlanOutcome | None) -> Iterator[Block]:
    if not (found and found.planned.plan.catches and found.planned.works):
        return
    both = alternatives(found.planned.programme, found.planned.plan)
    street = plan_charts.scenarios(removal.named(both), Measure.ADULTS)
    yield from answered(
        removal.removal_findings(both),
        PrintedTable("", removal.removal_table(both)),
        *charts(street, plan_charts.shelter_places(both.removing)),
    )
