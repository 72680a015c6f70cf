"""What the workbook holds. Most tables are the JSON's own sections, so the figures are the same."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.analysis.assumptions import Assumption
from dogpop_core.analysis.breeding import breeding
from dogpop_core.analysis.on_file import on_file as coverage
from dogpop_core.analysis.overview import overview
from dogpop_core.analysis.owned_dogs.life import class_names
from dogpop_core.analysis.owned_dogs.study import owned_dogs
from dogpop_core.analysis.planning.forecast import Measure
from dogpop_core.analysis.planning.outcome import PlanOutcome
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.planning.scenarios import compare
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.population.walks import walks
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.returns import HEADINGS, Return
from dogpop_core.analysis.survival import survival
from dogpop_core.analysis.wording import MONTHS
from dogpop_core.presentation import summary, topics
from dogpop_core.presentation.assumptions import is_share, label_of, source_of, unit_of
from dogpop_core.presentation.breeding import why_unusable
from dogpop_core.presentation.cards import ORIGINS
from dogpop_core.presentation.findings import Finding, Tone
from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.records.schema.tables import last_days
from dogpop_core.report.appendices import assumptions_used
from dogpop_core.report.files import columns_in_words

Row = Mapping[str, Any]


@dataclass(frozen=True)
class SheetTable:
    """A cell is text, a number, a date, a month or an Estimate. None is blank and NaN unknown."""

    title: str
    rows: list[Row]
    total: Mapping[str, float] = field(default_factory=dict)
    """The columns that are added up beneath, and what they come to."""


Sheet = list[SheetTable | Finding]

# Each sheet's sections of the JSON. A list inside a section becomes a table of its own.
_SECTIONS = {
    "Population": {"population": "Dogs now", "backtest": "Test against later counts"},
    "Street counts": {"street_counts": "Street counts"},
    "Breeding": {"breeding": "Breeding"},
    "Survival": {"survival": "Survival", "lifespan": "Lifespan"},
    "Surveys": {"mark_resight": "Mark-resight", "two_class": "Two-class model"},
    "Owned dogs": {
        "households": "Household census",
        "life_table": "Life table",
        "transects": "Transects",
        "vaccination": "Vaccination campaigns",
    },
}
_LISTS = {
    "fit: rounds": "the model against each round of counts",
    "rounds": "by round",
    "areas": "by area",
    "classes": "by age",
    "campaigns": "dogs vaccinated",
}


def sheets(
    programme: Programme, plans: Mapping[str, Plan], paid: Return | None
) -> dict[str, Sheet]:
    ahead, figures = compare(programme, plans), summary.as_json(programme)
    found: dict[str, Iterable[SheetTable | Finding]] = {"Summary": _summary(programme, ahead)}
    found |= return_sheets(paid) if paid else {}
    found |= {"Scenarios": _scenarios(ahead), "Forecast": [_forecast(ahead)]}
    for name, sections in _SECTIONS.items():
        found[name] = [
            *(table for key, title in sections.items() for table in _tables(title, figures[key])),
            *_DETAIL.get(name, lambda _: ())(programme),
        ]
    found["Records"] = _records(programme)
    found["Files"] = [_files(programme)]
    used = assumptions_used(programme, ahead) if overview(programme) else []
    found["Assumptions"] = [_assumptions("Assumptions", used)]
    found["Problems"] = _tables("Problems in the files", figures["problems"])
    filled = {
        name: [part for part in parts if isinstance(part, Finding) or part.rows]
        for name, parts in found.items()
    }
    return {name: parts for name, parts in filled.items() if parts}


def _tables(title: str, section: Row | list[Row] | None) -> Iterator[SheetTable]:
    if isinstance(section, list):
        yield SheetTable(title, [_flat(row) for row in section])
    elif section:
        flat = _flat(section)
        yield SheetTable(title, [{key: v for key, v in flat.items() if not isinstance(v, list)}])
        for key, rows in flat.items():
            if isinstance(rows, list) and key != "refined":
                yield from _tables(f"{title}: {_LISTS.get(key, key.replace('_', ' '))}", rows)


def _flat(row: Row) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in row.items():
        if isinstance(value, Mapping):
            flat |= {f"{key}: {inner}": item for inner, item in _flat(value).items()}
        else:
            flat[key] = value
    return flat


def _rows(table: pd.DataFrame) -> list[Row]:
    return [dict(zip(map(str, table), row, strict=True)) for row in table.itertuples(index=False)]


def _summary(
    programme: Programme, ahead: Mapping[str, PlanOutcome]
) -> Iterator[SheetTable | Finding]:
    found = overview(programme)
    if found is None:
        yield Finding("This programme has no records yet.")
        return
    said = {"Where things stand": [found.standing]}
    said |= {question: [Finding(answer)] for question, answer in found.answers.items()}
    said |= {f"Plan: {name}": plan.findings for name, plan in list(ahead.items())[:1]}
    said |= {str(topic.title): each for topic, each in topics.findings(programme).items()}
    rows: list[Row] = [
        {"Topic": topic, "Finding": "Caution: " * (finding.tone is Tone.CAUTION) + finding.text}
        for topic, findings in said.items()
        for finding in findings
    ]
    yield Finding(
        "On the other sheets, low and high are the 95% limits of the figure before them. A blank "
        "limit is open. No figure is rounded."
    )
    yield SheetTable("In words", rows)


def return_sheets(paid: Return) -> dict[str, Sheet]:
    headings = HEADINGS | {"cost": paid.in_currency("Cost")}
    total = {headings[str(name)]: value for name, value in paid.total.items()}

    def counts(title: str, table: pd.DataFrame) -> SheetTable:
        rows = _rows(table.reset_index().rename(columns=headings))
        return SheetTable(f"{title}, {paid.period}", rows, total)

    cost = headings["cost"]
    bill = paid.bill.rename(columns={"Price": paid.in_currency("Price"), "Cost": cost})
    return {
        "Return": [
            *paid.findings,
            counts("By month", paid.by_month),
            counts("By area", paid.by_area),
            SheetTable("What is claimed", _rows(bill.reset_index()), {cost: total[cost]}),
        ],
        "Return by month and area": [counts("By month and area", paid.by_month_and_area)],
    }


def _scenarios(ahead: Mapping[str, PlanOutcome]) -> Iterator[SheetTable]:
    rows: list[Row] = [
        {"Scenario": name, "Effort": found.planned.plan.describe(found.words), "year": found.year}
        | {measure.value: found.at_end(measure) for measure in Measure}
        | {"fewer_than_stopping": found.fewer_than_stopping, "pups_prevented": found.pups_prevented}
        | {"Surgeries ahead": found.planned.surgeries}
        | {f"Cost ahead ({found.words.currency})": found.planned.cost}
        for name, found in ahead.items()
    ]
    yield SheetTable("Where each scenario stands in its last year", rows)


def _forecast(ahead: Mapping[str, PlanOutcome]) -> SheetTable:
    rows: list[Row] = []
    for name, found in ahead.items():
        renamed = {"cost": f"Cost ({found.words.currency})"}
        for year in found.planned.as_json()["years"]:
            rows.append({"Scenario": name} | {renamed.get(key, key): v for key, v in year.items()})
    return SheetTable(
        "Each year, recorded and forecast. Dogs and shares are means over the year", rows
    )


def _assumptions(title: str, used: Iterable[Assumption]) -> SheetTable:
    rows: list[Row] = [
        {
            "Assumption": str(label_of(each)),
            "Value": each.estimate.scaled(100) if is_share(each) else each.estimate,
            "Unit": f"{'%' * is_share(each)} {unit_of(each)}".strip(),
            "Origin": str(ORIGINS[each.origin]),
            "Source": str(source_of(each)),
        }
        for each in used
    ]
    return SheetTable(title, rows)


def _refined(programme: Programme) -> Iterator[SheetTable]:
    if start := baseline(programme):
        yield _assumptions("What the street counts made of the assumptions", start.refined)


def _records(programme: Programme) -> Iterator[SheetTable]:
    rows: list[Row] = []
    for kind in programme.records.kinds:
        table = programme.records[kind.name]
        for file, days in last_days(kind, table).groupby(table["file"].fillna("")):
            span = {"From": days.min(), "To": days.max()} if days.notna().any() else {}
            rows.append({"Records": kind.title, "File": file or None, "Rows": len(days)} | span)
    yield SheetTable("Records used", rows)
    if (on_file := coverage(programme)) and on_file.grid:
        by_month = on_file.grid.total.rename_axis("month").reset_index(name="surgeries")
        yield SheetTable("Surgeries on file, by month", _rows(by_month))


def _files(programme: Programme) -> SheetTable:
    rows: list[Row] = [
        {"File": table.file, "Sheet": table.sheet, "Read as": KINDS[table.kind].title}
        | {"Rows": table.rows, "Columns used": columns_in_words(table)}
        for table in programme.records.files
    ]
    return SheetTable("How the files were read", rows)


def _counts_by_area(programme: Programme) -> Iterator[SheetTable]:
    if walked := walks(programme):
        rows = walked.rows.assign(Round=walked.rows.groupby("round")["date"].transform("min"))
        counts = ["grown", "all_notched", "females", "females_notched", "males", "males_notched"]
        rows[counts] = rows[counts].mask(rows["withheld"] | rows["total_only"], axis=0)
        sums = rows.groupby(["Round", "area"], as_index=False)[["dogs", *counts]].sum(min_count=1)
        sums = sums.astype(object).where(sums.notna(), None)
        yield SheetTable("Dogs counted, by round and area", _rows(sums))


def _breeding(programme: Programme) -> Iterator[SheetTable | Finding]:
    if found := breeding(programme):
        months = found.by_month.rename(index=dict(enumerate(MONTHS, 1)))
        yield SheetTable("By month of the year", _rows(months.reset_index(names="Month")))
        if unusable := why_unusable(found):
            yield unusable
            return
        yield SheetTable("Year by year", [vars(year) for year in found.years])
        periods = found.by_lactation_days.items()
        yield SheetTable(
            "By lactation period", [{"Days": days, "rate": rate} for days, rate in periods]
        )


def _survival(programme: Programme) -> Iterator[SheetTable]:
    if found := survival(programme):
        yield SheetTable("Recaptures by year", _rows(found.by_year.reset_index(names="year")))


def _leslie(programme: Programme) -> Iterator[SheetTable | Finding]:
    life = owned_dogs(programme).life
    if life is None or life.females is None:
        return
    leslie, schedule = life.females.leslie, life.females.schedule
    ages = class_names(len(leslie.matrix))
    columns: dict[str, Any] = {
        "Age": ages,
        "Females": schedule.females,
        "Litters a year": schedule.litters,
        "Daughters a year": life.females.fecundity,
        "Stable share": leslie.stable_ages,
        "Reproductive value": leslie.reproductive_values,
        "Elasticity to fecundity": leslie.fecundity_elasticities,
        "Elasticity to survival": np.append(leslie.survival_elasticities, 0),
    }
    by_age: list[Row] = [{k: v[age] for k, v in columns.items()} for age in range(len(ages))]
    yield SheetTable("Females by age", by_age)
    matrix = pd.DataFrame(leslie.matrix, ages, [f"From {age.lower()}" for age in ages])
    yield SheetTable("Leslie matrix", _rows(matrix.reset_index(names="To age")))
    yield from life.growth_findings


_DETAIL: dict[str, Callable[[Programme], Iterable[SheetTable | Finding]]] = {
    "Population": _refined,
    "Street counts": _counts_by_area,
    "Breeding": _breeding,
    "Survival": _survival,
    "Owned dogs": _leslie,
}
