"""Reading a column of periods. All its cells decide whether 2011-12 is a month or a year."""

import re
from datetime import date, timedelta
from itertools import pairwise

import numpy as np
import pandas as pd

from dogpop_core.records.cells.blanks import is_blank
from dogpop_core.records.cells.dates import MONTHS
from dogpop_core.records.cells.figures import without_footnote
from dogpop_core.records.cells.periods import (
    Calendar,
    Span,
    months_after,
    pair_of,
    read_span,
    span_or_none,
)
from dogpop_core.records.cells.quantities import Unreadable
from dogpop_core.records.cells.values import Reader
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.measures import words_of
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.language.translation import english
from dogpop_core.records.parsing.columns import Cells, Columns, Series, unless_error
from dogpop_core.records.parsing.date_column import EARLIEST, MONTH
from dogpop_core.records.parsing.date_order import order_of_other_dates
from dogpop_core.records.parsing.doubts import Doubt, mapped
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import Text, _, month_name
from dogpop_core.text.stored import Coded

_PLANNED = re.compile(r"\b(target|plan(ned)?|proposed|projected|projection|forecast|expected)\b")
_FISCAL = re.compile(r"\bf\.? ?y(?![a-z])|financial|fiscal")
_ANY_DATE = re.compile(r"\d\d?[./-]\d\d?[./-]\d{2,4}")


def _any_period(text: str) -> object:
    text = without_footnote(text)
    if MONTH.accepts(text):
        return MONTH.read(text)
    years = Calendar(pairs_are_years=True)
    if span := span_or_none(_PLANNED.sub("", english(text)), years, any_year=True):
        return span
    raise Unreadable(problem_codes.NOT_A_PERIOD)


PERIOD = Reader(_any_period, dtype="object")
"""For judging whether a column holds periods at all."""


class Periods:
    """Each row's period, with its faults reported in the words that the row has for it."""

    def __init__(self, columns: Columns, clue: str, texts: list[str], years: list[str]) -> None:
        """`years` holds, for each row, the year of a month or quarter that names none."""
        self.columns, self.texts = columns, texts
        self.field = str(columns.kind.date_field)
        self.place = next(iter(columns.places(clue)), None)
        heading = columns.heading_of(clue)
        mended = _as_typed(list(map(without_footnote, texts)))
        self.calendar = _calendar(columns, heading, list(dict.fromkeys(filter(None, mended))))
        of_years = _calendar(columns, columns.heading_of("year") or "year", list(set(years)))
        self.spans: list[Span | None] = []
        self.unread: dict[int, Text] = {}
        for row, (text, year) in enumerate(zip(mended, years, strict=True)):
            try:
                said = _PLANNED.sub("", english(unless_error(text)))
                self.spans.append(read_span(said, self.calendar, span_or_none(year, of_years)))
            except Unreadable as reason:
                self.spans.append(None)
                yearless = bool(span_or_none(text, any_year=True))
                columns.lacks_period |= yearless
                why = Unreadable(problem_codes.NO_YEAR) if yearless else reason
                self.unread[row] = why.about(texts[row])

    def report(self, reasons: dict[int, Text], effect: Effect) -> None:
        if reasons:
            cells = Cells(np.arange(len(self.texts)), self.texts)
            self.columns.report(cells, reasons, self.place, self.field, effect)

    def fault(self, rows: list[int], problem: Coded, effect: Effect = Effect.LEFT_OUT) -> None:
        self.report({row: problem(cell=quoted(self.texts[row])) for row in rows}, effect)
        for row in rows if effect is not Effect.POINTED_OUT else ():
            self.spans[row] = None

    def check(self, rows: list[int]) -> None:
        """Leave out those of these rows whose period cannot be read, or cannot be past."""
        self.report({row: self.unread[row] for row in rows if row in self.unread}, Effect.LEFT_OUT)
        planned = [row for row in rows if _PLANNED.search(english(self.texts[row]))]
        self.fault(planned, problem_codes.ONLY_PLANNED, Effect.NOT_A_RECORD)
        days = {row: day for row in rows if (s := self.spans[row]) and (day := s.first or s.last)}
        tomorrow = self.columns.conventions.today + timedelta(1)
        self.fault([r for r, day in days.items() if day > tomorrow], problem_codes.IN_THE_FUTURE)
        early = [row for row, day in days.items() if day < EARLIEST.date()]
        self.fault(early, problem_codes.TOO_LONG_AGO)
        self._explain(rows)

    def _explain(self, rows: list[int]) -> None:
        start = self.calendar.year_start
        for row in rows:
            span, text = self.spans[row], self.texts[row]
            if not (span and span.first and span.last) or set(ideas(text)) & set(MONTHS):
                continue
            if (span.first.month == start > 1 and (span.last - span.first).days > 300) or re.search(
                r"\bq ?[1-4]|quarter", english(text)
            ):
                said = _(
                    "{cell} was read as {first} {year} to {last} {end_year}, and the others alike.",
                    cell=quoted(text),
                    first=month_name(span.first.month),
                    year=str(span.first.year),
                    last=month_name(span.last.month),
                    end_year=str(span.last.year),
                )
                self.columns.note(said)
                return


