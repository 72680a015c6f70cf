"""Females' survival and fecundity by age from a questionnaire, and the bootstrap over its dogs.

Follows Gsell et al. 2012, Table 2: m is litters per female × pups per litter × the female share.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.leslie import (
    Leslie,
    generation_years,
    growth,
    leslie,
    net_reproduction,
    stable_ages,
)
from dogpop_core.models.life_table import standing_ages, survival_between

RESAMPLES = 2000
SEED = 2012


@dataclass(frozen=True)
class OwnerAnswers:
    """Each entry stands for `dogs` dogs whose owners gave the same answers. A blank is NaN."""

    age_class: Floats
    female: Floats
    litters: Floats
    litter_size: Floats
    dogs: Floats

    @classmethod
    def grouped(cls, age_class: Floats, female: Floats, litters: Floats, size: Floats) -> Self:
        """From one entry for each dog."""
        # NaN never equals itself, so blanks are grouped under a stand-in.
        rows = np.nan_to_num(np.column_stack([age_class, female, litters, size]), nan=-1)
        kinds, dogs = np.unique(rows, axis=0, return_counts=True)
        columns = np.where(kinds < 0, np.nan, kinds).T
        return cls(columns[0], columns[1], columns[2], columns[3], dogs.astype(float))


@dataclass(frozen=True)
class Schedule:
    """By age class, along the last axis."""

    females: Floats
    """With unsexed dogs shared out in proportion."""
    survival: Floats
    litters: Floats
    """b: litters last year for each female."""
    litter_size: Floats
    """B: pups in the last litter."""
    fecundity: Floats
    """m: daughters a year for each female."""

    @property
    def pooled(self) -> bool:
        """Whether counts rose with age. Only pooling, or a tie, gives a survival of one."""
        return bool(np.any(np.isclose(self.survival, 1) & (np.diff(self.females) != 0)))


@dataclass(frozen=True)
class RatesByAge:
    schedule: Schedule
    leslie: Leslie
    growth: Estimate
    net_reproduction: Estimate
    generation_years: Estimate
    fecundity: tuple[Estimate, ...]
    stable_age_draws: Floats
    """A row for each resample in which some female bred."""


def vital_rates(
    answers: OwnerAnswers, classes: int, last_class_years: float, daughter_share: float | None
) -> RatesByAge | None:
    """The Leslie matrix of the answers, or None if they hold no female with a litter.

    `daughter_share` is the female share of pups. With None it is the female share of the youngest
    class, which must then hold sexed dogs. Some litter's size is known.
    """
    everyone = answers.dogs.sum()
    rng = np.random.default_rng(SEED)
    resamples = rng.multinomial(round(everyone), answers.dogs / everyone, RESAMPLES)
    schedules = _schedules(
        answers, np.vstack([answers.dogs, resamples]), classes, last_class_years, daughter_share
    )
    observed = Schedule(*(column[0] for column in vars(schedules).values()))
    matrix = leslie(observed.fecundity, observed.survival)
    if matrix is None:
        return None
    fecundity, survival = schedules.fecundity[1:], schedules.survival[1:]
    daughters = net_reproduction(fecundity, survival)
    bred = daughters > 0
    factors = np.where(bred, growth(fecundity, survival), 0.0)
    generations = generation_years(fecundity[bred], survival[bred], factors[bred])
    return RatesByAge(
        observed,
        matrix,
        Estimate.from_draws(factors, matrix.growth),
        Estimate.from_draws(daughters, matrix.net_reproduction),
        Estimate.from_draws(generations, matrix.generation_years),
        tuple(map(_percentiles, fecundity.T, observed.fecundity)),
        stable_ages(survival[bred], factors[bred]),
    )


def standing_age_draws(counts: Floats) -> Floats:
    """Resamples of the share of dogs in each age class."""
    dogs = round(counts.sum())
    draws = np.random.default_rng(SEED).multinomial(dogs, counts / counts.sum(), RESAMPLES)
    return np.asarray(draws / dogs, float)


def resampled_mean(values: Floats) -> Estimate:
    kinds, counts = np.unique(values, return_counts=True)
    return _percentiles(standing_age_draws(counts.astype(float)) @ kinds, float(values.mean()))


def _percentiles(draws: Floats, value: float) -> Estimate:
    """Answers that are all alike resample to themselves, which sets no limits."""
    found = Estimate.from_draws(draws, value)
    return Estimate(found.value, None, None) if np.allclose(found.limits or 0, value) else found


def _schedules(
    answers: OwnerAnswers,
    weights: Floats,
    classes: int,
    last_class_years: float,
    daughter_share: float | None,
) -> Schedule:
    """A schedule for each row of `weights`, which counts the dogs behind each entry."""
    in_class = answers.age_class[:, None] == np.arange(classes)
    female, sexed = answers.female == 1, ~np.isnan(answers.female)

    def by_class(values: Floats) -> Floats:
        return np.asarray(weights @ (in_class * np.nan_to_num(values)[:, None]))

    def mean_by_class(values: Floats) -> Floats:
        """Among females. A class with no answers takes the mean of all adults that gave one."""
        sums, told = by_class(values * female), by_class(female * 1.0 * ~np.isnan(values))
        adults = _divided(sums[:, 1:].sum(axis=1), told[:, 1:].sum(axis=1), 0.0)
        return _divided(sums, told, adults[:, None])

    known, sexed_dogs = by_class(female * 1.0), by_class(sexed * 1.0)
    female_share = _divided(known.sum(axis=1), sexed_dogs.sum(axis=1), 0.0)
    females = known + by_class(~sexed * 1.0) * female_share[:, None]
    if daughter_share is None:
        daughters = _divided(known[:, 0], sexed_dogs[:, 0], female_share)
    else:
        daughters = np.full(len(weights), daughter_share)

    litters = mean_by_class(answers.litters)
    # Few females breed in their first year, so the adults' rate cannot stand in for theirs. Unsexed
    # dogs of that age are small pups, which have had no litter.
    told = by_class(female * 1.0 * ~np.isnan(answers.litters))[:, 0]
    young = told + females[:, 0] - known[:, 0]
    litters[:, 0] = _divided(by_class(answers.litters * female)[:, 0], young, 0.0)
    sizes = mean_by_class(answers.litter_size)
    standing = np.array([standing_ages(row, last_class_years) for row in females])
    return Schedule(
        females, survival_between(standing), litters, sizes, litters * sizes * daughters[:, None]
    )


def _divided(top: Floats, bottom: Floats, otherwise: Floats | float) -> Floats:
    return np.where(bottom > 0, top / np.where(bottom > 0, bottom, 1), otherwise)
