"""Write the report's tables as a workbook, in numbers and dates that can be calculated with."""

import io
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from xlsxwriter.utility import xl_range

from dogpop_core.analysis.programme import Programme
from dogpop_core.charts import printed
from dogpop_core.charts.chart import Chart
from dogpop_core.models.estimate import Estimate
from dogpop_core.presentation.findings import Finding, Tone
from dogpop_core.presentation.returns import TOTAL, UNKNOWN
from dogpop_core.presentation.summary import SIMULATED
from dogpop_core.records.writing.export import fit_row, fit_to_a4, new_workbook
from dogpop_core.report.document import Sheet, SheetTable, name_of
from dogpop_core.report.fonts import fonts_for
from dogpop_core.report.headings import heading_of
from dogpop_core.text import Phrase, Text, _, english, speaking

# The JSON's names that do not explain themselves. Any other is its own heading.
_HEADINGS = {
    "adults": _("Adult dogs"),
    "all_notched": _("Notched"),
    "annual": _("Adults that live through a year"),
    "counted": _("Share notched, as counted"),
    "dogs_per_km2": _("Dogs per km²"),
    "expected": _("Expected by the fit"),
    "females_sterilised_widened": _("Females sterilised, allowing for unlike routes"),
    "fit: agrees": _("Model agrees with the counts"),
    "grown": _("Grown dogs"),
    "held": _("Forecast held"),
    "model": _("Share notched, by the model"),
    "planned": _("Surgeries planned"),
    "pregnancy_rate": _("Litters per female a year"),
    "pregnancy_rate_profile": _("Litters a year, with plain profile limits"),
    "rate": _("Litters per female a year"),
    "until": _("Using counts up to"),
    "vaccinated": _("Rabies cover"),
    "vaccinations": _("Vaccinations without surgery"),
    "whelping_day": _("Peak of births, day of the year"),
    "whelping_sd_days": _("Spread of births (SD), days"),
}
_SHARE_WORDS = ("share", "sterilised", "cover", "surviv")
_SHARES = {"annual", "counted", "lactating", "model", "pups", "threshold", "vaccinated"}
_LAKHS = r"[>=10000000]##\,##\,##\,##0{0};[>=100000]##\,##\,##0{0};#,##0{0}"
_NARROWEST, _WIDEST, _LONGEST_NAME = 12, 90, 31
_FIRST_EXCEL_YEAR = 1900
_PICTURE_MM, _ROW_MM = (200, 140), 5.2


def workbook(programme: Programme, contents: Mapping[Text, Sheet]) -> bytes:
    output, now, voice = io.BytesIO(), programme.now, programme.settings.voice()
    whose = name_of(programme)
    if now:
        whose = _("{name}, with records to {day}", name=whose, day=now)
    with speaking(voice), new_workbook(output) as book:
        # Dated by the records and not the clock, so that the same input gives the same file.
        made = datetime.fromordinal((now or date(1980, 1, 1)).toordinal())
        book.set_properties({"author": "DogPop", "created": made})
        for name, parts in contents.items():
            sheet = _Writer(book, str(name)[:_LONGEST_NAME], parts, voice.style == "indian")
            sheet.line(f"{name}: {whose}", bold=True, font_size=13)
            if programme.simulated:
                sheet.line(SIMULATED, bold=True, font_color="#A34008")
            sheet.fill()
    return output.getvalue()


@dataclass(frozen=True)
class _Column:
    key: Text
    heading: str
    cells: Sequence[Any]

    @property
    def numbers(self) -> list[float]:
        plain = (c for c in self.cells if isinstance(c, Real) and not isinstance(c, bool))
        return [float(number) for number in plain if math.isfinite(number)]

    @property
    def width(self) -> int:
        texts = (len(cell) for cell in self.cells if isinstance(cell, str))
        digits = (len(f"{number:,.2f}") for number in self.numbers)
        return min(max(_NARROWEST, *texts, *digits, *map(len, self.heading.split())) + 2, _WIDEST)

    def number_format(self, lakhs: bool) -> str:
        numbers, key = self.numbers, english(self.key).lower()
        largest = max(map(abs, numbers), default=0)
        if key in ("year", "row"):
            return "0"
        if key == "value":  # Each assumption has a unit of its own.
            return "General"
        if key in _SHARES or any(word in key for word in _SHARE_WORDS):
            return "0.0%"
        whole = all(number % 1 == 0 for number in numbers)
        exact = all(math.isclose(number, round(number, 2), abs_tol=1e-6) for number in numbers)
        money = exact and key.startswith(("cost (", "price ("))
        if not whole and not money and largest < 10:
            return "0.000" if largest >= 0.01 else "0.000000"
        decimals = "" if whole else ".00" if money else ".0" if largest < 100 else ""
        return (_LAKHS if lakhs else "#,##0{0}").format(decimals)


def _columns(table: SheetTable) -> list[_Column]:
    """An estimate takes three. A column with nothing in it is left out."""
    columns = []
    for key in dict.fromkeys(key for row in table.rows for key in row):
        cells = [str(c) if isinstance(c := row.get(key), Phrase) else c for row in table.rows]
        heading = _HEADINGS.get(key) or heading_of(key) if isinstance(key, str) else key
        if any(isinstance(cell, Estimate) for cell in cells):
            low, high = _("{figure}: low", figure=heading), _("{figure}: high", figure=heading)
            for part, title in {"value": heading, "low": low, "high": high}.items():
                columns.append(_Column(key, str(title), [getattr(c, part, None) for c in cells]))
        elif any(cell is not None for cell in cells):
            columns.append(_Column(key, str(heading), cells))
    return columns


