"""Limits for a rate pooled over years that are not alike."""

import numpy as np
from scipy.special import stdtrit

from dogpop_core.models.estimate import Z95, Estimate, Floats

ASSUMED_YEARLY_SPREAD = 0.15
"""The SD between years over the rate, where too few are on file to measure it. Our judgement."""


def limits_from_yearly_rates(pooled: float, rates: Floats, weights: Floats) -> Estimate:
    """A t interval over yearly rates that carry unequal weights in the pooled rate.

    The variance is the HC2 sandwich, on Kish's effective years. Equal weights give the plain t.
    """
    shares = weights / weights.sum()
    variance = np.sum(shares**2 * (rates - pooled) ** 2 / (1 - shares))
    freedom = max(1 / np.sum(shares**2) - 1, 2)
    reach = float(stdtrit(freedom, 0.975) * np.sqrt(variance))
    return Estimate(pooled, max(pooled - reach, 0.0), pooled + reach)


def limits_from_assumed_spread(pooled: Estimate, weights: Floats) -> Estimate:
    """Profile limits widened for years that differ by ASSUMED_YEARLY_SPREAD."""
    between = Z95 * ASSUMED_YEARLY_SPREAD * pooled.value * np.linalg.norm(weights / weights.sum())
    value, low, high = pooled.value, pooled.low, pooled.high
    return Estimate(
        value,
        None if low is None else max(value - float(np.hypot(value - low, between)), 0.0),
        None if high is None else value + float(np.hypot(high - value, between)),
    )


def envelope(value: float, ranges: list[Estimate]) -> Estimate:
    """The narrowest limits that take in all of `ranges`. One open limit leaves that side open."""
    lows = [r.low for r in ranges if r.low is not None]
    highs = [r.high for r in ranges if r.high is not None]
    return Estimate(
        value,
        min(value, *lows) if len(lows) == len(ranges) else None,
        max(value, *highs) if len(highs) == len(ranges) else None,
    )
