"""Ordinary files that invite a wrong guess."""

import pytest

from tests.records import files
from tests.records.files import grid, read, rows_of, says


@pytest.mark.parametrize("heading", ["DOS", "Operated on", "Neutered On", "शल्य क्रिया तिथि"])
@pytest.mark.parametrize("other", ["Date caught", "Date", "Timestamp"])
def test_the_day_of_surgery_outranks_other_dates(heading, other):
    reading = read(f"{other},{heading},Sex\n13/03/2024,14/03/2024,F")
    assert rows_of(reading, "surgeries", "date") == ["2024-03-14"]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Timestamp", "20/03/2024 10:00"), ("Operated", "1"), ("Surgery date (next)", "20/03/2024")],
)
def test_a_plain_date_outranks_a_stamp_or_a_tick(heading, cell):
    reading = read(f"{heading},Date,Sex\n{cell},Dt. 14.03.2024,F")
    assert rows_of(reading, "surgeries", "date") == ["2024-03-14"]


@pytest.mark.parametrize(
    "headings",
    [
        "Date,Guardian gender,Caretaker age,Patient gender,Patient age",
        "Date,Sex (owner),Age (owner),Sex (as seen),Age (by teeth)",
        "Date,Owner,,Dog details,\n,Sex,Age,Sex,Age",
    ],
)
def test_a_persons_sex_and_age_are_not_the_dogs(headings):
    reading = read(f"{headings}\n14/03/2024,M,20,F,8 months")
    assert rows_of(reading, "surgeries", "sex", "age_class") == [("female", "juvenile")]


@pytest.mark.parametrize(
    ("headings", "ages"),
    [
        ("Age (m)", ("4", "8", "36")),
        ("age_m", ("4", "8", "36")),
        ("Age,Age unit", ("10,weeks", "8,Month(s)", "3,years")),
        ("Age,Unit", ("90,D", "8,M", "3,")),
        ("Age", ("45 days", "½ yr", "1 1/2 years")),
    ],
)
def test_an_age_is_read_in_its_own_unit(headings, ages):
    reading = read(f"Date,Sex,{headings}\n" + "\n".join(f"14/03/2024,F,{age}" for age in ages))
    assert rows_of(reading, "surgeries", "age_class") == ["pup", "juvenile", "adult"]
    assert not reading.problems


@pytest.mark.parametrize("heading", ["Sex", "Surgery"])
def test_a_neuter_beside_a_spay_is_a_male(heading):
    reading = read(f"Date,{heading}\n14/03/2024,Spay\n14/03/2024,Neuter")
    assert rows_of(reading, "surgeries", "sex") == ["female", "male"]


@pytest.mark.parametrize(
    "outcome",
    [
        "Released; no surgical complications",
        "Released - no death",
        "Released in 3 days only",
        "RTF",
    ],
)
def test_a_trouble_that_is_denied_did_not_happen(outcome):
    reading = read(f"Date,Sex,Outcome\n14/03/2024,F,{outcome}")
    assert rows_of(reading, "surgeries", "outcome") == ["released"]


@pytest.mark.parametrize(
    ("heading", "operated", "not_operated"),
    [
        ("Already sterilised", "No", "Yes"),
        ("Remarks", "ok", "Surgery postponed"),
        ("Outcome", "Released", "Too sick for surgery"),
    ],
)
def test_a_dog_that_was_not_operated_on_is_no_surgery(heading, operated, not_operated):
    reading = read(f"Date,Sex,{heading}\n14/03/2024,F,{operated}\n14/03/2024,M,{not_operated}")
    assert rows_of(reading, "surgeries", "sex") == ["female"]
    assert reading.left_out == 1


def test_a_pregnant_female_stays_pregnant_whatever_else_is_said():
    cells = ("Pregnant and lactating", "Yes - normal", "Lactating")
    reading = read("Date,Sex,Pregnant\n" + "\n".join(f"14/03/2024,F,{cell}" for cell in cells))
    assert rows_of(reading, "surgeries", "pregnant") == [True, True, False]


def test_pregnancies_in_the_remarks_are_pointed_out():
    reading = read("Date,Sex,Remarks\n14/03/2024,F,was pregnant\n14/03/2024,F,")
    assert says(reading, "choose pregnant for that column")


