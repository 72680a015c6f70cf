from datetime import date

import pandas as pd
import pytest

from dogpop_core.analysis.register import all_totals, register, vaccinations_without_surgery
from tests.programmes import programme_of

YEAR = pd.period_range("2020-01", "2020-12", freq="M")


def total(first, last=None, unsexed=None, area="", **counts):
    months = {"month": pd.Timestamp(first), "last_month": pd.Timestamp(last)}
    return {**months, "unsexed": unsexed, "area": area, **counts}


def year(unsexed=None, area="", **counts):
    return total("2020-01", "2020-12", unsexed, area, **counts)


def each_month(months, dogs, area=""):
    days = [month.start_time for month in months for _ in range(dogs)]
    return {"date": days, "sex": "female", "area": area}


def work(*totals, **others):
    """The surgeries in each month of 2020, and each difference as stated, finer and made up."""
    programme = programme_of(monthly_totals=list(totals), **others)
    differences = [(d.stated, d.finer, d.made_up) for d in all_totals(programme).differences]
    return register(programme).monthly(YEAR).round(6).tolist(), differences


def test_years_are_kept_whole_and_are_spread_for_the_model():
    years = [total("2023-04", "2024-03", 4105), total("2024-04", "2025-03", 4620)]
    found = register(programme_of(monthly_totals=years))
    assert found.as_json() == {
        "females": 0, "males": 0, "unsexed": 8725, "released": 8725,
        "first": date(2023, 4, 1), "last": date(2025, 3, 31),
    }  # fmt: skip
    assert found.recent_effort("unsexed") == 385
    assert found.entries.query("sex == 'unsexed'")["surgeries"].tolist() == [4105, 4620]
    assert found.by_month["released_vaccinated"].sum() == pytest.approx(8725)
    assert [len(months) for months in (found.known, found.complete, *found.spread)] == [
        24,
        24,
        12,
        12,
    ]


def test_what_finer_records_leave_goes_to_the_other_months():
    quarter, march = total("2020-01", "2020-03", 70), total("2020-03", None, 50)
    found = work(year(1200), quarter, march, surgeries=each_month(YEAR[-1:], 10))
    assert found == ([10, 10, 50, *[140] * 8, 10], [])


def test_a_total_that_finer_records_cover_is_unused_and_its_difference_is_kept():
    for area in ("", "North"):
        assert work(year(30), surgeries=each_month(YEAR, 2, area)) == ([2] * 12, [(30, 24, False)])
    assert work(year(24), surgeries=each_month(YEAR, 2)) == ([2] * 12, [])


def test_what_is_left_is_never_below_nothing():
    found = work(year(100), total("2020-01", "2020-06", 120))
    assert found == ([20] * 6 + [0] * 6, [(100, 120, False)])


@pytest.mark.parametrize(
    ("whole", "part", "expected"),
    [
        ({"spayed": 70, "castrated": 50}, {"spayed": 10, "castrated": 20}, [70, 50, 0]),
        ({"unsexed": 120}, {"spayed": 10, "castrated": 20}, [10, 20, 90]),
        ({"spayed": 80, "castrated": 40}, {"unsexed": 30}, [60, 30, 30]),
        ({"spayed": 80}, {"spayed": 10, "castrated": 20}, [80, 20, 0]),
        ({"spayed": 50, "unsexed": 70}, {"spayed": 10, "castrated": 20}, [50, 20, 50]),
    ],
)
def test_each_sex_is_taken_from_its_own_figure(whole, part, expected):
    found = register(programme_of(monthly_totals=[year(**whole), total("2020-05", **part)]))
    assert [found.total(sex) for sex in ("female", "male", "unsexed")] == expected


def test_a_citys_total_keeps_the_work_of_areas_that_have_no_records():
    assert work(year(1200), year(840, "North")) == ([100] * 12, [(1200, 840, True)])
    one_ward = each_month(YEAR[:6], 2, "North")
    assert work(year(1212), surgeries=one_ward) == ([102] * 6 + [100] * 6, [(1212, 12, True)])


def test_areas_that_are_the_whole_city_replace_its_total():
    wards = year(600, "North"), year(588, "South")
    assert work(year(1200), *wards) == ([99] * 12, [(1200, 1188, False)])
    halves = [total("2020-07", "2020-12", 240, area) for area in ("North", "South")]
    assert work(year(1200), *halves) == ([120] * 6 + [80] * 6, [])
    month = [total("2020-01", None, n, area) for n, area in ((9, ""), (4, "North"), (5, "South"))]
    assert work(*month)[0][0] == 9


def test_the_citys_months_are_taken_out_of_the_areas_years():
    half = total("2020-01", "2020-06", 720)
    assert work(year(900, "North"), year(300, "South"), half) == ([120] * 6 + [80] * 6, [])
    assert work(year(120, "North"), half) == ([120] * 6 + [10] * 6, [])


def test_calendar_and_financial_years_count_their_shared_months_once():
    financial = total("2020-04", "2021-03", 1500)
    found = register(programme_of(monthly_totals=[financial, year(1200)]))
    assert found.total("unsexed") == 1200 + 600
    assert [span.guessed for span in found.entries["span"].unique()] == [False, True]
    both = programme_of(monthly_totals=[financial, year(1200), total("2021-01", "2021-12", 1800)])
    assert (register(both).total("unsexed"), all_totals(both).differences) == (3000, ())


def test_months_with_no_work_get_none():
    idle = [(date(2020, 4, 1), ""), (date(2020, 5, 1), ""), (date(2020, 6, 1), "North")]
    assert work(year(1000), idle=idle)[0] == [100] * 3 + [0, 0] + [100] * 7
    assert work(year(900, "North"), idle=idle)[0] == [100] * 3 + [0] * 3 + [100] * 6


def test_a_years_vaccinations_are_shared_among_its_months_in_whole_dogs():
    doses = vaccinations_without_surgery(programme_of(monthly_totals=[year(100, vaccinated=350)]))
    assert (doses["dogs"].sum(), set(doses["dogs"])) == (250, {20, 21})
    assert doses["date"].dt.month.tolist() == list(range(1, 13))
