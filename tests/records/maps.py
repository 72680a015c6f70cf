"""Writes invented wards in each format of boundary file."""

import io
import json
from xml.sax.saxutils import escape

import shapefile

from tests.records.files import zipped

SQUARE_KM2 = 1.1434
"""Of `square`, by pyproj's geodesic."""


def square(place, side=0.01, west=80.0, south=22.0):
    """The ring of one of a row of squares."""
    x, y = west + place * side, south
    return [[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]]


def polygon(*rings):
    return {"type": "Polygon", "coordinates": list(rings)}


def features(columns, shapes=None):
    """From a list of values for each property. The shapes are a row of squares unless given."""
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    shapes = shapes or [polygon(square(n)) for n in range(len(rows))]
    pairs = zip(rows, shapes, strict=True)
    return [{"type": "Feature", "properties": row, "geometry": shape} for row, shape in pairs]


def geojson(columns, shapes=None, encoding="utf-8", **members):
    collection = {"type": "FeatureCollection", **members, "features": features(columns, shapes)}
    return json.dumps(collection, ensure_ascii=False).encode(encoding)


def kml(columns, shapes=None, encoding="utf-8", more=""):
    marks = ""
    for feature in features(columns, shapes):
        data = "".join(
            f"<{name}>{escape(str(value))}</{name}>"
            if name in ("name", "description")
            else f'<ExtendedData><Data name="{name}"><value>{value}</value></Data></ExtendedData>'
            for name, value in feature["properties"].items()
        )
        rings = "".join(
            f"<{side}BoundaryIs><LinearRing><coordinates>\n"
            + " ".join(f"{x}, {y},310" for x, y in ring)
            + f"</coordinates></LinearRing></{side}BoundaryIs>"
            for side, ring in zip(
                ("outer", "inner"), feature["geometry"]["coordinates"], strict=False
            )
        )
        marks += f"<Placemark>{data}<Polygon>{rings}</Polygon></Placemark>"
    return (
        f'<?xml version="1.0" encoding="{encoding}"?><kml xmlns="http://www.opengis.net/kml/2.2">'
        f'<Document xsi:schemaLocation="x"><Folder>{marks}{more}</Folder></Document></kml>'
    ).encode(encoding)


def shapefile_parts(columns, shapes=None, encoding="utf-8", name="wards", **more):
    parts = {ending: io.BytesIO() for ending in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts, encoding=encoding) as writer:
        for heading in columns:
            writer.field(heading, "C", 60)
        for feature in features(columns, shapes):
            writer.record(*map(str, feature["properties"].values()))
            writer.shape(feature["geometry"])
    written = {ending: part.getvalue() for ending, part in parts.items()} | more
    return {f"maps/{name}.{ending}": data for ending, data in written.items()}


def zipped_shapefile(*given, **more):
    return zipped(shapefile_parts(*given, **more))
