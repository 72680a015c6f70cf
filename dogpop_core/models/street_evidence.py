"""What street counts say about a run, and how far they can be trusted.

Shares are compared as angles (the arcsine of the root), on which the chance error of a count does
not depend on the share, and 0.01 is about one percentage point for a share near a half.

Every prior here is our own judgement. A scatter's is log-normal, and is summed over a grid.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy.special import expit, logit

from dogpop_core.models.city_state import ADULTS, FEMALE, JUVENILES, STERILISED
from dogpop_core.models.count_statistics import Labels, Trend
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.posterior import Noise
from dogpop_core.models.recorded_past import parameter, share_at

FEMALES, MALES, UNSEXED = range(3)

SHARE_SCATTERS = np.geomspace(0.003, 0.15, 9)
"""How far a round's share strays from the model's, beyond chance."""
SHARE_SCATTER_PRIOR = np.exp(-(np.log(SHARE_SCATTERS / 0.02) ** 2) / 2)
DENSITY_SCATTERS = np.geomspace(0.02, 0.6, 7)
"""The same for the dogs seen per unit of effort, on the log scale."""
DENSITY_SCATTER_PRIOR = np.exp(-(np.log(DENSITY_SCATTERS / 0.08) ** 2) / 2)
DRIFTS = np.array([0.004, 0.015, 0.04, 0.1, 0.25])
"""The yearly SD of a random walk in the log chance of seeing a dog, as observers change."""
DRIFT_PRIOR = np.array([0.3, 0.3, 0.2, 0.13, 0.07])
PUPS_SWING, PUPS_SCATTER = 0.12, 0.05
"""How far pups move a count of all ages, on the log scale: with the season, and between rounds."""
NOTCHES_MISSED_PRIOR = Estimate(0.015, 0.002, 0.1)
SEX_RATIO_ERROR_PRIOR, COUNTED_TWICE_PRIOR = (0.9, 0.1), (1, 1e-4)
"""The weights of the usual error and of a gross one: in the sex ratio, and in the fewest dogs."""
LEAST_ROUTE_BIAS = 0.05
"""On the log odds. Even in an even city, dogs that were easy to catch may be easy to see."""
LASTING = 0.6
"""The share of the routes' difference from the city that stays the same from year to year."""


@dataclass(frozen=True, eq=False)
class Seen:
    """The grown dogs that counters would meet in a run, as [time, sterilised, sex, draw]."""

    dogs: Floats
    odds: Floats
    """How much likelier a notch is on the routes than in the city, as an odds ratio."""
    noticed: Floats
    """The share of notches that counters notice."""

    @classmethod
    def of(
        cls, dogs: Floats, standardised: Floats, route_bias_sd: float, juveniles_counted: Estimate
    ) -> Self:
        """From [time, sterilised, stage, sex, draw]."""
        juveniles = share_at(juveniles_counted, parameter(standardised, "juveniles_counted"))
        return cls(
            dogs=dogs[:, :, ADULTS] + juveniles * dogs[:, :, JUVENILES],
            odds=np.exp(route_bias_sd * parameter(standardised, "route_bias")),
            noticed=1 - share_at(NOTCHES_MISSED_PRIOR, parameter(standardised, "notches_missed")),
        )

    @property
    def total(self) -> Floats:
        total: Floats = self.dogs.sum(axis=(1, 2))
        return total

    @property
    def shares(self) -> Floats:
        """[time, females or males or unsexed, draw]"""
        kinds = np.concatenate([self.dogs, self.dogs.sum(axis=2, keepdims=True)], axis=2)
        notched = kinds[:, STERILISED] * self.odds
        return np.asarray(
            self.noticed * notched / (notched + kinds[:, 1 - STERILISED] + 1e-9), float
        )


