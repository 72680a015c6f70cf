"""Reading a period: a quarter, a calendar or financial year, or a span with a start and an end."""

import re
from calendar import monthrange
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from dogpop_core.records.cells.blanks import is_blank
from dogpop_core.records.cells.dates import (
    FIRST_FISCAL_MONTH,
    MONTHS_IN_DATES,
    Order,
    Period,
    full_year,
    is_full_date,
    read_month,
)
from dogpop_core.records.cells.figures import without_footnote
from dogpop_core.records.cells.quantities import Unreadable
from dogpop_core.records.language.translation import english
from dogpop_core.records.schema import problem_codes

_MONTH = "|".join(sorted(MONTHS_IN_DATES, key=len, reverse=True))
_YEAR = r"(?:19|20)\d\d"
_PAIR = re.compile(rf"(fy ?)?({_YEAR}|\d\d) ?[-/] ?({_YEAR}|\d\d)")
_ORDINALS = {"first": 1, "second": 2, "third": 3, "fourth": 4, "i": 1, "ii": 2, "iii": 3, "iv": 4}
_UNFINISHED = (
    r"\b((to|till|until|up ?to) (date|now|present|today)|ytd|so far|part(ial)?( year)?|ongoing"
    r"|in progress|incomplete|current|present)\b"
)
_SPELLINGS = {
    r"[*†#^]|(?<=\d{4})\.0+$|[ t]00:00(:00)?$": "",
    r"['_]": " ",
    rf"\b({_YEAR}) (\d\d)$": r"\1-\2",
    r"\b(f\.? ?y\.?|(financial|fiscal) year|year financial)(?![a-z])": "fy ",
    r"\b(up ?to|until|through|thru|as (on|of|at))\b": "till",
    r"\b(from|w\.?e\.?f\.?)(?![a-z])": "since",
    r"\b(calendar|years?|cy|the|during|in|for|between|provisional|actuals?|only)(?![a-z])": " ",
    r"\b([1-4]) ?(?:st|nd|rd|th|er|[dt]?o)?\.?(?: quarter| qtr|[qt])\b\.?": r"q\1",
    r"\b(?:quarter|qtr|q|t)[-. ]*([1-4])\b": r"q\1",
    r"(?<=\d)(q[1-4])": r" \1",
    r"\b([12]) ?(?:st|nd|er|o)?\.? half\b": r"h\1",
    r"(?<=\d)(st|nd|rd|th)\b": "",
    r"[()\[\],:]": " ",
}
_TO = re.compile(r" ?(?:-|\b(?:to|till|a|of|and)\b|/) ?")
_PIECE = (
    rf"(?:{_MONTH}|f\.?y\.?|(?:financial|fiscal) year|[qh][1-4]|quarter|to|till|until|up ?to"
    rf"|since|before|from|as o[nf]|onwards|\d{{1,2}}(?:st|nd|rd|th)?|{_YEAR})"
)
_PHRASE = re.compile(rf"(?<![a-z\d]){_PIECE}(?:(?:[-/.,' (]|\bof\b)*{_PIECE})*(?![a-z\d%])")
_DATED = re.compile(rf"(?<!\d){_YEAR}(?!\d)|fy ?\d\d|\b(?:{_MONTH})[-' ]+\d\d$")
_NUMBERED = re.compile(r"\b(ward|zone|round|survey|phase|table|sheet|no\.?)[ -]?\d{1,3}\b")


class Span(NamedTuple):
    """Its first and last day. One that the cell leaves open is None."""

    first: date | None
    last: date | None
    unfinished: bool = False
    """Whether it is said to stop short of its last day, and not where."""


@dataclass(frozen=True)
class Calendar:
    """What a cell leaves to its column and to the programme's settings."""

    year_start: int = FIRST_FISCAL_MONTH
    order: Order = Order.DAY_FIRST
    epoch_1904: bool = False
    pairs_are_years: bool = False
    """Whether 2011-12 is a year, and not December."""
    fiscal: bool = False
    """Whether 2015-2018 runs from the start of one financial year to the end of another."""
    years_end: int = 12
    """The month in which a year such as 2020 ends."""
    pairs_are_two_years: bool = False


def months_after(day: date, months: int) -> date:
    """The first day of the month that is so many later."""
    year, month = divmod(12 * day.year + day.month - 1 + months, 12)
    return date(year, month + 1, 1)


