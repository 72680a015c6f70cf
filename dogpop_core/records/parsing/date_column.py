"""Reading a column of dates: which way round they are, and what completes them."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date

import numpy as np
import pandas as pd

from dogpop_core.records.cells.blanks import is_blank
from dogpop_core.records.cells.dates import Order, Period, read_date, read_month, written
from dogpop_core.records.cells.quantities import Unreadable
from dogpop_core.records.cells.values import Reader
from dogpop_core.records.language.spelling import plain
from dogpop_core.records.language.translation import english
from dogpop_core.records.parsing.columns import Cells, Columns, Series, unless_error
from dogpop_core.records.parsing.date_order import (
    doubt_changes,
    lacks_year,
    order_of_other_dates,
    orders_of,
    unswapped,
)
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import _, month_name

DayReader = Callable[[str, Order, Period, bool], date | None]

_DTYPE = "datetime64[s]"
EARLIEST = pd.Timestamp("1980-01-01")
_MOST_YEARS_AHEAD = 15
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
        raise Unreadable(problem_codes.NOT_A_YEAR)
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
    orders = orders_of(columns, clue, cells, periods, sheets, months=read is read_month)
    days: list[date | None] = []
    reasons, epoch_1904 = {}, columns.conventions.epoch_1904
    for code, text in enumerate(cells.texts):
        try:
            days.append(read(unless_error(text), orders[code], periods[code], epoch_1904))
        except Unreadable as reason:
            days.append(None)
            reasons[code] = reason.about(text)
            columns.lacks_period |= lacks_year(text)
    columns.report(cells, reasons, place, clue, effect)
    if any(parts and parts.needs_order for parts in map(written, cells.texts)):
        columns.orders = np.array(orders, object)[cells.codes].tolist()
    dates = cells.spread(unswapped(columns, cells, days), _DTYPE)
    if read is read_date:
        dates = doubt_changes(columns, clue, cells, dates, effect)
    if required:
        by_month = clue == "month"
        missing = problem_codes.ROW_WITHOUT_MONTH if by_month else problem_codes.ROW_WITHOUT_DATE
        columns.require(dates, clue, missing)
    return _possible(columns, clue, dates, effect)


def _possible(columns: Columns, clue: str, dates: Series, effect: Effect) -> Series:
    tomorrow = pd.Timestamp(columns.conventions.today) + pd.Timedelta(days=1)
    impossible = dates > tomorrow + pd.DateOffset(years=_MOST_YEARS_AHEAD)
    for where, message in (
        (impossible, problem_codes.YEAR_FAR_AHEAD),
        ((dates > tomorrow) & ~impossible, problem_codes.IN_THE_FUTURE),
        (dates < EARLIEST, problem_codes.TOO_LONG_AGO),
    ):
        columns.fault(where, clue, message, effect)
    return dates.where(dates.between(EARLIEST, tomorrow))


def read_other_dates(columns: Columns, clue: str) -> Series:
    """Dates such as those of birth, which only help to read something else."""
    if clue not in columns:
        return columns.nothing(_DTYPE)
    cells = columns.cells(columns.found[clue][0])
    order = order_of_other_dates(columns, cells.texts)
    epoch_1904 = columns.conventions.epoch_1904
    reader = Reader(lambda text: read_date(text, order, Period(), epoch_1904), dtype=_DTYPE)
    return columns.read(clue, reader=reader)


def read_dates_near(
    columns: Columns,
    clue: str,
    day: Series,
    *,
    earlier: bool = False,
    skip: re.Pattern[str] | None = None,
) -> Series:
    """Dates soon after each row's own `day`, or `earlier`. That gives any month or year they lack.

    They are written the same way round as it is. A cell that fits `skip` is a blank.
    """
    if clue not in columns:
        return columns.nothing(_DTYPE)
    place = columns.found[clue][0]
    columns.used[place] = clue
    cells = _without_times(columns.cells(place, written_once=earlier))
    orders = columns.orders or [order_of_other_dates(columns, cells.texts)] * len(day)
    partial = np.array([lacks_year(text) for text in cells.texts])[cells.codes]
    keys = pd.DataFrame({"code": cells.codes, "order": orders, "near": day.where(partial)})
    codes = keys.groupby(list(keys), dropna=False, sort=False).ngroup().to_numpy().astype(np.intp)
    keys = keys.drop_duplicates()
    cells = Cells(codes, [cells.texts[code] for code in keys["code"]])
    days: list[date | None] = []
    reasons, epoch_1904 = {}, columns.conventions.epoch_1904
    for code, (text, order, near) in enumerate(
        zip(cells.texts, keys["order"], keys["near"], strict=True)
    ):
        days.append(None)
        try:
            if pd.notna(near):
                days[code] = _nearest(text, Order(order), near.date(), earlier=earlier)
            elif not (skip and skip.fullmatch(english(text))):
                days[code] = read_date(unless_error(text), Order(order), Period(), epoch_1904)
        except Unreadable as reason:
            if not (skip and skip.fullmatch(english(text))):
                reasons[code] = reason.about(text)
    columns.report(cells, reasons, place, clue, Effect.CELL_IGNORED)
    dates = cells.spread(unswapped(columns, cells, days), _DTYPE)
    return _possible(columns, clue, dates, Effect.CELL_IGNORED)


def _nearest(text: str, order: Order, near: date, *, earlier: bool) -> date | None:
    """ "2 Jan" after 30 December is in the next year, and a bare "2" is in the next month."""
    found: list[date] = []
    for month in (pd.Period(near, "M") + step for step in (0, -1 if earlier else 1)):
        with suppress(Unreadable):
            found += filter(None, [read_date(text, order, Period(month.year, month.month))])
    if not found:
        return read_date(text, order, Period(near.year, near.month))
    return min(found, key=lambda day: abs(day - near))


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
    columns.note(_("Dates were taken from sheet names, titles or captions."))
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
    partial = any(map(lacks_year, cells.texts))
    places = {n: columns.found[n][0] for n in ("year", "month") if n in columns and n != clue}
    helpers = {name: columns.cells(place, written_once=partial) for name, place in places.items()}
    keys = cells.codes * len(contexts) + parts
    for helper in helpers.values():
        keys = pd.factorize(keys)[0] * len(helper.texts) + helper.codes
    firsts, codes = np.unique(keys, return_index=True, return_inverse=True)[1:]
    periods = [contexts[part].period for part in parts[firsts]]
    for name, helper in helpers.items():
        said = [_period_of(text, name) for text in helper.texts]
        periods = [said[c].within(p) for c, p in zip(helper.codes[firsts], periods, strict=True)]
    start = columns.conventions.year_start
    periods = [period._replace(start=start) if period.fiscal else period for period in periods]
    if partial:
        columns.used |= {place: name for name, place in places.items()}
        if not helpers and any(period.year for period in periods):
            columns.note(_("Dates were completed from titles or names."))
            if any(period.fiscal for period in periods):
                columns.note(
                    _("A year such as 2023-24 runs from {month}.", month=month_name(start))
                )
    texts = [cells.texts[code] for code in cells.codes[firsts]]
    return Cells(codes, texts), periods, [contexts[part].sheet for part in parts[firsts]]


def _period_of(text: str, name: str) -> Period:
    try:
        if name == "year":
            return _year(text) or Period()
        month = read_month(text, Order.DAY_FIRST, Period(1))
    except Unreadable:
        return Period()
    return Period(month.year * (month.year > 1), month.month) if month else Period()