class _Writer:
    """Fills one sheet from the top down."""

    def __init__(self, book: Any, name: str, parts: Sheet, lakhs: bool) -> None:
        self.book, self.sheet, self.row, self.lakhs = book, book.add_worksheet(name), 0, lakhs
        self.parts = [
            (part, _columns(part) if isinstance(part, SheetTable) else []) for part in parts
        ]
        widths: dict[int, int] = {}
        for _part, columns in self.parts:
            for place, column in enumerate(columns):
                widths[place] = max(widths.get(place, 0), column.width)
        # Tables one above another share their columns, so there long text wraps sooner.
        shared = sum(isinstance(part, SheetTable) for part in parts) > 1
        self.widths = [min(w, _WIDEST // (1 + 2 * shared)) for w in widths.values()] or [_WIDEST]
        for place, width in enumerate(self.widths):
            self.sheet.set_column(place, place, width)
        self.sheet.hide_gridlines(2)
        fit_to_a4(self.sheet)

    def line(self, text: Text, **style: object) -> None:
        self.sheet.write_string(self.row, 0, str(text), self.book.add_format(style))
        self.row += 1

    def fill(self) -> None:
        for part, columns in self.parts:
            if isinstance(part, Finding):
                self._sentence(part)
                continue
            self.row += 1
            self.line(part.title, bold=True, font_color="#0B6A72")
            if isinstance(part, SheetTable):
                self._table(part, columns)
            else:
                self._picture(part)

    def _picture(self, chart: Chart) -> None:
        fonts = fonts_for([str(chart.y.title), *printed.categories(chart)]).families
        image = io.BytesIO(printed.png(chart, _PICTURE_MM, list(fonts.values())))
        options = {"image_data": image, "description": str(chart.title)}
        self.sheet.insert_image(self.row, 0, "picture.png", options)
        self.row += math.ceil(_PICTURE_MM[1] / _ROW_MM)

    def _sentence(self, finding: Finding) -> None:
        """Wrapped across the first columns."""
        last, caution = max(min(len(self.widths), 8) - 1, 1), finding.tone is Tone.CAUTION
        style = {
            "text_wrap": True,
            "valign": "top",
            "font_color": "#A34008" if caution else "black",
        }
        wrapped = self.book.add_format(style)
        fit_row(self.sheet, self.row, [finding.text], [sum(self.widths[: last + 1])])
        self.sheet.merge_range(self.row, 0, self.row, last, "", wrapped)
        self.sheet.write_string(self.row, 0, finding.text, wrapped)
        self.row += 1

    def _table(self, table: SheetTable, columns: list[_Column]) -> None:
        styles = [self._style(column) for column in columns]
        head = {"bold": True, "bg_color": "#E3EFEC", "bottom": 1, "text_wrap": True}
        fit_row(self.sheet, self.row, [column.heading for column in columns], self.widths)
        for place, (column, style) in enumerate(zip(columns, styles, strict=True)):
            heading = self.book.add_format(head | {"align": style["align"], "indent": 1})
            self.sheet.write_string(self.row, place, column.heading, heading)
        first = self.row + 1
        if len(self.parts) == 1:
            self.sheet.freeze_panes(first, 0)
            self.sheet.autofilter(self.row, 0, self.row + len(table.rows), len(columns) - 1)
        formats = [self.book.add_format(style) for style in styles]
        for row, cells in enumerate(zip(*(column.cells for column in columns), strict=True), first):
            fit_row(self.sheet, row, cells, self.widths)
            for place, cell in enumerate(cells):
                self._cell(row, place, cell, formats[place])
        self.row = first + len(table.rows)
        if not table.total:
            return
        for place, (column, style) in enumerate(zip(columns, styles, strict=True)):
            bold = self.book.add_format(style | {"bold": True, "top": 1})
            total = table.total.get(column.key)
            if total is None or math.isnan(total):
                self._cell(self.row, place, total if place else TOTAL, bold)
            else:
                added = f"=SUBTOTAL(9,{xl_range(first, place, self.row - 1, place)})"
                self.sheet.write_formula(self.row, place, added, bold, total)
        self.row += 1

    def _style(self, column: _Column) -> dict[str, object]:
        style = {"valign": "top", "indent": 1, "bottom": 1, "bottom_color": "#E7E3D9"}
        sample = next((cell for cell in column.cells if cell is not None), None)
        if isinstance(sample, date | pd.Period):
            dates = "mmm yyyy" if isinstance(sample, pd.Period) else "d mmm yyyy"
            return style | {"align": "left", "num_format": dates}
        if isinstance(sample, str | bool | np.bool_):
            return style | {"align": "left", "text_wrap": True}
        return style | {"align": "right", "num_format": column.number_format(self.lakhs)}

    def _cell(self, row: int, place: int, cell: object, style: Any) -> None:
        """Each type has its own writer, so text that starts with = stays text."""
        cell = cell.start_time if isinstance(cell, pd.Period) else cell
        if isinstance(cell, bool | np.bool_):
            cell = _("Yes") if cell else _("No")
        if isinstance(cell, date) and cell.year >= _FIRST_EXCEL_YEAR:
            self.sheet.write_datetime(row, place, cell, style)
        elif isinstance(cell, Real) and math.isfinite(cell):
            self.sheet.write_number(row, place, float(cell), style)
        elif isinstance(cell, Real) and math.isnan(cell):
            self.sheet.write_string(row, place, str(UNKNOWN), style)
        elif isinstance(cell, str | Phrase | date) and cell:
            self.sheet.write_string(row, place, str(cell), style)
        else:
            self.sheet.write_blank(row, place, None, style)
