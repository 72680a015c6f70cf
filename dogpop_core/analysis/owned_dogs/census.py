"""How many dogs have owners, from a survey of households."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.analysis.gaps import Loss, open_gaps, too_many, usable_answers
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.models.census import Ownership, census
from dogpop_core.models.combining import product
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.scaling import scale_factor
from dogpop_core.records.schema.areas import area_key, natural_order
from dogpop_core.settings import Settings
from dogpop_core.settings import owned_dogs as known

FEWEST_SAMPLED_AREAS = 10


class ScalingObstacle(Enum):
    """Why a census is not scaled to the town."""

    NO_TOWN_SIZE = auto()
    TOWN_TOO_SMALL = auto()
    NO_DOGS = auto()


@dataclass(frozen=True)
class TownScaling:
    by_people: bool
    """Else by households. `visited` and `town` count the one or the other."""
    visited: float
    town: float
    widened: bool
    """The range allows for the rest of the town differing from a few areas."""


@dataclass(frozen=True)
class Census:
    pooled: Ownership
    by_area: Mapping[str, Ownership]
    town_dogs: Estimate | None
    scaling: TownScaling | ScalingObstacle
    km2: Mapping[str, float]
    """By area where it is known, and under "" for the whole census."""
    unknown_areas: list[str]
    """Those that were given an extent and are not in the census."""
    official_dogs: float | None
    sampled_areas: int
    """How many whole areas were resampled for the pooled limits, or 0 if households were."""
    lost_areas: Mapping[str, Loss] = field(default_factory=dict)
    adults: int | None = None
    """The dogs counted that are not pups, if the households said."""

    @property
    def surveyed_dogs(self) -> Estimate:
        """The dogs counted, with the range that as many other households might have given."""
        return self.pooled.dogs_per_household.scaled(self.pooled.households)

    def as_json(self) -> dict[str, Any]:
        def section(area: str, group: Ownership) -> dict[str, Any]:
            return {
                "households": group.households,
                "people": group.people,
                "dogs": group.dogs,
                "owning_share": group.owning_share,
                "people_per_dog": group.people_per_dog,
                "dogs_per_household": group.dogs_per_household,
                "dogs_per_km2": group.density(self.km2.get(area)),
            }

        areas = [
            {"area": area} | section(area, each) for area, each in self.by_area.items() if area
        ]
        return section("", self.pooled) | {
            "adults": self.adults,
            "town_dogs": self.town_dogs,
            "areas": areas,
        }


@once
def readable_households(programme: Programme) -> tuple[pd.DataFrame, Loss]:
    return usable_answers(programme, "households", ("people", "pups"))


@once
def household_census(programme: Programme) -> Census | None:
    table, choice = readable_households(programme)[0], programme.settings[known.CENSUS_AREAS]
    if table.empty:
        return None
    areas = {
        str(area): (rows["dogs"].to_numpy(float), rows["people"].to_numpy(float, na_value=np.nan))
        for area, rows in table.groupby("area")
    }
    names = sorted(areas, key=natural_order)
    sampled = len(areas) > 1 and (
        choice == "sampled" or (choice == "auto" and len(areas) >= FEWEST_SAMPLED_AREAS)
    )
    pooled, each = census([areas[name] for name in names], areas_sampled=sampled)
    by_area = dict(zip(names, each, strict=True))
    found = census_of(pooled, by_area, programme.settings, sampled=sampled)
    lost = open_gaps(programme).of("households").by_area(table)
    shown = {area: each for area, each in by_area.items() if area not in lost}
    return replace(found, by_area=shown, lost_areas=lost, adults=_adults(table))


def _adults(table: pd.DataFrame) -> int | None:
    """A blank may mean no pups or no answer, so nearly every owner must have said."""
    owners = table[table["dogs"] > 0]
    told = owners["pups"].count()
    if not told or too_many(len(owners) - told, told):
        return None
    return int((owners["dogs"] - owners["pups"].fillna(0)).clip(lower=0).sum())


def census_of(
    pooled: Ownership, by_area: Mapping[str, Ownership], settings: Settings, *, sampled: bool
) -> Census:
    town, scaling = _town_dogs(pooled, by_area, settings)
    extents, official = settings[known.CENSUS_KM2], settings[known.OFFICIAL_DOGS]
    km2, unknown = _extents(by_area, extents or {})
    return Census(pooled, by_area, town, scaling, km2, unknown, official, sampled * len(by_area))


def _town_dogs(
    pooled: Ownership, by_area: Mapping[str, Ownership], settings: Settings
) -> tuple[Estimate | None, TownScaling | ScalingObstacle]:
    people, households = settings[known.TOWN_PEOPLE], settings[known.TOWN_HOUSEHOLDS]
    if people and pooled.dogs_per_person:
        by_people, town, rate = True, people, pooled.dogs_per_person
    elif households:
        by_people, town, rate = False, households, pooled.dogs_per_household
    else:
        return None, ScalingObstacle.NO_TOWN_SIZE
    sizes = [(area.people or 0) if by_people else area.households for area in by_area.values()]
    if town < sum(sizes):
        return None, ScalingObstacle.TOWN_TOO_SMALL
    if rate.value == 0:
        return None, ScalingObstacle.NO_DOGS
    dogs = rate.scaled(town)
    # A few named areas were resampled by household, which says nothing of the rest of the town.
    widen = settings[known.CENSUS_AREAS] != "all" and "" not in by_area
    if widen := widen and len(by_area) < FEWEST_SAMPLED_AREAS:
        share = sum(sizes) / town
        counted = np.array([area.dogs for area in by_area.values()], float)
        dogs = product(dogs, scale_factor(counted, np.array(sizes, float), share).scaled(share))
    fewest = min(max(dogs.low or 0, pooled.dogs), dogs.value)
    return Estimate(dogs.value, fewest, dogs.high), TownScaling(by_people, sum(sizes), town, widen)


def _extents(
    by_area: Mapping[str, Ownership], given: Mapping[str, float]
) -> tuple[dict[str, float], list[str]]:
    """The km² that the user gave under the census's own spellings, and names that match none."""
    spelling = {area_key(area): area for area in ["", *by_area]}
    km2 = {spelling[area_key(name)]: km for name, km in given.items() if area_key(name) in spelling}
    if "" not in km2 and all(area in km2 for area in by_area):
        km2[""] = sum(km2.values())
    return km2, [name for name in given if area_key(name) not in spelling]
