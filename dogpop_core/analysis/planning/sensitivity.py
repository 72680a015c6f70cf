"""What a forecast is sensitive to: the month of a spay, and each unknown."""

from dataclasses import dataclass

import numpy as np

from dogpop_core.analysis.planning.forecast import Measure, forecast, future_rates, starting_point
from dogpop_core.analysis.planning.plan import ALL_YEAR, Plan
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.models.effort import Effort
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.futures import Where
from dogpop_core.models.projection import project

_FOLLOWED_MONTHS = 60
_NO_DIFFERENCE, _WORTH_TIMING = 1.05, 1.2
UNKNOWNS = (
    "adults", "survival", "pregnancy_rate", "litter_size", "pup_ceiling", "arrivals", "growth",
    "uncatchable",
)  # fmt: skip
"""The size now, and then the projection's rates by name."""


@dataclass(frozen=True)
class Timing:
    pups_prevented: tuple[Estimate, ...]
    """By one spay in each calendar month, over the five years after it."""
    ranked: list[int]
    """The months from best to worst. January is 1."""
    matters: bool
    matters_much: bool


@once
def best_months(programme: Programme) -> Timing:
    start, idle = starting_point(programme), np.zeros(12 + _FOLLOWED_MONTHS)
    unhindered = project(start.rates, start.state, Effort(idle, idle, idle)).pups_born
    prevented = {}
    for offset in range(12):
        # Few enough spays to leave the city as it is, so that each counts as the first.
        spays = np.where(np.arange(len(idle)) == offset, start.adults.value / 1e4, 0)
        found = project(
            start.rates, start.state, Effort(spays, idle, idle, where=start.where[Where.AS_NOW])
        )
        fewer = (unhindered - found.pups_born)[:, : offset + _FOLLOWED_MONTHS].sum(axis=1)
        per_spay = fewer / np.maximum(found.spays[:, offset], 1e-12)
        prevented[(start.months[-1] + 1 + offset).month] = Estimate.from_draws(per_spay)
    ranked = sorted(prevented, key=lambda month: -prevented[month].value)
    best, worst = prevented[ranked[0]].value, prevented[ranked[-1]].value
    matters = best > 0 and best >= _NO_DIFFERENCE * worst
    by_month = tuple(prevented[month] for month in ALL_YEAR)
    return Timing(by_month, ranked, matters, best >= _WORTH_TIMING * worst)


@dataclass(frozen=True)
class Sensitivity:
    year: int
    shares: dict[str, float]
    """Of the forecast's variance that would go if each of UNKNOWNS were known. Largest first."""


def sensitivity(programme: Programme, plan: Plan) -> Sensitivity:
    """What the range of adult dogs in the plan's last year owes to each unknown.

    This is the first-order (Sobol) index, by regression on the forecast's own draws. It keeps the
    ties that the street counts put between the unknowns, so shares need not add up to 1.
    """
    found, shares = forecast(programme, plan), {}
    rates, answer = future_rates(found.start, plan), np.log(found.at_end(Measure.ADULTS) + 1)
    for name in UNKNOWNS:
        draws = found.start.past.adults[:, -1] if name == "adults" else getattr(rates, name)
        if np.ptp(draws) > 1e-3 * np.abs(draws).max():
            shares[name] = _variance_share(draws, answer)
    return Sensitivity(found.years[-1], dict(sorted(shares.items(), key=lambda pair: -pair[1])))


def _variance_share(unknown: Floats, answer: Floats) -> float:
    """The adjusted R² of a cubic in the unknown's ranks, which no outlying draw can sway."""
    ranks = unknown.argsort().argsort()
    residuals = answer - np.polynomial.Polynomial.fit(ranks, answer, 3)(ranks)
    return float(max(1 - residuals.var(ddof=4) / max(answer.var(ddof=1), 1e-18), 0))
