"""Divide a city's areas into strata, from a first look at each area at the likeliest rates."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.special import logit

from dogpop_core.models.area_fit import AreaFit, AreaRecords, shares_in
from dogpop_core.models.area_sizes import expected_sizes
from dogpop_core.models.city_state import INTACT
from dogpop_core.models.count_statistics import Labels, angle
from dogpop_core.models.estimate import Floats
from dogpop_core.models.recorded_past import RecordedPast
from dogpop_core.models.strata import Strata, grouped

UNREACHED = 0.1
"""An area whose dogs lately got less than this part of the city's work per dog is not reached."""
LEAST_ATTENTION = 0.05
UNLIKE_THE_REST, ROUTES_DIFFER = 0.12, 0.7
"""On the log of a stratum's dogs: what no regression can know, and one route as a sample."""
LONGEST_ROTA, YEARS_COMPARED, MOST_BIAS = 48, 4, 1.5


@dataclass(frozen=True, eq=False)
class Division:
    records: AreaRecords
    city: RecordedPast
    """As one stratum."""
    sampled: bool
    """Whether the areas are only routes, which stand for the rest of the city too."""

    @cached_property
    def _work(self) -> Floats:
        """[month, area]"""
        return self.records.surgeries(self.city.work)

    @cached_property
    def placed(self) -> bool:
        """Whether the register says where most of the late work was."""
        caught = self.city.work.caught.sum(axis=(1, 2))
        late = np.flatnonzero(caught)[-12:]
        return bool(self._work[late].sum() > caught[late].sum() / 2)

    @cached_property
    def lately(self) -> int:
        """Twelve working months, or as many as the teams usually take to come back to an area."""
        work = self._work[self._work.any(axis=1)]
        visits = [np.flatnonzero(each > each.max() / 10) for each in work.T if each.any()]
        waits = [np.diff(months).max() for months in visits if len(months) > 1]
        wait = float(np.quantile(waits, 0.7)) if waits else 0
        return int(np.clip(1.25 * wait + 3, 12, LONGEST_ROTA))

    @cached_property
    def first_look(self) -> AreaFit:
        records, work, city = self.records, self._work, self.city
        unknown = np.full((len(records.extents), 1), np.nan)
        nothing = np.zeros(len(unknown))
        dogs = np.exp(expected_sizes(np.hstack([records.extents, unknown]), nothing, nothing)[0])
        if (told := records.by_work == 0).any() and work[:, told].any():
            dogs = np.where(told, dogs, work.sum(axis=0) * dogs[told].sum() / work[:, told].sum())
        elif not told.any():
            dogs = work.sum(axis=0)
        dogs = dogs * city.priors.rough_size / dogs.sum()
        # An area has at least the dogs that were operated on there in a year.
        yearly = np.add.reduceat(work, np.arange(0, len(work), 12)).max(axis=0)
        dogs = np.maximum(dogs, yearly)
        attention = self._early_attention(np.eye(len(dogs)), dogs)
        return AreaFit.of(records, city, np.zeros((len(city.rows), 1)), dogs, attention[None])

    @cached_property
    def _late_work(self) -> Floats:
        work: Floats = self._work[self._work.any(axis=1)][-self.lately :].mean(axis=0)
        return work

    @property
    def reached(self) -> NDArray[np.bool_]:
        """The areas that were worked lately, if the work is `placed`."""
        work, dogs = self._late_work, self.first_look.capacity
        return np.asarray(work / dogs >= UNREACHED * work.sum() / dogs.sum(), np.bool_)

    @cached_property
    def members(self) -> Floats:
        """[area, stratum]: the chance that an area is in each.

        It is unsure only for an area with no counts, when the register names no areas.
        """
        dogs, counts = self.first_look.capacity, self.records.counts
        unreached, told = np.zeros(0, np.intp), np.arange(len(dogs))
        end = np.array([float(len(self._work))])
        if self.placed:
            intact = self.first_look.likeliest(self.first_look.grown(end)[0, INTACT].sum(axis=0))
            rates, unreached = 12 * self._late_work / intact, np.flatnonzero(~self.reached)
        else:
            rates = self._implied_rates(np.eye(len(dogs)))[-1]
            if counts.among.any():
                end, told = self._counted_span[1:], np.flatnonzero(counts.among.sum(axis=(0, 1)))
        # Where a share is heading matters as much as where it has been.
        years = np.arange(min(end[0] // 12, YEARS_COMPARED) + 1)
        heading = angle(rates / (rates + self._loss))
        angles = np.column_stack(
            [*self._angles(end - 12 * years), *[heading] * (len(years) // 2 + 1)]
        )
        if not self.placed:
            angles = angles[:, [0, 0, -1]]
        labels = grouped(angles[told], dogs[told], unreached)
        known = np.eye(labels.max() + 1)[labels]
        members = np.tile(dogs[told] @ known / dogs[told].sum(), (len(dogs), 1))
        members[told] = known
        return members

    @cached_property
    def strata(self) -> Strata:
        members, (mean, variance) = self.members, self.first_look.expected
        dogs = np.exp(mean)[:, None] * members
        weights = dogs / dogs.sum(axis=0)
        sure = members == 1
        unseen = 1 if self.sampled else (weights * ~sure).sum(axis=0)
        sd = (
            variance @ weights**2
            + UNLIKE_THE_REST**2
            + unseen * ROUTES_DIFFER**2 / sure.sum(axis=0)
        )
        return Strata(
            (dogs.sum(axis=0) / dogs.sum())[:, None],
            self.records.placed @ members,
            self.attention(members),
            np.sqrt(sd) if members.shape[1] > 1 else None,
            self.lately,
        )

    def coverage_bias(self, times: Floats, among: Floats, strata: Labels) -> Floats:
        """How far the areas counted raise the log odds of a notch over their stratum's own.

        Each row of `among`, [count, area], is the dogs seen at one time in one stratum.
        """
        look = self.first_look
        when, row = np.unique(times, return_inverse=True)
        inside = self.members.T[strata] == 1
        strays = (look.strays(when)[0] * look.chances).sum(axis=-1)[row]
        # What all the routes show is news of the stratum, and no bias of the routes.
        routes = inside * self.records.counts.among.any(axis=(0, 1))
        strays = routes * (strays - _mean(strays, routes)[:, None])
        dogs = look.grown(when)
        angles = np.clip(look.likeliest(shares_in(dogs))[row] + strays, 0.05, np.pi / 2 - 0.05)
        shares, all_dogs = np.sin(angles) ** 2, look.likeliest(dogs.sum(axis=(1, 2)))[row]
        bias = logit(_mean(shares, among)) - logit(_mean(shares, all_dogs * inside))
        return np.asarray(
            np.where(among.any(axis=1), np.clip(bias, -MOST_BIAS, MOST_BIAS), 0), float
        )

    def attention(self, members: Floats) -> Floats:
        """[year, group]: the log of each group's work per intact dog, against the city's.

        With no areas in the register, it is what would keep up the group's own run of shares.
        """
        dogs = self.first_look.capacity
        if self.placed:
            return self._early_attention(members, dogs)[None]
        rates = self._implied_rates(members)
        usual = np.average(rates, axis=1, weights=dogs @ members, keepdims=True)
        return np.log(rates / usual + LEAST_ATTENTION)

    def _implied_rates(self, members: Floats) -> Floats:
        """[year, group]: the yearly catch per intact dog. Uncounted years are like the nearest."""
        first, last = self._counted_span
        middles = np.clip(12 * np.arange(self.city.years) + 6.0, first + 9, last - 9)
        dogs = self.first_look.capacity[:, None] * members
        before, after = (
            np.sin(self._angles(np.clip(middles + months, first, last))) ** 2 @ dogs / dogs.sum(0)
            for months in (-9, 9)
        )
        shares = (before + after) / 2
        rates = (after - before) * 12 / np.clip(last - first, 12, 18) + self._loss * shares
        return np.asarray(np.maximum(rates, 1e-4) / np.maximum(1 - shares, 0.05), float)

    @property
    def _counted_span(self) -> Floats:
        counts = self.records.counts
        times = counts.times[counts.among.any(axis=(1, 2))]
        return times[[0, -1]] if len(times) else np.array([0.0, len(self._work)])

    @property
    def _loss(self) -> float:
        return float(-np.log(self.city.priors.spayed_survival.value))

    def _angles(self, times: Floats) -> Floats:
        look = self.first_look
        strays = (look.strays(times)[0] * look.chances).sum(axis=-1)
        return np.asarray(
            np.clip(look.likeliest(shares_in(look.grown(times))) + strays, 0, np.pi / 2), float
        )

    def _early_attention(self, members: Floats, dogs: Floats) -> Floats:
        """The log of each group's work per dog against the city's, when areas are first named."""
        work = self._work[self._work.any(axis=1)][: self.lately].sum(axis=0) + 1e-9 * dogs
        return np.asarray(
            np.log(work @ members / (dogs @ members) * dogs.sum() / work.sum() + LEAST_ATTENTION),
            float,
        )


def _mean(values: Floats, weights: Floats) -> Floats:
    mean: Floats = ((values * weights).sum(axis=1) + 1e-9 / 2) / (weights.sum(axis=1) + 1e-9)
    return mean
