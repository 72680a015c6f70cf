"""Excel workbooks. calamine is fast, but lays out a sheet's whole extent in memory."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from dogpop_core.records.containers import limits
from dogpop_core.records.containers.book import Book, Row
from dogpop_core.records.containers.error_cells import error_text, spelled_out
from dogpop_core.records.containers.parts import pieces, sheet_parts
from dogpop_core.records.containers.sniff import locked

_LARGEST_EXTENT = 20_000_000
_WORTH_COUNTING_BYTES = 150 * limits.MEGABYTE
_RANGE = rb'ref="([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})"'


def read_xlsx(book: Book, data: bytes, *, sparse: bool) -> None:
    archive = zipfile.ZipFile(io.BytesIO(data))
    parts = sheet_parts(archive)
    if sum(part.file_size for part in parts) > _WORTH_COUNTING_BYTES:
        _count_cells(book.name, archive, parts)
    settings = b""
    if "xl/workbook.xml" in archive.namelist():
        settings = archive.open("xl/workbook.xml").read(limits.MEGABYTE)
    book.epoch_1904 = bool(re.search(rb'date1904="(1|true)"', settings))
    data = spelled_out(data, uncalculated=bool(re.search(rb'fullCalcOnLoad="(1|true)"', settings)))
    if sparse or any(_extent(archive.open(part).read(4096)) > _LARGEST_EXTENT for part in parts):
        _stream_xlsx(book, data, archive)
    else:
        _read_whole(book, data)


def read_xlsb(book: Book, data: bytes) -> None:
    _read_whole(book, spelled_out(data))


def _read_whole(book: Book, data: bytes) -> None:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    limits.check_filled(book.name, tables=len(workbook.sheet_names))
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        source = workbook.get_sheet_by_name(about.name)
        if source.start is None:
            continue
        if source.height * source.width > _LARGEST_EXTENT:
            raise MemoryError
        # calamine yields the empty rows above a table, but not the empty columns beside it.
        margin = [""] * source.start[1]
        rows = ([*margin, *row] for row in source.iter_rows()) if margin else source.iter_rows()
        sheet = book.add(about.name, enumerate(rows, 1))
        sheet.hidden = about.visible != SheetVisibleEnum.Visible
        sheet.merged_down = [
            (top + 1, bottom + 1, left)
            for (top, left), (bottom, _) in source.merged_cell_ranges or ()
        ]
        del source, rows


def _count_cells(name: str, archive: zipfile.ZipFile, parts: list[zipfile.ZipInfo]) -> None:
    """Refuse a huge workbook in seconds, where parsing it up to the limit would take a minute."""
    cells = rows = 0
    for part in parts:
        for chunk in pieces(archive, part):
            cells += chunk.count(b"</v>") + chunk.count(b"</is>")
            rows += chunk.count(b"</v></c></row>") + chunk.count(b"</is></c></row>")
            limits.check_filled(name, cells=cells, rows=rows - len(parts))


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))


def _extent(start: bytes) -> int:
    stated = re.search(rb"dimension " + _RANGE, start)
    return _column(stated[3]) * int(stated[4]) if stated else 0


def _stream_xlsx(book: Book, data: bytes, archive: zipfile.ZipFile) -> None:
    """Ten times slower, but a stray cell in a far corner costs nothing."""
    import openpyxl  # Only here, as it takes longer to load than most files take to read.

    workbook: Any = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    for source in workbook.worksheets:
        sheet = book.add(source.title, _streamed_rows(source))
        sheet.hidden = source.sheet_state != "visible"
        sheet.merged_down = [
            (int(top), int(bottom), _column(left) - 1)
            for chunk in pieces(archive, archive.getinfo(source._worksheet_path))
            for left, top, _, bottom in re.findall(rb"mergeCell " + _RANGE, chunk)
        ]


def _streamed_rows(source: Any) -> Iterator[Row]:
    """From openpyxl's parser, as its sheets turn a number too large for a date into an error."""
    from openpyxl.utils.datetime import from_excel
    from openpyxl.utils.escape import unescape
    from openpyxl.worksheet._reader import WorkSheetParser

    workbook = source.parent

    def value(cell: dict[str, Any]) -> object:
        held, style = cell["value"], cell["style_id"]
        if cell["data_type"] == "n" and style in workbook._date_formats:
            with suppress(OverflowError, ValueError):
                return from_excel(held, workbook.epoch, style in workbook._timedelta_formats)
        # Unlike calamine, openpyxl leaves a line break as Excel spells it: _x000D_.
        return unescape(held) if isinstance(held, str) else held

    with source._get_source() as xml:
        for number, cells in WorkSheetParser(xml, source._shared_strings, data_only=True).parse():
            filled = {cell["column"]: value(cell) for cell in cells if cell["value"] is not None}
            yield number, [filled.get(column + 1, "") for column in range(max(filled, default=0))]


def read_xls(book: Book, data: bytes) -> None:
    """By xlrd, which keeps rows ragged: the format is too small for its speed to matter."""
    import xlrd

    try:
        workbook = xlrd.open_workbook(
            file_contents=data,
            logfile=io.StringIO(),
            formatting_info=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise locked(book.name) from error
        raise
    book.epoch_1904 = workbook.datemode == 1

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE and 1 <= cell.value < 1e6:
            return xlrd.xldate_as_datetime(cell.value, workbook.datemode)
        return error_text(cell.value) if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    for source in workbook.sheets():
        rows = ([value(cell) for cell in row] for row in source.get_rows())
        sheet = book.add(source.name, enumerate(rows, 1))
        sheet.hidden = source.visibility != 0
        sheet.merged_down = [(top + 1, end, left) for top, end, left, _ in source.merged_cells]
