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
from dogpop_core.models.survey_evidence import Figure, SurveyEvidence
from dogpop_core.models.work import Work

DRAWS = 300
SEED = 2008
YEARS_AHEAD = 50
SHORTFALL_SD, OVERRULED_SHORTFALL_SD, GIVEN_SIZE_SD = 0.005, 0.3, 0.05
"""Our own tolerances: on the share of surgeries left undone, and on the log of a given size."""
UNBOUNDED = 4
"""Where counts leave the range reaching this many times the value, only the prior ends it."""


@dataclass(frozen=True, eq=False)
class Evidence:
    history: RecordedPast
    counts: StreetCounts | None
    surveys: SurveyEvidence
    given: tuple[float, float] | None = None
    """A time, and a number of adults that every draw must then pass through."""

    def residuals(self, standardised: Floats) -> list[Floats]:
        run = self.history.run(standardised)
        surveyed = self.surveys.residuals(self.surveys.modelled(run, standardised))
        residuals = [shortfall(self.history, run)[None], *surveyed]
        if self.counts:
            seen = self.seen(run.census_at(self.counts.times), standardised)
            residuals += self.counts.residuals(seen)
        if self.given:
            residuals.append(np.log(self.given[1] / run.adults_at(self.given[0]))[None])
        return residuals

    @property
    def noises(self) -> list[Noise]:
        # Teams cannot operate on dogs that were not there, unless a size that is given insists.
        insists = self.given or not self.surveys.doubted
        kept, overruled = [[SHORTFALL_SD**2]], [[OVERRULED_SHORTFALL_SD**2]]
        floor = Noise([kept, overruled], [1, 1e-3]) if insists else Noise([kept])
        noises = [floor, *self.surveys.noises]
        noises += self.counts.noises if self.counts else []
        return noises + ([Noise([[[GIVEN_SIZE_SD**2]]])] if self.given else [])

    def seen(self, census: Floats, standardised: Floats) -> Seen:
        bias_sd = self.counts.route_bias_sd if self.counts else LEAST_ROUTE_BIAS
        # Routes stay inside the limits that the city had when they were first walked.
        laid = np.full(len(census), self.counts.times[0] if self.counts else np.inf)
        census = self.history.within_limits(census[:, ALL], laid, standardised)
        return Seen.of(census, standardised, bias_sd, self.history.priors.juveniles_counted)


@dataclass(frozen=True, eq=False)
class StreetFit:
    evidence: Evidence
    standardised: Floats
    """The posterior draws of the standardised parameters, as [unknown, draw]."""
    scatter: Floats
    """How probable each of SHARE_SCATTERS is."""

    @cached_property
    def past(self) -> Trajectory:
        return self.evidence.history.run(self.standardised, cover=True)

    @property
    def adults(self) -> Estimate:
        """At the run's end. The upper limit is open where no record sets one."""
        found = Estimate.from_draws(self.past.adults_at())
        surveys = self.evidence.surveys
        unbounded = found.holds(UNBOUNDED * found.value) if surveys.doubted else surveys.unbounded
        return replace(found, high=None) if unbounded else found

    def seen(self, times: Floats) -> Seen:
        """What counters would have met on the routes at these times."""
        return self.evidence.seen(self.past.census_at(times), self.standardised)

    @property
    def monthly_shares(self) -> Floats:
        """[kind, draw, month]: the notched shares on the routes at the end of each month."""
        return self.evidence.seen(self.past.census[1:], self.standardised).shares.transpose(1, 2, 0)

    def with_work(self, work: Work) -> Trajectory:
        """The same draws through the same months, had the work been another."""
        other = replace(self.evidence.history, work=work)
        known = dict(zip(self.evidence.history.rows, self.standardised, strict=True))
        return other.run(np.array([known[row] for row in other.rows]))

    def would_count(self, rounds: StreetCounts) -> Floats:
        """[round, kind, draw]: the notched shares that counters might bring back from `rounds`."""
        rng = np.random.default_rng(SEED + 3)
        angles = np.arcsin(np.sqrt(self.seen(rounds.times).shares))
        scatter = rng.choice(SHARE_SCATTERS, angles.shape[-1], p=self.scatter)
        angles += rng.standard_normal(angles.shape) * np.sqrt(rounds.share_variance(scatter))
        return np.asarray(np.sin(np.clip(angles, 0, np.pi / 2)) ** 2, float)

    def would_see(self, rounds: StreetCounts, until: float) -> Floats:
        """[round, draw]: the dogs that later rounds might see, over those that they did see.

        It is NaN for a round that shares no route with one before `until`.
        """
        return rounds.would_see(self.seen(rounds.times), until, np.random.default_rng(SEED + 4))

    def surveyed(self, surveys: SurveyEvidence | None = None) -> Floats:
        """[figure, draw]: what surveys with no error would find. By default, those fitted."""
        return (surveys or self.evidence.surveys).modelled(self.past, self.standardised)

    def expects(self, figure: Figure) -> Estimate:
        """The true value of what a figure measures."""
        return Estimate.from_draws(self.surveyed(replace(self.evidence.surveys, figures=[figure])))

    def future_rates(self, uncatchable: Estimate) -> CityRates:
        """The fitted rates, with what only the future needs."""
        rng, history = np.random.default_rng(SEED + 1), self.evidence.history
        rates, draws = history.rates(self.standardised), int(self.standardised.shape[1])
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
    history = evidence.history
    posterior = Posterior(evidence.residuals, evidence.noises, len(history.rows))
    standardised = posterior.draws(DRAWS, np.random.default_rng(SEED))
    if evidence.given:
        time, size = evidence.given
        standardised = _through(history, standardised, time, np.full(DRAWS, size))
    elif sole := evidence.surveys.sole_size:
        # A survey's range is lopsided, and with nothing else to go on the draws should keep it.
        time, adults = sole
        ranks = history.run(standardised).adults_at(time).argsort().argsort()
        sizes = amount_at(adults, ndtri((ranks + 0.5) / DRAWS))
        standardised = _through(history, standardised, time, sizes)
    scatter = SHARE_SCATTER_PRIOR
    if counts := evidence.counts:
        seen = evidence.seen(history.run(standardised).census_at(counts.times), standardised)
        scatter = counts.noises[0].weights(counts.residuals(seen)[0])
    return StreetFit(evidence, standardised, scatter / scatter.sum())


def shortfall(history: RecordedPast, run: Trajectory) -> Floats:
    """The share of the recorded surgeries for which a run had no intact dog left."""
    recorded = float(history.work.caught.sum())
    done: Floats = run.operated[history.work.known].sum(axis=(0, 1, 2))
    return (recorded - done) / max(recorded, 1.0)


def _through(history: RecordedPast, standardised: Floats, time: float, adults: Floats) -> Floats:
    """The parameters with each draw's starting size moved until it has `adults` at `time`."""
    row = UNKNOWNS.index("size")

    def residual(sizes: Floats, draws: NDArray[np.intp], wanted: Floats) -> Floats:
        tried = standardised[:, draws]
        tried[row] = sizes
        return np.log(history.run(tried).adults_at(time) / wanted)

    each, start = (np.arange(standardised.shape[1]), adults), standardised[row]
    # Later adults rise about as fast as the starting size or faster, so this is mostly far enough.
    reach = np.abs(residual(start, *each)) / SIZE_SD * 1.2 + 0.01
    bracket = bracket_root(residual, start - reach, start + reach, args=each, maxiter=6)
    root = find_root(residual, bracket.bracket, args=each, tolerances={"fatol": 1e-5})
    moved = standardised.copy()
    moved[row] = np.where(root.success, root.x, start)
    return moved
