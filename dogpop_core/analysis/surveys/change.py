"""The change between two surveys of an area, and of all such areas together."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from statistics import fmean

from dogpop_core.analysis.surveys.areas import AreaSurvey
from dogpop_core.analysis.surveys.rounds import Round
from dogpop_core.models.combining import difference, exactly, ratio, shifted
from dogpop_core.models.estimate import Estimate

YEAR_DAYS = 365.25
SAME_SEASON_DAYS = 60
ABOUT_A_YEAR_DAYS = 300


@dataclass(frozen=True)
class Count:
    date: date
    dogs: Estimate
    notched: Estimate | None


@dataclass(frozen=True)
class SurveyChange:
    area: str | None
    """None for several areas together."""
    before: Count
    after: Count
    years: float
    doubtful: bool = False

    @property
    def dogs(self) -> Estimate:
        """As a share of the earlier dogs: −0.3 is a fall of 30%."""
        return shifted(ratio(self.after.dogs, self.before.dogs), -1)

    @property
    def fall(self) -> Estimate:
        return difference(exactly(0), self.dogs)

    @property
    def notched(self) -> Estimate | None:
        before, after = self.before.notched, self.after.notched
        return difference(after, before) if before and after else None

    @property
    def seasons_differ(self) -> bool:
        return not same_season(self.before.date, self.after.date)


def same_season(before: date, after: date) -> bool:
    days = (after - before).days % YEAR_DAYS
    return min(days, YEAR_DAYS - days) <= SAME_SEASON_DAYS


@dataclass(frozen=True)
class Changes:
    overall: SurveyChange | None
    """Of the areas whose surveys both passed their check."""
    by_area: tuple[SurveyChange, ...]

    @property
    def sound(self) -> list[SurveyChange]:
        return [change for change in self.by_area if not change.doubtful]


def changes(surveys: Sequence[AreaSurvey], years: float | None = None) -> Changes | None:
    """`surveys` are in order of area and date. `years` overrides the time that the dates give."""
    usable = (each for each in surveys if each.dogs and each.date)
    pairs = [pair for _, area in groupby(usable, lambda s: s.area) if (pair := _pair(list(area)))]
    if not pairs:
        return None
    by_area = tuple(_change([pair], years) for pair in pairs)
    sound = [pair for pair, change in zip(pairs, by_area, strict=True) if not change.doubtful]
    return Changes(_change(sound, years) if sound else None, by_area)


def _pair(surveys: list[AreaSurvey]) -> tuple[AreaSurvey, AreaSurvey] | None:
    """The latest survey, and the last one that was about a year or more before it if any was."""
    last = surveys[-1]
    gaps = [((last.date or date.min) - (each.date or date.min)).days for each in surveys]
    apart = [each for each, gap in zip(surveys, gaps, strict=True) if gap >= ABOUT_A_YEAR_DAYS]
    return (apart[-1] if apart else surveys[0], last) if gaps[0] > 0 else None


def _change(pairs: Sequence[tuple[AreaSurvey, AreaSurvey]], years: float | None) -> SurveyChange:
    before, after = (_count(Round(surveys)) for surveys in zip(*pairs, strict=True))
    doubtful = any(survey.doubtful for pair in pairs for survey in pair)
    years = years or (after.date - before.date).days / YEAR_DAYS
    return SurveyChange(None if pairs[1:] else pairs[0][0].area, before, after, years, doubtful)


def _count(together: Round) -> Count:
    assert together.dogs is not None
    middle = fmean(each.date.toordinal() for each in together.surveys if each.date)
    # A share from only some of the areas could not be set against the other survey's.
    notched = together.notched if all(each.notched for each in together.surveys) else None
    return Count(date.fromordinal(round(middle)), together.dogs, notched)
