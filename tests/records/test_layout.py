import pytest

from tests.records import files
from tests.records.files import grid, read, rows_of, says

THREE = [("2024-03-14", "female"), ("2024-03-14", "male"), ("2024-03-15", "female")]


def dogs(reading, *more):
    return rows_of(reading, "surgeries", "date", "sex", *more)


LAYOUTS = {
    "titles and a table that starts mid-sheet": """
        ,Municipal Corporation
        ,Ward,12,Month,March

        ,,S.No.,Date,Tag,Sex
        ,,1,14/03/2024,K1,F

        ,,2,14/03/2024,K2,M
        ,,3,15/03/2024,K3,F
        """,
    "column numbers, totals and signatures": """
        Sl,Date,Tag,Sex
        1,2,3,4
        1,14/03/2024,K1,F
        2,14/03/2024,K2,M
        ,14/03/2024,Total,2
        3,15/03/2024,K3,F
        4,,,
        March total,,,3
        कुल,,3,
        ,Males,1
        ,Checked by,,Veterinary Officer
        Date:,,Place:,Signature:
        """,
    "units under the headings": """
        Date,Sex,Weight
        (dd/mm/yyyy),(M/F),(kg)
        14/03/2024,F,12
        14/03/2024,M,14
        15/03/2024,F,9
        """,
    "headings and titles repeated on each page": """
        Register 2024
        Date,Tag,Sex
        14/03/2024,K1,F
        ,Carried forward,1
        Page 2
        Register 2024
        DATE,TAG,SEX
        14/03/2024,K2,M
        Date,Tag,Sex
        15/03/2024,K3,F
        """,
    "a second table with its columns in another order": """
        Date,Tag,Sex
        14/03/2024,K1,F
        14/03/2024,K2,M
        Gender,Surgery date,Tattoo
        F,15/03/2024,K3
        """,
    "a summary above and below": """
        Month,Males,Females
        Mar-24,1,2

        Date,Tag,Sex
        14/03/2024,K1,F
        14/03/2024,K2,M
        15/03/2024,K3,F

        Ward,Dogs
        North,3
        """,
    "a summary at the side": """
        Date,Tag,Sex,,,
        14/03/2024,K1,F,,Females,2
        14/03/2024,K2,M,,Total,3
        15/03/2024,K3,F,,,
        """,
    "tables side by side": """
        Date,Sex,,Date,Sex
        14/03/2024,F,,15/03/2024,F
        14/03/2024,M,,,
        """,
    "two rows of headings with ticks": """
        Date of,,Sex,,Remarks
        Catching,Surgery,M,F,
        13/03/2024,14/03/2024,,✓,
        13/03/2024,14/03/2024,x,,
        13/03/2024,15/03/2024,-,1,
        """,
    "a group over only some headings": """
        ,,Sex,
        Date,Tag,Male,Female
        14/03/2024,K1,0,1
        14/03/2024,K2,1,0
        15/03/2024,K3,0,1
        """,
    "one column for female": "date,Female\n2024-03-14,1\n2024-03-14,0\n2024-03-15,1",
    "the procedure tells the sex": "date,Procedure\n2024-03-14,OHE\n2024-03-14,Castration\n"
    "2024-03-15,spay",
    "ditto marks": "date,sex\n14/03/2024,F\n-do-,M\n15/03/2024,F",
    "a caption for each day": """
        Tag,Sex,Age
        Date: 14/03/2024
        K1,F,2
        K2,M,3
        15 March 2024
        K3,F,1
        """,
    "a date row over rows with no date": """
        Date,Tag,Sex
        14/03/2024,,
        ,K1,F
        ,K2,M
        15/03/2024,,
        ,K3,F
        """,
    "days under a month's title": "ABC register for March 2024\nDate,Sex\n14,F\n14,M\n15th,F",
    "days under a caption": "Year 2024-25\nDay,Tag,Sex\nMarch 2024\n14,K1,F\n14,K2,M\n15,K3,F",
    "a financial year": "Register 2023-24\nDate,Sex\n14-Mar,F\n14/3,M\nMar 15,F",
    "day, month and year apart": "Day,Month,Year,Sex\n14,3,2024,F\n14,Mar,2024,M\n15,मार्च,2024,F",
    "labelled titles on each page": """
        Month:,February 2024,Clinic:,East
        Date,Tag,Sex
        Month:,March 2024,Clinic:,East
        Date,Tag,Sex
        14,K1,F
        14,K2,M
        15,K3,F
        """,
    "a section for each sex": """
        Females
        Date,Tag,Age
        14/03/2024,K1,2
        15/03/2024,K3,2
        Males
        14/03/2024,K2,2
        """,
}


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_each_layout_holds_the_same_three_dogs(text):
    reading = read(text)
    assert sorted(dogs(reading)) == THREE
    assert (list(reading.tables), reading.problems) == (["surgeries"], ())


def test_rows_that_are_passed_over_are_counted_and_named():
    reading = read("date,tag,sex\n2024-03-14,K1,F\nTotal,1,\nSigned by the vet,,")
    assert says(reading, "1 row holding a total: row 3")
    assert says(reading, "1 row holding a caption or note: row 4")


def test_a_name_that_only_contains_total_is_a_dog():
    reading = read("ward,date,sex,procedure\nTotal Mall,2024-03-14,F,total hysterectomy")
    assert dogs(reading, "area") == [("2024-03-14", "female", "Total Mall")]


