import numpy as np
import pytest
import shapely

from dogpop_core.simulate.wards import KM_PER_DEGREE, wards


@pytest.mark.parametrize("count", [2, 8, 200])
def test_wards_tile_the_city_and_neighbours_are_those_that_share_a_border(count):
    areas = wards([str(number) for number in range(count)], people=900_000, seed=count)
    shapes = shapely.from_geojson([area.boundary for area in areas])
    city = shapely.union_all(shapes)
    assert shapely.is_valid(shapes).all()
    assert (city.geom_type, len(city.interiors)) == ("Polygon", 0)
    assert shapely.area(shapes).sum() == pytest.approx(city.area)
    for area, shape in zip(areas, shapes, strict=True):
        assert area.neighbours == tuple(np.flatnonzero(shapely.touches(shape, shapes)))
        assert area.km2 == pytest.approx(shape.area * KM_PER_DEGREE.prod(), abs=0.02)
    assert sum(area.people for area in areas) == pytest.approx(900_000, abs=count)


def test_people_are_only_a_rough_guide_to_dogs():
    areas = wards([str(number) for number in range(200)], people=900_000, seed=1)
    assert np.log([area.size / area.people for area in areas]).std() == pytest.approx(
        0.35, abs=0.05
    )
