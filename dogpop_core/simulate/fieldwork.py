"""Simulated surveys of street dogs and owned dogs: for the demo, and as known truth for tests."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd

SEED = 2010
SURVEYED_SHARE = 0.05
OWNED_COLLARED, OWNED_UNCOLLARED = 940, 290

DEMO_SETTINGS = {
    "surveyed_share": str(SURVEYED_SHARE),
    "town_people": "800000",
    "official_dogs": "5200",
    "census_areas": "all",
    "owned_collared": str(OWNED_COLLARED),
    "owned_uncollared": str(OWNED_UNCOLLARED),
}


def mark_resight(
    rng: np.random.Generator,
    dogs: int,
    first_day: date,
    *,
    area: str = "",
    days: int = 5,
    chance_seen: float = 0.45,
    notched_share: float = 0.5,
    juvenile_share: float = 0.1,
    two_teams: bool = False,
) -> pd.DataFrame:
    """Daily tallies of a closed area. With two teams the counters walk behind the markers."""
    notched, male, juvenile = rng.random((3, dogs)) < [[notched_share], [0.55], [juvenile_share]]
    marked, rows = np.zeros(dogs, bool), []
    for day in range(days):
        seen = rng.random(dogs) < chance_seen
        met = rng.random(dogs) < chance_seen if two_teams else seen
        counted = {
            "seen": seen,
            "marked_seen": seen & (marked | met if two_teams else marked),
            "newly_marked": met & ~marked,
            "notched": seen & notched,
            "males": seen & male,
            "females": seen & ~male,
            "juveniles": seen & juvenile,
            "adults": seen & ~juvenile,
        }
        marked |= met
        tallies = {name: int(which.sum()) for name, which in counted.items()}
        rows.append({"area": area, "date": first_day + timedelta(day), "day": day + 1, **tallies})
    return pd.DataFrame(rows)


def households(
    rng: np.random.Generator, owning_share: Mapping[str, float], per_area: int
) -> pd.DataFrame:
    """Households of 4.3 people on average, whose owners keep 1.5 dogs on average."""
    shares = np.repeat(list(owning_share.values()), per_area)
    owners = rng.random(len(shares)) < shares
    return pd.DataFrame(
        {
            "dogs": owners * (1 + rng.poisson(0.5, len(shares))),
            "people": 1 + rng.poisson(3.3, len(shares)),
            "area": np.repeat(list(owning_share), per_area),
        }
    )


@dataclass(frozen=True)
class OwnedDogTruth:
    """A steady population: each female leaves one daughter on average."""

    survival: float = 0.68
    litters_a_year: float = 0.55
    litter_size: float = 5.4
    pups_alive: float = 0.55
    """The share of the last twelve months' pups that are still alive on the day of asking."""

    @property
    def first_year_survival(self) -> float:
        return (1 - self.survival) / (self.litters_a_year * self.litter_size / 2)


def questionnaire(rng: np.random.Generator, dogs: int, truth: OwnedDogTruth) -> pd.DataFrame:
    """Owners' answers about their dogs. Half of the pups under three months are left unsexed."""
    adults_per_pup = truth.first_year_survival / (1 - truth.survival) / truth.pups_alive
    adult = rng.random(dogs) < adults_per_pup / (1 + adults_per_pup)
    years = np.minimum(adult * rng.geometric(1 - truth.survival, dogs), 16)
    age = years + rng.integers(0, 12, dogs) / 12
    female = rng.random(dogs) < 0.5
    litters = (adult & (rng.random(dogs) < truth.litters_a_year)) * 1.0
    sex = pd.Series(np.where(female, "female", "male"))
    return pd.DataFrame(
        {
            "sex": sex.mask((age < 0.25) & (rng.random(dogs) < 0.5)),
            "age": age.round(2),
            "litters_last_year": np.where(female & (age >= 0.25), litters, np.nan),
            "last_litter_size": np.where(
                female * litters > 0, 1 + rng.poisson(truth.litter_size - 1, dogs), np.nan
            ),
            "vaccinated": (age >= 0.25) & (rng.random(dogs) < 0.7),
            "confined": rng.random(dogs) < np.where(adult, 0.6, 0.5),
        }
    )


