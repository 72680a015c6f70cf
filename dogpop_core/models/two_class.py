"""Intact and sterilised dogs competing for one street (Totton et al. 2010, equations 1 to 4).

    dD/dt = bD − nD − cD(D+N)        dN/dt = nD − cN(D+N)

Time is in years. Every number may be an array of draws.
"""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special
from scipy.optimize.elementwise import find_root

from dogpop_core.models.estimate import Estimate, Floats

SETTLED = 0.95
LONGEST_WAIT_YEARS = 100


class Stepping(StrEnum):
    """How the fit carries the first survey forward to the second."""

    YEARLY = "Yearly steps"
    CONTINUOUS = "Continuous"


@dataclass(frozen=True)
class ClassSizes:
    intact: Floats
    sterilised: Floats

    @classmethod
    def of(cls, total: ArrayLike, sterilised_share: ArrayLike) -> Self:
        dogs, share = np.asarray(total, float), np.asarray(sterilised_share, float)
        return cls(dogs * (1 - share), dogs * share)

    @property
    def total(self) -> Floats:
        return self.intact + self.sterilised

    @property
    def sterilised_share(self) -> Floats:
        return self.sterilised / self.total


@dataclass(frozen=True)
class TwoClassRates:
    births: Floats
    """b: pups a year for each intact dog."""
    sterilisation: Floats
    """n: surgeries a year for each intact dog."""
    crowding: Floats
    """c: times the number of dogs, the yearly rate of death."""

    @classmethod
    def of(cls, births: ArrayLike, sterilisation: ArrayLike, crowding: ArrayLike) -> Self:
        return cls(*(np.asarray(rate, float) for rate in (births, sterilisation, crowding)))

    def sterilising(self, rate: ArrayLike) -> Self:
        return replace(self, sterilisation=np.asarray(rate, float))

    @property
    def equilibrium(self) -> Floats:
        return np.maximum(0, (self.births - self.sterilisation) / self.crowding)

    @property
    def equilibrium_share(self) -> Floats:
        """The share of dogs that ends up sterilised."""
        return np.minimum(1, self.sterilisation / self.births)

    def holding(self, dogs: Floats) -> Floats:
        """The sterilisation rate whose equilibrium is `dogs`; nil if they would fall unaided."""
        return np.maximum(0, self.births - self.crowding * dogs)

    def intact_growth(self, dogs: ClassSizes) -> Floats:
        """The paper's E1. It is the growth rate of intact dogs, and not an eigenvalue."""
        return self.births - self.sterilisation - self.crowding * dogs.total


def advance(start: ClassSizes, rates: TwoClassRates, years: ArrayLike) -> ClassSizes:
    """The exact solution.

    Crowding kills both classes alike, so the dogs are those of the linear model without it,
    divided by one plus c times the dog-years that the linear model has lived.
    """
    time = np.asarray(years, float)
    # Past this exponent the dogs have long settled, and the exponential would overflow.
    growth = rates.births - rates.sterilisation
    time = np.minimum(time, 500 / np.maximum(growth, 1e-9))
    exponent = growth * time
    intact_years = start.intact * time * special.exprel(exponent)
    pup_years = rates.births * start.intact * time**2 * special.hyp1f1(1, 3, exponent) / 2
    thinning = 1 + rates.crowding * (start.total * time + pup_years)
    return ClassSizes(
        start.intact * np.exp(exponent) / thinning,
        (start.sterilised + rates.sterilisation * intact_years) / thinning,
    )


def advance_yearly(start: ClassSizes, rates: TwoClassRates, years: float) -> ClassSizes:
    """Euler's steps of about a year, as in the paper. No class falls below nothing."""
    steps, dogs = _steps(years), start
    for _ in range(steps):
        operated = rates.sterilisation * dogs.intact - rates.crowding * dogs.total * dogs.sterilised
        dogs = ClassSizes(
            np.maximum(0, dogs.intact * (1 + rates.intact_growth(dogs) * years / steps)),
            np.maximum(0, dogs.sterilised + operated * years / steps),
        )
    return dogs


