"""Run a plan on from the programme's present, and join it to the recorded past."""

from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.analysis.costs import prices_by_month
from dogpop_core.analysis.planning.budget import Budget
from dogpop_core.analysis.planning.plan import (
    CATCHES,
    WORK,
    Plan,
    carry_on,
    female_shares,
    future_months,
)
from dogpop_core.analysis.population.baseline import Baseline, baseline
from dogpop_core.analysis.population.evidence import sources
from dogpop_core.analysis.programme import Programme, once, recent
from dogpop_core.analysis.register import register, vaccinations_without_surgery
from dogpop_core.models.city_state import CityRates
from dogpop_core.models.effort import Effort
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.projection import project
from dogpop_core.models.work import share_removed

KEEPING_UP = 0.8
"""Teams that achieve less than this share of a year's planned surgeries have run short of dogs."""
_RECORDED = {"spays": "female", "castrations": "male", "unsexed": "unsexed"}


class Measure(StrEnum):
    """Named as the projection's trajectories are."""

    ADULTS = "adults"
    FEMALES_STERILISED = "females_sterilised"
    VACCINATED = "vaccinated"
    PUPS_BORN = "pups_born"


@dataclass(frozen=True, eq=False)
class Forecast:
    """Whole calendar years of months, from the first record's year to the plan's last.

    Every plan of a programme runs on the same draws, so two can be subtracted draw by draw.
    """

    programme: Programme
    start: Baseline
    plan: Plan
    budget: Budget
    ahead: dict[Measure, Floats]
    """[draw, future month]"""
    achieved: dict[str, Floats]
    """Each kind of work in each future month, as medians over the draws."""
    refill: Floats
    """As in Trajectory."""
    _bands: dict[Measure, Floats] = field(default_factory=dict, init=False, repr=False)

    @property
    def future(self) -> pd.PeriodIndex:
        return self.budget.months

    @property
    def past_months(self) -> int:
        return len(self.start.months)

    @property
    def years(self) -> range:
        return range(self.start.months[0].year, self.start.as_of.year + self.plan.years + 1)

    def monthly(self, measure: Measure) -> Floats:
        """[draw, month]"""
        return np.hstack([_past(self.programme)[measure], self.ahead[measure]])

    def band(self, measure: Measure) -> Floats:
        """[low, middle or high, month]: the mean of the twelve months up to each.

        So it has no season, and each December's is the figure for its year.
        """
        if measure not in self._bands:  # Stopping is drawn again at every move of a slider.
            self._bands[measure] = _band(self.monthly(measure), self.past_months)
        return np.hstack([_past_bands(self.programme)[measure], self._bands[measure]])

    def yearly(self, measure: Measure) -> Floats:
        """[draw, year]: the mean over each year, or for pups the sum."""
        return _over_year(measure, self.monthly(measure).reshape(-1, len(self.years), 12))

    def by_year(self, measure: Measure) -> list[Estimate]:
        return [self.estimate(measure, draws) for draws in self.yearly(measure).T]

    def estimate(self, measure: Measure, draws: Floats) -> Estimate:
        """Where the size has no upper limit, nor has any count of dogs: theirs is the prior's."""
        found = Estimate.from_draws(draws)
        counts = measure in (Measure.ADULTS, Measure.PUPS_BORN)
        return replace(found, high=None) if counts and self.start.adults.high is None else found

    def at_end(self, measure: Measure) -> Floats:
        """Each draw in the plan's last year."""
        months = self.ahead[measure] if self.plan.years else self.monthly(measure)
        return _over_year(measure, months[:, -12:])

    @property
    def adults_lately(self) -> Floats:
        """Each draw's mean over the last twelve months, which the season does not sway."""
        adults = _past(self.programme)[Measure.ADULTS][:, -12:]
        swing = self.start.state.swing[self.start.months[-12:].month.to_numpy() - 1]
        lately: Floats = adults.mean(axis=1) / swing.mean(axis=0)
        return lately

    @cached_property
    def work(self) -> pd.DataFrame:
        """By year: the work recorded or achieved, its cost, and the surgeries that were planned."""
        planned = self.budget.planned["spays"] + self.budget.planned["castrations"]
        ahead = pd.DataFrame(self.achieved).assign(
            unsexed=0, planned=planned, months_not_on_file=0, cost=self._cost_by_month
        )
        months = pd.concat([_recorded(self.programme), ahead])
        work = months.groupby(np.repeat(self.years, 12)).sum()
        return work.assign(surgeries=work[list(_RECORDED)].sum(axis=1), cost=work.pop("cost"))

    @cached_property
    def years_shared_out(self) -> set[int]:
        """Those whose work is not known exactly, because a total runs over New Year."""
        done = register(self.programme)
        spans = [span for span in (done.spread if done else ()) if span[0].year < span[-1].year]
        return {month.year for span in spans for month in span}

    @cached_property
    def _cost_by_month(self) -> Floats:
        return self.budget.unit_costs(self.achieved)

    @property
    def cost(self) -> float:
        """Of the plan's work that is achieved, with no fixed costs and no rise in prices."""
        return float(self._cost_by_month.sum())

    @property
    def works(self) -> bool:
        return any(dogs.any() for dogs in self.achieved.values())

    @property
    def surgeries(self) -> float:
        return float((self.achieved["spays"] + self.achieved["castrations"]).sum())

    @cached_property
    def runs_short(self) -> tuple[int, str] | None:
        """The first year in which the teams cannot find the dogs, and for which of CATCHES."""
        shortages = []
        for kind in CATCHES:
            spare = self.achieved[kind] - KEEPING_UP * self.budget.planned[kind]
            shortages += [(self.years[n], kind) for n in np.flatnonzero(self._by_year(spare) < 0)]
        return min(shortages, key=lambda each: each[0], default=None)

    def _by_year(self, ahead: Floats) -> Floats:
        """Future months summed into each of `years`."""
        by_year: Floats = np.append(np.zeros(self.past_months), ahead).reshape(-1, 12).sum(axis=1)
        return by_year

    def as_json(self) -> dict[str, Any]:
        measures = {measure.value: self.by_year(measure) for measure in Measure}
        return {
            "years": [
                {"year": year} | {name: found[n] for name, found in measures.items()} | work
                for n, (year, work) in enumerate(self.work.to_dict("index").items())
            ],
            "as_of": self.start.as_of,
            "plan": {
                "spays_per_month": self.plan.spays,
                "castrations_per_month": self.plan.castrations,
                "vaccinations_per_month": self.plan.vaccinations,
                "revaccinations_per_year": self.plan.revaccinations,
                "campaign_month": self.plan.campaign or None,
                "removals_per_month": self.plan.removals,
                "where": self.plan.where.value,
            },
            "budget": [year.as_json() for year in self.budget.years],
            "set_aside": self.budget.set_aside,
            "spending": self.budget.spending,
        }


