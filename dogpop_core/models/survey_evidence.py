"""What surveys of the whole city's dogs say about a run, and how far they can be trusted.

Numbers of dogs are compared as logarithms, and shares as angles. Every error that a survey does not
state itself is our own judgement.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from dogpop_core.models.city_state import ALL, FEMALE, STERILISED
from dogpop_core.models.count_statistics import Labels
from dogpop_core.models.estimate import Z95, Estimate, Floats
from dogpop_core.models.posterior import Noise
from dogpop_core.models.projection import DAYS_IN_A_MONTH, Trajectory
from dogpop_core.models.recorded_past import RecordedPast, amount_at, parameter, share_at
from dogpop_core.models.street_evidence import NOTCHES_MISSED_PRIOR

SIZE_ERROR_PRIOR, SHARE_ERROR_PRIOR = (0.7, 0.25, 0.05), (0.9, 0.1)
"""The chances that a doubted survey is sound, biased or, for a size, quite wrong."""
PUPS_COUNTED_PRIOR = Estimate(0.25, 0.01, 0.92)
"""How far a size that does not say so takes in the young dogs."""
PUPS_SEEN = 0.7
"""Of those from three to six months old. Younger pups are in the den."""
ALIKE_IN_A_SURVEY, ALIKE_BETWEEN_SURVEYS = 0.8, 0.3
"""The correlation of the errors in shares, which mostly come from the choice of routes."""
LACTATING_SD = 0.07
"""As an angle. It is wide because the share swings with a season that is seldom known."""
DENSITY_SD, DENSITY_DRIFT = 0.15, 0.04
"""On the log of dogs per km: in each survey, and with each year between two surveys."""


class Surveyed(StrEnum):
    """What a survey can measure, named as in the records."""

    FEMALES_STERILISED = "females_sterilised"
    MALES_STERILISED = "males_sterilised"
    STERILISED = "sterilised"
    DOGS = "dogs"
    LACTATING = "lactating"
    DOGS_PER_KM = "dogs_per_km"

    @property
    def is_share(self) -> bool:
        return self not in (Surveyed.DOGS, Surveyed.DOGS_PER_KM)


NOTCHED_SHARES = (Surveyed.FEMALES_STERILISED, Surveyed.MALES_STERILISED, Surveyed.STERILISED)
"""In the order of the street counts' kinds."""


class Ages(Enum):
    """The dogs that a figure takes in."""

    ADULTS = auto()
    GROWN = auto()
    WITH_PUPS = auto()
    NOT_STATED = auto()


@dataclass(frozen=True)
class Figure:
    """One thing that one survey found, at some time between two that are given in months."""

    measure: Surveyed
    found: Estimate
    begins: float
    ends: float
    ages: Ages = Ages.GROWN


