import numpy as np
import pytest

from dogpop_core.models.estimate import Z95, Estimate, wilson
from dogpop_core.models.fitting import LIKELIHOOD_DROP, ProfileLikelihood, maximise

COVARIANCE = np.array([[4.0, 0.018], [0.018, 0.0001]])


def normal(point):
    slope = -np.linalg.solve(COVARIANCE, point - [10, 0.5])
    return slope @ (point - [10, 0.5]) / 2, slope


def test_profile_limits_allow_for_a_correlated_parameter():
    fit = maximise(normal, [[0, 0]], [(-50, 50), (0, 1)])
    found = ProfileLikelihood(fit, 0).estimate()
    assert fit.converged
    assert not fit.at_bound(0)
    assert (found.value, *found.limits) == pytest.approx((10, 10 - 2 * Z95, 10 + 2 * Z95), abs=1e-3)


def test_the_curve_is_the_parabola_and_passes_both_limits():
    curve = ProfileLikelihood(maximise(normal, [[0, 0]], [(-50, 50), (0, 1)]), 0).curve()
    assert curve.log_likelihood_drops == pytest.approx((curve.values - 10) ** 2 / 8, abs=1e-5)
    assert min(curve.log_likelihood_drops[[0, -1]]) > LIKELIHOOD_DROP


def test_a_limit_beyond_a_bound_is_open_and_not_the_bound():
    found = ProfileLikelihood(maximise(normal, [[0, 0]], [(-50, 11), (0, 1)]), 0).estimate()
    assert found.high is None
    assert found.low == pytest.approx(10 - 2 * Z95, abs=1e-3)


def test_a_peak_at_a_bound_says_so_and_has_no_tidy_interval():
    fit = maximise(normal, [[0, 0]], [(-50, 9), (0, 1)])
    assert fit.at_bound(0)
    assert ProfileLikelihood(fit, 0).estimate().high is None


def test_several_starts_find_the_higher_of_two_peaks():
    def two_peaks(point):
        x = point[0]
        return -((x**2 - 1) ** 2) + x / 4, np.array([-4 * x * (x**2 - 1) + 1 / 4])

    assert maximise(two_peaks, [[-1]], [(-3, 3)]).best[0] < 0
    assert maximise(two_peaks, [[-1], [0.8]], [(-3, 3)]).best[0] > 0


@pytest.mark.parametrize(
    ("males", "dogs", "limits"), [(310, 549, (0.523, 0.606)), (254, 435, (0.537, 0.629))]
)
def test_wilson_limits_are_those_printed_for_jodhpur(males, dogs, limits):
    assert wilson(males, dogs).limits == pytest.approx(limits, abs=5e-4)


def test_draws_from_a_lopsided_range_keep_its_limits():
    assert Estimate(0.7, 0.5, 0.85).at([-Z95, 0, Z95]) == pytest.approx([0.5, 0.7, 0.85])