@recent(16)
def forecast(programme: Programme, plan: Plan) -> Forecast:
    """Nothing is refitted. Recent plans are remembered, so that stopping is run only once."""
    return run(programme, plan)


def starting_point(programme: Programme) -> Baseline:
    start = baseline(programme)
    if start is None:
        raise ValueError("no baseline to forecast from")
    return start


def future_rates(start: Baseline, plan: Plan) -> CityRates:
    changed: dict[str, Any] = {
        name: np.full_like(start.rates.survival, value) for name, value in plan.assumptions
    }
    return replace(start.rates, **changed)


def run(programme: Programme, plan: Plan) -> Forecast:
    """As `forecast`, for searches that try many plans once each."""
    start = starting_point(programme)
    found = project(future_rates(start, plan), start.state, effort_of(programme, plan))
    done = {kind: getattr(found, kind) for kind in WORK}
    achieved = {kind: np.median(dogs, axis=0) for kind, dogs in done.items()}
    ahead = {measure: getattr(found, measure) for measure in Measure}
    budget = Budget(programme, plan, done)
    return Forecast(programme, start, plan, budget, ahead, achieved, found.refill)


def effort_of(programme: Programme, plan: Plan) -> Effort:
    """The plan's work as the projection takes it."""
    where = starting_point(programme).where[plan.where]
    effort = replace(plan.effort(future_months(programme, plan.years)), where=where)
    if (lately := recent_removals(programme)) is not None:
        effort = replace(
            effort, removed=np.broadcast_to(lately, (len(effort.spays), *lately.shape))
        )
    return _sexes_unsure(programme, plan, effort)


