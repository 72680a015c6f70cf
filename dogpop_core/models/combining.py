"""Sums, differences and ratios of independent estimates, with limits.

Each side of a result takes its spread from the matching side of each part (MOVER, Zou and
Donner's method of variance estimates recovery), so a skew or an open limit carries through.
"""

import math
from collections.abc import Sequence

import numpy as np

from dogpop_core.models.estimate import Z95, Estimate, Floats

# Draws need a number where a limit is open: ten times the value is far out, yet finite.
OPEN_LIMIT_FACTOR = 10.0


def total(parts: Sequence[Estimate]) -> Estimate:
    value = sum(part.value for part in parts)
    below = math.hypot(*(math.inf if p.low is None else p.value - p.low for p in parts))
    above = math.hypot(*(math.inf if p.high is None else p.high - p.value for p in parts))
    return Estimate(
        value,
        value - below if math.isfinite(below) else None,
        value + above if math.isfinite(above) else None,
    )


def difference(after: Estimate, before: Estimate) -> Estimate:
    """For two Wilson intervals this is Newcombe's interval."""
    return total([after, _negated(before)])


def product(first: Estimate, second: Estimate) -> Estimate:
    """Both values are positive."""
    return _exp(total([_log(first), _log(second)]))


def ratio(numerator: Estimate, denominator: Estimate) -> Estimate:
    """Both values are positive."""
    return _exp(difference(_log(numerator), _log(denominator)))


def reciprocal(positive: Estimate) -> Estimate:
    return ratio(exactly(1.0), positive)


def odds(share: Estimate) -> Estimate | None:
    """Those in the share for each one outside it, such as males per female. None if all are in."""
    low, high = share.limits or (0.0, 1.0)
    if share.value >= 1:
        return None
    return Estimate(
        share.value / (1 - share.value), low / (1 - low), high / (1 - high) if high < 1 else None
    )


def exactly(value: float) -> Estimate:
    return Estimate(value, value, value)


def shifted(estimate: Estimate, by: float) -> Estimate:
    return total([estimate, exactly(by)])


def positive_draws(estimate: Estimate, draws: int, rng: np.random.Generator) -> Floats:
    """Two-piece log-normal draws: the value is their median, and the limits their central 95%."""
    low = estimate.low or estimate.value / OPEN_LIMIT_FACTOR
    high = estimate.high or estimate.value * OPEN_LIMIT_FACTOR
    steps = rng.standard_normal(draws) / Z95
    stride = np.where(steps < 0, estimate.value / low, high / estimate.value)
    return np.asarray(estimate.value * stride**steps)


def share_draws(share: Estimate, draws: int, rng: np.random.Generator) -> Floats:
    """Draws from the Jeffreys posterior of a sample as large as the share's interval implies."""
    width = (1.0 if share.high is None else share.high) - (share.low or 0.0)
    if width <= 0:
        return np.full(draws, share.value)
    # The width of Wilson's interval, solved for the size of the sample.
    spread = share.value * (1 - share.value)
    pull = (math.hypot(2 * spread - width**2, width * math.sqrt(1 - width**2))) + (
        width**2 - 2 * spread
    )
    dogs = Z95**2 * (1 - width**2) / pull
    return rng.beta(share.value * dogs + 0.5, (1 - share.value) * dogs + 0.5, draws)


def _negated(estimate: Estimate) -> Estimate:
    return Estimate(
        -estimate.value,
        None if estimate.high is None else -estimate.high,
        None if estimate.low is None else -estimate.low,
    )


def _log(estimate: Estimate) -> Estimate:
    return Estimate(
        math.log(estimate.value),
        math.log(estimate.low) if estimate.low else None,
        math.log(estimate.high) if estimate.high else None,
    )


def _exp(estimate: Estimate) -> Estimate:
    return Estimate(
        math.exp(estimate.value),
        0.0 if estimate.low is None else math.exp(estimate.low),
        None if estimate.high is None else math.exp(estimate.high),
    )
