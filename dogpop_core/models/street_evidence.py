"""What street counts say about a run, and how far they can be trusted.

Shares are compared as angles (the arcsine of the root), on which the chance error of a count does
not depend on the share, and 0.01 is about one percentage point for a share near a half.

Every prior here is our own judgement. A scatter's is log-normal, and is summed over a grid.
"""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Self

import numpy as np

from dogpop_core.models.city_state import ADULTS, FEMALE, JUVENILES, STERILISED
from dogpop_core.models.count_statistics import Labels, Trend, angle, counted_angle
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
ALIKE_BETWEEN_STRATA = 0.3
"""The correlation of the scatter in two strata's shares, which the same people counted."""


@dataclass(frozen=True, eq=False)
class Seen:
    """The grown dogs that counters would meet in a run, as [count, sterilised, sex, draw]."""

    dogs: Floats
    odds: Floats
    """[count, 1, draw]: how much likelier a notch is on the routes than around them."""
    noticed: Floats
    """The share of notches that counters notice."""

    @classmethod
    def of(cls, dogs: Floats, bias: Floats, standardised: Floats, juveniles: Estimate) -> Self:
        """From [count, sterilised, stage, sex, draw], and the routes' own log odds."""
        counted = share_at(juveniles, parameter(standardised, "juveniles_counted"))
        return cls(
            dogs=dogs[:, :, ADULTS] + counted * dogs[:, :, JUVENILES],
            odds=np.exp(bias + LEAST_ROUTE_BIAS * parameter(standardised, "route_bias"))[:, None],
            noticed=1 - share_at(NOTCHES_MISSED_PRIOR, parameter(standardised, "notches_missed")),
        )

    @property
    def total(self) -> Floats:
        total: Floats = self.dogs.sum(axis=(1, 2))
        return total

    @property
    def shares(self) -> Floats:
        """[count, females or males or unsexed, draw]"""
        kinds = np.concatenate([self.dogs, self.dogs.sum(axis=2, keepdims=True)], axis=2)
        notched = kinds[:, STERILISED] * self.odds
        return np.asarray(
            self.noticed * notched / (notched + kinds[:, 1 - STERILISED] + 1e-9), float
        )


