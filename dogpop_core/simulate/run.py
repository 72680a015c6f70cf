"""Run a simulated city from before its programme to after its books, keeping the truth."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from dogpop_core.models.estimate import Floats
from dogpop_core.simulate.city import City
from dogpop_core.simulate.dogs import MONTH, YEAR, Dogs, Flags, Streets
from dogpop_core.simulate.teams import FieldTeams

SETTLING_YEARS = 6


@dataclass(frozen=True, eq=False)
class Simulation:
    city: City
    books: dict[str, pd.DataFrame]
    """Surgeries, recaptures and street counts, as `Records.of` takes them."""
    truth: pd.DataFrame
    """By month: pups_born, and the street at the month's end.

    Of the dogs a year old or more: adults, adults_sterilised, females_sterilised and
    males_sterilised. Of any age: dogs, and dogs_about without those still in the den. Of the dogs
    that this city's counters take as grown, which may include juveniles: grown, grown_females,
    grown_sterilised, grown_females_sterilised and lactating (a share of the grown females).
    """
    survival: float
    """The yearly survival that spayed adult females really had while the books were kept."""

    @property
    def yearly(self) -> pd.DataFrame:
        """The truth as means over each calendar year."""
        return self.truth.groupby(pd.DatetimeIndex(self.truth.index).year).mean()


def simulate(city: City) -> Simulation:
    rng = np.random.default_rng(city.seed)
    opening, closing = -12 * city.years_before, 12 * city.years
    numbers = np.arange(opening - 12 * SETTLING_YEARS, closing + 12 * city.years_after + 1)
    months = np.datetime64(f"{city.first_year}-01") + numbers
    days = months.astype("datetime64[D]").astype(int).tolist()
    streets = Streets(city, rng, days[0], opening_day=days[12 * SETTLING_YEARS])
    teams = FieldTeams(city, rng)
    efforts = np.array([city.spays_per_month, city.castrations_per_month], float)
    done: list[list[int]] = []
    truth, at_risk, survived = [], 0, 0

    for month, (first_day, end) in zip(numbers.tolist(), pairwise(days), strict=False):
        dogs, on_the_books = streets.dogs, 0 <= month < closing
        if on_the_books:
            _observe(city, teams, dogs, month, first_day, end)
        if month >= closing:
            usual = np.mean(done[-12:], axis=0)
        else:
            usual = efforts * _keenness(city, rng, month - opening)
        wanted = rng.poisson(usual, 2)
        pages = [
            teams.operate(dogs, first_day, end, female, count)
            for female, count in zip((True, False), wanted.tolist(), strict=True)
            if month >= opening
        ]
        if on_the_books:
            done.append([len(page["date"]) for page in pages])
            for page in pages:
                teams.record("surgeries", page)
            at_risk += _spayed_adults(dogs, first_day)
        pups_born = streets.live(first_day, end)
        if on_the_books:
            survived += _spayed_adults(streets.dogs, first_day)
        if month >= 0:
            truth.append(_census(city, streets.dogs, end) | {"pups_born": pups_born})

    index = pd.DatetimeIndex(months[:-1][numbers[:-1] >= 0])
    survival = (survived / at_risk) ** 12 if at_risk else city.survival
    return Simulation(city, teams.books(), pd.DataFrame(truth, index), survival)


def _observe(
    city: City, teams: FieldTeams, dogs: Dogs, month: int, first_day: int, end: int
) -> None:
    if month % 12 + 1 in city.count_months:
        teams.record("street_counts", teams.count(dogs, first_day))
    if city.tattoos_read_from is not None and month >= 12 * city.tattoos_read_from:
        teams.record("recaptures", teams.recapture(dogs, first_day, end))


def _keenness(city: City, rng: np.random.Generator, months_run: int) -> float:
    """This month's effort against the usual."""
    if months_run < 0:
        return 0
    built_up = np.interp(months_run, [0, 24], [city.first_year_effort, 1])
    return float(built_up * rng.lognormal(-(city.effort_sd**2) / 2, city.effort_sd))


def _spayed_adults(dogs: Dogs, day: int) -> int:
    return int(np.count_nonzero(dogs.female & (dogs.tattoo > 0) & (dogs.born <= day - YEAR)))


def _census(city: City, dogs: Dogs, day: int) -> dict[str, float]:
    adult, notched = dogs.born <= day - YEAR, dogs.tattoo > 0
    juvenile = ~adult & (dogs.born <= day - city.juvenile_months * MONTH)
    grown = adult + city.juveniles_counted * juvenile
    grown_females = grown * dogs.female

    def share(which: Flags, among: Flags | Floats) -> float:
        return float((among * which).sum() / max(among.sum(), 1))

    return {
        "adults": int(np.count_nonzero(adult)),
        "adults_sterilised": share(notched, adult),
        "females_sterilised": share(notched, adult & dogs.female),
        "males_sterilised": share(notched, adult & ~dogs.female),
        "dogs": len(dogs),
        "dogs_about": int(np.count_nonzero(dogs.born < day - MONTH)),
        "grown": float(grown.sum()),
        "grown_females": float(grown_females.sum()),
        "grown_sterilised": share(notched, grown),
        "grown_females_sterilised": share(notched, grown_females),
        "lactating": share(~notched & (day - dogs.whelped < city.lactation_days), grown_females),
    }
