"""The parts into which a city is divided for a run, and how the work fell among them."""

from dataclasses import dataclass, field

import numpy as np

from dogpop_core.models.count_statistics import Labels
from dogpop_core.models.estimate import Floats

MOST_STRATA = 3
"""Each costs about as much to run as a whole city."""
LEAST_GAP = 0.18
"""Groups whose shares differ by less than this, as angles, stay together."""
LEAST_PART, LEAST_UNREACHED = 0.08, 0.02
"""The smallest shares of the city's dogs that make a stratum: any, and one that is not worked."""


@dataclass(frozen=True, eq=False)
class Strata:
    """A few groups of areas that are fitted, or single areas that are taken as they are."""

    dogs: Floats
    """[stratum, draw or 1]: the share of the city's capacity that each is likeliest to have."""
    placed: Floats
    """[month, age, sex, stratum]: each one's share of the work on file, or 0 if none is named."""
    attention: Floats
    """[year, stratum]: the log of how hard its intact dogs are worked, if that is not on file."""
    dogs_sd: Floats | None = None
    """[stratum], on the log scale. None if nothing about the strata is to be fitted."""
    lately: int = 12
    """The working months that show where the teams go now."""
    around: slice = field(default_factory=lambda: slice(None))
    """As in State."""

    def __len__(self) -> int:
        return len(self.dogs)


WHOLE_CITY = Strata(np.ones((1, 1)), np.ones((1, 1, 1, 1)), np.zeros((1, 1)))


def grouped(angles: Floats, dogs: Floats, unreached: Labels) -> Labels:
    """Each area's stratum, from its shares at several times as [area, time].

    Areas that get no work stand apart. Then the group that gains most by it is cut in two.
    """
    labels, weights = np.zeros(len(angles), np.intp), dogs / dogs.sum()
    if LEAST_UNREACHED <= weights[unreached].sum() <= 1 - LEAST_UNREACHED:
        labels[unreached] = 1
    while (count := labels.max() + 1) < MOST_STRATA:
        groups = (np.flatnonzero(labels == label) for label in range(count))
        gain, lower = max((_split(g, angles, weights) for g in groups), key=lambda each: each[0])
        if not gain:
            break
        labels[lower] = count
    return labels


def _split(group: Labels, angles: Floats, weights: Floats) -> tuple[float, Labels]:
    """The best cut along the first principal component, and the areas on one side of it.

    The gain is the variance that it explains, or 0 if no cut will do.
    """
    centred = angles[group] - np.average(angles[group], axis=0, weights=weights[group])
    direction = np.linalg.svd(centred * np.sqrt(weights[group, None]), full_matrices=False)[2][0]
    scores = centred @ direction * np.sign(direction.sum() + 1e-9) / np.sqrt(angles.shape[1])
    order = np.argsort(scores, kind="stable")
    weight, moment = np.cumsum(weights[group][order]), np.cumsum((weights[group] * scores)[order])
    below, above = weight[:-1], weight[-1] - weight[:-1]
    gaps = (moment[-1] - moment[:-1]) / above - moment[:-1] / below
    usable = (gaps >= LEAST_GAP) & (np.minimum(below, above) >= LEAST_PART)
    gains = np.append(0, usable * gaps**2 * below * above / weight[-1])
    return float(gains.max()), group[order[: gains.argmax()]]