@dataclass(frozen=True, eq=False)
class StreetCounts:
    """A count is one round's walks in one stratum. Each array has a row for each count."""

    round: Labels
    stratum: Labels
    """−1 for walks that may have been anywhere in the city."""
    times: Floats
    """In months from the start of the run."""
    notched: Floats
    """[count, females or males or unsexed]"""
    among: Floats
    fewest: Floats
    """The grown dogs that there must have been: each area's best walk, summed."""
    trend: Trend
    totals_share: Floats
    """The part of its trend that comes from bare totals, which may take in pups."""
    sparseness: Floats
    """All the city's routes, over those that were walked."""
    coverage_bias: Floats
    """How far its log odds of a notch are raised by which areas it saw, and how much of each."""
    area_spread: Floats
    """The SD of the log odds of a notch between the stratum's areas."""
    areas: Floats
    """How many of the stratum's `all_areas` with routes it covered."""
    all_areas: Floats
    areas_uncounted: Floats
    """The share of the stratum's areas that no route covers."""

    @property
    def route_bias_sd(self) -> Floats:
        """Routes are only a sample: the more that areas differ, the more they can mislead."""
        return np.sqrt(LASTING * self._route_variance)

    def rows(self, chosen: Labels) -> "StreetCounts":
        arrays = {f.name: getattr(self, f.name)[chosen] for f in fields(self) if f.name != "trend"}
        return replace(self, **arrays)

    def by_round(self, values: Floats, weights: Floats) -> Floats:
        """The weighted mean of each round's `values`, which have one more axis, of draws."""
        rounds = 1.0 * (self.round == np.arange(self.round.max() + 1)[:, None])
        weights = weights[..., None] + 1e-9
        return np.asarray(
            np.tensordot(rounds, values * weights, 1) / np.tensordot(rounds, weights, 1), float
        )

    @property
    def _route_variance(self) -> Floats:
        """Of the log odds. Even a route in every area sees only part of each, unevenly."""
        return self.area_spread**2 / self.all_areas * (0.2 + 0.8 * self.areas_uncounted)

    @property
    def _passing_variance(self) -> Floats:
        """The part of that which comes and goes as the teams move about, for an angle."""
        return (1 - LASTING) * self._route_variance / 4**2

    def residuals(self, seen: Seen) -> list[Floats]:
        """Counts less the model: notched shares, dogs per effort, sex ratio and the fewest dogs."""
        among = self.among[..., None]
        shares = counted_angle(self.notched[..., None], among) - counted_angle(
            seen.shares * among, among
        )
        density = self._log_index[:, None] - np.log(seen.total[self._compared] + 1e-9)
        sexed = among[:, :UNSEXED].sum(axis=1)
        female = seen.dogs[:, :, FEMALE].sum(axis=1) / (seen.total + 1e-9)
        sexes = counted_angle(among[:, FEMALES], sexed) - counted_angle(female * sexed, sexed)
        too_few = np.log(np.maximum(self.fewest[:, None] / (seen.total + 1e-9), 1)).max(axis=0)
        return [shares[self.among > 0], density, sexes[self._both_sexes], too_few[None]]

    @cached_property
    def noises(self) -> list[Noise]:
        counted_twice = Noise([[[0.1**2]], [[2.0**2]]], COUNTED_TWICE_PRIOR)
        return [self._share_noise(), self._density_noise(), self._sex_noise(), counted_twice]

    def would_count(self, seen: Seen, scatter: Floats, rng: np.random.Generator) -> Floats:
        """[round, kind, draw]: the shares that might be counted, given each draw's `scatter`."""
        angles = angle(seen.shares)
        noise = rng.standard_normal((2, *angles.shape))
        # The sexes err together, and so in part do the strata.
        noise = np.sqrt(0.6) * noise[0, self.round, :1] + np.sqrt(0.4) * noise[1]
        angles = np.clip(angles + noise * np.sqrt(self._share_variance(scatter)), 0, np.pi / 2)
        return self.by_round(np.sin(angles) ** 2, self.among)

    def would_see(self, seen: Seen, until: float, rng: np.random.Generator) -> Floats:
        """[round, draw]: the dogs that later rounds might see, over those that they did see.

        It is NaN for a round that shares no route with one before `until`.
        """
        compared, residuals = self._compared, self.residuals(seen)[1]
        earlier, group = self.times[compared] <= until, self.trend.group[compared]
        ratios = np.ones((len(self.times), residuals.shape[1]))
        linked = np.isin(group, group[earlier])
        drawn = self._density_noise().continued(residuals, earlier, rng)
        ratios[compared[linked]] = np.exp(drawn - residuals)[linked]
        dogs = self.trend.dogs * np.isin(np.arange(len(self.times)), compared[linked])
        return np.where(
            np.bincount(self.round, dogs)[:, None] > 0, self.by_round(ratios, dogs), np.nan
        )

    def _share_variance(self, scatter: Floats) -> Floats:
        """[count, kind, draw]: the variance of a counted share's angle about the model's."""
        known = 1 / (4 * self.among + 2) + (self.partial_variance + self._passing_variance)[:, None]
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
        same = self.stratum[rounds, None] == self.stratum[rounds]
        pattern = alike * (0.6 * (apart == 0) + 0.4 * np.exp(-apart))
        fixed = np.diag(1 / (4 * self.among[rounds, kinds] + 2))
        fixed += same * alike * (apart == 0) * self.partial_variance[rounds]
        fixed += same * pattern * self._passing_variance[rounds]
        pattern *= np.where(same, 1, ALIKE_BETWEEN_STRATA)
        return Noise(fixed + SHARE_SCATTERS[:, None, None] ** 2 * pattern, SHARE_SCATTER_PRIOR)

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
        fewer = ((years[:, None] == years) + np.diag(self.sparseness[self._compared])) / 2
        scatters = DENSITY_SCATTERS[:, None, None, None] ** 2 * fewer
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
