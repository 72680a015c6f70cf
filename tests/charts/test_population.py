import numpy as np
import pytest

from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.population.street import street
from dogpop_core.charts import population
from tests.analysis.population.test_backtest import town
from tests.programmes import programme_of


def test_the_line_of_adults_ends_at_the_headline_figure_and_runs_through_the_counts():
    start = baseline(town())
    model, seen = population.adults_over_time(start).series
    assert (model.y[-1], model.low[-1]) == pytest.approx((start.adults.value, start.adults.low))
    assert np.mean(seen.y) == pytest.approx(np.mean(model.y), rel=0.05)


def test_only_what_was_counted_is_drawn():
    rows = [{"date": "2024-03-05", "notched": 30, "unnotched": 70}]
    shown = street(programme_of(street_counts=rows))
    assert population.notched_share(shown).table().iloc[:, :2].to_numpy().tolist() == [
        ["Grown dogs", "5 March 2024"]
    ]
    assert [str(chart.title) for chart in population.other_measures(shown)] == ["Grown dogs seen"]


def test_of_many_areas_the_lowest_are_drawn():
    rows = [
        {"date": "2024-03-05", "area": f"Ward {n}", "notched": n, "unnotched": 60 - n}
        for n in range(40)
    ]
    chart = population.areas(street(programme_of(street_counts=rows)))
    assert chart.table().iloc[:, 1].tolist() == [f"Ward {n}" for n in range(25)]
