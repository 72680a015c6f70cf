"""Draws from the posterior of a model that is run for many sets of unknowns at once.

Each unknown is standardised to have a standard normal prior. Least squares from several starts
finds the mode, the Laplace approximation there (with the Gauss-Newton Hessian) gives first draws,
and Metropolis-Hastings steps then move those toward the posterior.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.linalg import solve_triangular
from scipy.optimize import least_squares
from scipy.special import logsumexp, softmax

from dogpop_core.models.estimate import Floats

STARTS = 3
STEPS = 21
_NUDGE = 1e-4
_TAIL_DEGREES = 12


class Noise:
    """A finite mixture of zero-mean normal errors, so that the data choose their own scatter."""

    def __init__(self, covariances: ArrayLike, prior: ArrayLike = 1.0) -> None:
        self._covariances, self._log_prior = np.asarray(covariances, float), np.log(prior)
        roots = np.linalg.cholesky(self._covariances)
        self._whiteners = np.linalg.inv(roots)
        sizes = np.log(roots.diagonal(axis1=1, axis2=2)).sum(axis=1)
        self._log_weights: Floats = (self._log_prior - sizes)[:, None]

    def log_likelihood(self, residuals: Floats) -> Floats:
        each = self._by_covariance(residuals)
        return np.asarray(logsumexp(each, axis=0) if len(each) > 1 else each[0], float)

    def weights(self, residuals: Floats) -> Floats:
        """How probable each covariance is, on average over draws of the residuals."""
        return np.asarray(softmax(self._by_covariance(residuals), axis=0).mean(axis=1), float)

    def whitener(self, residuals: Floats) -> Floats:
        """The weighting under which least squares has the likelihood's own slope at `residuals`."""
        scaled = self._whiteners * np.sqrt(self.weights(residuals))[:, None, None]
        stacked = np.concatenate(scaled)
        return np.asarray(np.linalg.cholesky(stacked.T @ stacked).T, float)

    def continued(
        self, residuals: Floats, known: NDArray[np.bool_], rng: np.random.Generator
    ) -> Floats:
        """The residuals, with each row that is not `known` drawn anew given those that are."""
        order, count = np.argsort(~known, kind="stable"), int(known.sum())
        roots = np.linalg.cholesky(self._covariances[:, order][:, :, order])
        whitened = np.linalg.inv(roots[:, :count, :count]) @ residuals[known]
        sizes = np.log(roots.diagonal(axis1=1, axis2=2)[:, :count]).sum(axis=1)
        log_weights = (self._log_prior - sizes)[:, None] - (whitened**2).sum(axis=1) / 2
        chosen = (log_weights + rng.gumbel(size=log_weights.shape)).argmax(axis=0)
        normal = rng.standard_normal(residuals.shape)
        normal[:count] = whitened[chosen, :, np.arange(len(chosen))].T
        drawn: Floats = np.einsum("dij,jd->id", roots[chosen], normal)[np.argsort(order)]
        return drawn

    def _by_covariance(self, residuals: Floats) -> Floats:
        squares: Floats = ((self._whiteners @ residuals) ** 2).sum(axis=1)
        return self._log_weights - squares / 2


