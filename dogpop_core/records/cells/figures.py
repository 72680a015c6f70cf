"""Reading a published figure: a rounded number, a share, and the limits written beside either."""

import re
from functools import partial
from statistics import NormalDist
from typing import NamedTuple

from dogpop_core.records.cells.blanks import is_blank
from dogpop_core.records.cells.quantities import Unreadable, number
from dogpop_core.records.language.spelling import plain
from dogpop_core.records.language.translation import english
from dogpop_core.records.schema import problem_codes

_SCALES = {
    r"lakhs?|lacs?|l": 1e5,
    r"crores?|cr": 1e7,
    r"millions?|mn": 1e6,
    r"thousands?|k|mil|'000s?|000s": 1e3,
}
_SCALE = "|".join(_SCALES)
_HEDGES = re.compile(
    r"\b(about|approx\w*|around|nearly|almost|roughly|over|more than|some|est(imated?)?|ca?"
    r"|(stray |street )?dogs|people|persons|nos|points?|pp)\b\.?|[~≈*†>]|\+$"
)
_CONFIDENCE = re.compile(
    r"(95 ?% ?)?\b(c\.?i\b\.?|confidence interval|range|limits)( 95 ?%)?[:= ]*"
)
_LEVEL = re.compile(r"\b(80|90|99) ?% ?(?:c\.?[il]\b|conf|cred|limit|interval)")
"""Limits that are not the usual 95%."""
_FIGURE = rf"(\d(?:[\d,.'’ ]*\d)?|\.\d+) ?({_SCALE})?\.? ?(%|per ?cent)?"
_RANGE = rf"{_FIGURE} ?(?:-|to|a|;|, ) ?{_FIGURE}"
_EITHER_WAY = r"(?:±|\+ ?/? ?-) ?"
_LARGEST = 1e9
_FOOTNOTE = re.compile(
    r"(?<=[\d%)])(?: ?(?:[⁰¹²³⁴-⁹]+|[*†‡§#^@]+|\[\w{1,2}\]|\((?:[a-ep]|prov\w*\.?)\)))+$",
    re.IGNORECASE,
)


class Figure(NamedTuple):
    value: float | None
    """None where the cell gives only limits or a margin."""
    low: float | None = None
    high: float | None = None
    margin: float | None = None
    percent: bool = False
    """Whether the cell itself says so."""


def without_footnote(text: str) -> str:
    """Without the marks that follow a published figure or period: ¹, *, [1], (P)."""
    return _FOOTNOTE.sub("", text) if len(text) < 200 else text


def scale_in(heading: str) -> float:
    """What a heading such as "Dogs (in lakh)" multiplies its numbers by."""
    words = re.findall(r"'?000s?\b|[a-z]{3,}", re.sub(r"per \w+|\d+,?000", "", english(heading)))
    return next((by for word in words if (by := _scale(word)) > 1), 1)


def widening_in(heading: str) -> float:
    """How much wider the 95% limits are than those under a heading such as "90% CI"."""
    level, normal = _LEVEL.search(english(heading)), NormalDist()
    return normal.inv_cdf(0.975) / normal.inv_cdf(0.5 + int(level[1]) / 200) if level else 1


def groups_with_dots(heading: str) -> bool:
    """Under a heading in Spanish or Portuguese, 75.000 is thousands."""
    return plain(heading).isascii() and english(heading).split() != plain(heading).split()


def _scale(word: str | None) -> float:
    return next((by for words, by in _SCALES.items() if re.fullmatch(words, word or "")), 1)


def read_figure(text: str, *, dots_group: bool | None = False) -> Figure | None:
    """`dots_group` says whether 75.000 is thousands. With None, that is in doubt and refused."""
    if is_blank(text):
        return None
    words = english(without_footnote(text))
    if _LEVEL.search(words):
        raise Unreadable(problem_codes.NOT_A_FIGURE)
    words = " ".join(_HEDGES.sub(" ", _CONFIDENCE.sub("", words)).split())
    words = re.sub(r"\( *\)", "", words).strip()
    if re.fullmatch(r"- ?[\d.,]+ ?%?", words):
        raise Unreadable(problem_codes.NEGATIVE_FIGURE)
    if re.fullmatch(r"\d([.,]\d+)?e[+-]\d\d", words):
        words = f"{float(words.replace(',', '.')):.4f}"

    amount, limits = partial(_amount, dots_group), partial(_limits, dots_group)
    percent = bool(re.search("%|per ?cent", words))
    if said := re.fullmatch(rf"{_FIGURE}(?: ?[(\[]? ?{_EITHER_WAY}{_FIGURE} ?[)\]]?)?", words):
        value, margin = amount(said[1], said[2]), amount(said[4], said[5]) if said[4] else None
        if margin and said[6] and not said[3] and value > 100:
            margin *= value / 100
        return Figure(value, margin=margin, percent=percent and (bool(said[3]) or value <= 100))
    if said := re.fullmatch(rf"{_FIGURE} ?[(\[] ?{_RANGE} ?[)\]]", words):
        low, high = limits(*said.groups()[3:8])
        return Figure(amount(said[1], said[2]), low, high, percent=percent)
    if said := re.fullmatch(rf"[(\[]? ?{_RANGE} ?[)\]]?", words):
        low, high = limits(*said.groups()[:5])
        return Figure(None, low, high, percent=percent)
    if said := re.fullmatch(_EITHER_WAY + _FIGURE, words):
        return Figure(None, margin=amount(said[1], said[2]), percent=percent)
    raise Unreadable(problem_codes.NOT_A_FIGURE)


def _amount(dots_group: bool | None, digits: str, unit: str | None) -> float:
    if re.fullmatch(r"[1-9]\d{0,2}(\.\d{3})+", digits) and not unit:
        if dots_group or digits.count(".") > 1:
            digits = digits.replace(".", "")
        elif dots_group is None:
            raise Unreadable(problem_codes.DECIMAL_OR_THOUSANDS)
    if (found := number(digits)) is None or found * _scale(unit) > _LARGEST:
        raise Unreadable(problem_codes.NOT_A_FIGURE)
    return found * _scale(unit)


def _limits(dots_group: bool | None, *said: str) -> tuple[float, float]:
    """In "1-1.5 lakh" the unit is both numbers', and in "90,000-1.2 lakh" it is not."""
    low, unit, _percent, high, last = said
    shared = last if (number(low) or 0) <= (number(high) or 0) else None
    return _amount(dots_group, low, unit or shared), _amount(dots_group, high, last)


def figure_or_none(text: str) -> Figure | None:
    try:
        return read_figure(text)
    except Unreadable:
        return None


def whole_number(text: str, scale: float = 1, *, dots_group: bool | None = None) -> int | None:
    """Such as "1.2 lakh" or "about 4,500". A unit in the cell overrides the heading's `scale`."""
    figure = read_figure(text, dots_group=dots_group if scale == 1 else False)
    if figure is None:
        return None
    scale = 1 if re.search(rf"\d ?({_SCALE})\b", english(text)) else scale
    value = (figure.value or 0) * scale
    if figure != Figure(figure.value or 0) or abs(value - round(value)) > 1e-6 or value > _LARGEST:
        raise Unreadable(problem_codes.NOT_A_COUNT)
    return round(value)
