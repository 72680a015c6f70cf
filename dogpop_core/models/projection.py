"""The age-structured projection: births, deaths, arrivals and the teams' work, month by month."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from dogpop_core.models.city_state import (
    ADULTS,
    AGES,
    ALL,
    FEMALE,
    FEW,
    IMMUNE,
    INTACT,
    JUVENILES,
    MALE,
    PUPS,
    REMOVED,
    STERILISED,
    CityRates,
    State,
)
from dogpop_core.models.effort import Effort
from dogpop_core.models.estimate import Floats

DAYS_IN_A_MONTH = 365.25 / 12
MOVE_EVERY = 3
"""Months. Few dogs move, so moving them once a quarter loses nothing."""


@dataclass(frozen=True, eq=False)
class Trajectory:
    """A run. Each property is [draw, month], and dogs are counted at the month's end."""

    by_area: Floats
    """[month, layer, sterilised, stage, sex, area, draw]. The run's start is month 0."""
    births: Floats
    """[month, draw]"""
    operated: Floats
    """[month, stage from pups up, sex, area, draw]"""
    doses: Floats
    """[month, draw]"""
    removed: Floats
    """[month, draw]"""
    refill: Floats
    """[pups that grew up or adults that arrived, draw]. Counted only where dogs are removed."""
    end: State

    @cached_property
    def census(self) -> Floats:
        """As `by_area`, for the whole city."""
        city: Floats = self.by_area.sum(axis=-2)
        return city

    @property
    def adults(self) -> Floats:
        return _total(self.census[1:, ALL, :, ADULTS])

    @property
    def dogs(self) -> Floats:
        return _total(self.census[1:, ALL])

    @property
    def females_sterilised(self) -> Floats:
        """As a share of adult females."""
        females = self.census[1:, ALL, :, ADULTS, FEMALE]
        return _total(females[:, STERILISED]) / (_total(females) + FEW)

    @property
    def vaccinated(self) -> Floats:
        """As a share of all dogs, pups included."""
        return _total(self.census[1:, IMMUNE]) / (self.dogs + FEW)

    @property
    def pups_born(self) -> Floats:
        return self.births.T

    @property
    def spays(self) -> Floats:
        """Those achieved, as are `castrations`, `vaccinations` and `removals`."""
        return _total(self.operated[:, :, FEMALE])

    @property
    def castrations(self) -> Floats:
        return _total(self.operated[:, :, MALE])

    @property
    def vaccinations(self) -> Floats:
        return self.doses.T

    @property
    def removals(self) -> Floats:
        return self.removed.T

    def areas_at(self, times: Floats) -> Floats:
        """[time, sterilised, stage, sex, area, draw], at times in months from the run's start."""
        month = np.minimum(times.astype(int), len(self.births) - 1)
        onward, dogs = (times - month).reshape(-1, 1, 1, 1, 1, 1), self.by_area[:, ALL]
        between: Floats = dogs[month] * (1 - onward) + dogs[month + 1] * onward
        return between

    def adults_at(self, time: float | None = None) -> Floats:
        """Each draw's adults at a time, or at the run's end. It is never quite zero."""
        dogs = self.by_area[-1, ALL] if time is None else self.areas_at(np.array([time]))[0]
        adults: Floats = dogs[:, ADULTS].sum(axis=(0, 1, 2))
        return adults + FEW


def project(rates: CityRates, state: State, effort: Effort) -> Trajectory:
    """Run every draw on from `state`, for as many months as `effort` has."""
    if effort.removals is not None and len(state.dogs) == REMOVED:
        state = replace(state, dogs=np.concatenate([state.dogs, 0 * state.dogs[:1]]))
    city = _City(rates, state)
    months, (areas, draws) = len(effort.spays), state.capacity.shape
    wanted = np.stack(
        np.broadcast_arrays(_by_draw(effort.spays), _by_draw(effort.castrations)), axis=1
    )[:, :, None]
    census = np.empty((months + 1, len(state.dogs), 2, len(AGES), 2, areas, draws))
    operated, doses = np.zeros((months, 3, 2, areas, draws)), np.zeros((months, draws))
    births, removed = np.zeros((2, months, draws))
    ages, vaccinated = effort.recorded_ages, effort.surgeries_vaccinated

    def here(month: int, intact: Floats) -> Floats:
        dogs: Floats = wanted[month]
        return dogs * effort.where.shares(month, intact, state) if areas > 1 else dogs

    census[0] = city.census()
    for month in range(months):
        counts = census[month, ALL, :, PUPS:]
        if wanted[month].any():
            if ages is None:
                operated[month] = city.catch(counts, partial(here, month))
            else:
                recorded = here(month, counts[INTACT]) * ages[month, :, :, None]
                operated[month] = _as_recorded(counts[INTACT], recorded)
            city.sterilise(
                counts,
                operated[month],
                1 if vaccinated is None else vaccinated[month],
                None if effort.removed is None else effort.removed[month],
            )
        if effort.removals is not None:
            removed[month] = city.remove(effort.removals[month])
        if city.tracks_cover:
            doses[month] = city.vaccinate(effort, month)
        births[month] = city.live(adults=counts[:, -1].sum(axis=(0, 1)))
        census[month + 1] = city.census()
    end = replace(state, months_run=city.months_run, dogs=city.dogs, capacity=city.capacity)
    return Trajectory(census, births, operated, doses, removed, city.refill, end)


