"""Reading one date. What a cell leaves unsaid comes from its column, its sheet or its title."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from dogpop_core.records.cells.blanks import is_blank
from dogpop_core.records.cells.quantities import Unreadable
from dogpop_core.records.language.spelling import WORD
from dogpop_core.records.language.translation import SHORT_MONTHS, english
from dogpop_core.records.schema import problem_codes

_MONTH_NAMES = (
    "january february march april may june july august september october november december"
)
MONTHS = {form: n for n, name in enumerate(_MONTH_NAMES.split(), 1) for form in (name, name[:3])}
MONTHS |= {"febuary": 2, "sept": 9}
MONTHS_IN_DATES = MONTHS | {short: MONTHS[name] for short, name in SHORT_MONTHS.items()}
_TIME = re.compile(
    r"(?:(?<=\d)t|\b)\d{1,2}:\d\d(:\d\d([.,]\d+)?)? ?([ap]\.?m\.?)? ?(z|utc|gmt|[a-z]{1,2}[sd]t)?"
    r" ?([+-]\d\d:?(\d\d)?)?( ?\(.*\))?|(?<=\d{8})t\d{4,6}.*"
    r"|(?<=\d{4}) \d\d?(\.\d\d){1,2}( ?[ap]m)?$| \d\d? ?[ap]m$| (ist|utc|gmt)$"
)
_UNSAID = re.compile(
    r"(?<=\d)(st|nd|rd|th)\b|\b(of|at|dtd?|(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?)\b"
)
_SERIALS = range(20_000, 80_000)
_YEARS = range(1900, 2100)
FIRST_FISCAL_MONTH = 4


class Order(StrEnum):
    DAY_FIRST = "day first"
    MONTH_FIRST = "month first"
    YEAR_FIRST = "year first"


class Period(NamedTuple):
    """What a title, a sheet's name or another column says of the year and month. 0 is nothing."""

    year: int = 0
    month: int = 0
    fiscal: bool = False
    """Whether the year is the first of a pair such as 2023-24."""
    start: int = FIRST_FISCAL_MONTH
    """The month in which such a year begins."""

    def year_of(self, month: int) -> int:
        if not self.year:
            raise Unreadable(problem_codes.NO_YEAR)
        return self.year + (self.fiscal and month < self.start)

    def within(self, wider: "Period") -> "Period":
        dated = self if self.year else wider
        return Period(dated.year, self.month or wider.month, dated.fiscal, dated.start)


@dataclass(frozen=True)
class Written:
    """A date's numbers in the order written, and its month if that was named."""

    numbers: tuple[str, ...]
    month: int = 0

    @property
    def needs_order(self) -> bool:
        return not self.month and len(self.numbers) > 1 and max(map(len, self.numbers[:2])) <= 2


@lru_cache(maxsize=50_000)
def written(text: str) -> Written | None:
    """The parts of something that could be a date."""
    words = _UNSAID.sub(" ", _TIME.sub(" ", english(text))).strip()
    if whole := re.fullmatch(r"(\d{5,8})([.,]\d+)?", re.sub(r"^(\d\d),(?=\d{3})", r"\1", words)):
        return Written(_unpacked(whole[1]))
    parts = WORD.findall(words)
    numbers = tuple(part for part in parts if part.isdigit())
    months = [MONTHS_IN_DATES.get(part, 0) for part in parts if not part.isdigit()]
    if not 0 < len(parts) <= 3 or len(months) > 1 or 0 in months or words.startswith("-"):
        return None
    return Written(numbers, sum(months)) if all(len(n) in (1, 2, 4) for n in numbers) else None


def _unpacked(digits: str) -> tuple[str, ...]:
    """A serial number, or a date written with no separators."""
    if len(digits) == 5:
        return (digits,)
    if re.fullmatch(r"(19|20)\d\d(0\d|1[0-2])(\d\d)?", digits):
        return tuple(filter(None, (digits[:4], digits[4:6], digits[6:])))
    digits = digits.zfill(8) if len(digits) == 7 else digits
    return digits[:2], digits[2:4], digits[4:]


def is_full_date(text: str) -> bool:
    parts = written(text)
    return parts is not None and len(parts.numbers) + bool(parts.month) == 3 and not text.isdigit()


def full_year(digits: str) -> int:
    if len(digits) not in (2, 4):
        raise Unreadable(problem_codes.NOT_A_DATE)
    return int(digits) if len(digits) == 4 else int(digits) + (2000 if int(digits) < 70 else 1900)


def read_date(text: str, order: Order, period: Period, epoch_1904: bool = False) -> date | None:
    if is_blank(text) or re.fullmatch(r"[0 :/.-]+", text):
        return None
    try:
        return _read_date(text, order, period, epoch_1904)
    except Unreadable:
        if year := _year_if_impossible(text):
            raise Unreadable(problem_codes.IMPOSSIBLE_YEAR, year=year) from None
        raise