@dataclass(frozen=True)
class Posterior:
    residuals: Callable[[Floats], Sequence[Floats]]
    """From [unknown, draw] to data less model: one array [datum, draw] for each noise."""
    noises: Sequence[Noise]
    unknowns: int

    def log_density(self, standardised: Floats) -> Floats:
        density: Floats = -(standardised**2).sum(axis=0) / 2
        for noise, residuals in zip(self.noises, self.residuals(standardised), strict=True):
            density += noise.log_likelihood(residuals)
        return density

    def draws(self, count: int, rng: np.random.Generator) -> Floats:
        """[unknown, draw]"""
        tried = rng.standard_normal((self.unknowns, 100)) * rng.random(100)
        starts = tried[:, np.argsort(-self.log_density(tried))[:STARTS]]
        modes = np.column_stack([_optimise(self._whitened(at), at)[0] for at in starts.T])
        best = modes[:, np.argmax(self.log_density(modes))]
        whitened = self._whitened(best)
        mode, jacobian = _optimise(whitened, best)

        covariance = np.asarray(np.linalg.inv(jacobian.T @ jacobian), float)
        offsets = np.linalg.cholesky(covariance) @ rng.standard_normal((self.unknowns, count))
        straight = mode[:, None] + offsets
        # Where the ridge of good fits curves, a draw along its tangent is pulled back onto it.
        curving = whitened(straight) - whitened(mode[:, None]) - jacobian @ offsets
        bent = straight - covariance @ jacobian.T @ curving
        bent = np.clip(bent, straight - 3, straight + 3)
        if_bent, if_straight = self.log_density(bent), self.log_density(straight)
        first, density = (
            np.where(if_bent > if_straight, *pair)
            for pair in ((bent, straight), (if_bent, if_straight))
        )
        return self._metropolis(first, density, covariance, rng)

    def _whitened(self, near: Floats) -> Callable[[Floats], Floats]:
        """The whitened residuals and the parameters themselves, as terms of a sum of squares."""
        there = zip(self.noises, self.residuals(near[:, None]), strict=True)
        whiteners = [noise.whitener(residuals) for noise, residuals in there]
        return lambda at: np.vstack([*map(np.matmul, whiteners, self.residuals(at)), at])

    def _metropolis(
        self, draws: Floats, density: Floats, covariance: Floats, rng: np.random.Generator
    ) -> Floats:
        """Preconditioned Crank-Nicolson steps (Cotter et al. 2013), for all the draws together.

        Their reference is a Student's t fitted to the draws, in place of the normal prior. The
        proposal leaves it unchanged, so steps can be long wherever the posterior is near to it.
        """
        shape, count, step_size = draws.shape, draws.shape[1], 0.7
        power = (_TAIL_DEGREES + self.unknowns) / 2
        for step in range(STEPS):
            if step % 7 == 0:
                centre = draws.mean(axis=1, keepdims=True)
                covariance = (covariance + np.cov(draws)) / 2
                root = np.linalg.cholesky(covariance)
            here = solve_triangular(root, draws - centre, lower=True)
            far = _TAIL_DEGREES + (here**2).sum(axis=0)
            kick = rng.standard_normal(shape) * np.sqrt(far / rng.chisquare(2 * power, count))
            there = np.sqrt(1 - step_size**2) * here + step_size * kick
            proposed = centre + root @ there
            new_density = self.log_density(proposed)
            further = np.log((_TAIL_DEGREES + (there**2).sum(axis=0)) / far)
            accepted = np.log(rng.random(count)) < new_density - density + power * further
            draws = np.where(accepted, proposed, draws)
            density = np.where(accepted, new_density, density)
            step_size = min(step_size * float(np.exp(accepted.mean() - 0.35)), 1)
        return draws


def _optimise(whitened: Callable[[Floats], Floats], start: Floats) -> tuple[Floats, Floats]:
    """The least-squares mode, and the Jacobian of the whitened residuals there."""
    nudges = _NUDGE * np.eye(len(start), len(start) + 1, 1)

    @lru_cache(1)  # One run gives the residuals and their Jacobian, which are asked for apart.
    def linearised(point: tuple[float, ...]) -> tuple[Floats, Floats]:
        rows = whitened(np.array(point)[:, None] + nudges)
        return rows[:, 0], (rows[:, 1:] - rows[:, :1]) / _NUDGE

    def residuals(point: Floats) -> Floats:
        return linearised(tuple(point))[0]

    def jacobian(point: Floats) -> Floats:
        return linearised(tuple(point))[1]

    found = least_squares(residuals, start, jacobian, ftol=3e-3, max_nfev=25)
    return np.asarray(found.x, float), np.asarray(found.jac, float)
