import numpy as np
import pandas as pd
import pytest

from dogpop_core.presentation.breeding import BREEDING
from dogpop_core.presentation.findings import Weight, weightiest
from tests.analysis.losing import gap, losing
from tests.analysis.test_breeding import totals
from tests.programmes import programme_of, said_on
from tests.pseudo import in_pseudo, untranslated

ONLY_THE_PREGNANT = programme_of(
    surgeries={"date": pd.date_range("2024-01-01", periods=300), "sex": "female", "pregnant": True}
)
UNREAD = gap("surgeries/pregnant", 31, 30, "2024-03", cells=True)


@pytest.mark.parametrize(
    ("programme", "words"),
    [
        (totals([0.5], examined=5000), "years differ by 15%"),
        (totals([0.6] * 2, sd=np.inf), "no clear breeding season"),
        (totals([1.4], sd=100), "two litters in a year"),
        (totals([0.9], months=3), "only 3 of the 12 months of the year. Keep recording"),
        (totals([0.0]), "Fewer than 10 pregnancies"),
        (ONLY_THE_PREGNANT, "A blank does not count as a no"),
        (losing(ONLY_THE_PREGNANT, UNREAD), "findings of March 2024 are not used"),
    ],
)
def test_what_the_fit_shows_or_lacks_is_said_in_any_language(programme, words):
    assert words in said_on(BREEDING, programme)
    with in_pseudo():
        cards = [text for card in BREEDING.cards(programme) for text in card.worded().values()]
        assert untranslated([said_on(BREEDING, programme), *cards], "book.xlsx", "records") == []


def test_the_json_says_why_a_rate_is_not_used_and_what_to_do():
    (only,), _ = weightiest(BREEDING.findings(ONLY_THE_PREGNANT))
    assert (only.weight, str(only.remedy)[:10]) == (Weight.MISSING, "Write a no")
    assert BREEDING.json(ONLY_THE_PREGNANT)["breeding"]["unusable_because"] == only.text
    assert BREEDING.json(totals([0.5]))["breeding"]["unusable_because"] is None
