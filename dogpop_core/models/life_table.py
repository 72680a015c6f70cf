"""Survival read from the ages of living dogs (Gsell et al. 2012, Table 1)."""

from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from dogpop_core.models.estimate import Estimate, Floats


@dataclass(frozen=True)
class LifeTable:
    """One entry for each year of age, up to the oldest class that has dogs."""

    counts: Floats
    surviving: Floats
    """l: the share of the first class that reaches this one."""
    survival: Floats
    """p: the share of this class that reaches the next."""
    years_left: Floats
    """e: years remaining, with the present one counted in full."""
    pooled: tuple[int, ...]
    """The classes whose counts were evened out with a neighbour's."""

    @property
    def dead(self) -> Floats:
        """d: the share of the first class that has died before this one."""
        return 1 - self.surviving

    @property
    def mortality(self) -> Floats:
        """q: the share of this class that dies before the next."""
        return 1 - self.survival


def life_table(counts: Floats, last_class_years: float) -> LifeTable:
    """The last count is divided by the years that it spans, and kept as one final year."""
    standing = standing_ages(counts, last_class_years)
    changed = ~np.isclose(standing * _spans(len(counts), last_class_years), counts)
    standing = standing[standing > 0]
    surviving = standing / standing[0]
    return LifeTable(
        counts=counts[: len(standing)],
        surviving=surviving,
        survival=np.append(survival_between(standing), 0.0),
        years_left=np.cumsum(surviving[::-1])[::-1] / surviving,
        pooled=tuple(np.flatnonzero(changed).tolist()),
    )


def standing_ages(counts: Floats, last_class_years: float) -> Floats:
    """Dogs in each year of age, by isotonic regression: classes are pooled where counts rise."""
    spans = _spans(len(counts), last_class_years)
    falling = optimize.isotonic_regression(counts / spans, weights=spans, increasing=False)
    return np.asarray(falling.x)


def survival_between(standing: Floats) -> Floats:
    """The ratio of each class to the one before it, along the last axis."""
    younger, older = standing[..., :-1], standing[..., 1:]
    return np.divide(older, younger, out=np.zeros_like(older), where=younger > 0)


def steady_adult_survival(adult_ages: Floats) -> Estimate:
    """One yearly survival for all adults, from their ages in a population that is not growing.

    This is Chapman and Robson's estimate: each birthday after the first is a year survived, and
    each dog has one death ahead of it. Unlike a ratio of two classes, it is hardly moved by owners
    who round ages. There are at least two adults.
    """
    adults, birthdays = len(adult_ages), float(np.sum(np.floor(adult_ages) - 1))
    low, high = map(float, special.betaincinv(birthdays + 0.5, adults, [0.025, 0.975]))
    value = birthdays / (adults + birthdays - 1)
    return Estimate(value, min(low, value), max(high, value))


def _spans(classes: int, last_class_years: float) -> Floats:
    return np.append(np.ones(classes - 1), last_class_years)
