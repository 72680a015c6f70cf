"""Fit the projection to street counts and surveys, through the recorded surgeries."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.optimize.elementwise import bracket_root, find_root
from scipy.special import ndtri

from dogpop_core.models.city_state import ADULTS, ALL, INTACT, PUPS, CityRates
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.posterior import Noise, Posterior
from dogpop_core.models.projection import Trajectory
from dogpop_core.models.recorded_past import (
    SIZE_SD,
    UNKNOWNS,
    RecordedPast,
    Work,
    amount_at,
    good_years,
    share_at,
)
from dogpop_core.models.street_evidence import (
    LEAST_ROUTE_BIAS,
    SHARE_SCATTER_PRIOR,
    SHARE_SCATTERS,
    Seen,
    StreetCounts,
)
from dogpop_core.models.survey_evidence import SurveyEvidence

DRAWS = 300
SEED = 2008
YEARS_AHEAD = 50
UNBOUNDED = 4
"""Where counts leave the range reaching this many times the value, only the prior ends it."""


@dataclass(frozen=True, eq=False)
class Evidence:
    history: RecordedPast
    counts: StreetCounts | None
    surveys: SurveyEvidence
    adults_now: float | None = None
    """A size that every draw must pass through."""

    def misses(self, scores: Floats) -> list[Floats]:
        run = self.history.run(scores)
        misses = [shortfall(self.history, run)[None], *self.surveys.misses(run)]
        if self.counts:
            misses += self.counts.misses(self.seen(run.census_at(self.counts.times), scores))
        if self.adults_now:
            misses.append(np.log(self.adults_now / run.adults_at())[None])
        return misses

    @property
    def noises(self) -> list[Noise]:
        # Teams cannot operate on dogs that were not there, unless a size that is given insists.
        insists = self.adults_now or not self.surveys.doubted
        floor = Noise([[[0.005**2]], [[0.3**2]]], [1, 1e-3]) if insists else Noise([[[0.005**2]]])
        noises = [floor, *self.surveys.noises]
        noises += self.counts.noises if self.counts else []
        return noises + ([Noise([[[0.05**2]]])] if self.adults_now else [])

    def seen(self, census: Floats, scores: Floats) -> Seen:
        bias_sd = self.counts.route_bias_sd if self.counts else LEAST_ROUTE_BIAS
        return Seen.of(census, scores, bias_sd, self.history.priors.juveniles_counted)


@dataclass(frozen=True, eq=False)
class StreetFit:
    evidence: Evidence
    scores: Floats
    """[unknown, draw]"""
    scatter: Floats
    """How probable each of SHARE_SCATTERS is."""

    @cached_property
    def past(self) -> Trajectory:
        return self.evidence.history.run(self.scores, cover=True)

    @property
    def adults(self) -> Estimate:
        """At the run's end. The upper limit is open where no record sets one."""
        found = Estimate.from_draws(self.past.adults_at())
        surveys = self.evidence.surveys
        unbounded = found.holds(UNBOUNDED * found.value) if surveys.doubted else surveys.unbounded
        return replace(found, high=None) if unbounded else found

    def seen(self, times: Floats) -> Seen:
        """What counters would have met on the routes at these times."""
        return self.evidence.seen(self.past.census_at(times), self.scores)

    @property
    def monthly_shares(self) -> Floats:
        """[kind, draw, month]: the notched shares on the routes at the end of each month."""
        return self.evidence.seen(self.past.census[1:], self.scores).shares.transpose(1, 2, 0)

    def carried_on(self, work: Work) -> "StreetFit":
        """The same draws through a longer past from the same January, with no more evidence."""
        shorter = self.evidence.history
        longer = replace(shorter, work=work)
        rng = np.random.default_rng(SEED + 2)
        scores = rng.standard_normal((len(longer.rows), self.scores.shape[1]))
        known = dict(zip(shorter.rows, self.scores, strict=True))
        for number, row in enumerate(longer.rows):
            scores[number] = known.get(row, scores[number])
        return StreetFit(replace(self.evidence, history=longer), scores, self.scatter)

    def would_count(self, rounds: StreetCounts) -> Floats:
        """[round, kind, draw]: the notched shares that counters might bring back from `rounds`."""
        rng = np.random.default_rng(SEED + 3)
        angles = np.arcsin(np.sqrt(self.seen(rounds.times).shares))
        scatter = rng.choice(SHARE_SCATTERS, angles.shape[-1], p=self.scatter)
        angles += rng.standard_normal(angles.shape) * np.sqrt(rounds.share_variance(scatter))
        return np.asarray(np.sin(np.clip(angles, 0, np.pi / 2)) ** 2, float)

    def future_rates(self, uncatchable: Estimate) -> CityRates:
        """The fitted rates, with what only the future needs."""
        rng, history = np.random.default_rng(SEED + 1), self.evidence.history
        rates, draws = history.rates(self.scores), int(self.scores.shape[1])
        shy = share_at(uncatchable, rng.standard_normal(draws))
        if uncatchable.low != uncatchable.high:
            # Teams that are still finding dogs have not yet come down to those they cannot catch.
            adults = self.past.census[-1, ALL, :, ADULTS]
            shy = np.minimum(shy, (adults[INTACT] / (adults.sum(axis=0) + 1e-9)).min(axis=0) / 2)
        to_come = good_years(rng.standard_normal((YEARS_AHEAD, draws)))
        rates = replace(rates, uncatchable=shy, good_years=np.vstack([rates.good_years, to_come]))
        worked = np.flatnonzero(history.work.caught.any(axis=(1, 2)))[-24:]
        if not worked.size:
            return rates
        taken = self.past.operated[worked].sum(axis=(0, 2))
        met = self.past.census[worked, ALL, INTACT, PUPS:].sum(axis=(0, 2))
        rates = replace(rates, preference=taken / (met + taken / 2 + 1e-9))
        # Teams that have been taking much of what is left can go on doing so.
        dogs = self.past.census[worked[-12:], ALL, :, ADULTS].sum(axis=0)
        catchable = np.maximum(dogs[INTACT] - shy * dogs.sum(axis=0), 1e-9)
        pace = (self.past.operated[worked[-12:], -1].sum(axis=0) / catchable).max(axis=0)
        return replace(rates, monthly_reach=np.clip(3 * pace, rates.monthly_reach, 1))


