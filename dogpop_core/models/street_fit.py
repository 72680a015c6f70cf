"""Fit the projection to street counts and surveys, through the recorded surgeries."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.optimize.elementwise import bracket_root, find_root
from scipy.special import ndtri

from dogpop_core.models.city_state import ALL
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.posterior import Noise, Posterior
from dogpop_core.models.projection import Trajectory
from dogpop_core.models.recorded_past import (
    SIZE_SD,
    UNKNOWNS,
    RecordedPast,
    amount_at,
)
from dogpop_core.models.street_evidence import (
    SHARE_SCATTER_PRIOR,
    SHARE_SCATTERS,
    Seen,
    StreetCounts,
)
from dogpop_core.models.survey_evidence import Figure, SurveyEvidence
from dogpop_core.models.work import Work

DRAWS = 300
SEED = 2008
SHORTFALL_SD, OVERRULED_SHORTFALL_SD, GIVEN_SIZE_SD = 0.005, 0.3, 0.05
"""Our own tolerances: on the share of surgeries left undone, and on the log of a given size."""
STRATA_SHORTFALL_SD = 0.02
"""Where areas have really run out of dogs, a run cannot match their surgeries month by month."""
POOLING_SD = 0.14
"""On the log odds of a notch: a stratum is run as one, though its areas are not quite alike."""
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
            residuals += self.counts.residuals(self.seen(run, standardised, self.counts))
        if self.given:
            residuals.append(np.log(self.given[1] / run.adults_at(self.given[0]))[None])
        return residuals

    @property
    def noises(self) -> list[Noise]:
        # Teams cannot operate on dogs that were not there, unless a size that is given insists.
        insists = self.given or not self.surveys.doubted
        sd = STRATA_SHORTFALL_SD if len(self.history.strata) > 1 else SHORTFALL_SD
        kept, overruled = [[sd**2]], [[OVERRULED_SHORTFALL_SD**2]]
        floor = Noise([kept, overruled], [1, 1e-3]) if insists else Noise([kept])
        noises = [floor, *self.surveys.noises]
        noises += self.counts.noises if self.counts else []
        return noises + ([Noise([[[GIVEN_SIZE_SD**2]]])] if self.given else [])

    def seen(
        self,
        run: Trajectory,
        standardised: Floats,
        counts: StreetCounts,
        times: Floats | None = None,
    ) -> Seen:
        """What these counts would have met, at their own times or at others."""
        dogs = run.areas_at(counts.times if times is None else times)
        dogs = np.concatenate([dogs, dogs.sum(axis=-2, keepdims=True)], axis=-2)
        dogs = dogs[np.arange(len(dogs)), ..., counts.stratum, :]
        # Routes stay inside the limits that the city had when they were first walked.
        laid = np.full(len(dogs), counts.times.min())
        dogs = self.history.within_limits(dogs, laid, standardised)
        routes = self.history.block(standardised, "routes")[counts.stratum]
        sd = np.hypot(counts.route_bias_sd, POOLING_SD * (len(self.history.strata) > 1))
        bias = counts.coverage_bias[:, None] + sd[:, None] * routes
        return Seen.of(dogs, bias, standardised, self.history.priors.juveniles_counted)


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

    def seen(self, counts: StreetCounts) -> Seen:
        return self.evidence.seen(self.past, self.standardised, counts)

    @cached_property
    def monthly_shares(self) -> Floats:
        """[kind, draw, month]: the notched shares at each month's end, on the routes if any."""
        history, z, counts = self.evidence.history, self.standardised, self.evidence.counts
        ends = np.arange(1.0, len(history.work.known) + 1)
        if counts is None or not counts.among.any():
            dogs = history.within_limits(self.past.census[1:, ALL], ends, z)
            seen = Seen.of(dogs, np.zeros((1, 1)), z, history.priors.juveniles_counted)
            return seen.shares.transpose(1, 2, 0)
        # Between rounds, each stratum's routes keep the weight and the bias of the nearest.
        shares, weights = [], []
        for stratum in np.unique(counts.stratum):
            rows = np.flatnonzero(counts.stratum == stratum)
            nearest = rows[np.abs(counts.times[rows] - ends[:, None]).argmin(axis=1)]
            shares.append(self.evidence.seen(self.past, z, counts.rows(nearest), ends).shares)
            weights.append(counts.among[rows].sum())
        return np.average(shares, axis=0, weights=weights).transpose(1, 2, 0)

    def with_work(self, work: Work) -> Trajectory:
        """The same draws through the same months, had the work been another."""
        other = replace(self.evidence.history, work=work)
        return other.run(other.taken_from(self.evidence.history, self.standardised))

    def would_count(self, counts: StreetCounts) -> Floats:
        rng = np.random.default_rng(SEED + 3)
        scatter = rng.choice(SHARE_SCATTERS, DRAWS, p=self.scatter)
        return counts.would_count(self.seen(counts), scatter, rng)

    def would_see(self, counts: StreetCounts, until: float) -> Floats:
        return counts.would_see(self.seen(counts), until, np.random.default_rng(SEED + 4))

    def surveyed(self, surveys: SurveyEvidence | None = None) -> Floats:
        """[figure, draw]: what surveys with no error would find. By default, those fitted."""
        return (surveys or self.evidence.surveys).modelled(self.past, self.standardised)

    def expects(self, figure: Figure) -> Estimate:
        """The true value of what a figure measures."""
        return Estimate.from_draws(self.surveyed(replace(self.evidence.surveys, figures=[figure])))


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
        seen = evidence.seen(history.run(standardised), standardised, counts)
        scatter = counts.noises[0].weights(counts.residuals(seen)[0])
    return StreetFit(evidence, standardised, scatter / scatter.sum())


def shortfall(history: RecordedPast, run: Trajectory) -> Floats:
    """The share of the recorded surgeries for which a run had no intact dog left."""
    recorded = float(history.work.caught[history.work.binding].sum())
    done: Floats = run.operated[history.work.binding].sum(axis=(0, 1, 2, 3))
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
