"""What a file is, going by its content, since extensions lie."""

import io
import re
import zipfile
from enum import Enum, auto

from dogpop_core.errors import DogPopError
from dogpop_core.records.containers import limits
from dogpop_core.text import Text, _, sentences


class Format(Enum):
    TEXT = auto()
    HTML = auto()
    WEB_ARCHIVE = auto()
    EXCEL_XML = auto()
    XLSX = auto()
    XLSB = auto()
    XLS = auto()
    ODS = auto()
    FLAT_ODS = auto()
    GEOJSON = auto()
    KML = auto()
    ZIPPED_BOUNDARIES = auto()
    """KMZ, or a zip of shapefiles, KML or GeoJSON."""


BOUNDARIES = (Format.GEOJSON, Format.KML, Format.ZIPPED_BOUNDARIES)


_UPLOAD = _("Upload the spreadsheet itself, as xlsx, xls, ods or CSV.")
_PHOTO = _("It is a photo or picture."), _("Type the records into a template and upload that.")
_ARCHIVE = _("It is a compressed archive."), _("Unpack it and upload the files inside.")
_DOCUMENT = _("It is a word-processor document."), _UPLOAD
_CONVERT = _("Save boundaries as GeoJSON, KML or a zipped shapefile, and upload that.")
_SHAPEFILE = (
    _("It is one part of a shapefile."),
    _("Zip the .shp, .shx, .dbf and .prj files together and upload that."),
)
_OTHER_MAP_JSON = re.compile(rb'"type"\s*:\s*"topology"|"esrigeometry|"rings"\s*:')
_GEOJSON = re.compile(rb'"type"\s*:\s*"(feature(collection)?|(multi)?polygon)"|"features"\s*:')
_NOT_SPREADSHEETS = (
    (rb"\x00\x00\x27\x0a\x00{20}", _SHAPEFILE),
    (rb"SQLite format 3.{53}GP", (_("It is a GeoPackage."), _CONVERT)),
    (rb"\s*%PDF-", (_("It is a PDF."), _UPLOAD)),
    (rb"\xff\xd8\xff|\x89PNG|GIF8[79]a|II\*\x00|MM\x00\*|BM.{4}\x00{4}", _PHOTO),
    (rb"RIFF.{4}WEBP|.{4}ftyp(hei|mif|avi)", _PHOTO),
    (rb"\x1f\x8b|Rar!\x1a|7z\xbc\xaf|BZh\d1AY|\xfd7zXZ", _ARCHIVE),
    (rb"\{\\rtf", _DOCUMENT),
    (rb"SQLite format 3", (_("It is a database or a backup."), _UPLOAD)),
    (rb'\s*(\[\s*)?\{\s*"', (_("It is JSON."), _UPLOAD)),
)


def _no_spreadsheet(name: str, what: tuple[Text, Text]) -> DogPopError:
    return DogPopError(sentences(_("{file} is not a spreadsheet.", file=name), *what))


def damaged(name: str) -> DogPopError:
    return DogPopError(
        _(
            "{file} is damaged or was cut off, perhaps by a download that did not finish. "
            "Download or save it again.",
            file=name,
        )
    )


def locked(name: str) -> DogPopError:
    return DogPopError(
        _(
            "{file} is protected by a password. Save a copy without the password and upload that.",
            file=name,
        )
    )


def empty(name: str) -> DogPopError:
    return DogPopError(
        _("{file} is empty. Check that it was saved, and that it is the right file.", file=name)
    )


def sniff(name: str, data: bytes) -> Format:
    if len(data) > limits.MAX_BYTES:
        raise limits.too_large(name, _("{size} MB", size=limits.MAX_BYTES // limits.MEGABYTE))
    if not data:
        raise empty(name)
    if is_geojson(data):
        if _OTHER_MAP_JSON.search(_start(data, limits.MEGABYTE)):
            raise _no_spreadsheet(name, (_("It is TopoJSON or Esri JSON."), _CONVERT))
        return Format.GEOJSON
    for signature, what in _NOT_SPREADSHEETS:
        if re.match(signature, data[:72], re.DOTALL):
            raise _no_spreadsheet(name, what)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _zipped(name, data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise locked(name)
        if "WordDocument".encode("utf-16-le") in data:
            raise _no_spreadsheet(name, _DOCUMENT)
        return Format.XLS
    return _unzipped(_start(data, 8192))


def holds_boundaries(data: bytes) -> bool:
    try:
        return sniff("", data) in BOUNDARIES
    except DogPopError:
        return False


def _start(data: bytes, size: int) -> bytes:
    """In lower case, and alike for every encoding."""
    return data[:size].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe\x1e \t\r\n").lower()


def is_geojson(data: bytes) -> bool:
    return bool(
        re.match(rb'((//|#|```).*\n\s*+)*+(\[\s*)?\{\s*"', _start(data, 8192))
        and _GEOJSON.search(_start(data, limits.MEGABYTE))
    )


def boundary_parts(archive: zipfile.ZipFile) -> list[str]:
    """The files in a zip that hold shapes. The same map in several formats is read in one."""
    names = [name for name in archive.namelist() if not re.search(r"(^|[/\\])\._", name)]
    for ending in (".shp", ".geojson", ".kml"):
        if found := [name for name in names if name.lower().endswith(ending)]:
            return found
    return []


def _unzipped(start: bytes) -> Format:
    if start.startswith(b"mime-version:"):
        return Format.WEB_ARCHIVE
    if not start.startswith(b"<"):
        return Format.TEXT
    if re.search(rb"<(\w+:)?kml[\s>]|<!doctype kml|<placemark[\s>]", start):
        return Format.KML
    if b"<html" not in start and b"urn:schemas-microsoft-com:office:spreadsheet" in start:
        return Format.EXCEL_XML
    return Format.FLAT_ODS if b"<office:document" in start else Format.HTML


def _zipped(name: str, data: bytes) -> Format:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        parts = {part.filename.lower().replace("\\", "/"): part for part in archive.infolist()}
        if sum(part.file_size for part in parts.values()) > limits.MAX_UNZIPPED_BYTES:
            megabytes = limits.MAX_UNZIPPED_BYTES // limits.MEGABYTE
            raise limits.too_large(name, _("{size} MB when unzipped", size=megabytes))
        if "encrypted-package" in parts or any(part.flag_bits & 1 for part in parts.values()):
            raise locked(name)
        listing = parts.get("meta-inf/manifest.xml")
        manifest = archive.open(listing).read(limits.MEGABYTE) if listing else b""
    except DogPopError:
        raise
    except Exception as error:  # zipfile answers damage with errors of many unrelated types.
        raise damaged(name) from error
    if b"encryption-data" in manifest:
        raise locked(name)
    for part, form in (("xl/workbook.xml", Format.XLSX), ("xl/workbook.bin", Format.XLSB)):
        if part in parts:
            return form
    if "word/document.xml" in parts or b"opendocument.text" in manifest:
        raise _no_spreadsheet(name, _DOCUMENT)
    if "content.xml" in parts:
        return Format.ODS
    if "index/document.iwa" in parts:
        raise DogPopError(
            _("{file} is an Apple Numbers file. Export it to Excel and upload that.", file=name)
        )
    if boundary_parts(archive):
        return Format.ZIPPED_BOUNDARIES
    raise damaged(name) if "[content_types].xml" in parts else _no_spreadsheet(name, _ARCHIVE)
