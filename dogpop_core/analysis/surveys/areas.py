"""Daily tallies and sighting histories become one survey for each area and occasion."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from enum import Enum, auto
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.analysis.fieldwork_periods import LONGEST_PAUSE, fieldwork_periods, first_day
from dogpop_core.analysis.gaps import Gaps, Loss, open_gaps, readable
from dogpop_core.analysis.programme import Programme
from dogpop_core.models.estimate import Estimate, Floats, wilson
from dogpop_core.models.mark_resight import Days, Line, Method, abundance, counters_followed_markers
from dogpop_core.records.schema.areas import natural_order
from dogpop_core.settings.surveys import MARKING

AGES = ("pups", "juveniles", "adults")
_SIZE_FIELDS = ("newly_marked", "released", "removed", "age_class", *AGES)
_SHARE_FIELDS = ["notched", "sex", "males", "females"]


class SurveyObstacle(Enum):
    MORE_SEEN_THAN_MARKED = auto()
    NO_LATER_COUNT = auto()
    NO_MARK_SEEN = auto()


@dataclass(frozen=True)
class AreaSurvey:
    area: str
    date: date | None
    dogs: Estimate | None
    method: Method | None = None
    line: Line = Line.UNTESTED
    notched: Estimate | None = None
    males: Estimate | None = None
    ages: Mapping[str, Estimate] = field(default_factory=dict)
    adult_share: float | None = None
    """Among the dogs that `dogs` counts, which may leave out the pups that `ages` takes in."""
    days: Days | None = None
    """None for a published estimate, whose tallies are not known."""
    two_teams: bool = False
    obstacle: SurveyObstacle | None = None
    skips_days: bool = False
    """Whether the days' numbers show that some day has no row."""
    unread: Loss = field(default_factory=Loss)
    """What could not be read, if that took away the estimate or a share."""

    @property
    def doubtful(self) -> bool:
        return self.line in (Line.NOT_RISING, Line.NOT_STRAIGHT)

    def as_json(self) -> dict[str, Any]:
        return {
            "area": self.area,
            "dogs": self.dogs,
            "date": self.date,
            "method": self.method,
            "different_dogs_seen": self.days and self.days.different_dogs,
            "assumptions_hold": None if self.line is Line.UNTESTED else not self.doubtful,
            "notched_share": self.notched,
            "male_share": self.males,
            "age_shares": dict(self.ages) or None,
        }


def area_surveys(programme: Programme) -> list[AreaSurvey]:
    """In order of area, and within an area in order of date."""
    gaps, tallied = (
        open_gaps(programme),
        partial(_from_tallies, marking=programme.settings[MARKING]),
    )
    found = [
        _unless_unread(survey, kind, str(area), occasion, gaps)
        for kind, split, survey in (
            ("mark_resight", _occasions, tallied),
            ("sighting_histories", fieldwork_periods, _from_histories),
        )
        for area, rows in programme.records[kind].groupby("area")
        for occasion in split(rows)
    ]
    return sorted(found, key=lambda each: (natural_order(each.area), each.date or date.min))


def _unless_unread(
    survey: Callable[[str, pd.DataFrame], AreaSurvey],
    kind: str,
    area: str,
    rows: pd.DataFrame,
    gaps: Gaps,
) -> AreaSurvey:
    """The survey, without whatever its lost rows and cells could move."""
    gaps = gaps.in_area(area).during(rows["date"], LONGEST_PAUSE)
    if loss := gaps.of(kind, *_SIZE_FIELDS).loss(len(rows)):
        return AreaSurvey(area, first_day(rows), None, days=survey(area, rows).days, unread=loss)
    rows, loss = readable(rows, gaps, kind, *rows.columns.intersection(_SHARE_FIELDS))
    return replace(survey(area, rows), unread=loss)