def months_from(first: date, months: int) -> Span:
    return Span(first, months_after(first, months) - timedelta(1))


@lru_cache(maxsize=20_000)
def read_span(text: str, calendar: Calendar, year: Span | None = None) -> Span | None:
    """`year` is where a month or quarter falls that names no year of its own."""
    if is_blank(text):
        return None
    words, unfinished = re.subn(_UNFINISHED, " ", english(without_footnote(text))[:80])
    for pattern, spelling in _SPELLINGS.items():
        words = re.sub(pattern, spelling, words)
    words = re.sub(
        rf"\b({'|'.join(_ORDINALS)}) (?:(quarter|qtr)|half)\b",
        lambda said: f"{'q' if said[2] else 'h'}{_ORDINALS[said[1]]}",
        words,
    )
    words = " ".join(words.split()).removeprefix("of ").strip(" .")
    if unfinished and (start := re.fullmatch(r"(.+?) ?(-|\bto|\btill)", words)):
        words = f"since {start[1]}"
    span = _span(words, calendar, year)
    if span is None:
        raise Unreadable(problem_codes.NOT_A_PERIOD)
    if span.first and span.last and span.first > span.last:
        raise Unreadable(problem_codes.ENDS_BEFORE_IT_STARTS)
    return span._replace(unfinished=bool(unfinished))


def span_or_none(
    text: str, calendar: Calendar | None = None, *, any_year: bool = False
) -> Span | None:
    """For judging a cell. With `any_year`, a bare month or quarter will do."""
    try:
        return read_span(text, calendar or Calendar(), _ANY_YEAR if any_year else None)
    except Unreadable:
        return None


def _span(words: str, calendar: Calendar, year: Span | None) -> Span | None:
    if whole := _single(words, calendar, year):
        return whole
    if (cut := _cut_short(words, calendar)) or (cut := _between(words, calendar, year)):
        return cut
    if said := re.fullmatch(r"(till|since|before|pre|prior to|after)[ -](.+)", words):
        side, rest = said.groups()
    elif said := re.fullmatch(r"(?:since )?(.+) (till|onwards?|of)", words):
        rest, side = said.groups()
    else:
        return None
    end = _single(rest, calendar, year)
    if not (end and end.first and end.last):
        return None
    if side in ("till", "before", "pre", "prior to"):
        return Span(None, end.last if side == "till" else end.first - timedelta(1))
    return Span(end.last + timedelta(1) if side == "after" else end.first, None)


def _cut_short(words: str, calendar: Calendar) -> Span | None:
    """A year with the part of it that is meant: "2024 till Aug", "2019 Sep-Dec"."""
    for gap in reversed(list(re.finditer(" ", words))):
        whole, rest = _years(words[: gap.start()], calendar), words[gap.end() :]
        named = re.search(rf"\b({_MONTH})\b|\d[./-]\d+[./-]\d", rest)
        if not whole or not whole.first:
            continue
        if months := re.fullmatch(r"(?:first )?(1[01]|[1-9]) months?", rest):
            return months_from(whole.first, int(months[1]))
        if named and (part := _span(re.sub(r"^(- ?)?(to|till) ", "till ", rest), calendar, whole)):
            return Span(part.first or whole.first, part.last or whole.last)
    return None


def _between(words: str, calendar: Calendar, year: Span | None) -> Span | None:
    words = words.removeprefix("since ").removesuffix(" till")
    for to in sorted(_TO.finditer(words), key=lambda to: to[0].strip() in "-/"):
        left, right = words[: to.start()], words[to.end() :]
        end = _single(right, calendar, year)
        if not (end and end.last and left):
            continue
        if end.first == end.last and re.fullmatch(r"\d\d?", left) and 0 < int(left) <= end.last.day:
            return Span(end.last.replace(day=int(left)), end.last)
        own_year = end.first != end.last and not re.search(_YEAR, right)
        start = (own_year and _single(left, calendar, None)) or _single(
            left, calendar, months_from(months_after(end.last, -11), 12)
        )
        if start and not (left.isdigit() and len(left) < 3):
            if start.first and start.first.day == 1 == end.last.day:
                # A spreadsheet keeps a typed month as its first day.
                return Span(start.first, months_from(end.last, 1).last)
            return Span(start.first, end.last)
    return None


