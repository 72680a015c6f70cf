"""The Jodhpur study as a worked example, from the tables of Totton et al. (2010)."""

from datetime import date
from functools import cache

from dogpop_core.analysis.assumptions import assumed
from dogpop_core.analysis.surveys.abundance import MarkResightSurveys
from dogpop_core.analysis.surveys.areas import AGES, AreaSurvey
from dogpop_core.analysis.surveys.change import changes
from dogpop_core.analysis.surveys.two_class_outlook import TwoClass, model_of
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.mark_resight import Line, Method
from dogpop_core.settings import Settings
from dogpop_core.settings.surveys import BIRTH_RATE

_DATES, _YEARS_APART = (date(2005, 10, 15), date(2007, 3, 31)), 2

# Table 2: dogs and per cent notched, each with its limits, in 2005 and then in 2007. Area 1 failed
# the check of its assumptions, and the paper uses it no further.
_TABLE_2 = {
    "2": (((189, 138, 297), (53.7, 45.3, 62.0)), ((113, 93, 145), (73.5, 64.2, 81.1))),
    "3": (((164, 124, 242), (12.1, 7.3, 19.2)), ((80, 78, 83), (61.8, 50.6, 71.9))),
    "4": (((111, 98, 128), (0, 0, 3.7)), ((68, 67, 70), (65.7, 53.7, 75.9))),
    "5": (((114, 105, 126), (86.8, 79.0, 92.0)), ((111, 105, 118), (86.5, 78.9, 91.6))),
    "6": (((112, 103, 123), (55.9, 45.8, 65.6)), ((81, 74, 90), (67.1, 56.2, 76.5))),
}
# Table 3: per cent pups, subadults and adults, each with its limits, in the same two years.
_TABLE_3 = {
    "2": (((2, 0, 7), (2, 0, 7), (96, 90, 99)), ((5, 2, 12), (6, 3, 13), (89, 81, 94))),
    "3": (((10, 5, 20), (3, 1, 10), (87, 76, 93)), ((2, 1, 10), (18, 11, 28), (80, 69, 87))),
    "4": (((9, 5, 18), (1, 0, 7), (90, 81, 95)), ((0, 0, 8), (7, 2, 19), (93, 81, 98))),
    "5": (((2, 1, 9), (3, 1, 9), (95, 87, 98)), ((4, 1, 11), (0, 0, 5), (96, 90, 99))),
    "6": (((8, 4, 19), (4, 1, 12), (88, 77, 94)), ((0, 0, 5), (4, 2, 12), (96, 88, 99))),
}


@cache
def jodhpur() -> tuple[MarkResightSurveys, TwoClass]:
    surveys = [
        AreaSurvey(
            area,
            when,
            Estimate(*dogs),
            Method.SCHUMACHER,
            Line.RISING,
            notched=Estimate(*notched).scaled(0.01),
            ages={age: Estimate(*share).scaled(0.01) for age, share in zip(AGES, mix, strict=True)},
        )
        for area, years in _TABLE_2.items()
        for when, (dogs, notched), mix in zip(_DATES, years, _TABLE_3[area], strict=True)
    ]
    moved = changes(surveys, _YEARS_APART)
    assert moved is not None
    model = model_of(moved, assumed(BIRTH_RATE, Settings()), from_first=True)
    return MarkResightSurveys(tuple(surveys), moved, published=True), model
