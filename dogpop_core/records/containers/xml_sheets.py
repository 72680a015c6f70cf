"""OpenDocument spreadsheets and Excel 2003 XML, streamed so that repeats cost nothing."""

from collections.abc import Callable, Iterator
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from dogpop_core.records.containers.book import Book, Row

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_EXCEL = "{urn:schemas-microsoft-com:office:spreadsheet}"
_LAST_COLUMN = 16_384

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
    if day := cell.get(f"{_OFFICE}date-value"):
        return day[:10]
    if number := cell.get(f"{_OFFICE}value"):
        return float(number)
    if truth := cell.get(f"{_OFFICE}boolean-value"):
        return truth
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
            if (data := cell.find(f"{_EXCEL}Data")) is not None:
                _place(cells, column - 1, "".join(data.itertext()))
            if below := cell.get(f"{_EXCEL}MergeDown"):
                merges.append((number, number + int(below), column - 1))
            column += int(cell.get(f"{_EXCEL}MergeAcross", 0))
        yield number, cells
        number += int(row.get(f"{_EXCEL}Span", 0))
