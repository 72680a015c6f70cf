"""How many dogs an area is likely to hold, going by the other areas.

A Bayesian regression of log capacity on what is known of each area. It is taught by the areas whose
own surgeries and counts give a size. Its priors are our own judgement.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.special import softmax

from dogpop_core.models.estimate import Floats

_EXTENT_WEIGHTS = np.array([6, 3, 0.4, 1, 0])
"""For km of street, people, km², the effort of one walk, and dogs per km.

The first four measure an area's extent. Their slopes should add up to 1, in these proportions.
"""
_DENSITY_SLOPE, _SLOPE_SD, _SUM_SD = 0.7, 0.35, 0.15
_SCATTERS = np.geomspace(0.1, 0.9, 9)
_USUAL_SCATTER, _SCATTER_WITH_NO_FACTS, _SCATTER_SD = 0.33, 0.5, 0.35


def expected_sizes(facts: Floats, found: Floats, precision: Floats) -> tuple[Floats, Floats]:
    """Each area's mean and variance on the log scale, from its facts alone.

    `facts` is [area, fact] in logarithms, with NaN where one is not known. `found` is each area's
    own log size, which counts for as much as its `precision`.
    """
    mean, variance, has = np.empty(len(facts)), np.empty(len(facts)), ~np.isnan(facts)
    # Every area hints at the general level, which settles it when none has a size of its own.
    precision = precision + 0.05 / len(facts)
    for known in np.unique(has, axis=0):
        teachers = has[:, known].all(axis=1)
        pupils = (has == known).all(axis=1)[teachers]
        x = facts[teachers][:, known]
        means, variances = _regressed(
            x - x.mean(axis=0), known, found[teachers], precision[teachers]
        )
        rows = np.flatnonzero(teachers)[pupils]
        mean[rows], variance[rows] = means[pupils], variances[pupils]
    return mean, variance


def _regressed(
    x: Floats, known: NDArray[np.bool_], y: Floats, precision: Floats
) -> tuple[Floats, Floats]:
    extents = _EXTENT_WEIGHTS[known]
    slopes = np.where(extents > 0, extents / max(extents.sum(), 1e-9), _DENSITY_SLOPE)
    design = np.column_stack([np.ones(len(x)), x])
    prior_mean, summed = np.append(y.mean(), slopes), np.append(0, extents > 0)
    prior = np.diag(np.append(1e-4, np.full(len(slopes), _SLOPE_SD**-2)))
    prior += np.outer(summed, summed) / _SUM_SD**2

    weights = 1 / (1 / precision + _SCATTERS[:, None] ** 2)
    left = y - design @ prior_mean
    information = prior + np.einsum("sa,ai,aj->sij", weights, design, design)
    pull = (weights * left) @ design
    shift = np.linalg.solve(information, pull[..., None])[..., 0]
    misfit = (weights * left**2).sum(axis=1) - (pull * shift).sum(axis=1)
    misfit += np.linalg.slogdet(information)[1] - np.log(weights).sum(axis=1)
    usual = _USUAL_SCATTER if extents.any() else _SCATTER_WITH_NO_FACTS
    chances = softmax(-misfit / 2 - (np.log(_SCATTERS / usual) / _SCATTER_SD) ** 2 / 2)
    # The general level is the city's business, so only the slopes add to an area's variance.
    unsure = np.einsum("s,sij->ij", chances, np.linalg.inv(information))[1:, 1:]
    variance = chances @ _SCATTERS**2 + ((x @ unsure) * x).sum(axis=1)
    return design @ (prior_mean + chances @ shift), variance