def fit_street(evidence: Evidence) -> StreetFit:
    posterior = Posterior(evidence.misses, evidence.noises, len(evidence.history.rows))
    scores = posterior.draws(DRAWS, np.random.default_rng(SEED))
    if evidence.adults_now:
        end = len(evidence.history.work.known)
        scores = _through(evidence.history, scores, end, np.full(DRAWS, evidence.adults_now))
    elif sole := evidence.surveys.sole_size:
        # A survey's range is lopsided, and with nothing else to go on the draws should keep it.
        time, adults = sole
        ranks = evidence.history.run(scores).adults_at(time).argsort().argsort()
        sizes = amount_at(adults, ndtri((ranks + 0.5) / DRAWS))
        scores = _through(evidence.history, scores, time, sizes)
    scatter = SHARE_SCATTER_PRIOR
    if counts := evidence.counts:
        seen = evidence.seen(evidence.history.run(scores).census_at(counts.times), scores)
        scatter = counts.noises[0].weights(counts.misses(seen)[0])
    return StreetFit(evidence, scores, scatter / scatter.sum())


def shortfall(history: RecordedPast, run: Trajectory) -> Floats:
    """The share of the recorded surgeries for which a run had no intact dog left."""
    recorded = float(history.work.caught.sum())
    done: Floats = run.operated[history.work.known].sum(axis=(0, 1, 2))
    return (recorded - done) / max(recorded, 1.0)


def _through(history: RecordedPast, scores: Floats, time: float, adults: Floats) -> Floats:
    """The scores with each draw's starting size moved until it has `adults` at `time`."""
    row = UNKNOWNS.index("size")

    def miss(sizes: Floats, draws: NDArray[np.intp], wanted: Floats) -> Floats:
        tried = scores[:, draws]
        tried[row] = sizes
        return np.log(history.run(tried).adults_at(time) / wanted)

    each = np.arange(scores.shape[1]), adults
    # Later adults rise about as fast as the starting size or faster, so this is mostly far enough.
    reach = np.abs(miss(scores[row], *each)) / SIZE_SD * 1.2 + 0.01
    bracket = bracket_root(miss, scores[row] - reach, scores[row] + reach, args=each, maxiter=6)
    root = find_root(miss, bracket.bracket, args=each, tolerances={"fatol": 1e-5})
    moved = scores.copy()
    moved[row] = np.where(root.success, root.x, scores[row])
    return moved
