"""KML. Links to other files or hosts are never followed, and entities are never expanded."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from dogpop_core.errors import DogPopError
from dogpop_core.records.boundaries.shapes import Feature, Layer
from dogpop_core.text import _

FOLDER = "folder"


def read_kml(file: str, name: str | None, text: str) -> Layer:
    return Layer(name, list(_features(_tree(file, text), "")))


def _tree(file: str, text: str) -> Element:
    """Without namespaces, since Google Earth uses prefixes that it does not declare."""

    def refuse(*_declared: object) -> None:
        raise DogPopError(
            _(
                "{file} declares XML entities, which a boundary file has no need of. Open it in a "
                "map program, save a new copy and upload that.",
                file=file,
            )
        )

    builder, parser = TreeBuilder(), expat.ParserCreate()
    parser.buffer_text = True
    parser.EntityDeclHandler = refuse
    parser.StartElementHandler = lambda tag, given: builder.start(tag.rpartition(":")[2], given)
    parser.EndElementHandler = lambda tag: builder.end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = builder.data
    parser.Parse(text.lstrip(), True)
    return builder.close()


def _features(parent: Element, folder: str) -> Iterator[Feature]:
    for element in parent:
        if element.tag == "Placemark":
            properties = {tag: element.findtext(tag) for tag in ("name", "description")}
            properties |= {e.get("name", ""): e.findtext("value") for e in element.iter("Data")}
            properties |= {e.get("name", ""): e.text for e in element.iter("SimpleData")}
            yield Feature({FOLDER: folder} | properties, _geometry(element))
        elif element.tag in ("Document", "Folder"):
            yield from _features(element, element.findtext("name") or folder)


def _geometry(placemark: Element) -> object:
    members: list[object] = [
        {"type": "Polygon", "coordinates": _points(p, "outerBoundaryIs", "innerBoundaryIs")}
        for p in placemark.iter("Polygon")
    ]
    if lines := _points(placemark, "LineString") or _points(placemark, "LinearRing"):
        members.append({"type": "MultiLineString", "coordinates": lines})
    if placemark.find(".//Point") is not None:
        members.append({"type": "Point"})
    return {"type": "GeometryCollection", "geometries": members} if members else None


def _points(parent: Element, *tags: str) -> list[list[list[str]]]:
    return [
        [point.split(",") for point in re.sub(" ?, ?", ",", spaced).split()]
        for tag in tags
        for holder in parent.iter(tag)
        for spaced in (" ".join((e.text or "").split()) for e in holder.iter("coordinates"))
    ]
