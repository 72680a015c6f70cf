"""The months that each total covers, and the doubt that a year's dogs stand under one month."""

import re
from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np
import pandas as pd

from dogpop_core.records.cells.dates import read_month
from dogpop_core.records.cells.periods import (
    Calendar,
    Span,
    months_after,
    span_or_none,
    split_period,
)
from dogpop_core.records.language.measures import words_of
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.date_column import MONTH, read_dates
from dogpop_core.records.parsing.doubts import Doubt, Option
from dogpop_core.records.parsing.period_column import (
    Periods,
    as_column,
    from_and_to,
    texts_of,
    titled,
    whole_months,
)
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.answers import EACH_ROW, Answers
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import _, month

_MOST_ROWS = 50_000
_SHORTEST_MONTH = 27
_A_YEARS_WORTH, _OF_TWO_ROWS = 50, 300
"""The dogs from which one month in each year is doubted, and from which two such rows are."""


def read_periods(columns: Columns, dogs: Series, groups: Series) -> pd.DataFrame:
    """`month` and `last_month`, which is blank for one month or less. `groups` are the areas.

    `open` is true where a period has no start.
    """
    columns.used |= dict.fromkeys(columns.places("last_month"), "last_month")
    periods = _longer_periods(columns)
    if periods is None:
        frame = pd.DataFrame({"month": read_dates(columns, "month", read=read_month)})
        frame = frame.assign(last_month=columns.nothing("datetime64[s]"), open=False)
    else:
        frame = _with_longer(columns, periods, dogs, groups)
    return _widened(columns, frame, dogs, groups)


def _longer_periods(columns: Columns) -> Periods | None:
    """None for a table of plain months and days, which are read as any other dates are."""
    if len(columns.table) > _MOST_ROWS:
        return None
    starts, years = texts_of(columns, "month"), texts_of(columns, "year")
    ends, above = texts_of(columns, "last_month", written_once=False), titled(columns)
    texts = list(map(from_and_to, starts, ends))
    divided = {year for year, text in zip(years, texts, strict=True) if text}
    texts = [
        text or (year * (year not in divided)) for text, year in zip(texts, years, strict=True)
    ]
    clue = "month" if "month" in columns else "year"
    if clue not in columns:
        headed = (split_period(columns.heading(place))[1] for place in columns.used)
        own = next(filter(None, headed), "")
        texts = [own or title for title in above]
    periods = Periods(columns, clue, texts, [y or t for y, t in zip(years, above, strict=True)])
    plain = all(
        not text or (_is_short(span) if span else MONTH.accepts(text))
        for text, span in zip(texts, periods.spans, strict=True)
    )
    plain = plain and all(map(MONTH.accepts, set(starts)))
    dated_above = clue not in columns and any(c.period.month for c in columns.table.contexts)
    if plain and ("month" in columns or dated_above) and not any(ends):
        return None
    for name in ("year", "month"):
        columns.used |= dict.fromkeys(columns.places(name), "period" if name == clue else name)
    if clue not in columns:
        columns.note(_("The period was taken from sheet names, titles or headings."))
    return periods


def _is_short(span: Span) -> bool:
    return bool(span.first and span.last and (span.last - span.first).days < 31)


