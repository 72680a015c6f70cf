"""Totals for any period. In these tables " / " parts the rows, and "|" the cells."""

import shlex
from datetime import date

import pytest

from dogpop_core.records.cells.periods import Calendar, read_span
from dogpop_core.records.merge import Ledger, combine
from dogpop_core.records.schema.kinds import MONTHLY_TOTALS
from dogpop_core.records.schema.problems import Effect
from dogpop_core.records.writing import export
from tests.records.files import read, rows_of, says, table


def totals(reading, *fields):
    rows = rows_of(reading, "monthly_totals", "month", "last_month", *(fields or ["unsexed"]))
    return [(first[:7], last and last[:7], *rest) for first, last, *rest in rows]


def dogs(reading):
    return rows_of(reading, "monthly_totals", "unsexed")


def answered(text, reply=0):
    """The table read again with the flags that its refusal offers."""
    lines = str(table(text).terminal_refusal(alone=True)).splitlines()
    flags = [shlex.split(line)[1::2] for line in lines if line.lstrip().startswith("--map")]
    return table(text, *flags[reply])


PERIODS = {
    "2020": ("2020-01", "2020-12"),
    "2019-20": ("2019-04", "2020-03"),
    "2019/2020": ("2019-04", "2020-03"),
    "FY20": ("2019-04", "2020-03"),
    "F.Y. 2019–20*": ("2019-04", "2020-03"),
    "1999-00": ("1999-04", "2000-03"),
    "2015-2018": ("2015-01", "2018-12"),
    "2015-16 to 2018-19": ("2015-04", "2019-03"),
    "Q1 2020": ("2020-01", "2020-03"),
    "Q1 FY21": ("2020-04", "2020-06"),
    "2do trimestre de 2020": ("2020-04", "2020-06"),
    "Oct-Mar 2021": ("2020-10", "2021-03"),
    "Apr 13 - Mar 17": ("2013-04", "2017-03"),
    "01/04/2022 to 31/03/2023": ("2022-04", "2023-03"),
    "2024 (till Aug)": ("2024-01", "2024-08"),
    "2024-25 (up to Jan)": ("2024-04", "2025-01"),
    "2019 (from Sep)": ("2019-09", "2019-12"),
    "अप्रैल 2019 से मार्च 2020 तक": ("2019-04", "2020-03"),
}


def test_a_period_is_read_however_it_is_written():
    spans = {text: read_span(text, Calendar()) for text in PERIODS}
    assert {text: (f"{s.first:%Y-%m}", f"{s.last:%Y-%m}") for text, s in spans.items()} == PERIODS


@pytest.mark.parametrize(("start", "first"), [(7, date(2019, 7, 1)), (1, date(2020, 1, 1))])
def test_a_financial_year_starts_in_the_month_that_is_set(start, first):
    assert read_span("FY20", Calendar(start)).first == first


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("2010-11|1 / 2011-12|2", [("2010-04", "2011-03", 1), ("2011-04", "2012-03", 2)]),
        ("2011-11|1 / 2011-12|2", [("2011-11", None, 1), ("2011-12", None, 2)]),
        ("2011-12-01|1 / 2012-13|2", [("2011-04", "2012-03", 1), ("2012-04", "2013-03", 2)]),
        ("2023|9 / Up to Aug 2024|5", [("2023-01", "2023-12", 9), ("2024-01", "2024-08", 5)]),
        (
            "2022|1.2 lakh / Jan 2023|1,12,400",
            [("2022-01", "2022-12", 120_000), ("2023-01", None, 112_400)],
        ),
    ],
)
def test_a_cell_is_read_by_its_column(rows, expected):
    assert totals(table(f"Period|Dogs sterilised / {rows}")) == expected


def test_a_lone_period_that_may_be_a_month_is_asked_about():
    text = "Period|Sterilised / 2011-12|100"
    assert [totals(answered(text, n))[0][:2] for n in (0, 1)] == [
        ("2011-04", "2012-03"),
        ("2011-12", None),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "From|To|Sterilisations / Apr 2019|Mar 2020|30 / 2020-04-01|2021-03-01|70",
        "From|To|Sterilised / 2019|2020|30 / 2020|2021|70",
        "Item|2019-20|2020-21|Total / Dogs caught|40|80|120 / Dogs sterilised|30|70|100",
        "FY|Target|Dogs sterilised|Cost|Dog bites / FY20|50|30|90|7 / FY21|50|70|99|9",
        "वित्तीय वर्ष|नसबंदी किए गए कुत्तों की संख्या / 2019-20|३० / 2020-21|७०",
        "fy_2020_21|fy_2019_20|Item / 70|30|Dogs sterilised",
        "Year ending|Dogs sterilised / 31/03/2020|30 / 31/03/2021|70",
        "Year|Cumulative sterilisations / 2019-20|30 / 2020-21|100",
        "Year|Sterilised|Total sterilised / 2019-20|30|30 / 2020-21|70|100",
        "City|Year|ABC surgeries / Testpur|2019-20|30 / Testpur|2020-21|70",
    ],
)
def test_the_same_two_years_in_any_layout(text):
    reading = table(text)
    assert totals(reading, "unsexed", "area") == [
        ("2019-04", "2020-03", 30, ""),
        ("2020-04", "2021-03", 70, ""),
    ]
    assert not reading.problems


