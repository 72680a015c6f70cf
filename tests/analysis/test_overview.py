import pandas as pd
import pytest

from dogpop_core.analysis.overview import adults_prevented
from dogpop_core.analysis.population.baseline import baseline
from tests.programmes import programme_of


def monthly(months, settings=None, **more):
    totals = {
        "month": pd.date_range("2020-01-01", periods=months, freq="MS"),
        "spayed": 100,
        **more,
    }
    return programme_of(settings, monthly_totals=totals)


def test_spays_prevent_as_many_dogs_in_a_vast_city_as_in_a_large_one():
    large, vast = (adults_prevented(baseline(monthly(36, {"adults": n}))) for n in (1e5, 1e7))
    assert 0 < vast.low < vast.high < 3600
    assert vast.value == pytest.approx(large.value, rel=0.1)
