"""A boundary file of any format becomes shapes, each with its properties as text."""

import html
import io
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from dogpop_core.records.boundaries.shapes import Layer, Shape
from dogpop_core.records.containers.book import Book, cell_text
from dogpop_core.records.containers.decoding import decode
from dogpop_core.records.containers.geojson import read_geojson
from dogpop_core.records.containers.kml import read_kml
from dogpop_core.records.containers.limits import check_filled
from dogpop_core.records.containers.shapefiles import read_shapefile
from dogpop_core.records.containers.sniff import Format, boundary_parts, is_geojson
from dogpop_core.text import _

_MOST_PROPERTIES = 300
_LONGEST_DESCRIPTION = 50_000
_SHAPEFILE_PARTS = ("shp", "shx", "dbf", "prj", "cpg")
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""", re.IGNORECASE)


def read_boundaries(
    book: Book, data: bytes, form: Format, code_page: str, joined: Sequence[Sequence[int]]
) -> None:
    from dogpop_core.records.boundaries.geometry import boundaries

    layers, count = [], 0
    zipped = form is Format.ZIPPED_BOUNDARIES
    for layer in _zipped(book, data, code_page) if zipped else [_text(book, None, data, code_page)]:
        layers.append(layer)
        count += len(layer.features)
        check_filled(book.name, shapes=count, tables=len(layers))
    drawn, notes = boundaries(layers, joined)
    places = [(each.name, n, f) for each in layers for n, f in enumerate(each.features, 1)]
    book.shapes = [
        Shape(name, number, _properties(feature.properties), boundary)
        for (name, number, feature), boundary in zip(places, drawn, strict=True)
    ]
    book.notes = list(dict.fromkeys([*book.notes, *notes]))


def _zipped(book: Book, data: bytes, code_page: str) -> Iterator[Layer]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {part.filename.lower(): part for part in archive.infolist()}
        paths = boundary_parts(archive)
        for path in paths:
            stem, _dot, extension = path.lower().rpartition(".")
            name = cell_text(re.split(r"[/\\]", path)[-1]) if len(paths) > 1 else None
            if extension != "shp":
                yield _text(book, name, archive.read(path), code_page)
                continue
            beside = {end: parts.get(f"{stem}.{end}") for end in _SHAPEFILE_PARTS}
            found = {end: archive.read(part) for end, part in beside.items() if part}
            layer, guessed = read_shapefile(book.name, name, found, code_page)
            if guessed:
                _note_code_page(book, code_page)
            yield layer


def _text(book: Book, name: str | None, data: bytes, code_page: str) -> Layer:
    """GeoJSON or KML. Programs write UTF-8 whatever they declare, so that is tried first."""
    stated, notes = _XML_ENCODING.match(data[:200]), Book(book.name)
    text = decode(notes, data, code_page)
    if notes.notes:
        with suppress(LookupError, ValueError):
            text, notes = data.decode(stated[1].decode() if stated else ""), Book(book.name)
    if notes.notes:
        _note_code_page(book, code_page)
    return read_geojson(name, text) if is_geojson(data) else read_kml(book.name, name, text)


def _note_code_page(book: Book, code_page: str) -> None:
    book.notes.append(
        _(
            "The file is not in Unicode, so its letters were read as {code_page}. If names look "
            "wrong, choose its alphabet in Settings.",
            code_page=code_page,
        )
    )


def _properties(given: Mapping[str, object]) -> dict[str, str]:
    found: dict[str, str] = {}
    for heading, value in list(given.items())[:_MOST_PROPERTIES]:
        if heading.lower() == "description" and (described := dict(_described(str(value)))):
            found = described | found
        elif isinstance(value, str | float) or (type(value) is int and abs(value) < 10**18):
            found[cell_text(heading)] = cell_text(value)
    return {heading: text for heading, text in found.items() if heading}


def _described(description: str) -> Iterator[tuple[str, str]]:
    """Map programs export a shape's properties as a table, or as lines of "name: value"."""
    marked = re.sub(r"(?i)</t[dh]\s*>", "\t", " ".join(description[:_LONGEST_DESCRIPTION].split()))
    for line in re.split(r"(?i)</?tr\b[^<>]*>|<br\s*/?>", marked)[:_MOST_PROPERTIES]:
        text = html.unescape(re.sub(r"<[^<>]*>", "", line)).strip(" ").removesuffix("\t")
        cells = text.split("\t") if "\t" in text else re.split("[:=]", text, maxsplit=1)
        if len(cells) == 2:
            yield cell_text(cells[0].strip(" :")), cell_text(cells[1])
