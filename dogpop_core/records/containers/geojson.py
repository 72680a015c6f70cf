"""GeoJSON: one collection, or features one after another."""

import json
import re
from collections.abc import Iterator

from dogpop_core.records.boundaries.shapes import Feature, Layer

_START = re.compile(r"[^\s,\x1e]")
# What editing by hand leaves: a line of comment, or a comma before a closing bracket.
_SLIPS = re.compile(r"^(//|#|```).*|,(?=\s*+[\]}])", re.MULTILINE)
_UNREADABLE = {"type": "Feature", "geometry": {"type": ""}}


def read_geojson(name: str | None, text: str) -> Layer:
    layer = Layer(name)
    for document in _documents(_SLIPS.sub("", text)):
        _take(layer, document)
    return layer


def _documents(text: str) -> Iterator[object]:
    """After a sound first line, a line that cannot be read costs only itself."""
    decoder, end = json.JSONDecoder(strict=False), 0
    while start := _START.search(text, end):
        try:
            document, end = decoder.raw_decode(text, start.start())
        except ValueError:
            if not end:
                raise
            following = re.compile(r"\n\x1e?\{").search(text, start.start())
            document, end = _UNREADABLE, following.start() if following else len(text)
        yield document


def _take(layer: Layer, item: object) -> None:
    match item:
        case {"crs": {"properties": {"name": str(name)}}}:
            layer.projection = name
        case {"crs": {"properties": {"code": code}}}:
            layer.projection = f"EPSG:{code}"
        case {"crs": str(name)}:
            layer.projection = name
    match item:
        case list(members) | {"features": list(members)}:
            for member in members:
                _take(layer, member)
        case {"properties": dict(properties), **rest} if properties:
            layer.features.append(Feature(properties, rest.get("geometry")))
        case {"geometry": geometry, **rest}:
            layer.features.append(Feature({"id": rest.get("id")}, geometry))
        case _:
            layer.features.append(Feature({}, item))
