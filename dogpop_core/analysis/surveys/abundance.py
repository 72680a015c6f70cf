"""How many dogs the mark-resight surveys found."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.surveys.areas import AreaSurvey, area_surveys
from dogpop_core.analysis.surveys.change import Changes, changes
from dogpop_core.analysis.surveys.rounds import Round, rounds
from dogpop_core.models.estimate import Estimate
from dogpop_core.settings.surveys import SURVEYED_SHARE


@dataclass(frozen=True)
class MarkResightSurveys:
    surveys: tuple[AreaSurvey, ...]
    """In order of area and date."""
    changes: Changes | None
    share_per_area: float | None = None
    """The part of the city that one area stands for, if the user has said."""
    published: bool = False

    @cached_property
    def rounds(self) -> tuple[Round, ...]:
        return rounds(self.surveys)

    @property
    def latest(self) -> Round:
        """The last round that has an estimate, if any has."""
        return next((each for each in reversed(self.rounds) if each.dogs), self.rounds[-1])

    @property
    def city_dogs(self) -> Estimate | None:
        return self.latest.city_dogs(self.share_per_area) if self.share_per_area else None

    def as_json(self) -> list[dict[str, Any]]:
        return [survey.as_json() for survey in self.surveys]


@once
def mark_resight(programme: Programme) -> MarkResightSurveys | None:
    if not (surveys := area_surveys(programme)):
        return None
    share, areas = programme.settings[SURVEYED_SHARE], len({each.area for each in surveys})
    return MarkResightSurveys(tuple(surveys), changes(surveys), share and share / areas)
