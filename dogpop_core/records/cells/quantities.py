"""Reading counts, distances and ages, with their separators and units."""

import re
from functools import lru_cache

from dogpop_core.records.cells.blanks import is_blank
from dogpop_core.records.language.spelling import LETTER, plain, quoted
from dogpop_core.records.language.translation import english
from dogpop_core.records.schema import problem_codes
from dogpop_core.text import Message
from dogpop_core.text.stored import Coded

_NUMBER = r"\d+(?:[.,]\d+)?|\.\d+"
_GROUPED = re.compile(r"[1-9]\d{0,2}([, '’]\d{2,3})*[, '’]\d{3}(\.\d+)?")
_LARGEST_COUNT = 1_000_000
LONGEST_WALK_KM = 200
_OLDEST_YEARS = 25
_A_DAY = 1 / 365
KM_IN_A_MILE = 1.609344
_KM_IN = {"km": 1.0, "metres": 0.001, "miles": KM_IN_A_MILE}
_IN_A_YEAR = {"year": 1.0, "month": 12.0, "week": 52.0, "day": 365.0}
AGE_UNITS = {
    "year": r"y|ye?a?rs?|years?",
    "month": r"m|mo?n?t?h?s?",
    "week": r"w|wks?|weeks?",
    "day": r"d|days?",
}
_UNDER = re.compile(r"<|under|below|less than|up ?to")
_OVER = re.compile(r"[>≥+~]|over|above|more than|plus|about|approx\w*|old|and|\.$")
_NUMBER_WORDS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


class Unreadable(Exception):
    """Why a value cannot be read and how to mend it."""

    def __init__(self, problem: Coded, **arguments: object) -> None:
        self._problem, self._arguments = problem, arguments

    def about(self, text: str) -> Message:
        return self._problem(cell=quoted(text), **self._arguments)


def in_digits(text: str) -> str:
    """Without number words, halves or exponents."""
    if re.fullmatch(r"\d([.,]\d+)?[eE][+-]\d\d", text):
        return f"{float(text.replace(',', '.')):.15g}"
    return re.sub(
        r"[a-z]+",
        lambda word: str(_NUMBER_WORDS.index(word[0])) if word[0] in _NUMBER_WORDS else word[0],
        english(re.sub(r" ?½|(?<=\d) 1/2\b", ".5", text)),
    )


@lru_cache(maxsize=50_000)
def number(text: str) -> float | None:
    """Any plain number or percentage, for comparing one column with another."""
    words = plain(text).removesuffix("%").strip()
    if _GROUPED.fullmatch(words):
        words = re.sub(r"[, '’]", "", words)
    return (
        float(words.replace(",", ".")) if re.fullmatch(_NUMBER, words) and len(words) < 25 else None
    )


def answer(text: str) -> int | None:
    """A count where a dash is no answer."""
    words = re.sub(r" ?(dogs?|nos?\.?|pups?|people)$", "", in_digits(text)) or plain(text)
    if words in ("nil", "nill", "none", "no"):
        return 0
    if is_blank(text):
        return None
    if re.fullmatch(r"-\s?\d+([.,]\d+)?", words):
        raise Unreadable(problem_codes.NEGATIVE_COUNT)
    if _GROUPED.fullmatch(words):
        words = re.sub(r"[, '’]", "", words)
    if lakhs := re.fullmatch(r"(\d\d?(?:\.\d{1,5})?) ?la(?:kh|c)s?", words):
        words = str(round(float(lakhs[1]) * 100_000))
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", words):
        raise Unreadable(problem_codes.DECIMAL_OR_THOUSANDS)
    whole = re.fullmatch(r"\+?(\d{1,9})([.,]0+)?", words)
    if not whole or int(whole[1]) > _LARGEST_COUNT:
        raise Unreadable(problem_codes.NOT_A_COUNT)
    return int(whole[1])


