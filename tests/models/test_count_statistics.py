import numpy as np
import pytest
from scipy.special import expit

from dogpop_core.models.count_statistics import (
    clustered_share,
    density,
    round_numbers,
    spread_between_areas,
    trend,
)


def every(days, first, last):
    return np.arange(np.datetime64(first), np.datetime64(last), days)


def test_a_few_weeks_of_walks_are_one_round_even_across_new_year():
    dates = np.array(["2021-01-08", "2020-12-28", "2021-06-02", "2021-01-20"], "datetime64[D]")
    assert round_numbers(dates).tolist() == [0, 0, 1, 0]


@pytest.mark.parametrize(
    ("dates", "rounds"),
    [
        (every(1, "2020-01-01", "2020-03-01"), 1),
        (every(1, "2020-01-01", "2021-01-01"), 12),
        (every(7, "2020-01-01", "2024-01-01"), 16),
        (every(30, "2020-01-01", "2020-12-01"), 12),
    ],
)
def test_counting_without_a_break_is_cut_by_the_calendar(dates, rounds):
    assert len(set(round_numbers(dates))) == rounds


@pytest.mark.parametrize(
    ("notched", "seen", "limits"), [(310, 549, (0.523, 0.606)), (254, 435, (0.537, 0.629))]
)
def test_one_tally_has_wilsons_interval(notched, seen, limits):
    share = clustered_share(np.array([notched]), np.array([seen]))
    assert share.limits == pytest.approx(limits, abs=0.0006)


@pytest.mark.parametrize("spread", [0, 0.9])
def test_the_range_of_a_share_holds_the_citys_whether_or_not_areas_differ(spread):
    rng, among = np.random.default_rng(1), np.full(10, 100)
    counted = rng.binomial(among, expit(rng.normal(0, spread, (400, 10))))
    assert 0.92 < np.mean([clustered_share(each, among).holds(0.5) for each in counted]) < 0.99


def test_the_range_of_a_density_holds_the_citys_and_no_dogs_is_a_density():
    rng, km = np.random.default_rng(2), np.linspace(3, 12, 10)
    counted = rng.poisson(km * rng.gamma(8, 15 / 8, (400, 10)))
    assert np.mean([density(each, km).holds(15) for each in counted]) > 0.92
    assert density(np.zeros(2), np.ones(2)).limits == pytest.approx((0, 1.92), abs=0.01)


@pytest.mark.parametrize("spread", [0, 0.5])
def test_the_spread_between_areas_leaves_out_chance(spread):
    rng, among = np.random.default_rng(3), np.full((20, 30), 40.0)
    notched = rng.binomial(40, expit(rng.normal(-0.5, spread, among.shape)))
    assert spread_between_areas(notched, among) == pytest.approx(spread, abs=0.09)


def test_skipping_the_busiest_route_is_no_fall_in_dogs():
    effort = np.array([[1.0, 1, 1], [2, 1, 0], [1, 1, 1]])
    index = trend(effort * [10, 20, 300] * [[1], [1], [0.5]], effort).index
    assert index / index[0] == pytest.approx([1, 1, 0.5])


def test_rounds_that_share_no_route_are_not_compared():
    effort = np.array([[1.0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 1, 0], [0, 0, 1]])
    found = trend(effort * 50, effort)
    assert found.group[0] == found.group[1] != found.group[2] == found.group[3]
    assert np.isnan(found.index[4])
