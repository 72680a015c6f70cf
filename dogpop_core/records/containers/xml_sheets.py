"""OpenDocument spreadsheets and Excel 2003 XML, streamed so that repeats cost nothing."""

import re
from collections.abc import Callable, Iterator
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from dogpop_core.records.containers.book import Book, Row
from dogpop_core.records.containers.error_cells import NO_RESULT, error_text

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_EXCEL = "{urn:schemas-microsoft-com:office:spreadsheet}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_LAST_COLUMN = 16_384
_SHOWN_ERROR = re.compile(r"#[¡¿]?[^\W\d]|\w+: ?[57]\d\d$")

Merges = list[tuple[int, int, int]]
RowReader = Callable[[Iterator[Element], Merges], Iterator[Row]]


def read_ods(book: Book, stream: IO[bytes]) -> None:
    _read(book, stream, f"{_TABLE}table", f"{_TABLE}name", f"{_TABLE}table-row", _ods_rows)


def read_excel_xml(book: Book, stream: IO[bytes]) -> None:
    _read(book, stream, f"{_EXCEL}Worksheet", f"{_EXCEL}Name", f"{_EXCEL}Row", _excel_rows)


def _read(
    book: Book, stream: IO[bytes], sheet_tag: str, name: str, row_tag: str, read_rows: RowReader
) -> None:
    events = iterparse(stream, ("start", "end"))

    def row_elements() -> Iterator[Element]:
        for event, element in events:
            if event == "end" and element.tag == row_tag:
                yield element
                element.clear()
            elif event == "end" and element.tag == sheet_tag:
                return

    for event, element in events:
        if event == "start" and element.tag == sheet_tag:
            merges: Merges = []
            book.add(element.get(name), read_rows(row_elements(), merges)).merged_down = merges


def _place(cells: list[object], column: int, value: object, repeats: int = 1) -> None:
    if value != "" and column < _LAST_COLUMN:
        cells += [""] * (column - len(cells)) + [value] * min(repeats, _LAST_COLUMN - column)


def _ods_rows(elements: Iterator[Element], merges: Merges) -> Iterator[Row]:
    number = 1
    for row in elements:
        cells: list[object] = []
        column = 0
        for cell in row:
            repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
            _place(cells, column, _ods_value(cell), repeats)
            if spanned := cell.get(f"{_TABLE}number-rows-spanned"):
                merges.append((number, number + int(spanned) - 1, column))
            column += repeats
        repeats = int(row.get(f"{_TABLE}number-rows-repeated", 1))
        if cells:
            yield from ((number + repeat, cells) for repeat in range(repeats))
        number += repeats


def _ods_value(cell: Element) -> object:
    if _is_ods_error(cell):
        return error_text(_shown(cell) or cell.get(f"{_OFFICE}string-value", ""))
    if day := cell.get(f"{_OFFICE}date-value"):
        return day[:10]
    if number := cell.get(f"{_OFFICE}value"):
        return float(number)
    if truth := cell.get(f"{_OFFICE}boolean-value"):
        return truth
    return _shown(cell)


def _is_ods_error(cell: Element) -> bool:
    if "error" in (cell.get(f"{_CALC}value-type"), cell.get(f"{_OFFICE}value-type")):
        return True
    # Strict OpenDocument has no type for errors. A formula shows one, and holds 0 or no text.
    return (
        f"{_TABLE}formula" in cell.attrib
        and not cell.get(f"{_OFFICE}string-value")
        and cell.get(f"{_OFFICE}value", "0") == "0"
        and bool(_SHOWN_ERROR.match(_shown(cell)))
    )


def _shown(cell: Element) -> str:
    for space in cell.iter(f"{_TEXT}s"):
        space.text = " "
    return " ".join("".join(line.itertext()) for line in cell.findall(f"{_TEXT}p")).strip()


def _excel_rows(elements: Iterator[Element], merges: Merges) -> Iterator[Row]:
    number = 0
    for row in elements:
        number = int(row.get(f"{_EXCEL}Index", number + 1))
        cells: list[object] = []
        column = 0
        for cell in row.findall(f"{_EXCEL}Cell"):
            column = int(cell.get(f"{_EXCEL}Index", column + 1))
            _place(cells, column - 1, _excel_value(cell))
            if below := cell.get(f"{_EXCEL}MergeDown"):
                merges.append((number, number + int(below), column - 1))
            column += int(cell.get(f"{_EXCEL}MergeAcross", 0))
        yield number, cells
        number += int(row.get(f"{_EXCEL}Span", 0))


def _excel_value(cell: Element) -> str:
    data = cell.find(f"{_EXCEL}Data")
    kind, text = (
        (None, "") if data is None else (data.get(f"{_EXCEL}Type"), "".join(data.itertext()))
    )
    if kind == "Error":
        return error_text(text)
    return NO_RESULT if not text and kind != "String" and cell.get(f"{_EXCEL}Formula") else text
