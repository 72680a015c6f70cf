"""Boundaries laid flat in their true proportions, each with the best place for its label."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dogpop_core.records.boundaries.outline import Ring, outline, signed_area

SIDE = 4000
"""The longer side of a map. Corners are whole numbers from its top left."""


@dataclass(frozen=True, eq=False)
class Flat:
    rings: tuple[NDArray[np.int64], ...]
    """Holes run the other way round, so that any rule of filling leaves them empty."""
    spot: tuple[int, int]
    room: tuple[int, int]
    """The width and height of a label that fits around `spot`."""


def flattened(boundaries: Mapping[str, object]) -> dict[str, Flat]:
    """Of those that can be drawn together, the largest first, so that none hides another."""
    found = {name: drawn for name, text in boundaries.items() if (drawn := outline(text))}
    placed = sum(each.placed for each in found.values()) >= len(found) / 2
    parts = {name: each.parts for name, each in found.items() if each.placed is placed}
    if not parts:
        return {}
    corners = np.concatenate([part[0] for each in parts.values() for part in each])
    (west, south), (east, north) = corners.min(axis=0), corners.max(axis=0)
    narrowing = np.cos(np.radians((south + north) / 2)) if placed else 1
    scale = SIDE / max((east - west) * narrowing, north - south, 1e-12)
    moved = {
        name: [[(ring - (west, north)) * (scale * narrowing, -scale) for ring in p] for p in each]
        for name, each in parts.items()
    }
    largest = {name: max(each, key=_size) for name, each in moved.items()}
    order = sorted(moved, key=lambda name: -_size(largest[name]))
    return {name: _flat(moved[name], largest[name]) for name in order if _size(largest[name])}


def _size(part: list[Ring]) -> float:
    return abs(signed_area(part[0]))


def _flat(parts: list[list[Ring]], largest: list[Ring]) -> Flat:
    import shapely

    rings = tuple(
        (ring if (signed_area(ring) > 0) is (n == 0) else ring[::-1]).round().astype(np.int64)
        for part in parts
        for n, ring in enumerate(part)
    )
    shape = shapely.Polygon(largest[0], largest[1:])
    radius = shapely.maximum_inscribed_circle(shape, _size(largest) ** 0.5 / 50)
    (x, y), reach = radius.coords[0], radius.length
    width = 2 * min(_to_the_side(largest, x, y + reach * up) for up in (-0.4, 0, 0.4))
    return Flat(rings, (round(x), round(y)), (round(width), round(1.6 * reach)))


def _to_the_side(rings: list[Ring], x: float, y: float) -> float:
    """How far it is to the nearest edge on the left or right."""
    edges = np.concatenate([np.hstack([ring[:-1], ring[1:]]) for ring in rings])
    x0, y0, x1, y1 = edges[(edges[:, 1] > y) != (edges[:, 3] > y)].T
    gaps = abs(x0 + (x1 - x0) * (y - y0) / (y1 - y0) - x)
    return float(gaps.min()) if len(gaps) else 0.0