def _read_date(text: str, order: Order, period: Period, epoch_1904: bool) -> date:
    parts = written(text)
    if parts is None or not parts.numbers:
        raise Unreadable(problem_codes.NOT_A_DATE)
    if len(parts.numbers[0]) == 5 and int(parts.numbers[0]) in _SERIALS:
        epoch = date(1904, 1, 1) if epoch_1904 else date(1899, 12, 30)
        return epoch + timedelta(int(parts.numbers[0]))
    year, month, day = _named(parts) if parts.month else _numbered(parts.numbers, order)
    if len(day) > 2:
        raise Unreadable(problem_codes.NO_DAY)
    if month is None and not period.month:
        raise Unreadable(problem_codes.NO_MONTH)
    month = period.month if month is None else month
    whole = full_year(year) if year else period.year_of(month)
    if year and whole not in _YEARS:
        raise Unreadable(problem_codes.IMPOSSIBLE_YEAR, year=year)
    try:
        return date(whole, month, int(day))
    except ValueError:
        turned = parts.needs_order and 1 <= int(day) <= 12 < month <= 31
        problem = problem_codes.AGAINST_THE_ORDER if turned else problem_codes.NOT_A_DAY
        raise Unreadable(problem) from None


def _year_if_impossible(text: str) -> str:
    """Of a date whose year has a digit too many or too few, or of a spreadsheet's date number."""
    if typed := re.fullmatch(r"\d\d?\W\w{1,9}\W(\d{3}|\d{5,})|(\d{3}|\d{5,})-\d\d-\d\d", text):
        return typed[1] or typed[2]
    packed = re.fullmatch(r"(19|20)\d{4}|\d{3}(19|20)\d\d", text)
    if re.fullmatch(r"\d{5,7}(\.\d+)?", text) and not packed:
        return str(int(1900 + float(text) / 365.2425))
    return ""


def _named(parts: Written) -> tuple[str, int | None, str]:
    day, year = (*parts.numbers, "")[:2]
    return (day, parts.month, year) if year and len(day) == 4 else (year, parts.month, day)


def _numbered(numbers: tuple[str, ...], order: Order) -> tuple[str, int | None, str]:
    first, second, third = (*numbers, "", "")[:3]
    if not second or (not third and max(len(first), len(second)) == 4):
        return "", None, max(numbers, key=len)
    if len(first) == 4 or (order is Order.YEAR_FIRST and len(third) in (1, 2)):
        return first, int(second), third
    return (
        (third, int(first), second) if order is Order.MONTH_FIRST else (third, int(second), first)
    )


def read_month(text: str, order: Order, period: Period, epoch_1904: bool = False) -> date | None:
    """A month's first day, or the day itself if the cell gives one."""
    parts = written(text)
    if parts and (len(parts.numbers) + bool(parts.month) == 3 or 5 in map(len, parts.numbers)):
        return read_date(text, order, period, epoch_1904)
    if is_blank(text):
        return None
    try:
        if parts is None:
            raise ValueError
        numbers = sorted(parts.numbers, key=lambda n: len(n) == 4 or int(n) > 12)
        month = parts.month or int(numbers.pop(0))
        return date(full_year(numbers[0]) if numbers else period.year_of(month), month, 1)
    except ValueError:
        raise Unreadable(problem_codes.NOT_A_MONTH) from None


def period_in(text: str) -> Period:
    """The month and year that a title names. A title that spans months names only a year."""
    words = english(text).replace("_", " ")
    # "Set" and "out" are months only where they stand alone or beside a year.
    if short := re.fullmatch(r"([a-z]{3})(\W*\d*)", words):
        words = SHORT_MONTHS.get(short[1], short[1]) + short[2]
    parts = WORD.findall(words)
    months = {MONTHS[part] for part in parts if part in MONTHS}
    years = {int(part) for part in parts if re.fullmatch(r"(19|20)\d\d", part)}
    month = min(months) if len(months) == 1 else 0
    pair = re.search(r"(?<!\d)(20\d\d) ?[-/] ?(?:20)?(\d\d)(?![\d/-])", words)
    if pair and int(pair[2]) == int(pair[1]) % 100 + 1 and int(pair[2]) > 12:
        return Period(int(pair[1]), month, fiscal=True)
    numeric = re.search(
        r"(?<![\d./-])(?:20\d\d[-/. ](0?[1-9]|1[0-2])|(0?[1-9]|1[0-2])[-/.]20\d\d)(?![\d/-]|\.\d)",
        words,
    )
    if numeric and not months:
        month = int(numeric[1] or numeric[2])
    if month and not years:
        after = parts[max(i for i, part in enumerate(parts) if part in MONTHS) + 1 :]
        years = {full_year(part) for part in after[:1] if re.fullmatch(r"\d\d", part)}
    return Period(min(years) if len(years) == 1 else 0, month)
