import numpy as np
import pytest

from dogpop_core.models.posterior import Noise, Posterior


def draws_of(residuals, noise, unknowns):
    posterior = Posterior(lambda standardised: [residuals(standardised)], [noise], unknowns)
    return posterior.draws(2000, np.random.default_rng(0))


def test_a_linear_model_gives_its_exact_posterior():
    slopes, data = np.array([[1.0, 2, 0], [0, 1, -1]]), np.array([[1.5], [-0.5]])
    draws = draws_of(
        lambda standardised: data - slopes @ standardised, Noise([0.25 * np.eye(2)]), 3
    )
    covariance = np.linalg.inv(np.eye(3) + slopes.T @ slopes / 0.25)
    assert draws.mean(axis=1) == pytest.approx(covariance @ slopes.T @ data[:, 0] / 0.25, abs=0.06)
    assert np.cov(draws) == pytest.approx(covariance, abs=0.07)


def test_draws_follow_a_curved_ridge_that_the_curvature_alone_would_leave():
    def residuals(standardised):
        return (standardised[1] - 0.3 * standardised[0] ** 2)[None]

    draws = draws_of(residuals, Noise([[[0.1**2]]]), 2)
    assert residuals(draws).std() == pytest.approx(0.1, rel=0.25)
    assert draws[0].std() == pytest.approx(0.86, abs=0.1)  # 0.86 is by quadrature.


@pytest.mark.parametrize("scatter", [0.05, 0.5])
def test_data_that_scatter_more_give_a_wider_range(scatter):
    data = np.random.default_rng(1).normal(0.3, scatter, (40, 1))
    noise = Noise([sd**2 * np.eye(40) for sd in np.geomspace(0.02, 1, 12)])
    draws = draws_of(lambda standardised: data - standardised, noise, 1)
    assert draws.std() == pytest.approx(data.std() / 40**0.5, rel=0.15)


def test_later_errors_are_drawn_given_the_earlier_ones():
    noise, known = Noise([[[1, 0.8], [0.8, 1]]]), np.array([False, True])
    drawn = noise.continued(np.full((2, 4000), 2.0), known, np.random.default_rng(0))
    assert drawn[1] == pytest.approx(2)
    assert (drawn[0].mean(), drawn[0].std()) == pytest.approx((1.6, 0.6), abs=0.03)
