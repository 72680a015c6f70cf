"""Cutting a file's sheets into tables, and setting aside the rows that are not records."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from xlsxwriter.utility import xl_col_to_name

from dogpop_core.records.containers.book import Book
from dogpop_core.records.dates import is_full_date
from dogpop_core.records.layout.context import Context, place_name
from dogpop_core.records.layout.grid import Codes, Grid, Mask, Texts, fill_down
from dogpop_core.records.layout.headings import find_headings, guess_headings
from dogpop_core.records.layout.table import Heading, Table, heading_key, stacked

_MOST_TITLE_ROWS = 12
_MOST_CAPTIONS = 20_000


def find_tables(book: Book) -> list[Table]:
    """The file's tables, with those that share their headings joined into one."""
    texts = Texts(book)
    alike: dict[str, list[Table]] = {}
    for sheet in book.sheets:
        if sheet.numbers and len(grid := Grid.of(sheet, texts)):
            for table in _tables_on(grid, texts, Context.of_sheet(book.name, sheet.name)):
                alike.setdefault(table.fingerprint, []).append(table)
    return [stacked(tables) for tables in alike.values()]


def _tables_on(grid: Grid, texts: Texts, context: Context) -> Iterator[Table]:
    runs = find_headings(grid, texts)
    # A title such as "Ward | 12 | Month | March" looks like headings until the real ones come.
    while len(runs) > 1 and runs[1].start - runs[0].stop <= 2 and runs[1].known > runs[0].known:
        if texts.figure[grid.codes[runs[0].stop : runs[1].start]].sum() > 1:
            break
        del runs[0]
    above = grid.rows(slice(runs[0].start if runs else None))
    if not runs or _holds_records(above, texts):
        runs.insert(0, guess_headings(above, texts))
    begin = 0
    for run, following in zip(runs, [*runs[1:], None], strict=True):
        end = _titles_begin(grid, texts, run.stop, following.start) if following else len(grid)
        for block in _side_by_side(run.headings):
            part = grid.cut(block)
            titles = _lines(part.rows(slice(begin, run.start)), texts)
            for title in titles:
                context = context.under(title)
            body = part.rows(slice(run.stop, end))
            yield _table(run.headings[block], body, texts, context, titles)
        begin = end


def _holds_records(grid: Grid, texts: Texts) -> bool:
    full = (np.count_nonzero(grid.codes, axis=1) > 2) & texts.figure[grid.codes].any(axis=1)
    return bool(full.sum() > 3 or len(grid) > 3 * _MOST_TITLE_ROWS)


def _titles_begin(grid: Grid, texts: Texts, earliest: int, row: int) -> int:
    """Where the lone cells that stand above a later heading row begin."""
    earliest = max(earliest, row - _MOST_TITLE_ROWS)
    while row > earliest and np.count_nonzero(cells := grid.codes[row - 1]) == 1:
        if texts.all[cells.max()].isdigit() or texts.mentions_total[cells].any():
            break
        row -= 1
    return row


def _lines(grid: Grid, texts: Texts) -> list[str]:
    """Each cell, and each label with the value beside it."""
    lines = []
    for row in grid.codes:
        cells = texts[row[row != 0]]
        pairs = zip(cells[::2], cells[1::2], strict=False)
        lines += cells + [f"{label.rstrip(':- ')}: {value}" for label, value in pairs]
    return lines


def _side_by_side(headings: tuple[Heading, ...]) -> list[slice]:
    """The columns of each copy, where the same headings are repeated across the page."""
    places = [place for place, heading in enumerate(headings) if heading.text]
    keys = [heading_key(headings[place].lowest or headings[place].text) for place in places]
    copies = keys.count(keys[0]) if keys else 1
    width = len(keys) // copies
    if copies == 1 or width < 2 or keys != keys[:width] * copies:
        return [slice(None)]
    return [slice(places[i], places[i + width - 1] + 1) for i in range(0, len(keys), width)]


