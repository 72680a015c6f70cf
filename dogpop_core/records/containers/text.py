"""CSV and its relatives, with any usual separator and line end."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import accumulate, islice, pairwise

from dogpop_core.records.containers.book import Book, Sheet
from dogpop_core.text import _, listed

_SEPARATORS = "\t;,|"
_LINE = re.compile(r"[^\r\n]*(?:\r{0,2}\n|\r)|[^\r\n]+")
_SAMPLE_LINES = 200


def read_text(book: Book, text: str) -> None:
    declared = re.match(r'"?sep=(.)"?[,;\t]*(\r\n|\r|\n)', text, re.IGNORECASE)
    text = text[declared.end() :] if declared else text
    sample = list(islice(filter(str.strip, _lines(text)), _SAMPLE_LINES))
    separator = declared[1] if declared else max(_SEPARATORS, key=lambda s: _evenness(sample, s))
    if _evenness(sample, separator)[0] < len(sample) / 10 and not text.startswith('"'):
        book.add(None, enumerate(_aligned(text, sample), 1))
        return
    width = _evenness(sample, separator)[1]
    try:
        sheet = book.add(None, enumerate(_records(text, separator, width), 1))
    except csv.Error:
        # A quote that is never closed would swallow the rows below it.
        book.filled_rows = book.filled_cells = 0
        sheet = book.add(None, enumerate((_alone(line, separator) for line in _lines(text)), 1))
    if sheet.widths.count(width) > len(sheet.widths) / 2:
        _note_odd_rows(book, sheet, width, finished=text.endswith(("\r", "\n")))


def _note_odd_rows(book: Book, sheet: Sheet, width: int, *, finished: bool) -> None:
    """A program writes the same number of cells in every row."""
    rows = zip(sheet.numbers, sheet.widths, accumulate(sheet.widths), strict=True)
    overlong = [str(number) for number, own, end in rows if own > width and sheet.cells[end - 1]]
    if overlong:
        book.notes.append(
            _(
                "Some rows have more cells than the rest: {rows}. A separator inside a cell "
                "may have shifted their columns.",
                rows=listed(overlong, 5),
            )
        )
    if not finished and 1 < sheet.widths[-1] < width:
        book.notes.append(
            _(
                "The file stops in the middle of row {row}, so it may have been cut off. If "
                "rows are missing, download it again.",
                row=str(sheet.numbers[-1]),
            )
        )


def unsplit_lines(book: Book) -> str | None:
    """The text of a CSV that a spreadsheet opened with the wrong separator, all in one column."""
    sheets = [sheet for sheet in book.sheets if sheet.numbers]
    if len(sheets) != 1 or max(sheets[0].widths) > 1:
        return None
    lines = [book.texts[code] for code in sheets[0].cells]
    sample = lines[:_SAMPLE_LINES]
    if max(_evenness(sample, separator)[0] for separator in _SEPARATORS) < len(sample) * 0.9:
        return None
    gaps = (number - above for above, number in pairwise([1, *sheets[0].numbers]))
    return "".join("\n" * gap + line for gap, line in zip(gaps, lines, strict=True)) + "\n"


def _lines(text: str) -> Iterator[str]:
    return (line[0] for line in _LINE.finditer(text))


def _alone(line: str, separator: str) -> list[str]:
    if line.count('"') % 2 or len(line) > csv.field_size_limit():
        return [cell.strip().strip('"') or cell for cell in line.split(separator)]
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _evenness(sample: list[str], separator: str) -> tuple[int, int]:
    """How many lines this separator cuts into the commonest number of cells, and that number."""
    widths = Counter(len(_alone(line, separator)) for line in sample)
    return max(((lines, width) for width, lines in widths.items() if width > 1), default=(0, 1))


def _records(text: str, separator: str, width: int) -> Iterator[list[str]]:
    lines: Iterable[str] = _lines(text)
    if '"' in text:
        lines = (_spare_dittos(line, separator, width) for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    read = 0
    for row in reader:
        if reader.line_num > read + 1 and any(
            line.count(separator) >= max(width - 1, 2) or line.count(separator) == width - 1 > 0
            for cell in row
            for line in cell.splitlines()[1:]
        ):
            raise csv.Error("a quoted cell holds whole rows")
        read = reader.line_num
        yield row


def _spare_dittos(line: str, separator: str, width: int) -> str:
    """A bare ditto mark would otherwise open a quotation."""
    cells = line.split(separator)
    dittos = [cell.strip() == '"' for cell in cells]
    if len(cells) != width or sum(dittos) != line.count('"'):
        return line
    return line.replace('"', "〃")


def _aligned(text: str, sample: list[str]) -> Iterator[list[str]]:
    """Columns lined up with spaces, parted by single spaces, or else a single column."""
    if len(sample) > 1 and len({len(line.split()) for line in sample}) == 1:
        return (line.split() for line in _lines(text))
    body = [line.rstrip()[:1000] for line in sample if re.search(r"\S {2,}\S", line)]
    inked = {place for line in body for place, letter in enumerate(line) if letter != " "}
    starts = [0, *(p for p in sorted(inked)[1:] if p - 1 not in inked), None]
    return ([line[a:b] for a, b in pairwise(starts)] for line in _lines(text))
