import re

import pytest

from dogpop_core.analysis.demo import demo
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.presentation.cover import COVER
from dogpop_core.presentation.explanations import explanations
from dogpop_core.presentation.overview import ADULTS_NOW, LEADS, WORKING, overview
from tests.analysis.test_overview import monthly
from tests.programmes import programme_of


def numbers(text):
    found = re.findall(r"(\d[\d,]*(?:\.\d+)?)(%?)", str(text))
    return [float(digits.replace(",", "")) / (100 if percent else 1) for digits, percent in found]


def test_the_sum_by_hand_adds_up_and_comes_near_the_models_size():
    _, alive, _, _, share, dogs = numbers(explanations(demo())[ADULTS_NOW])
    assert alive / share == pytest.approx(dogs, rel=0.05)
    assert baseline(demo()).adults.holds(dogs)


def test_a_young_programmes_answers_can_be_worked_again_from_what_is_shown():
    programme = monthly(3)
    shown, answers = explanations(programme), overview(programme).answers
    females, litters, pups, living = numbers(shown[WORKING])
    assert females * litters * pups * living == pytest.approx(numbers(answers[WORKING])[1], abs=5)
    years, spays, alive, aim = numbers(shown[LEADS])
    assert years * spays == pytest.approx(alive, rel=0.01)
    assert 2 * alive / aim == pytest.approx(numbers(answers[LEADS])[2], rel=0.01)


@pytest.mark.parametrize(
    ("settings", "lasts"), [({"immunity_years": "lifelong"}, "life"), ({}, "3 years (1.5 to 10)")]
)
def test_rabies_cover_names_its_doses_and_how_long_they_are_taken_to_last(settings, lasts):
    said = explanations(monthly(3, {"adults": 4000} | settings, vaccinated=150))[COVER]
    assert numbers(said)[:2] == [300, 150]
    assert f"protect for {lasts}" in str(said)


def test_figures_that_are_not_shown_are_not_explained():
    assert list(explanations(programme_of({"adults": 5000}))) == [ADULTS_NOW, LEADS]
