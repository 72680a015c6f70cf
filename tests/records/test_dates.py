from datetime import date

import pytest

from tests.records import files
from tests.records.files import read, rows_of, says


def register(*dates, heading="date", **settings):
    return read(files.text_file([[heading, "sex"], *([day, "F"] for day in dates)]), **settings)


def days(reading):
    return rows_of(reading, "surgeries", "date")


def test_one_column_may_spell_a_day_in_every_way():
    spellings = [
        *["2024-03-14", "2024/3/14", "20240314", "14032024", "45365", "45365.75", "14/3/24"],
        *["14.03.2024", "14-Mar-24", "14Mar2024", "14th of March, 2024", "Thu, 14 Mar 2024"],
        *["March 14, 2024", "2024-Mar-14", "14 मार्च 2024", "१४/०३/२०२४", "14/03/2024 11:30 PM"],
        *["2024-03-14T23:30:00-05:00", "2024-03-14T00:10:00+05:30", "2024-03-14 00:00:00.000"],
        *["Thu Mar 14 2024 09:30:00 GMT+0530 (India Standard Time)", "14/03/2024 9.30 am"],
        *["14 / 03 / 2024", "14–03–2024", "14/03/2024 9 AM", "14-Mar-2024 IST", "45,365"],
    ]
    reading = register(*spellings)
    assert not reading.problems
    assert days(reading) == ["2024-03-14"] * len(spellings)


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        (["03/04/2024", "13/04/2024", "2024-04-05"], ["2024-04-03", "2024-04-13", "2024-04-05"]),
        (["03/04/2024", "03/13/2024", "2024-03-05"], ["2024-03-04", "2024-03-13", "2024-03-05"]),
        ([f"24-03-{n:02}" for n in range(1, 6)], [f"2024-03-{n:02}" for n in range(1, 6)]),
    ],
)
@pytest.mark.parametrize("setting", ["day first", "month first"])
def test_the_column_decides_the_order_whatever_the_setting(written, expected, setting):
    reading = register(*written, date_order=setting)
    assert (days(reading), bool(reading.layouts[0].date_order)) == (expected, False)


@pytest.mark.parametrize(
    ("setting", "day"), [("day first", "2024-04-03"), ("month first", "2024-03-04")]
)
def test_dates_that_read_both_ways_follow_the_setting_and_say_so(setting, day):
    reading = register("03/04/2024", date_order=setting)
    assert (days(reading), bool(reading.layouts[0].date_order)) == ([day], True)
    assert says(reading, f"read {setting}")


@pytest.mark.parametrize(
    "text",
    [
        "Date (MM/DD/YYYY),Sex\n03/04/2024,F",
        "March 2024\nDate,Sex\n03/04/2024,F",
        "Date,Sex,Released on\n03/04/2024,F,03/14/2024",
    ],
)
def test_the_rest_of_the_file_can_settle_the_order(text):
    reading = read(text)
    assert (days(reading), bool(reading.layouts[0].date_order)) == (["2024-03-04"], False)


def test_a_date_against_its_columns_order_is_reported_and_not_turned_round():
    reading = register("13/03/2024", "14/03/2024", "03/15/2024")
    assert [(p.row, p.value) for p in reading.problems] == [(4, "03/15/2024")]


def test_dates_that_excel_turned_round_are_turned_back():
    typed = [date(2024, 10, 3), date(2024, 11, 3), "13/3/2024", "29/3/2024", date(2024, 2, 4)]
    reading = read(files.xlsx({"Dogs": [["date", "sex"], *([day, "F"] for day in typed)]}))
    assert days(reading) == ["2024-03-10", "2024-03-11", "2024-03-13", "2024-03-29", "2024-04-02"]
    assert says(reading, "swapped back")


def test_real_dates_that_are_already_in_order_are_left_alone():
    assert days(register("2024-03-10", "2024-03-11", "13/3/2024"))[0] == "2024-03-10"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("31/02/2024", "not a day of the calendar"),
        ("14/03/2034", "in the future"),
        ("14/03/1924", "too long ago"),
        ("Mar 2024", "has no day"),
        ("Mar-24", "has no year"),
        ("14", "has no month"),
        ("14/03/202", "impossible year, 202"),
        ("14/03/20244", "impossible year, 20244"),
        ("14/03/2204", "impossible year"),
        ("2994700", "impossible year, 10099"),
        ("soon", "not a date"),
    ],
)
def test_a_bad_date_costs_its_row_and_says_why(text, cause):
    reading = register("13/03/2024", text)
    [problem] = reading.problems
    assert (problem.row, problem.column, problem.value, reading.left_out) == (3, "date", text, 1)
    assert cause in str(problem.message)


MARCH = [f"{day}/03/2024" for day in range(13, 25)]


@pytest.mark.parametrize("place", [0, 5, 12])
def test_a_mistyped_year_would_stretch_the_register_and_is_left_out(place):
    reading = register(*MARCH[:place], "14/03/2014", *MARCH[place:])
    assert [(p.row, p.costs_row) for p in reading.problems] == [(place + 2, True)]


def test_a_date_far_from_its_neighbours_but_within_the_register_is_kept_and_pointed_out():
    earlier = [day.replace("2024", "2023") for day in MARCH]
    reading = register(*earlier, *MARCH[:5], "14/03/2023", *MARCH[5:])
    assert [(p.row, p.costs_row) for p in reading.problems] == [(19, False)]


def test_a_pause_in_the_work_or_an_unsorted_register_is_no_problem():
    assert not register(*MARCH, *(day.replace("2024", "2025") for day in MARCH)).problems
    assert not register(*(f"14/03/{2010 + 7 * n % 15}" for n in range(15))).problems


@pytest.mark.parametrize(
    "months",
    [
        ("2024-03", "2024-04"),
        ("Mar-24", "Apr-24"),
        ("24-Mar", "24-Apr"),
        ("March 2024", "अप्रैल २०२४"),
        ("3/2024", "04/24"),
        ("202403", "2024_04"),
        ("01/03/2024", "01/04/2024"),
        ("3/1/2024", "4/1/2024"),
        ("31/03/2024", "45383"),
    ],
    ids=str,
)
def test_months_in_every_spelling(months):
    reading = read(files.text_file([["month", "spayed"], *([month, 5] for month in months)]))
    assert rows_of(reading, "monthly_totals", "month") == ["2024-03-01", "2024-04-01"]


@pytest.mark.parametrize("shown", [["02/17/2025", "02/19/2025"], ["26/02/2025"]])
def test_an_order_that_changes_down_the_column_is_doubted(shown):
    before, later = (
        ["20/01/2025", "03/02/2025", "14/02/2025"],
        ["03/04/2025", "03/05/2025", "03/06/2025"],
    )
    reading = register(*before, *shown, *later)
    assert [p.value for p in reading.problems if "in doubt" in str(p.message)] == later
    assert max(days(reading)) < "2025-03"


def test_one_slip_or_one_surgery_a_month_casts_no_doubt_on_the_rest():
    assert (
        register("13/03/2024", "03/15/2024", "02/04/2024", "05/04/2024", "18/04/2024").left_out == 1
    )
    assert not register("15/12/2023", "01/02/2024", "04/03/2024", "02/04/2024").problems
