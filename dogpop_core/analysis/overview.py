"""What the work has done so far, and what the present effort can do."""

from dataclasses import replace

import numpy as np
import pandas as pd

from dogpop_core.analysis.planning.forecast import Forecast, Measure
from dogpop_core.analysis.population.baseline import Baseline
from dogpop_core.analysis.population.evidence import sources
from dogpop_core.analysis.population.recorded_work import female_share
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.rates import rates
from dogpop_core.analysis.register import Register
from dogpop_core.models.estimate import Z95, Estimate

USUAL_AIM = 0.7
"""The share of females that programmes set out to sterilise."""
STALE_COUNT_DAYS = 400
_SPAYED = ("female", "unsexed")
_MONTHS_TO_JUDGE = 24
"""Spays prevent pups, and those would take a year to be adults, so nothing shows sooner."""


def too_early(done: Register) -> bool:
    return len(done.known) < _MONTHS_TO_JUDGE


def spayed_lately(programme: Programme, done: Register, age_class: str | None = "adult") -> float:
    """In the register's last twelve months."""
    months = pd.period_range(end=done.last, periods=12, freq="M")
    females, unsexed = (done.monthly(months, "released", sex, age_class).sum() for sex in _SPAYED)
    return float(females + unsexed * female_share(programme).estimate.value)


def adults_among(programme: Programme, done: Register, spays: float) -> float:
    """If their ages are like those of the late spays."""
    return spays * spayed_lately(programme, done) / max(spayed_lately(programme, done, None), 1)


def change_so_far(planned: Forecast) -> Estimate:
    """In adult dogs over the last twelve months, as a share of those in the first year."""
    return Estimate.from_draws(planned.adults_lately / planned.yearly(Measure.ADULTS)[:, 0] - 1)


def adults_prevented(start: Baseline) -> Estimate:
    """Over the last twelve months, against each draw's own past with no surgery in it."""
    work = start.fit.evidence.history.work
    nobody = 0 * work.released
    idle = replace(work, released=nobody, removed=nobody, unsexed=0 * work.unsexed, spans=())
    idle = replace(idle, known=np.ones_like(work.known), begins=0)
    fewer = start.fit.with_work(idle).adults - start.past.adults
    return Estimate.from_draws(fewer[:, -12:].mean(axis=1))


def births_prevented(programme: Programme, spayed: float) -> Estimate:
    """In the year after the spays of so many adults, allowing for deaths."""
    vital, z = rates(programme), np.random.default_rng(0).standard_normal((3, 2000))
    z[:, 0] = 0  # The first draw is the best estimate.
    used = vital.pregnancy_rate, vital.litter_size, vital.survival
    litters, pups, living = (np.maximum(rate.estimate.at(z[n]), 0) for n, rate in enumerate(used))
    draws = spayed * litters * pups * np.sqrt(living)
    return Estimate.from_draws(draws, draws[0])


def years_left(programme: Programme) -> Estimate:
    """An adult's, at a constant risk of death. Spayed females level off at so many years' spays."""
    return Estimate(*(-1 / np.log(rates(programme).survival.estimate.at([0, -Z95, Z95]))).tolist())


def petersen_round(programme: Programme) -> tuple[int, float, float, float] | None:
    """A late round's index, notched dogs alive, dogs seen and share notched, if counts size it."""
    used = sources(programme)
    if not (used.size_from_counts and used.counts):
        return None
    alive = used.notched_alive(used.counts.times)
    notched, seen = used.counts.notched.sum(axis=1), used.counts.among.sum(axis=1)
    # The latest round might be a single walk, so a much smaller one than usual is passed over.
    usable = np.flatnonzero(alive * notched > 0)[-3:][::-1]
    at = int(usable[np.argmax(seen[usable] >= seen[usable].max() / 2)])
    return at, alive[at], seen[at], notched[at] / seen[at]