def _occasions(rows: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Each survey's days in order. A new survey starts when the days' numbers start again."""
    for period in fieldwork_periods(rows):
        ordered = period.sort_values(["date", "day"], kind="stable")
        if ordered["date"].isna().all() and ordered["day"].notna().all():
            survey = ordered.groupby("day").cumcount()
        else:
            survey = (ordered["day"].astype(float).ffill().diff() < 0).astype(int).cumsum()
        yield from (days for _, days in ordered.groupby(survey))


def _from_tallies(area: str, rows: pd.DataFrame, marking: str) -> AreaSurvey:
    def column(name: str) -> Floats:
        return rows[name].to_numpy(float, na_value=np.nan)

    seen, marked_seen = column("seen"), column("marked_seen")
    new, removed = _marks_made(
        seen, marked_seen, column("newly_marked"), column("released"), column("removed")
    )
    two_teams = marking == "two teams" or (
        marking == "auto"
        and rows["newly_marked"].notna().any()
        and counters_followed_markers(seen, marked_seen, new)
    )
    days = Days.from_tallies(seen, marked_seen, new, removed, counted_after_marking=bool(two_teams))

    def share(some: Floats, among: Floats) -> Estimate | None:
        """The same dogs are met day after day, so the sample is no more than those met."""
        told = ~np.isnan(some) & (among > 0)
        sightings = float(among[told].sum())
        if sightings == 0:
            return None
        sample = min(sightings, max(days.different_dogs, 1))
        return wilson(min(1.0, float(some[told].sum()) / sightings) * sample, sample)

    males = np.where(np.isnan(column("males")), seen - column("females"), column("males"))
    sexed = np.where(np.isnan(column("females")), seen, males + column("females"))
    ages = np.column_stack([column(age) for age in AGES])
    # Adults are often not written down, being whatever is left.
    left = np.where(np.isnan(ages).all(axis=1), 0, seen - np.nansum(ages[:, :2], axis=1))
    ages[:, 2] = np.where(np.isnan(ages[:, 2]), np.maximum(left, 0), ages[:, 2])
    # One day only, so that no litter counts twice.
    day = int(np.argmax(np.nansum(ages, axis=1) > 0))
    aged = ages[day]
    if np.isnan(aged[:2]).all() and aged[2] > 0:
        aged[1] = max(0.0, seen[day] - aged[2])
    survey = _survey(
        area,
        first_day(rows),
        days,
        aged,
        counted=min(float(np.nansum(aged)), seen[day]),
        notched=share(column("notched"), seen),
        males=share(males, sexed),
    )
    skips_days = np.nan_to_num(column("day")).max() > len(rows)
    return replace(survey, two_teams=bool(two_teams), skips_days=bool(skips_days))


def _marks_made(
    seen: Floats, marked_seen: Floats, newly_marked: Floats, released: Floats, removed: Floats
) -> tuple[Floats, Floats]:
    """New marks and removed marks by day, from whichever columns were kept."""
    removed = np.nan_to_num(removed)
    if np.isnan(newly_marked).all() and np.isnan(released).all():
        return seen - marked_seen, removed
    # Dogs that were seen and not put back are already missing from `released`.
    gained = released - marked_seen + np.minimum(removed, np.maximum(seen - released, 0))
    new = np.nan_to_num(np.where(np.isnan(newly_marked), gained, newly_marked))
    return np.maximum(new, 0), removed - np.minimum(new, 0)


def _from_histories(area: str, dogs: pd.DataFrame) -> AreaSurvey:
    length = int(dogs["history"].str.len().max())
    digits = "".join(dogs["history"].str.zfill(length)).encode()
    histories = np.frombuffer(digits, np.uint8).reshape(-1, length) == ord("1")

    def share(answers: "pd.Series[bool]") -> Estimate | None:
        return wilson(int(answers.sum()), len(answers)) if len(answers) else None

    aged = np.array([(dogs["age_class"] == age.removesuffix("s")).sum() for age in AGES], float)
    return _survey(
        area,
        first_day(dogs),
        Days.from_histories(histories),
        aged,
        counted=aged.sum(),
        notched=share(dogs["notched"].dropna()),
        males=share(dogs["sex"].dropna() == "male"),
    )


def _survey(
    area: str,
    when: date | None,
    days: Days,
    aged: Floats,
    *,
    counted: float,
    notched: Estimate | None,
    males: Estimate | None,
) -> AreaSurvey:
    """`aged` is pups, juveniles and adults, NaN if not noted; `counted` of them are in `days`."""
    obstacle = _obstacle(days)
    found = None if obstacle else abundance(days)
    ages = {age: dogs for age, dogs in zip(AGES, aged.tolist(), strict=True) if dogs >= 0}
    everyone = sum(ages.values())
    return AreaSurvey(
        area,
        when,
        dogs=found.dogs if found else None,
        method=found.method if found else None,
        line=found.line if found else Line.UNTESTED,
        notched=notched,
        males=males,
        ages={age: wilson(dogs, everyone) for age, dogs in ages.items() if everyone},
        adult_share=min(1.0, float(aged[2] / counted)) if counted else None,
        days=days,
        obstacle=obstacle,
    )


def _obstacle(days: Days) -> SurveyObstacle | None:
    if days.first_impossible:
        return SurveyObstacle.MORE_SEEN_THAN_MARKED
    if len(days.informative.seen) == 0:
        return SurveyObstacle.NO_LATER_COUNT
    return None if days.marked_seen.any() else SurveyObstacle.NO_MARK_SEEN
