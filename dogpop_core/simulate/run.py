"""Run a simulated city from before its programme to after its books, keeping the truth."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogpop_core.models.estimate import Floats
from dogpop_core.simulate.city import City
from dogpop_core.simulate.dogs import MONTH, YEAR, Dogs, Flags, Indices, Streets
from dogpop_core.simulate.teams import FieldTeams
from dogpop_core.simulate.work import attention

SETTLING_YEARS = 6
_BY_AREA = ("adults", "females_sterilised", "spays", "castrations")


@dataclass(frozen=True, eq=False)
class Simulation:
    city: City
    books: dict[str, pd.DataFrame]
    """Surgeries, recaptures, street counts and any list of areas, as `Records.of` takes them."""
    truth: pd.DataFrame
    """By month: pups_born, dogs removed, and the street at the month's end.

    Of the dogs a year old or more: adults, adults_sterilised, females_sterilised and
    males_sterilised. Of any age: dogs, the share vaccinated and still immune, and dogs_about
    without those still in the den. Of the dogs that this city's counters take as grown, which
    may include juveniles: grown, grown_females, grown_sterilised, grown_females_sterilised and
    lactating (a share of the grown females).
    """
    survival: float
    """The yearly survival that spayed adult females really had while the books were kept."""
    by_area: dict[str, pd.DataFrame]
    """Months down and areas across: adults, females_sterilised, spays and castrations."""

    @property
    def yearly(self) -> pd.DataFrame:
        """The truth as means over each calendar year."""
        return self.truth.groupby(pd.DatetimeIndex(self.truth.index).year).mean()


def simulate(city: City, plan: tuple[ArrayLike, ArrayLike] | None = None) -> Simulation:
    """After the books the teams carry on as lately, unless there is a `plan`.

    That is the spays and the castrations to try for in a month, by area or by month and area. What
    an area cannot supply is not made up elsewhere.
    """
    rng = np.random.default_rng(city.seed)
    opening, closing = -12 * city.years_before, 12 * city.years
    numbers = np.arange(opening - 12 * SETTLING_YEARS, closing + 12 * city.years_after + 1)
    months = np.datetime64(f"{city.first_year}-01") + numbers
    days = months.astype("datetime64[D]").astype(int).tolist()
    streets = Streets(city, rng, days[0], opening_day=days[12 * SETTLING_YEARS])
    teams = FieldTeams(city, rng)
    efforts = np.array([city.spays_per_month, city.castrations_per_month], float)
    done: list[list[int]] = []
    truth, local, at_risk, survived = [], [], 0, 0
    areas = len(city.areas)
    planned = [
        np.broadcast_to(np.asarray(each, float), (12 * city.years_after, areas))
        for each in plan or ()
    ]

    for month, (first_day, end) in zip(numbers.tolist(), pairwise(days), strict=False):
        dogs, on_the_books = streets.dogs, 0 <= month < closing
        if on_the_books:
            _observe(city, teams, dogs, month, first_day, end)
        where = np.ones(areas) if city.teams_move and month >= closing else attention(city, month)
        if month < closing:
            usual = efforts * _keenness(city, rng, month - opening)
        elif planned:
            usual, where = np.array([each[month - closing] for each in planned]), np.ones(areas)
        else:
            usual = np.mean(done[-12:], axis=0)
        wanted = np.asarray(rng.poisson(usual))
        pages = [
            teams.operate(dogs, first_day, end, female, count, where)
            for female, count in zip((True, False), wanted, strict=True)
            if month >= opening
        ]
        if on_the_books:
            done.append([len(page["date"]) for page in pages])
            for page in pages:
                teams.record("surgeries", page)
            at_risk += _spayed_adults(dogs, first_day)
        removed = teams.other_work(dogs, first_day, month) if month >= closing else 0
        pups_born = streets.live(first_day, end)
        if on_the_books:
            survived += _spayed_adults(streets.dogs, first_day)
        if month >= 0:
            in_month = {"pups_born": pups_born, "removed": removed}
            truth.append(_census(city, streets.dogs, end) | in_month)
            work = [np.bincount(page["area"], minlength=areas) for page in pages]
            local.append([*_area_census(streets.dogs, end, areas), *work])

    index = pd.DatetimeIndex(months[:-1][numbers[:-1] >= 0])
    survival = (survived / at_risk) ** 12 if at_risk else city.survival
    by_area = {
        name: pd.DataFrame(np.array(rows), index, [area.name for area in city.areas])
        for name, rows in zip(_BY_AREA, zip(*local, strict=True), strict=True)
    }
    return Simulation(city, teams.books(), pd.DataFrame(truth, index), survival, by_area)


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


def _area_census(dogs: Dogs, day: int, areas: int) -> tuple[Indices, Floats]:
    adult = dogs.born <= day - YEAR
    adults, females, spayed = (
        np.bincount(dogs.area[which], minlength=areas)
        for which in (adult, adult & dogs.female, adult & dogs.female & (dogs.tattoo > 0))
    )
    return adults, spayed / np.maximum(females, 1)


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
        "vaccinated": float(np.mean(dogs.immune_until > day)),
        "dogs_about": int(np.count_nonzero(dogs.born < day - MONTH)),
        "grown": float(grown.sum()),
        "grown_females": float(grown_females.sum()),
        "grown_sterilised": share(notched, grown),
        "grown_females_sterilised": share(notched, grown_females),
        "lactating": share(~notched & (day - dogs.whelped < city.lactation_days), grown_females),
    }
