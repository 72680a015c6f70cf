"""Surveys of several areas at about one time, taken together and scaled to the city."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from dogpop_core.analysis.surveys.areas import AreaSurvey
from dogpop_core.models.combining import product, total
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.scaling import scale_factor

LONGEST_ROUND = timedelta(days=183)


@dataclass(frozen=True)
class Round:
    surveys: tuple[AreaSurvey, ...]

    @property
    def date(self) -> date | None:
        return min((each.date for each in self.surveys if each.date), default=None)

    @property
    def estimates(self) -> list[Estimate]:
        return [each.dogs for each in self.surveys if each.dogs]

    @property
    def dogs(self) -> Estimate | None:
        return total(self.estimates) if self.estimates else None

    @property
    def notched(self) -> Estimate | None:
        return self._pooled(lambda each: each.notched)

    @property
    def males(self) -> Estimate | None:
        return self._pooled(lambda each: each.males)

    @property
    def adults(self) -> Estimate | None:
        """The share of adults among dogs of all ages."""
        return self._pooled(lambda each: each.ages.get("adults"))

    @property
    def adult_share(self) -> float | None:
        """The share of `dogs` that are adults."""
        aged = [
            (s.adult_share, s.dogs.value)
            for s in self.surveys
            if s.dogs and s.adult_share is not None
        ]
        return sum(share * n for share, n in aged) / sum(n for _, n in aged) if aged else None

    def city_dogs(self, share_per_area: float) -> Estimate | None:
        """The areas are taken as equal parts of the city, since their sizes are not recorded."""
        if self.dogs is None:
            return None
        dogs = np.array([each.value for each in self.estimates])
        factor = scale_factor(dogs, np.ones_like(dogs), share_per_area * len(dogs))
        return product(self.dogs, factor)

    def _pooled(self, share_in: Callable[[AreaSurvey], Estimate | None]) -> Estimate | None:
        """Each area weighs as much as its dogs, as in the paper's totals."""
        parts = [(share, _weight(each)) for each in self.surveys if (share := share_in(each))]
        everyone = sum(weight for _, weight in parts)
        return (
            total([share.scaled(weight / everyone) for share, weight in parts]) if parts else None
        )


def rounds(surveys: Sequence[AreaSurvey]) -> tuple[Round, ...]:
    """Earliest first. A round lasts at most six months, and visits no area twice."""
    groups: list[list[AreaSurvey]] = []
    for survey in sorted(surveys, key=lambda each: each.date or date.min):
        group = next((group for group in groups if _belongs(survey, group)), None)
        if group is None:
            groups.append([survey])
        else:
            group.append(survey)
    return tuple(Round(tuple(group)) for group in groups)


def _belongs(survey: AreaSurvey, group: list[AreaSurvey]) -> bool:
    started = group[0].date or date.min
    return (survey.date or date.min) - started <= LONGEST_ROUND and all(
        survey.area != other.area for other in group
    )


def _weight(survey: AreaSurvey) -> float:
    met = survey.days.different_dogs if survey.days else 0
    return survey.dogs.value if survey.dogs else max(met, 1)
