"""Features become valid, light boundaries in longitude and latitude. This runs in the worker."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from dogpop_core.records.boundaries.outline import UNPLACED, Ring
from dogpop_core.records.boundaries.projection import Placing, placing
from dogpop_core.records.boundaries.shapes import Fault, Layer
from dogpop_core.text import Text, _

Drawn = BaseGeometry | Fault

# A line may move by this share of the whole map's width, and of its own area's: under a pixel.
_OF_THE_MAP, _OF_THE_AREA = 1 / 2500, 1 / 150
_MOST_CORNERS = 1200
_MOST_MENDED = 0.1
"""A repair that changes a shape's size by more than this is a guess."""
_FAR = 20
"""Times as far from the middle as the usual shape reaches."""
_FILLED = 0.6


def boundaries(
    layers: Sequence[Layer], joined: Sequence[Sequence[int]] = ()
) -> tuple[list[str | Fault], list[Text]]:
    """One for each feature of all the layers, and notes. Each of `joined` lists the features that
    are one area, and the first of them gets the whole."""
    shapes: list[Drawn] = []
    placed: list[bool] = []
    notes: list[Text] = []
    for layer in layers:
        found, how = _placed(layer, notes)
        shapes += _without_surrounds(found)
        placed += [how.placed] * len(found)
        notes += [how.note] if how.note else []
    for first, *rest in joined:
        parts = [part for n in (first, *rest) if not isinstance(part := shapes[n], Fault)]
        shapes[first] = shapely.union_all(parts)
    width = _width(shapely.total_bounds(_sound(shapes))) if _sound(shapes) else 0
    texts = [
        shape if isinstance(shape, Fault) else _written(shape, width, placed=is_placed)
        for shape, is_placed in zip(shapes, placed, strict=True)
    ]
    return texts, list(dict.fromkeys(notes))


def _sound(shapes: Sequence[Drawn]) -> list[BaseGeometry]:
    return [shape for shape in shapes if not isinstance(shape, Fault)]


def _width(bounds: Any) -> Any:
    return np.max(bounds[..., 2:] - bounds[..., :2], axis=-1)


def _placed(layer: Layer, notes: list[Text]) -> tuple[list[Drawn], Placing]:
    shapes = [_drawn(feature.geometry) for feature in layer.features]
    if not _sound(shapes):
        loops = [_drawn(feature.geometry, loops=True) for feature in layer.features]
        if len(_sound(loops)) <= len(loops) / 2:
            return shapes, Placing(lambda points: points)
        shapes = loops
        notes.append(_("The shapes are closed lines, and each was read as the area inside it."))
    bounds = shapely.bounds(_sound(shapes))
    x, y = np.median((bounds[:, :2] + bounds[:, 2:]) / 2, axis=0)
    usual_reach = np.median(abs(bounds - (x, y, x, y)).max(axis=1))
    how = placing(layer.projection, (x, y), np.median(_width(bounds)))

    def moved(shape: BaseGeometry) -> Drawn:
        shown = shapely.transform(shape, how.move)
        corners = shapely.get_coordinates(shown)
        if not (abs(corners) <= (180, 90)).all():
            return Fault.FAR_AWAY
        far = abs(shapely.bounds(shape) - (x, y, x, y)).max() > _FAR * usual_reach
        # Villages may lie far around a town of small wards, but not a degree away.
        far &= not how.placed or abs(corners - how.move(np.array([[x, y]]))).max() > 1
        return Fault.FAR_AWAY if far else _valid(shown)

    return [shape if isinstance(shape, Fault) else moved(shape) for shape in shapes], how


def _drawn(geometry: Any, *, loops: bool = False) -> Drawn:
    if not geometry:
        return Fault.MISSING
    try:
        parts = [[_ring(ring) for ring in part] for part in _parts(geometry, loops=loops)]
    except (ValueError, TypeError, LookupError, OverflowError, RecursionError):
        return Fault.BROKEN
    polygons = [
        shapely.Polygon(part[0], [hole for hole in part[1:] if len(hole) > 2])
        for part in parts
        if part and len(part[0]) > 2
    ]
    if not polygons:
        return Fault.BROKEN if parts or "Polygon" in geometry["type"] else Fault.NO_AREA
    return shapely.MultiPolygon(polygons)


def _parts(geometry: Any, *, loops: bool) -> Iterator[Any]:
    """The rings of each polygon, or else of each closed line."""
    match geometry["type"]:
        case "Polygon":
            yield geometry["coordinates"]
        case "MultiPolygon":
            yield from geometry["coordinates"]
        case "GeometryCollection":
            for member in geometry["geometries"]:
                yield from _parts(member, loops=loops)
        case "LineString" | "MultiLineString" as kind:
            given = geometry["coordinates"]
            lines = [given] if kind == "LineString" else given
            yield from ([line] for line in lines if loops and line[0] == line[-1])
        case "Point" | "MultiPoint":
            pass
        case _:
            raise ValueError


def _ring(points: Any) -> Ring:
    """Without heights."""
    ring = np.array([(x, y) for x, y, *_height in points], float).reshape(-1, 2)
    if not (abs(ring) < 1e12).all():
        raise ValueError
    return ring


def _valid(shape: BaseGeometry) -> Drawn:
    """Slivers and overlapping parts are mended. A figure of eight has no one right size."""
    try:
        parts = shapely.get_parts(shape)
        mended = shapely.make_valid(parts, method="structure", keep_collapsed=False)
        whole = shapely.union_all(mended)
    except shapely.errors.ShapelyError:
        return Fault.BROKEN
    outer = shapely.polygons(shapely.get_exterior_ring(parts))
    before = shapely.area(outer).sum()
    after = shapely.area(shapely.make_valid(outer, method="structure")).sum()
    return whole if whole.area and abs(after - before) <= _MOST_MENDED * after else Fault.BROKEN


def _without_surrounds(shapes: list[Drawn]) -> list[Drawn]:
    sound = np.array(_sound(shapes), object)
    sizes, tree = shapely.area(sound), shapely.STRtree(shapely.point_on_surface(sound))

    def surrounds(shape: BaseGeometry) -> bool:
        inside = tree.query(shape, "contains")
        inside = inside[sizes[inside] < 0.9 * shape.area]
        if len(inside) < 2 or sizes[inside].sum() < _FILLED * shape.area:
            return False
        return shapely.union_all(sound[inside]).intersection(shape).area > _FILLED * shape.area

    return [Fault.SURROUNDS if not isinstance(s, Fault) and surrounds(s) else s for s in shapes]


def _written(shape: BaseGeometry, map_width: float, *, placed: bool) -> str | Fault:
    slack = min(map_width * _OF_THE_MAP, shape.area**0.5 * _OF_THE_AREA)
    for _attempt in range(6):
        digits = min(int(np.ceil(-np.log10(slack / 2))), 12)
        light = shapely.set_precision(shape.simplify(slack), 10.0**-digits)
        if shapely.get_num_coordinates(light) <= _MOST_CORNERS:
            break
        slack *= 2
    if abs(light.area - shape.area) > _MOST_MENDED * shape.area:
        return Fault.BROKEN
    rounded = shapely.transform(shapely.orient_polygons(light), lambda points: points.round(digits))
    geometry = dict(rounded.__geo_interface__) | ({} if placed else {UNPLACED: True})
    return json.dumps(geometry, separators=(",", ":"))
