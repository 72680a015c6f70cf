"""A shapefile, from its parts in a zip."""

import io
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING

from dogpop_core.errors import DogPopError
from dogpop_core.records.boundaries.shapes import Feature, Layer
from dogpop_core.records.containers.limits import check_filled
from dogpop_core.text import _

if TYPE_CHECKING:
    import shapefile

# A letter lost from the end of a text that is otherwise UTF-8 was only cut off by a narrow column.
_NOT_UTF_8 = re.compile(r"\ufffd[^\ufffd]|^[\x00-\x7f]*\ufffd")


def read_shapefile(
    file: str, name: str | None, parts: Mapping[str, bytes], code_page: str
) -> tuple[Layer, bool]:
    """`parts` are by extension. Also gives whether the letters were guessed to be `code_page`."""
    import shapefile

    if "dbf" not in parts:
        raise DogPopError(
            _(
                "{file} has a .shp file without its .dbf file, which holds the names. Zip the "
                ".shp, .shx, .dbf and .prj files together and upload that.",
                file=file,
            )
        )
    stated = _encoding(parts.get("cpg", b""))
    rows = _rows(file, parts["dbf"], stated or "utf-8")
    texts = (str(text) for row in rows for pair in (row or {}).items() for text in pair)
    if guessed := not stated and any(map(_NOT_UTF_8.search, texts)):
        rows = _rows(file, parts["dbf"], code_page)
    index = io.BytesIO(parts["shx"]) if parts.get("shx") else None
    reader = shapefile.Reader(shp=io.BytesIO(parts["shp"]), shx=index)
    if len(reader) != len(rows):
        raise ValueError("The names and the shapes are not of one shapefile")
    features = [Feature(row, _geometry(reader, n)) for n, row in enumerate(rows) if row is not None]
    return Layer(name, features, parts.get("prj", b"").decode("utf-8-sig", "replace")), guessed


def _encoding(stated: bytes) -> str | None:
    """None for UTF-8, which is tried anyway, and for what is no encoding."""
    name = stated[:40].decode("ascii", "ignore").strip().lower()
    name = re.sub(r"^(?:ansi |oem )?(\d+)$", r"cp\1", re.sub(r"^8859-?", "iso8859-", name))
    try:
        return name if b"a".decode(name) == "a" and not re.search("utf|65001", name) else None
    except (LookupError, ValueError):
        return None


def _rows(file: str, table: bytes, encoding: str) -> list[dict[str, object] | None]:
    """None for a row that is marked as deleted."""
    import shapefile

    reader = shapefile.Reader(dbf=io.BytesIO(table), encoding=encoding, encodingErrors="replace")
    check_filled(file, shapes=len(reader))
    rows = reader.iterRecords(deleted_as_None=True)
    return [None if row is None else dict(row.as_dict()) for row in rows]


def _geometry(reader: "shapefile.Reader", index: int) -> object:
    try:
        shape = reader.shape(index)
        return shape.__geo_interface__ if shape and shape.shapeType else None
    except MemoryError:
        raise
    except Exception:  # pyshp answers damage with errors of many unrelated types.
        return {"type": ""}
