"""A figure with its 95% limits, the form in which every model answers."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

Z95 = 1.959963984540054


@dataclass(frozen=True)
class Estimate:
    """A value and its 95% limits. A limit that the data never reach is open, and is None."""

    value: float
    low: float | None
    high: float | None

    @classmethod
    def from_draws(cls, draws: ArrayLike, value: float | None = None) -> Self:
        """The central 95% of `draws`, about their median unless a `value` is given."""
        low, median, high = np.quantile(np.asarray(draws, float), [0.025, 0.5, 0.975]).tolist()
        centre = median if value is None else float(value)
        return cls(centre, min(low, centre), max(high, centre))

    @property
    def limits(self) -> tuple[float, float] | None:
        """Both limits, or None if either is open."""
        return None if self.low is None or self.high is None else (self.low, self.high)

    def holds(self, truth: float) -> bool:
        return (self.low is None or self.low <= truth) and (self.high is None or truth <= self.high)

    def at(self, z: ArrayLike) -> Floats:
        """The values at standard normal `z`, so that ±1.96 gives the limits.

        The two-piece normal: each side has its own SD, so a skew is kept. An open side is flat.
        """
        reach = np.asarray(z, float) / Z95
        below = 0.0 if self.low is None else self.value - self.low
        above = 0.0 if self.high is None else self.high - self.value
        values: Floats = self.value + reach * np.where(reach < 0, below, above)
        return values

    def scaled(self, factor: float) -> "Estimate":
        """The same estimate in other units. `factor` is positive."""
        return Estimate(
            self.value * factor,
            None if self.low is None else self.low * factor,
            None if self.high is None else self.high * factor,
        )


def wilson(successes: float, trials: float) -> Estimate:
    """A share with Wilson's score interval. Counts may be fractional; `trials` is positive."""
    share, pull = successes / trials, Z95**2 / trials
    centre = (share + pull / 2) / (1 + pull)
    reach = Z95 * float(np.sqrt((share * (1 - share) + pull / 4) / trials)) / (1 + pull)
    return Estimate(
        float(share),
        0.0 if successes == 0 else float(centre - reach),
        1.0 if successes == trials else float(centre + reach),
    )
