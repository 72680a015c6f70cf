from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from scipy import stats

from dogpop_core.models.ownerless import TransectCounts, TransectPriors, beta_shapes, ownerless
from dogpop_core.simulate.fieldwork import Collaring, transects

IRINGA = TransectPriors((0.05, 0.54), (1.18, 2.1), (6.25, 5.8), collars_lost=0.14, most_per_owned=1)


def counted(rng, truth):
    table = transects(rng, truth, date(2024, 8, 1))
    seen = table[["collared", "uncollared"]].sum()
    return TransectCounts(seen["collared"], seen["uncollared"], 4, truth.collared, truth.uncollared)


def test_a_median_and_a_high_figure_give_the_papers_priors():
    assert beta_shapes(0.33, 0.7) == pytest.approx((1.18, 2.1), abs=0.01)
    assert beta_shapes(0.52, 0.7) == pytest.approx((6.25, 5.8), abs=0.01)


def test_the_draws_agree_with_the_posterior_worked_by_quadrature():
    middles = (np.arange(40) + 0.5) / 40
    out, others_out, p, a = np.ix_(
        1 - stats.beta.ppf(middles, 1.18, 2.1),
        1 - stats.beta.ppf(middles, 6.25, 5.8),
        0.05 + 0.49 * middles,
        middles,
    )
    uncollared = 0.14 * out * 60 + others_out * 30 + a * 90
    weights = stats.poisson.pmf(20, 2 * p * 0.86 * out * 60) * stats.poisson.pmf(
        25, 2 * p * uncollared
    )
    draws = ownerless(TransectCounts(20, 25, 2, 60, 30), IRINGA).draws
    mean = np.sum(weights * a) / weights.sum()
    assert draws.mean() == pytest.approx(mean, abs=0.005)
    assert draws.var() == pytest.approx(np.sum(weights * (a - mean) ** 2) / weights.sum(), rel=0.05)


@pytest.mark.parametrize("per_owned", [0, 0.1, 0.4])
def test_the_interval_holds_the_true_ownerless_dogs(per_owned):
    rng, held, widths = np.random.default_rng(5), 0, []
    for _ in range(50):
        truth = Collaring(
            per_owned,
            collared_confined=rng.beta(1.18, 2.1),
            uncollared_confined=rng.beta(6.25, 5.8),
            chance_seen=rng.uniform(0.05, 0.54),
        )
        if found := ownerless(counted(rng, truth), IRINGA):
            held += found.per_owned.holds(per_owned)
            widths.append((found.per_owned.high or 1) - found.per_owned.low)
    assert held >= 45
    assert np.median(widths) < 0.15 + 1.1 * per_owned


def test_a_flat_prior_does_not_give_under_one_per_cent_even_with_no_ownerless_dogs():
    found = ownerless(counted(np.random.default_rng(0), Collaring(0, 1883, 537)), IRINGA)
    assert found.share.low == 0
    assert found.share.value > 0.01


def test_lost_collars_are_not_taken_for_ownerless_dogs():
    counts = counted(np.random.default_rng(0), Collaring(0, collars_lost=0.4))
    assert ownerless(counts, replace(IRINGA, collars_lost=0.4)).per_owned.holds(0)
    assert ownerless(counts, replace(IRINGA, collars_lost=0)).per_owned.value > 0.3


def test_an_interval_that_meets_the_priors_edge_is_open():
    counts = counted(np.random.default_rng(0), Collaring(1.5))
    assert ownerless(counts, IRINGA).per_owned.high is None
    wider = ownerless(counts, replace(IRINGA, most_per_owned=10)).per_owned
    assert wider.low < 1.5 < wider.high


def test_more_collars_than_the_sighting_prior_allows_fall_back_on_the_share():
    assert not ownerless(TransectCounts(900, 700, 1, 500, 100), IRINGA).sighting_prior_used


@pytest.mark.parametrize(
    "counts", [TransectCounts(0, 50, 4, 500, 100), TransectCounts(900, 0, 4, 900, 900)]
)
def test_counts_that_nothing_explains_give_no_estimate(counts):
    assert ownerless(counts, IRINGA) is None
