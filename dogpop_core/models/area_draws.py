"""Each area's adults and sterilised females in each draw of the city, so that they add up to it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from dogpop_core.models.area_fit import BETWEEN, AreaFit
from dogpop_core.models.city_state import ADULTS, ALL, FEMALE, STERILISED, CityRates
from dogpop_core.models.count_statistics import Labels, angle
from dogpop_core.models.division import Division
from dogpop_core.models.effort import Effort
from dogpop_core.models.estimate import Floats
from dogpop_core.models.futures import Where, allocation
from dogpop_core.models.projection import Trajectory, project
from dogpop_core.models.street_fit import SEED, StreetFit

RUNS_AHEAD = 12
"""Areas are run into the future in this many draws, which then stand for the rest."""
STRAY_KEPT = 0.8
LAST_FEW = 0.15
"""An angle is eased over this much as it nears 100%, since a few females are always missed."""
SIZE_STRAY, YEARLY_SIZE_STRAY, SHARE_STRAY, YEARLY_SHARE_STRAY = 0.08, 0.08, 0.025, 0.035
"""Our own SDs about an area's run, of its log size and its angle: now, and with each year ahead."""


@dataclass(frozen=True, eq=False)
class AreaDogs:
    """Each is [area, draw]."""

    adults: Floats
    females: Floats
    spayed: Floats

    @property
    def share(self) -> Floats:
        return self.spayed / (self.females + 1e-9)


