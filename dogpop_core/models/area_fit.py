"""Each area's size and notched share, at one set of the city's rates.

Every area is run through its own surgeries at several sizes, which ride on the axis of draws. Its
counts, and what the other areas teach, then weigh those sizes. What the run cannot explain of an
area's share is a Gaussian process in time, on the scale of angles.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import logsumexp, softmax

from dogpop_core.models.area_sizes import expected_sizes
from dogpop_core.models.city_state import ADULTS, JUVENILES, STERILISED
from dogpop_core.models.count_statistics import angle, counted_angle
from dogpop_core.models.estimate import Floats
from dogpop_core.models.projection import Trajectory
from dogpop_core.models.recorded_past import RecordedPast, parameter, share_at
from dogpop_core.models.strata import Strata
from dogpop_core.models.work import Work

RUN_AT, WEIGHED_AT = np.linspace(-1.4, 1.4, 9), np.linspace(-1.4, 1.4, 57)
"""The logs of the sizes that are run, and of those between that are weighed, over a first guess."""
BETWEEN = np.maximum(1 - np.abs(RUN_AT[:, None] - WEIGHED_AT) / np.diff(RUN_AT)[0], 0)
STRAYS = np.geomspace(0.02, 0.32, 7)
"""The SDs tried for an area's share about its run. Our prior is log-normal."""
STRAY_IF_PLACED, STRAY_IF_UNPLACED, STRAY_PRIOR_SD = 0.045, 0.16, 0.5
LASTING_STRAY, STRAY_YEARS, COUNT_SCATTER = 0.3, 2, 0.02
SHORTFALL_SD, GUESS_SD, BY_WORK_SD = 0.08, 0.7, 0.6


@dataclass(frozen=True, eq=False)
class AreaCounts:
    """What was seen in each area, by round. A survey's result for an area is a round too."""

    times: Floats
    notched: Floats
    """[round, females or males or unsexed, area]"""
    among: Floats
    seen: Floats
    """[round, area]: the dogs on walks of known effort."""
    effort: Floats
    sizes: Floats
    """[round, area]: the log of the grown dogs that a survey gave."""
    size_precision: Floats
    """0 where no survey gave one."""


@dataclass(frozen=True, eq=False)
class AreaRecords:
    counts: AreaCounts
    extents: Floats
    """[area, extent]: the logs of all the regression's facts but density. NaN if not known."""
    placed: Floats
    """As in Strata."""
    by_work: Floats
    """[area]: 1 where nothing but surgeries tells of an area, so that its size must go by them."""

    def surgeries(self, work: Work) -> Floats:
        """[month, area]"""
        return np.asarray(np.einsum("mgs,mgsa->ma", work.caught, self.placed), float)


