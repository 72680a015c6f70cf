"""The dogs of a simulated city, one by one: births, arrivals and deaths.

This shares no equation with the projection, so that it can put the projection to the test. Days
are counted from 1 January 1970.
"""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np
from numpy.typing import NDArray

from dogpop_core.models.estimate import Floats
from dogpop_core.simulate.city import City

YEAR = 365.25
MONTH = YEAR / 12

Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]


@dataclass
class Dogs:
    """Each array has an entry for every living dog."""

    born: Floats
    female: Flags
    area: Indices
    boldness: Floats
    """How easily it is caught. Zero for a dog that never is."""
    tattoo: Indices
    """Zero until it is sterilised."""
    due: Floats
    """The day of a female's next chance of a litter. Each season brings one."""
    season: Indices
    """The year of the season to which that day belongs, counted from 1970."""
    carrying: Flags
    """Whether she will whelp on that day."""
    whelped: Floats
    immune_until: Floats
    dying: Flags
    """It leaves the street at the clinic this month: put to sleep, dead, adopted or removed."""

    def __len__(self) -> int:
        return len(self.born)

    def renewed(self, survivors: Indices, newcomers: Self) -> Self:
        columns = ((getattr(self, f.name), getattr(newcomers, f.name)) for f in fields(self))
        return type(self)(*(np.concatenate([old[survivors], new]) for old, new in columns))


class Streets:
    """The living dogs, and what nature does to them from month to month."""

    def __init__(self, city: City, rng: np.random.Generator, first_day: float, opening_day: float):
        self._city, self._rng, self._opening_day = city, rng, opening_day
        sizes = np.array([area.size for area in city.areas])
        self._area_shares = sizes / sizes.sum()
        self._pull = np.zeros((len(sizes), len(sizes)))
        for number, area in enumerate(city.areas):
            reachable = list(area.neighbours or [number])
            self._pull[number, reachable] = sizes[reachable] / sizes[reachable].sum()
        # Years have a generator of their own, so that they do not depend on the length of the run.
        weather = np.random.default_rng([city.seed, 1]).standard_normal((2, 200))
        self._pregnancy_by_year = city.pregnancy_rate + city.pregnancy_rate_sd * weather[0]
        self._risk_by_year = np.exp(city.survival_sd * weather[1])
        risk = -np.log(city.survival) * (1 + city.male_risk) / 2 + np.log1p(city.growth)
        recruits = max(risk - city.arrivals, 0.02) / (city.pregnancy_rate * city.litter / 2)
        self._crowding_cost = max(city.pup_ceiling / recruits - 1, 0.05)
        founders = round(float(self._capacity(first_day).sum()) * (1 + risk))
        self.dogs = self._newcomers(
            first_day - YEAR * rng.exponential(1 / risk, founders), self._areas(founders), first_day
        )

    def live(self, first_day: float, end: float) -> int:
        """Pass one month, and return the number of pups born in it."""
        dogs, rng = self.dogs, self._rng
        spared = rng.random(len(dogs)) > self._monthly_risk(first_day, end)
        survivors = np.flatnonzero(spared & ~dogs.dying)
        birthdays, birthplaces = self._whelp(end)
        arriving = rng.poisson(self._city.arrivals * self._capacity(end).sum() / 12)
        newcomers = self._newcomers(
            np.concatenate([birthdays, end - YEAR * (1 + rng.exponential(1.5, arriving))]),
            np.concatenate([birthplaces, self._areas(arriving)]),
            end,
        )
        movers = rng.integers(len(dogs), size=rng.binomial(len(dogs), self._city.moving / 12))
        dogs.area[movers] = self._destinations(dogs.area[movers])
        self.dogs = dogs.renewed(survivors, newcomers)
        return len(birthdays)

    def _capacity(self, day: float) -> Floats:
        grown: float = (1 + self._city.growth) ** ((day - self._opening_day) / YEAR)
        return np.asarray(self._city.adults * grown * self._area_shares, float)

    def _areas(self, count: int) -> Indices:
        return self._rng.choice(len(self._area_shares), count, p=self._area_shares)

    def _destinations(self, homes: Indices) -> Indices:
        if not any(area.neighbours for area in self._city.areas):
            return self._areas(len(homes))
        return np.asarray(self._rng.multinomial(1, self._pull[homes]).argmax(axis=1), np.intp)

    def _monthly_risk(self, first_day: float, end: float) -> Floats:
        city, dogs = self._city, self.dogs
        years = ((first_day + end) / 2 - dogs.born) / YEAR
        # Ageing turns about 3.5 years, which keeps the adults' mean risk near the stated one.
        risk: Floats = 1 + city.ageing * (years - 3.5)
        risk *= np.where(dogs.female, np.where(dogs.tattoo, city.spayed_risk, 1), city.male_risk)
        risk *= (1 - city.survival ** (1 / 12)) * self._risk_by_year[int(end // YEAR)]

        young = np.flatnonzero(years < 1)
        mouths = np.bincount(dogs.area[years > 0.75], minlength=len(city.areas))
        crowding = mouths / (1.1 * self._capacity(end))
        first_year = city.pup_ceiling / (1 + self._crowding_cost * crowding**city.crowding_power)
        weights = np.where(years[young] < 0.25, city.newborn_risk, 1)
        # A pup is safe in the month of its birth, so 11.5 months share out its first year's risk.
        risk[young] = 1 - first_year[dogs.area[young]] ** (weights / (2.5 * city.newborn_risk + 9))
        return risk

    def _whelp(self, end: float) -> tuple[Floats, Indices]:
        """The birthday and area of each pup born before `end`."""
        dogs = self.dogs
        due = np.flatnonzero(dogs.due < end)
        mothers = due[dogs.carrying[due]]
        dogs.whelped[mothers] = dogs.due[mothers]
        litters = 1 + self._rng.poisson(self._city.litter - 1, len(mothers))
        pups = np.repeat(dogs.due[mothers], litters), np.repeat(dogs.area[mothers], litters)
        dogs.season[due] += 1
        self._mate(dogs, due)
        return pups

    def _mate(self, dogs: Dogs, females: Indices) -> None:
        """Settle whether and when each of these females whelps in her coming season."""
        city, rng, seasons = self._city, self._rng, dogs.season[females]
        late = (rng.normal(0, city.whelping_sd_days, len(females)) + YEAR / 2) % YEAR - YEAR / 2
        dogs.due[females] = seasons * YEAR + city.whelping_day - 0.5 + late
        dogs.carrying[females] = (
            (rng.random(len(females)) < self._pregnancy_by_year[seasons])
            & (dogs.due[females] - dogs.born[females] > city.first_litter_months * MONTH)
            & (dogs.tattoo[females] == 0)
        )

    def _newcomers(self, born: Floats, area: Indices, today: float) -> Dogs:
        city, rng, count = self._city, self._rng, len(born)
        catchable = rng.random(count) >= city.uncatchable
        dogs = Dogs(
            born=born,
            female=rng.random(count) < 0.5,
            area=area,
            boldness=rng.lognormal(0, city.boldness_sd, count) * catchable,
            tattoo=np.zeros(count, np.intp),
            due=np.full(count, np.inf),
            season=np.full(count, round((today - city.whelping_day) / YEAR), np.intp),
            carrying=np.zeros(count, np.bool_),
            whelped=np.full(count, -np.inf),
            immune_until=np.full(count, -np.inf),
            dying=np.zeros(count, np.bool_),
        )
        self._mate(dogs, np.flatnonzero(dogs.female))
        missed = np.flatnonzero(dogs.due < today)
        dogs.season[missed] += 1
        self._mate(dogs, missed)
        return dogs