def _with_longer(columns: Columns, periods: Periods, dogs: Series, groups: Series) -> pd.DataFrame:
    rows = list(range(len(dogs)))
    periods.check(rows)
    periods.fault([row for row in rows if not periods.texts[row]], problem_codes.ROW_WITHOUT_PERIOD)
    _close_ends(columns, periods, dogs, groups)
    today, as_on = columns.conventions.today, _as_on(columns, periods.calendar)
    firsts: list[date | None] = [None] * len(rows)
    lasts, cut, vague = firsts.copy(), [], []
    for row, span in enumerate(periods.spans):
        if not (span and span.last):
            continue
        if span.first and (span.last - span.first).days < _SHORTEST_MONTH:
            firsts[row] = span.first
            continue
        first, last = whole_months(span.first or span.last.replace(day=1), span.last)
        if as_on and first <= as_on < last:
            last = whole_months(first, as_on)[1]
        elif last > first and months_after(last, 1) > today + timedelta(1):
            last = max(first, months_after(today + timedelta(1), -1))
            cut.append(row)
        elif span.unfinished:
            vague.append(row)
        firsts[row], lasts[row] = first, last if last > first else None
    periods.fault(cut, problem_codes.NOT_OVER_YET, Effect.POINTED_OUT)
    periods.fault(vague, problem_codes.PART_OF_A_YEAR, Effect.POINTED_OUT)
    frame = pd.DataFrame({"month": as_column(firsts), "last_month": as_column(lasts)})
    frame["open"] = [bool(span and not span.first) for span in periods.spans]
    return _without_shared_months(frame, groups)


def _titles_span(columns: Columns, calendar: Calendar) -> list[Span]:
    said = (*columns.table.titles, *map(columns.heading, columns.used))
    phrases = filter(None, (split_period(text)[1] for text in said))
    return [span for phrase in phrases if (span := span_or_none(phrase, calendar))]


def _as_on(columns: Columns, calendar: Calendar) -> date | None:
    """The day at which a title says that the figures stop."""
    return next((span.last for span in _titles_span(columns, calendar) if not span.first), None)


def _close_ends(columns: Columns, periods: Periods, dogs: Series, groups: Series) -> None:
    """ "Since 2015" ends where the next row starts, and "till 2015" starts after the one before."""
    spans, in_titles = periods.spans, _titles_span(columns, periods.calendar)
    began = next((span.first for span in in_titles if not span.last), None)
    for row, span in enumerate(spans):
        if span is None or (span.first and span.last):
            continue
        others = {int(r): s for r in np.flatnonzero(groups == groups[row]) if (s := spans[r])}
        if span.first:
            later = {r: s.first for r, s in others.items() if s.first and s.first > span.first}
            # A figure that could hold the later rows' dogs may run on over their time.
            own: bool = pd.notna(dogs[row]) and dogs[row] < dogs[list(later)].sum()
            last = min(later.values()) - timedelta(1) if own else None
            last = last or _as_on(columns, periods.calendar)
            to_date = months_after(columns.conventions.today, 2) if span.unfinished else None
            spans[row] = Span(span.first, last or to_date)
        elif span.last and sum(not s.first for s in others.values()) == 1:
            before = {r: s.last for r, s in others.items() if s.last and s.last < span.last}
            own = pd.notna(dogs[row]) and dogs[row] < dogs[list(before)].sum()
            first: date | None = max(before.values()) + timedelta(1) if own else began
            if first:
                spans[row] = Span(first, span.last) if first <= span.last else span
    endless = [row for row, span in enumerate(spans) if span and not span.last]
    periods.fault(endless, problem_codes.NO_END)


def _without_shared_months(frame: pd.DataFrame, groups: Series) -> pd.DataFrame:
    """In "Apr 2019 to Apr 2020", "Apr 2020 to Apr 2021", each ends as the next begins."""
    following = frame["month"].groupby(groups).shift(-1)
    pairs = following.notna() & frame["last_month"].notna()
    if pairs.any() and (frame["last_month"] == following)[pairs].all():
        ends = frame["last_month"].mask(pairs, frame["last_month"] - pd.offsets.MonthBegin())
        return frame.assign(last_month=ends.where(ends > frame["month"]))
    return frame