def test_a_date_written_once_a_day_is_filled_down_and_said():
    reading = read("date,sex\n14/03/2024,F\n,M\n,M\n15/03/2024,F\n,F")
    assert [day for day, _ in dogs(reading)] == ["2024-03-14"] * 3 + ["2024-03-15"] * 2
    assert says(reading, "3 blank cells took the value above")


def test_one_missing_date_is_not_filled_in():
    reading = read("date,sex\n14/03/2024,F\n,M\n15/03/2024,F")
    assert [(p.row, p.column) for p in reading.problems] == [(3, "date")]
    assert reading.left_out == 1


@pytest.mark.parametrize(
    "sheets",
    [
        {"Females": "Date,Tag\n14/03/2024,K1\n15/03/2024,K3", "Males": "Date,Tag\n14/03/2024,K2"},
        {"Spays": "Date,Age\n14/03/2024,2\n15/03/2024,2", "Neuters": "Date,Age\n14/03/2024,2"},
        {"Mar-24": "Date,Sex\n14,F\n14,M\n15,F", "Apr-24": "Date,Sex"},
        {"14.03.2024": "Tag,Sex\nK1,F\nK2,M", "15.03.2024": "Tag,Sex\nK3,F"},
        {"Page 1": "Date,Tag,Sex\n14/03/2024,K1,F", "Page 2": "14/03/2024,K2,M\n15/03/2024,K3,F"},
        {
            "All": "Date,Tag,Sex\n14/03/2024,K1,F\n14/03/2024,K2,M\n15/03/2024,K3,F",
            "Females": "Date,Tag,Sex\n14/03/2024,K1,F\n15/03/2024,K3,F",
            "By ward": "Ward,Male,Female,Total\nNorth,1,2,3\nSouth,0,0,0",
            "No year": "Month,Male,Female\nMarch,1,2",
            "By day": "Date,Dogs\n14/03/2024,2\n15/03/2024,1",
            "By month": "Month,Spayed,Castrated\nMar 2024,2,1\nApr 2024,0,0\nTotal,2,1",
        },
    ],
    ids=lambda sheets: next(iter(sheets)),
)
def test_sheets_hold_the_same_three_dogs(sheets):
    reading = read(files.xlsx({name: grid(text) for name, text in sheets.items()}))
    assert sorted(dogs(reading, "area")) == [(*dog, "") for dog in THREE]
    assert (list(reading.tables), reading.problems) == (["surgeries"], ())


@pytest.mark.parametrize(
    ("names", "areas"),
    [
        (["Old City", "Bani Park"], ["Old City", "Bani Park"]),
        (["Ward 1", "Ward 2"], ["Ward 1", "Ward 2"]),
        (["Sodala Mar 24", "Civil Lines - March 2024"], ["Sodala", "Civil Lines"]),
        (["Sheet1", "Sheet2"], ["", ""]),
        (["ABC Jan", "ABC Feb"], ["", ""]),
        (["2023", "2024"], ["", ""]),
        (["Week 1", "Week 2"], ["", ""]),
    ],
)
def test_sheet_names_are_areas_only_if_they_name_places(names, areas):
    sheets = {
        name: [["date", "sex"], ["2024-03-14", s]] for name, s in zip(names, "FM", strict=True)
    }
    assert rows_of(read(files.excel_xml(sheets)), "surgeries", "area") == areas


@pytest.mark.parametrize(
    "text",
    [
        "Ward: Old City\ndate,sex\n2024-03-14,F\nWard: Sodala\ndate,sex\n2024-03-14,M",
        "date,tag,sex\nOld City\n2024-03-14,K1,F\nSodala\n2024-03-14,K2,M",
    ],
)
def test_titles_and_captions_give_the_area(text):
    assert rows_of(read(text), "surgeries", "area") == ["Old City", "Sodala"]


def test_a_summary_adds_only_months_that_the_register_lacks_and_is_checked_against_it():
    summary = grid("Month,Females,Males\nFeb 2024,40,20\nMar 2024,5,0")
    reading = read(files.xlsx({"Dogs": grid("date,sex\n2024-03-14,F"), "Summary": summary}))
    assert rows_of(reading, "monthly_totals", "month", "spayed") == [("2024-02-01", 40)]
    assert "says 5 females, but the register lists 1" in str(reading.problems[0].message)


def test_a_master_sheet_with_no_tags_is_not_counted_twice():
    head, rows = [["date", "sex"]], [[f"2024-03-{day}", "F"] for day in range(10, 22)]
    sheets = {"Early": head + rows[:5], "Late": head + rows[5:], "All": head + rows}
    reading = read(files.xlsx(sheets))
    assert len(dogs(reading)) == 12
    assert says(reading, 'Sheet "All" only repeats 12 rows')


def test_a_sheet_that_lacks_a_column_is_reported_and_not_dropped_in_silence():
    march, april = "date,tag,sex,ward\n2024-03-14,K1,F,1", "date,tag,??,ward\n2024-04-14,K2,F,1"
    reading = read(files.xlsx({"March": grid(march), "April": grid(april)}))
    assert (reading.left_out, reading.problems[0].sheet) == (1, "April")
    assert "needs a column for sex" in str(reading.problems[0].message)


def test_months_across_the_page_are_read_like_months_down_it():
    reading = read("Return for 2024\n,Jan,Feb,Mar,Total\nSpayed,10,20,30,60\nCastrated,1,2,3,6")
    assert rows_of(reading, "monthly_totals", "month", "spayed", "castrated") == [
        ("2024-01-01", 10, 1),
        ("2024-02-01", 20, 2),
        ("2024-03-01", 30, 3),
    ]