@pytest.mark.parametrize(
    "text",
    [
        "Ward|Sex|2019|2020 / A|Male|1|2 / |Female|3|4 / B|Male|5|6 / |Female|7|8",
        "Ward|2019||2020| / |Male|Female|Male|Female / A|1|3|2|4 / B|5|7|6|8",
        "Year|Ward|Castrated|Spayed / 2019|A|1|3 / |B|5|7 / 2020|A|2|4 / |B|6|8 / |All wards|8|12",
    ],
)
def test_years_by_area_and_sex(text):
    found = sorted(row[:1] + row[2:] for row in totals(table(text), "area", "castrated", "spayed"))
    assert found == [
        ("2019-01", "A", 1, 3),
        ("2019-01", "B", 5, 7),
        ("2020-01", "A", 2, 4),
        ("2020-01", "B", 6, 8),
    ]


@pytest.mark.parametrize(
    "body",
    [
        "Zone|2019|2020 / Zone 1|1|2 / Zone 2|3|4 / Total|4|6",
        "Year|Zone 1|Zone 2 / 2019|1|3 / 2020|2|4",
    ],
)
def test_a_title_says_what_bare_numbers_count(body):
    found = sorted(rows_of(table(f"Dogs sterilised / {body}"), "monthly_totals", "area", "unsexed"))
    assert found == [("Zone 1", 1), ("Zone 1", 2), ("Zone 2", 3), ("Zone 2", 4)]
    assert not table(body).tables


def test_what_a_total_has_beyond_its_sexes_is_unsexed():
    reading = table("Year|Male|Female|Total / 2019|NA|NA|500 / 2020|300|350|700 / 2021|4|5|9")
    assert rows_of(reading, "monthly_totals", "castrated", "spayed", "unsexed") == [
        (None, None, 500),
        (300, 350, 50),
        (4, 5, None),
    ]
    assert [(p.row, p.effect) for p in reading.problems] == [(3, Effect.POINTED_OUT)]


def test_no_period_runs_into_the_future_or_lacks_a_start():
    reading = table("Year|Sterilised / Up to 2023|9000 / 2025-26|100 / 2026-27|5 / 2025 (target)|7")
    assert totals(reading) == [("2025-04", "2025-06", 100)]
    assert combine([reading]).last_date == date(2025, 6, 30)
    assert [p.message.code for p in reading.problems] == [
        "no-start",
        "not-over-yet",
        "in-the-future",
        "only-planned",
    ]


def test_a_title_says_where_the_last_year_stops():
    reading = table("Progress (as on 31 August 2024) / Year|Sterilised / 2023-24|9 / 2024-25|4")
    assert totals(reading)[1] == ("2024-04", "2024-08", 4)


def test_a_period_that_straddles_the_last_day_is_left_out():
    records = combine([table("Year|Sterilised / 2019|9 / 2020|4")])
    assert records.until(date(2020, 11, 30)).last_date == date(2019, 12, 31)


@pytest.mark.parametrize(
    "text",
    [
        "Dogs vaccinated / Year|Male|Female / 2019|100|90 / 2020|200|80",
        "Year|Vaccinations|Male|Female / 2019|190|100|90 / 2020|280|200|80",
        "ABC programme: dogs caught / Year|Dogs / 2019|100 / 2020|200",
        "Year|Dogs to be sterilised / 2019|100 / 2020|200",
        "Year|Dogs / 2012|15000 / 2019|18000",
    ],
)
def test_other_yearly_figures_are_not_taken_for_surgeries(text):
    assert not table(text).tables


def test_growth_is_no_running_total_but_a_steady_climb_is_asked_about():
    def yearly(figures):
        return "Year|Sterilised / " + " / ".join(f"{2018 + n}|{x}" for n, x in enumerate(figures))

    for growth in ([900, 3600, 5200, 6500, 7500], [1200, 1800, 2600, 3900, 5200]):
        assert dogs(table(yearly(growth))) == growth
        assert says(table(yearly(growth)), 'write "cumulative" in the heading')
    advised = yearly([4100, 9300, 11000, 16900]).replace("Sterilised", "Sterilised cumulative")
    assert dogs(table(advised)) == [4100, 5200, 1700, 5900]
    running = yearly([1000, 2100, 3000, 4200])
    assert dogs(answered(running)) == [1000, 1100, 900, 1200]
    assert dogs(answered(running, 1)) == [1000, 2100, 3000, 4200]
    assert says(table(f"{running} / Total|4200"), "running totals")


