"""A plan: how much work, when, and under which assumptions. It fits in a link."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.population.recorded_work import female_share
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.register import register, vaccinations_without_surgery
from dogpop_core.models.estimate import Floats
from dogpop_core.models.futures import Where
from dogpop_core.models.projection import Effort
from dogpop_core.settings import plan_limits as limits
from dogpop_core.settings.city import ARRIVALS, IMMUNITY_YEARS, SPAY_SURVIVAL_GAIN, UNCATCHABLE
from dogpop_core.settings.definition import Number

ALL_YEAR = tuple(range(1, 13))
ASSUMPTIONS: tuple[Number[Any], ...] = (ARRIVALS, UNCATCHABLE, SPAY_SURVIVAL_GAIN, IMMUNITY_YEARS)
"""Those that a plan can change for the future alone. Each is named as the projection's rate is."""


@dataclass(frozen=True)
class Plan:
    spays: float = 0
    """In each month worked, as are castrations and vaccinations."""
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
        given = self.by_year or (1.0,)
        return [given[min(year, len(given) - 1)] for year in range(years)]

    def effort(self, months: pd.PeriodIndex) -> Effort:
        years, year = np.unique(months.year, return_inverse=True)
        worked = np.array(self.steps(len(years)))[year] * np.isin(months.month, self.months)
        return Effort(self.spays * worked, self.castrations * worked, self.vaccinations * worked)

    @property
    def idle(self) -> bool:
        dogs = self.spays, self.castrations, self.vaccinations
        return not (self.months and any(map(round, dogs)) and any(self.by_year or (1,)))

    @property
    def varies(self) -> bool:
        return not self.idle and any(step != 1 for step in self.by_year)

    def as_texts(self) -> dict[str, str]:
        """The plan as it stands in a link and in the store. Effort is always spelt out."""
        texts = {name: f"{getattr(self, name):.10g}" for name in _SINGLE}
        if self.by_year:
            texts["by_year"] = "_".join(f"{step:.10g}" for step in self.by_year)
        if self.months != ALL_YEAR:
            texts["months"] = "_".join(map(str, self.months)) or "none"
        if self.where is not Where.AS_NOW:
            texts["where"] = self.where.value
        return texts | {name: f"{value:.10g}" for name, value in self.assumptions}

    def given(self, **values: object) -> "Plan":
        """This plan with each value that is not None, checked as one from a link is."""
        return self.with_texts({name: str(v) for name, v in values.items() if v is not None})

    def with_texts(self, texts: Mapping[str, str]) -> "Plan":
        """This plan with whatever `texts` says. Names that are no part of a plan are ignored."""
        changes: dict[str, Any] = {n: s.parse(texts[n]) for n, s in _SINGLE.items() if n in texts}
        if "years" in changes:
            changes["years"] = round(changes["years"])
        if "by_year" in texts:
            changes["by_year"] = tuple(map(limits.BY_YEAR.parse, texts["by_year"].split("_")))
        if "months" in texts:
            given = [] if texts["months"] == "none" else texts["months"].split("_")
            changes["months"] = tuple(
                sorted({round(limits.MONTHS.parse(month)) for month in given})
            )
        if "where" in texts:
            changes["where"] = Where(limits.WHERE.parse(texts["where"]))
        held = tuple((s.name, s.parse(texts[s.name])) for s in ASSUMPTIONS if s.name in texts)
        return replace(self, **changes, assumptions=held or self.assumptions)


_SINGLE = {s.name: s for s in (limits.SPAYS, limits.CASTRATIONS, limits.VACCINATIONS, limits.YEARS)}
LINK_NAMES = (*_SINGLE, "by_year", "months", "where", *(setting.name for setting in ASSUMPTIONS))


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