def _table(
    headings: tuple[Heading, ...], body: Grid, texts: Texts, context: Context, titles: list[str]
) -> Table:
    body = body.rows(body.codes.any(axis=1))
    if len(body) and _numbers_the_columns(texts[body.codes[0]]):
        body = body.rows(slice(1, None))
    totals = _totals(body, texts)
    captions = _captions(body, texts, sum(bool(heading.text) for heading in headings)) & ~totals
    contexts = [context]
    for row in np.flatnonzero(captions):
        caption = texts.all[body.codes[row].max()]
        # Bare names divide a table into areas only if the first stands right under the headings.
        name = place_name(caption) if captions[0] and len(caption) < 40 else ""
        contexts.append(replace(contexts[-1].under(caption), name=name or contexts[-1].name))
    often_filled = np.count_nonzero(body.codes, axis=0) * 2 > len(body)
    headless = not any(heading.text for heading in headings)
    kept = np.flatnonzero(often_filled | [headless or bool(heading.text) for heading in headings])
    body = body.cut(kept)
    table = Table(
        _named([headings[place] for place in kept], body),
        texts,
        body.codes,
        body.copied,
        body.numbers,
        tuple(contexts),
        np.cumsum(captions, dtype=np.int32),
        tuple(titles),
        (),
    )
    table = table.without(totals, "total").without(captions[~totals], "caption or note")
    for column in table.codes.T:
        if (dittos := texts.ditto[column]).any():
            column[:] = fill_down(column, dittos)
    return table


def _named(headings: list[Heading], body: Grid) -> tuple[Heading, ...]:
    """Every column gets a heading of its own, so that a problem or a mapping can name it."""
    seen: Counter[str] = Counter()
    named = []
    for heading, column in zip(headings, body.columns.tolist(), strict=True):
        letter = xl_col_to_name(min(column, 16_383))
        seen[heading.text] += 1
        if not heading.text:
            named.append(Heading(f"Column {letter}"))
        elif seen[heading.text] > 1:
            named.append(Heading(f"{heading.text} (column {letter})", heading.lowest))
        else:
            named.append(heading)
    return tuple(named)


def _numbers_the_columns(cells: list[str]) -> bool:
    """The row (1) (2) (3) of official forms, which Excel may have turned into -1 -2 -3."""
    cells = [cell for cell in cells if cell]
    numbers = [cell.strip("()[]-.") for cell in cells]
    counting = numbers == [str(number + 1) for number in range(len(cells))]
    return counting and len(cells) >= (2 if numbers != cells else 4)


def _totals(body: Grid, texts: Texts) -> Mask:
    totals: Mask = np.logical_or.reduce(texts.only_total[body.codes], axis=1)
    for row in np.flatnonzero(texts.mentions_total[body.codes].any(axis=1) & ~totals):
        cells: Codes = body.codes[row][body.codes[row] != 0]
        words = [code for code in cells if not texts.all[code].isdigit()]
        dated = any(map(is_full_date, texts[cells]))
        totals[row] = texts.mentions_total[words[0]] and not dated
    return totals


def _captions(body: Grid, texts: Texts, width: int) -> Mask:
    """Rows of one cell that is a date, a month or words, rather than a record with gaps."""
    lone = np.count_nonzero(body.codes, axis=1) == 1
    captions = np.zeros(len(body), bool)
    if width < 2 or not 0 < lone.sum() <= _MOST_CAPTIONS:
        return captions
    in_records = np.zeros(len(texts.all), bool)
    in_records[body.codes[~lone]] = True
    for row in np.flatnonzero(lone):
        code = body.codes[row].max()
        text = texts.all[code]
        wordy = " " in text or not re.search(r"\d", text) or Context().under(text).period.month
        captions[row] = not in_records[code] and (is_full_date(text) or bool(wordy))
    return captions
