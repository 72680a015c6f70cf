"""The change between two surveys of an area, and of all such areas together."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from statistics import fmean

from dogpop_core.analysis.cards import cell
from dogpop_core.analysis.findings import Finding, note, warning
from dogpop_core.analysis.surveys.areas import AreaSurvey
from dogpop_core.analysis.surveys.rounds import Round
from dogpop_core.analysis.wording import Words
from dogpop_core.models.combining import difference, ratio, shifted
from dogpop_core.models.estimate import Estimate

YEAR_DAYS = 365.25
SAME_SEASON_DAYS = 60
ABOUT_A_YEAR_DAYS = 300
ALL_AREAS = "All areas together"


@dataclass(frozen=True)
class Count:
    date: date
    dogs: Estimate
    notched: Estimate | None


@dataclass(frozen=True)
class SurveyChange:
    name: str
    before: Count
    after: Count
    years: float
    doubtful: bool = False

    @property
    def dogs(self) -> Estimate:
        """As a share of the earlier dogs: −0.3 is a fall of 30%."""
        return shifted(ratio(self.after.dogs, self.before.dogs), -1)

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
    findings: tuple[Finding, ...]


def changes(
    surveys: Sequence[AreaSurvey], words: Words, years: float | None = None
) -> Changes | None:
    """`surveys` are in order of area and date. `years` overrides the time that the dates give."""
    usable = (each for each in surveys if each.dogs and each.date)
    pairs = [pair for _, area in groupby(usable, lambda s: s.area) if (pair := _pair(list(area)))]
    if not pairs:
        return None
    by_area = tuple(_change(pair[0].name, [pair], years) for pair in pairs)
    sound = [pair for pair, change in zip(pairs, by_area, strict=True) if not change.doubtful]
    overall = None
    if sound:
        overall = _change(ALL_AREAS if len(sound) > 1 else sound[0][0].name, sound, years)
    return Changes(overall, by_area, tuple(_findings(overall, by_area, words)))


def rise_or_fall(change: Estimate, words: Words) -> str:
    """ "−34% (−44% to −20%)"."""

    def signed(share: float) -> str:
        return ("+" if round(share, 2) > 0 else "") + words.share(share).replace("-", "−")

    return cell(change, signed)


def _pair(surveys: list[AreaSurvey]) -> tuple[AreaSurvey, AreaSurvey] | None:
    """The latest survey, and the last one that was about a year or more before it if any was."""
    last = surveys[-1]
    gaps = [((last.date or date.min) - (each.date or date.min)).days for each in surveys]
    apart = [each for each, gap in zip(surveys, gaps, strict=True) if gap >= ABOUT_A_YEAR_DAYS]
    return (apart[-1] if apart else surveys[0], last) if gaps[0] > 0 else None


def _change(
    name: str, pairs: Sequence[tuple[AreaSurvey, AreaSurvey]], years: float | None
) -> SurveyChange:
    before, after = (_count(Round(surveys)) for surveys in zip(*pairs, strict=True))
    doubtful = any(survey.doubtful for pair in pairs for survey in pair)
    return SurveyChange(
        name, before, after, years or (after.date - before.date).days / YEAR_DAYS, doubtful
    )


def _count(together: Round) -> Count:
    assert together.dogs is not None
    middle = fmean(each.date.toordinal() for each in together.surveys if each.date)
    # A share from only some of the areas could not be set against the other survey's.
    notched = together.notched if all(each.notched for each in together.surveys) else None
    return Count(date.fromordinal(round(middle)), together.dogs, notched)


def _findings(
    overall: SurveyChange | None, by_area: Sequence[SurveyChange], words: Words
) -> list[Finding]:
    found = []
    if overall:
        sound = sum(not change.doubtful for change in by_area)
        found.append(Finding(_sentence(overall, sound, words)))
    if unseasonal := [change.name for change in by_area if change.seasons_differ]:
        where = "" if len(unseasonal) == len(by_area) else f" of {words.listed(unseasonal)}"
        found.append(
            warning(
                f"The two surveys{where} were made in different seasons. Dogs rise and fall with "
                "the breeding season and hide from the heat, so part of the change may be seasonal."
            )
        )
    if doubtful := [change.name for change in by_area if change.doubtful]:
        found.append(
            note(
                "The overall change and the two-class model leave out areas in which a survey "
                f"failed its check: {words.listed(doubtful)}."
            )
        )
    return found


def _sentence(change: SurveyChange, areas: int, words: Words) -> str:
    before, after, dogs = change.before, change.after, change.dogs
    where = f"the {areas} areas compared" if areas > 1 else "the one area compared"
    if dogs.holds(0):
        moved = f"showed no clear change: {rise_or_fall(dogs, words)}"
    elif dogs.value < 0:
        moved = f"fell by {words.share_range(difference(Estimate(0, 0, 0), dogs))}"
    else:
        moved = f"rose by {words.share_range(dogs)}"
    text = f"From {words.month(before.date)} to {words.month(after.date)}, dogs in {where} {moved}."
    if before.notched and after.notched and change.notched:
        chance = ", which could be chance" if change.notched.holds(0) else ""
        text += (
            f" The notched share went from {words.share(before.notched.value)} "
            f"to {words.share(after.notched.value)}{chance}."
        )
    return text