@pytest.mark.parametrize("mark", ["¹", "[1]", " (a)", "#", " (P)", " (Prov.)", "²*"])
def test_a_footnotes_mark_is_no_part_of_a_year_or_a_figure(mark):
    reading = table(f"Year|Sterilised / 2021{mark}|4100 / 2022|2900{mark}")
    assert totals(reading) == [("2021-01", "2021-12", 4100), ("2022-01", "2022-12", 2900)]


@pytest.mark.parametrize(("last", "expected"), [(2400, 4600), (2401, 9201)])
def test_a_row_that_adds_up_the_zones_in_every_year_is_the_city(last, expected):
    reading = table(
        "Zone|Year|Sterilised / East|2021|1000 / West|2021|1200 / Testpur|2021|2200"
        f" / East|2022|900 / West|2022|1500 / Testpur|2022|{last}"
    )
    assert sum(dogs(reading)) == expected


def test_two_areas_with_the_same_work_are_both_counted():
    rows = [f"{z}|{y}|{sex}|500" for y in (2021, 2022) for z in "AB" for sex in ("Female", "Male")]
    reading = table(" / ".join(["Zone|Year|Sex|Dogs sterilised", *rows]))
    assert sum(rows_of(reading, "monthly_totals", "spayed")) == 2000


def test_a_first_running_total_that_holds_earlier_years_is_not_one_years_work():
    reading = table(
        "Period|Sterilised / Up to Mar 2020|50000 / Up to Mar 2021|52100 / Up to Mar 2022|53000"
    )
    assert totals(reading) == [("2020-04", "2021-03", 2100), ("2021-04", "2022-03", 900)]
    assert [(p.row, p.effect) for p in reading.problems] == [(2, Effect.LEFT_OUT)]


@pytest.mark.parametrize("day", ["Mar {}", "{}-03-31"])
def test_a_years_dogs_under_one_month_are_doubted_and_the_first_answer_is_years(day):
    text = "Month|Spayed|Castrated / " + " / ".join(
        f"{day.format(y)}|900|800" for y in (2019, 2020, 2021)
    )
    assert totals(answered(text), "spayed")[::2] == [
        ("2018-04", "2019-03", 900),
        ("2020-04", "2021-03", 900),
    ]
    assert totals(answered(text, -1), "spayed")[0] == ("2019-03", None, 900)


def test_unknown_headings_are_mapped_to_period_and_sterilised():
    reading = table("wann|wieviele / 2019|100", "wann=period", "wieviele=sterilised")
    assert totals(reading) == [("2019-01", "2019-12", 100)]


def test_an_export_of_periods_imports_again_to_the_same_rows():
    first = table("Period|Male|Female|Total / 2019-20|||50 / Jan 2021|1|2|3 / 2022|4|5|20")
    again = read(export.workbook(combine([first])))
    fields = "spayed", "castrated", "unsexed"
    assert totals(again, *fields) == totals(first, *fields)


def taken(*texts):
    ledger = Ledger()
    outcomes = [ledger.take(step, table(text)) for step, text in enumerate(texts, 1)]
    return outcomes[-1], ledger.standing(MONTHLY_TOTALS)


def test_a_total_for_the_same_period_replaces_the_old_and_says_so():
    outcome, rows = taken("Year|Sterilised / 2019|9 / 2020|4", "Year|Sterilised / 2019|9 / 2020|6")
    assert (outcome.undecided, sorted(rows["unsexed"])) == (False, [6, 9])
    assert "4 surgeries become 6" in str(outcome.remarks[0].message)


def test_other_days_of_a_month_do_not_replace_it_unasked():
    outcome, _rows = taken("Date|Spayed / 3 Mar 2024|9", "Date|Spayed / 20 Mar 2024|6")
    assert outcome.undecided


@pytest.mark.parametrize(
    ("finer", "differs"),
    [
        ("H1 2020|40 / H2 2020|50", True),
        ("H1 2020|40 / H2 2020|60", False),
        ("H1 2020|40", False),
        ("Jan 2020|140", True),
    ],
)
def test_a_total_that_differs_from_finer_records_is_kept_and_pointed_out(finer, differs):
    outcome, rows = taken("Year|Sterilised / 2020|100", f"Period|Sterilised / {finer}")
    assert len(rows) == 1 + finer.count("|")
    assert [remark.message.code for remark in outcome.remarks] == ["period-differs"] * differs
