"""The programme in a simulated city: catching, surgery, street counts, and the books of each."""

from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from dogpop_core.models.estimate import Floats
from dogpop_core.simulate.city import City
from dogpop_core.simulate.dogs import MONTH, YEAR, Dogs, Flags, Indices

PREGNANCY_VISIBLE_DAYS = 56
FOUND_IN_A_MONTH = 0.5
"""The share of the catchable dogs that the teams could find in a month, however hard they tried."""
DOGS_SEEN_PER_KM = 12
SEEN_ON_A_STREET = 0.5
"""The share of a street's dogs that counters see as they walk it."""
_OUTCOMES = ["released", "died", "removed"]

Columns = dict[str, NDArray[Any]]


class FieldTeams:
    def __init__(self, city: City, rng: np.random.Generator):
        self._city, self._rng = city, rng
        self._tattoos = 0
        # Doses have a generator of their own, so that they change nothing else in a run.
        self._doses = np.random.default_rng([city.seed, 5])
        self._pages: dict[str, list[Columns]] = defaultdict(list)
        sizes = np.array([area.size for area in city.areas])
        self._routes = np.array([area.route for area in city.areas], float)
        seen = city.counted_share * city.adults * sizes / sizes.sum()
        streets = np.array([area.street_km for area in city.areas], float)
        km = self._routes * np.where(
            np.isnan(streets),
            seen / DOGS_SEEN_PER_KM,
            streets * city.counted_share / SEEN_ON_A_STREET,
        )
        # A route's streets have more or fewer dogs than the rest of its area.
        self._km = np.round(np.fmin(km * rng.lognormal(0, 0.2, len(sizes)) + 0.1, streets), 1)

    def operate(
        self, dogs: Dogs, first_day: int, end: int, female: bool, wanted: Indices, attention: Floats
    ) -> Columns:
        """Catch and sterilise dogs of one sex, and return the register's rows.

        `wanted` is the most to catch in each area, or one number for all that get any attention.
        """
        city, rng = self._city, self._rng
        pool = np.flatnonzero((dogs.female == female) & (dogs.tattoo == 0) & (dogs.boldness > 0))
        pool = pool[attention[dogs.area[pool]] > 0]
        missed = (
            1 - FOUND_IN_A_MONTH if city.reach is None else (1 - city.reach) ** dogs.boldness[pool]
        )
        pool = pool[rng.random(len(pool)) < 1 - missed]
        days = rng.integers(first_day, end, len(pool))
        free = (days - dogs.born[pool] >= city.youngest_operated_months * MONTH) & ~self._lactating(
            dogs, pool, days + 0.5
        )
        pool, days = pool[free], days[free]
        attention = attention.copy()
        attention[int(end // (3 * MONTH)) % len(attention)] *= city.focus
        # The first to be caught are those with the shortest waits.
        waits = rng.exponential(size=len(pool)) / (dogs.boldness[pool] * attention[dogs.area[pool]])
        first = _soonest(waits, dogs.area[pool], wanted)
        caught, days = pool[first], days[first]

        to_go = dogs.due[caught] - (days + 0.5)
        pregnant = dogs.carrying[caught] & (to_go > 0) & (to_go <= PREGNANCY_VISIBLE_DAYS)
        dogs.carrying[caught[to_go > 0]] = False
        dogs.tattoo[caught] = self._tattoos + 1 + np.argsort(np.argsort(days, kind="stable"))
        self._tattoos += len(caught)
        self._vaccinate(dogs, caught, first_day)
        if city.clinic_deaths:
            dogs.dying[caught] = rng.random(len(caught)) < city.clinic_deaths
        outcomes, tattoos = dogs.dying[caught].astype(int), dogs.tattoo[caught]
        if city.adopted:
            homed = (rng.random(len(caught)) < city.adopted) & (outcomes == 0)
            outcomes[homed] = _OUTCOMES.index("removed")
            # With no tattoo, an adopted dog is not among those whose survival is the truth.
            dogs.dying[caught[homed]], dogs.tattoo[caught[homed]] = True, 0
        months = (days - dogs.born[caught]) / MONTH
        return {
            "date": days,
            "dog_id": tattoos,
            "sex": np.full(len(caught), female),
            "age_class": np.digitize(months, [city.juvenile_months, 12]),
            "pregnant": pregnant,
            "area": dogs.area[caught],
            "vaccinated": np.ones(len(caught), np.bool_),
            "outcome": outcomes,
        }

    def other_work(self, dogs: Dogs, first_day: int, month: int) -> int:
        """A month of doses and removals. Returns the dogs removed."""
        city = self._city
        within_reach = (dogs.boldness > 0) & (dogs.born <= first_day - 3 * MONTH)

        def some(among: Flags, wanted: int) -> Indices:
            return self._doses.permutation(np.flatnonzero(among))[:wanted]

        self._vaccinate(dogs, some(within_reach, city.vaccinations_per_month), first_day)
        again = some(dogs.tattoo > 0, 0 if month % 12 else city.revaccinations_each_january)
        self._vaccinate(dogs, again, first_day)
        found = self._doses.random(len(dogs)) < FOUND_IN_A_MONTH
        removed = some(within_reach & found, city.removals_per_month)
        dogs.dying[removed] = True
        return len(removed)

    def _vaccinate(self, dogs: Dogs, which: Indices, day: int) -> None:
        years = self._city.immunity_years * self._doses.exponential(size=len(which))
        dogs.immune_until[which] = day + YEAR * years

    def recapture(self, dogs: Dogs, first_day: int, end: int) -> Columns:
        """Catch some notched dogs again, by mistake or to put them to sleep."""
        city, rng = self._city, self._rng
        notched = np.flatnonzero(dogs.tattoo)
        chance = rng.random(len(notched))
        again = chance < city.missed_notch_per_month + city.euthanasia_per_month
        dogs.dying[notched] = chance < city.euthanasia_per_month
        return {
            "date": rng.integers(first_day, end, again.sum()),
            "dog_id": dogs.tattoo[notched[again]],
            "reason": dogs.dying[notched[again]],
        }

    def count(self, dogs: Dogs, first_day: int) -> Columns:
        """Walk each area's route, if it has one, on the streets as they are on `first_day`."""
        city, rng, areas = self._city, self._rng, len(self._city.areas)
        chance = city.counted_share * rng.lognormal(0, city.round_sd)
        chance_by_area = chance * rng.lognormal(0, city.route_sd, areas) * self._routes
        seen = np.flatnonzero(rng.random(len(dogs)) < chance_by_area[dogs.area])
        years = (first_day - dogs.born[seen]) / YEAR
        pup = years < city.juvenile_months / 12
        grown = (years >= 1) | (~pup & (rng.random(len(seen)) < city.juveniles_counted))
        notched = (dogs.tattoo[seen] > 0) & (rng.random(len(seen)) >= city.notches_overlooked)
        female = dogs.female[seen]
        lactating = ~notched & (first_day - dogs.whelped[seen] < city.lactation_days)
        kinds = {
            "females_notched": grown & female & notched,
            "females_unnotched": grown & female & ~notched & ~lactating,
            "lactating": grown & lactating,
            "males_notched": grown & ~female & notched,
            "males_unnotched": grown & ~female & ~notched,
            "pups": pup & (years > 1 / 12),
        }
        rows = {
            "date": first_day + np.arange(areas) % 4,
            "area": np.arange(areas),
            "km": self._km,
            **{
                kind: np.bincount(dogs.area[seen[which]], minlength=areas)
                for kind, which in kinds.items()
            },
        }
        return {name: column[self._routes > 0] for name, column in rows.items()}

    def record(self, kind: str, rows: Columns) -> None:
        self._pages[kind].append(rows)

    def books(self) -> dict[str, pd.DataFrame]:
        """Everything recorded, in the words and columns of the tidy tables."""
        city = self._city
        books = {kind: self._book(pages) for kind, pages in self._pages.items()}
        if not city.register_names_areas:
            del books["surgeries"]["area"]
        if any(area.boundary for area in city.areas):
            listed = ["people", "km2", *["street_km"] * city.street_km_listed, "boundary"]
            books["areas"] = pd.DataFrame(
                {"area": area.name} | {name: getattr(area, name) for name in listed}
                for area in city.areas
            )
        return books

    def _book(self, pages: list[Columns]) -> pd.DataFrame:
        book = pd.DataFrame({name: np.concatenate([p[name] for p in pages]) for name in pages[0]})
        book["date"] = book["date"].to_numpy().astype("datetime64[D]")
        if "pregnant" in book:
            book["pregnant"] = book["pregnant"].astype("boolean").where(book["sex"])
        if "dog_id" in book:
            book["dog_id"] = [f"T{number:06}" for number in book["dog_id"].tolist()]
        words = {
            "sex": ["male", "female"],
            "age_class": ["pup", "juvenile", "adult"],
            "outcome": _OUTCOMES,
            "reason": ["missed notch", "euthanasia"],
            "area": [area.name for area in self._city.areas],
        }
        for name in book.columns.intersection(list(words)):
            book[name] = pd.array(words[name], dtype="str").take(book[name].to_numpy(int))
        return book.sort_values("date", kind="stable", ignore_index=True)

    def _lactating(self, dogs: Dogs, which: Indices, days: NDArray[Any]) -> Flags:
        whelped_this_month = dogs.carrying[which] & (dogs.due[which] <= days)
        feeding: Flags = days - dogs.whelped[which] < self._city.lactation_days
        return np.logical_or(whelped_this_month, feeding)


def _soonest(waits: Floats, areas: Indices, wanted: Indices) -> Indices:
    if wanted.ndim:
        order = np.lexsort((waits, areas))
        places = np.arange(len(order)) - np.searchsorted(areas[order], areas[order])
        return np.asarray(order[places < wanted[areas[order]]], np.intp)
    most = int(wanted)
    if most >= len(waits):
        return np.arange(len(waits))
    return np.sort(np.argpartition(waits, most)[:most])  # Unsorted, it varies by processor.
