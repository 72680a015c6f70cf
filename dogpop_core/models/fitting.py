"""Maximise a likelihood and profile its parameters: the one routine behind every such fit."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq, minimize

from dogpop_core.models.estimate import Z95, Estimate, Floats

LogLikelihood = Callable[[Floats], tuple[float, Floats]]
"""Takes the parameters, and returns the log-likelihood and its gradient."""

LIKELIHOOD_DROP = Z95**2 / 2
"""1.92, half the 95% point of χ²(1): the profile's fall at the limits, by Wilks's theorem."""
_KNOTS = 4
_NOTHING_TO_GAIN = 2e-5
"""A start is left as it is if its slope promises less log-likelihood than this."""


@dataclass(frozen=True)
class Curve:
    """A profile: the log-likelihood below its peak, at each value of one parameter."""

    values: Floats
    log_likelihood_drops: Floats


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
    points = np.clip(np.asarray(starts, float), box[:, 0], box[:, 1])
    scales = _scales(log_likelihood, points[0], box)
    optima = [_optimise(log_likelihood, point, free, box, scales) for point in points]
    _, best, _ = max(optima, key=lambda optimum: optimum[0])
    # Units measured at a start can be far out, so the last steps are taken in the peak's own.
    scales = _scales(log_likelihood, best, box)
    peak, best, converged = _optimise(log_likelihood, best, free, box, scales)
    return Fit(log_likelihood, box, best, peak, converged, scales)


class ProfileLikelihood:
    """The profile likelihood of one parameter: the others are refitted at each value."""

    def __init__(self, fit: Fit, index: int) -> None:
        self._fit, self._index = fit, index
        self._others = np.delete(np.arange(len(fit.best)), index)
        self._solved = {float(fit.best[index]): (0.0, fit.best)}

    def drop(self, value: float) -> float:
        """How far the profile is below its peak at `value`."""
        if value not in self._solved:
            fit, start = self._fit, self._warm_start(value)
            height, gradient = fit.log_likelihood(start)
            if np.sum((gradient * fit.scales)[self._others] ** 2) / 2 > _NOTHING_TO_GAIN:
                # Where the ridge bends sharply, the nearest solved point is the safer start.
                near = self._solved[min(self._solved, key=lambda known: abs(known - value))][1]
                near = np.where(np.arange(len(near)) == self._index, value, near)
                start = near if fit.log_likelihood(near)[0] > height else start
                height, start, _ = _optimise(
                    fit.log_likelihood, start, self._others, fit.bounds, fit.scales
                )
            self._solved[value] = (max(fit.peak - height, 0.0), start)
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
        # The ends come first, so that every other start lies between solved points.
        for value in sorted(values.tolist(), key=lambda value: -abs(value - estimate.value)):
            self.drop(value)
        return Curve(values, np.array([self.drop(value) for value in values.tolist()]))

    def _warm_start(self, value: float) -> Floats:
        """The ridge at `value`, by Lagrange interpolation of solved points, near but apart."""
        nearest = sorted(self._solved, key=lambda solved: abs(solved - value))
        knots, gap = nearest[:1], abs(value - nearest[0])
        for solved in nearest[1:]:
            if len(knots) < _KNOTS and all(abs(solved - knot) > gap / 4 for knot in knots):
                knots.append(solved)
        weights = [math.prod((value - b) / (a - b) for b in knots if b != a) for a in knots]
        ridge = np.dot(weights, [self._solved[knot][1] for knot in knots])
        start: Floats = np.clip(ridge, self._fit.bounds[:, 0], self._fit.bounds[:, 1])
        start[self._index] = value
        return start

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


def _optimise(
    log_likelihood: LogLikelihood, start: Floats, free: ArrayLike, bounds: Floats, scales: Floats
) -> tuple[float, Floats, bool]:
    """The height and place of the peak over the `free` parameters, and whether it was reached."""
    moving = np.asarray(free)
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
