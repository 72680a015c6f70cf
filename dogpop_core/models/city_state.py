"""The rates that drive the projection, the dogs that it holds, and the balance it starts from.

Every array ends in an axis of draws, so that all the draws run at once. The dogs also have an axis
of areas, which share the rates and exchange some adults.
"""

from dataclasses import dataclass, field

import numpy as np

from dogpop_core.models.estimate import Floats

ALL, IMMUNE, REMOVED = 0, 1, 2
INTACT, STERILISED = 0, 1
FEMALE, MALE = 0, 1

SMALL_PUPS, PUPS, JUVENILES, ADULTS = range(4)
AGES = (slice(0, 3), slice(3, 6), slice(6, 12), slice(12, None))
"""Each stage's age classes: the twelve months of the first year, and then years."""

FEW = 1e-9
"""Added to a number of dogs that divides, since a class can be empty."""
HIGHEST_PUP_SURVIVAL = 0.95
LOWEST_PUP_SURVIVAL = 0.005


@dataclass(frozen=True, eq=False)
class CityRates:
    """One value for each draw, unless it says otherwise. Any may be replaced between two runs."""

    pregnancy_rate: Floats
    """Litters per intact female a year."""
    season: Floats
    """[month, draw]: the share of a year's litters born in each calendar month."""
    good_years: Floats
    """[year, draw]: each year's litters against the usual. A longer run goes round again."""
    litter_size: Floats
    survival: Floats
    """The share of intact adult females that live through a year."""
    male_risk: Floats
    """An adult male's risk of death against an intact female's."""
    spay_survival_gain: Floats
    """The share of her risk of death that spaying takes away."""
    pup_ceiling: Floats
    """First-year survival on empty streets."""
    crowding_power: Floats
    """How sharply pup survival changes near capacity. At 1 it is Ricker's curve."""
    early_deaths: Floats
    """The share of the first year's risk that falls in its first three months."""
    growth: Floats
    """The yearly rise in the dogs that the city can hold."""
    arrivals: Floats
    """Intact adults that arrive in a year, as a share of the adults that the city can hold."""
    uncatchable: Floats
    """The share of dogs that the teams never catch."""
    immunity_years: Floats
    """How long a vaccination protects, on average. Infinite if it is for life."""
    preference: Floats
    """[3, draw]: how readily teams take an intact pup, juvenile or adult. Only ratios matter."""
    moving: Floats | float = 0
    """The share of adults that settle afresh in a year, in any area by the dogs that it holds."""
    monthly_reach: Floats | float = 0.3
    """The largest share of the catchable dogs that a plan can operate on in one month."""
    lactation_days: float = 42
    first_litter_months: int = 10
    last_litter_age: int = 7

    def adult_survival(self) -> Floats:
        """[sterilised, sex, draw]: the share of adults that live through a month."""
        month = self.survival ** (1 / 12)
        male = month**self.male_risk
        return np.array([[month, male], [month ** (1 - self.spay_survival_gain), male]])

    def first_year_risks(self) -> Floats:
        """[age, draw]: the share of the first year's risk that falls in each month of age."""
        return np.array([self.early_deaths / 3] * 3 + [(1 - self.early_deaths) / 9] * 9)


@dataclass(frozen=True, eq=False)
class State:
    """The city at the end of a month."""

    months_run: int
    """Months since the January in which the first run began."""
    dogs: Floats
    """[layer, sterilised, age, sex, area, draw]. The layers after ALL may be left out.

    REMOVED holds the dogs that would still be on the street had a plan not removed them. The dogs
    that cannot be caught are a share of those too, so removal does not make them fewer.
    """
    capacity: Floats
    """[area, draw]: the adults that each can hold, as a mean over the seasons."""
    swing: Floats
    """[month, draw]: a full city's adults at the end of each calendar month, against that mean."""
    pup_survival: Floats
    """First-year survival in a full city."""
    around: slice = field(default_factory=lambda: slice(None))
    """The draws that give the city around an area. Each is its own, unless sizes are tried."""

    def summed(self, by_area: Floats) -> Floats:
        """Anything that ends in [area, draw], over the city around each area."""
        return np.asarray(by_area[..., self.around].sum(axis=-2, keepdims=True), float)


def settle(rates: CityRates, capacity: Floats) -> State:
    """A full city of intact dogs at the end of December, in the balance that its rates give.

    The pup survival that just fills the city is found here, in monthly steps, because the yearly
    balance equation is wrong by up to a quarter when first litters come before a year of age.
    """
    growth, ages = (1 + rates.growth) ** (1 / 12), np.arange(12)
    # Dogs are counted against a capacity that grows, so growth acts on them as deaths do.
    kept = np.minimum(rates.adult_survival()[INTACT] / growth, 0.999)
    kept_for = kept ** np.arange(13)[:, None, None]
    year_kept = kept_for[12]
    lag = (ages[:, None] - ages) % 12

    # An adult moves up a year at the end of each December, and so out of breeding at last.
    years = year_kept ** np.arange(rates.last_litter_age)[:, None, None]
    in_last_year = (ages <= ages[:, None]) & (ages[:, None] < 11)
    breeding_years = years[:-1, FEMALE].sum(axis=0) + in_last_year[..., None] * years[-1, FEMALE]
    mothers_per_recruit = kept_for[lag, FEMALE] * breeding_years / 2

    vacancies = 24 / (1 / (1 - kept)).sum(axis=0)
    litters = rates.pregnancy_rate * rates.litter_size * rates.season / growth
    risk_by = np.cumsum(rates.first_year_risks(), axis=0) - rates.first_year_risks()
    shrunk_by = growth ** -ages[:, None]
    recruits, young = vacancies * rates.season, np.zeros((12, 12, 1))
    for _ in range(6):  # Mothers vary little with the season, so this settles at once.
        mothers = np.einsum("mjd,jd->md", mothers_per_recruit, recruits)
        mothers += young[:, rates.first_litter_months :].sum(axis=1) / 2
        births = litters * np.roll(mothers, 1, axis=0)
        needed = (vacancies - rates.arrivals) * growth**12 / births.sum(axis=0)
        pup_survival = np.clip(needed, LOWEST_PUP_SURVIVAL, HIGHEST_PUP_SURVIVAL)
        young = births[lag] * (pup_survival**risk_by * shrunk_by)
        recruits = births * pup_survival / growth**12 + rates.arrivals / 12
        recruits *= vacancies / recruits.sum(axis=0)

    last_years = np.einsum("mjsd,jd->msd", kept_for[lag], recruits / 2)
    dogs = np.zeros((2, 2, 13 + rates.last_litter_age, 2, recruits.shape[-1]))
    dogs[ALL, INTACT, :12] = young[11, :, None] / 2
    dogs[ALL, INTACT, 13:] = last_years[11] * years
    dogs[ALL, INTACT, -1] /= 1 - year_kept
    swing = (last_years / (1 - year_kept)).sum(axis=1)
    capacity = np.atleast_2d(capacity)
    return State(0, dogs[..., None, :] * capacity, capacity, swing, pup_survival)