@dataclass(frozen=True, eq=False)
class StreetCounts:
    """Street counts by round."""

    times: Floats
    """In months from the start of the run."""
    notched: Floats
    """[round, females or males or unsexed]"""
    among: Floats
    fewest: Floats
    """The grown dogs that there must have been in each round: each area's best walk, summed."""
    trend: Trend
    totals_share: Floats
    """The part of each round's trend that comes from bare totals, which may take in pups."""
    sparseness: Floats
    """All the routes, over those that each round walked."""
    coverage_bias: Floats
    """How far each round's log odds of a notch are raised by the areas that it left out."""
    area_spread: float
    """The SD of the log odds of a notch between areas."""
    areas: Floats
    """How many areas each round covered."""
    all_areas: int
    areas_uncounted: float
    """The share of the areas that the teams work which no route covers."""

    @property
    def route_bias_sd(self) -> float:
        """Routes are a sample of the city: the more its areas differ, the more they can mislead."""
        return float(np.sqrt(LEAST_ROUTE_BIAS**2 + LASTING * self._route_variance))

    @property
    def _route_variance(self) -> float:
        """Of the log odds. Even a route in every area sees only part of each, unevenly."""
        return self.area_spread**2 / self.all_areas * (0.2 + 0.8 * self.areas_uncounted)

    @property
    def _passing_variance(self) -> float:
        """The part of that which comes and goes as the teams move about, for an angle."""
        return (1 - LASTING) * self._route_variance / 4**2

    def residuals(self, seen: Seen) -> list[Floats]:
        """Counts less the model: notched shares, dogs per effort, sex ratio and the fewest dogs."""
        among = self.among[..., None]
        expected = expit(logit(np.clip(seen.shares, 0, 1)) + self.coverage_bias[:, None, None])
        shares = _angle(self.notched[..., None], among) - _angle(expected * among, among)
        density = self._log_index[:, None] - np.log(seen.total[self._compared] + 1e-9)
        sexed = among[:, :UNSEXED].sum(axis=1)
        female = seen.dogs[:, :, FEMALE].sum(axis=1) / (seen.total + 1e-9)
        sexes = _angle(among[:, FEMALES], sexed) - _angle(female * sexed, sexed)
        too_few = np.log(np.maximum(self.fewest[:, None] / (seen.total + 1e-9), 1)).max(axis=0)
        return [shares[self.among > 0], density, sexes[self._both_sexes], too_few[None]]

    @cached_property
    def noises(self) -> list[Noise]:
        counted_twice = Noise([[[0.1**2]], [[2.0**2]]], COUNTED_TWICE_PRIOR)
        return [self._share_noise(), self._density_noise(), self._sex_noise(), counted_twice]

    def would_see(self, seen: Seen, until: float, rng: np.random.Generator) -> Floats:
        compared, residuals = self._compared, self.residuals(seen)[1]
        earlier, group = self.times[compared] <= until, self.trend.group[compared]
        ratios = np.full((len(self.times), residuals.shape[1]), np.nan)
        linked = np.isin(group, group[earlier])
        drawn = self._density_noise().continued(residuals, earlier, rng)
        ratios[compared[linked]] = np.exp(drawn - residuals)[linked]
        return ratios

    def share_variance(self, scatter: Floats) -> Floats:
        """[round, kind, draw]: the variance of a counted share's angle about the model's."""
        known = 1 / (4 * self.among + 2) + self.partial_variance[:, None] + self._passing_variance
        return known[..., None] + scatter**2

    @cached_property
    def partial_variance(self) -> Floats:
        """A round that covers only some of the areas may have met the best or the worst."""
        missing = 1 / self.areas - 1 / self.all_areas
        return np.asarray((self.area_spread / 4) ** 2 * missing, float)

    def _share_noise(self) -> Noise:
        rounds, kinds = np.nonzero(self.among)
        apart = np.abs(self.times[rounds, None] - self.times[rounds]) / 12
        # Where the teams have just been moves both sexes' shares, and fades over a year or so.
        alike = np.where(kinds[:, None] == kinds, 1, 0.6)
        pattern = alike * (0.6 * (apart == 0) + 0.4 * np.exp(-apart))
        fixed = np.diag(1 / (4 * self.among[rounds, kinds] + 2))
        fixed += alike * (apart == 0) * self.partial_variance[rounds]
        covariances = fixed + (SHARE_SCATTERS**2 + self._passing_variance)[:, None, None] * pattern
        return Noise(covariances, SHARE_SCATTER_PRIOR)

    def _density_noise(self) -> Noise:
        years, group = self.times[self._compared] / 12, self.trend.group[self._compared]
        # The chance of seeing a dog is unknown, which a very large shared variance stands for.
        fixed = np.diag(1 / self.trend.dogs[self._compared]) + 400.0 * (group[:, None] == group)
        season, totals = (
            np.cos(2 * np.pi * (years[:, None] - years)),
            self.totals_share[self._compared],
        )
        fixed += 0.04**2 * season
        fixed += (
            np.outer(totals, totals) * PUPS_SWING**2 * season + np.diag(totals * PUPS_SCATTER) ** 2
        )
        # Half of the scatter is each route's own, so a round of fewer routes averages less away.
        fewer = (1 + self.sparseness[self._compared]) / 2
        scatters = DENSITY_SCATTERS[:, None, None, None] ** 2 * np.diag(fewer)
        drifts = DRIFTS[:, None, None] ** 2 * np.minimum(years[:, None], years)
        prior = np.outer(DENSITY_SCATTER_PRIOR, DRIFT_PRIOR).ravel()
        return Noise((fixed + scatters + drifts).reshape(len(prior), *fixed.shape), prior)

    def _sex_noise(self) -> Noise:
        sexed = self.among[self._both_sexes, :UNSEXED].sum(axis=1)
        # One sex may be the easier to see, or to tell, in every round.
        usual = np.diag(1 / (4 * sexed + 2) + 0.02**2) + 0.02**2
        return Noise([usual, 16 * usual], SEX_RATIO_ERROR_PRIOR)

    @property
    def _compared(self) -> Labels:
        return np.flatnonzero(self.trend.index > 0)

    @property
    def _log_index(self) -> Floats:
        return np.log(self.trend.index[self._compared])

    @property
    def _both_sexes(self) -> Labels:
        return np.flatnonzero(self.among[:, :UNSEXED].all(axis=1))


def _angle(counted: Floats, among: Floats) -> Floats:
    """Anscombe's arcsine transform, which behaves at counts of none or all."""
    return np.arcsin(np.sqrt((counted + 3 / 8) / (among + 3 / 4)))
