"""What the workbook holds. Most tables are the JSON's own sections, so the figures are the same."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import Any

from dogpop_core.analysis.assumptions import Assumption
from dogpop_core.analysis.on_file import on_file
from dogpop_core.analysis.planning.budget import Budget
from dogpop_core.analysis.planning.forecast import Measure
from dogpop_core.analysis.planning.outcome import PlanOutcome
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.planning.scenarios import compare
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.register import register
from dogpop_core.analysis.returns import Return
from dogpop_core.charts.chart import Chart
from dogpop_core.presentation import budget, periods, plan, returns, summary, topics
from dogpop_core.presentation.anonymous import naming_no_surgeon
from dogpop_core.presentation.assumptions import (
    ORIGIN,
    SOURCE,
    is_share,
    label_of,
    source_of,
    unit_of,
)
from dogpop_core.presentation.cards import ORIGINS
from dogpop_core.presentation.cover import dose_lasts
from dogpop_core.presentation.effort import described
from dogpop_core.presentation.findings import Finding, Tone, note
from dogpop_core.presentation.overview import overview
from dogpop_core.presentation.scenarios import EFFORT, title_of
from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.records.schema.tables import last_days
from dogpop_core.report.appendices import assumptions_used
from dogpop_core.report.document import Sheet, SheetTable
from dogpop_core.report.files import HOW_READ, columns_in_words
from dogpop_core.report.layouts import layout_of
from dogpop_core.report.layouts.areas import forecast_sheet, maps
from dogpop_core.report.returns import return_sheets
from dogpop_core.text import CURRENCY_CODE, Text, _, sentences, speaking

Row = Mapping[Any, Any]

# A list inside a section of the JSON becomes a table of its own.
_LISTS = {
    "fit: rounds": _("the model against each round of counts"),
    "rounds": _("by round"),
    "areas": _("by area"),
    "classes": _("by age"),
    "campaigns": _("dogs vaccinated"),
    "cover_needed": _("cover needed"),
}
_SCENARIO, _FILE, _ROWS, _RECORDS = _("Scenario"), _("File"), _("Rows"), _("Records")


def sheets(
    programme: Programme, plans: Mapping[str, Plan], paid: Return | None
) -> dict[Text, Sheet]:
    ahead = compare(programme, plans)
    found: dict[Text, Iterable[SheetTable | Finding | Chart]] = {
        _("Summary"): _summary(programme, ahead)
    }
    found |= return_sheets(paid) if paid else {}
    lasting = [note(dose_lasts(first.immunity_years)) for first in list(ahead.values())[:1]]
    found |= {_("Scenarios"): [_scenarios(ahead)], _("Forecast"): [*lasting, _forecast(ahead)]}
    found[_("Budget")] = [_budget(programme, plans, ahead)]
    found[_("Forecast by area")] = [forecast_sheet(*first) for first in list(ahead.items())[:1]]
    found[_("Map")] = maps(programme)
    for layout in map(layout_of, topics.TOPICS):
        with speaking(programme.settings.voice()):
            sections = layout.topic.json(programme).items()
        tables = [
            _tables(layout.titles.get(key, layout.topic.title), part) for key, part in sections
        ]
        found[layout.sheet_name or layout.topic.title] = chain(*tables, layout.sheet(programme))
    used = assumptions_used(programme, ahead) if overview(programme) else []
    problems = [
        p.as_json() | {"message": p.message, "effect": p.effect.label}
        for p in naming_no_surgeon(programme, summary.problems(programme))
    ]
    found |= {
        _RECORDS: _records(programme),
        _("Files"): [_files(programme)],
        _("Assumptions"): [assumptions_sheet(_("Assumptions"), used)],
        _("Problems"): [SheetTable(_("Problems in the files"), problems)],
    }
    filled = {
        name: [part for part in parts if not isinstance(part, SheetTable) or part.rows]
        for name, parts in found.items()
    }
    return {name: parts for name, parts in filled.items() if parts}


def _tables(title: Text, section: Row | list[Row] | None) -> Iterator[SheetTable]:
    if isinstance(section, list):
        yield SheetTable(title, [_flat(row) for row in section])
    elif section:
        flat = _flat(section)
        yield SheetTable(title, [{key: v for key, v in flat.items() if not isinstance(v, list)}])
        for key, rows in flat.items():
            if isinstance(rows, list) and key != "refined":
                part = _LISTS.get(key, key.replace("_", " "))
                yield from _tables(_("{table}: {part}", table=title, part=part), rows)


def _flat(row: Row) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in row.items():
        if isinstance(value, Mapping):
            flat |= {f"{key}: {inner}": item for inner, item in _flat(value).items()}
        else:
            flat[key] = value
    return flat


def _summary(
    programme: Programme, ahead: Mapping[str, PlanOutcome]
) -> Iterator[SheetTable | Finding]:
    if (found := overview(programme)) is None:
        yield Finding(_("This programme has no records yet."))
        return
    said: dict[Text, Iterable[Finding]] = {_("Where things stand"): [found.standing]}
    said |= {question: [Finding(answer)] for question, answer in found.answers.items()}
    for name, first in list(ahead.items())[:1]:
        said[_("Plan: {name}", name=title_of(name))] = plan.findings(first)
    said |= {topic.title: each for topic, each in topics.findings(programme).items()}
    labels = {Tone.CAUTION: _("Caution.")}
    rows = [
        {_("Topic"): topic, _("Finding"): sentences(labels.get(f.tone), f.message, f.remedy)}
        for topic, findings in said.items()
        for f in findings
    ]
    yield Finding(
        _(
            "On the other sheets, low and high are the 95% limits of the figure before them. A "
            "blank means that there is no limit. No figure is rounded."
        )
    )
    yield SheetTable(_("In words"), rows)


def _scenarios(ahead: Mapping[str, PlanOutcome]) -> SheetTable:
    rows: list[Row] = [
        {
            _SCENARIO: title_of(name),
            EFFORT: described(found.planned.plan),
            "year": found.year,
            **{measure.value: found.at_end(measure) for measure in Measure},
            _("Rabies cover assumes"): dose_lasts(found.immunity_years),
            _("Fewer than stopping"): found.fewer_than_stopping,
            _("Pups prevented"): found.pups_prevented,
            _("Surgeries ahead"): found.planned.surgeries,
            _("Cost ahead ({currency})", currency=CURRENCY_CODE): found.planned.cost,
            budget.SET_ASIDE: found.planned.budget.set_aside,
            budget.LIKELY: found.planned.budget.spending,
        }
        for name, found in ahead.items()
    ]
    return SheetTable(_("Where each scenario stands in its last year"), rows)


def _forecast(ahead: Mapping[str, PlanOutcome]) -> SheetTable:
    renamed = {"cost": returns.HEADINGS["cost"]}
    rows = [
        {_SCENARIO: title_of(name)} | {renamed.get(key, key): v for key, v in year.items()}
        for name, found in ahead.items()
        for year in found.planned.as_json()["years"]
    ]
    return SheetTable(_("Each year, recorded and forecast. Dogs and shares are averages"), rows)


def _budget(
    programme: Programme, plans: Mapping[str, Plan], ahead: Mapping[str, PlanOutcome]
) -> SheetTable:
    budgets = {name: found.planned.budget for name, found in ahead.items()}
    budgets = budgets or {name: Budget(programme, each) for name, each in plans.items()}
    rows: list[Row] = [
        {_SCENARIO: title_of(name), budget.FINANCIAL_YEAR: year.name, _("Months"): len(year.months)}
        | {label: year.planned[kind] for kind, label in budget.PLANNED.items()}
        | {budget.SET_ASIDE: year.set_aside, budget.LIKELY: year.spending}
        | {label: getattr(year.resources, need) for need, label in budget.RESOURCES.items()}
        | {_("Shelter places"): year.sheltered}
        for name, money in budgets.items()
        for year in money.years * bool(money.set_aside)
    ]
    title = _("The work planned, its cost ({currency}) and its needs", currency=CURRENCY_CODE)
    return SheetTable(title, rows)


def assumptions_sheet(title: Text, used: Iterable[Assumption]) -> SheetTable:
    rows = [
        {
            _("Assumption"): label_of(each),
            _("Value"): each.estimate.scaled(100) if is_share(each) else each.estimate,
            _("Unit"): sentences("%" * is_share(each), unit_of(each)),
            ORIGIN: ORIGINS[each.origin],
            SOURCE: source_of(each),
        }
        for each in used
    ]
    return SheetTable(title, rows)


def _records(programme: Programme) -> Iterator[SheetTable | Finding]:
    rows: list[Row] = []
    for kind in programme.records.kinds:
        table = programme.records[kind.name]
        for file, days in last_days(kind, table).groupby(table["file"].fillna("")):
            starts = table.loc[days.index, kind.date_field] if kind.date_field else days
            span = {_("From"): starts.min(), _("To"): days.max()} if days.notna().any() else {}
            rows.append({_RECORDS: kind.title, _FILE: file or None, _ROWS: len(days), **span})
    yield SheetTable(_("Records used"), rows)
    if (found := on_file(programme)) and found.grid:
        by_month = found.grid.own_months.rename_axis("month").reset_index(name="surgeries")
        yield SheetTable.of(_("Surgeries on file, by month"), by_month)
    if (done := register(programme)) and done.spread:
        yield Finding(periods.SPREAD)
        yield SheetTable(periods.LONGER_TOTALS, periods.periods_table(done).to_dict("records"))


def _files(programme: Programme) -> SheetTable:
    headings = _FILE, _("Sheet"), _("Read as"), _ROWS, _("Columns used")
    files = programme.records.files
    rows = ((t.file, t.sheet, KINDS[t.kind].title, t.rows, columns_in_words(t)) for t in files)
    return SheetTable(HOW_READ, [dict(zip(headings, row, strict=True)) for row in rows])
