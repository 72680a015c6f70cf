"""Reading a column of dates: which way round they are, and what completes them."""

import re
from collections import Counter
from collections.abc import Callable
from datetime import date

import numpy as np
import pandas as pd

from dogpop_core.records.cells.dates import Order, Period, read_date, read_month, written
from dogpop_core.records.cells.quantities import Unreadable
from dogpop_core.records.cells.values import Reader
from dogpop_core.records.language.spelling import is_blank, plain, quoted
from dogpop_core.records.parsing.columns import Cells, Columns, Series
from dogpop_core.records.schema.problems import Effect

DayReader = Callable[[str, Order, Period, bool], date | None]

_DTYPE = "datetime64[s]"
_EARLIEST = pd.Timestamp("1980-01-01")
_ISO = re.compile(r"\d{4}-\d\d-\d\d")
_CLOCK = re.compile(r"(?<=\d)[T ]\d\d?:\d\d[-+:.\dZ APM]*$(?<! \d{4})")
_ANY_YEAR = Period(2000, 1)


def _either_way(read: DayReader) -> Reader:
    """For judging whether a column holds dates at all."""

    def judge(text: str) -> date | None:
        try:
            return read(text, Order.DAY_FIRST, _ANY_YEAR, False)
        except Unreadable:
            return read(text, Order.MONTH_FIRST, _ANY_YEAR, False)

    return Reader(judge, dtype=_DTYPE)


def _year(text: str) -> Period | None:
    years = re.fullmatch(r"((?:19|20)\d\d)(\.0+|[-/]\d{2,4})?", plain(text))
    if not years and not is_blank(text):
        raise Unreadable("is not a year.")
    return Period(int(years[1]), 0, (years[2] or ".")[0] != ".") if years else None


DATE = _either_way(read_date)
MONTH = _either_way(read_month)
YEAR = Reader(_year, dtype="object")


def read_dates(
    columns: Columns, clue: str = "date", *, required: bool = True, read: DayReader = read_date
) -> Series:
    """The day of each row, with faults reported for dates that are missing or impossible."""
    effect = Effect.LEFT_OUT if required else Effect.CELL_IGNORED
    place = columns.found[clue][0] if clue in columns else None
    if place is None and not required and not any(c.day for c in columns.table.contexts):
        return columns.nothing(_DTYPE)
    cells, periods, sheets = _in_context(columns, clue, _date_cells(columns, clue, read))
    orders = _orders(columns, clue, cells, periods, sheets, months=read is read_month)
    days: list[date | None] = []
    reasons = {}
    for code, text in enumerate(cells.texts):
        try:
            days.append(read(text, orders[code], periods[code], columns.conventions.epoch_1904))
        except Unreadable as reason:
            days.append(None)
            reasons[code] = f"{quoted(text)} {reason}"
    columns.report(cells, reasons, place, clue, effect)
    dates = cells.spread(_unswapped(columns, cells, days), _DTYPE)
    if required:
        columns.require(dates, clue, f"The row has no {clue}. Fill it in.")
    tomorrow = pd.Timestamp(columns.conventions.today) + pd.Timedelta(days=1)
    columns.fault(dates > tomorrow, clue, "{} is in the future. Check the year and month.", effect)
    columns.fault(dates < _EARLIEST, clue, "{} is too long ago. Check the year.", effect)
    return dates.where(dates.between(_EARLIEST, tomorrow))


def read_other_dates(columns: Columns, clue: str) -> Series:
    """Dates such as those of birth, which only help to read something else."""
    if clue not in columns:
        return columns.nothing(_DTYPE)
    cells = columns.cells(columns.found[clue][0])
    others = [text for sample in columns.table.samples for text in sample]
    order = _majority(_votes(cells.texts)) or _majority(_votes(others)) or columns.conventions.order
    epoch_1904 = columns.conventions.epoch_1904
    reader = Reader(lambda text: read_date(text, order, Period(), epoch_1904), dtype=_DTYPE)
    return columns.read(clue, reader=reader)


