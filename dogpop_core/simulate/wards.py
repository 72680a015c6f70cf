"""An invented map of wards, with their people, streets and dogs."""

from collections.abc import Sequence

import numpy as np

from dogpop_core.models.estimate import Floats
from dogpop_core.simulate.city import Area

PEOPLE_PER_KM2 = 8_000
STREET_KM_PER_KM2 = 12
DOGS_PER_PERSON_SD = 0.35
"""How wards differ in their dogs for each person (log scale)."""
MIDDLE = (65.0, 15.0)
"""Longitude and latitude. It is open sea, so that the map is of no real place."""
KM_PER_DEGREE = 111.2 * np.array([np.cos(np.radians(MIDDLE[1])), 1])
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def wards(names: Sequence[str], people: int, seed: int) -> tuple[Area, ...]:
    """Two or more wards that tile a city, named from its crowded middle outward."""
    import shapely

    rng, count = np.random.default_rng([seed, 5]), len(names)
    # Cells of a disc are each in one piece, and stay so when the whole disc is bent.
    disc = shapely.Point(0, 0).buffer(1)
    cells = shapely.voronoi_polygons(
        shapely.MultiPoint(_sites(rng, count)), extend_to=disc, ordered=True
    )
    tiles = shapely.intersection(shapely.get_parts(cells), disc)
    touching = shapely.dwithin(tiles[:, None], tiles, 1e-9) & ~np.eye(count, dtype=bool)
    spacing = 1 / np.sqrt(count)
    shapes = shapely.transform(
        shapely.segmentize(tiles, spacing / 8), lambda points: _bent(points, rng, spacing)
    )
    stretch = np.sqrt(people / PEOPLE_PER_KM2 / shapely.area(shapes).sum())
    km2 = shapely.area(shapes) * stretch**2
    centres = shapely.get_coordinates(shapely.centroid(shapes)) * stretch
    boundaries = shapely.to_geojson(
        shapely.transform(
            shapely.orient_polygons(shapes),
            lambda points: np.round(points * stretch / KM_PER_DEGREE + MIDDLE, 5),
        )
    )

    def shared_out(total: float, weights: Floats, sd: float) -> Floats:
        weights = weights * rng.lognormal(0, sd, count)
        return np.asarray(total * weights / weights.sum(), float)

    residents = shared_out(people, km2**0.3, 0.3)
    streets = shared_out(STREET_KM_PER_KM2 * km2.sum(), np.sqrt(residents * km2), 0.15)
    sizes = shared_out(count, residents, DOGS_PER_PERSON_SD)
    return tuple(
        Area(
            name,
            size=float(sizes[number]),
            neighbours=tuple(np.flatnonzero(touching[number]).tolist()),
            centre=(float(centres[number, 0]), float(centres[number, 1])),
            people=round(residents[number]),
            km2=round(float(km2[number]), 2),
            street_km=round(float(streets[number]), 1),
            boundary=str(boundaries[number]),
        )
        for number, name in enumerate(names)
    )


def _sites(rng: np.random.Generator, count: int) -> Floats:
    """Points in the unit disc, like a sunflower's seeds but shaken, and closer in the middle."""
    numbers = np.arange(count)
    sites = np.sqrt((numbers + 0.5) / count) * np.exp(1j * _GOLDEN_ANGLE * numbers)
    sites += 0.55 / np.sqrt(count) * np.exp(2j * np.pi * rng.random(count))
    sites /= 1.1 * np.abs(sites).max()
    sites *= np.abs(sites) ** 0.35
    return np.column_stack([sites.real, sites.imag])


def _bent(points: Floats, rng: np.random.Generator, spacing: float) -> Floats:
    """Give the disc lobes and its lines wiggles. Each step can be undone, so no lines cross."""
    angles, lobes = np.arctan2(points[:, 1], points[:, 0]), np.arange(2, 7)
    waves = np.cos(angles[:, None] * lobes + rng.uniform(0, 2 * np.pi, len(lobes)))
    outward = np.hypot(points[:, 0], points[:, 1])
    points = (
        points * np.exp(outward * (waves @ (rng.uniform(0.1, 0.3, len(lobes)) / lobes)))[:, None]
    )
    for wavelength in spacing * np.repeat([3.0, 1.3, 0.6], 3) * rng.uniform(0.8, 1.2, 9):
        heading, phase = rng.uniform(0, 2 * np.pi, 2)
        along = np.array([np.cos(heading), np.sin(heading)])
        wave = np.sin(2 * np.pi * (points @ along) / wavelength + phase)
        points = points + 0.03 * wavelength * np.outer(wave, [-along[1], along[0]])
    return points