@dataclass(frozen=True, eq=False)
class AreaDraws:
    division: Division
    city: StreetFit

    @cached_property
    def fit(self) -> AreaFit:
        """The areas again, at the rates and the strata's sizes that the city's fit found."""
        history, look, members = self.city.evidence.history, self.division.first_look, self._members
        middle = np.median(self.city.standardised, axis=1, keepdims=True)
        scale = history.capacities(middle)[:, 0] / (look.capacity @ members)
        moved = history.attention(middle)[..., 0] - history.strata.attention
        attention = self.division.attention(np.eye(len(members))) + moved @ members.T
        fit = AreaFit.of(
            look.records, history, middle, look.capacity * (members @ scale), attention
        )
        # Work that was read off the counts follows them too well to show how far shares stray.
        return fit if self.division.placed else replace(fit, least_stray=STRAY_KEPT * look.stray)

    @cached_property
    def now(self) -> AreaDogs:
        dogs = self._sampled(self.fit.run.by_area[-1, ALL, :, ADULTS])
        mean, variance = self.fit.strays(np.array([float(len(self.fit.history.work.known))]))
        strays = np.take_along_axis(mean[0], self._sizes, axis=1)
        strata = self.city.past.by_area[-1, ALL, :, ADULTS]
        return self._shared_out(dogs, strata, strays, variance[0], SIZE_STRAY**2)

    def spays_needed(self, rates: CityRates, target: float) -> Floats:
        """[area, draw]: spread evenly over twelve months, to end them with `target` sterilised.

        Females that are adults by then are born already, so the spays do not change their number.
        """
        none, idle, city = np.zeros(12), self.fit.run.end, self.city.past.end
        effort, middle = Effort(none, none, none), _middle_rates(rates)
        grown = project(middle, idle, effort).by_area[[0, -1], ALL, :, ADULTS, FEMALE].sum(axis=1)
        later = project(rates, city, effort).by_area[-1, ALL, :, ADULTS, FEMALE]
        females = self.now.females * self._sampled(grown[1] / (grown[0] + 1e-9))
        females = self._scaled(females, later.sum(axis=0))
        spayed = self._scaled(self.now.spayed + 1e-12, later[STERILISED])
        # Some of those spayed die, move or are still young. A few spays show how many do not.
        few = project(rates, city, replace(effort, spays=none + city.capacity.sum(0).min() / 1e4))
        gained = few.census[-1, ALL, STERILISED, ADULTS, FEMALE] - later[STERILISED].sum(axis=0)
        counting = gained / (few.spays.sum(axis=1) + 1e-12) * (1 - np.asarray(rates.moving) / 2)
        short = np.maximum(target * females - spayed, 0)
        return np.asarray(short / np.maximum(counting, 0.1), float)

    def ahead(
        self, rates: CityRates, effort: Effort, where: Where, city: Trajectory
    ) -> tuple[AreaDogs, Floats]:
        """As means over the last twelve months of the `city`'s run, with the spays a month."""
        fit, months = self.fit, len(effort.spays)
        if not months:
            done = self._sampled(fit.run.operated[-12:, :, FEMALE].sum(axis=1).mean(axis=0))
            last_year = self._sampled(fit.run.by_area[-12:, ALL, :, ADULTS].mean(axis=0))
            city = self.city.past
        else:
            last_year, done = self._run_ahead(rates, effort, where)
        mean, variance = fit.strays(np.array([len(fit.history.work.known) + months - 6.0]))
        strays, years = np.take_along_axis(mean[0], self._sizes, axis=1), months / 12
        dogs = self._shared_out(
            last_year,
            np.concatenate([self.city.past.by_area[-12:], city.by_area[1:]])[
                -12:, ALL, :, ADULTS
            ].mean(0),
            strays,
            variance[0] + years * YEARLY_SHARE_STRAY**2,
            SIZE_STRAY**2 + years * YEARLY_SIZE_STRAY**2,
        )
        achieved = city.operated[-12:, :, FEMALE].sum(axis=1).mean(axis=0)
        return dogs, self._scaled(done + 1e-9, achieved)

    def _run_ahead(self, rates: CityRates, effort: Effort, where: Where) -> tuple[Floats, Floats]:
        fit = self.fit
        few = BETWEEN[:, self._sizes[:, :RUNS_AHEAD]]
        end, by_area, operated = fit.run.end, fit.run.by_area, fit.run.operated

        def picked(by_size: Floats) -> Floats:
            return np.asarray(np.einsum("...ag,gad->...ad", by_size, few, optimize=True), float)

        lately = fit.history.worked[-self.division.lately :]
        state = replace(
            end, dogs=picked(end.dogs), capacity=picked(end.capacity), around=slice(None)
        )
        rates = _middle_rates(rates)
        met, taken = (picked(each[lately].sum(axis=0)) for each in (by_area[:, ALL], operated))
        shared = allocation(where, state, met, taken, rates.uncatchable)
        spays, castrations = (
            _middle(np.atleast_2d(n.T).T) for n in (effort.spays, effort.castrations)
        )
        run = project(
            rates, state, replace(effort, spays=spays, castrations=castrations, where=shared)
        )
        again = np.arange(self._sizes.shape[1]) % RUNS_AHEAD
        done = run.operated[-12:, :, FEMALE].sum(axis=1).mean(axis=0)
        return run.by_area[-12:, ALL, :, ADULTS].mean(axis=0)[..., again], done[:, again]

    @property
    def _members(self) -> Floats:
        return self.division.members

    @cached_property
    def _sizes(self) -> Labels:
        """[area, draw]: which of the sizes weighed each draw takes."""
        return self._drawn(self.fit.chances, SEED + 6)

    @cached_property
    def _inside(self) -> Floats:
        """[stratum, area, draw]: 1 for the stratum that each draw puts an area in."""
        strata = np.arange(self._members.shape[1])[:, None, None]
        return np.asarray((self._drawn(self._members, SEED + 7) == strata).astype(float), float)

    def _drawn(self, chances: Floats, seed: int) -> Labels:
        """Evenly through each area's distribution, in an order of its own."""
        draws = self.city.standardised.shape[1]
        steps = np.tile((np.arange(draws) + 0.5) / draws, (len(chances), 1))
        steps = np.random.default_rng(seed).permuted(steps, axis=1)
        return np.asarray(
            (steps[..., None] > chances.cumsum(axis=1)[:, None, :-1]).sum(-1), np.intp
        )

    def _sampled(self, by_size: Floats) -> Floats:
        sizes = self._sizes.reshape((1,) * (by_size.ndim - 2) + self._sizes.shape)
        return np.take_along_axis(by_size @ BETWEEN, sizes, axis=-1)

    def _scaled(self, areas: Floats, strata: Floats) -> Floats:
        """[area, draw], scaled to add up to each [stratum, draw]."""
        inside = self._inside * areas
        scaled: Floats = (inside * (strata / (inside.sum(axis=1) + 1e-12))[:, None]).sum(axis=0)
        return scaled

    def _shared_out(
        self, dogs: Floats, strata: Floats, strays: Floats, variance: Floats, size_variance: float
    ) -> AreaDogs:
        """From adults as [sterilised, sex, area or stratum, draw]."""
        noise = np.random.default_rng(SEED + 8).standard_normal((2, *strays.shape))
        adults = dogs.sum(axis=(0, 1)) + 1e-9
        adults = self._scaled(
            adults * np.exp(np.sqrt(size_variance) * noise[0]), strata.sum((0, 1))
        )
        females = self._scaled(adults, strata[:, FEMALE].sum(axis=0))
        angles = angle(dogs[STERILISED, FEMALE] / (dogs[:, FEMALE].sum(axis=0) + 1e-9))
        spayed, unsure = strata[STERILISED, FEMALE], self._members.max(axis=1, keepdims=True) < 1
        angles = np.where(unsure, angle(self._scaled(females, spayed) / (females + 1e-9)), angles)
        angles += (
            strays + np.sqrt(variance[:, None] + SHARE_STRAY**2 + 1 / (4 * females + 2)) * noise[1]
        )
        # Move each stratum's angles together, by bisection, until its spayed females add up.
        shift = np.zeros_like(spayed)
        for step in np.pi / 2.0 ** np.arange(1, 15):
            short = np.pi / 2 - angles - np.einsum("kad,kd->ad", self._inside, shift)
            short = LAST_FEW * np.logaddexp(0, short / LAST_FEW)
            found = females * np.cos(np.minimum(short, np.pi / 2)) ** 2
            shift += step * np.sign(spayed - np.einsum("kad,ad->kd", self._inside, found))
        return AreaDogs(adults, females, np.minimum(self._scaled(found + 1e-12, spayed), females))


def _middle_rates(rates: CityRates) -> CityRates:
    """With no good or bad years, which fall on all areas alike."""
    middle: dict[str, Any] = {name: _middle(value) for name, value in vars(rates).items()}
    return replace(replace(rates, **middle), good_years=np.ones((1, 1)))


def _middle(draws: Floats) -> Floats:
    """The median of anything that ends in an axis of draws."""
    return np.median(draws, axis=-1, keepdims=True) if np.ndim(draws) else draws
