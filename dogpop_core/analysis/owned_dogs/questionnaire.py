"""What owners say of their dogs: ages, sexes, confinement and litters, and the rates for a plan."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from dogpop_core.analysis.assumptions import Assumption, Basis, measured
from dogpop_core.analysis.gaps import Loss, usable_answers
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.models.combining import product
from dogpop_core.models.estimate import Estimate, Floats, wilson
from dogpop_core.models.life_table import steady_adult_survival
from dogpop_core.models.vital_rates import resampled_mean
from dogpop_core.settings.definition import Number
from dogpop_core.settings.jaipur import LITTER_SIZE, PREGNANCY_RATE, SURVIVAL

YOUNGEST_MOTHER_YEARS = 0.5
PYRAMID_YEARS = 15
FEWEST_ADULTS, FEWEST_FEMALES, FEWEST_LITTERS = 30, 20, 10
# Standing ages show survival divided by growth, and growth is not known.
UNKNOWN_GROWTH = Estimate(1.0, 0.93, 1.1)


@dataclass(frozen=True)
class Questionnaire:
    dogs: int
    mean_age_years: Estimate
    pups: Estimate
    juveniles: Estimate
    adults: Estimate
    young: Estimate
    """The share that are under a year old: pups and juveniles."""
    male_share: Estimate | None
    females_by_age: Floats
    """By year of age, with unsexed dogs shared out in proportion."""
    males_by_age: Floats
    confined_adults: Estimate | None
    confined_young: Estimate | None
    vaccinated: Estimate | None
    litters_a_year: Estimate | None
    """For each adult female."""
    litter_size: Estimate | None
    mothers_ages: tuple[float, float] | None
    """The youngest and the oldest female that had a litter last year."""
    unsexed: int
    litters_unanswered: int
    """Adult females with no answer on litters."""


@once
def readable_answers(programme: Programme) -> tuple[pd.DataFrame, Loss]:
    asked = "litters_last_year", "last_litter_size", "vaccinated", "confined"
    return usable_answers(programme, "owned_dogs", asked, essential=("sex", "age"))


@once
def answered(programme: Programme) -> pd.DataFrame:
    """The questionnaire in numbers, with NaN for a blank. Only females have litters."""
    table = readable_answers(programme)[0].dropna(subset="age")
    female = (table["sex"] == "female").astype(float).mask(table["sex"].isna())
    litters = table["litters_last_year"].astype(float)
    size = table["last_litter_size"].astype(float)
    too_young = (table["age"] < YOUNGEST_MOTHER_YEARS) & litters.isna()
    return pd.DataFrame(
        {
            "age": table["age"],
            "female": female,
            "litters": litters.mask(too_young, 0).where(female == 1),
            # Owners write 0 for a female that has never whelped.
            "litter_size": size.where((female == 1) & (size > 0)),
            "confined": table["confined"].astype(float),
            "vaccinated": table["vaccinated"].astype(float),
        }
    )


@once
def questionnaire(programme: Programme) -> Questionnaire | None:
    dogs = answered(programme)
    if dogs.empty:
        return None
    age, adult = dogs["age"], dogs["age"] >= 1
    classes = age < 0.5, (age >= 0.5) & ~adult, adult, ~adult
    pups, juveniles, adults, young = (wilson(int(which.sum()), len(dogs)) for which in classes)
    males = _share(1 - dogs["female"])
    years = np.minimum(age.to_numpy(), PYRAMID_YEARS).astype(int)
    female = dogs["female"].fillna(1 - males.value if males else 0.5).to_numpy()
    mothers = age[dogs["litters"] > 0]
    return Questionnaire(
        dogs=len(dogs),
        mean_age_years=resampled_mean(age.to_numpy()),
        pups=pups,
        juveniles=juveniles,
        adults=adults,
        young=young,
        male_share=males,
        females_by_age=np.bincount(years, female).astype(float),
        males_by_age=np.bincount(years, 1 - female).astype(float),
        confined_adults=_share(dogs.loc[adult, "confined"]),
        confined_young=_share(dogs.loc[~adult, "confined"]),
        vaccinated=_share(dogs["vaccinated"]),
        litters_a_year=_litters_a_year(dogs),
        litter_size=_mean(dogs["litter_size"]),
        mothers_ages=(float(mothers.min()), float(mothers.max())) if len(mothers) else None,
        unsexed=int(dogs["female"].isna().sum()),
        litters_unanswered=int(((dogs["female"] == 1) & adult & dogs["litters"].isna()).sum()),
    )


@once
def questionnaire_rates(programme: Programme) -> dict[str, Assumption]:
    """By setting, the rates that have enough answers and a value that the setting could take."""
    dogs = answered(programme)
    adults = dogs[dogs["age"] >= 1]
    found: dict[str, Assumption] = {}

    def offer(setting: Number[float], rate: Estimate | None, basis: Basis, sample: int) -> None:
        if rate and rate.limits and setting.low <= rate.value <= setting.high:
            low, high = max(rate.limits[0], setting.low), min(rate.limits[1], setting.high)
            kept = Estimate(rate.value, low, high)
            found[setting.name] = measured(setting, kept, basis, sample=sample)

    if (females := int(adults["litters"].count())) >= FEWEST_FEMALES:
        offer(PREGNANCY_RATE, _litters_a_year(dogs), Basis.QUESTIONNAIRE_FEMALES, females)
    if (litters := int(dogs["litter_size"].count())) >= FEWEST_LITTERS:
        offer(LITTER_SIZE, _mean(dogs["litter_size"]), Basis.QUESTIONNAIRE_LITTERS, litters)
    if len(adults) >= FEWEST_ADULTS and adults["age"].max() >= 2:
        survival = product(steady_adult_survival(adults["age"].to_numpy()), UNKNOWN_GROWTH)
        offer(SURVIVAL, survival, Basis.QUESTIONNAIRE_AGES, len(adults))
    return found


def _litters_a_year(dogs: pd.DataFrame) -> Estimate | None:
    litters = dogs.loc[dogs["age"] >= 1, "litters"]
    return _share(litters) if litters.max() <= 1 else _mean(litters)


def _share(answers: "pd.Series[float]") -> Estimate | None:
    return wilson(float(answers.sum()), answers.count()) if answers.count() else None


def _mean(answers: "pd.Series[float]") -> Estimate | None:
    return resampled_mean(np.asarray(answers.dropna(), float)) if answers.count() else None
