"""Records written out so that they import again to the same figures. Text stays text."""

import io
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import Any

import pandas as pd
import xlsxwriter

from dogpop_core.records.schema.kinds import MONTHLY_TOTALS, SURGERIES, Kind, Type
from dogpop_core.records.schema.tables import Records, as_text, tidy

_ROWS_ON_A_SHEET = 1_000_000
_A4 = 9
_LINE_POINTS = 15
_DATE_FORMATS = {Type.DATE: "yyyy-mm-dd", Type.MONTH: "mmm yyyy"}
_NUMBERS = (Type.COUNT, Type.KM, Type.YEARS, Type.NUMBER)


def csv(kind: Kind, table: pd.DataFrame) -> bytes:
    """An apostrophe, which the reader takes off again, keeps Excel from running a formula."""
    text = as_text(kind, table).replace(r"^([-=+@])", r"'\1", regex=True)
    return text.to_csv(index=False, lineterminator="\r\n").encode("utf-8-sig")


def workbook(records: Records) -> bytes:
    """A sheet for each kind. A month marked as having had no work becomes a total of 0."""
    tables = {kind: records[kind.name] for kind in records.kinds}
    if records.idle:
        idle = pd.DataFrame(sorted(records.idle), columns=["month", "area"])
        idle = tidy(MONTHLY_TOTALS, idle.assign(spayed=0, castrated=0))
        totals = pd.concat([records[MONTHLY_TOTALS.name], idle])
        tables[MONTHLY_TOTALS] = totals.drop_duplicates(list(MONTHLY_TOTALS.key))
    return sheets({kind: as_text(kind, table) for kind, table in tables.items()} or _NO_RECORDS)


def sheets(tables: Mapping[Kind, pd.DataFrame], prefix: str = "") -> bytes:
    """A workbook of tables of text, which may have further columns after the kind's own."""
    output = io.BytesIO()
    with new_workbook(output) as book:
        for kind, table in tables.items():
            for start in range(0, len(table) or 1, _ROWS_ON_A_SHEET):
                name = f"{kind.title} {start // _ROWS_ON_A_SHEET + 1}" if start else str(kind.title)
                sheet = start_sheet(book, kind, prefix + name, list(table.columns))
                _write_rows(sheet, kind, table.iloc[start : start + _ROWS_ON_A_SHEET])
    return output.getvalue()


@contextmanager
def new_workbook(output: io.BytesIO) -> Iterator[Any]:
    options = {"constant_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(output, options) as book:
        yield book


def start_sheet(book: Any, kind: Kind, name: str, headings: list[str]) -> Any:
    """Headings that stay in view, over columns formatted so that Excel keeps 007 as 007."""
    sheet = book.add_worksheet(name)
    for place, heading in enumerate(headings):
        if heading not in kind.names:
            sheet.set_column(place, place, 60)
            continue
        of_type = kind[heading].type
        number_format = _DATE_FORMATS.get(of_type, "General" if of_type in _NUMBERS else "@")
        sheet.set_column(place, place, 19, book.add_format({"num_format": number_format}))
    sheet.write_row(
        0, 0, headings, book.add_format({"bold": True, "bg_color": "#E3EFEC", "bottom": 1})
    )
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    fit_to_a4(sheet)
    return sheet


def fit_to_a4(sheet: Any) -> None:
    """Printed, all the columns stand on one page."""
    sheet.set_paper(_A4)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def fit_row(sheet: Any, row: int, cells: Sequence[object], widths: Sequence[int]) -> None:
    """Make room for wrapped text, which LibreOffice would otherwise cut to one line."""
    texts = (
        (cell, width - 2)
        for cell, width in zip(cells, widths, strict=False)
        if isinstance(cell, str) and len(cell) > width - 2
    )
    lines = max((len(textwrap.wrap(text, width)) for text, width in texts), default=1)
    if lines > 1:
        sheet.set_row(row, _LINE_POINTS * lines)


def _write_rows(sheet: Any, kind: Kind, table: pd.DataFrame) -> None:
    types = [kind[name].type if name in kind.names else Type.TEXT for name in table.columns]
    cells = [
        {text: _cell(text, of_type) for text in table[name].unique()}
        for name, of_type in zip(table.columns, types, strict=True)
    ]
    writers = {str: sheet.write_string, float: sheet.write_number, datetime: sheet.write_datetime}
    for row, texts in enumerate(zip(*(table[name].tolist() for name in table), strict=True), 1):
        for place, text in enumerate(texts):
            if text:
                cell = cells[place][text]
                writers[type(cell)](row, place, cell)


def _cell(text: str, of_type: Type) -> str | float | datetime:
    """A real date or number where the text is one: a row to mend may hold anything."""
    try:
        if of_type in _DATE_FORMATS and text[:2] in ("19", "20"):
            return datetime.strptime(text, "%Y-%m" if of_type is Type.MONTH else "%Y-%m-%d")
        if of_type in _NUMBERS and text.replace(".", "", 1).isdecimal() and len(text) < 25:
            return float(text)
    except ValueError:
        pass
    return text


_NO_RECORDS = {SURGERIES: pd.DataFrame(columns=SURGERIES.names)}
