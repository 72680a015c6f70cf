"""What a file is, going by its content, since extensions lie."""

import io
import re
import zipfile
from enum import Enum, auto

from dogpop_core.errors import DogPopError
from dogpop_core.records.containers import limits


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


_UPLOAD = "Upload the spreadsheet itself, as xlsx, xls, ods or CSV."
_PHOTO = "a photo or picture, not a spreadsheet. Type the records into a template and upload that."
_ARCHIVE = "a compressed archive, not a spreadsheet. Unpack it and upload the files inside."
_DOCUMENT = f"a word-processor document, not a spreadsheet. {_UPLOAD}"
_NOT_SPREADSHEETS = (
    (rb"\s*%PDF-", f"a PDF, not a spreadsheet. {_UPLOAD}"),
    (rb"\xff\xd8\xff|\x89PNG|GIF8[79]a|II\*\x00|MM\x00\*|BM.{4}\x00{4}", _PHOTO),
    (rb"RIFF.{4}WEBP|.{4}ftyp(hei|mif|avi)", _PHOTO),
    (rb"\x1f\x8b|Rar!\x1a|7z\xbc\xaf|BZh\d1AY|\xfd7zXZ", _ARCHIVE),
    (rb"\{\\rtf", _DOCUMENT),
    (rb"SQLite format 3", f"a database or a backup, not a spreadsheet. {_UPLOAD}"),
    (rb'\s*(\[\s*)?\{\s*"', f"JSON, not a spreadsheet. {_UPLOAD}"),
)


def damaged(name: str) -> DogPopError:
    return DogPopError(
        f"{name} is damaged or was cut off, perhaps by a download that did not finish. "
        "Download or save it again."
    )


def locked(name: str) -> DogPopError:
    return DogPopError(
        f"{name} is protected by a password. Save a copy without the password and upload that."
    )


def empty(name: str) -> DogPopError:
    return DogPopError(f"{name} is empty. Check that it was saved, and that it is the right file.")


def sniff(name: str, data: bytes) -> Format:
    if len(data) > limits.MAX_BYTES:
        raise limits.too_large(name, f"is over {limits.MAX_BYTES // limits.MEGABYTE} MB")
    if not data:
        raise empty(name)
    for signature, what in _NOT_SPREADSHEETS:
        if re.match(signature, data[:64], re.DOTALL):
            raise DogPopError(f"{name} is {what}")
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _zipped(name, data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise locked(name)
        if "WordDocument".encode("utf-16-le") in data:
            raise DogPopError(f"{name} is {_DOCUMENT}")
        return Format.XLS
    return _unzipped(data[:8192].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").lower())


def _unzipped(start: bytes) -> Format:
    if start.startswith(b"mime-version:"):
        return Format.WEB_ARCHIVE
    if not start.startswith(b"<"):
        return Format.TEXT
    if b"<html" not in start and b"urn:schemas-microsoft-com:office:spreadsheet" in start:
        return Format.EXCEL_XML
    return Format.FLAT_ODS if b"<office:document" in start else Format.HTML


def _zipped(name: str, data: bytes) -> Format:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        parts = {part.filename.lower().replace("\\", "/"): part for part in archive.infolist()}
        if sum(part.file_size for part in parts.values()) > limits.MAX_UNZIPPED_BYTES:
            megabytes = limits.MAX_UNZIPPED_BYTES // limits.MEGABYTE
            raise limits.too_large(name, f"unzips to over {megabytes:,} MB")
        if "encrypted-package" in parts or any(part.flag_bits & 1 for part in parts.values()):
            raise locked(name)
        manifest = b""
        if "meta-inf/manifest.xml" in parts:
            manifest = archive.open(parts["meta-inf/manifest.xml"]).read(limits.MEGABYTE)
    except DogPopError:
        raise
    except Exception as error:  # zipfile answers damage with errors of many unrelated types.
        raise damaged(name) from error
    if b"encryption-data" in manifest:
        raise locked(name)
    if "xl/workbook.xml" in parts:
        return Format.XLSX
    if "xl/workbook.bin" in parts:
        return Format.XLSB
    if "word/document.xml" in parts or b"opendocument.text" in manifest:
        raise DogPopError(f"{name} is {_DOCUMENT}")
    if "content.xml" in parts:
        return Format.ODS
    if "index/document.iwa" in parts:
        raise DogPopError(f"{name} is an Apple Numbers file. Export it to Excel and upload that.")
    raise damaged(name) if "[content_types].xml" in parts else DogPopError(f"{name} is {_ARCHIVE}")
