from datetime import date

import numpy as np
import pandas as pd
import pytest

from dogpop_core.analysis.owned_dogs.campaigns import vaccination
from dogpop_core.analysis.owned_dogs.study import iringa
from dogpop_core.simulate import fieldwork
from tests.programmes import programme_of

DAYS = {
    "date": [date(2023, 8, 1), date(2024, 8, 1), date(2024, 8, 2), date(2024, 8, 20)],
    "dogs": [100, 300, 200, 250],
    "campaign": ["Central point"] * 3 + ["Door to door"],
}


def vaccinated(settings=None, **more):
    return vaccination(programme_of(settings, vaccinations=DAYS, **more))


def test_iringas_cover_of_78_per_cent_falls_to_30_in_a_year():
    found = iringa().vaccination
    assert found.reached.value == pytest.approx(1883 / 2420)
    assert found.as_json()["cover_after_a_year"].value == pytest.approx(0.30, abs=0.005)


def test_cover_is_the_latest_campaigns_by_kind():
    found = vaccinated({"campaign_dogs": 1000})
    assert found.reached.value == pytest.approx(0.75)
    assert found.turnover.borrowed


def test_a_census_gives_the_dogs_to_reach_with_its_range():
    rows = fieldwork.households(np.random.default_rng(1), {"": 0.2}, 600)
    found = vaccinated({"town_households": 5000}, households=rows)
    assert found.reached.low < 750 / 1500 < found.reached.high


@pytest.mark.parametrize("settings", [{}, {"campaign_dogs": 500}])
def test_doses_alone_or_too_many_give_no_cover(settings):
    found = vaccinated(settings)
    assert found.reached is found.target_dogs is None


def test_vaccination_that_never_pauses_counts_one_year_of_doses():
    monthly = {"date": pd.date_range("2021-01-01", periods=36, freq="MS"), "dogs": 50}
    assert vaccination(programme_of(vaccinations=monthly)).campaigns[-1].dogs == 600


def test_cover_lasts_longer_among_longer_lived_dogs_and_less_long_if_immunity_wanes():
    rows = fieldwork.questionnaire(np.random.default_rng(1), 600, fieldwork.OwnedDogTruth(0.85))
    settings = {"campaign_dogs": 1000, "oldest_class_age": 12, "immunity_years": "lifelong"}
    borrowed, own, waning = (
        found.as_json()["cover_after_a_year"].value
        for found in (
            vaccinated(settings),
            vaccinated(settings, owned_dogs=rows),
            vaccinated(settings | {"immunity_years": 2}, owned_dogs=rows),
        )
    )
    assert borrowed < own
    assert waning < 0.7 * own


def test_a_questionnaire_of_pups_alone_says_nothing_of_turnover():
    pups = {"sex": "male", "age": [0.3] * 80}
    assert vaccinated({"campaign_dogs": 1000}, owned_dogs=pups).turnover.borrowed


def test_every_dose_is_on_file_though_the_campaign_leaves_some_out():
    monthly = {"date": pd.date_range("2023-01-01", periods=24, freq="MS"), "dogs": 100}
    totals = [{"month": "2024-03-01", "spayed": 10, "vaccinated": 40}]
    found = vaccination(programme_of(vaccinations=monthly, monthly_totals=totals))
    assert found.as_json()["doses"] == 2430
    assert (found.listed_doses, found.latest_doses) == (2400, 1200)
    assert vaccination(programme_of(monthly_totals=totals)).doses == 30
