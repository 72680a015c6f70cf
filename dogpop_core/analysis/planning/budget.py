"""The money to set aside for a plan, and what is likely to be spent, by financial year."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.analysis.assumptions import Assumption, assumed
from dogpop_core.analysis.costs import PRICES, price_assumptions, prices_by_month
from dogpop_core.analysis.planning.plan import Plan, future_months
from dogpop_core.analysis.planning.resources import RATES, Resources, resources
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.projection import DAYS_IN_A_MONTH
from dogpop_core.models.recorded_past import amount_draws
from dogpop_core.settings import budget as setting
from dogpop_core.settings.plan_limits import MOST_YEARS
from dogpop_core.settings.reading import FINANCIAL_YEAR_START

REMOVAL_PRICES = setting.REMOVAL_COST, setting.SHELTER_COST


@dataclass(frozen=True)
class BudgetYear:
    name: str
    """Such as "2026-27"."""
    months: pd.PeriodIndex
    """Those of the plan. The first and last years may have under twelve."""
    planned: dict[str, float]
    set_aside: float
    resources: Resources
    achieved: dict[str, float] | None
    spending: Estimate | None
    sheltered: Estimate | None
    """At the year's end."""

    def as_json(self) -> dict[str, Any]:
        return {
            "year": self.name,
            "months": len(self.months),
            **(self.achieved or {}),
            "cost": self.spending,
            "set_aside": self.set_aside,
            "planned": self.planned,
            "sheltered": self.sheltered,
            "resources": self.resources,
        }


@dataclass(frozen=True, eq=False)
class Budget:
    programme: Programme
    plan: Plan
    done: Mapping[str, Floats] | None = None
    """Each kind of work as [draw, month]. None where nothing gives a size to forecast from."""

    @cached_property
    def months(self) -> pd.PeriodIndex:
        return future_months(self.programme, self.plan.years)

    @cached_property
    def planned(self) -> dict[str, Floats]:
        return self.plan.work(self.months)

    @cached_property
    def prices(self) -> dict[str, Floats]:
        """In each month, with the yearly rise. `fixed` is for a month, and `shelter` a dog's."""
        return {name: (price * rise)[: len(self.months)] for name, (price, rise) in self._prices}

    @property
    def _prices(self) -> list[tuple[str, tuple[Floats, Floats]]]:
        return _prices_ahead(self.programme)

    @property
    def fixed(self) -> Floats:
        """By month. Stopping costs nothing."""
        return self.prices["fixed"] * (not self.plan.idle)

    @cached_property
    def set_aside_by_month(self) -> Floats:
        """It pays for all the work planned, and for shelter dogs that stay as long as they may."""
        leaving = self._leaving
        kept = sheltered(self.planned["removals"], leaving.low or leaving.value)
        return _cost(self.planned, kept, self.prices) + self.fixed

    @property
    def set_aside(self) -> float:
        return float(self.set_aside_by_month.sum())

    @cached_property
    def sheltered(self) -> Floats | None:
        """[draw, month]"""
        if self.done is None:
            return None
        removals = self.done["removals"]
        return sheltered(removals, amount_draws(self._leaving, len(removals), seed=1))

    @cached_property
    def spent(self) -> Floats | None:
        """[draw, month]"""
        if self.done is None or self.sheltered is None:
            return None
        return _cost(self.done, self.sheltered, self.prices) + self.fixed

    @property
    def spending(self) -> Estimate | None:
        return None if self.spent is None else Estimate.from_draws(self.spent.sum(axis=1))

    def unit_costs(self, work: Mapping[str, Floats]) -> Floats:
        """By month: this work at its prices, with no yearly rise and no fixed costs."""
        prices = {name: price[: len(self.months)] for name, (price, _rise) in self._prices}
        return _cost(work, sheltered(work["removals"], self._leaving.value), prices)

    @cached_property
    def years(self) -> list[BudgetYear]:
        return [self._year(year, months) for year, months in self._months_by_year.items()]

    @cached_property
    def needs(self) -> dict[int, Resources]:
        """By financial year. It is quicker than `years`, for each move of a slider."""
        settings = self.programme.settings
        return {
            year: resources({kind: dogs[months] for kind, dogs in self.planned.items()}, settings)
            for year, months in self._months_by_year.items()
        }

    @cached_property
    def _months_by_year(self) -> dict[int, Any]:
        starts = _financial_years(self.programme, self.months)
        return {int(year): np.flatnonzero(starts == year) for year in np.unique(starts)}

    def _year(self, year: int, months: Any) -> BudgetYear:
        calendar = self.programme.settings[FINANCIAL_YEAR_START] == 1
        planned = {kind: dogs[months] for kind, dogs in self.planned.items()}
        done, spent, kept = self.done, self.spent, self.sheltered
        return BudgetYear(
            str(year) if calendar else f"{year}-{(year + 1) % 100:02}",
            self.months[months],
            {kind: float(dogs.sum()) for kind, dogs in planned.items()},
            float(self.set_aside_by_month[months].sum()),
            self.needs[year],
            None
            if done is None
            else {k: float(np.median(n[:, months], axis=0).sum()) for k, n in done.items()},
            None if spent is None else Estimate.from_draws(spent[:, months].sum(axis=1)),
            None if kept is None else Estimate.from_draws(kept[:, months[-1]]),
        )

    @property
    def _leaving(self) -> Estimate:
        return assumed(setting.SHELTER_LEAVING, self.programme.settings).estimate


