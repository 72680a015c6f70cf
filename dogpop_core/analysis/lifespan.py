"""First-year survival, lifespan and fecundity, with the vital rates' ranges carried through."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from dogpop_core.analysis.assumptions import Assumption, Origin, assumed
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.rates import VitalRates, rates
from dogpop_core.models import demography
from dogpop_core.models.combining import exactly
from dogpop_core.models.estimate import Estimate
from dogpop_core.settings.city import CITY_GROWTH
from dogpop_core.settings.jaipur import LAST_LITTER_AGE

_DRAWS = 4000


@dataclass(frozen=True)
class Lifespan:
    first_year_survival: Estimate
    at_one: Estimate
    """Expected age at death, in years, of a dog that has reached one."""
    at_birth: Estimate
    fecundity: Estimate
    """Female pups per adult female a year."""
    vital: VitalRates
    assumptions: tuple[Assumption, ...]
    births_fall_short: bool
    """They could not replace the adults that die, even if every pup lived."""

    def as_json(self) -> dict[str, Any] | None:
        """What needs a borrowed pregnancy rate or survival is null: it is no finding."""
        bred, lived = (
            rate.origin is not Origin.PUBLISHED
            for rate in (self.vital.pregnancy_rate, self.vital.survival)
        )
        figures = {
            "first_year_survival": self.first_year_survival if bred and lived else None,
            "years_at_one": self.at_one if lived else None,
            "years_at_birth": self.at_birth if bred and lived else None,
            "fecundity": self.fecundity if bred else None,
        }
        return figures if bred or lived else None


@once
def lifespan(programme: Programme) -> Lifespan:
    vital, settings = rates(programme), programme.settings
    z = np.random.default_rng(0).standard_normal((3, _DRAWS))
    z[:, 0] = 0  # The first draw is the best estimate.
    survival = np.clip(vital.survival.estimate.at(z[0]), 0.01, 0.99)
    litters = np.maximum(vital.pregnancy_rate.estimate.at(z[1]), 0.01)
    fecundity = litters * np.maximum(vital.litter_size.estimate.at(z[2]), 1) / 2
    needed = demography.first_year_survival(
        survival, fecundity, 1 + settings[CITY_GROWTH], settings[LAST_LITTER_AGE]
    )
    first_year = np.minimum(needed, 1)
    at_one = demography.lifespan_at_one(survival)
    at_birth = demography.lifespan_at_birth(survival, first_year)
    pups, one, birth, daughters = (
        Estimate.from_draws(draws, draws[0]) for draws in (first_year, at_one, at_birth, fecundity)
    )
    used = (
        vital.survival,
        vital.pregnancy_rate,
        vital.litter_size,
        assumed(LAST_LITTER_AGE, settings),
        replace(assumed(CITY_GROWTH, settings), estimate=exactly(settings[CITY_GROWTH])),
    )
    return Lifespan(pups, one, birth, daughters, vital, used, bool(needed[0] > 1))