@dataclass(frozen=True, eq=False)
class SurveyEvidence:
    figures: Sequence[Figure]
    history: RecordedPast
    doubted: bool
    """Whether there is other evidence of the size, against which a survey may prove wrong."""

    def of(self, *measures: Surveyed) -> list[Figure]:
        return [figure for figure in self.figures if figure.measure in measures]

    @property
    def sole_size(self) -> tuple[float, Estimate] | None:
        """The time and size of a survey of adults that is the only evidence of the size."""
        sizes = self.of(Surveyed.DOGS)
        if self.doubted or [size.ages for size in sizes] != [Ages.ADULTS]:
            return None
        return sizes[0].begins, _closed(sizes[0].found)

    @property
    def unbounded(self) -> bool:
        """Whether none of the sizes has an upper limit."""
        return all(size.found.high is None for size in self.of(Surveyed.DOGS))

    def modelled(self, run: Trajectory, standardised: Floats) -> Floats:
        """[figure, draw]: what a survey with no error would have found in the run."""
        found = np.empty((len(self.figures), standardised.shape[1]))
        if not self.figures:
            return found
        census = np.tensordot(self._weights, run.census[:, ALL], 1)
        census = self.history.within_limits(census, self._begins, standardised)
        noticed = 1 - share_at(NOTCHES_MISSED_PRIOR, parameter(standardised, "notches_missed"))
        for number, figure in enumerate(self.figures):
            dogs = (census[number] * self._counted(figure.ages, standardised)[:, None]).sum(axis=1)
            dogs = np.concatenate([dogs, dogs.sum(axis=1, keepdims=True)], axis=1) + 1e-9
            if figure.measure in NOTCHED_SHARES:
                kind = NOTCHED_SHARES.index(figure.measure)
                found[number] = noticed * dogs[STERILISED, kind] / dogs[:, kind].sum(axis=0)
            elif figure.measure is Surveyed.LACTATING:
                nursing = self._nursing(number, run, standardised)
                found[number] = np.minimum(nursing / dogs[:, FEMALE].sum(axis=0), 1)
            else:
                found[number] = dogs[:, -1].sum(axis=0)
        return found

    def residuals(self, modelled: Floats) -> list[Floats]:
        """The figures less the model: sizes, notched shares, lactating, and dogs per km."""
        values = np.array([figure.found.value for figure in self.figures])[:, None]
        differences = self._scaled(values) - self._scaled(modelled)
        return [differences[rows] for rows in self._groups]

    def would_find(self, modelled: Floats, until: float, rng: np.random.Generator) -> Floats:
        """[figure, draw]: what later surveys might find, given how the earlier ones erred."""
        scaled = self._scaled(modelled)
        errors = zip(self._groups, self.noises, self.residuals(modelled), strict=True)
        for rows, noise, residuals in errors:
            earlier = np.array([self.figures[row].ends <= until for row in rows], bool)
            scaled[rows] += noise.continued(residuals, earlier, rng)
        shares = np.sin(np.clip(scaled, 0, np.pi / 2)) ** 2
        return np.where(self._shares[:, None], shares, np.exp(scaled))

    @cached_property
    def noises(self) -> list[Noise]:
        sizes, shares, lactating, densities = self._groups
        sds = np.array([_log_sd(self.figures[row].found) for row in sizes])
        # Surveys of one city share much of the error of scaling their counts up to all of it.
        size = (np.outer(sds, sds) + np.diag(sds**2)) / 2
        sds = np.array([_angle_sd(self.figures[row].found) for row in shares])
        together = self._begins[shares, None] == self._begins[shares]
        alike = np.where(together, ALIKE_IN_A_SURVEY, ALIKE_BETWEEN_SURVEYS)
        share = np.outer(sds, sds) * np.maximum(alike, np.eye(len(shares)))
        years, limits = self._begins[densities] / 12, self.history.widenings_after(self._begins)
        # Dogs per km bear an unknown ratio to dogs, which a very large shared variance stands for.
        density = 400.0 * (limits[densities, None] == limits[densities]).all(axis=-1)
        density += DENSITY_SD**2 * np.eye(len(years))
        density += DENSITY_DRIFT**2 * np.minimum(years[:, None], years)
        loose = [Noise([LACTATING_SD**2 * (np.eye(len(lactating)) + 1) / 2]), Noise([density])]
        if not self.doubted:
            return [Noise([size]), Noise([share]), *loose]
        return [
            Noise([size + 0.1**2, size + 0.5**2, 4 * size + 1.5**2], SIZE_ERROR_PRIOR),
            Noise([share + 0.03**2, share + 0.15**2], SHARE_ERROR_PRIOR),
            *loose,
        ]

    @cached_property
    def _groups(self) -> list[Labels]:
        groups = [Surveyed.DOGS], NOTCHED_SHARES, [Surveyed.LACTATING], [Surveyed.DOGS_PER_KM]
        return [np.flatnonzero([f.measure in group for f in self.figures]) for group in groups]

    @cached_property
    def _begins(self) -> Floats:
        return np.array([figure.begins for figure in self.figures])

    @cached_property
    def _shares(self) -> NDArray[np.bool_]:
        return np.array([figure.measure.is_share for figure in self.figures], bool)

    @cached_property
    def _weights(self) -> Floats:
        """[figure, month's end]: the mean over the days on which each may have been found."""
        ends = np.arange(len(self.history.work.known) + 1)
        times = np.array([np.linspace(f.begins, f.ends, 24) for f in self.figures])
        return np.asarray(np.maximum(1 - np.abs(times[..., None] - ends), 0).mean(axis=1), float)

    def _scaled(self, values: Floats) -> Floats:
        angles = np.arcsin(np.sqrt(np.clip(values, 0, 1)))
        return np.where(self._shares[:, None], angles, np.log(values + 1e-9))

    def _counted(self, ages: Ages, standardised: Floats) -> Floats:
        """[stage, draw]: the share of the dogs of each age that a figure takes in."""
        believed = self.history.priors.juveniles_counted
        juveniles = share_at(believed, parameter(standardised, "juveniles_counted"))
        young = share_at(PUPS_COUNTED_PRIOR, parameter(standardised, "pups_counted"))
        if ages is not Ages.NOT_STATED:
            young = np.full_like(young, ages is Ages.WITH_PUPS)
        juveniles = (juveniles + (1 - juveniles) * young) * (ages is not Ages.ADULTS)
        return np.array([0 * young, PUPS_SEEN * young, juveniles, np.ones_like(young)])

    def _nursing(self, number: int, run: Trajectory, standardised: Floats) -> Floats:
        priors = self.history.priors
        litter = amount_at(priors.litter_size, parameter(standardised, "litter_size"))
        lately = np.vstack([run.births[:1], run.births])
        months = priors.lactation_days / DAYS_IN_A_MONTH
        nursing: Floats = self._weights[number] @ lately / litter * months
        return nursing


def _closed(dogs: Estimate) -> Estimate:
    """A run needs a size, so an open limit is taken as a factor of five."""
    return Estimate(dogs.value, dogs.low or dogs.value / 5, dogs.high or dogs.value * 5)


def _log_sd(dogs: Estimate) -> float:
    low, high = _closed(dogs).limits or (1, 1)
    return max(float(np.log(high / low)) / (2 * Z95), 0.01)


def _angle_sd(share: Estimate) -> float:
    width = np.ptp(np.arcsin(np.sqrt(share.limits or (0, 1))))
    return float(np.hypot(width / (2 * Z95), 0.02))