def budget_assumptions(programme: Programme) -> list[Assumption]:
    settings = programme.settings
    optional = filter(settings.is_set, (setting.FIXED_COSTS, setting.PRICE_RISE))
    others = (*optional, *RATES, *REMOVAL_PRICES, setting.SHELTER_LEAVING)
    return [*price_assumptions(programme), *(assumed(each, settings) for each in others)]


def sheltered(removals: Floats, leaving: Floats | float) -> Floats:
    """The dogs in shelters at each month's end, if the share `leaving` goes in a year."""
    kept, staying = removals.astype(float), (1 - np.minimum(leaving, 0.99)) ** (1 / 12)
    for month in range(1, kept.shape[-1] if kept.any() else 0):
        kept[..., month] += kept[..., month - 1] * staying
    return kept


def _cost(work: Mapping[str, Floats], kept: Floats, prices: Mapping[str, Floats]) -> Floats:
    # A dog comes in mid-month, on average.
    keeping = (kept - work["removals"] / 2) * prices["shelter"]
    return np.asarray(sum(dogs * prices[kind] for kind, dogs in work.items()) + keeping, float)


def _financial_years(programme: Programme, months: pd.PeriodIndex) -> Floats:
    """The calendar year in which each month's financial year starts."""
    early = months.month < programme.settings[FINANCIAL_YEAR_START]
    return np.asarray(months.year - early, float)


@once
def _prices_ahead(programme: Programme) -> list[tuple[str, tuple[Floats, Floats]]]:
    """For the longest plan: each price by month, and what the yearly rise multiplies it by."""
    settings, months = programme.settings, future_months(programme, MOST_YEARS)
    years, dated = _financial_years(programme, months), prices_by_month(programme, months)
    prices = {kind: dated[kind].to_numpy(float) for kind in PRICES} | {
        name: np.full(len(months), float(price))
        for name, price in (
            ("removals", settings[setting.REMOVAL_COST]),
            ("shelter", settings[setting.SHELTER_COST] * DAYS_IN_A_MONTH),
            ("fixed", settings[setting.FIXED_COSTS] / 12),
        )
    }

    def rise(price: Floats) -> Floats:
        """A new contract's price is already that of the year in which it starts."""
        since = np.maximum.accumulate(np.where(np.diff(price, prepend=math.nan), years, 0))
        return np.asarray((1 + settings[setting.PRICE_RISE]) ** (years - since), float)

    return [(name, (price, rise(price))) for name, price in prices.items()]
