"""Cutting a file's sheets into tables, and setting aside the rows that are not records."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import reduce
from itertools import compress

import numpy as np
from xlsxwriter.utility import xl_col_to_name

from dogpop_core.records.containers.book import Book
from dogpop_core.records.containers.limits import check_filled
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.incidents import subject
from dogpop_core.records.language.measures import measure
from dogpop_core.records.language.spelling import TAG
from dogpop_core.records.layout.across import blocks
from dogpop_core.records.layout.apps import as_exported
from dogpop_core.records.layout.context import Context, place_name
from dogpop_core.records.layout.furniture import find_captions, find_totals, numbers_the_columns
from dogpop_core.records.layout.grid import Grid, Texts, fill_down
from dogpop_core.records.layout.headings import HeadingRows, find_headings, guess_headings
from dogpop_core.records.layout.table import Heading, Skipped, Table, fingerprint, stacked
from dogpop_core.records.layout.turning import on_their_side

_MOST_TITLE_ROWS = 12
_OTHER_WORK = frozenset(
    {"vaccinated", "rabies", "seen", "survey", "bite", "caught", "questionnaire"}
)
GUIDE_SHEET = "How to fill it in"
"""The sheet of a template that holds its notes and example."""


def find_tables(book: Book, is_known: Callable[[str, str], bool]) -> list[Table]:
    """The file's tables, with those that share their headings joined into one."""
    texts = Texts(book, is_known)
    sheets = [sheet for sheet in book.sheets if sheet.numbers and sheet.name != GUIDE_SHEET]
    grids = [(sheet.name, Grid.of(sheet, texts)) for sheet in sheets]
    upright = [(name, *_put_upright(name, grid, texts)) for name, grid in grids if len(grid)]
    found = [(name, grid, _heading_runs(grid, texts)) for name, grid, _ in upright if len(grid)]
    places = {place_name(name) for name, _, runs in found if name and runs[-1].known > 1} - {""}
    alike: dict[str, list[Table]] = {}
    earlier: dict[bytes, tuple[Heading, ...]] = {}
    for name, grid, runs in found:
        context = Context.of_sheet(name)
        if len(places) > 1:
            context = replace(context, area=context.area or place_name(name or ""))
        # A sheet with no headings carries on from the last one of its shape.
        if runs[0].stop == 0 and grid.columns.tobytes() in earlier:
            runs[0] = HeadingRows.of(0, 0, earlier[grid.columns.tobytes()], texts)
        earlier[grid.columns.tobytes()] = runs[-1].headings
        for table in _tables_on(grid, texts, runs, context):
            alike.setdefault(table.fingerprint, []).append(table)
        check_filled(book.name, tables=len(alike))
    for table in (table for *_, tables in upright for table in tables):
        alike.setdefault(table.fingerprint, []).append(table)
    groups = (
        group
        for tables in alike.values()
        for own in _by_incident(tables)
        for group in _by_topic(own)
    )
    return as_exported([_without_dittos(stacked(group)) for group in groups])


def _put_upright(name: str | None, grid: Grid, texts: Texts) -> tuple[Grid, list[Table]]:
    """The sheet without the tables that are on their side, and those tables."""
    tables, left, begin = [], np.ones(len(grid), bool), 0
    for found in on_their_side(grid, texts, name or ""):
        above = grid.codes[begin : found.start]
        records = (np.count_nonzero(above, axis=1) > 1) & texts.figure[above].any(axis=1)
        records &= records.sum() > 1  # One such row is a label and its value, as "Year | 2023".
        first = begin + int(np.flatnonzero(records).max(initial=-1)) + 1
        titles = _lines(grid.rows(slice(first, found.start)), texts)
        context = reduce(Context.under, titles, Context.of_sheet(name))
        context = replace(context, name=place_name(name or ""))
        tables.append(_table(*found.upright(grid, texts), texts, context, titles))
        left[first : found.stop], begin = False, found.stop
    if tables and np.count_nonzero(grid.codes[left], axis=1).max(initial=0) < 2:
        left[:] = False
    return grid.rows(left) if tables else grid, tables


def _by_incident(tables: list[Table]) -> list[list[Table]]:
    """Sheets of bites and of complaints may both be headed "Month, Number"."""
    groups: dict[str, list[Table]] = {}
    for table in tables:
        names = (*table.titles, table.contexts[0].sheet or "")
        groups.setdefault(next(filter(None, map(subject, names)), ""), []).append(table)
    if len(groups) == 1 or len(tables[0].headings) > 3:
        return [tables]
    return [
        [replace(table, fingerprint=f"{table.fingerprint} {about}".strip()) for table in own]
        for about, own in groups.items()
    ]


