"""The areas in order of the spays that they need, and which to count next."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from dogpop_core.analysis.areas.standing import AreaNow, areas_now
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.models.estimate import Estimate
from dogpop_core.settings.city import TARGET_SHARE
from dogpop_core.settings.programme import TEAM_SPAYS

MOST_TO_COUNT = 3
JUST_COUNTED_DAYS, FORGOTTEN_DAYS = 60, 730
"""A new count adds nothing to one this fresh, and one this old is as good as none."""
NARROW_ENOUGH = 10
"""A range of this many spays is not worth a count."""


@dataclass(frozen=True)
class Job:
    """An area for which the model has figures."""

    name: str
    adults: Estimate
    females_sterilised: Estimate
    spays: Estimate
    team_weeks: Estimate
    area: AreaNow


@dataclass(frozen=True)
class WorkList:
    jobs: tuple[Job, ...]
    """From the most spays needed down."""
    target: float
    to_count: tuple[str, ...]
    """Where a count would narrow the list most, the best first."""

    @cached_property
    def by_name(self) -> dict[str, Job]:
        return {job.name: job for job in self.jobs}

    @property
    def in_need(self) -> list[Job]:
        """Some are at the target, and need spays to stay there."""
        return [job for job in self.jobs if round(job.spays.value)]

    @property
    def first_is_sure(self) -> bool:
        """Whether the area at the head of the list needs spays throughout its range."""
        return (self.jobs[0].spays.low or 0) >= 1

    @property
    def behind(self) -> list[Job]:
        """Below the target, in the whole percentages that are shown."""
        under = self.target - 0.005
        return [job for job in self.jobs if job.females_sterilised.value < under]

    @property
    def uncounted(self) -> list[Job]:
        return [job for job in self.jobs if job.area.last_counted is None]

    @property
    def by_size_alone(self) -> bool:
        """Whether neither a count nor the register says where the notched dogs are."""
        return all(not (job.area.last_counted or job.area.surgeries) for job in self.jobs)


@once
def work_list(programme: Programme) -> WorkList | None:
    """None if the model has figures for no area."""
    pace = programme.settings[TEAM_SPAYS]
    jobs = [
        Job(area.name, area.adults, area.females_sterilised, spays, spays.scaled(1 / pace), area)
        for area in areas_now(programme)
        if area.adults and area.females_sterilised and (spays := area.spays_needed)
    ]
    if not jobs:
        return None
    jobs.sort(key=lambda job: (-job.spays.value, job.females_sterilised.value))
    gains = {job.name: gain_from_counting(job.area, programme.now) for job in jobs}
    best = sorted(filter(gains.get, gains), key=lambda name: -gains[name])[:MOST_TO_COUNT]
    return WorkList(tuple(jobs), programme.settings[TARGET_SHARE], tuple(best))


def gain_from_counting(area: AreaNow, now: date | None) -> float:
    """The width of the range of spays, which grows with the dogs, by the age of the last count."""
    low, high = (area.spays_needed and area.spays_needed.limits) or (0, 0)
    days = (now - area.last_counted).days if now and area.last_counted else FORGOTTEN_DAYS
    if days < JUST_COUNTED_DAYS or high - low < NARROW_ENOUGH:
        return 0
    return (high - low) * min(days / FORGOTTEN_DAYS, 1)
