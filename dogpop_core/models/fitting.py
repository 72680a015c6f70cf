"""Maximise a likelihood and profile its parameters: the one routine behind every such fit."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq, minimize

from dogpop_core.models.estimate import Z95, Estimate, Floats

LogLikelihood = Callable[[Floats], tuple[float, Floats]]
"""Takes the parameters, and returns the log-likelihood and its gradient."""

DROP = Z95**2 / 2
"""1.92: how far the profile falls below its peak at the 95% limits."""


@dataclass(frozen=True)
class Curve:
    """A profile: the log-likelihood below its peak, at each value of one parameter."""

    values: Floats
    drops: Floats


@dataclass(frozen=True)
class Fit:
    log_likelihood: LogLikelihood
    bounds: Floats
    best: Floats
    peak: float
    converged: bool
    scales: Floats
    """Each parameter's standard error with the others held still. Searches step in these units."""

    def at_bound(self, index: int) -> bool:
        low, high = self.bounds[index]
        return bool(min(self.best[index] - low, high - self.best[index]) < 1e-5 * (high - low))


def maximise(log_likelihood: LogLikelihood, starts: Sequence[ArrayLike], bounds: ArrayLike) -> Fit:
    """The highest peak reached from any of `starts`, within a (low, high) for each parameter."""
    box = np.asarray(bounds, float)
    free = np.arange(len(box))
    climbs = []
    for start in starts:
        point = np.clip(np.asarray(start, float), box[:, 0], box[:, 1])
        scales = _scales(log_likelihood, point, box)
        climbs.append(_climb(log_likelihood, point, free, box, scales))
    _, best, _ = max(climbs, key=lambda climb: climb[0])
    scales = _scales(log_likelihood, best, box)
    peak, best, converged = _climb(log_likelihood, best, free, box, scales)
    return Fit(log_likelihood, box, best, peak, converged, scales)


class Profile:
    """The likelihood along one parameter, with the others refitted at each value."""

    def __init__(self, fit: Fit, index: int) -> None:
        self._fit, self._index = fit, index
        self._others = np.delete(np.arange(len(fit.best)), index)
        self._solved = {float(fit.best[index]): (0.0, fit.best)}

    def drop(self, value: float) -> float:
        """How far the profile is below its peak at `value`."""
        if value not in self._solved:
            fit, start = self._fit, self._warm_start(value)
            height, point, _ = _climb(
                fit.log_likelihood, start, self._others, fit.bounds, fit.scales
            )
            self._solved[value] = (max(fit.peak - height, 0.0), point)
        return self._solved[value][0]

    def estimate(self) -> Estimate:
        """The best value and the roots of drop = 1.92. A root beyond a bound is open."""
        low, high = self._fit.bounds[self._index].tolist()
        return Estimate(float(self._fit.best[self._index]), self._limit(low), self._limit(high))

    def curve(self, points: int = 31) -> Curve:
        """The profile from a little below the lower limit to a little above the upper."""
        estimate, (floor, ceiling) = self.estimate(), self._fit.bounds[self._index]
        low, high = (
            bound if limit is None else np.clip(1.5 * limit - 0.5 * estimate.value, floor, ceiling)
            for limit, bound in ((estimate.low, floor), (estimate.high, ceiling))
        )
        values = np.linspace(low, high, points)
        # Working outward from the peak gives every point a solved neighbour to start from.
        for value in sorted(values.tolist(), key=lambda value: abs(value - estimate.value)):
            self.drop(value)
        return Curve(values, np.array([self.drop(value) for value in values.tolist()]))

    def _warm_start(self, value: float) -> Floats:
        """The line through the two nearest solved points, or the nearer if that is better."""
        nearest = sorted(self._solved, key=lambda solved: abs(solved - value))
        near = self._solved[nearest[0]][1]
        start = near.copy()
        start[self._index] = value
        gap = abs(value - nearest[0])
        far = next((other for other in nearest[1:] if abs(other - nearest[0]) > gap / 4), None)
        if far is None:
            return start
        line = near + (self._solved[far][1] - near) * (value - nearest[0]) / (far - nearest[0])
        line = np.clip(line, self._fit.bounds[:, 0], self._fit.bounds[:, 1])
        line[self._index] = value
        return max(line, start, key=lambda point: self._fit.log_likelihood(point)[0])

    def _limit(self, bound: float) -> float | None:
        def overshoot(value: float) -> float:
            # The square root of a near-parabola is near-straight, so the root is found quickly.
            return float(np.sqrt(2 * self.drop(value))) - Z95

        inner = float(self._fit.best[self._index])
        scale = float(self._fit.scales[self._index])
        step = 1.1 * Z95 * scale
        while inner != bound:
            outer = min(inner + step, bound) if bound > inner else max(inner - step, bound)
            if overshoot(outer) > 0:
                return float(brentq(overshoot, inner, outer, xtol=1e-4 * scale))
            inner, step = outer, 1.5 * step
        return None


def _scales(log_likelihood: LogLikelihood, point: Floats, bounds: Floats) -> Floats:
    """One over the root of the curvature along each parameter, and at most a tenth of its range."""
    widths = bounds[:, 1] - bounds[:, 0]
    nudges = 1e-5 * widths * np.where(point > bounds.mean(axis=1), -1, 1)
    slopes = log_likelihood(point)[1]
    moved = np.array([log_likelihood(point + nudge)[1] for nudge in np.diag(nudges)])
    curvature = np.abs((moved.diagonal() - slopes) / nudges)
    scales: Floats = 1 / np.sqrt(np.maximum(curvature, (10 / widths) ** 2))
    return scales


def _climb(
    log_likelihood: LogLikelihood, start: Floats, free: ArrayLike, bounds: Floats, scales: Floats
) -> tuple[float, Floats, bool]:
    """The height and place of the peak over the `free` parameters, and whether it was reached."""
    moving = np.asarray(free)
    if not moving.size:
        return log_likelihood(start)[0], start, True
    origin, unit, box = start[moving], scales[moving], bounds[moving]

    def place(steps: Floats) -> Floats:
        point = start.copy()
        point[moving] = np.minimum(np.maximum(origin + unit * steps, box[:, 0]), box[:, 1])
        return point

    def cost(steps: Floats) -> tuple[float, Floats]:
        height, gradient = log_likelihood(place(steps))
        return -height, -gradient[moving] * unit

    # SLSQP first takes the curvature to be 1, which in these units is nearly right.
    found = minimize(
        cost,
        np.zeros(moving.size),
        jac=True,
        method="SLSQP",
        bounds=((box - origin[:, None]) / unit[:, None]).tolist(),
        options={"ftol": 1e-8, "maxiter": 200},
    )
    return -float(found.fun), place(found.x), bool(found.success)
