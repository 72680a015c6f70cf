import numpy as np
import pytest

from dogpop_core.models.leslie import leslie
from dogpop_core.models.life_table import survival_between
from dogpop_core.models.turnover import cover_kept, cover_needed, months_above

IRINGA = leslie(
    np.array([0.23, 1.27, 1.74, 1.13, 2.46, 0.24]),
    survival_between(np.array([79, 23, 23, 11, 6, 14 / 13])),
)


def test_iringas_females_give_the_reference_growth():
    assert IRINGA.growth == pytest.approx(1.149, abs=0.0005)
    assert IRINGA.intrinsic_rate == pytest.approx(0.139, abs=0.0005)
    assert IRINGA.net_reproduction == pytest.approx(1.454, abs=0.0005)
    assert IRINGA.generation_years == pytest.approx(2.70, abs=0.005)


@pytest.mark.parametrize(
    ("figure", "expected"),
    [
        ("stable_ages", [0.619, 0.157, 0.137, 0.057, 0.027, 0.004]),
        ("reproductive_values", [0.092, 0.289, 0.216, 0.185, 0.199, 0.019]),
        ("fecundity_elasticities", [0.077, 0.108, 0.129, 0.035, 0.036, 0.001]),
        ("survival_elasticities", [0.308, 0.200, 0.071, 0.036, 0.001]),
    ],
)
def test_iringas_females_give_the_reference_figures_by_age(figure, expected):
    assert getattr(IRINGA, figure) == pytest.approx(expected, abs=0.0006)


def test_breeding_at_one_age_only_still_has_a_growth():
    found = leslie(np.array([0.0, 0, 2]), np.array([0.3, 0.6]))
    assert found.growth == pytest.approx(0.711379, abs=5e-7)
    assert found.generation_years == pytest.approx(3)


def test_a_steady_population_has_a_generation_time():
    found = leslie(np.array([0.0, 1, 2]), np.array([0.5, 0.5]))
    assert (found.growth, found.generation_years) == pytest.approx((1, 2.5))


def test_females_that_never_live_to_breed_have_no_matrix():
    assert leslie(np.array([0.0, 0, 2]), np.array([0.3, 0])) is None


def test_at_iringas_stable_ages_78_per_cent_cover_falls_to_30_in_a_year():
    cover = 0.78 * cover_kept(IRINGA.stable_ages)
    assert cover[[0, 12]] == pytest.approx([0.78, 0.30], abs=0.005)
    assert months_above(cover, 0.4) == 8


def test_cover_is_the_vaccinated_survivors_over_all_dogs():
    ageing = np.tril(IRINGA.matrix, -1)
    for years in range(1, 6):
        survivors = (np.linalg.matrix_power(ageing, years) @ IRINGA.stable_ages).sum()
        kept = cover_kept(IRINGA.stable_ages)[12 * years]
        assert kept == pytest.approx(survivors / IRINGA.growth**years)


def test_the_cover_needed_just_lasts_until_the_next_campaign():
    kept = cover_kept(IRINGA.stable_ages)
    needed = cover_needed(kept, 0.4, 6)
    assert months_above(1.001 * needed * kept, 0.4) == 6
    assert months_above(0.999 * needed * kept, 0.4) == 5
    assert cover_needed(kept, 0.4, 12) > 1


def test_waning_immunity_wears_cover_down_faster():
    lifelong, waning = (cover_kept(IRINGA.stable_ages, years)[12] for years in (np.inf, 3))
    assert waning / lifelong == pytest.approx(np.exp(-1 / 3))
