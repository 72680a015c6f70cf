import numpy as np
import pandas as pd
import pytest

from dogpop_core.records.schema.tables import Records
from dogpop_core.simulate.city import Area, City
from dogpop_core.simulate.run import simulate
from tests.programmes import simulation

SMALL = {"adults": 3000, "years": 4, "spays_per_month": 30, "castrations_per_month": 10}


def test_a_seed_always_gives_the_same_books_and_another_seed_does_not():
    first, again = simulation(**SMALL), simulate(City(**SMALL))
    for kind, book in first.books.items():
        pd.testing.assert_frame_equal(book, again.books[kind])
    assert not simulation(**SMALL, seed=1).truth.equals(first.truth)


def test_carrying_the_truth_on_changes_neither_the_books_nor_the_past():
    plain, longer = simulation(**SMALL), simulation(**SMALL, years_after=2)
    pd.testing.assert_frame_equal(plain.books["surgeries"], longer.books["surgeries"])
    pd.testing.assert_frame_equal(plain.truth, longer.truth.iloc[:48])
    assert longer.yearly["females_sterilised"].is_monotonic_increasing


def test_each_dog_is_operated_on_once_and_recaptured_only_afterwards():
    records = Records.of(
        simulation(**SMALL, tattoos_read_from=1, missed_notch_per_month=0.005).books
    )
    operated = records["surgeries"].set_index("dog_id")["date"]
    recaptures = records["recaptures"]
    assert operated.index.is_unique
    assert recaptures["date"].min().year == 2015
    assert (recaptures["date"].to_numpy() > operated[recaptures["dog_id"]].to_numpy()).all()


def test_a_city_left_alone_stays_near_its_size_and_grows_with_its_capacity():
    alone = simulation(adults=3000, spays_per_month=0, castrations_per_month=0, growth=0.04)
    against_capacity = alone.yearly["adults"] / (3000 * 1.04 ** (np.arange(12) + 0.5))
    assert against_capacity.between(0.85, 1.2).all()
    assert (alone.truth["females_sterilised"] == 0).all()


def test_the_register_shows_the_pregnancies_of_jaipur():
    run = simulation(adults=20_000, years=3, spays_per_month=250, pregnancy_rate_sd=0)
    register = run.books["surgeries"].query("sex == 'female' and age_class == 'adult'")
    by_month = register.groupby(register["date"].dt.month)["pregnant"].mean()
    assert by_month[[10, 11]].mean() == pytest.approx(0.189, abs=0.035)
    assert by_month[[4, 5]].mean() < 0.015
    assert run.survival == pytest.approx(0.70, abs=0.03)


def test_a_neglected_area_has_fewer_notched_dogs_on_its_route():
    areas = (Area("Worked"), Area("Neglected", attention=0.2))
    counts = simulation(**SMALL, areas=areas).books["street_counts"].groupby("area")
    notched = counts["females_notched"].sum()
    assert notched["Worked"] > 2 * notched["Neglected"]


def test_teams_never_catch_the_uncatchable():
    run = simulation(adults=1000, years=3, spays_per_month=500, uncatchable=0.4)
    assert 0.45 < run.truth["females_sterilised"].iloc[-1] < 0.66
