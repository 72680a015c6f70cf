"""What every container is read into: sheets of numbered texts, within the limits."""

import re
import unicodedata
from array import array
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from itertools import count

from dogpop_core.records.boundaries.shapes import Shape
from dogpop_core.records.containers.limits import check_filled
from dogpop_core.text import Text

Row = tuple[int, Sequence[object]]
"""A row's number, from 1, and its cells from the first column on. A blank cell is ""."""

_LONGEST_TEXT = 500
# The two ways in which exports stop a spreadsheet from taking text for a number or a formula.
_KEPT_AS_TEXT = re.compile(r"""^'([-=+@\d].*)$|^="([^"]*)"$""")


@dataclass
class Sheet:
    """The filled rows, end to end. A cell is an index into the book's texts; 0 is a blank."""

    name: str | None
    cells: "array[int]" = field(default_factory=lambda: array("i"))
    widths: "array[int]" = field(default_factory=lambda: array("i"))
    numbers: "array[int]" = field(default_factory=lambda: array("i"))
    merged_down: list[tuple[int, int, int]] = field(default_factory=list)
    """Cells merged over several rows: first row number, last row number, column from 0."""
    hidden: bool = False


@dataclass
class Book:
    name: str
    sheets: list[Sheet] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    shapes: list[Shape] = field(default_factory=list)
    """What a boundary file has instead of sheets."""
    epoch_1904: bool = False
    filled_rows: int = 0
    filled_cells: int = 0
    texts: list[str] = field(default_factory=list)
    _codes: dict[object, int] = field(
        default_factory=lambda: defaultdict(count(1).__next__, {"": 0})
    )

    def add(self, name: str | None, rows: Iterable[Row]) -> Sheet:
        """Take in a sheet, refusing as soon as the file passes a limit."""
        check_filled(self.name, tables=len(self.sheets) + 1)
        sheet = Sheet(name)
        code_of = self._codes.__getitem__
        for number, row in rows:
            coded = list(map(code_of, row))
            if filled := len(coded) - coded.count(0):
                sheet.cells.fromlist(coded)
                sheet.widths.append(len(coded))
                sheet.numbers.append(number)
                self.filled_rows += 1
                self.filled_cells += filled
                if not self.filled_rows % 1024:
                    self._check()
        self._check()
        self.sheets.append(sheet)
        return sheet

    def close(self) -> None:
        """Turn each distinct value into text, once."""
        self.texts, self._codes = [cell_text(value) for value in self._codes], {}

    def _check(self) -> None:
        headings = len(self.sheets) + 1
        check_filled(self.name, rows=self.filled_rows - headings, cells=self.filled_cells)


def cell_text(value: object) -> str:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else f"{value:.15g}"
    if isinstance(value, str):
        # A Mac may write an accent apart from its letter, which a search would then not find.
        if (text := unicodedata.normalize("NFC", value[:_LONGEST_TEXT])).isalnum():
            return text
        if not text.isprintable():
            # Joiners are invisible too, but they shape the letters of Indian scripts.
            text = "".join(c for c in text if c.isprintable() or c.isspace() or c in "\u200c\u200d")
        if text.startswith(("'", '="')):
            text = _KEPT_AS_TEXT.sub(r"\1\2", text)
        return " ".join(text.split())
    if isinstance(value, int):
        return str(int(value))
    if isinstance(value, datetime):
        return value.date().isoformat()
    return value.isoformat() if isinstance(value, date) else str(value)
