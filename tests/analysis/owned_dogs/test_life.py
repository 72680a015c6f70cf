import numpy as np
import pandas as pd
import pytest

from dogpop_core.analysis.owned_dogs import iringa_tables
from dogpop_core.analysis.owned_dogs.life_history import GrowthObstacle, life_history
from dogpop_core.analysis.owned_dogs.questionnaire import questionnaire, questionnaire_rates
from dogpop_core.analysis.owned_dogs.study import iringa
from dogpop_core.models.leslie import leslie
from dogpop_core.simulate import fieldwork
from tests.programmes import programme_of


def simulated(dogs=400, seed=1, **truth):
    return fieldwork.questionnaire(
        np.random.default_rng(seed), dogs, fieldwork.OwnedDogTruth(**truth)
    )


def history(rows, **settings):
    return life_history(programme_of(settings, owned_dogs=rows))


def test_iringas_tables_give_its_growth():
    life = iringa().life
    assert life.females.schedule.fecundity == pytest.approx(iringa_tables.FECUNDITY)
    assert life.as_json()["growth"].value == pytest.approx(1.149, abs=0.0005)
    assert life.as_json()["net_reproduction"] == pytest.approx(1.454, abs=0.0005)


def test_fecundity_is_the_share_breeding_times_litter_times_the_female_share():
    females = pd.DataFrame(
        {
            "sex": "female",
            "age": [0.3] * 40 + [1.5] * 20 + [2] * 10 + [4.9] * 6,
            "litters_last_year": [None] * 40 + [1, 0] * 10 + [1] * 8 + [None] * 2 + [0, 0, 1] * 2,
            "last_litter_size": [None] * 40 + [4, 0] * 10 + [6] * 10 + [None] * 6,
        }
    )
    found = history(females, oldest_class_age=3)
    # The oldest class gave no litter size, and takes the adults' mean of five.
    expected = 0.44 * np.array([0, 0.5 * 4, 1 * 6, 5 / 3])
    assert found.females.schedule.fecundity == pytest.approx(expected)
    assert found.females.growth.value == pytest.approx(
        leslie(expected, np.array([0.5, 0.5, 0.3])).growth
    )
    assert found.borrowed_daughter_share == 0.44


def test_unsexed_pups_are_shared_out_in_proportion():
    rows = {"sex": ["female"] * 10 + ["male"] * 30 + [None] * 20, "age": [2] * 40 + [0.1] * 20}
    found = questionnaire(programme_of(owned_dogs=rows))
    assert (found.females_by_age[0], found.males_by_age[0]) == (5, 15)
    assert found.male_share.value == 0.75


def test_early_pup_deaths_alone_push_the_growth_of_a_steady_population_above_one():
    none_die, half_die = (
        history(simulated(6000, pups_alive=alive), oldest_class_age=15).females.growth
        for alive in (1, 0.5)
    )
    assert none_die.holds(1)
    assert half_die.low > 1.1


def test_the_bootstrap_holds_the_growth_that_a_vast_questionnaire_gives():
    truth = history(simulated(200_000)).females.growth.value
    held = sum(history(simulated(400, seed)).females.growth.holds(truth) for seed in range(30))
    assert held >= 26


def test_ages_rounded_to_five_are_pooled():
    rows = simulated()
    rows.loc[rows["age"] >= 3, "age"] = 5
    found = history(rows)
    assert found.table.survival.max() <= 1
    assert found.females.schedule.survival.max() <= 1
    assert found.table.pooled


@pytest.mark.parametrize(
    ("change", "why"),
    [
        ({"litters_last_year": None}, GrowthObstacle.LITTERS_NOT_GIVEN),
        ({"litters_last_year": 0}, GrowthObstacle.NO_LITTERS),
        ({"sex": "male"}, GrowthObstacle.FEW_FEMALES),
    ],
)
def test_without_mothers_there_is_a_life_table_and_no_growth(change, why):
    found = history(simulated().assign(**change))
    assert found.as_json()["growth"] is None
    assert found.table.years_left[0] > 1
    assert found.obstacle is why


def test_a_questionnaire_gives_plan_the_true_rates():
    truth = {"survival": 0.75, "litters_a_year": 0.6, "litter_size": 5.0}
    rates = questionnaire_rates(programme_of(owned_dogs=simulated(1500, **truth)))
    assert rates["survival"].estimate.holds(0.75)
    assert rates["pregnancy_rate"].estimate.holds(0.6)
    assert rates["litter_size"].estimate.holds(5)
    assert rates["survival"].estimate.value == pytest.approx(0.75, abs=0.03)


def test_a_small_questionnaire_gives_plan_no_rates():
    rates = questionnaire_rates(programme_of(owned_dogs=simulated(25)))
    assert rates == {}


def test_a_questionnaire_of_adults_alone_gives_no_growth():
    found = history(simulated().query("age >= 1"))
    assert found.as_json()["growth"] is None
    assert found.obstacle is GrowthObstacle.NO_YOUNG_FEMALES
