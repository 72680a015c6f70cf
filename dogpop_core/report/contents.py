"""What the report says and in which order. Its findings, tables and charts are the pages' own."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain
from typing import cast

import pandas as pd

from dogpop_core.analysis.planning.forecast import Measure
from dogpop_core.analysis.planning.outcome import PlanOutcome
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.planning.scenarios import compare
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.returns import Return
from dogpop_core.charts import plan as plan_charts
from dogpop_core.presentation import plan, returns
from dogpop_core.presentation.overview import overview
from dogpop_core.presentation.scenarios import EFFORT, comparison_table, title_of
from dogpop_core.report import appendices, evidence
from dogpop_core.report.document import (
    Block,
    Document,
    PrintedTable,
    Questions,
    Subheading,
    answered,
    charts,
)
from dogpop_core.report.layouts.areas import forecast_by_area
from dogpop_core.report.opening import cautions, opening
from dogpop_core.report.returns import return_blocks
from dogpop_core.text import CURRENCY_CODE, Text, _, month


def report(programme: Programme, plans: Mapping[str, Plan], paid: Return | None = None) -> Document:
    """The first of `plans` is the one put forward, and the others are set beside it."""
    first = first_page(programme, plans)
    if overview(programme) is None:
        return first
    ahead = compare(programme, plans)
    sections: dict[Text, list[Block]] = {
        **evidence.sections(programme, first.opening),
        _("Plan and costs"): list(_plan(ahead)),
        _("Records used"): list(appendices.records_used(programme)),
    }
    # A caution or note that has no section of its own still stands somewhere.
    printed = [*first.opening, *chain(*sections.values())]
    said = chain(cautions(programme, ahead), *evidence.findings(programme).values())
    rest = [each for each in said if each not in printed]
    sections |= {
        _("Assumptions"): [*answered(rest), *appendices.assumptions(programme, ahead)],
        _("Method"): [appendices.method(programme)],
        returns.RETURN: list(return_blocks(paid)) if paid else [],
    }
    return replace(first, sections={title: blocks for title, blocks in sections.items() if blocks})


def first_page(programme: Programme, plans: Mapping[str, Plan]) -> Document:
    name, put_forward = next(iter(plans.items()))
    blocks = opening(programme, put_forward, compare(programme, {name: put_forward}))
    return Document(programme, _("Street dog report"), list(blocks))


def _plan(ahead: Mapping[str, PlanOutcome]) -> Iterator[Block]:
    working = [name for name, found in ahead.items() if found.planned.works]
    if not working:
        return  # With no work in any scenario, the first page has said all.
    name, first = next(iter(ahead.items()))
    shares = (Measure.FEMALES_STERILISED, Measure.VACCINATED)
    pups = plan_charts.trajectory(first, Measure.PUPS_BORN, name)
    years = plan.years_table(first).iloc[-first.planned.plan.years - 1 :]
    yield from answered(
        plan.findings(first),
        *charts(*(plan_charts.trajectory(first, measure, name) for measure in shares)),
        *charts(pups, plan_charts.cost_by_year(first, name)),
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
    # For one plan that starts in a January, the table year by year has the same costs.
    if working != [name] or first.planned.future[0].month > 1:
        title = _("Cost of the work ahead, at today's prices ({currency})", currency=CURRENCY_CODE)
        yield PrintedTable(title, _costs_by_year(ahead), ends_in_total=True)


def _costs_by_year(ahead: Mapping[str, PlanOutcome]) -> pd.DataFrame:
    planned = next(iter(ahead.values())).planned
    years: list[Text] = list(map(str, planned.future.year.unique()))
    if years and (start := planned.future[0]).month > 1:
        years[0] = _("From {month}", month=month(start))
    columns: dict[Text, list[object]] = {_("Year"): [*years, returns.TOTAL]}
    for name, found in ahead.items():
        # Rounded first, so that the printed years add up to the printed total.
        costs = found.planned.cost_ahead_by_year[len(planned.years) - len(years) :].round()
        columns[title_of(name)] = [*costs, costs.sum()]
    return pd.DataFrame(columns)