def pair_of(words: str) -> tuple[int, int] | None:
    """The two years that 2019-20 or 2015-2018 may be."""
    if not (pair := _PAIR.fullmatch(words)):
        return None
    first = full_year(pair[2])
    last = int(pair[3]) if len(pair[3]) == 4 else first + (int(pair[3]) - first) % 100
    return (first, last) if 0 < last - first <= 40 else None


def _years(words: str, calendar: Calendar) -> Span | None:
    start = calendar.year_start
    if re.fullmatch(_YEAR, words):
        return months_from(months_after(date(int(words), calendar.years_end, 1), -11), 12)
    if named := re.fullmatch(rf"fy[ -]*({_YEAR}|\d\d)", words):
        return months_from(date(full_year(named[1]) - (start > 1), start, 1), 12)
    fiscal = words.startswith("fy") or words.endswith("fy")
    words = words.removesuffix("fy").strip()
    if not (pair := pair_of(words.replace(" to ", "-") if calendar.fiscal else words)):
        return None
    could_be_month = re.fullmatch(rf"{_YEAR}\D+(0[1-9]|1[0-2])|\d\d\D+(\d\d|{_YEAR})", words)
    if could_be_month and not (fiscal or calendar.pairs_are_years):
        return None
    years = pair[1] - pair[0]
    one = years == 1 and not calendar.pairs_are_two_years
    if start > 1 and (fiscal or calendar.fiscal or one):
        return months_from(date(pair[0], start, 1), 12 * years)
    return months_from(date(pair[0], 1, 1), 12 * (years + 1))


def _single(words: str, calendar: Calendar, year: Span | None) -> Span | None:
    if whole := _years(words, calendar):
        return whole
    part = re.fullmatch(rf"(.*?)\b(q[1-4]|h[12]|{_MONTH})(?![a-z])(.*)", words)
    if part:
        rest = re.sub(r"\bof\b", "", f"{part[1]} {part[3]}").strip(" -/.")
        if part[2] not in MONTHS_IN_DATES:
            rest = str(full_year(rest)) if re.fullmatch(r"\d\d", rest) else rest
            years = Calendar(calendar.year_start, pairs_are_years=True)
            whole = _years(rest, years) if rest else year
            months = 3 if part[2][0] == "q" else 6
            if not (whole and whole.first):
                return None
            return months_from(months_after(whole.first, months * (int(part[2][1]) - 1)), months)
        month = MONTHS_IN_DATES[part[2]]
        if not part[1] and not rest.isdigit() and (whole := _years(rest, calendar)):
            return _month_in(whole, month)
        if year and (not rest or re.fullmatch(r"\d\d?", rest)):
            span = _month_in(year, month)
            if not rest or not span or not span.first or int(rest) == span.first.year % 100:
                return span
            if 0 < int(rest) <= monthrange(span.first.year, month)[1]:
                return Span(first := span.first.replace(day=int(rest)), first)
    elif year and re.fullmatch(r"0?[1-9]|1[0-2]", words):
        return _month_in(year, int(words))
    with suppress(Unreadable, IndexError):
        day = read_month(words, calendar.order, Period(), calendar.epoch_1904)
        if day and re.fullmatch(_YEAR, str(day.year)):
            exact = is_full_date(words) or re.fullmatch(r"\d{5}|\d{8}", words)
            return Span(day, day) if exact else months_from(day, 1)
    return None


def _month_in(year: Span, month: int) -> Span | None:
    if not year.first:
        return None
    return months_from(months_after(year.first, (month - year.first.month) % 12), 1)


@lru_cache(maxsize=20_000)
def split_period(text: str) -> tuple[str, str]:
    """A title or a label without the period that it names, and that period. Both are in English."""
    words = english(without_footnote(text)).replace("_", " ")
    if _DATED.search(words):
        unnumbered = _NUMBERED.sub(lambda said: "x" * len(said[0]), words)
        for found in _PHRASE.finditer(unnumbered):
            if _DATED.search(phrase := found[0]) and span_or_none(phrase):
                rest = f"{words[: found.start()]} {words[found.end() :]}"
                rest = re.sub(r"\(\W*\)|(?<=\()\W+|[ ,]+(?=\))", "", rest)
                return " ".join(rest.split()).strip(" ,-:"), phrase
    return words, ""


_ANY_YEAR = months_from(date(2000, 1, 1), 12)