def count(text: str) -> int | None:
    """A count on a tally sheet, where a dash is none, and "n/a" must not pass for none."""
    if re.fullmatch("-+", plain(text)):
        return 0
    if is_blank(text) and text.strip("_./\\ "):
        raise Unreadable(problem_codes.UNKNOWN_COUNT)
    return answer(text)


def kilometres(text: str, unit: str = "km") -> float | None:
    if is_blank(text):
        return None
    words = in_digits(text)
    if stated := re.search(r" ?(?:(k\w*)|(mi\w*)|(m\w*))\.?$", words):
        unit = "km" if stated[1] else "miles" if stated[2] else "metres"
        words = words[: stated.start()]
    if unit == "metres" and _GROUPED.fullmatch(words):
        words = re.sub(r"[, '’]", "", words)
    elif unit == "metres" and re.fullmatch(r"[1-9]\d?\.\d{3}", words):
        words = words.replace(".", "")  # No walk is a few metres long, so the point is thousands.
    if not re.fullmatch(_NUMBER, words):
        raise Unreadable(problem_codes.NOT_A_DISTANCE)
    km = float(words.replace(",", ".")) * _KM_IN[unit]
    if km > LONGEST_WALK_KM:
        raise Unreadable(problem_codes.TOO_FAR)
    return km or None


def age_years(text: str, unit: str = "year") -> float | None:
    """A range stands for its middle, and "under" an age for a little less than it."""
    if is_blank(text):
        return None
    words = re.sub(r"(?<=[a-z]) [ye] (?=\d)", " ", in_digits(text))
    ends = re.split(
        r"(?<=[\w .])(?:-|\bto\b|\b(?:of|a)(?= ?\d))", _OVER.sub(" ", _UNDER.sub(" ", words))
    )
    unit = next(filter(None, map(_age_unit, re.findall(f"{LETTER}+", ends[-1]))), unit)
    years = sum(_span_years(end, unit) for end in ends) / len(ends)
    if len(ends) > 2 or years > _OLDEST_YEARS:
        raise Unreadable(problem_codes.NOT_YEARS)
    return years * 0.75 if _UNDER.search(words) and len(ends) == 1 else years


def age_limits(text: str) -> tuple[float, float] | None:
    """The youngest and oldest, in years, that an age with a unit allows, among other words."""
    words = in_digits(text)
    span = rf"(?:{_NUMBER})\+? *(?:{'|'.join(AGE_UNITS.values())})(?!{LETTER})"
    stated = re.search(rf"(?:((?:{_NUMBER})|{span}) *(?:-|to|of|a) *)?((?:{span} *)+)", words)
    if not stated:
        return None
    unit = _age_unit(re.findall(f"{LETTER}+", stated[2])[-1]) or "year"
    years = _span_years(stated[2].replace("+", ""), unit)
    if stated[1]:
        return _span_years(stated[1].replace("+", ""), unit), years - _A_DAY
    if _UNDER.search(words):
        return 0, years - _A_DAY
    return years, _OLDEST_YEARS if re.search("[>≥+]|over|above|more|plus", words) else years


def unit_of_age(text: str) -> str | None:
    unit = _age_unit(english(text).removesuffix("(s)").rstrip("."))
    if unit is None and not is_blank(text):
        raise Unreadable(problem_codes.NOT_A_UNIT)
    return unit


def _age_unit(word: str) -> str | None:
    return next((unit for unit, pattern in AGE_UNITS.items() if re.fullmatch(pattern, word)), None)


def _span_years(text: str, bare_unit: str) -> float:
    """Such as "2", "8 months" or "1 yr 6 m"."""
    part = rf"({_NUMBER}) *({LETTER}*)"
    parts = [(n, _age_unit(word) if word else bare_unit) for n, word in re.findall(part, text)]
    bare = len(parts) > 1 and not re.search(LETTER, text)
    if not parts or bare or re.sub(part, "", text).strip(" ,.") or not all(u for _, u in parts):
        raise Unreadable(problem_codes.NOT_AN_AGE)
    return sum(float(n.replace(",", ".")) / _IN_A_YEAR[unit] for n, unit in parts if unit)