@dataclass(frozen=True)
class Collaring:
    """The dogs of one neighbourhood after a campaign."""

    ownerless_per_owned: float
    collared: int = OWNED_COLLARED
    uncollared: int = OWNED_UNCOLLARED
    collared_confined: float = 0.35
    uncollared_confined: float = 0.52
    collars_lost: float = 0.14
    chance_seen: float = 0.2


def transects(
    rng: np.random.Generator, truth: Collaring, first_day: date, passes: int = 4, area: str = ""
) -> pd.DataFrame:
    """Two passes a day. Each dog that is out has the same chance of being seen on each."""
    out = rng.binomial(truth.collared, 1 - truth.collared_confined, passes)
    lost = rng.binomial(out, truth.collars_lost)
    others = rng.binomial(truth.uncollared, 1 - truth.uncollared_confined, passes)
    ownerless = round(truth.ownerless_per_owned * (truth.collared + truth.uncollared))
    return pd.DataFrame(
        {
            "date": [first_day + timedelta(each // 2) for each in range(passes)],
            "area": area,
            "collared": rng.binomial(out - lost, truth.chance_seen),
            "uncollared": rng.binomial(lost + others + ownerless, truth.chance_seen),
        }
    )


def campaign(rng: np.random.Generator, dogs: int, first_day: date, area: str) -> pd.DataFrame:
    """Two days at a central point, then six from door to door."""
    shares = [0.42, 0.3, *[0.28 / 6] * 6]
    return pd.DataFrame(
        {
            "date": [first_day + timedelta(day) for day in range(len(shares))],
            "dogs": rng.multinomial(dogs, shares),
            "area": area,
            "campaign": ["Central point"] * 2 + ["Door to door"] * 6,
        }
    )


def demo_fieldwork(
    city_adults: float,
    areas: Sequence[str],
    last_year: int,
    street: Mapping[int, tuple[float, float]] | None = None,
) -> dict[str, pd.DataFrame]:
    """Tables of each kind of fieldwork, to be read with `DEMO_SETTINGS`.

    One block in each of five areas is surveyed in October of each year of `street`, which gives the
    city's adults and their notched share then. Without it there are two surveys, two years apart,
    of a slowly falling population that ends at `city_adults`.
    """
    rng = np.random.default_rng(SEED)
    street = street or {last_year - 2: (1.1 * city_adults, 0.52), last_year: (city_adults, 0.58)}
    blocks = [f"{area} block" for area in areas[:5]]
    sizes = rng.uniform(0.7, 1.3, len(blocks))
    juveniles = 0.1
    surveys = [
        mark_resight(
            rng,
            round(adults * SURVEYED_SHARE * size / sizes.sum() / (1 - juveniles)),
            date(year, 10, 1 + 5 * index),
            area=block,
            notched_share=notched,
            juvenile_share=juveniles,
        )
        for year, (adults, notched) in street.items()
        for index, (block, size) in enumerate(zip(blocks, sizes, strict=True))
    ]
    # A stream of their own, so that the owned dogs stay the same whatever the street's are.
    rng = np.random.default_rng(SEED + 1)
    colony = f"{areas[0]} colony"
    return {
        "mark_resight": pd.concat(surveys, ignore_index=True),
        "households": households(rng, {area: rng.uniform(0.04, 0.11) for area in areas}, 400),
        "owned_dogs": questionnaire(rng, 420, OwnedDogTruth()),
        "vaccinations": campaign(rng, OWNED_COLLARED, date(last_year, 8, 12), colony),
        "transects": transects(rng, Collaring(0.3), date(last_year, 8, 22), area=colony),
    }
