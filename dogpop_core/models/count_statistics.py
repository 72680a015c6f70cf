"""Statistics of street counts: rounds, shares and densities, and how much areas differ."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import connected_components
from scipy.special import stdtrit

from dogpop_core.models.estimate import Z95, Estimate, Floats, wilson

Labels = NDArray[np.intp]

BREAK_DAYS = 21
LONGEST_ROUND_DAYS = 75


def round_numbers(dates: NDArray[np.datetime64]) -> Labels:
    """The round of each date, from 0. A break of over three weeks ends a round.

    Counting that goes on without a break is cut into calendar months, or into quarters once it
    has lasted two years.
    """
    days, day_of = np.unique(dates.astype("datetime64[D]"), return_inverse=True)
    months = days.astype("datetime64[M]").astype(int)
    begins = np.diff(days.astype(int), prepend=-np.inf) > BREAK_DAYS
    for spell in np.split(np.arange(len(days)), np.flatnonzero(begins)[1:]):
        length = np.ptp(days[spell].astype(int))
        if length > LONGEST_ROUND_DAYS:
            periods = months[spell] // (3 if length > 730 else 1)
            begins[spell[1:]] = np.diff(periods) > 0
    return np.asarray(np.cumsum(begins) - 1, np.intp)[day_of]


def clustered_share(counted: Floats, among: Floats) -> Estimate | None:
    """A share pooled over areas or walks. Wilson's interval, widened by as much as they differ."""
    total = float(among.sum())
    if total == 0:
        return None
    share = float(counted.sum()) / total
    effective = total / _design_effect(counted, among, share * (1 - share) / total)
    return wilson(share * effective, effective)


def density(dogs: Floats, effort: Floats) -> Estimate:
    """Dogs per unit of effort. The Poisson score interval, widened as `clustered_share` is."""
    total = float(effort.sum())
    effect = _design_effect(dogs, effort, float(dogs.sum()) / total**2)
    seen = float(dogs.sum()) / effect
    centre, reach = seen + Z95**2 / 2, Z95 * float(np.sqrt(seen + Z95**2 / 4))
    return Estimate(seen, max(centre - reach, 0), centre + reach).scaled(effect / total)


def _design_effect(counted: Floats, among: Floats, chance_variance: float) -> float:
    """Kish's design effect: the ratio's variance between clusters, over that of chance alone."""
    clusters = int(np.count_nonzero(among))
    if clusters < 2 or chance_variance == 0:
        return 1
    residuals = counted - among * counted.sum() / among.sum()
    variance = clusters / (clusters - 1) * (residuals**2).sum() / among.sum() ** 2
    # Only the excess is estimated from the clusters, so only it pays for their being few.
    for_few = (stdtrit(max(clusters - 1, 3), 0.975) / Z95) ** 2
    return float(1 + for_few * max(variance / chance_variance - 1, 0))


def spread_between_areas(notched: Floats, among: Floats) -> float:
    """From [round, area] counts: the SD of the areas' log odds of a notch, beyond chance."""
    areas, dogs = np.count_nonzero(among, axis=1), among.sum(axis=1)
    share = notched.sum(axis=1) / np.maximum(dogs, 1)
    usable = (areas > 1) & (share > 0) & (share < 1)
    if not usable.any():
        return 0
    notched, among, share, dogs = notched[usable], among[usable], share[usable], dogs[usable]
    chance = share * (1 - share)
    squares = ((notched - among * share[:, None]) ** 2 / np.maximum(among, 1)).sum(axis=1)
    # DerSimonian and Laird's moment estimate, with the rounds pooled.
    excess = (squares / chance - (areas[usable] - 1)).sum()
    information = (chance * (dogs - (among**2).sum(axis=1) / dogs)).sum()
    return float(np.sqrt(max(excess, 0) / information))


def angle(share: Floats) -> Floats:
    """On this scale the chance error of a count does not depend on the share."""
    return np.arcsin(np.sqrt(np.clip(share, 0, 1)))


def counted_angle(counted: Floats, among: Floats) -> Floats:
    """Anscombe's form of it, which behaves at counts of none or all."""
    return angle((counted + 3 / 8) / (among + 3 / 4))


@dataclass(frozen=True, eq=False)
class Trend:
    """Dogs per unit of effort in each round, as if every round had covered the same routes."""

    index: Floats
    """NaN for a round that shares no route with any other."""
    dogs: Floats
    """The dogs behind each index."""
    group: Labels
    """Rounds can be compared only within a group, which is those linked by shared routes."""


def trend(dogs: Floats, effort: Floats) -> Trend:
    """From [round, area] counts, by the Poisson model with an effect for each round and area."""
    compared = (np.count_nonzero(effort, axis=0) > 1) & (dogs.sum(axis=0) > 0)
    dogs, effort = dogs[:, compared], effort[:, compared]
    linked, index = effort.any(axis=1), np.full(len(dogs), np.nan)
    seen, walked, by_round = dogs[linked], effort[linked], np.ones(linked.sum())
    for _ in range(50 if linked.any() else 0):
        by_area = seen.sum(axis=0) / (by_round @ walked)
        by_round = seen.sum(axis=1) / (walked @ by_area)
        index[linked] = by_round * (walked @ by_area).sum() / walked.sum()
    _, group = connected_components(effort @ effort.T > 0, directed=False)
    return Trend(index, dogs.sum(axis=1), np.asarray(group, np.intp))
