import pytest

from dogpop_core.analysis.rates import rates
from dogpop_core.presentation.assumptions import source_of
from dogpop_core.presentation.rates import RATES
from dogpop_core.presentation.survival import SURVIVAL, recapture_problems
from tests.analysis.test_survival import IMPOSSIBLE, caught, short_follow_up, with_early_euthanasia
from tests.programmes import programme_of, said_on
from tests.pseudo import in_pseudo, untranslated


def one_recapture():
    return caught(("2020-05-01", "A1", None))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (with_early_euthanasia, "Look into recovery from surgery"),
        (one_recapture, "They made 1 recapture. At least 20 recaptures are needed. When a"),
        (short_follow_up, "too wide a range"),
        (lambda: programme_of({"pregnancy_rate": 0.1, "survival": 0.4}), "could not replace"),
    ],
)
def test_what_the_fit_shows_or_lacks_is_said_in_any_language(make, words):
    programme = make()
    assert words in said_on(SURVIVAL, programme)
    with in_pseudo():
        labels = [card.label for card in SURVIVAL.cards(programme)]
        assert untranslated([said_on(SURVIVAL, programme), *labels]) == []


def test_borrowed_survival_says_so():
    for programme in programme_of(), one_recapture():
        assert "Survival is borrowed from Jaipur" in said_on(RATES, programme)
    assert "adjusted by 24 recaptures" in str(source_of(rates(short_follow_up()).survival))
    assert "At least 20" in SURVIVAL.json(one_recapture())["survival"]["unusable_because"]


def test_each_impossible_recapture_is_a_problem_that_names_the_dog():
    causes = ["NOBODY has no surgery on file", "before its surgery", "already been put to sleep"]
    for cause, problem in zip(causes, recapture_problems(IMPOSSIBLE), strict=True):
        assert cause in problem.as_json()["message"]


def test_a_card_is_marked_as_borrowed_if_any_rate_behind_it_is():
    def origins(**settings):
        return [card.origin for card in SURVIVAL.cards(programme_of(settings))]

    given = {"survival": 0.6, "pregnancy_rate": 0.5}
    assert origins(**given) == ["user", "published", "user", "published", "published"]
    assert origins(**given, litter_size=5) == ["user"] * 5
