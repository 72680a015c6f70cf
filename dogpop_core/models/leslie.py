"""Growth implied by survival and fecundity at each age (Gsell et al. 2012, Table 5)."""

import math
from dataclasses import dataclass

import numpy as np

from dogpop_core.models.estimate import Floats


@dataclass(frozen=True)
class Leslie:
    matrix: Floats
    growth: float
    """λ, the factor by which the dogs multiply each year."""
    net_reproduction: float
    """R0, the daughters that a newborn female leaves."""
    generation_years: float
    stable_ages: Floats
    reproductive_values: Floats
    """Scaled to sum to one, as in the paper."""
    fecundity_elasticities: Floats
    survival_elasticities: Floats

    @property
    def intrinsic_rate(self) -> float:
        """r, the logarithm of λ."""
        return math.log(self.growth)


def leslie(fecundity: Floats, survival: Floats) -> Leslie | None:
    """`survival` has one entry fewer than `fecundity`. None if no female lives to breed."""
    daughters = float(net_reproduction(fecundity, survival))
    if daughters <= 0:
        return None
    factor = float(growth(fecundity, survival))
    ages = stable_ages(survival, np.asarray(factor))
    values = np.zeros(len(fecundity) + 1)
    for age, onward in reversed(list(enumerate(np.append(survival, 0.0)))):
        values[age] = (fecundity[age] + onward * values[age + 1]) / factor
    values = values[:-1] / values.sum()
    scale = factor * float(values @ ages)
    return Leslie(
        matrix=_matrix(fecundity, survival),
        growth=factor,
        net_reproduction=daughters,
        generation_years=float(generation_years(fecundity, survival, np.asarray(factor))),
        stable_ages=ages,
        reproductive_values=values,
        fecundity_elasticities=values[0] * fecundity * ages / scale,
        survival_elasticities=values[1:] * survival * ages[:-1] / scale,
    )


def growth(fecundity: Floats, survival: Floats) -> Floats:
    """λ for each row of rates.

    It is the eigenvalue with the largest real part. Multiplying by the matrix until the ages
    settle, as the paper did, never ends where females breed at one age only.
    """
    return np.asarray(np.linalg.eigvals(_matrix(fecundity, survival)).real.max(axis=-1))


def net_reproduction(fecundity: Floats, survival: Floats) -> Floats:
    """R0 for each row of rates."""
    return np.asarray(np.sum(_surviving(survival) * fecundity, axis=-1))


def generation_years(fecundity: Floats, survival: Floats, factor: Floats) -> Floats:
    """ln R0 / r for each row of rates, whose R0 is above nil and whose λ is `factor`."""
    daughters, steady = net_reproduction(fecundity, survival), np.isclose(factor, 1, rtol=1e-8)
    # In a steady population the quotient is 0/0, and tends to the mean age of mothers.
    ages = np.arange(fecundity.shape[-1]) + 1
    mothers_age = net_reproduction(fecundity * ages, survival) / daughters
    return np.where(steady, mothers_age, np.log(daughters) / np.log(np.where(steady, 2, factor)))


def stable_ages(survival: Floats, factor: Floats) -> Floats:
    """The share of dogs in each class once growth by `factor` is steady, for each row of rates."""
    dogs = _surviving(survival / factor[..., None])
    return np.asarray(dogs / dogs.sum(axis=-1, keepdims=True))


def _surviving(survival: Floats) -> Floats:
    return np.asarray(np.cumprod(np.insert(survival, 0, 1.0, axis=-1), axis=-1), float)


def _matrix(fecundity: Floats, survival: Floats) -> Floats:
    classes = fecundity.shape[-1]
    matrix = np.zeros((*fecundity.shape, classes))
    matrix[..., 0, :] = fecundity
    matrix[..., np.arange(1, classes), np.arange(classes - 1)] = survival
    return matrix