def texts_of(columns: Columns, clue: str, *, written_once: bool = True) -> list[str]:
    """Each row's cell, with "" for a blank."""
    if clue not in columns:
        return [""] * len(columns.table)
    cells = columns.cells(columns.places(clue)[0], written_once=written_once)
    texts = ["" if is_blank(text) and not text.startswith("#") else text for text in cells.texts]
    return [texts[code] for code in cells.codes]


def titled(columns: Columns) -> list[str]:
    """For each row, the period that its title, its caption or its sheet's name gives."""
    contexts = columns.table.contexts
    return [contexts[part].when for part in columns.table.parts]


def from_and_to(first: str, last: str) -> str:
    if not last or first == last:
        return first
    return f"{first} to {last}" if first else f"till {last}"


def _as_typed(texts: list[str]) -> list[str]:
    """Among 2012-13 and 2013-14, a spreadsheet has made 2011-12 the first of December."""
    if not any(re.fullmatch(r"\d{4}[-/](1[3-9]|[2-9]\d|00)", text) for text in texts):
        return texts
    dates = (re.fullmatch(r"(20(\d\d)-(\d\d))-01", text) for text in texts)
    return [
        said[1] if said and int(said[3]) == int(said[2]) + 1 else text
        for said, text in zip(dates, texts, strict=True)
    ]


def _calendar(columns: Columns, heading: str, texts: list[str]) -> Calendar:
    words, conventions = words_of(heading), columns.conventions
    cells = [re.sub(r" ?[(*].*", "", english(text)).replace(" to ", "-") for text in texts if text]
    pairs = sorted({pair for cell in cells if (pair := pair_of(cell))})
    either = [c for c in cells if re.fullmatch(r"\d{4}[-/](0[1-9]|1[0-2])|\d\d[-/]\d\d", c)]
    single = [cell for cell in either if (pair := pair_of(cell)) and pair[1] - pair[0] == 1]
    target = columns.answers.target(heading)
    by_year = bool(target == "year" or _FISCAL.search(words) or ideas(heading) == {"year"})
    others = [span_or_none(cell) for cell in cells if cell not in either]
    long = [bool(s.first and s.last and (s.last - s.first).days > 31) for s in others if s]
    if len(single) < len(either):
        are_years = by_year and not any(a[0] == b[0] for a, b in pairwise(pairs))
        are_years = are_years and all(map(pair_of, either))
    elif by_year or len(set(single)) > 1 or long:
        are_years = by_year or len(set(single)) > 1 or any(long)
    else:
        are_years = False
        if single and not target and not re.search(r"\b(month|date)", words) and heading:
            _doubt_month_or_year(columns, heading, single[0])
    steps = [(a[1] - a[0], b[0] - a[1]) for a, b in pairwise(pairs)]
    two_years = len(steps) > 1 and set(steps) == {(1, 1)}
    shared_ends = any(gap == 0 for _, gap in steps)
    ending = re.search(r"\bend(ing|ed)\b", words) and set(re.findall("[a-z]+", words)) & set(MONTHS)
    years_end = (conventions.year_start - 2) % 12 + 1 if _FISCAL.search(words) else 12
    return Calendar(
        conventions.year_start,
        order_of_other_dates(columns, [day for text in texts for day in _ANY_DATE.findall(text)]),
        conventions.epoch_1904,
        pairs_are_years=are_years,
        fiscal=shared_ends or bool(_FISCAL.search(words)),
        years_end=MONTHS[min(ending)] if ending else years_end,
        pairs_are_two_years=two_years and not _FISCAL.search(words),
    )


def _doubt_month_or_year(columns: Columns, heading: str, cell: str) -> None:
    options = (
        mapped(_("A financial year"), heading, "year"),
        mapped(_("One month"), heading, "month"),
    )
    text = _("Is {cell} a year or a month?", cell=quoted(cell))
    columns.doubts.append(Doubt("year or month", text, options, contradicts=True))


def whole_months(start: date, end: date) -> tuple[date, date]:
    """The first days of the first and last month whose middle lies between these days."""
    first = months_after(start, start.day > 15)
    return first, max(first, months_after(end, -(end.day < 15)))


def as_column(days: list[date | None]) -> Series:
    return pd.Series(days, dtype="datetime64[s]")
