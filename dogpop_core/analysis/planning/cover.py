"""The doses that would hold rabies cover at a level, beside a plan's surgeries."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.interpolate import PchipInterpolator

from dogpop_core.analysis.planning.forecast import (
    Measure,
    effort_of,
    forecast,
    future_rates,
    starting_point,
)
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.programme import Programme, recent
from dogpop_core.models.estimate import Floats
from dogpop_core.models.projection import project

RABIES_TARGET = 0.7
"""The cover of all dogs that prevents nearly every outbreak (as cited by Totton et al. 2010)."""
_DOSES_TRIED = np.array([0, 0.5, 1.5, 4, 9])
"""A year, for each adult dog. The last is about every dog within reach in most months."""


@dataclass(frozen=True, eq=False)
class CoverCurve:
    """Median cover over a plan's last year, with steady doses in place of the plan's own."""

    adults: float
    cover: Floats
    """At each of the doses that were tried."""
    revaccinating: float
    """If no dog but the notched got a dose, and each of those got one a year."""

    @property
    def ceiling(self) -> float:
        return float(self.cover[-1])

    def doses_a_year(self, cover: float) -> float | None:
        """None if no number would do."""
        if cover > self.ceiling:
            return None
        # Cover is nearly a straight line in d / (d + 1), where d is the doses for each adult.
        tried = _DOSES_TRIED / (_DOSES_TRIED + 1)
        between = np.linspace(0, tried[-1], 500)
        part = np.interp(cover, PchipInterpolator(tried, self.cover)(between), between)
        return float(self.adults * part / (1 - part))


def cover_curve(programme: Programme, plan: Plan) -> CoverCurve:
    surgeries = replace(plan, vaccinations=0, revaccinations=0, campaign=0, doses_by_year=())
    return _curve(programme, replace(surgeries, years=max(plan.years, 1)))


@recent(16)
def _curve(programme: Programme, plan: Plan) -> CoverCurve:
    start, alone = starting_point(programme), forecast(programme, plan)
    rates, effort = future_rates(start, plan), effort_of(programme, plan)
    adults, months = float(np.median(alone.at_end(Measure.ADULTS))), np.ones(len(alone.future))

    def cover(doses: Floats, again: Floats | None = None) -> float:
        run = project(rates, start.state, replace(effort, vaccinations=doses, revaccinations=again))
        return float(np.median(run.vaccinated[:, -12:].mean(axis=1)))

    found = [cover(months * adults * doses / 12) for doses in _DOSES_TRIED[1:]]
    every_january = np.where(alone.future.month == 1, np.inf, 0)
    none = float(np.median(alone.at_end(Measure.VACCINATED)))
    return CoverCurve(adults, np.array([none, *found]), cover(0 * months, every_january))
