"""How many dogs have owners, from a survey of households."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.analysis.assumptions import Origin
from dogpop_core.analysis.cards import cards, decimals
from dogpop_core.analysis.findings import Figure, Finding, note, warning
from dogpop_core.analysis.gaps import Loss, open_gaps, too_many, usable_answers
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.withheld import withheld, withheld_areas
from dogpop_core.analysis.wording import Words, natural_order
from dogpop_core.models.census import Ownership, census
from dogpop_core.models.combining import exactly, product
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.scaling import scale_factor
from dogpop_core.records.schema.areas import area_key
from dogpop_core.settings import Settings
from dogpop_core.settings.owned_dogs import (
    CENSUS_AREAS,
    CENSUS_KM2,
    OFFICIAL_DOGS,
    TOWN_HOUSEHOLDS,
    TOWN_PEOPLE,
)

FEWEST_SAMPLED_AREAS = 10


@dataclass(frozen=True)
class Census:
    pooled: Ownership
    by_area: Mapping[str, Ownership]
    town_dogs: Estimate | None
    km2: Mapping[str, float]
    """By area where it is known, and under "" for the whole census."""
    findings: tuple[Finding, ...]
    figures: tuple[Figure, ...]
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


def withheld_census(programme: Programme) -> tuple[Finding, ...]:
    table, loss = _readable(programme)
    what = (
        "The household census is not used."
        if table.empty
        else "Some questions in the household census are not used."
    )
    return withheld(what, loss, programme.words)


@once
def _readable(programme: Programme) -> tuple[pd.DataFrame, Loss]:
    return usable_answers(programme, "households", ("people", "pups"))


@once
def household_census(programme: Programme) -> Census | None:
    table, choice = _readable(programme)[0], programme.settings[CENSUS_AREAS]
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
    words, adults = programme.words, _adults(table)
    found = summarised(pooled, by_area, programme.settings, words, sampled=sampled)
    lost = open_gaps(programme).of("households").by_area(table)
    said = [*found.findings, *withheld_census(programme), *withheld_areas(lost, words)]
    if adults is not None:
        said.append(
            Finding(f"Leaving out pups, the census has {words.count(adults, 'adult dog')}.")
        )
    shown = {area: each for area, each in by_area.items() if area not in lost}
    return replace(found, by_area=shown, findings=tuple(said), adults=adults)


def _adults(table: pd.DataFrame) -> int | None:
    """A blank may mean no pups or no answer, so nearly every owner must have said."""
    owners = table[table["dogs"] > 0]
    told = owners["pups"].count()
    if not told or too_many(len(owners) - told, told):
        return None
    return int((owners["dogs"] - owners["pups"].fillna(0)).clip(lower=0).sum())


def summarised(
    pooled: Ownership,
    by_area: Mapping[str, Ownership],
    settings: Settings,
    words: Words,
    *,
    sampled: bool,
    origin: Origin | None = Origin.RECORDS,
) -> Census:
    """`sampled` says that the pooled limits came from resampling whole areas."""
    # A few named areas were resampled by household, which says nothing of the rest of the town.
    widen = settings[CENSUS_AREAS] != "all" and "" not in by_area
    widen = widen and len(by_area) < FEWEST_SAMPLED_AREAS
    town, scaling = _town_dogs(pooled, by_area, settings, words, widen=widen)
    given = settings[CENSUS_KM2]
    km2, unmatched = _extents(by_area, given or {})
    found = [*_answers(pooled, town, settings[OFFICIAL_DOGS], words), scaling]
    if sampled:
        found.append(
            note(
                f"The {len(by_area)} census areas are taken as a sample of the town's, so the "
                "ranges come from resampling whole areas."
            )
        )
    if unmatched:
        found.append(warning(f"The census has no area called {words.listed(unmatched)}."))
    figures = cards(
        ("Owned dogs in the town", town, words.counter(town) if town else words.number),
        ("Dogs counted", exactly(pooled.dogs), words.number),
        ("Households with a dog", pooled.owning_share, lambda share: words.share(share, 1)),
        ("People per dog", pooled.people_per_dog, decimals(words, 1)),
        ("Dogs per household", pooled.dogs_per_household, decimals(words, 2)),
        ("Dogs per km²", pooled.density(km2.get("")), words.number),
        origin=origin,
    )
    return Census(pooled, by_area, town, km2, tuple(found), figures)


def _town_dogs(
    pooled: Ownership,
    by_area: Mapping[str, Ownership],
    settings: Settings,
    words: Words,
    *,
    widen: bool,
) -> tuple[Estimate | None, Finding]:
    people, households = settings[TOWN_PEOPLE], settings[TOWN_HOUSEHOLDS]
    if people and pooled.dogs_per_person:
        unit, town, rate = "people", people, pooled.dogs_per_person
        sizes = [area.people or 0 for area in by_area.values()]
    elif households:
        unit, town, rate = "households", households, pooled.dogs_per_household
        sizes = [area.households for area in by_area.values()]
    else:
        wanted = TOWN_PEOPLE if pooled.people else TOWN_HOUSEHOLDS
        return None, note(
            "The census figures are for the households visited. To scale them to the town, "
            f'fill in the setting "{wanted.label}".'
        )
    if town < sum(sizes):
        return None, warning(
            f"The census reached more {unit} than the settings give for the whole town, so it is "
            "not scaled up. Correct the town's figure."
        )
    if rate.value == 0:
        return None, note("The census found no dogs, so there is nothing to scale to the town.")
    dogs = rate.scaled(town)
    text = (
        f"The census of {words.number(sum(sizes))} {unit} is scaled to the town's "
        f"{words.number(town)}."
    )
    if widen:
        share = sum(sizes) / town
        counted = np.array([area.dogs for area in by_area.values()], float)
        dogs = product(dogs, scale_factor(counted, np.array(sizes, float), share).scaled(share))
        text += " The range allows for the rest of the town differing from the few areas visited."
    fewest = min(max(dogs.low or 0, pooled.dogs), dogs.value)
    return Estimate(dogs.value, fewest, dogs.high), note(text)


def _extents(
    by_area: Mapping[str, Ownership], given: Mapping[str, float]
) -> tuple[dict[str, float], list[str]]:
    """The km² that the user gave under the census's own spellings, and names that match none."""
    spelling = {area_key(area): area for area in ["", *by_area]}
    km2 = {spelling[area_key(name)]: km for name, km in given.items() if area_key(name) in spelling}
    if "" not in km2 and all(area in km2 for area in by_area):
        km2[""] = sum(km2.values())
    return km2, [name for name in given if area_key(name) not in spelling]


def _answers(
    pooled: Ownership, town: Estimate | None, official: float | None, words: Words
) -> Iterator[Finding]:
    if town:
        text = f"The town has {words.about(town, 'owned dogs')}."
        if official and town.holds(official):
            text += f" The official figure of {words.number(official)} lies within that range."
        elif official:
            times = town.value / official
            size = f"{words.number(times, 1)} times" if times > 1 else f"{words.share(times)} of"
            text += f" That is {size} the official figure of {words.number(official)}."
        yield Finding(text)
    text = (
        f"The census counted {words.count(pooled.dogs, 'dog')} in "
        f"{words.count(pooled.households, 'household')}. "
        f"{words.share_range(pooled.owning_share, 'of households', 1)} keep a dog"
    )
    if pooled.people_per_dog:
        people = words.number_range(pooled.people_per_dog, "people", decimals=1)
        text += f", and there is one dog for every {people}"
    yield Finding(text + ".")