def _by_topic(tables: list[Table]) -> list[list[Table]]:
    """A sheet of vaccinations may have the register's headings, and must be judged by itself."""
    names = [ideas(table.contexts[0].sheet or "") for table in tables]
    if len(tables[0].headings) <= 3 or any(measure(h) == "year" for h in tables[0].heading_texts):
        # Nothing but its title tells one table of "Year, Number" from another.
        names = [
            name.union(*map(ideas, table.titles)) for name, table in zip(names, tables, strict=True)
        ]
    other = [bool(name & _OTHER_WORK) and "surgery" not in name for name in names]
    if all(other) or not any(other):
        return [tables]
    apart = fingerprint(tables[0].headings, None, apart=True)
    return [
        [table for table, differs in zip(tables, other, strict=True) if not differs],
        [replace(table, fingerprint=apart) for table in compress(tables, other)],
    ]


def _without_dittos(table: Table) -> Table:
    for heading, column in zip(table.heading_texts, table.codes.T, strict=True):
        if (dittos := table.texts.ditto[column]).any():
            # As the place of release, "same" is the place of catching, and not the cell above.
            if "released" in ideas(heading) and "date" not in ideas(heading):
                dittos &= [text.casefold().strip(" .-") != "same" for text in table.texts[column]]
            column[:] = fill_down(column, dittos)
    return table


def _heading_runs(grid: Grid, texts: Texts) -> list[HeadingRows]:
    runs = find_headings(grid, texts)
    # A title such as "Ward | 12 | Month | March" looks like headings until the real ones come.
    while len(runs) > 1 and runs[1].start - runs[0].stop <= 2 and runs[1].known > runs[0].known:
        if texts.figure[grid.codes[runs[0].stop : runs[1].start]].sum() > 1:
            break
        del runs[0]
    above = grid.rows(slice(runs[0].start if runs else None))
    if not runs or _holds_records(above, texts):
        runs.insert(0, guess_headings(above, texts))
    return runs


def _tables_on(
    grid: Grid, texts: Texts, runs: list[HeadingRows], context: Context
) -> Iterator[Table]:
    begin = 0
    for run, following in zip(runs, [*runs[1:], None], strict=True):
        end = _titles_begin(grid, texts, run.stop, following.start) if following else len(grid)
        above, body = grid.rows(slice(begin, run.start)), grid.rows(slice(run.stop, end))
        for block in blocks(run.headings):
            titles = _lines(above.cut(block.columns), texts)
            context = reduce(Context.under, titles, context)
            own = replace(context.under(block.label), name=place_name(block.label))
            yield _table(block.headings, body.cut(block.columns), texts, own, titles)
        begin = end


def _holds_records(grid: Grid, texts: Texts) -> bool:
    full = (np.count_nonzero(grid.codes, axis=1) > 2) & texts.figure[grid.codes].any(axis=1)
    return bool(full.sum() > 3 or len(grid) > 3 * _MOST_TITLE_ROWS)


def _titles_begin(grid: Grid, texts: Texts, earliest: int, row: int) -> int:
    """Where the titles above a later heading row begin: lone cells, and labels with values."""
    earliest = max(earliest, row - _MOST_TITLE_ROWS)
    while row > earliest:
        cells = grid.codes[row - 1][grid.codes[row - 1] != 0]
        first = texts.all[cells[0]]
        labelled = texts.label[cells[0]] or ideas(first) in ({"month"}, {"date"})
        if (
            texts.mentions_total[cells].any()
            or not (labelled or len(cells) == 1)
            or TAG.fullmatch(first)
        ):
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


def _table(
    headings: tuple[Heading, ...], body: Grid, texts: Texts, context: Context, titles: list[str]
) -> Table:
    body = body.rows(np.count_nonzero(body.codes, axis=1) > 0)
    if len(body) and numbers_the_columns(texts[body.codes[0]]):
        body = body.rows(slice(1, None))
    totals = find_totals(body, texts)
    captions = find_captions(body, texts, sum(bool(heading.text) for heading in headings)) & ~totals
    contexts = [context]
    for row in np.flatnonzero(captions):
        lines = _lines(body.rows(slice(row, row + 1)), texts)
        # Bare names divide a table into areas only if the first stands right under the headings.
        name = place_name(lines[0]) if captions[0] and ":" not in lines[0] else ""
        context = reduce(Context.under, lines, context)
        contexts.append(context := replace(context, name=name or context.name))
    often_filled = np.count_nonzero(body.codes, axis=0) * 2 > len(body)
    headless = not any(heading.text for heading in headings)
    kept = np.flatnonzero(often_filled | [headless or bool(heading.text) for heading in headings])
    body = body.cut(kept)
    named = _named([headings[place] for place in kept], body)
    table = Table(
        named,
        texts,
        body.codes,
        body.copied,
        body.numbers,
        tuple(contexts),
        np.cumsum(captions, dtype=np.int32),
        tuple(titles),
        (),
        fingerprint(named, context.sheet),
    )
    return table.without(totals, Skipped.TOTAL).without(captions[~totals], Skipped.CAPTION)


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
