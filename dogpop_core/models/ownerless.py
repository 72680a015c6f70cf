"""Ownerless dogs from transects after a collaring campaign (Gsell et al. 2012, after Kayali 2003).

On each pass, with a ownerless dogs for each owned one and a share k of collars still on,

    collared   ~ Poisson(p · k(1−c1)Mv)
    uncollared ~ Poisson(p · ((1−k)(1−c1)Mv + (1−c2)Mu + a(Mv+Mu)))

The posterior is drawn by rejection sampling. The two Poisson means are drawn from their Gamma
likelihoods and the confinements from their Beta priors. Each draw then fixes p and a, and is kept
if both lie within their uniform priors. The default prior of a is ours; the others are Gsell's.
"""

from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from dogpop_core.models.estimate import Estimate, Floats

DRAWS = 100_000
FEWEST_KEPT = 500
SEED = 2003
# The lower limit is nil when owned dogs alone explain the counts in this share of draws.
NONE_WILL_DO = 0.005


@dataclass(frozen=True)
class TransectCounts:
    collared: int
    uncollared: int
    passes: float
    """How many times the whole of the campaign's ground was gone over."""
    owned_collared: int
    owned_uncollared: int


@dataclass(frozen=True)
class TransectPriors:
    seen_per_pass: tuple[float, float]
    """The range of p: coverage × encounter × recording."""
    collared_confined: tuple[float, float]
    """The Beta shapes of c1."""
    uncollared_confined: tuple[float, float]
    """The Beta shapes of c2."""
    collars_lost: float
    most_per_owned: float


@dataclass(frozen=True)
class Ownerless:
    per_owned: Estimate
    """The median and the shortest 95% interval. It is open above if it meets the prior's edge."""
    draws: Floats
    sighting_prior_used: bool
    """False where no p in the prior's range explains the number of collars seen."""

    @property
    def share(self) -> Estimate:
        """Of all dogs."""
        value, low, high = self.per_owned.value, self.per_owned.low or 0.0, self.per_owned.high
        return Estimate(
            value / (1 + value), low / (1 + low), None if high is None else high / (1 + high)
        )


def ownerless(counts: TransectCounts, priors: TransectPriors) -> Ownerless | None:
    """None if no number of ownerless dogs that the priors allow explains the counts."""
    if counts.collared == 0 or counts.owned_collared == 0:
        return None
    rng = np.random.default_rng(SEED)
    # The change of variables from (p, a) to the means divides by the collared mean, which takes
    # one from the shape of its Gamma.
    collared = rng.gamma(counts.collared, size=DRAWS)
    uncollared = rng.gamma(counts.uncollared + 1, size=DRAWS)
    collared_out = counts.owned_collared * rng.beta(*priors.collared_confined[::-1], DRAWS)
    uncollared_out = counts.owned_uncollared * rng.beta(*priors.uncollared_confined[::-1], DRAWS)

    still_collared = collared_out * (1 - priors.collars_lost)
    owned_without = uncollared_out + collared_out * priors.collars_lost
    owned = counts.owned_collared + counts.owned_uncollared
    per_owned = (still_collared * uncollared / collared - owned_without) / owned
    allowed = (per_owned >= 0) & (per_owned <= priors.most_per_owned)
    fewest, most = (p * counts.passes * still_collared for p in priors.seen_per_pass)
    sighted = (fewest <= collared) & (collared <= most)

    for possible, sighting_prior_used in ((sighted, True), (np.full(DRAWS, True), False)):
        draws = per_owned[possible & allowed]
        if len(draws) >= FEWEST_KEPT:
            none_will_do = np.sum(possible & (per_owned < 0)) >= NONE_WILL_DO * len(draws)
            estimate = _shortest(draws, priors.most_per_owned, from_nil=bool(none_will_do))
            return Ownerless(estimate, draws, sighting_prior_used)
    return None


def beta_shapes(median: float, ninetieth: float) -> tuple[float, float]:
    """The Beta distribution with this median and 90% quantile, which is the larger."""

    def second_shape(first: float) -> float:
        return float(special.btdtrib(first, 0.5, median))

    def excess(log_first: float) -> float:
        first = float(np.exp(log_first))
        return float(special.betainc(first, second_shape(first), ninetieth)) - 0.9

    first = float(np.exp(optimize.brentq(excess, -8, 14)))
    return first, second_shape(first)


def _shortest(draws: Floats, ceiling: float, *, from_nil: bool) -> Estimate:
    """The highest-density interval. Equal tails would rule out "none", whatever the counts."""
    steps = 200
    quantiles = np.quantile(draws, np.linspace(0, 1, steps + 1))
    spare = steps // 20
    start = int(np.argmin(quantiles[-spare - 1 :] - quantiles[: spare + 1]))
    low, high = float(quantiles[start]), float(quantiles[start - spare - 1])
    meets_ceiling = high > ceiling - 0.01 * (high - low)
    return Estimate(
        float(quantiles[steps // 2]), 0.0 if from_nil else low, None if meets_ceiling else high
    )
