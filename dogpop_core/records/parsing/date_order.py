"""Whether a column's dates give the day or the month first, and where that is in doubt."""

import re
from collections import Counter
from datetime import date

import numpy as np
from numpy.typing import NDArray

from dogpop_core.records.cells.dates import Order, Period, written
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.layout.grid import Mask
from dogpop_core.records.parsing.columns import Cells, Columns, Series
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.answers import DATE_ORDER
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import _, sentences

_ISO = re.compile(r"\d{4}-\d\d-\d\d")
_FEWEST_DAYS_TO_DOUBT = 3
_MOST_TRIES = 15

Days = NDArray[np.datetime64]


def lacks_year(text: str) -> bool:
    parts = written(text)
    if parts is None or any(len(number) > 2 for number in parts.numbers):
        return False
    return len(parts.numbers) + bool(parts.month) < 3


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


def orders_of(
    columns: Columns,
    clue: str,
    cells: Cells,
    periods: list[Period],
    sheets: list[str | None],
    *,
    months: bool,
) -> list[Order]:
    """One order for the column, unless a sheet was plainly typed the other way."""
    texts = [text if not (months and lacks_year(text)) else "" for text in cells.texts]
    if _is_year_first(texts):
        columns.note(_("Dates were read with the year first, as in 24-03-14."))
        return [Order.YEAR_FIRST] * len(texts)
    by_sheet: dict[str | None, list[str]] = {}
    for sheet, text in zip(sheets, texts, strict=True):
        by_sheet.setdefault(sheet, []).append(text)
    votes = {sheet: _votes(own) for sheet, own in by_sheet.items()}
    shown = _majority(sum(votes.values(), Counter())) or _hinted_order(
        columns, clue, texts, periods, months=months
    )
    told = columns.answers.dates.get(DATE_ORDER)
    if told and not any(votes.values()):
        shown = None
    verdict = columns.verdict(DATE_ORDER, shown.value if shown else told)
    order = Order(verdict) if verdict else None
    doubtful = next(
        (t for t in texts if (pair := _pair(t)) and 0 < min(pair) < max(pair) <= 12), None
    )
    if shown is None and doubtful:
        columns.assumed_order = order or columns.conventions.order
        why = (
            _("So were those in earlier files like this one.")
            if order
            else _("Settings gives that order.")
        )
        how = _("They were read day first.")
        if columns.assumed_order is Order.MONTH_FIRST:
            how = _("They were read month first.")
        either = _("Dates such as {date} could be day first or month first.", date=quoted(doubtful))
        columns.note(sentences(either, how, None if told else why))
    orders = {s: _majority(own) or order or columns.conventions.order for s, own in votes.items()}
    if shown and Order.MONTH_FIRST in orders.values():
        some = _("Dates were read month first on some sheets, as the file shows them to be.")
        every = _("Dates were read month first, as the file shows them to be.")
        columns.note(some if len(set(orders.values())) > 1 else every)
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
    others = [text for sample in columns.table.samples for text in sample if not lacks_year(text)]
    return _majority(_votes(others))


def unswapped(columns: Columns, cells: Cells, days: list[date | None]) -> list[date | None]:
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
    before, after = (
        cells.spread(d, "datetime64[s]").dropna().diff().abs().sum() for d in (days, turned)
    )
    if after * 2 > before:
        return days
    columns.note(
        _(
            "The spreadsheet had swapped the day and month of dates up to the 12th, and left "
            "later ones as text. They were swapped back, which puts the rows in order."
        )
    )
    return turned


def order_of_other_dates(columns: Columns, texts: list[str]) -> Order:
    """For dates such as those of birth, which follow the table's own dates if they do not say."""
    others = [text for sample in columns.table.samples for text in sample]
    usual = columns.answers.dates.get(DATE_ORDER) or columns.verdicts.get(DATE_ORDER)
    by_cells = _majority(_votes(texts)) or _majority(_votes(others))
    return by_cells or Order(usual or columns.conventions.order)


def doubt_changes(
    columns: Columns, clue: str, cells: Cells, dates: Series, effect: Effect
) -> Series:
    """Leave out each stretch of dates that seems to be written the other way from the rest."""
    pairs = [_pair(text) or (0, 0) for text in cells.texts]
    either = np.array([min(pair) > 0 and max(pair) <= 12 for pair in pairs])[cells.codes]
    either &= dates.notna().to_numpy()
    if not either.any():
        return dates
    # A date that can only be read the other way has been left out already.
    contrary = np.array([min(pair) <= 12 < max(pair) <= 31 for pair in pairs])[cells.codes]
    contrary &= dates.isna().to_numpy()
    rows = np.flatnonzero(dates.notna().to_numpy() | contrary)
    days = dates.to_numpy()[rows].astype("datetime64[D]")
    parts = columns.table.parts[rows]
    breaks = np.flatnonzero((np.diff(either[rows]) != 0) | (np.diff(parts) != 0)) + 1
    doubted = np.zeros(len(dates), bool)
    for start, stop in zip([0, *breaks], [*breaks, len(rows)], strict=True):
        if either[rows[start]]:
            near = [i for i in (start - 2, start - 1, stop, stop + 1) if 0 <= i < len(rows)]
            near = [i for i in near if parts[i] == parts[start]]
            beside = [i for i in near if i in (start - 1, stop) and not contrary[rows[i]]]
            if contrary[rows[near]].sum() > 1 and len(beside) < 2:
                doubted[rows[start:stop]] = True
            elif start - 1 in beside:
                after = days[stop : stop + (stop in beside)]
                doubted[rows[start:stop]] = _turn_midway(days[start - 1], days[start:stop], after)
    doubted &= (dates.dt.day != dates.dt.month).to_numpy()
    message = problem_codes.ORDER_CHANGES
    columns.fault(doubted, clue, message, effect)
    return dates.mask(doubted)


def _turn_midway(before: np.datetime64, days: Days, after: Days) -> Mask:
    """The last of these days, if they leap by months but would run on in order once turned."""
    doubted = np.zeros(len(days), bool)
    steps = np.diff(days, prepend=before).astype(int)
    leaps = np.flatnonzero(abs(steps) >= 28)
    if len(leaps) < _FEWEST_DAYS_TO_DOUBT - 1:
        return doubted
    for first in np.flatnonzero(steps)[:_MOST_TRIES]:
        start = days[first - 1] if first else before
        turned = np.array([date(d.year, d.day, d.month) for d in days[first:].tolist()], days.dtype)
        own, other = (
            np.diff(np.r_[start, run, after]).astype(int) for run in (days[first:], turned)
        )
        enough = len(set(turned)) >= _FEWEST_DAYS_TO_DOUBT
        if enough and (other >= 0).all() and 3 * other.sum() < abs(own).sum():
            doubted[first:] = True
            break
    return doubted
