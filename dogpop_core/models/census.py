"""Owned dogs from a survey of households, with bootstrap limits (Gsell et al. 2012, Table 4)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from dogpop_core.models.combining import reciprocal
from dogpop_core.models.estimate import Estimate, Floats, wilson

RESAMPLES = 2000
SEED = 2005

# The totals kept for any group of households. Only those that gave their number of people can
# speak of people per dog, so their dogs are totalled apart.
HOUSEHOLDS, OWNERS, DOGS, PEOPLE, DOGS_WITH_PEOPLE = range(5)


@dataclass(frozen=True)
class Ownership:
    households: int
    dogs: int
    people: int | None
    owning_share: Estimate
    dogs_per_household: Estimate
    dogs_per_person: Estimate | None

    @property
    def people_per_dog(self) -> Estimate | None:
        ratio = self.dogs_per_person
        return reciprocal(ratio) if ratio and ratio.value > 0 else None

    def density(self, km2: float | None) -> Estimate | None:
        """Dogs per km², where these households are all that live in a known `km2`."""
        return self.dogs_per_household.scaled(self.households / km2) if km2 else None


@dataclass(frozen=True)
class Households:
    """The totals of one area, and of each resample of its households."""

    totals: Floats
    resamples: Floats

    @classmethod
    def of(cls, dogs: Floats, people: Floats, rng: np.random.Generator) -> Self:
        """One entry for each household. `people` is NaN where it was not given."""
        told = people > 0
        rows = np.column_stack(
            [np.ones_like(dogs), dogs > 0, dogs, np.where(told, people, 0), dogs * told]
        )
        # Households come in few shapes, so the cost of resampling does not grow with their number.
        shapes, counts = np.unique(rows, axis=0, return_counts=True)
        weights = rng.multinomial(len(rows), counts / len(rows), RESAMPLES)
        return cls(rows.sum(axis=0), weights @ shapes)


def census(
    areas: Sequence[tuple[Floats, Floats]], *, areas_sampled: bool
) -> tuple[Ownership, list[Ownership]]:
    """Ownership in all areas together and in each, from each area's dogs and people by household.

    Where the areas were themselves a sample, whole areas are resampled for the pooled limits;
    otherwise households are, within their areas.
    """
    rng = np.random.default_rng(SEED)
    each, totals = [], np.zeros((len(areas), 5))
    pooled, tail = np.zeros((RESAMPLES, 5)), 0.025
    for index, (dogs, people) in enumerate(areas):
        area = Households.of(dogs, people, rng)
        each.append(_ownership(area, tail))
        totals[index] = area.totals
        pooled += area.resamples
    if areas_sampled and (count := len(areas)) > 1:
        pooled = rng.multinomial(count, np.full(count, 1 / count), RESAMPLES) @ totals
        # Percentiles of few areas lie too close together; Hesterberg's wider tails mend that.
        reach = math.sqrt(count / (count - 1)) * special.stdtrit(count - 1, 0.975)
        tail = float(special.ndtr(-reach))
    return _ownership(Households(totals.sum(axis=0), pooled), tail), each


def _ownership(group: Households, tail: float) -> Ownership:
    totals = group.totals

    def ratio(top: int, bottom: int) -> Estimate:
        value = float(totals[top] / totals[bottom])
        usable = group.resamples[group.resamples[:, bottom] > 0]
        low, high = np.quantile(usable[:, top] / usable[:, bottom], [tail, 1 - tail]).tolist()
        if math.isclose(low, high):
            # Households that are all alike resample to themselves, which is not certainty.
            return Estimate(value, 0.0, None)
        return Estimate(value, min(low, value), max(high, value))

    owning = ratio(OWNERS, HOUSEHOLDS)
    return Ownership(
        households=int(totals[HOUSEHOLDS]),
        dogs=int(totals[DOGS]),
        people=int(totals[PEOPLE]) or None,
        owning_share=owning if owning.limits else wilson(totals[OWNERS], totals[HOUSEHOLDS]),
        dogs_per_household=ratio(DOGS, HOUSEHOLDS),
        dogs_per_person=ratio(DOGS_WITH_PEOPLE, PEOPLE) if totals[PEOPLE] else None,
    )
