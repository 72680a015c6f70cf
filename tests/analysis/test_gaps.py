from dataclasses import replace
from datetime import date

import pandas as pd
import pytest

from dogpop_core.analysis.gaps import open_gaps
from dogpop_core.analysis.register import short_months
from tests.analysis.losing import gap, losing
from tests.programmes import programme_of


def spays(dogs, month="2024-03", area="Hill", file="book.xlsx"):
    row = {"date": f"{month}-15", "sex": "female", "area": area, "file": file}
    return [row] * dogs


def still_lost(rows, *gaps):
    return sum(each.lost for each in open_gaps(losing(programme_of(surgeries=rows), *gaps)).each)


def short(rows, *gaps):
    return [str(month) for month in short_months(losing(programme_of(surgeries=rows), *gaps))]


MARCH = gap("surgeries/sex", 30, 10, "2024-03", "HILL ")


@pytest.mark.parametrize(
    ("later", "lost"),
    [
        ([], 10),
        (spays(4), 6),
        (spays(10), 0),
        (spays(10, area="Lake"), 10),
        (spays(10, month="2024-04"), 10),
    ],
)
def test_only_rows_of_its_own_month_and_area_close_a_gap(later, lost):
    assert still_lost(spays(30) + later, MARCH) == lost


def test_a_gap_of_cells_is_closed_by_cells_and_not_by_rows():
    unread = gap("surgeries/pregnant", 0, 30, "2024-03", "Hill", cells=True)
    assert still_lost(spays(30), unread) == 30
    assert still_lost([row | {"pregnant": False} for row in spays(30)], unread) == 0


def test_a_growing_workbook_repeats_its_gap_and_does_not_add_to_it():
    half = replace(MARCH, file="earlier.xlsx", last=date(2024, 3, 20), lost=4)
    assert still_lost(spays(30), half, MARCH, MARCH) == 10


def test_a_gap_after_now_is_ignored():
    assert still_lost(spays(30, month="2024-02"), MARCH) == 0


def test_the_gap_of_an_area_that_was_merged_away_stays_open_until_another_file_fills_it():
    merged = spays(100, area="Hills")
    assert still_lost(merged, MARCH) == 10
    assert still_lost(merged + spays(10, area="Hills", file="mended.xlsx"), MARCH) == 0


@pytest.mark.parametrize(
    ("kept", "lost", "withheld"), [(95, 5, False), (94, 6, True), (10, 2, False), (10, 3, True)]
)
def test_a_month_is_withheld_past_one_row_in_twenty_and_two_strays(kept, lost, withheld):
    assert bool(short(spays(kept), replace(MARCH, kept=kept, lost=lost))) == withheld


def test_a_months_loss_is_weighed_against_all_its_areas():
    assert short(spays(30) + spays(300, area="Lake"), MARCH) == []


def test_strays_in_month_after_month_add_up():
    months = ["2024-01", "2024-02", "2024-03"]
    rows = [row for month in months for row in spays(10, month)]
    strays = [gap("surgeries/sex", 10, 2, month, "Hill") for month in months]
    assert short(rows, *strays) == months
    assert short(rows + spays(500, "2024-04"), *strays) == []


def test_rows_with_no_date_are_spread_over_their_own_files_months():
    rows = spays(50, "2024-02") + spays(50) + spays(900, "2024-04", file="april.xlsx")
    assert short(rows, gap("surgeries/date", 100, 4, area="Hill")) == []
    assert short(rows, gap("surgeries/date", 100, 20, area="Hill")) == ["2024-02", "2024-03"]
    assert short(rows + spays(20), gap("surgeries/date", 100, 20, area="Hill")) == []


def test_one_lost_monthly_total_is_many_dogs_unless_single_dogs_stand_in_for_it():
    totals = {"month": "2024-03-01", "spayed": 50, "area": list("ABC")}
    lost = gap("monthly_totals/spayed", 0, 1, "2024-03", "Hill")
    alone = losing(programme_of(monthly_totals=totals), lost)
    assert list(short_months(alone)) == [pd.Period("2024-03")]
    assert not short_months(losing(programme_of(monthly_totals=totals, surgeries=spays(9)), lost))
