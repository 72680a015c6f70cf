import numpy as np
import pytest

from dogpop_core.models.census import census
from dogpop_core.models.estimate import wilson
from dogpop_core.models.scaling import scale_factor
from dogpop_core.simulate.fieldwork import households


def areas(rng, shares, per_area):
    table = households(rng, {str(index): share for index, share in enumerate(shares)}, per_area)
    return [
        (rows["dogs"].to_numpy(float), rows["people"].to_numpy(float))
        for _, rows in table.groupby("area")
    ]


def test_resampling_households_matches_the_binomial_and_repeats_exactly():
    visited = areas(np.random.default_rng(1), [0.13], 8000)
    pooled, _ = census(visited, areas_sampled=False)
    plain = wilson(pooled.owning_share.value * 8000, 8000)
    assert pooled.owning_share.limits == pytest.approx(plain.limits, abs=0.001)
    assert census(visited, areas_sampled=False)[0] == pooled


def test_sampled_areas_must_be_resampled_whole_to_hold_the_towns_share():
    rng, held = np.random.default_rng(2), {True: 0, False: 0}
    for _ in range(40):
        visited = areas(rng, rng.uniform(0.1, 0.7, 10), 80)
        for sampled in held:
            held[sampled] += census(visited, areas_sampled=sampled)[0].owning_share.holds(0.4)
    assert held[True] >= 36
    assert held[False] <= 28


def test_people_per_dog_leaves_out_households_that_gave_no_people():
    dogs, people = np.array([1.0, 0, 2, 5]), np.array([4, 3, 5, np.nan])
    pooled, _ = census([(dogs, people)], areas_sampled=False)
    assert (pooled.dogs, pooled.people) == (8, 12)
    assert pooled.people_per_dog.value == pytest.approx(4)


def test_a_census_with_no_dogs_claims_no_certainty():
    pooled, _ = census([(np.zeros(20), np.full(20, 4.0))], areas_sampled=False)
    assert pooled.people_per_dog is None
    assert pooled.owning_share.high > 0.1
    assert pooled.dogs_per_household.high is None


@pytest.mark.parametrize("surveyed", [1, 3, 8])
@pytest.mark.parametrize("spread", [0.2, 0.6])
def test_scaling_up_from_a_few_areas_holds_the_towns_dogs(surveyed, spread):
    rng, held = np.random.default_rng(3), 0
    for town in rng.lognormal(5, spread, (300, 40)):
        factor = scale_factor(town[:surveyed], np.ones(surveyed), surveyed / 40)
        held += factor.scaled(town[:surveyed].sum()).holds(town.sum())
    assert held >= 0.9 * 300


def test_surveying_the_whole_town_needs_no_scaling():
    assert scale_factor(np.array([50.0, 400]), np.ones(2), 1).limits == (1, 1)