def fit(
    first: ClassSizes, second: ClassSizes, years: float, births: ArrayLike, stepping: Stepping
) -> TwoClassRates:
    """The n and c that carry the first survey to the second; both surveys hold intact dogs.

    Where sterilised dogs fell faster than they would with no surgery, n is nil and c matches the
    intact dogs. Where the dogs rose faster than births allow, n and c are NaN.
    """
    forward = advance_yearly if stepping is Stepping.YEARLY else advance
    known = np.broadcast_arrays(
        np.asarray(births, float), first.intact, first.sterilised, second.intact, second.sterilised
    )

    def end(rate: Floats, crowding: Floats, *case: Floats) -> ClassSizes:
        return forward(ClassSizes(case[1], case[2]), TwoClassRates(case[0], rate, crowding), years)

    def spare_intact(crowding: Floats, rate: Floats, *case: Floats) -> Floats:
        return end(rate, crowding, *case).intact / case[3] - 1

    def crowding_for(rate: Floats, *case: Floats) -> Floats:
        """The c that leaves as many intact dogs as were seen; nil if even that leaves too few."""
        most = (1 + case[0] * years) ** 2 * np.exp(case[0] * years) / (case[3] * years)
        found = find_root(
            spare_intact,
            (np.zeros_like(most), most),
            args=(rate, *case),
            tolerances={"fatol": 1e-10},
        )
        return np.where(found.success, found.x, 0.0)

    def surplus(rate: Floats, *case: Floats) -> Floats:
        return end(rate, crowding_for(rate, *case), *case).sterilised - case[4]

    # With no deaths at all, surgery alone must explain what happened to the intact dogs.
    change, step = second.intact / first.intact, years / _steps(years)
    if stepping is Stepping.YEARLY:
        fastest = known[0] - (change ** (step / years) - 1) / step
    else:
        fastest = known[0] - np.log(change) / years
    found = find_root(surplus, (0.0, fastest), args=tuple(known), tolerances={"xatol": 1e-8})
    rate = np.where(found.f_bracket[0] * found.f_bracket[1] <= 0, found.x, np.nan)
    rate = np.where(surplus(np.zeros_like(fastest), *known) >= 0, 0.0, rate)
    crowding = crowding_for(np.nan_to_num(rate), *known)
    fitted = (fastest > 0) & np.isfinite(rate) & (crowding > 0)
    return TwoClassRates(
        known[0], np.where(fitted, rate, np.nan), np.where(fitted, crowding, np.nan)
    )


def years_to_settle(start: ClassSizes, rates: TwoClassRates) -> float | None:
    """When the total comes within 5% of its whole change for good; None if not in a century."""
    years = np.linspace(0, LONGEST_WAIT_YEARS, 12 * LONGEST_WAIT_YEARS + 1)
    gaps = np.abs(advance(start, rates, years).total - rates.equilibrium)
    # A change too small to notice must not make the wait look long.
    unsettled = np.flatnonzero(gaps > (1 - SETTLED) * max(gaps[0], 0.2 * float(start.total)))
    if len(unsettled) == 0:
        return 0.0
    return None if unsettled[-1] == len(years) - 1 else float(years[unsettled[-1] + 1])


def eigenvalues(dogs: ClassSizes, rates: TwoClassRates) -> tuple[complex, complex]:
    """Of the Jacobian at `dogs`."""
    crowding = rates.crowding
    jacobian = [
        [rates.intact_growth(dogs) - crowding * dogs.intact, -crowding * dogs.intact],
        [
            rates.sterilisation - crowding * dogs.sterilised,
            -crowding * (dogs.total + dogs.sterilised),
        ],
    ]
    first, second = np.linalg.eigvals(np.array(jacobian, float))
    return complex(first), complex(second)


def sensitivity(start: ClassSizes, rates: TwoClassRates, years: Floats) -> dict[str, Floats]:
    """For each rate, the per cent change in dogs at `years` when that rate rises by 1%."""
    usual = advance(start, rates, years).total
    nudged = {name: replace(rates, **{name: rate * 1.01}) for name, rate in vars(rates).items()}
    return {
        name: 100 * (advance(start, each, years).total / usual - 1) for name, each in nudged.items()
    }


def beta_share(events: float, dogs: float) -> Estimate:
    """The paper's posterior Beta(k+1, n−k+1), from a uniform prior, about its mean."""
    low, high = map(float, special.betaincinv(events + 1, dogs - events + 1, [0.025, 0.975]))
    return Estimate((events + 1) / (dogs + 2), low, high)


def _steps(years: float) -> int:
    return max(1, round(years))