def _widened(columns: Columns, frame: pd.DataFrame, dogs: Series, groups: Series) -> pd.DataFrame:
    """One row a year, dated by a month or a day, more likely holds the whole year's work."""
    short = frame["month"].notna() & frame["last_month"].isna() & ~frame["open"] & (dogs > 0)
    short = short.fillna(False).astype(bool)
    if "running" in columns.used.values() or not short.any() or short.sum() > _MOST_ROWS:
        return frame
    number = 12 * frame["month"].dt.year + frame["month"].dt.month
    seen = pd.DataFrame({"group": groups, "number": number})[short].drop_duplicates()
    gaps = seen.sort_values("number").groupby("group")["number"].diff().dropna()
    heading, told = columns.heading_of("month") or columns.heading_of("year"), None
    step = months_apart(gaps.tolist())
    if gaps.empty or step:
        ending = re.search(r"\b(year|quarter) end", words_of(heading))
        told = columns.answers.dates.get(EACH_ROW, "ending" if ending else None)
        step = step or (3 if "quarter" in words_of(heading) else 12)
    first, start = frame["month"][short].min().date(), columns.conventions.year_start
    if told and told != "month":
        spans = [_around(day.date(), told, step, start) for day in frame["month"][short]]
        latest = months_after(columns.conventions.today + timedelta(1), -1)
        frame.loc[short, "month"] = as_column([a for a, _b in spans]).array
        frame.loc[short, "last_month"] = as_column([min(b, max(a, latest)) for a, b in spans]).array
        columns.note(_("Each row was read as a period of {months} months.", months=step))
        return _after_one_another(frame, short, groups)
    monthly = dogs[short].groupby(number).sum().tolist()
    if not told and len(gaps) and step and is_much_for_a_month(monthly):
        _doubt_months(columns, first, step)
    return frame


def is_much_for_a_month(dogs: Sequence[float]) -> bool:
    return bool(np.median(dogs) >= (_A_YEARS_WORTH if len(dogs) > 2 else _OF_TWO_ROWS))


def months_apart(gaps: Sequence[float]) -> int:
    """The months from row to row, if they are a year, a half or a quarter. The last may be less."""
    whole = gaps[:-1] if len(gaps) > 2 else gaps
    if whole and min(whole) >= 10:
        return 12
    return next((step for step in (3, 6) if len(whole) > 1 and set(whole) == {step}), 0)


def _around(day: date, how: str, months: int, year_start: int) -> tuple[date, date]:
    back = {
        "starting": 0,
        "ending": months - 1,
        "calendar": (day.month - 1) % months,
        "financial": (day.month - year_start) % months,
    }[how]
    return months_after(day, -back), months_after(day, months - 1 - back)


def _after_one_another(frame: pd.DataFrame, rows: Series, groups: Series) -> pd.DataFrame:
    """A last row that comes early covers only the months since the one before it."""
    ordered = frame[rows].sort_values("last_month")
    before = ordered["last_month"].groupby(groups[rows]).shift()
    early = ((before >= ordered["month"]) & (before < ordered["last_month"])).reindex(frame.index)
    early = early.fillna(False).astype(bool)
    frame.loc[early, "month"] = (before + pd.offsets.MonthBegin())[early]
    return frame.assign(last_month=frame["last_month"].where(frame["last_month"] > frame["month"]))


def _doubt_months(columns: Columns, day: date, step: int) -> None:
    start = columns.conventions.year_start
    ways = ["financial", "calendar", "ending", "starting"]
    if (day.month - 1) % step == 0 or (day.month - start) % step == 0:
        ways.insert(0, "starting")
    if day.month % step == 0 or (day.month + 1 - start) % step == 0:
        ways.insert(0, "ending")
    spans: dict[tuple[date, date], str] = {}
    for way in ways:
        spans.setdefault(_around(day, way, step, start), way)
    options = [
        Option(
            _("All the work from {first} to {last}", first=month(first), last=month(last)),
            Answers(dates={EACH_ROW: way}),
        )
        for (first, last), way in spans.items()
    ]
    alone = _("The work of {month} alone, with none in the months between", month=month(day))
    options.append(Option(alone, Answers(dates={EACH_ROW: "month"})))
    text = _(
        "The rows are {months} months apart, yet each is dated as one month. What does the row "
        "for {month} hold? The others will be read alike.",
        months=step,
        month=month(day),
    )
    columns.doubts.append(Doubt("each row", text, tuple(options), contradicts=True))
