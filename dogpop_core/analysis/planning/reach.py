"""Cut a plan down to the work that the teams can do."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
from scipy.optimize import brentq

from dogpop_core.analysis.planning.forecast import effort_of, future_rates, starting_point
from dogpop_core.analysis.planning.plan import CATCHES, Plan, future_months
from dogpop_core.analysis.programme import Programme, recent
from dogpop_core.models.city_state import CityRates, State
from dogpop_core.models.effort import Effort
from dogpop_core.models.estimate import Floats
from dogpop_core.models.futures import Where
from dogpop_core.models.projection import Trajectory, project

ACHIEVED = 0.91
"""The least share of each kind of work that advice achieves at the median: yearly, and in all."""
_CLOSE_ENOUGH = 0.02


@recent(16)
def within_reach(programme: Programme, plan: Plan) -> Plan:
    """The plan with its teams moved, if that helps, and no more work than they can do."""
    here, *moved = placings(programme, plan)
    fitted = trimmed(programme, here)
    runs_short = fitted.spays != plan.spays or fitted.by_year != plan.by_year
    return trimmed(programme, moved[0]) if moved and runs_short else fitted


def placings(programme: Programme, plan: Plan) -> list[Plan]:
    """The plan, and the same where most needed if that would be another plan."""
    differs = starting_point(programme).is_uneven and plan.where is not Where.MOST_NEEDED
    return [plan, replace(plan, where=Where.MOST_NEEDED)] if differs else [plan]


def trimmed(programme: Programme, plan: Plan) -> Plan:
    """Each year in turn keeps as much of its work as the dogs that are left by then allow."""
    start, months = starting_point(programme), future_months(programme, plan.years)
    rates, state = future_rates(start, plan), start.state
    effort, planned = effort_of(programme, plan), plan.work(months)
    kept, spare = [], dict.fromkeys(planned, np.zeros(1))
    for year in months.year.unique():
        first, last = np.flatnonzero(months.year == year)[[0, -1]]
        span = slice(first, last + 1)
        wanted = {kind: dogs[span].sum() for kind, dogs in planned.items()}
        catching, dosing, state = _one_year(rates, state, effort.during(span), wanted, spare)
        kept.append((catching, dosing))
    if all(part == (1, 1) for part in kept):
        return plan
    steps = np.array([plan.steps(len(kept)), plan.dose_steps(len(kept))]) * np.transpose(kept)
    return in_steps(plan, *steps)


def in_steps(plan: Plan, catching: Floats, dosing: Floats) -> Plan:
    """The plan's work times these in each year. It is rounded down to whole dogs and percents."""
    top, dose_top = catching.max(), dosing.max()
    dogs = {kind: math.floor(getattr(plan, kind) * top + 1e-9) for kind in CATCHES}
    doses = [math.floor(n * dose_top + 1e-9) for n in (plan.vaccinations, plan.revaccinations)]
    by_year = _percents(catching) if any(dogs.values()) else (1.0,)
    doses_by_year = _percents(dosing) if any(doses) else by_year
    return replace(
        plan,
        spays=dogs["spays"],
        castrations=dogs["castrations"],
        removals=dogs["removals"],
        vaccinations=doses[0],
        revaccinations=doses[1],
    ).timed(by_year, doses_by_year)


def _percents(steps: Floats) -> Sequence[float]:
    return list(map(float, np.floor(100 * steps / steps.max() + 1e-9) / 100))


def _one_year(
    rates: CityRates,
    state: State,
    effort: Effort,
    wanted: Mapping[str, float],
    spare: dict[str, Floats],
) -> tuple[float, float, State]:
    """The parts of the catching and of the doses that can be done, and the city after them.

    `spare` is each draw's work so far beyond the least that will do. It is brought up to date.
    """

    @cache
    def run(catching: float, dosing: float) -> Trajectory:
        return project(rates, state, effort.scaled(catching, dosing))

    def done(found: Trajectory, part: float, *kinds: str) -> float:
        shares = [1.0]
        for kind in filter(wanted.get, kinds):
            dogs = getattr(found, kind)
            # Different draws run short in different years, so the sum can fall short by itself.
            least = min(np.median(dogs, axis=0).sum(), np.median(dogs.sum(axis=1) + spare[kind]))
            shares.append(least / (part * wanted[kind]))
        return min(shares)

    catching = _most(lambda part: done(run(part, 1), part, *CATCHES))
    dosing = _most(lambda part: done(run(catching, part), part, "vaccinations"))
    found = run(catching, dosing)
    for kind, dogs in wanted.items():
        asked = dogs * (catching if kind in CATCHES else dosing)
        spare[kind] = spare[kind] + getattr(found, kind).sum(axis=1) - ACHIEVED * asked
    return catching, dosing, found.end


def _most(done: Callable[[float], float]) -> float:
    """The largest part of some work of which enough is `done`."""
    if done(1) >= ACHIEVED:
        return 1
    # Less effort never catches more dogs, so no larger part than this can do.
    top = done(1) / ACHIEVED if done(1) > 0 else 1
    if done(top) >= ACHIEVED:
        return top
    step = _CLOSE_ENOUGH * top
    root = brentq(lambda part: (done(part) if part else 1) - ACHIEVED, 0, top, xtol=step)
    return float(root if root and done(root) >= ACHIEVED else max(root - step, 0))
