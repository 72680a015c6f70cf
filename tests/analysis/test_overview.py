import pandas as pd
import pytest

from dogpop_core.analysis.demo import demo
from dogpop_core.analysis.overview import adults_prevented, overview
from dogpop_core.analysis.population.baseline import baseline
from tests.programmes import programme_of


def monthly(months, settings=None, **more):
    totals = {
        "month": pd.date_range("2020-01-01", periods=months, freq="MS"),
        "spayed": 100,
        **more,
    }
    return programme_of(settings, monthly_totals=totals)


def test_the_demo_is_working_and_its_neglected_areas_are_named():
    answers = overview(demo()).answers
    assert answers["Is it working?"].startswith("Yes. Adult dogs are down")
    assert all(area in answers["Which areas lag?"] for area in ("Salt Flats", "Railway Yards"))


def test_three_months_of_surgeries_claim_no_size_but_still_say_something_useful():
    found = overview(monthly(3))
    assert [card.value for card in found.figures] == ["Not known yet", "300", "100"]
    assert found.answers["Is it working?"].startswith("Too early to say")
    # 1,200 a year that each last 1 / -ln(0.7) years are 3,364 females: 70% of half of 9,600.
    assert "about 9,600 adult dogs" in found.answers["Where does the present effort lead?"]
    assert found.answers["What next?"].startswith("Start street counts")


def test_a_typed_size_is_never_passed_off_as_evidence_that_it_works():
    found = overview(monthly(72, {"adults": 3000}))
    assert found.answers["Is it working?"].startswith("By the model alone")
    assert [card.origin for card in found.figures[:3]] == ["user", None, None]


def test_castrations_are_credited_with_no_fewer_dogs():
    found = overview(monthly(36, {"adults": 20_000}, spayed=0, castrated=100))
    assert "Without the surgeries" not in found.answers["Is it working?"]
    unsized = overview(monthly(36, spayed=0, castrated=100))
    assert unsized.answers["Where does the present effort lead?"].startswith("Castration alone")


def test_spays_prevent_as_many_dogs_in_a_vast_city_as_in_a_large_one():
    large, vast = (adults_prevented(baseline(monthly(36, {"adults": n}))) for n in (1e5, 1e7))
    assert 0 < vast.low < vast.high < 3600
    assert vast.value == pytest.approx(large.value, rel=0.1)


def test_with_nothing_on_file_about_notches_no_share_is_claimed():
    found = overview(programme_of({"adults": 5000}))
    assert found.standing.text == "The size is set at 5,000 adult dogs."


def test_a_programme_that_counts_already_is_not_told_to_start():
    counts = {"date": ["2022-03-01"], "females_notched": 0, "females_unnotched": 200}
    alone = overview(programme_of(street_counts=counts))
    assert alone.figures[0].detail == "Needs the surgery register"
    totals = {"month": pd.date_range("2020-01-01", periods=30, freq="MS"), "spayed": 100}
    found = overview(programme_of(street_counts=counts, monthly_totals=totals))
    assert "too few notched dogs" in found.answers["Is it working?"]
    assert "Add a later street count" in found.answers["What next?"]


@pytest.mark.parametrize("tables", [{}, {"surgeries": {"date": [], "sex": []}}])
def test_an_empty_programme_has_no_overview(tables):
    assert overview(programme_of(**tables)) is None
