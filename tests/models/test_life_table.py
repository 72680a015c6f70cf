import numpy as np
import pytest

from dogpop_core.models.life_table import life_table, steady_adult_survival


def test_iringas_counts_give_the_papers_life_table():
    table = life_table(np.array([189.0, 52, 50, 26, 13, 33]), 13)
    assert table.survival == pytest.approx([0.275, 0.962, 0.520, 0.500, 0.195, 0], abs=0.0005)
    assert table.years_left == pytest.approx([1.76, 2.76, 1.83, 1.60, 1.20, 1.00], abs=0.005)
    assert table.surviving == pytest.approx([1, 0.28, 0.26, 0.14, 0.07, 0.01], abs=0.005)
    assert table.dead == pytest.approx([0, 0.72, 0.74, 0.86, 0.93, 0.99], abs=0.005)
    assert table.mortality == pytest.approx([0.72, 0.04, 0.48, 0.50, 0.80, 1], abs=0.005)
    assert table.pooled == ()


def test_classes_whose_counts_rise_are_pooled():
    table = life_table(np.array([100.0, 20, 40, 15, 5, 25]), 2)
    assert table.pooled == (1, 2, 4, 5)
    assert table.survival == pytest.approx([0.3, 1, 0.5, 10 / 15, 1, 0])


def test_an_empty_class_does_not_kill_the_dogs_beyond_it():
    table = life_table(np.array([60.0, 20, 0, 10, 4, 0]), 1)
    assert table.surviving * 60 == pytest.approx([60, 20, 5, 5, 4])
    assert np.isfinite(table.years_left).all()


def test_adult_ages_give_back_a_steady_survival_even_when_owners_round():
    ages = np.random.default_rng(3).geometric(0.3, 2000) * 1.0
    assert steady_adult_survival(ages).holds(0.7)
    rounded = np.where(ages > 3, 5 * np.round(ages / 5), ages)
    assert steady_adult_survival(rounded).value == pytest.approx(0.7, abs=0.02)
