"""The two-class model fitted to a change between surveys, and again to draws of its inputs."""

from dataclasses import dataclass

import numpy as np

from dogpop_core.analysis.surveys.change import Count, SurveyChange
from dogpop_core.models.combining import positive_draws, share_draws
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.two_class import ClassSizes, Stepping, TwoClassRates, fit

DRAWS = 600
BIRTH_RATES_TRIED = 21
SEED = 2007

# Every array of a fit holds the best figures, then the same surveys across the range of the birth
# rate, then draws of the surveys and the birth rate together.
BEST, ACROSS_BIRTHS, DRAWN = 0, slice(1, 1 + BIRTH_RATES_TRIED), slice(1 + BIRTH_RATES_TRIED, None)


@dataclass(frozen=True)
class Fitted:
    """One change between surveys, fitted one way."""

    change: SurveyChange
    first: ClassSizes
    second: ClassSizes
    rates: TwoClassRates

    @property
    def best(self) -> TwoClassRates:
        return TwoClassRates.of(*(rate[BEST] for rate in vars(self.rates).values()))

    def estimate(self, values: Floats) -> Estimate:
        """Draws that the model could not fit are left out."""
        draws = values[DRAWN][np.isfinite(self.rates.crowding[DRAWN])]
        if len(draws) < DRAWS / 10:
            return Estimate(float(values[BEST]), None, None)
        return Estimate.from_draws(draws, values[BEST])

    def band(self, rows: Floats) -> tuple[Floats, Floats]:
        """The limits of each row, NaN where they are open."""
        limits = np.array([(each.low, each.high) for each in map(self.estimate, rows)], float)
        return limits[:, 0], limits[:, 1]


def refitted(change: SurveyChange, births: Estimate, stepping: Stepping) -> Fitted | None:
    rng = np.random.default_rng(SEED)

    def dogs(count: Count) -> ClassSizes:
        assert count.notched is not None
        total = np.append(
            np.full(DRAWN.start, count.dogs.value), positive_draws(count.dogs, DRAWS, rng)
        )
        share = np.append(
            np.full(DRAWN.start, count.notched.value), share_draws(count.notched, DRAWS, rng)
        )
        return ClassSizes.of(total, np.minimum(share, 1 - 1e-9))

    if any(count.notched and count.notched.value == 1 for count in (change.before, change.after)):
        return None
    first, second = dogs(change.before), dogs(change.after)
    low, high = births.limits or (births.value, births.value)
    drawn = np.maximum(births.at(rng.standard_normal(DRAWS)), births.value / 10)
    birth_rates = np.concatenate([[births.value], np.linspace(low, high, BIRTH_RATES_TRIED), drawn])
    found = fit(first, second, change.years, birth_rates, stepping)
    return Fitted(change, first, second, found) if np.isfinite(found.crowding[BEST]) else None
