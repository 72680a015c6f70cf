"""What breeding and survival imply for pups and for lifespan (Reece et al. 2008)."""

from typing import TypeVar

from dogpop_core.models.estimate import Floats

X = TypeVar("X", float, Floats)


def first_year_survival(
    survival: X, fecundity: X, growth: float, last_litter_age: float, first_litter_age: float = 1
) -> X:
    """The paper's balance equation, for a population at a capacity that grows by `growth` a year.

    `fecundity` is female pups per female a year. It holds before a programme has thinned the dogs.
    """
    ratio = survival / growth
    # The paper's quotient is this sum, which stays finite where survival equals growth.
    breeding_years = sum(
        (ratio**age for age in range(round(first_litter_age) - 1, round(last_litter_age))),
        start=0 * ratio,
    )
    return 1 / (fecundity * breeding_years)


def lifespan_at_one(survival: X) -> X:
    """Expected age at death of a one-year-old, with deaths at mid-year."""
    return 1.5 + survival / (1 - survival)


def lifespan_at_birth(survival: X, first_year: X) -> X:
    return 0.5 * (1 - first_year) + first_year * lifespan_at_one(survival)
