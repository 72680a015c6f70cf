"""A plan: how much work, when, and under which assumptions. It fits in a link."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.population.evidence import sources
from dogpop_core.analysis.population.recorded_work import female_share
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.register import register, vaccinations_without_surgery
from dogpop_core.models.effort import Effort
from dogpop_core.models.estimate import Floats
from dogpop_core.models.futures import Where
from dogpop_core.settings import plan_limits as limits
from dogpop_core.settings.city import ARRIVALS, IMMUNITY_YEARS, SPAY_SURVIVAL_GAIN, UNCATCHABLE
from dogpop_core.settings.definition import Number

ALL_YEAR = tuple(range(1, 13))
CATCHES = ("spays", "castrations", "removals")
WORK = ("spays", "castrations", "vaccinations", "removals")
"""Named as the projection's trajectories are. Here `vaccinations` include revaccinations."""
ASSUMPTIONS: tuple[Number[Any], ...] = (ARRIVALS, UNCATCHABLE, SPAY_SURVIVAL_GAIN, IMMUNITY_YEARS)
"""Those that a plan can change for the future alone. Each is named as the projection's rate is."""


@dataclass(frozen=True)
class Plan:
    spays: float = 0
    """In each month worked, as are castrations, vaccinations and removals."""
    castrations: float = 0
    vaccinations: float = 0
    """Of dogs that are not operated on."""
    years: int = 5
    """The plan runs to the end of the calendar year this many after that of the last record."""
    by_year: tuple[float, ...] = ()
    """What the effort is multiplied by in each calendar year of the plan. The last carries on."""
    months: tuple[int, ...] = ALL_YEAR
    assumptions: tuple[tuple[str, float], ...] = ()
    """Values for some of ASSUMPTIONS, by name."""
    where: Where = Where.AS_NOW
    revaccinations: float = 0
    """Of notched dogs, in a year."""
    campaign: int = 0
    """The month in which all of a year's doses are given, or 0 to give them steadily."""
    doses_by_year: tuple[float, ...] = ()
    """In place of `by_year`, for the doses."""
    removals: float = 0

    def stopped(self) -> "Plan":
        """No work at all, in the same world and for as long."""
        return Plan(years=self.years, assumptions=self.assumptions)

    def assuming(self, setting: Number[Any], value: float | None) -> "Plan":
        """With one of ASSUMPTIONS held at `value`, or with None left to its draws."""
        given = dict(self.assumptions) | {setting.name: value}
        held = ((s.name, v) for s in ASSUMPTIONS if (v := given.get(s.name)) is not None)
        return replace(self, assumptions=tuple(held))

    def steps(self, years: int) -> list[float]:
        """What the effort is multiplied by in each of the plan's first calendar years."""
        return _carried_on(self.by_year, years)

    def dose_steps(self, years: int) -> list[float]:
        return _carried_on(self.doses_by_year or self.by_year, years)

    def timed(self, steps: Sequence[float], dose_steps: Sequence[float]) -> "Plan":
        """With these steps, written as briefly as they can be."""
        by_year, doses = _without_repeats(steps), _without_repeats(dose_steps)
        doses = () if doses == by_year else doses
        return replace(self, by_year=() if by_year == (1,) else by_year, doses_by_year=doses)

    def effort(self, months: pd.PeriodIndex) -> Effort:
        years, year = np.unique(months.year, return_inverse=True)
        of_year = months.month.to_numpy()
        worked = np.isin(of_year, self.months)
        catching = np.array(self.steps(len(years)))[year] * worked
        when = of_year == self.campaign if self.campaign else worked / max(len(self.months), 1)
        dosing = np.array(self.dose_steps(len(years)))[year] * when
        return Effort(
            self.spays * catching,
            self.castrations * catching,
            self.vaccinations * len(self.months) * dosing,
            revaccinations=self.revaccinations * dosing if self.revaccinations else None,
            removals=self.removals * catching if self.removals else None,
        )

    def work(self, months: pd.PeriodIndex) -> dict[str, Floats]:
        """The dogs planned in each month, for each of WORK."""
        effort, none = self.effort(months), np.zeros(len(months))
        again, removals = (
            none if n is None else n for n in (effort.revaccinations, effort.removals)
        )
        dogs = effort.spays, effort.castrations, effort.vaccinations + again, removals
        return dict(zip(WORK, dogs, strict=True))

    @property
    def catches(self) -> bool:
        dogs = any(round(getattr(self, kind)) for kind in CATCHES)
        return bool(dogs and self.months and any(self.by_year or (1,)))

    @property
    def gives_doses(self) -> bool:
        doses = round(self.vaccinations) * len(self.months) + round(self.revaccinations)
        steps = self.doses_by_year or self.by_year or (1,)
        return bool(doses and (self.months or self.campaign) and any(steps))

    @property
    def idle(self) -> bool:
        return not (self.catches or self.gives_doses)

    @property
    def varies(self) -> bool:
        catching = self.by_year * self.catches
        dosing = (self.doses_by_year or self.by_year) * self.gives_doses
        return any(step != 1 for step in (*catching, *dosing))

    def as_texts(self) -> dict[str, str]:
        """The plan as it stands in a link and in the store. Effort is always spelt out."""
        given = [name for name in _SINGLE if name in _SPELT_OUT or getattr(self, name)]
        texts = {name: f"{getattr(self, name):.10g}" for name in given}
        for name in _STEPS:
            if steps := getattr(self, name):
                texts[name] = "_".join(f"{step:.10g}" for step in steps)
        if self.months != ALL_YEAR:
            texts["months"] = "_".join(map(str, self.months)) or "none"
        if self.where is not Where.AS_NOW:
            texts["where"] = self.where.value
        held = dict(self.assumptions)
        return texts | {s.name: s.write(held[s.name]) for s in ASSUMPTIONS if s.name in held}

    def given(self, **values: object) -> "Plan":
        """This plan with each value that is not None, checked as one from a link is."""
        return self.with_texts({name: str(v) for name, v in values.items() if v is not None})

    def with_texts(self, texts: Mapping[str, str]) -> "Plan":
        """This plan with whatever `texts` says. Names that are no part of a plan are ignored."""
        changes: dict[str, Any] = {n: s.parse(texts[n]) for n, s in _SINGLE.items() if n in texts}
        changes |= {name: round(changes[name]) for name in ("years", "campaign") if name in changes}
        for name in _STEPS.keys() & texts.keys():
            changes[name] = tuple(map(_STEPS[name].parse, texts[name].split("_")))
        if "months" in texts:
            given = [] if texts["months"] == "none" else texts["months"].split("_")
            changes["months"] = tuple(
                sorted({round(limits.MONTHS.parse(month)) for month in given})
            )
        if "where" in texts:
            changes["where"] = Where(limits.WHERE.parse(texts["where"]))
        held = tuple((s.name, s.parse(texts[s.name])) for s in ASSUMPTIONS if s.name in texts)
        return replace(self, **changes, assumptions=held or self.assumptions)


