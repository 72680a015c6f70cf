import pandas as pd
import pytest

from dogpop_core.analysis.demo import demo
from dogpop_core.presentation.overview import LAGGING, LEADS, NEXT, WORKING, overview
from tests.analysis.test_overview import monthly
from tests.programmes import programme_of


def test_the_demo_is_working_and_its_neglected_areas_are_named():
    answers = overview(demo()).answers
    assert str(answers[WORKING]).startswith("Yes. Adult dogs are down")
    assert all(area in str(answers[LAGGING]) for area in ("Salt Flats", "Railway Yards"))


def test_three_months_of_surgeries_claim_no_size_but_still_say_something_useful():
    found = overview(monthly(3))
    assert [str(card.value) for card in found.cards] == ["Not known yet", "300", "100"]
    assert str(found.answers[WORKING]).startswith("It is too early to say")
    # 1,200 a year that each last 1 / -ln(0.7) years are 3,364 females: 70% of half of 9,600.
    assert "about 9,600 adult dogs" in str(found.answers[LEADS])
    assert str(found.answers[NEXT]).startswith("Start street counts")


def test_a_typed_size_is_never_passed_off_as_evidence_that_it_works():
    found = overview(monthly(72, {"adults": 3000}))
    assert str(found.answers[WORKING]).startswith("This answer is from the model alone")
    assert [card.origin for card in found.cards[:3]] == ["user", None, None]


def test_castrations_are_credited_with_no_fewer_dogs():
    found = overview(monthly(36, {"adults": 20_000}, spayed=0, castrated=100))
    assert "Without the surgeries" not in str(found.answers[WORKING])
    unsized = overview(monthly(36, spayed=0, castrated=100))
    assert str(unsized.answers[LEADS]).startswith("Castration alone")


def test_with_nothing_on_file_about_notches_no_share_is_claimed():
    found = overview(programme_of({"adults": 5000}))
    assert found.standing.text == "The number of adult dogs is set at 5,000."


def test_a_programme_that_counts_already_is_not_told_to_start():
    counts = {"date": ["2022-03-01"], "females_notched": 0, "females_unnotched": 200}
    alone = overview(programme_of(street_counts=counts))
    assert str(alone.cards[0].detail) == "Needs the surgery register"
    totals = {"month": pd.date_range("2020-01-01", periods=30, freq="MS"), "spayed": 100}
    found = overview(programme_of(street_counts=counts, monthly_totals=totals))
    assert "too few notched dogs" in str(found.answers[WORKING])
    assert "Add a later street count" in str(found.answers[NEXT])


@pytest.mark.parametrize("tables", [{}, {"surgeries": {"date": [], "sex": []}}])
def test_an_empty_programme_has_no_overview(tables):
    assert overview(programme_of(**tables)) is None