def _sexes_unsure(programme: Programme, plan: Plan, effort: Effort) -> Effort:
    """To carry on with work whose sexes are not on file is to carry on with each draw's own mix."""
    usual, unsexed = carry_on(programme), _unsexed_lately(programme)
    if not unsexed or (plan.spays, plan.castrations) != (usual.spays, usual.castrations):
        return effort
    shares = female_shares(programme)
    moved = np.outer(effort.spays + effort.castrations, unsexed * (shares - np.median(shares)))
    spays, castrations = effort.spays[:, None] + moved, effort.castrations[:, None] - moved
    return replace(effort, spays=np.maximum(spays, 0), castrations=np.maximum(castrations, 0))


@once
def _unsexed_lately(programme: Programme) -> float:
    """As a share of the present effort."""
    done, usual = register(programme), carry_on(programme)
    return done.recent_effort("unsexed") / max(usual.spays + usual.castrations, 1) if done else 0


@once
def recent_removals(programme: Programme) -> Floats | None:
    """[age, sex]: the share of the present effort's dogs that did not go back, if any did not."""
    done, used = register(programme), sources(programme)
    lately = used.months.isin(done.recent_months if done else [])
    removed, caught = (dogs[lately].sum(axis=0) for dogs in (used.work.removed, used.work.caught))
    return share_removed(removed, caught) if removed.any() else None


@once
def _past(programme: Programme) -> dict[Measure, Floats]:
    return {measure: getattr(starting_point(programme).past, measure) for measure in Measure}


@once
def _past_bands(programme: Programme) -> dict[Measure, Floats]:
    return {measure: _band(draws) for measure, draws in _past(programme).items()}


def _band(draws: Floats, first: int = 0) -> Floats:
    """From month `first` on. The first months of all have fewer than twelve to take a mean of."""
    sums = np.pad(draws.cumsum(axis=1), ((0, 0), (12, 0)))
    means = (sums[:, 12:] - sums[:, :-12]) / np.minimum(np.arange(draws.shape[1]) + 1, 12)
    return np.quantile(means[:, first:], [0.025, 0.5, 0.975], axis=0)


def _over_year(measure: Measure, months: Floats) -> Floats:
    year: Floats = months.sum(-1) if measure is Measure.PUPS_BORN else months.mean(-1)
    return year


@once
def _recorded(programme: Programme) -> pd.DataFrame:
    """The work on file in each past month. The model's guesses for the gaps are not costed."""
    months, surgeries = starting_point(programme).months, register(programme)
    doses = vaccinations_without_surgery(programme)
    vaccinations = doses.groupby(doses["date"].dt.to_period("M"))["dogs"].sum()
    work = pd.DataFrame({"vaccinations": vaccinations.reindex(months, fill_value=0)}, dtype=float)
    for kind, sex in _RECORDED.items():
        work[kind] = surgeries.monthly(months, sex=sex) if surgeries else 0.0
    prices = prices_by_month(programme, months)
    work["cost"] = (work.to_numpy() * prices[work.columns].to_numpy()).sum(axis=1)
    work["removals"], work["planned"] = 0.0, work[list(_RECORDED)].sum(axis=1)
    work["months_not_on_file"] = 1 - months.isin(surgeries.known if surgeries else [])
    return work.reset_index(drop=True)
