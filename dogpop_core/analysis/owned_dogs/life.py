"""The life table and the Leslie matrix of the dogs in a questionnaire."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.analysis.findings import Finding, note, warning
from dogpop_core.analysis.owned_dogs.questionnaire import answered
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.wording import Words
from dogpop_core.models.estimate import Floats
from dogpop_core.models.life_table import LifeTable, life_table
from dogpop_core.models.vital_rates import OwnerAnswers, RatesByAge, standing_age_draws, vital_rates
from dogpop_core.settings.owned_dogs import FEMALE_PUP_SHARE, OLDEST_CLASS_AGE

IRINGA_LITTER_SIZE = 5.5
FEWEST_SEXED_YOUNG = 30
FEWEST_FEMALES = 10
FIRM_FEMALES = 60
CROWDED_LAST_CLASS = 0.2


@dataclass(frozen=True)
class LifeHistory:
    counts: Floats
    """Dogs of both sexes in each age class."""
    last_class_years: float
    table: LifeTable
    females: RatesByAge | None
    """None where the answers give no fecundity."""
    findings: tuple[Finding, ...]
    growth_findings: tuple[Finding, ...]
    """What must be said wherever λ is shown."""

    @property
    def classes(self) -> list[str]:
        return class_names(len(self.counts))

    @property
    def age_shares(self) -> tuple[Floats, Floats]:
        """The share of dogs at each age, and its resamples. Stable ages are used if known."""
        if self.females:
            return self.females.leslie.stable_ages, self.females.stable_age_draws
        return self.counts / self.counts.sum(), standing_age_draws(self.counts)

    def as_json(self) -> dict[str, Any]:
        leslie, table = self.females and self.females.leslie, self.table
        columns = zip(
            self.classes,
            table.counts,
            table.surviving,
            table.survival,
            table.years_left,
            strict=False,
        )
        names = ("age", "dogs", "surviving", "survival", "years_left")
        return {
            "growth": self.females and self.females.growth,
            "net_reproduction": leslie and leslie.net_reproduction,
            "generation_years": leslie and leslie.generation_years,
            "classes": [dict(zip(names, row, strict=True)) for row in columns],
        }


def class_names(classes: int) -> list[str]:
    return ["Under 1", *(str(age) for age in range(1, classes - 1)), f"{classes - 1} and over"]


@once
def life_history(programme: Programme) -> LifeHistory | None:
    dogs, settings, words = answered(programme), programme.settings, programme.words
    if dogs.empty:
        return None
    last = round(settings[OLDEST_CLASS_AGE])
    age_class = np.minimum(dogs["age"].to_numpy(), last).astype(int)
    last_class_years = max(1, int(dogs["age"].max()) - last + 1)
    counts = np.bincount(age_class, minlength=last + 1).astype(float)

    females, remarks = None, list(_obstacles(dogs))
    if not remarks:
        daughter_share, size = _daughter_share(programme, dogs), dogs["litter_size"]
        if daughter_share and not settings.is_set(FEMALE_PUP_SHARE):
            remarks.append(
                note(
                    "The young dogs cannot give the share of pups that are female, so Iringa's "
                    f"{words.share(daughter_share)} is borrowed."
                )
            )
        if size[dogs["age"] >= 1].isna().all():
            size = size.fillna(IRINGA_LITTER_SIZE)
            borrowed = words.number(IRINGA_LITTER_SIZE, 1)
            remarks.append(
                note(f"No adult's litter size is given, so Iringa's {borrowed} is borrowed.")
            )
        answers = OwnerAnswers.grouped(
            age_class * 1.0, dogs["female"].to_numpy(), dogs["litters"].to_numpy(), size.to_numpy()
        )
        females = vital_rates(answers, last + 1, last_class_years, daughter_share)
    return summarised(counts, last_class_years, females, words, tuple(remarks))


def summarised(
    counts: Floats,
    last_class_years: float,
    females: RatesByAge | None,
    words: Words,
    remarks: tuple[Finding, ...] = (),
) -> LifeHistory:
    table = life_table(counts, last_class_years)
    found = (*_findings(counts, table, words), *remarks)
    return LifeHistory(
        counts, last_class_years, table, females, found, tuple(_growth(females, words))
    )


def _obstacles(dogs: pd.DataFrame) -> Iterator[Finding]:
    if (dogs["female"] == 1).sum() < FEWEST_FEMALES:
        why = f"the questionnaire has fewer than {FEWEST_FEMALES} females"
    elif not ((dogs["age"] < 1) & (dogs["female"] != 0)).any():
        why = "with no female under a year old, nothing shows how many pups survive"
    elif dogs.loc[dogs["age"] >= 1, "litters"].isna().all():
        why = "the questionnaire does not give adult females' litters in the last year"
    elif not (dogs["litters"] > 0).any():
        why = "no female is said to have had a litter in the last year"
    else:
        return
    yield note(f"There is no figure for the growth of owned dogs, because {why}.")


def _daughter_share(programme: Programme, dogs: pd.DataFrame) -> float | None:
    """None where the young dogs can give it. A questionnaire of females alone cannot."""
    young = dogs.loc[dogs["age"] < 1, "female"].dropna()
    telling = len(young) >= FEWEST_SEXED_YOUNG and 0.25 <= young.mean() <= 0.75
    settings = programme.settings
    return None if telling and not settings.is_set(FEMALE_PUP_SHARE) else settings[FEMALE_PUP_SHARE]


def _findings(counts: Floats, table: LifeTable, words: Words) -> Iterator[Finding]:
    names = [name.lower() for name in class_names(len(counts))]
    if counts[0] > 0 and len(table.counts) > 1:
        deaths = table.mortality[0]
        first_year = (
            f"about {words.share(deaths)} of dogs die or leave in their first year"
            if deaths > 0
            else "no loss shows in the first year"
        )
        yield Finding(
            f"Judging by the ages of the living, {first_year}, and a one-year-old has about "
            f"{words.number(table.years_left[1], 1)} years left."
        )
    if empty := [name for name, dogs in zip(names, counts, strict=True) if dogs == 0]:
        yield warning(
            f"The questionnaire has no dogs aged {words.listed(empty)}, so the life table is "
            "unreliable at those ages. Ask about more dogs, and include every pup."
        )
    if table.pooled:
        yield note(
            "Counts should fall with age and do not, as happens by chance or when owners round "
            f"ages. The life table pools the neighbouring classes among ages "
            f"{words.listed([names[index] for index in table.pooled])}."
        )
    if counts[-1] > CROWDED_LAST_CLASS * counts.sum():
        yield warning(
            f"{words.share(counts[-1] / counts.sum())} of the dogs are aged {names[-1]}. The life "
            "table keeps that class as one final year, so it understates their lives. "
            f'Raise the setting "{OLDEST_CLASS_AGE.label}".'
        )


def _growth(females: RatesByAge | None, words: Words) -> Iterator[Finding]:
    if females is None:
        return
    yield note(
        f"The Leslie matrix multiplies the dogs by {words.number_range(females.growth, 'a year')}. "
        "That is not a forecast, and Plan never uses it: survival read from standing ages already "
        "assumes a steady population. Early pup deaths alone push the figure above 1, and keeping "
        "the oldest dogs as one final year pulls it down."
    )
    if females.schedule.pooled:
        yield note("Females' age classes are pooled where their counts rise, in each resample too.")
    if (count := females.schedule.females.sum()) < FIRM_FEMALES:
        yield warning(f"The Leslie matrix rests on only {words.count(count, 'female')}.")
