"""Totals for several months are shown whole, wherever work on file is shown."""

from datetime import date

import numpy as np

from dogpop_core.analysis.breeding import examinations
from dogpop_core.analysis.on_file import on_file, similar_areas
from dogpop_core.analysis.register import register
from dogpop_core.analysis.returns import UsualPeriod, usual_periods
from dogpop_core.charts.surgeries import surgeries_by_month
from dogpop_core.presentation import returns
from dogpop_core.presentation.breeding import BREEDING
from dogpop_core.presentation.periods import periods_table
from dogpop_core.presentation.surgeries import SURGERIES
from dogpop_core.presentation.tables import worded
from dogpop_core.report.returns import return_sheets
from tests.analysis.test_overlaps import total, year
from tests.programmes import programme_of, said_on

PRICES = {"spay_cost": 1500, "castration_cost": 1000, "vaccination_cost": 200}
YEARS = programme_of(
    PRICES, monthly_totals=[total("2022-04", "2023-03", 3480), total("2024-04", "2025-03", 4620)]
)
MIXED = programme_of(
    PRICES,
    monthly_totals=[year(1200, vaccinated=2400), total("2020-12", spayed=60, castrated=40)],
    vaccinations=[{"date": "2020-03-05", "dogs": 50}],
)


def said(paid):
    return " ".join(finding.text for finding in returns.findings(paid))


def bars(programme):
    chart = surgeries_by_month(register(programme))
    return list(map(str, chart.series[0].x)), {str(s.name): s.y.tolist() for s in chart.series}


def test_a_return_has_one_line_for_a_longer_total_and_costs_its_unsexed_dogs():
    paid = returns.work_return(MIXED)
    shown = worded(returns.with_total(paid, paid.by_month))
    assert shown["Period"].tolist() == ["2020 (the rest)", "Mar 2020", "Dec 2020", "Total"]
    assert shown["Sex not recorded"].tolist() == ["1,100", "unknown", "0", "1,100"]
    assert paid.total["cost"] == 60 * 1500 + 40 * 1000 + 1100 * 1250 + (1100 + 50) * 200
    for table in (paid.by_area, paid.by_month_and_area):
        assert table.sum().to_dict() == paid.total.fillna(0).to_dict()
    assert paid.bill["cost"].sum() == paid.total["cost"]
    assert "priced halfway" in said(paid)


def test_a_return_that_cuts_a_total_says_so_and_invents_no_part_of_it():
    for first, last in (("2025-03-01", "2025-03-31"), ("2024-04-01", "2025-03-30")):
        paid = returns.work_return(YEARS, date.fromisoformat(first), date.fromisoformat(last))
        assert paid.total.isna().all()
        assert "April 2024 to March 2025 (4,620 surgeries) cannot be split" in said(paid)
    december = returns.work_return(MIXED, date(2020, 11, 1), date(2020, 12, 31))
    assert (december.total["surgeries"], december.missing_months) == (100, [])
    assert "unsexed" not in december.total


def test_with_no_sexes_a_return_does_not_say_that_no_female_was_spayed():
    paid = returns.work_return(YEARS, date(2024, 4, 1), date(2025, 3, 31))
    by_month = next(iter(return_sheets(paid).values()))[-3]
    row = {str(heading): str(cell) for heading, cell in by_month.rows[0].items()}
    assert (row["Period"], row["All surgeries"]) == ("Apr 2024 to Mar 2025", "4620.0")
    assert "Females spayed" not in row
    assert str(returns.cards(paid)[0].detail) == "Sex not recorded"


def test_the_usual_periods_cut_no_total_and_follow_the_financial_year():
    periods = usual_periods(YEARS)
    assert next(iter(periods.values())) == (date(2024, 4, 1), date(2025, 3, 31))
    assert not {UsualPeriod.MONTH, UsualPeriod.CALENDAR_YEAR} & set(periods)
    assert periods[UsualPeriod.EVERYTHING][0] == date(2022, 4, 1)
    days = {"date": ["2023-01-05", "2024-05-14"], "sex": "male"}
    from_july = programme_of({"financial_year_start": 7}, surgeries=days)
    assert usual_periods(from_july)[UsualPeriod.FINANCIAL_YEAR][0] == date(2023, 7, 1)


def test_the_grid_has_no_figure_and_no_gap_for_a_month_inside_a_total():
    grid = on_file(YEARS).grid
    assert grid.total.isna().all()
    assert (str(grid.gaps()[0]), len(grid.gaps()), len(grid.own_months)) == ("2023-04", 12, 12)
    assert grid.longer[""].tolist() == [3480, 4620]
    assert worded(periods_table(register(YEARS))).to_numpy().tolist() == [
        ["Apr 2022 to Mar 2023", "3,480"],
        ["Apr 2024 to Mar 2025", "4,620"],
    ]


def test_the_chart_has_a_bar_for_each_period():
    labels, heights = bars(YEARS)
    assert labels == ["2022-23", "2023-24", "2024-25"]
    np.testing.assert_equal(heights, {"Sex not recorded": [3480, np.nan, 4620]})
    assert bars(MIXED) == (["2020"], {"Females": [60], "Males": [40], "Sex not recorded": [1100]})
    spans = programme_of(monthly_totals=[total("2010-01", "2019-12", 9000), year(1200)])
    assert bars(spans)[1] == {"Sex not recorded": [900, 1200]}


def test_the_findings_say_what_is_spread_and_what_disagrees():
    text = said_on(SURGERIES, YEARS)
    assert "8,100 surgeries on file from April 2022 to March 2025. The sex of" in text
    assert "spreads its work evenly" in text
    assert "60 females, 40 males and 1,100 dogs of unknown sex" in said_on(SURGERIES, MIXED)
    over = programme_of(monthly_totals=[year(100), total("2020-01", "2020-06", 120)])
    assert "2020 is 100, but the finer records of that time have 120" in said_on(SURGERIES, over)
    both = programme_of(monthly_totals=[year(1200), total("2020-04", "2021-03", 1500)])
    assert "what is left of it is an estimate" in said_on(SURGERIES, both)
    month = programme_of(
        monthly_totals=[total("2020-01", None, 90), total("2020-01", None, 30, "A")]
    )
    assert "January 2020, a total with no area is added" in said_on(SURGERIES, month)


def test_pregnancies_are_fitted_only_with_their_month_and_their_females():
    found = programme_of(
        monthly_totals=[
            year(spayed=900, pregnant=90),
            total("2021-01", spayed=50, pregnant=5),
            total("2021-02", unsexed=80, spayed=2, pregnant=4),
            total("2021-03", unsexed=80, examined=30, pregnant=3),
        ]
    )
    assert examinations(found)[["month", "examined"]].to_numpy().tolist() == [[1, 50], [3, 30]]
    assert "total for several months are not used" in said_on(BREEDING, found)


def test_a_name_in_the_list_of_areas_is_never_the_misspelling():
    dogs = {"date": "2024-01-05", "sex": "male", "area": ["Gandi Nagar"] * 3}
    listed = programme_of(surgeries=dogs, areas={"area": ["Gandhi Nagar", "Ramganj", "Ramaganj"]})
    assert similar_areas(listed) == [("Gandi Nagar", "Gandhi Nagar")]
