import math

import numpy as np
import pytest
from scipy.optimize import approx_fprime
from scipy.stats import norm, t

from dogpop_core.models import yearly_variation
from dogpop_core.models.breeding import (
    MID_MONTH,
    RATE,
    Examinations,
    PregnancyModel,
    concentration,
    whelping_by_month,
    whelping_day,
    whelping_sd_days,
)
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.fitting import ProfileLikelihood

JAIPUR = [0.475, 327, concentration(58)]


def shares(parameters, days=MID_MONTH):
    seen = Examinations(days, np.ones(len(days)), np.zeros(len(days)))
    return PregnancyModel(seen, 56, 42).share_pregnant(parameters)


def exact(parameters, females=25_000, lactation_days=42):
    examined = np.full(12, females / 12)
    seen = Examinations(MID_MONTH, examined, examined * shares(parameters))
    return PregnancyModel(seen, 56, lactation_days)


def test_jaipurs_rates_give_its_monthly_curve():
    winter_to_summer = [0.0789, 0.0345, 0.0120, 0.0041, 0.0051, 0.0158]
    summer_to_winter = [0.0423, 0.0896, 0.1469, 0.1892, 0.1888, 0.1422]
    assert shares(JAIPUR) == pytest.approx(winter_to_summer + summer_to_winter, abs=5e-5)


@pytest.mark.parametrize("sd", [14, 58, 200])
def test_the_series_equals_a_sum_of_copies_of_the_normal(sd):
    def mass(start, end):
        copies = norm(20 + 365 * np.arange(-6, 7)[:, None], sd)
        return (copies.cdf(end) - copies.cdf(start)).sum(axis=0)

    days = np.arange(1.0, 367)
    expected = 0.6 * mass(days, days + 56) / (1 - 0.6 * mass(days - 42, days))
    assert shares([0.6, 20, concentration(sd)], days) == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize(
    ("lactation_days", "expected"),
    [(42, (0.475, 0.457, 0.493)), (28, (0.487, 0.469, 0.506)), (56, (0.465, 0.448, 0.482))],
)
def test_25000_females_give_jaipurs_limits(lactation_days, expected):
    rate = ProfileLikelihood(exact(JAIPUR, lactation_days=lactation_days).fit(), RATE).estimate()
    assert (rate.value, *rate.limits) == pytest.approx(expected, abs=6e-4)


@pytest.mark.parametrize(("rate", "day", "sd"), [(0.475, 327, 58), (0.6, 2, 25), (1.4, 170, 90)])
def test_a_season_is_recovered_even_across_new_year_or_with_two_litters(rate, day, sd):
    model = exact([rate, day, concentration(sd)])
    fit = model.fit()
    assert model.is_seasonal(fit)
    assert [fit.best[RATE], whelping_day(fit).value] == pytest.approx([rate, day], abs=0.01)
    assert whelping_sd_days(fit).value == pytest.approx(sd, abs=0.05)
    low, high = whelping_day(fit).limits
    assert day - 10 < low < day < high < day + 10


def test_with_no_season_the_rate_is_still_found_and_the_day_is_open():
    model = exact([0.6, 100, 0])
    fit = model.fit()
    assert not model.is_seasonal(fit)
    assert ProfileLikelihood(fit, RATE).estimate().value == pytest.approx(0.6, abs=1e-3)
    assert whelping_day(fit).low is None
    assert whelping_sd_days(fit).high is None


def test_no_pregnancies_leave_the_lower_limit_open():
    fit = PregnancyModel(Examinations(MID_MONTH, np.full(12, 30.0), np.zeros(12)), 56, 42).fit()
    rate = ProfileLikelihood(fit, RATE).estimate()
    assert fit.at_bound(RATE)
    assert rate.low is None
    assert rate.high < 0.1


@pytest.mark.parametrize("point", [[0.5, 300, 0.5], [1.2, 40, 0.05], [1.25, 327, 0.8]])
def test_the_gradient_is_the_slope_of_the_likelihood(point):
    model = exact(JAIPUR, females=600)
    slopes = approx_fprime(point, lambda p: model(p)[0], 1e-7)
    assert model(np.array(point))[1] == pytest.approx(slopes, rel=1e-3, abs=1e-3)


def test_litters_by_month_follow_the_season():
    assert whelping_by_month(327, 58).argmax() == 10
    assert whelping_by_month(327, 58).sum() == pytest.approx(1)
    assert whelping_by_month(0, math.inf)[:2] == pytest.approx([31 / 365, 28 / 365])


def test_equal_years_give_the_plain_t_interval():
    rates = np.array([0.4, 0.5, 0.45, 0.62, 0.38])
    found = yearly_variation.limits_from_yearly_rates(rates.mean(), rates, np.ones(5))
    assert found.limits == pytest.approx(
        t.interval(0.95, 4, rates.mean(), rates.std(ddof=1) / 5**0.5)
    )


def test_one_year_is_taken_to_differ_from_others_by_15_percent():
    found = yearly_variation.limits_from_assumed_spread(Estimate(0.5, 0.5, None), np.ones(1))
    assert found.low == pytest.approx(0.5 * (1 - 1.96 * 0.15), abs=1e-4)
    assert found.high is None
