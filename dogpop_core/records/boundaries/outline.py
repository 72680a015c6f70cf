"""A stored boundary: GeoJSON geometry text, read here without a geometry library."""

import json
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Ring = NDArray[np.float64]
"""A row of longitude and latitude for each corner. The last repeats the first."""

UNPLACED = "unplaced"
"""A member of a geometry whose projection is unknown: it has a true form, but no place or size."""

# WGS 84: the polar radius in kilometres, and the eccentricity.
_RADIUS, _E = 6356.752314, 0.0818191908


@dataclass(frozen=True, eq=False)
class Outline:
    parts: tuple[tuple[Ring, ...], ...]
    """Each part's outer ring, then its holes."""
    placed: bool = True

    @property
    def km2(self) -> float:
        if not self.placed:
            return float("nan")
        sizes = ([abs(signed_area(_equal_area(ring))) for ring in part] for part in self.parts)
        return sum(outer - sum(holes) for outer, *holes in sizes)


def outline(boundary: object) -> Outline | None:
    """None for a blank, and for text that is no boundary."""
    try:
        geometry = json.loads(str(boundary))
        given = geometry["coordinates"]
        polygons = {"Polygon": [given], "MultiPolygon": given}[geometry["type"]]
        parts = tuple(tuple(np.array(ring, float)[:, :2] for ring in part) for part in polygons)
    except (ValueError, LookupError, TypeError, RecursionError):
        return None
    rings = [ring for part in parts for ring in part]
    if not (parts and all(parts) and all(map(_is_ring, rings))):
        return None
    return Outline(parts, not geometry.get(UNPLACED))


def signed_area(ring: Ring) -> float:
    """Above zero if the ring runs anticlockwise."""
    x, y = (ring - ring[0]).T
    return float(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2


def _is_ring(ring: Ring) -> bool:
    return ring.shape[1:] == (2,) and len(ring) > 3 and bool((abs(ring) <= (360, 90)).all())


def _equal_area(ring: Ring) -> Ring:
    """The ellipsoid's cylindrical equal-area projection, in kilometres."""
    longitude, latitude = np.radians(ring).T
    sine = np.sin(latitude)
    height = sine / (1 - (_E * sine) ** 2) + np.arctanh(_E * sine) / _E
    return np.column_stack([longitude * _RADIUS, height * _RADIUS / 2])
