from datetime import date

import pandas as pd
import pytest

from dogpop_core.analysis import costs
from dogpop_core.analysis.assumptions import Origin
from dogpop_core.errors import DogPopError
from dogpop_core.settings.prices import SPAY_COST_FROM
from tests.programmes import programme_of

DOGS = [{"date": "2024-06-10", "sex": "female"}]
CONTRACTS = {"spay_cost": 1000, "spay_cost_from": "2025-04-16: 1,500; 2024-04: 1200"}


def test_a_price_holds_from_its_day_until_the_next():
    programme = programme_of(CONTRACTS, surgeries=DOGS)
    months = pd.PeriodIndex(["2024-03", "2024-04", "2025-03", "2025-04", "2025-05"], freq="M")
    by_month = costs.prices_by_month(programme, months)
    assert by_month["spays"].tolist() == [1000, 1200, 1200, 1350, 1500]
    assert by_month.iloc[1].to_dict() == costs.prices(programme)
    assert costs.prices(programme)["unsexed"] == (1200 + 1450) / 2
    assert costs.price_assumptions(programme)[0].estimate.value == 1200


def test_a_price_with_no_date_holds_for_all_time():
    programme = programme_of({"spay_cost": 10.785}, surgeries=DOGS)
    assert set(
        costs.prices_by_month(programme, pd.period_range("1990", "2090", freq="M"))["spays"]
    ) == {10.785}


def test_the_default_holds_until_the_first_dated_price():
    programme = programme_of({"spay_cost_from": "2024-04-01=1200"}, surgeries=DOGS)
    assert costs.price_origin(programme) is Origin.USER
    assert costs.PRICES["spays"] in costs.default_prices(programme, date(2024, 3, 31))


@pytest.mark.parametrize("text", ["1600", "April: 1600", "2025-04-01: -5", "2025: 1; 2025-01: 2"])
def test_prices_that_make_no_sense_are_refused_by_name(text):
    with pytest.raises(DogPopError, match="spay_cost_from"):
        SPAY_COST_FROM.parse(text)


def test_commas_may_part_the_prices_and_group_their_digits():
    changes = SPAY_COST_FROM.parse("2024-04-01:1,200,2025-04-01:1500")
    assert SPAY_COST_FROM.write(changes) == "2024-04-01: 1200; 2025-04-01: 1500"