def test_an_area_called_total_is_an_area():
    reading = read(
        "Date,Caught from,Sex\n14/03/2024,Total,F\n14/03/2024,Kadma,M\n14/03/2024,Total,2"
    )
    assert rows_of(reading, "surgeries", "area") == ["Total", "Kadma"]
    assert not reading.problems


@pytest.mark.parametrize(
    "table",
    [
        "Month,Females (cumulative),Females,Males\nNov 2023,550,50,40",
        "Month,Females (target),Females (actual),Males (actual)\nNov 2023,550,50,40",
        "Month,Target,,Achieved,\n,Male,Female,Male,Female\nNov 2023,99,99,40,50",
        "Month,During the month,,Progressive,\n,Male,Female,Male,Female\nNov 2023,40,50,400,500",
        "Month,Caught,,Operated,,Released,\n,M,F,M,F,M,F\nNov 2023,44,55,40,50,39,49",
        "Month,Ward,Female,Male\nNov 2023,Kadma,50,40\nNov 2023,All wards,50,40",
    ],
)
def test_targets_and_running_totals_are_not_work_done(table):
    assert rows_of(read(table), "monthly_totals", "spayed", "castrated") == [(50, 40)]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Pups,% notched", "3,25"),
        ("Pups,Total notched", "3,5"),
        ("Male pups,Female pups,Total pups", "1,2,3"),
    ],
)
def test_shares_and_sums_are_not_more_dogs(headings, cells):
    reading = read(f"Date,Notched,Unnotched,{headings}\n14/03/2024,5,15,{cells}")
    assert rows_of(reading, "street_counts", "notched", "pups") == [(5, 3)]


@pytest.mark.parametrize(
    ("others", "cells", "dogs"), [("Owned,Stray", "20,100", 120), ("Pups", "9", 129)]
)
def test_dogs_divided_in_two_ways_are_counted_once(others, cells, dogs):
    reading = read(
        f"Date,Campaign,Male vaccinated,Female vaccinated,{others}\n14/03/2024,A,70,50,{cells}"
    )
    assert rows_of(reading, "vaccinations", "dogs") == [dogs]


def test_a_year_written_once_holds_for_a_short_return():
    reading = read("Year,Month,Spayed\n2023,November,5\n,December,6\n2024,January,7")
    assert rows_of(reading, "monthly_totals", "month") == ["2023-11-01", "2023-12-01", "2024-01-01"]


def test_an_abstract_and_a_staff_list_add_no_dogs():
    sheets = {
        "Abstract": grid("Month,Male,Female\nMar 2024,0,2"),
        "Kadma": grid("Date,Sex\n14/03/2024,F"),
        "Mango": grid("Date,Sex\n15/03/2024,F"),
        "Staff": grid("Name,Sex,Age,Date of joining\nA,M,24,14/03/2020"),
    }
    assert str(read(files.xlsx(sheets)).summary) == "2 surgeries, March 2024, 2 areas"


def test_a_day_of_catching_stands_in_and_says_so():
    assert says(read("Date caught,Sex\n14/03/2024,F"), 'taken from "Date caught"')


def test_small_daily_totals_are_not_ticks():
    days = "".join(f"{day}/03/2024,{1 + 2 * (day == 20)},1\n" for day in range(1, 21))
    reading = read(f"Date,Female,Male\n{days}")
    assert rows_of(reading, "monthly_totals", "spayed", "castrated") == [(22, 20)]


def test_a_sheet_that_may_be_an_extract_is_pointed_out():
    dogs = [["Date", "Sex"], *([f"{day}/03/2024", "F"] for day in range(13, 20))]
    reading = read(files.xlsx({"Register": dogs, "List": dogs[:4]}))
    assert [(p.sheet, "extract" in str(p.message)) for p in reading.problems] == [("List", True)]


def test_a_workbook_saved_as_a_web_page_keeps_its_sheets_names():
    table = "<table><tr><td>Date<td>Sex<tr><td>14<td>F</table>"
    page = "".join(
        f"<h1>Sheet {number}: <em>{name}</em></h1>{table}"
        for number, name in enumerate(("Mar-24", "Apr-24"), 1)
    )
    reading = read(f"<html><body>{page}</body></html>")
    assert rows_of(reading, "surgeries", "date") == ["2024-03-14", "2024-04-14"]


def test_a_walk_of_5_200_metres_is_not_five_metres():
    reading = read("Date;Length (metres);Notched;Unnotched\n14/03/2024;5.200;5;15")
    assert rows_of(reading, "street_counts", "km") == [pytest.approx(5.2)]
