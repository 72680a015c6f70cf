"""What the report says and in which order. Its findings, tables and charts are the pages' own."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

import pandas as pd

from dogpop_core.analysis.overview import overview
from dogpop_core.analysis.planning.forecast import Measure
from dogpop_core.analysis.planning.outcome import PlanOutcome
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.planning.scenarios import compare, comparison_table
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.returns import NO_AREA, Return
from dogpop_core.charts import plan as plan_charts
from dogpop_core.presentation.findings import note
from dogpop_core.report import appendices, evidence
from dogpop_core.report.document import (
    Block,
    Cards,
    Document,
    PrintedTable,
    Questions,
    Signatures,
    Subheading,
    answered,
    charts,
)
from dogpop_core.report.opening import opening
from dogpop_core.text import Text

_RETURN = "Return of work done"
_LONGEST_TABLE = 150


def report(programme: Programme, plans: Mapping[str, Plan], paid: Return | None = None) -> Document:
    """The first of `plans` is the one put forward, and the others are set beside it."""
    first = first_page(programme, plans)
    if overview(programme) is None:
        return first
    ahead = compare(programme, plans)
    sections: dict[Text, Iterable[Block]] = {
        **evidence.sections(programme),
        "Plan and costs": _plan(ahead),
        "Records used": appendices.records_used(programme),
        "Assumptions": appendices.assumptions(programme, ahead),
        "Method": appendices.method(programme),
        _RETURN: _return(paid) if paid else (),
    }
    listed = {title: list(blocks) for title, blocks in sections.items()}
    return replace(first, sections={title: blocks for title, blocks in listed.items() if blocks})


def first_page(programme: Programme, plans: Mapping[str, Plan]) -> Document:
    return Document(programme, "Street dog report", list(opening(programme, plans)))


def return_alone(paid: Return) -> Document:
    return Document(paid.programme, _RETURN, list(_return(paid)), opens_on_one_page=False)


def _plan(ahead: Mapping[str, PlanOutcome]) -> Iterator[Block]:
    working = [name for name, found in ahead.items() if found.against_stopping]
    if not working:
        return  # With no work in any scenario, the first page has said all.
    name, plan = next(iter(ahead.items()))
    shares = (Measure.FEMALES_STERILISED, Measure.VACCINATED)
    pups = plan_charts.trajectory(plan, Measure.PUPS_BORN, name)
    yield from answered(
        plan.findings,
        *charts(*(plan_charts.trajectory(plan, measure, name) for measure in shares)),
        *charts(pups, plan_charts.cost_by_year(plan, name)),
        PrintedTable(f"{name}, year by year", plan.table().iloc[-plan.planned.plan.years - 1 :]),
    )
    if len(ahead) > 1:
        yield Subheading("The scenarios side by side")
        compared = comparison_table(ahead)
        yield Questions(
            {n: e[0].upper() + e[1:] for n, e in zip(ahead, compared["Effort"], strict=True)}
        )
        if len(working) > 1:  # One plan against stopping is the first page's chart.
            yield from charts(plan_charts.scenarios(ahead, Measure.ADULTS))
        yield PrintedTable(f"Where each stands in {plan.year}", compared.drop(columns="Effort"))
    # For one plan that starts in a January, the table year by year has the same costs.
    if working != [name] or plan.planned.future[0].month > 1:
        title = f"Cost of the work ahead, at today's prices ({plan.words.currency})"
        yield PrintedTable(title, _costs_by_year(ahead), True)


def _costs_by_year(ahead: Mapping[str, PlanOutcome]) -> pd.DataFrame:
    planned = next(iter(ahead.values())).planned
    years, words = planned.future.year.unique().tolist(), planned.programme.words
    labels = list(map(str, years))
    if years and (start := planned.future[0]).month > 1:
        labels[0] = f"From {words.month(start.start_time)}"
    # Rounded first, so that the printed years add up to the printed total.
    costs = [
        found.planned.cost_ahead_by_year[len(planned.years) - len(years) :].round()
        for found in ahead.values()
    ]
    columns = [[*labels, "Total"], *([*map(words.number, [*each, each.sum()])] for each in costs)]
    return pd.DataFrame(zip(*columns, strict=True), columns=["Year", *ahead])


def _return(paid: Return) -> Iterator[Block]:
    yield from answered(paid.findings, Cards(paid.figures))
    yield PrintedTable("What is claimed", paid.worded_bill(), True)
    yield PrintedTable("By month", paid.worded(paid.by_month), True)
    if set(paid.by_area.index) - {NO_AREA}:
        yield PrintedTable("By area", paid.worded(paid.by_area), True)
        if len(paid.by_month_and_area) > _LONGEST_TABLE:
            yield note("The workbook gives each area month by month.")
        elif len(paid.by_month) > 1:
            yield PrintedTable("By month and area", paid.worded(paid.by_month_and_area), True)
    yield Signatures(["For the programme", "For the municipality"])
