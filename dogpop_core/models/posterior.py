"""Draws from the posterior of a model that is run for many sets of unknowns at once.

Each unknown is a score with a standard normal prior. Least squares from several starts finds the
peak, its curvature gives first draws, and Metropolis steps then bend those to the true shape.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import solve_triangular
from scipy.optimize import least_squares
from scipy.special import logsumexp, softmax

from dogpop_core.models.estimate import Floats

STARTS = 3
STEPS = 21
_NUDGE = 1e-4
_TAIL_DEGREES = 12


class Noise:
    """Normal errors whose covariance is one of several, so that the data choose their scatter."""

    def __init__(self, covariances: ArrayLike, prior: ArrayLike = 1.0) -> None:
        roots = np.linalg.cholesky(np.asarray(covariances, float))
        self._whiteners = np.linalg.inv(roots)
        sizes = np.log(roots.diagonal(axis1=1, axis2=2)).sum(axis=1)
        self._log_weights: Floats = (np.log(np.asarray(prior, float)) - sizes)[:, None]

    def log_likelihood(self, misses: Floats) -> Floats:
        return np.asarray(logsumexp(self._by_covariance(misses), axis=0), float)

    def weights(self, misses: Floats) -> Floats:
        """How probable each covariance is, on average over draws of the misses."""
        return np.asarray(softmax(self._by_covariance(misses), axis=0).mean(axis=1), float)

    def whitener(self, misses: Floats) -> Floats:
        """The weighting under which least squares has the likelihood's own slope at `misses`."""
        scaled = self._whiteners * np.sqrt(self.weights(misses))[:, None, None]
        stacked = np.concatenate(scaled)
        return np.asarray(np.linalg.cholesky(stacked.T @ stacked).T, float)

    def _by_covariance(self, misses: Floats) -> Floats:
        squares: Floats = ((self._whiteners @ misses) ** 2).sum(axis=1)
        return self._log_weights - squares / 2


@dataclass(frozen=True)
class Posterior:
    misses: Callable[[Floats], Sequence[Floats]]
    """From scores [unknown, draw] to data less model: one array [datum, draw] for each noise."""
    noises: Sequence[Noise]
    unknowns: int

    def log_density(self, scores: Floats) -> Floats:
        density: Floats = -(scores**2).sum(axis=0) / 2
        for noise, misses in zip(self.noises, self.misses(scores), strict=True):
            density += noise.log_likelihood(misses)
        return density

    def draws(self, count: int, rng: np.random.Generator) -> Floats:
        """[unknown, draw]"""
        tried = rng.standard_normal((self.unknowns, 100)) * rng.random(100)
        starts = tried[:, np.argsort(-self.log_density(tried))[:STARTS]]
        peaks = np.column_stack([_climb(self._weighted(at), at)[0] for at in starts.T])
        best = peaks[:, np.argmax(self.log_density(peaks))]
        weighted = self._weighted(best)
        peak, slopes = _climb(weighted, best)

        covariance = np.asarray(np.linalg.inv(slopes.T @ slopes), float)
        offsets = np.linalg.cholesky(covariance) @ rng.standard_normal((self.unknowns, count))
        straight = peak[:, None] + offsets
        # Where the ridge of good fits curves, a draw along its tangent is pulled back onto it.
        curving = weighted(straight) - weighted(peak[:, None]) - slopes @ offsets
        bent = straight - covariance @ slopes.T @ curving
        bent = np.clip(bent, straight - 3, straight + 3)
        scores = np.where(self.log_density(bent) > self.log_density(straight), bent, straight)
        return self._walk(scores, covariance, rng)

    def _weighted(self, near: Floats) -> Callable[[Floats], Floats]:
        """From scores to the misses and the scores themselves, as terms of a sum of squares."""
        there = zip(self.noises, self.misses(near[:, None]), strict=True)
        whiteners = [noise.whitener(misses) for noise, misses in there]
        return lambda scores: np.vstack([*map(np.matmul, whiteners, self.misses(scores)), scores])

    def _walk(self, scores: Floats, covariance: Floats, rng: np.random.Generator) -> Floats:
        """Metropolis steps for all the draws together, about a Student's t that follows them.

        The proposal leaves that t unchanged (Crank-Nicolson), so steps can be long wherever the
        posterior is near to it, however many unknowns there are.
        """
        shape, count, stride = scores.shape, scores.shape[1], 0.7
        density = self.log_density(scores)
        power = (_TAIL_DEGREES + self.unknowns) / 2
        for step in range(STEPS):
            if step % 7 == 0:
                centre = scores.mean(axis=1, keepdims=True)
                covariance = (covariance + np.cov(scores)) / 2
                root = np.linalg.cholesky(covariance)
            here = solve_triangular(root, scores - centre, lower=True)
            far = _TAIL_DEGREES + (here**2).sum(axis=0)
            kick = rng.standard_normal(shape) * np.sqrt(far / rng.chisquare(2 * power, count))
            there = np.sqrt(1 - stride**2) * here + stride * kick
            proposed = centre + root @ there
            new_density = self.log_density(proposed)
            further = np.log((_TAIL_DEGREES + (there**2).sum(axis=0)) / far)
            taken = np.log(rng.random(count)) < new_density - density + power * further
            scores, density = (
                np.where(taken, proposed, scores),
                np.where(taken, new_density, density),
            )
            stride = min(stride * float(np.exp(taken.mean() - 0.35)), 1)
        return scores


def _climb(weighted: Callable[[Floats], Floats], start: Floats) -> tuple[Floats, Floats]:
    """The least-squares peak, and the slopes of the weighted misses there."""
    nudges = _NUDGE * np.eye(len(start), len(start) + 1, 1)

    @lru_cache(1)  # One run gives the misses and their slopes, which are asked for apart.
    def linearised(point: tuple[float, ...]) -> tuple[Floats, Floats]:
        rows = weighted(np.array(point)[:, None] + nudges)
        return rows[:, 0], (rows[:, 1:] - rows[:, :1]) / _NUDGE

    def misses(point: Floats) -> Floats:
        return linearised(tuple(point))[0]

    def slopes(point: Floats) -> Floats:
        return linearised(tuple(point))[1]

    found = least_squares(misses, start, slopes, ftol=3e-3, max_nfev=25)
    return np.asarray(found.x, float), np.asarray(found.jac, float)
