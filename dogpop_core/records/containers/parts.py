"""The parts of a zipped Excel workbook."""

import re
import zipfile
from collections.abc import Iterator

from dogpop_core.records.containers.limits import MEGABYTE


def sheet_parts(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    named = re.compile(r"sheet[^.]*\.(xml|bin)$", re.IGNORECASE)
    return [part for part in archive.infolist() if named.search(part.filename)]


def pieces(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> Iterator[bytes]:
    """A sheet's XML in pieces that each end with a row. A binary part comes whole."""
    size = -1 if part.filename.lower().endswith("bin") else MEGABYTE
    with archive.open(part) as stream:
        rest = bytearray()
        while chunk := stream.read(size):
            rows, mark, tail = chunk.rpartition(b"row>") if size > 0 else (b"", b"", chunk)
            if mark:
                yield b"".join((rest, rows, mark))
                rest.clear()
            rest += tail
        yield bytes(rest)
