from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dogpop_core.analysis.planning.budget import Budget
from dogpop_core.analysis.planning.forecast import forecast
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.planning.resources import Resources
from tests.analysis.planning.test_plan import PLANS
from tests.analysis.planning.town import town, with_settings
from tests.programmes import programme_of

LEVERS = st.sampled_from(["spays", "castrations", "vaccinations", "revaccinations", "removals"])


@settings(derandomize=True, max_examples=60, deadline=None)
@given(PLANS, LEVERS, st.integers(1, 3000))
def test_the_money_to_set_aside_never_falls_as_effort_rises(plan, lever, more):
    programme = with_settings(price_rise="10%", fixed_costs=120_000)
    harder = replace(plan, **{lever: getattr(plan, lever) + more})
    before, after = (Budget(programme, each).set_aside_by_month for each in (plan, harder))
    assert (after >= before).all()


def test_teams_that_run_out_of_dogs_spend_less_than_is_set_aside(programme):
    modest, keen = (forecast(programme, Plan(spays)).budget for spays in (10, 1000))
    assert (modest.set_aside, keen.set_aside) == (66 * 10 * 1500, 66 * 1000 * 1500)
    assert modest.spending.value == pytest.approx(modest.set_aside, rel=0.01)
    assert keen.spending.low < 0.9 * keen.spending.value < keen.spending.high < keen.set_aside / 5


def test_each_financial_year_has_its_months_its_fixed_costs_and_its_rise_in_prices():
    programme = with_settings(price_rise="10%", fixed_costs=120_000)
    found = forecast(programme, Plan(10, 5, 100, years=2))
    month = 10 * 1500 + 5 * 1000 + 100 * 200
    assert [(year.name, len(year.months), year.set_aside) for year in found.budget.years] == [
        (name, months, pytest.approx(months * (month + 10_000) * 1.1**n))
        for n, (name, months) in enumerate([("2017-18", 9), ("2018-19", 12), ("2019-20", 9)])
    ]
    assert found.cost == pytest.approx(30 * month, rel=0.01)
    assert found.budget.years[1].spending.value == pytest.approx(660_000, rel=0.01)
    assert Budget(programme, Plan()).set_aside == 0


def test_a_financial_year_from_january_is_named_by_one_year():
    years = Budget(with_settings(financial_year_start=1), Plan(1, years=1)).years
    assert [(year.name, year.set_aside) for year in years] == [("2017", 9000), ("2018", 18_000)]


def test_a_new_contracts_price_is_not_raised_in_its_first_year():
    programme = with_settings(price_rise="10%", spay_cost_from="2019-04-01: 2000")
    years = Budget(programme, Plan(1, years=3)).years
    prices = [year.set_aside / len(year.months) for year in years]
    assert prices == pytest.approx([1500, 1650, 2000, 2200])


def test_effort_becomes_staff_vans_and_kennels():
    """660 dogs in 22 days are 30 a day. Five days' dogs are held at once."""
    first, last = Budget(town(), Plan(400, 260, 2000, years=1, by_year=(1, 0.1))).years
    assert (first.resources, last.resources) == (
        Resources(2, 2, 2, 150, 2),
        Resources(1, 1, 1, 15, 1),
    )
    slower = with_settings(surgeon_surgeries=8, days_held=9)
    assert Budget(slower, Plan(660)).years[0].resources == Resources(4, 2, 2, 210, 0)


def test_shelters_fill_and_go_on_costing_after_the_removals_stop():
    programme = with_settings(shelter_leaving="20%")
    budget = forecast(programme, Plan(removals=10, years=3, by_year=(1, 0))).budget
    kept = 10 * (0.8 ** (np.arange(6) / 12)).sum() * 0.8**3
    assert budget.years[-1].sheltered.value == pytest.approx(kept, rel=0.01)
    assert budget.set_aside_by_month[-1] == pytest.approx(kept * 40 * 365.25 / 12)


def test_with_no_size_there_is_a_budget_and_no_likely_spending():
    budget = Budget(
        programme_of(surgeries=[{"date": "2024-03-05", "sex": "male"}]), Plan(2, years=0)
    )
    assert (budget.set_aside, budget.spending, budget.years[0].name) == (18 * 1450, None, "2024-25")