class _City:
    """A working copy of a state, with whatever can be worked out once for the whole run."""

    def __init__(self, rates: CityRates, state: State) -> None:
        self.months_run, self.dogs = state.months_run, state.dogs.copy()
        self.capacity, self._rates, self._swing = state.capacity, rates, state.swing
        self._growth = (1 + rates.growth) ** (1 / 12)
        self._least_risk = -np.log(np.maximum(rates.pup_ceiling, state.pup_survival))
        self._crowding_risk = -np.log(state.pup_survival) - self._least_risk
        # Spelt out for each class of dog, since NumPy is twice as quick with no broadcasting.
        self._survival = np.empty(self.dogs.shape[1:])
        self._survival[:, 12:] = rates.adult_survival()[:, None, :, None]
        self._first_year_risks = -rates.first_year_risks()[[0, -1], None]
        self._immunity_kept = np.exp(-1 / (12 * rates.immunity_years))
        self.tracks_cover, self._removing = len(self.dogs) > IMMUNE, len(self.dogs) > REMOVED
        self.refill = np.zeros((2, self.dogs.shape[-1]))
        self._waning = self.tracks_cover and bool(np.any(self._immunity_kept < 1))
        litters = rates.pregnancy_rate * rates.season
        self._pups_per_female = litters * rates.litter_size
        lately = (litters + np.roll(litters, 1, axis=0)) / 2
        self._not_lactating = np.maximum(1 - lately * rates.lactation_days / DAYS_IN_A_MONTH, 0)
        self._summed, self._room = state.summed, state.capacity / state.summed(state.capacity)
        self._stages = np.zeros((len(AGES), self.dogs.shape[2]))
        for stage, ages in enumerate(AGES):
            self._stages[stage, ages] = 1
        self._caught_stage = self._stages[PUPS:, AGES[PUPS].start :].argmax(axis=0)

    def census(self) -> Floats:
        layers, _, ages, *others = self.dogs.shape
        by_stage = self._stages @ self.dogs.reshape(2 * layers, ages, -1)
        return by_stage.reshape(layers, 2, len(AGES), *others)

    def catch(self, counts: Floats, planned: Callable[[Floats], Floats]) -> Floats:
        """[stage, sex, area, draw]: the dogs caught. `planned` places the work by the dogs met."""
        catchable = self._catchable(counts, by_stage=True)
        catchable[-1, FEMALE] *= self._not_lactating[self.months_run % 12]
        met = catchable * self._rates.preference[:, None, None]
        wanted = met * (planned(met.sum(axis=0, keepdims=True)) / (met.sum(axis=0) + FEW))
        reach = self._rates.monthly_reach * catchable
        caught: Floats = reach * np.tanh(wanted / (reach + FEW))
        return caught

    def sterilise(
        self, counts: Floats, caught: Floats, vaccinated: float, removed: Floats | None
    ) -> None:
        """Take the caught dogs from the intact, and put back all but the share `removed`."""
        dogs = self.dogs[:, :, AGES[PUPS].start :]
        intact, sterilised = dogs[:, INTACT], dogs[:, STERILISED]
        moved = intact[ALL] * (caught / (counts[INTACT] + FEW))[self._caught_stage]
        intact[ALL] -= moved
        back = None if removed is None else 1 - removed[self._caught_stage, :, None, None]
        released = moved if back is None else moved * back
        sterilised[ALL] += released
        if not self.tracks_cover:
            return
        sterilised[IMMUNE] += released * vaccinated
        if intact[IMMUNE].any():
            # Only a dog that can be caught can have been vaccinated before.
            shares = caught / (np.maximum(self._catchable(counts, by_stage=True), caught) + FEW)
            immune = np.minimum(intact[IMMUNE] * shares[self._caught_stage], moved)
            intact[IMMUNE] -= immune
            sterilised[IMMUNE] += (immune if back is None else immune * back) * (1 - vaccinated)

    def vaccinate(self, effort: Effort, month: int) -> Floats:
        """Give the month's doses, at most one to a dog.

        Nobody can see whether a dog is still immune, so some doses protect no new dog. If a dose
        lasts for life, the teams pass over the notched dogs that have had one.
        """
        wanted = effort.vaccinations[month]
        again = 0 if effort.revaccinations is None else effort.revaccinations[month]
        if not np.any(wanted + again):
            return np.zeros(1)
        dogs, immune = self.dogs[:REMOVED, :, AGES[PUPS].start :]
        met = dogs.copy()
        if effort.recorded_ages is None:
            met[INTACT] = self._catchable(dogs)
        unprotected = np.maximum(met - immune, 0)
        intact = met[INTACT].sum(axis=(0, 1, 2))
        notched = (met if self._waning else unprotected)[STERILISED].sum(axis=(0, 1, 2))
        # Some notched dogs have grown too wary to be caught again.
        again = np.minimum(again, notched * (1 - self._rates.uncatchable))
        offered = intact + notched - again
        others = np.minimum(wanted, offered)
        chance, revaccinated = others / (offered + FEW), again / (notched + FEW)
        immune[INTACT] += unprotected[INTACT] * chance
        immune[STERILISED] += unprotected[STERILISED] * (1 - (1 - revaccinated) * (1 - chance))
        return np.asarray(others + again, float)

    def remove(self, wanted: Floats) -> Floats:
        """Take any dog within reach, notched or not. Teams slow down as such dogs grow scarce."""
        dogs = self.dogs[:, :, AGES[PUPS].start :]
        met = np.array([self._catchable(dogs[ALL]), dogs[ALL, STERILISED]])
        within_reach = met.sum(axis=(0, 1, 2, 3)) + FEW
        most = self._rates.monthly_reach * within_reach
        removed: Floats = most * np.tanh(wanted / most)
        met *= removed / within_reach
        dogs[ALL] -= met
        dogs[IMMUNE] *= 1 - removed / within_reach
        dogs[REMOVED, INTACT] += met.sum(axis=0)
        return removed

    def live(self, adults: Floats) -> Floats:
        """Pass a month of births, deaths, birthdays and arrivals, and return the pups born."""
        rates, dogs = self._rates, self.dogs
        year, month = divmod(self.months_run, 12)
        mothers = dogs[ALL, INTACT, rates.first_litter_months : -1, FEMALE].sum(axis=0)
        luck = rates.good_years[year % len(rates.good_years)]
        births = mothers * (self._pups_per_female[month] * luck)

        crowding = adults / (self.capacity * self._swing[month - 1])
        risk = self._least_risk + self._crowding_risk * crowding**rates.crowding_power
        early, late = np.exp(risk * self._first_year_risks)
        self._survival[:, :3], self._survival[:, 3:12] = early, late
        dogs *= self._survival
        grown = dogs[ALL, :, 11].sum(axis=(0, 1, 2)) if self._removing else None
        dogs[:, :, 12] += dogs[:, :, 11]
        dogs[:, :, 1:12] = dogs[:, :, :11]
        self.capacity = self.capacity * self._growth
        dogs[ALL, INTACT, 0] = births / 2
        arriving = self.capacity * rates.arrivals / 12
        dogs[ALL, INTACT, 12] += arriving / 2
        if grown is not None:
            self.refill += grown, arriving.sum(axis=0)
        if self._waning:
            dogs[IMMUNE] *= self._immunity_kept
        if len(self.capacity) > 1 and month % MOVE_EVERY == 1:
            grown_up, moving = dogs[:, :, 12:], rates.moving * MOVE_EVERY / 12
            settling = self._summed(grown_up) * (moving * self._room)
            grown_up *= 1 - moving
            grown_up += settling
        if month == 11:
            dogs[:, :, -1] += dogs[:, :, -2]
            dogs[:, :, 13:-1] = dogs[:, :, 12:-2]
            dogs[:, :, 12] = 0
        self.months_run += 1
        return np.asarray(births.sum(axis=0), float)

    def _catchable(self, dogs: Floats, *, by_stage: bool = False) -> Floats:
        """The intact dogs that are not among the share of all dogs that cannot be caught."""
        among = dogs[INTACT] + dogs[STERILISED]
        if self._removing:
            removed = self.census()[REMOVED, :, PUPS:] if by_stage else self.dogs[REMOVED]
            among += removed[INTACT, -len(among) :]
        catchable: Floats = np.maximum(dogs[INTACT] - self._rates.uncatchable * among, 0)
        return catchable


def _as_recorded(intact: Floats, recorded: Floats) -> Floats:
    """The recorded dogs. Where the model has too few of an age, others are taken instead."""
    if (recorded <= intact).all():
        return recorded
    caught, owed = np.empty_like(intact), np.zeros(1)
    for stage in range(len(caught)):
        owed = owed + recorded[stage]
        caught[stage] = np.minimum(owed, intact[stage])
        owed = owed - caught[stage]
    caught[JUVENILES - PUPS] = np.minimum(caught[JUVENILES - PUPS] + owed, intact[JUVENILES - PUPS])
    return caught


def _by_draw(monthly: Floats) -> Floats:
    return monthly if monthly.ndim == 2 else monthly[:, None]


def _total(counts: Floats) -> Floats:
    """[month, ..., draw] summed to [draw, month]."""
    total: Floats = counts.sum(axis=tuple(range(1, counts.ndim - 1))).T
    return total
