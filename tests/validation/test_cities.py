import numpy as np
import pytest

from dogpop_core.simulate.run import simulate
from validation.cities import FIRST_SEED, city
from validation.tables import table
from validation.trial import trial


@pytest.fixture(scope="module")
def trials():
    return [trial(simulate(city(seed))) for seed in range(FIRST_SEED, FIRST_SEED + 5)]


@pytest.mark.parametrize(
    ("figure", "most_error"),
    [
        ("Pregnancy rate", 0.08),
        ("Survival", 0.1),
        ("Adults now", 0.12),
        ("Adults in five years", 0.18),
    ],
)
def test_the_first_five_cities_are_estimated_well(trials, figure, most_error):
    """The limits are looser than the targets for all 200, since a median of five is rough."""
    answers = [each.answers[figure] for each in trials]
    assert np.median([abs(answer.error) for answer in answers]) < most_error
    assert sum(answer.holds for answer in answers) >= 4
    assert np.median([answer.width for answer in answers]) < 6 * most_error


def test_the_table_reports_cities_without_recaptures_apart(trials):
    without = sum(not each.recaptures for each in trials)
    assert f"| {without} without |" in table(trials)
