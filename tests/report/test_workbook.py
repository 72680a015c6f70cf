import io
from datetime import datetime
from functools import cache
from itertools import takewhile

import openpyxl
import pytest

from dogpop_core.analysis.demo import demo
from dogpop_core.analysis.planning.outcome import outcome
from dogpop_core.analysis.planning.plan import carry_on
from dogpop_core.models.estimate import Estimate
from dogpop_core.presentation import summary
from dogpop_core.presentation.returns import work_return
from dogpop_core.report.sheets import sheets
from dogpop_core.report.workbook import workbook
from tests.programmes import programme_of
from tests.report.reading import part_of_demo, three_months_old, usual_plans

AREAS = ["=1+1", "{=SUM(A1)}", "https://example.org", "007", "वार्ड ५"]
CLINIC = programme_of(
    surgeries=[
        {"date": day, "sex": "female", "area": area, "dog_id": "K0412"}
        for day in ("2024-01-10", "2024-03-10")
        for area in AREAS
    ]
)


def written(programme):
    return workbook(programme, sheets(programme, usual_plans(programme), work_return(programme)))


@cache
def book_of(programme, values=True):
    return openpyxl.load_workbook(io.BytesIO(written(programme)), data_only=values)


def table(sheet, first_heading):
    """The cells of each row under a heading row, by heading."""
    rows = iter(sheet.rows)
    headings = next([cell.value for cell in row] for row in rows if row[0].value == first_heading)
    body = takewhile(lambda row: row[0].value is not None, rows)
    return [dict(zip(headings, row, strict=True)) for row in body]


def cells_of(book):
    return [cell for sheet in book for row in sheet.rows for cell in row if cell.value is not None]


def estimates_in(figures):
    if isinstance(figures, Estimate):
        yield figures
    elif isinstance(figures, dict | list):
        for item in figures.values() if isinstance(figures, dict) else figures:
            yield from estimates_in(item)


def test_every_estimate_in_the_json_is_in_the_workbook_as_numbers():
    numbers = {f"{c.value:.9g}" for c in cells_of(book_of(demo())) if c.data_type == "n"}
    estimates = list(estimates_in(summary.as_json(demo())))
    assert len(estimates) > 100
    assert {f"{n:.9g}" for e in estimates for n in vars(e).values() if n is not None} <= numbers


def test_the_forecast_has_a_value_and_two_limits_for_each_year():
    rows = table(book_of(demo())["Forecast"], "Scenario")
    years = outcome(demo(), carry_on(demo())).as_json()["years"]
    assert {row["Scenario"].value for row in rows} == {"Carry on", "Stop"}
    for row, year in zip(rows, years, strict=False):
        found = [row[f"Adult dogs{part}"].value for part in ("", ": low", ": high")]
        assert found == pytest.approx(list(vars(year["adults"]).values()))
        assert row["Cost (INR)"].value == pytest.approx(year["cost"])
        assert row["Rabies cover"].number_format == "0.0%"


def test_the_return_has_real_months_and_totals_that_are_sums():
    *months, total = table(book_of(CLINIC)["Return"], "Month")
    assert [row["Month"].value for row in months] == [datetime(2024, n, 1) for n in (1, 2, 3)]
    assert [row["All surgeries"].value for row in months] == [5, "unknown", 5]
    assert (total["All surgeries"].value, total["Cost (INR)"].value) == (10, 14_500)
    formula = table(book_of(CLINIC, values=False)["Return"], "Month")[-1]["All surgeries"].value
    assert (
        f"{months[0]['All surgeries'].coordinate}:{months[-1]['All surgeries'].coordinate}"
        in formula
    )


def test_names_stay_text():
    *areas, _ = table(book_of(CLINIC, values=False)["Return"], "Area")
    assert {row["Area"].value for row in areas} == set(AREAS)
    assert {(row["Area"].data_type, row["Area"].hyperlink) for row in areas} == {("s", None)}


def test_no_single_dog_is_in_the_workbook():
    assert not any("K0412" in str(cell.value) for cell in cells_of(book_of(CLINIC)))


def test_every_sheet_of_the_demo_says_that_it_is_simulated():
    assert {sheet["A2"].value for sheet in book_of(demo())} == {str(summary.SIMULATED)}


def test_there_are_sheets_only_for_what_the_records_support():
    assert book_of(programme_of()).sheetnames == ["Summary"]
    assert "Forecast" not in book_of(three_months_old()).sheetnames
    surveyed = book_of(part_of_demo("mark_resight")).sheetnames
    assert "Surveys" in surveyed
    assert "Return" not in surveyed


def test_the_same_records_give_the_same_file():
    assert written(CLINIC) == written(CLINIC)
