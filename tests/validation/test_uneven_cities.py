import numpy as np

from validation import cities
from validation.uneven_cities import FIRST_SEED, city


def test_the_cities_keep_to_their_stated_ranges_and_share_the_even_cities_dogs():
    towns = [city(seed) for seed in range(FIRST_SEED, FIRST_SEED + 14)]
    for town in towns:
        assert 8 <= len(town.areas) <= 60
        assert np.mean([area.attention == 0 for area in town.areas]) <= 0.45
        assert np.mean([area.route > 0 for area in town.areas]) >= 0.5
        assert all(area.worked_from < town.years for area in town.areas if area.attention)
        assert town.tattoos_read_from is None or town.tattoos_read_from < town.years
        assert town.survival == cities.city(town.seed).survival
    assert sum(not town.register_names_areas for town in towns) == 2
    assert towns[0] == city(FIRST_SEED)


def test_a_city_can_be_given_any_number_of_wards():
    assert len(city(1, ward_count=200).areas) == 200