def _date_cells(columns: Columns, clue: str, read: DayReader) -> Cells:
    """The column's cells. A part of the table that has none takes the date written above it."""
    table = columns.table
    cells = Cells(np.zeros(len(table), np.intp), [""])
    above = [context.day for context in table.contexts]
    if read is read_month:
        above = [c.day or (str(c.period.month) if c.period.month else "") for c in table.contexts]
    dated = np.zeros(len(above), bool)
    if clue in columns:
        place = columns.found[clue][0]
        columns.used[place] = clue
        dated[table.parts[table.codes[:, place] != 0]] = True
        cells = _without_times(columns.cells(place, written_once=True))
    borrows = (~dated & [bool(day) for day in above])[table.parts]
    if not borrows.any():
        return cells
    columns.note(f"The {clue} was taken from sheet names, titles or captions.")
    return Cells(
        np.where(borrows, table.parts + len(cells.texts), cells.codes), cells.texts + above
    )


def _without_times(cells: Cells) -> Cells:
    """With their times, an app's dates would all be distinct and each need reading."""
    codes, days = pd.factorize(np.array([_CLOCK.sub("", text) for text in cells.texts], object))
    return Cells(codes[cells.codes], list(days))


def _in_context(
    columns: Columns, clue: str, cells: Cells
) -> tuple[Cells, list[Period], list[str | None]]:
    """The cells, distinct by all that bears on their reading, with each one's period and sheet."""
    contexts, parts = columns.table.contexts, columns.table.parts
    partial = any(map(_lacks_year, cells.texts))
    places = {n: columns.found[n][0] for n in ("year", "month") if n in columns and n != clue}
    helpers = {name: columns.cells(place, written_once=partial) for name, place in places.items()}
    keys = cells.codes * len(contexts) + parts
    for helper in helpers.values():
        keys = pd.factorize(keys)[0] * len(helper.texts) + helper.codes
    _, firsts, codes = np.unique(keys, return_index=True, return_inverse=True)
    periods = [contexts[part].period for part in parts[firsts]]
    for name, helper in helpers.items():
        said = [_period_of(text, name) for text in helper.texts]
        periods = [said[c].within(p) for c, p in zip(helper.codes[firsts], periods, strict=True)]
    if partial:
        columns.used |= {place: name for name, place in places.items()}
        if not helpers and any(period.year for period in periods):
            fiscal = " A year such as 2023-24 runs from April." * any(p.fiscal for p in periods)
            columns.note(f"Dates were completed from titles or the sheet's or file's name.{fiscal}")
    texts = [cells.texts[code] for code in cells.codes[firsts]]
    return Cells(codes, texts), periods, [contexts[part].sheet for part in parts[firsts]]


def _lacks_year(text: str) -> bool:
    parts = written(text)
    if parts is None or any(len(number) > 2 for number in parts.numbers):
        return False
    return len(parts.numbers) + bool(parts.month) < 3


def _period_of(text: str, name: str) -> Period:
    try:
        if name == "year":
            return _year(text) or Period()
        month = read_month(text, Order.DAY_FIRST, Period(1))
    except Unreadable:
        return Period()
    return Period(month.year * (month.year > 1), month.month) if month else Period()


def _pair(text: str) -> tuple[int, int] | None:
    """The two numbers of which either may be the day."""
    parts = written(text)
    return (int(parts.numbers[0]), int(parts.numbers[1])) if parts and parts.needs_order else None


def _votes(texts: list[str]) -> Counter[Order]:
    return Counter(
        Order.DAY_FIRST if pair[0] > 12 else Order.MONTH_FIRST
        for pair in map(_pair, filter(lambda text: not _lacks_day(text), texts))
        if pair and min(pair) <= 12 < max(pair) <= 31
    )


def _lacks_day(text: str) -> bool:
    """A decimal such as 1.5 could pass for a day and month, but not as evidence."""
    return bool(re.fullmatch(r"\d+[.,]\d+", text))


def _majority(votes: Counter[Order]) -> Order | None:
    lead = votes[Order.DAY_FIRST] - votes[Order.MONTH_FIRST]
    return Order.DAY_FIRST if lead > 0 else Order.MONTH_FIRST if lead else None


