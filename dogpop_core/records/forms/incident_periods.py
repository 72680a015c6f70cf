"""When incidents happened. A month or a longer period has a `last_date`, and a day has none."""

import re

import numpy as np
import pandas as pd

from dogpop_core.records.cells.dates import Period, is_full_date
from dogpop_core.records.forms.total_periods import read_periods
from dogpop_core.records.language.measures import words_of
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.date_column import (
    DATE,
    EARLIEST,
    YEAR,
    read_dates,
    read_other_dates,
)
from dogpop_core.records.parsing.date_order import lacks_year
from dogpop_core.records.parsing.period_column import texts_of
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.problems import Effect

SHORTEST_MONTH = pd.Timedelta(days=27)
_FIELDS = {"month": "date", "period": "date", "last_month": "last_date"}


def read_when(columns: Columns, counts: Series, areas: Series, *, listing: bool) -> pd.DataFrame:
    """`listing` says that each row is one case. A week goes by its first day."""
    if "week" in columns and "month" not in columns and not _are_days(columns, listing=listing):
        return _of_weeks(columns)
    ends = [text for text in texts_of(columns, "last_month", written_once=False) if text]
    if _are_days(columns, listing=listing) and all(map(is_full_date, set(ends))):
        first = read_dates(columns)
        last = read_other_dates(columns, "last_month")
        columns.fault(
            last < first, "last_month", problem_codes.ENDS_BEFORE_IT_STARTS, Effect.LEFT_OUT
        )
        if ends or listing or columns.is_template or not stand_for_months(first):
            return _renamed(columns, _between(first, last))
        columns.faults[:] = [fault for fault in columns.faults if fault.field != "date"]
    if "month" not in columns:
        columns.found = {"month" if n == "date" else n: at for n, at in columns.found.items()}
    periods = read_periods(columns, counts * (not listing), pd.Series(pd.factorize(areas)[0]))
    columns.fault(periods["open"], "month", problem_codes.NO_START, Effect.LEFT_OUT)
    if re.search(r"\b(cumulative|progressive)\b", words_of(" ".join(columns.table.titles))):
        columns.fault(counts.notna(), "", problem_codes.RUNNING_CASES, Effect.LEFT_OUT)
    return _renamed(columns, whole_months(periods["month"], periods["last_month"]))


def _of_weeks(columns: Columns) -> pd.DataFrame:
    """A numbered week goes by its Thursday, which is always in its own year."""
    years = columns.read("year", reader=YEAR, field="date", written_once=True)
    titled = np.array([context.period.year for context in columns.table.contexts])[
        columns.table.parts
    ]
    weeks = columns.read("week", Effect.LEFT_OUT, field="date")
    texts = [
        f"{own.year if isinstance(own, Period) else above}-{week}-4"
        for own, above, week in zip(years, titled, weeks, strict=True)
    ]
    days = pd.Series(pd.to_datetime(texts, format="%G-%V-%u", errors="coerce")).astype(
        "datetime64[s]"
    )
    days = days.where(
        days.between(EARLIEST, pd.Timestamp(columns.conventions.today) + pd.Timedelta(days=7))
    )
    columns.require(days, "date", problem_codes.ROW_WITHOUT_PERIOD)
    return pd.DataFrame({"date": days, "last_date": columns.nothing("datetime64[s]")})


def _renamed(columns: Columns, when: pd.DataFrame) -> pd.DataFrame:
    """The preview names the kind's own fields, and not those of the totals' reader."""
    columns.used = {place: _FIELDS.get(name, name) for place, name in columns.used.items()}
    return when


def _are_days(columns: Columns, *, listing: bool) -> bool:
    """Over a count, "Mar 24" is a month unless something else gives the month."""
    sample = [text for text in list(dict.fromkeys(texts_of(columns, "date")))[:200] if text]
    in_a_month = "month" in columns or any(c.period.month for c in columns.table.contexts)
    days = sum(
        is_full_date(text)
        or (DATE.accepts(text) and (text.isdigit() and len(text) == 5))
        or (DATE.accepts(text) and lacks_year(text) and (listing or in_a_month))
        for text in sample
    )
    others = sum(not DATE.accepts(text) and not re.search(r"\d{4}", text) for text in sample)
    return bool(days) and (listing or days + others == len(sample))


def _between(first: Series, last: Series) -> pd.DataFrame:
    """A period from day to day has the months whose middle it holds."""
    middle = pd.Timedelta(days=15)
    start = first.mask(first.dt.day > middle.days, first + pd.offsets.MonthBegin())
    end = last.mask(last.dt.day < middle.days, last - pd.offsets.MonthEnd())
    months, long = whole_months(start, end.mask(end < start, start)), last - first >= SHORTEST_MONTH
    return pd.DataFrame(
        {"date": months["date"].where(long, first), "last_date": months["last_date"].where(long)}
    )


def whole_months(first: Series, last: Series) -> pd.DataFrame:
    """From any day in the first month, and any in the last if there are several."""
    start = first.dt.to_period("M").dt.start_time
    return pd.DataFrame({"date": start, "last_date": last.fillna(first) + pd.offsets.MonthEnd(0)})


def stand_for_months(days: Series) -> bool:
    """A spreadsheet keeps "March 2024" as its first day, and a report is dated once a month."""
    distinct = days.dropna().drop_duplicates().sort_values()
    ends = (distinct.dt.day == 1).all() or (len(distinct) > 1 and distinct.dt.is_month_end.all())
    return bool(ends or (len(distinct) > 2 and distinct.diff().min() >= SHORTEST_MONTH))
