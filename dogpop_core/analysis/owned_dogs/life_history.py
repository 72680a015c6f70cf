"""The life table and the Leslie matrix of the dogs in a questionnaire."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.analysis.owned_dogs import iringa_tables as paper
from dogpop_core.analysis.owned_dogs.questionnaire import answered
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.models.estimate import Floats
from dogpop_core.models.life_table import LifeTable, life_table
from dogpop_core.models.vital_rates import OwnerAnswers, RatesByAge, standing_age_draws, vital_rates
from dogpop_core.settings.owned_dogs import FEMALE_PUP_SHARE, OLDEST_CLASS_AGE

IRINGA_LITTER_SIZE = 5.5
FEWEST_SEXED_YOUNG = 30
FEWEST_FEMALES = 10
_FIRM_FEMALES = 60
_CROWDED_LAST_CLASS = 0.2


class GrowthObstacle(Enum):
    """Why the answers give no Leslie matrix."""

    FEW_FEMALES = auto()
    NO_YOUNG_FEMALES = auto()
    LITTERS_NOT_GIVEN = auto()
    NO_LITTERS = auto()


@dataclass(frozen=True)
class LifeHistory:
    counts: Floats
    """Dogs of both sexes in each age class."""
    last_class_years: float
    females: RatesByAge | None
    """None where the answers give no fecundity."""
    obstacle: GrowthObstacle | None = None
    borrowed_daughter_share: float | None = None
    borrowed_litter_size: float | None = None

    @cached_property
    def table(self) -> LifeTable:
        return life_table(self.counts, self.last_class_years)

    @property
    def last_class_crowded(self) -> bool:
        return bool(self.counts[-1] > _CROWDED_LAST_CLASS * self.counts.sum())

    @property
    def few_females(self) -> bool:
        return bool(self.females and self.females.schedule.females.sum() < _FIRM_FEMALES)

    @property
    def age_shares(self) -> tuple[Floats, Floats]:
        """The share of dogs at each age, and its resamples. Stable ages are used if known."""
        if self.females:
            return self.females.leslie.stable_ages, self.females.stable_age_draws
        return self.counts / self.counts.sum(), standing_age_draws(self.counts)

    def as_json(self) -> dict[str, Any]:
        leslie, table = self.females and self.females.leslie, self.table
        columns = zip(table.counts, table.surviving, table.survival, table.years_left, strict=True)
        names = ("dogs", "surviving", "survival", "years_left")
        return {
            "growth": self.females and self.females.growth,
            "net_reproduction": leslie and leslie.net_reproduction,
            "generation_years": leslie and leslie.generation_years,
            "classes": [dict(zip(names, row, strict=True)) for row in columns],
        }


def iringa_life() -> LifeHistory:
    return LifeHistory(paper.DOGS_BY_AGE, paper.LAST_CLASS_YEARS, paper.vital_rates())


@once
def life_history(programme: Programme) -> LifeHistory | None:
    dogs, settings = answered(programme), programme.settings
    if dogs.empty:
        return None
    last = round(settings[OLDEST_CLASS_AGE])
    age_class = np.minimum(dogs["age"].to_numpy(), last).astype(int)
    last_class_years = max(1, int(dogs["age"].max()) - last + 1)
    counts = np.bincount(age_class, minlength=last + 1).astype(float)
    if obstacle := _obstacle(dogs):
        return LifeHistory(counts, last_class_years, None, obstacle)

    daughter_share, size = _daughter_share(programme, dogs), dogs["litter_size"]
    borrowed_share = None if settings.is_set(FEMALE_PUP_SHARE) else daughter_share
    borrowed_size = IRINGA_LITTER_SIZE if size[dogs["age"] >= 1].isna().all() else None
    size = size.fillna(borrowed_size) if borrowed_size else size
    answers = OwnerAnswers.grouped(
        age_class * 1.0, dogs["female"].to_numpy(), dogs["litters"].to_numpy(), size.to_numpy()
    )
    females = vital_rates(answers, last + 1, last_class_years, daughter_share)
    return LifeHistory(counts, last_class_years, females, None, borrowed_share, borrowed_size)


def _obstacle(dogs: pd.DataFrame) -> GrowthObstacle | None:
    if (dogs["female"] == 1).sum() < FEWEST_FEMALES:
        return GrowthObstacle.FEW_FEMALES
    if not ((dogs["age"] < 1) & (dogs["female"] != 0)).any():
        return GrowthObstacle.NO_YOUNG_FEMALES
    if dogs.loc[dogs["age"] >= 1, "litters"].isna().all():
        return GrowthObstacle.LITTERS_NOT_GIVEN
    return None if (dogs["litters"] > 0).any() else GrowthObstacle.NO_LITTERS


def _daughter_share(programme: Programme, dogs: pd.DataFrame) -> float | None:
    """None where the young dogs can give it. A questionnaire of females alone cannot."""
    young = dogs.loc[dogs["age"] < 1, "female"].dropna()
    telling = len(young) >= FEWEST_SEXED_YOUNG and 0.25 <= young.mean() <= 0.75
    settings = programme.settings
    return None if telling and not settings.is_set(FEMALE_PUP_SHARE) else settings[FEMALE_PUP_SHARE]
