import numpy as np
import pytest

from dogpop_core.analysis.owned_dogs.census import ScalingObstacle, household_census
from dogpop_core.analysis.owned_dogs.study import iringa
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.population.sizes import survey_sizes
from dogpop_core.errors import DogPopError
from dogpop_core.presentation.population import size_source, survey_source
from dogpop_core.simulate import fieldwork
from tests.programmes import programme_of

WARDS = fieldwork.households(np.random.default_rng(1), {"Ilala": 0.1, "Kihesa": 0.3}, 500)
DOGS_PER_PERSON = WARDS["dogs"].sum() / WARDS["people"].sum()


def counted(**settings):
    return household_census(programme_of(settings, households=WARDS))


def test_iringas_census_gives_7800_dogs_and_287_a_square_kilometre():
    census = iringa().census
    assert census.town_dogs.value == pytest.approx(7800, abs=0.5)
    section = census.as_json()
    assert section["dogs_per_km2"].value == pytest.approx(287, abs=0.5)
    assert np.mean([ward["dogs_per_km2"].value for ward in section["areas"]]) == pytest.approx(334)


def test_a_few_wards_leave_the_town_less_certain_than_a_census_of_every_ward():
    few, every = (
        counted(town_people=90_000, census_areas=how).town_dogs for how in ("auto", "all")
    )
    assert few.value == pytest.approx(every.value) == pytest.approx(90_000 * DOGS_PER_PERSON)
    assert few.low < 0.7 * every.low


def test_ten_areas_or_more_are_taken_as_a_sample():
    shares = {f"Ward {number}": number / 15 for number in range(1, 13)}
    rows = fieldwork.households(np.random.default_rng(2), shares, 50)
    sampled, whole = (
        household_census(programme_of({"census_areas": how}, households=rows))
        for how in ("auto", "all")
    )
    assert sampled.pooled.owning_share.high > whole.pooled.owning_share.high + 0.05
    assert list(sampled.by_area) == list(shares)


def test_a_census_that_did_not_count_people_is_scaled_by_households():
    rows = WARDS.drop(columns="people")
    census = household_census(programme_of({"town_households": 20_000}, households=rows))
    assert census.town_dogs.value == pytest.approx(20 * WARDS["dogs"].sum())
    assert census.as_json()["people_per_dog"] is None


def test_a_town_smaller_than_its_census_is_pointed_out():
    census = counted(town_people=100)
    assert census.town_dogs is None
    assert census.scaling is ScalingObstacle.TOWN_TOO_SMALL


def test_density_is_pooled_over_the_ground_and_an_unknown_area_is_named():
    census = counted(census_km2="ilala=0.5; Kihesa=3.5; Mkwawa=2")
    assert census.as_json()["dogs_per_km2"].value == pytest.approx(WARDS["dogs"].sum() / 4)
    assert census.unknown_areas == ["Mkwawa"]
    with pytest.raises(DogPopError, match="census_km2"):
        counted(census_km2="Ilala=none")


def test_a_census_lends_plan_its_adults_with_the_questionnaires_share_if_there_is_one():
    town = {"town_people": 90_000}
    (borrowed,) = survey_sizes(programme_of(town, households=WARDS))
    dogs = {"sex": "male", "age": [0.2] * 60 + [3] * 40}
    (own,) = survey_sizes(programme_of(town, households=WARDS, owned_dogs=dogs))
    assert "borrowed" in str(survey_source(borrowed))
    assert (own.scaled, own.roaming) == (True, False)
    assert own.adults.value == pytest.approx(0.4 * 90_000 * DOGS_PER_PERSON)


def test_a_census_that_counts_its_pups_gives_its_own_adults():
    homes = {
        "dogs": [3, 0, 4, 2, 1, 3, 0, 5, 2, 0, 2, 1],
        "pups": [1, 0, 3, 2, 0, 0, 0, 4, 0, 0, 1, 0],
    }
    programme = programme_of(households=homes)
    found = household_census(programme).as_json()
    assert (found["dogs"], found["adults"], found["owning_share"].value) == (23, 12, 0.75)
    assert baseline(programme).adults.value == pytest.approx(12, rel=0.02)
    half_told = homes | {"pups": [pups or None for pups in homes["pups"]]}
    assert "a borrowed figure" in str(size_source(programme_of(households=half_told)))