def _orders(
    columns: Columns,
    clue: str,
    cells: Cells,
    periods: list[Period],
    sheets: list[str | None],
    *,
    months: bool,
) -> list[Order]:
    """One order for the column, unless a sheet was plainly typed the other way."""
    texts = [text if not (months and _lacks_year(text)) else "" for text in cells.texts]
    if _is_year_first(texts):
        columns.note("Dates were read with the year first, as in 24-03-14.")
        return [Order.YEAR_FIRST] * len(texts)
    by_sheet: dict[str | None, list[str]] = {}
    for sheet, text in zip(sheets, texts, strict=True):
        by_sheet.setdefault(sheet, []).append(text)
    votes = {sheet: _votes(own) for sheet, own in by_sheet.items()}
    order = _majority(sum(votes.values(), Counter())) or _hinted_order(
        columns, clue, texts, periods, months=months
    )
    doubtful = next((t for t in texts if (pair := _pair(t)) and pair[0] != pair[1]), None)
    if order is None and doubtful:
        columns.date_order_assumed = True
        columns.note(
            f"Dates such as {quoted(doubtful)} could be day first or month first. They were read "
            f"{columns.conventions.order}, as the setting date_order says."
        )
    orders = {s: _majority(own) or order or columns.conventions.order for s, own in votes.items()}
    if order and Order.MONTH_FIRST in orders.values():
        some = " on some sheets" * (len(set(orders.values())) > 1)
        columns.note(f"Dates were read month first{some}, as the file shows them to be.")
    return [orders[sheet] for sheet in sheets]


def _is_year_first(texts: list[str]) -> bool:
    """Read day first, 24-03-01 to 24-03-31 would be one day in each of many years."""
    short = [
        p.numbers for t in texts if (p := written(t)) and p.needs_order and len(p.numbers) == 3
    ]
    firsts, lasts = {n[0] for n in short}, {n[2] for n in short}
    two_digit = all(len(first) == 2 and int(first) > 12 for first in firsts)
    return two_digit and all(len(last) <= 2 for last in lasts) and len(lasts) > max(3, len(firsts))


def _hinted_order(
    columns: Columns, clue: str, texts: list[str], periods: list[Period], *, months: bool
) -> Order | None:
    """What the heading, the month of the title, or another column of dates says."""
    if stated := re.search(r"\b(dd?\W?mm?|mm?\W?dd?)\W?yy", columns.heading_of(clue).lower()):
        return Order.DAY_FIRST if stated[1][0] == "d" else Order.MONTH_FIRST
    pairs = [(p, period.month) for t, period in zip(texts, periods, strict=True) if (p := _pair(t))]
    if not pairs:
        return None
    fits = [all(pair[side] == month for pair, month in pairs) for side in (1, 0)]
    if months and not any(fits) and len({pair for pair, _ in pairs}) > 1:
        fits = [all(pair[side] == 1 for pair, _ in pairs) for side in (0, 1)]
    if sum(fits) == 1:
        return Order.DAY_FIRST if fits[0] else Order.MONTH_FIRST
    others = [text for sample in columns.table.samples for text in sample if not _lacks_year(text)]
    return _majority(_votes(others))


def _unswapped(columns: Columns, cells: Cells, days: list[date | None]) -> list[date | None]:
    """Undo what a spreadsheet of the other convention does to typed dates.

    It turns 3/1/24 into 1 March and leaves 13/1/24 as text. So every real date has a day of 12 or
    less, every text a day over 12, and the rows fall into order once the real ones are turned back.
    """
    real = [bool(_ISO.fullmatch(text)) for text in cells.texts]
    typed = [day for day, text in zip(days, cells.texts, strict=True) if day and _pair(text)]
    converted = [day for day, is_real in zip(days, real, strict=True) if day and is_real]
    if (
        not typed
        or not converted
        or any(d.day <= 12 for d in typed)
        or any(d.day > 12 for d in converted)
    ):
        return days
    turned = [
        date(day.year, day.day, day.month) if day and is_real else day
        for day, is_real in zip(days, real, strict=True)
    ]
    before, after = (cells.spread(d, _DTYPE).dropna().diff().abs().sum() for d in (days, turned))
    if after * 2 > before:
        return days
    columns.note(
        "The spreadsheet had swapped the day and month of dates up to the 12th, and left later "
        "ones as text. They were swapped back, which puts the rows in order."
    )
    return turned
