"""How fast a programme's dogs are replaced, and so how long a campaign's cover lasts."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from dogpop_core.analysis.assumptions import assumed
from dogpop_core.analysis.owned_dogs.life_history import iringa_life, life_history
from dogpop_core.analysis.programme import Programme
from dogpop_core.models.combining import share_draws
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.recorded_past import amount_draws
from dogpop_core.models.turnover import LONGEST_MONTHS, cover_kept, cover_needed, months_above
from dogpop_core.settings.city import IMMUNITY_YEARS

FEWEST_DOGS_FOR_TURNOVER = 50
SEED = 1883


@dataclass(frozen=True)
class Turnover:
    """The part of its cover that a campaign keeps, month by month."""

    kept: Floats
    draws: Floats
    immunity_years: Estimate
    borrowed: bool

    @classmethod
    def of(cls, ages: tuple[Floats, Floats], immunity: Estimate, *, borrowed: bool) -> Self:
        shares, draws = ages
        lasting = amount_draws(immunity, len(draws))
        return cls(
            cover_kept(shares, immunity.value), cover_kept(draws, lasting), immunity, borrowed
        )

    def cover(self, reached: Estimate) -> tuple[Floats, Floats]:
        """Cover month by month, and its draws."""
        starts = share_draws(reached, len(self.draws), np.random.default_rng(SEED))
        return reached.value * self.kept, starts[:, None] * self.draws

    def after_a_year(self, reached: Estimate) -> Estimate:
        cover, draws = self.cover(reached)
        return Estimate.from_draws(draws[:, 12], cover[12])

    def months_above(self, reached: Estimate, threshold: float) -> Estimate:
        cover, draws = (months_above(each, threshold) for each in self.cover(reached))
        months = Estimate.from_draws(draws, float(cover))
        return replace(months, high=None) if months.high == LONGEST_MONTHS else months

    def needed(self, threshold: float, months: int) -> Estimate:
        value, draws = (cover_needed(each, threshold, months) for each in (self.kept, self.draws))
        return Estimate.from_draws(draws, float(value))


def turnover_of(programme: Programme) -> Turnover:
    life, immunity = life_history(programme), assumed(IMMUNITY_YEARS, programme.settings).estimate
    # Turnover is read from the young against the adults, so it takes some of each.
    dogs = life.counts.sum() if life else 0
    if life and dogs >= FEWEST_DOGS_FOR_TURNOVER and 0 < life.counts[0] < dogs:
        return Turnover.of(life.age_shares, immunity, borrowed=False)
    return Turnover.of(iringa_life().age_shares, immunity, borrowed=True)
