"""Error cells become text before a workbook is read, as calamine would give them as blanks."""

import io
import re
import struct
import zipfile
from collections.abc import Callable
from functools import partial

from dogpop_core.records.containers.parts import pieces, sheet_parts

NO_RESULT = "#N/A"
"""Stands for a formula that was never calculated."""

_BY_CODE = {
    0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?",
    0x24: "#NUM!", 0x2A: "#N/A", 0x2B: "#GETTING_DATA",
}  # fmt: skip
_NEWER = ("SPILL", "CALC", "FIELD", "BLOCKED", "CONNECT", "BUSY", "UNKNOWN", "PYTHON", "ERROR")
_TEXTS = {*_BY_CODE.values(), *(f"#{word}!" for word in _NEWER)}

# These open with a letter that is rare in a sheet, which makes the search many times faster.
_ERROR_TYPE = re.compile(rb"""e(?<=["']e)["']""")
_FORMULA = rb"f(?<=[<:]f)\b(?:[^>]*+(?<=/)>|[^>]*+>[^<]*+<[^>]*+>)\s*+"
_VALUE = rb"<(?:\w+:)?v\b[^>/]*+>"
_CALCULATED = re.compile(_FORMULA + _VALUE + rb"(?!0?<)")
_EMPTY_FORMULA = re.compile(_FORMULA + rb"(?!%b[^<])" % _VALUE)
_ANY_FORMULA = re.compile(_FORMULA)
_CELL = re.compile(rb"<((?:\w+:)?)c\b([^>]*?)(?:/>|>(.*?)</\1c\s*>)", re.DOTALL)
_TYPE = re.compile(rb"""\st\s*=\s*["'](\w*)["']""")
_RESULT = re.compile(rb"<(?:\w+:)?(?:v|is)\b[^>]*>([^<]*)")

# Record types of [MS-XLSB]. Each starts with a column and a style, and an error's code follows.
_CELL_ERROR, _CELL_TEXT, _FORMULA_ERROR = 3, 6, 11
_LIKE_ERROR_RECORD = re.compile(rb"(?:\x03\x09|\x0b[\x80-\xff]?.).[\0-\x3f]\0\0", re.DOTALL)


def error_text(error: str | int) -> str:
    """Excel's English spelling of an error, from its code or its text in any language."""
    text = _BY_CODE.get(error, "") if isinstance(error, int) else error.strip()
    return text if text in _TEXTS else "#VALUE!"


def spelled_out(data: bytes, *, uncalculated: bool = False) -> bytes:
    """The xlsx or xlsb with text in its error cells. One that has none is only searched.

    An uncalculated workbook is one that asks for its formulas to be calculated as it opens.
    """
    archive = zipfile.ZipFile(io.BytesIO(data))
    rewrites = {
        part: rewrite
        for part in sheet_parts(archive)
        if (rewrite := _needed(archive, part, uncalculated=uncalculated))
    }
    if not rewrites:
        return data
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
        for part in archive.infolist():
            if part.filename.lower().endswith(("xml", "rels", "bin")):
                with copy.open(part.filename, "w") as stream:
                    stream.writelines(map(rewrites.get(part, bytes), pieces(archive, part)))
    return output.getvalue()


def _needed(
    archive: zipfile.ZipFile, part: zipfile.ZipInfo, *, uncalculated: bool
) -> Callable[[bytes], bytes] | None:
    """The rewrite that a sheet's pieces need, if any."""
    rewrite: Callable[[bytes], bytes] = _spell_records
    if part.filename.lower().endswith("xml"):
        rewrite = partial(_spell_xml, formulas=_ANY_FORMULA if uncalculated else _EMPTY_FORMULA)
    if all(rewrite(piece) == piece for piece in pieces(archive, part)):
        return None
    # XlsxWriter saves 0 for every formula that it is given no result for. Among others, 0 is real.
    if uncalculated and any(map(_CALCULATED.search, pieces(archive, part))):
        return _needed(archive, part, uncalculated=False)
    return rewrite


def _spell_xml(xml: bytes, formulas: re.Pattern[bytes]) -> bytes:
    starts = {xml.rfind(b"<", 0, hit.start()) for hit in _ERROR_TYPE.finditer(xml)}
    # A formula is the first thing in its cell, so the cell's tag is the one before.
    starts |= {xml.rfind(b"<", 0, xml.rfind(b"<", 0, f.start())) for f in formulas.finditer(xml)}
    output, done = [], 0
    for start in sorted(starts):
        cell = _CELL.match(xml, start)
        if cell and (text := _stand_in(cell[2], cell[3] or b"", formulas)):
            prefix, marks = cell[1], _TYPE.sub(b"", cell[2])
            value = b"<%bv>%b</%bv>" % (prefix, text.encode(), prefix)
            output += [xml[done:start], b'<%bc%b t="str">%b</%bc>' % (prefix, marks, value, prefix)]
            done = cell.end()
    return b"".join([*output, xml[done:]])


def _stand_in(marks: bytes, content: bytes, formulas: re.Pattern[bytes]) -> str | None:
    kind, result = _TYPE.search(marks), _RESULT.search(content)
    if kind and kind[1] == b"e":
        return error_text(result[1].decode(errors="replace") if result else NO_RESULT)
    # A result that is the empty string is saved, with the type of a text.
    if kind and kind[1] in (b"s", b"str", b"inlineStr", b"b") and result:
        return None
    return NO_RESULT if formulas.search(content) else None


def _spell_records(sheet: bytes) -> bytes:
    if not _LIKE_ERROR_RECORD.search(sheet):
        return sheet
    output, done, end = [], 0, 0
    while (start := end) < len(sheet):
        kind, place = _number(sheet, start)
        size, place = _number(sheet, place)
        end = place + size
        if kind in (_CELL_ERROR, _FORMULA_ERROR):
            text = error_text(sheet[place + 8])
            cell = (
                sheet[place : place + 8] + struct.pack("<I", len(text)) + text.encode("utf-16-le")
            )
            output += [sheet[done:start], bytes([_CELL_TEXT, len(cell)]), cell]
            done = end
    return b"".join([*output, sheet[done:]])


def _number(sheet: bytes, place: int) -> tuple[int, int]:
    """A record's type or size, at seven bits a byte, and the place after it."""
    if sheet[place] < 0x80:
        return sheet[place], place + 1
    high, after = _number(sheet, place + 1)
    return high << 7 | sheet[place] & 0x7F, after
