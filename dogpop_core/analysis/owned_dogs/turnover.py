"""How fast a programme's dogs are replaced, and so how long a campaign's cover lasts."""

from dataclasses import dataclass

import numpy as np

from dogpop_core.analysis.owned_dogs import published
from dogpop_core.analysis.owned_dogs.life import life_history
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.wording import Words
from dogpop_core.models.combining import share_draws
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.turnover import LONGEST_MONTHS, cover_kept, cover_needed, months_above
from dogpop_core.settings.city import IMMUNITY_YEARS

FEWEST_DOGS_FOR_TURNOVER = 50
SEED = 1883


@dataclass(frozen=True)
class Turnover:
    """The part of its cover that a campaign keeps, month by month."""

    kept: Floats
    draws: Floats
    borrowed: bool

    @classmethod
    def of(
        cls, ages: tuple[Floats, Floats], immunity_years: float | None, *, borrowed: bool
    ) -> "Turnover":
        return cls(
            cover_kept(ages[0], immunity_years), cover_kept(ages[1], immunity_years), borrowed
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
        return Estimate(
            months.value, months.low, None if months.high == LONGEST_MONTHS else months.high
        )

    def needed(self, threshold: float, months: int) -> Estimate:
        value, draws = (cover_needed(each, threshold, months) for each in (self.kept, self.draws))
        return Estimate.from_draws(draws, float(value))

    def sentence(self, reached: Estimate, threshold: float, words: Words) -> str:
        floor = words.share(threshold)
        cause = (
            "If dogs are replaced as fast as in Iringa"
            if self.borrowed
            else "As pups are born and dogs die"
        )
        text = (
            f"{cause}, cover of {words.share(reached.value)} falls to "
            f"{words.share_range(self.after_a_year(reached))} within a year. "
        )
        months = self.months_above(reached, threshold)
        if reached.value < threshold:
            text += f"It starts below the {floor} threshold. "
        elif months.value == 0:
            text += f"It drops below {floor} within a month. "
        else:
            unit = "month" if months.value == 1 else "months"
            text += f"It stays above {floor} for {words.number_range(months, unit, 0)}. "
        yearly, twice = self.needed(threshold, 12), self.needed(threshold, 6)
        if yearly.value <= 1:
            return text + (
                f"To stay above it, a yearly campaign must reach {words.share(yearly.value)} of "
                f"dogs, or one every six months {words.share(twice.value)}."
            )
        text += "No yearly campaign can keep it above that"
        if twice.value > 1:
            return text + ", nor one every six months."
        return text + f"; one every six months must reach {words.share(twice.value)} of dogs."


def turnover_of(programme: Programme) -> Turnover:
    life, immunity = life_history(programme), programme.settings[IMMUNITY_YEARS]
    # Turnover is read from the young against the adults, so it takes some of each.
    if (
        life
        and life.counts.sum() >= FEWEST_DOGS_FOR_TURNOVER
        and 0 < life.counts[0] < life.counts.sum()
    ):
        return Turnover.of(life.age_shares, immunity, borrowed=False)
    iringa = published.vital_rates()
    return Turnover.of(
        (iringa.leslie.stable_ages, iringa.stable_age_draws), immunity, borrowed=True
    )