_SPELT_OUT = {
    s.name: s for s in (limits.SPAYS, limits.CASTRATIONS, limits.VACCINATIONS, limits.YEARS)
}
_SINGLE = _SPELT_OUT | {
    s.name: s for s in (limits.REVACCINATIONS, limits.CAMPAIGN, limits.REMOVALS)
}
_STEPS = {s.name: s for s in (limits.BY_YEAR, limits.DOSES_BY_YEAR)}
LINK_NAMES = (*_SINGLE, *_STEPS, "months", "where", *(setting.name for setting in ASSUMPTIONS))


def _carried_on(steps: Sequence[float], years: int) -> list[float]:
    given = steps or (1.0,)
    return [given[min(year, len(given) - 1)] for year in range(years)]


def _without_repeats(steps: Sequence[float]) -> tuple[float, ...]:
    kept = list(steps) or [1.0]
    while len(kept) > 1 and kept[-1] == kept[-2]:
        kept.pop()
    return tuple(kept)


def future_months(programme: Programme, years: int) -> pd.PeriodIndex:
    last = sources(programme).months[-1]
    return pd.period_range(last + 1, f"{last.year + years}-12", freq="M")


@once
def carry_on(programme: Programme) -> Plan:
    """The present effort, in whole dogs: the mean of the last twelve whole months on file."""
    surgeries, doses = register(programme), vaccinations_without_surgery(programme)
    lately = doses["date"] > pd.Timestamp(programme.now or 0) - pd.DateOffset(years=1)
    vaccinations = round(doses.loc[lately, "dogs"].sum() / 12)
    if surgeries is None:
        return Plan(vaccinations=vaccinations)
    females, males, unsexed = map(surgeries.recent_effort, ("female", "male", "unsexed"))
    spayed = round(unsexed * float(np.median(female_shares(programme)))) if unsexed else 0
    return Plan(round(females) + spayed, round(males) + round(unsexed) - spayed, vaccinations)


def female_shares(programme: Programme) -> Floats:
    """Each draw's share of females in the surgeries with no sex, or the likeliest with no fit."""
    if start := baseline(programme):
        return start.fit.evidence.history.female_share(start.fit.standardised)
    return np.array([female_share(programme).estimate.value])
