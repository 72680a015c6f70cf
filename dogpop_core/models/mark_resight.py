"""Dogs in an area from a few days of marking and counting (Totton et al. 2010, section 2.2)."""

import math
from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special

from dogpop_core.models.estimate import Z95, Estimate, Floats

# A survey that fails is left out of totals, so the test is strict: few sound surveys fail it.
LACK_OF_FIT_LEVEL = 0.01
# Where marks grew by less than this share, chance alone can make the marked share fall.
RISE_WORTH_TESTING = 0.25


class Method(StrEnum):
    SCHUMACHER = "Schumacher"
    CHAPMAN = "Chapman"


class Line(Enum):
    """What the plot of the marked share against marks at large looks like."""

    RISING = auto()
    NOT_RISING = auto()
    NOT_STRAIGHT = auto()
    UNTESTED = auto()


@dataclass(frozen=True)
class Days:
    """Each day's dogs seen (C), marked dogs among them (R) and marks at large (M)."""

    seen: Floats
    marked_seen: Floats
    marks: Floats
    different_dogs: int
    """The fewest different dogs that these days can have met."""

    @classmethod
    def from_tallies(
        cls,
        seen: Floats,
        marked_seen: Floats,
        newly_marked: Floats,
        removed: Floats,
        *,
        counted_after_marking: bool,
    ) -> Self:
        """Days in order. A mark that is removed leaves after that day's count."""
        ever_marked = np.cumsum(newly_marked) - (0 if counted_after_marking else newly_marked)
        marks = ever_marked - (np.cumsum(removed) - removed)
        different = max(float(np.max(ever_marked + seen - marked_seen)), newly_marked.sum())
        return cls(seen, marked_seen, marks, int(different))

    @classmethod
    def from_histories(cls, histories: NDArray[np.bool_]) -> Self:
        """From a row for each dog and a column for each day, true where the dog was seen."""
        known = np.cumsum(histories, axis=1) - histories > 0
        seen, again = histories.sum(axis=0) * 1.0, (histories & known).sum(axis=0) * 1.0
        return cls.from_tallies(
            seen, again, seen - again, np.zeros_like(seen), counted_after_marking=False
        )

    @property
    def first_impossible(self) -> int | None:
        """The first day, counted from 1, on which more marked dogs were seen than there were."""
        days = np.flatnonzero(self.marked_seen > np.maximum(self.marks, 0))
        return int(days[0]) + 1 if len(days) else None

    @property
    def informative(self) -> "Days":
        """The days on which dogs were counted while some were marked."""
        kept = (self.marks > 0) & (self.seen > 0)
        return Days(self.seen[kept], self.marked_seen[kept], self.marks[kept], self.different_dogs)


@dataclass(frozen=True)
class Abundance:
    dogs: Estimate
    method: Method
    line: Line


def counters_followed_markers(seen: Floats, marked_seen: Floats, newly_marked: Floats) -> bool:
    """Whether the tallies can only have come from a counting team behind a marking team.

    A single team cannot mark more dogs than the unmarked ones that it sees, nor see more marks
    than it made on earlier days.
    """
    marked_unseen_dogs = (seen > 0) & (newly_marked > seen - marked_seen)
    saw_todays_marks = marked_seen > np.cumsum(newly_marked) - newly_marked
    return bool(np.any(marked_unseen_dogs | saw_todays_marks))


def abundance(survey: Days) -> Abundance | None:
    """The dogs in the area, or None if no marked dog was seen again."""
    days = survey.informative
    if not days.marked_seen.any():
        return None
    if len(days.seen) == 1:
        dogs = chapman(float(days.marks[0]), float(days.seen[0]), float(days.marked_seen[0]))
        return Abundance(_at_least(dogs, days.different_dogs), Method.CHAPMAN, Line.UNTESTED)
    dogs = schumacher(days)
    return Abundance(
        _at_least(dogs, days.different_dogs), Method.SCHUMACHER, _line(days, dogs.value)
    )


def schumacher(days: Days) -> Estimate:
    """Schumacher and Eschmeyer's ΣCM²/ΣRM with Caughley's limits, from two or more days."""
    seen, again, marks = days.seen, days.marked_seen, days.marks
    leverage, freedom = float(np.sum(seen * marks**2)), len(seen) - 1
    per_dog = float(np.sum(again * marks)) / leverage
    scatter = (float(np.sum(again**2 / seen)) - per_dog**2 * leverage) / freedom
    if scatter < 1e-9:
        # Days that fall exactly on the line do so by luck, and would give limits of no width.
        share = per_dog * float(np.average(marks, weights=seen * marks**2))
        scatter = max(share * (1 - share), 1 / float(seen.sum()))
    reach = float(special.stdtrit(freedom, 0.975)) * math.sqrt(scatter / leverage)
    high = 1 / (per_dog - reach) if per_dog > reach else None
    return Estimate(1 / per_dog, 1 / (per_dog + reach), high)


def chapman(marks: float, seen: float, marked_seen: float) -> Estimate:
    """Chapman's estimate from one count, with score limits from the hypergeometric distribution.

    At least one marked dog was seen.
    """

    def score_test(dogs: float) -> float:
        share = marks / dogs
        variance = seen * share * (1 - share) * (dogs - seen) / max(dogs - 1, 1)
        # Half a dog is Yates's allowance for whole counts; without it small surveys fall short.
        return abs(marked_seen - seen * share) - 0.5 - Z95 * math.sqrt(max(variance, 0))

    value = (marks + 1) * (seen + 1) / (marked_seen + 1) - 1
    fewest, likeliest = marks + seen - marked_seen, marks * seen / marked_seen
    low = fewest if score_test(fewest) <= 0 else optimize.brentq(score_test, fewest, likeliest)
    high = optimize.brentq(score_test, likeliest, likeliest * 1e3)
    return Estimate(value, min(float(low), value), float(high))


def _at_least(dogs: Estimate, floor: float) -> Estimate:
    """No figure is below the dogs that were met. An interval wholly below them says nothing."""
    high = dogs.high if dogs.high is not None and dogs.high > floor else None
    return Estimate(max(dogs.value, floor), max(dogs.low or 0.0, float(floor)), high)


def _line(days: Days, dogs: float) -> Line:
    """Caughley's check, which the paper made by eye: R/C rises in a line from the origin."""
    share = days.marked_seen / days.seen
    if np.ptp(days.marks) >= RISE_WORTH_TESTING * days.marks.max():
        centred = days.marks - np.average(days.marks, weights=days.seen)
        if np.sum(days.seen * centred * share) <= 1e-9:
            return Line.NOT_RISING
    expected = np.clip(days.marks / dogs, 0, 1 - 0.5 / days.seen)
    # A day that meets most of the dogs leaves less to chance than the binomial allows.
    unseen = np.maximum(1 - days.seen / dogs, 0.25)
    chi_squared = np.sum(days.seen * (share - expected) ** 2 / (expected * (1 - expected) * unseen))
    strays = special.chdtrc(len(share) - 1, chi_squared) < LACK_OF_FIT_LEVEL
    return Line.NOT_STRAIGHT if strays else Line.RISING
