import numpy as np
import pytest

from dogpop_core.models.combining import (
    difference,
    odds,
    positive_draws,
    ratio,
    share_draws,
    total,
)
from dogpop_core.models.estimate import Estimate, wilson


def test_errors_add_in_quadrature_on_each_side():
    assert total([Estimate(10, 7, 15), Estimate(20, 16, 32)]) == Estimate(30, 25, 43)
    assert difference(Estimate(10, 7, 22), Estimate(20, 15, 24)) == Estimate(-10, -15, 3)


def test_an_open_limit_stays_open():
    unbounded, closed = Estimate(100, 60, None), Estimate(50, 40, 70)
    assert total([unbounded, closed]).high is None
    assert ratio(unbounded, closed).high is None
    assert ratio(closed, unbounded).low == 0


def test_jodhpurs_males_give_its_sex_ratios():
    assert odds(wilson(310, 549)).value == pytest.approx(1.3, abs=0.05)
    assert odds(wilson(254, 435)).value == pytest.approx(1.4, abs=0.05)
    assert odds(wilson(9, 9)) is None


def test_draws_give_back_the_limits_that_they_were_made_from():
    rng, dogs, share = np.random.default_rng(4), Estimate(189, 138, 297), wilson(30, 100)
    for estimate, draws in ((dogs, positive_draws), (share, share_draws)):
        drawn = Estimate.from_draws(draws(estimate, 50_000, rng))
        assert drawn.limits == pytest.approx(estimate.limits, rel=0.02)
