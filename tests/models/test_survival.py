import numpy as np
import pytest
from scipy.optimize import approx_fprime

from dogpop_core.models import demography
from dogpop_core.models.fitting import ProfileLikelihood
from dogpop_core.models.survival import SURVIVAL, RecaptureModel, Spells

FEW = Spells(np.array([40.0, 30, 20, 11, 5, 6]), np.array([0, 0, 1, 3]), np.array([2, 3, 5, 4]))


def test_the_likelihood_is_the_product_over_every_released_female():
    monthly, catch, first_read, last = 0.7 ** (1 / 12), 0.02, 2, 5

    def caught(released, month):
        escapes = month - max(released + 1, first_read)
        return monthly ** (month - released) * (1 - catch) ** escapes * catch

    expected = sum(np.log(caught(*spell)) for spell in zip(FEW.began, FEW.ended, strict=True))
    for released, females in enumerate(FEW.released):
        seen = sum(caught(released, m) for m in range(max(released + 1, first_read), last + 1))
        expected += (females - np.sum(FEW.began == released)) * np.log(1 - seen)
    model = RecaptureModel(FEW, np.array([-1, -1, 0, 0, 0, 0]))
    assert model(np.array([0.7, np.log(catch)]))[0] == pytest.approx(expected)


def test_the_gradient_is_the_slope_of_the_likelihood():
    model, point = RecaptureModel(FEW, np.array([-1, 0, 0, 0, 1, 1])), np.array([0.6, -2.0, -3.0])
    assert model(point)[1] == pytest.approx(approx_fprime(point, lambda p: model(p)[0]), abs=1e-4)


def test_one_late_recapture_leaves_the_upper_limit_open():
    spells = Spells(np.full(24, 50.0), np.array([0]), np.array([23]))
    fit = RecaptureModel(spells, np.zeros(24, int)).fit()
    found = ProfileLikelihood(fit, SURVIVAL).estimate()
    assert fit.at_bound(SURVIVAL)
    assert found.high is None
    assert 0 < found.low < 1


def test_a_century_of_poor_survival_does_not_underflow():
    spells = Spells(np.full(1200, 5.0), np.array([1190]), np.array([1191]))
    height, slopes = RecaptureModel(spells, np.zeros(1200, int))(np.array([0.01, -0.2]))
    assert np.isfinite([height, *slopes]).all()


@pytest.mark.parametrize(("last_litter_age", "expected"), [(7, 0.262), (10, 0.251)])
def test_jaipurs_rates_balance_with_a_quarter_of_pups_surviving(last_litter_age, expected):
    found = demography.first_year_survival(0.70, 0.475 * 2.8, 1.04, last_litter_age)
    assert found == pytest.approx(expected, abs=5e-4)


def test_the_balance_holds_where_survival_equals_growth():
    assert demography.first_year_survival(0.95, 1.0, 0.95, 8) == pytest.approx(1 / 8)


def test_jaipurs_lifespans():
    assert demography.lifespan_at_one(0.70) == pytest.approx(3.83, abs=5e-3)
    assert demography.lifespan_at_birth(0.70, 0.25) == pytest.approx(1.33, abs=5e-3)
