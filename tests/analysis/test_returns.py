from dataclasses import replace
from datetime import date, timedelta

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from dogpop_core.analysis.returns import UsualPeriod, usual_periods
from dogpop_core.presentation.returns import work_return
from tests.programmes import programme_of

PRICES = {"spay_cost": 1500, "castration_cost": 1000, "vaccination_cost": 200}
FIELDS = ("date", "sex", "area", "outcome", "vaccinated")
DOGS = [
    ("2024-01-10", "female", "Ward 10", "released", True),
    ("2024-01-20", "female", "Ward 2", "died", False),
    ("2024-01-20", "male", "Ward 2", None, None),
    ("2024-01-25", "female", "Ward 2", "not operated", None),
    ("2024-05-14", "male", "", "released", True),
]
# February is a monthly total, March is not on file, and April is marked as having had no work.
CLINIC = programme_of(
    PRICES,
    idle=[(date(2024, 4, 1), "")],
    surgeries=[dict(zip(FIELDS, dog, strict=True)) for dog in DOGS],
    monthly_totals=[
        {"month": "2024-02-01", "area": "Ward 2", "spayed": 30, "castrated": 20, "vaccinated": 60}
    ],
    vaccinations=[{"date": "2024-01-15", "area": "Lake", "dogs": 100}],
)


def test_the_return_counts_each_kind_of_work_at_its_own_price():
    assert work_return(CLINIC).total.to_dict() == {
        "spays": 32,
        "castrations": 22,
        "surgeries": 54,
        "vaccinated": 53,
        "vaccinations": 110,
        "deaths": 1,
        "cost": 32 * 1500 + 22 * 1000 + 110 * 200,
    }


def test_months_areas_and_the_bill_all_add_up_to_the_total():
    paid = work_return(CLINIC)
    for table in (paid.by_month, paid.by_area, paid.by_month_and_area):
        assert table.sum().to_dict() == paid.total.to_dict()
    assert paid.bill["cost"].sum() == paid.total["cost"]
    assert list(paid.by_area.index) == ["Lake", "Ward 2", "Ward 10", ""]


def test_a_month_not_on_file_is_unknown_and_a_month_with_no_work_is_zero():
    paid = work_return(CLINIC)
    assert paid.by_month.loc["2024-03"].isna().all()
    assert (paid.by_month.loc["2024-04"] == 0).all()
    assert list(map(str, paid.missing_months)) == ["2024-03"]


def test_single_dogs_are_counted_to_the_day_with_both_ends_included():
    assert work_return(CLINIC, date(2024, 1, 10), date(2024, 1, 19)).total["surgeries"] == 1
    assert work_return(CLINIC, date(2024, 1, 11), date(2024, 1, 20)).total["surgeries"] == 2
    assert work_return(CLINIC, date(2024, 1, 26), date(2024, 1, 31)).total["surgeries"] == 0


def test_a_monthly_total_goes_whole_to_the_period_that_holds_its_last_day():
    before = work_return(CLINIC, date(2024, 1, 1), date(2024, 2, 14))
    after = work_return(CLINIC, date(2024, 2, 15), date(2024, 2, 29))
    assert np.isnan(before.by_month.loc["2024-02", "surgeries"])
    assert list(before.cut_totals.values()) == [False]
    assert after.total["surgeries"] == 50
    assert list(after.cut_totals.values()) == [True]
    assert not work_return(CLINIC).cut_totals


@settings(max_examples=20, derandomize=True, deadline=None)
@given(st.dates(date(2023, 12, 20), date(2024, 6, 10)))
def test_returns_that_follow_one_another_pay_for_each_dog_once(day):
    before = work_return(CLINIC, date(2023, 1, 1), day).total.fillna(0)
    after = work_return(CLINIC, day + timedelta(days=1), date(2024, 12, 31)).total.fillna(0)
    assert (before + after).to_dict() == work_return(CLINIC).total.to_dict()


def test_deaths_are_unknown_where_the_records_give_no_outcomes():
    assert np.isnan(work_return(CLINIC).by_month.loc["2024-02", "deaths"])
    assert work_return(CLINIC).without_outcome == 50
    bare = work_return(programme_of(surgeries=[{"date": "2024-01-10", "sex": "male"}]))
    assert np.isnan(bare.total["deaths"])
    assert bare.presumed_vaccinated == 1


def test_a_programme_that_only_vaccinates_has_a_return():
    paid = work_return(programme_of(PRICES, vaccinations=[{"date": "2024-01-15", "dogs": 40}]))
    assert paid.total["cost"] == 8000
    assert np.isnan(paid.total["surgeries"])


def test_the_usual_periods_end_with_the_last_month_on_file():
    periods = usual_periods(CLINIC)
    assert periods[UsualPeriod.MONTH] == (date(2024, 5, 1), date(2024, 5, 31))
    assert periods[UsualPeriod.FINANCIAL_YEAR][0] == date(2024, 4, 1)
    assert periods[UsualPeriod.TWELVE_MONTHS][0] == date(2024, 1, 1)


def test_a_new_contract_leaves_earlier_bills_alone():
    later = replace(
        CLINIC, settings=CLINIC.settings.updated({"spay_cost_from": "2024-01-15: 2000"})
    )
    before = date(2024, 1, 1), date(2024, 1, 14)
    assert work_return(later, *before).bill.equals(work_return(CLINIC, *before).bill)
    paid = work_return(later)
    assert paid.bill.loc["spays"].to_numpy().tolist() == [
        [date(2024, 1, 1), 1, 1500, 1500],
        [date(2024, 1, 15), 31, 2000, 62_000],
    ]
    assert paid.bill["cost"].sum() == paid.total["cost"] == paid.by_area["cost"].sum()
    assert not paid.blends_prices


def test_a_total_across_a_change_of_price_is_spread_evenly_over_its_days():
    year = [{"month": "2023-01-01", "last_month": "2023-12-01", "spayed": 365}]
    month = [{"month": "2024-04-01", "spayed": 30}]
    prices = PRICES | {"spay_cost_from": "2023-10-20: 2000; 2024-04-16: 3000"}
    paid = work_return(programme_of(prices, monthly_totals=year + month))
    assert paid.by_month["cost"].dropna().tolist() == [292 * 1500 + 73 * 2000, 30 * 2500]
    assert paid.blends_prices