@dataclass(frozen=True, eq=False)
class AreaFit:
    records: AreaRecords
    history: RecordedPast
    standardised: Floats
    """The one set of the city's parameters, as [unknown, 1]."""
    guess: Floats
    """[area]: the log capacity about which sizes are tried."""
    least_stray: float = 0

    @classmethod
    def of(
        cls,
        records: AreaRecords,
        city: RecordedPast,
        standardised: Floats,
        capacity: Floats,
        attention: Floats,
    ) -> "AreaFit":
        whole = city.capacities(standardised).sum()
        tried, middle = capacity[:, None] * np.exp(RUN_AT) / whole, len(RUN_AT) // 2
        areas = Strata(tried, records.placed, attention, around=slice(middle, middle + 1))
        history = replace(city, strata=areas)
        return cls(records, history, history.taken_from(city, standardised), np.log(capacity))

    @cached_property
    def run(self) -> Trajectory:
        return self.history.run(self.standardised)

    def grown(self, times: Floats) -> Floats:
        """[time, sterilised, sex, area, size]: the dogs that counters would take as grown."""
        believed = self.history.priors.juveniles_counted
        juveniles = share_at(believed, parameter(self.standardised, "juveniles_counted"))
        dogs = self.run.areas_at(times)
        return np.asarray(dogs[:, :, ADULTS] + juveniles * dogs[:, :, JUVENILES] + 1e-9, float)

    @cached_property
    def expected(self) -> tuple[Floats, Floats]:
        """The mean and variance of each area's log capacity, before its own counts of notches."""
        own = softmax(self._log_likelihood - (WEIGHED_AT / GUESS_SD) ** 2 / 2, axis=1)
        mean = own @ WEIGHED_AT
        variance = own @ WEIGHED_AT**2 - mean**2 + 1e-3
        flat = softmax(-((WEIGHED_AT / GUESS_SD) ** 2) / 2) @ WEIGHED_AT**2
        # Take the wide first guess back out, to leave what the area's own records say.
        precision = np.maximum(1 / variance - 1 / flat, 0) * (1 - self.records.by_work)
        found = self.guess + np.where(precision > 1, mean / variance / (precision + 1e-9), 0)
        facts = np.column_stack([self.records.extents, self._density(own)])
        mean, variance = expected_sizes(facts, found, precision * (precision > 1))
        by_work = self.records.by_work > 0
        return np.where(by_work, self.guess, mean), np.where(by_work, BY_WORK_SD**2, variance)

    @cached_property
    def chances(self) -> Floats:
        """[area, size weighed]"""
        mean, variance = self.expected
        off = self.guess[:, None] + WEIGHED_AT - mean[:, None]
        return np.asarray(softmax(self._log_likelihood - off**2 / variance[:, None] / 2, 1), float)

    @property
    def capacity(self) -> Floats:
        return np.asarray(np.exp(self.guess + self.chances @ WEIGHED_AT), float)

    def likeliest(self, by_size: Floats) -> Floats:
        """The mean of anything that ends in [area, size run]."""
        mean: Floats = (by_size * (self.chances @ BETWEEN.T)).sum(axis=-1)
        return mean

    def strays(self, times: Floats) -> tuple[Floats, Floats]:
        """Each share's angle less its run's, as [time, area, size weighed], and the variance."""
        counts = self.records.counts
        shared = self.stray**2 * _alike(times, counts.times)
        gains = shared @ np.linalg.inv(self._covariance(self.stray))
        variance = self.stray**2 - (gains * shared).sum(axis=-1)
        return (gains @ self._residuals).transpose(1, 0, 2), variance.T

    @cached_property
    def _counted(self) -> Floats:
        return self.grown(self.records.counts.times)

    @cached_property
    def _residuals(self) -> Floats:
        """[area, round, size weighed]: the angle of all notched dogs seen, less the run's."""
        counts, dogs = self.records.counts, self._counted
        dogs = np.concatenate([dogs, dogs.sum(axis=2, keepdims=True)], axis=2)
        expected = (counts.among[..., None] * dogs[:, STERILISED] / dogs.sum(axis=1)).sum(axis=1)
        among = counts.among.sum(axis=1)[..., None]
        seen = counted_angle(counts.notched.sum(axis=1)[..., None], among)
        return np.asarray(
            ((seen - counted_angle(expected, among)) @ BETWEEN).transpose(1, 0, 2), float
        )

    def _covariance(self, stray: float) -> Floats:
        """[area, round, round]. A round that missed an area has a vast variance there."""
        counts = self.records.counts
        among = counts.among.sum(axis=1).T
        chance = np.where(among > 0, 1 / (4 * among + 2) + COUNT_SCATTER**2, 1e6)
        own: Floats = chance[..., None] * np.eye(len(counts.times))
        return own + stray**2 * _alike(counts.times, counts.times)

    def _of_shares(self, stray: float) -> Floats:
        covariance = self._covariance(stray)
        squares = (self._residuals * np.linalg.solve(covariance, self._residuals)).sum(axis=1)
        return np.asarray(-(squares + np.linalg.slogdet(covariance)[1][:, None]) / 2, float)

    @cached_property
    def stray(self) -> float:
        """The posterior mean of its logarithm, over all areas together."""
        work = self.history.work
        placed = self.records.surgeries(work).sum() / max(work.caught.sum(), 1)
        usual = STRAY_IF_UNPLACED + placed * (STRAY_IF_PLACED - STRAY_IF_UNPLACED)
        sizes = -((WEIGHED_AT / GUESS_SD) ** 2) / 2
        fits = np.array([logsumexp(self._of_shares(s) + sizes, axis=1).sum() for s in STRAYS])
        chances = softmax(fits - (np.log(STRAYS / usual) / STRAY_PRIOR_SD) ** 2 / 2)
        return max(float(np.exp(chances @ np.log(STRAYS))), self.least_stray)

    @cached_property
    def _log_likelihood(self) -> Floats:
        """[area, size weighed]: of the shares, the surveyed sizes, and the surgeries' floor."""
        counts, work = self.records.counts, self.history.work
        asked = self.records.surgeries(work)[work.binding].sum(axis=0)[:, None]
        done = self.run.operated[work.binding].sum(axis=(0, 1, 2))
        short = np.maximum(1 - (done + 1) / (asked + 1), 0) @ BETWEEN / SHORTFALL_SD
        off = counts.sizes[..., None] - np.log(self._counted.sum(axis=(1, 2))) @ BETWEEN
        surveyed = (off**2 * counts.size_precision[..., None]).sum(axis=0)
        return np.asarray(self._of_shares(self.stray) - (short**2 + surveyed) / 2, float)

    def _density(self, chances: Floats) -> Floats:
        """The log of the dogs that each route would show, had no work thinned them."""
        counts = self.records.counts
        dogs = self._counted.sum(axis=(1, 2)) / np.exp(self.guess[:, None] + RUN_AT)
        effort = counts.effort * (dogs * (chances @ BETWEEN.T)).sum(axis=-1)
        walked = effort.any(axis=0)
        density = (counts.seen.sum(axis=0) + 0.5) / np.where(walked, effort.sum(axis=0), np.nan)
        return np.asarray(np.log(density), float)


def _alike(times: Floats, others: Floats) -> Floats:
    apart = np.abs(times[:, None] - others) / 12
    return LASTING_STRAY + (1 - LASTING_STRAY) * np.exp(-apart / STRAY_YEARS)


def shares_in(dogs: Floats) -> Floats:
    """The angles of [time, sterilised, sex, ...], for both sexes together."""
    return angle(dogs[:, STERILISED].sum(axis=1) / dogs.sum(axis=(1, 2)))
