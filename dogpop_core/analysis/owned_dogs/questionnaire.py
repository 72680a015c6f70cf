"""What owners say of their dogs: ages, sexes, confinement and litters, and the rates for a plan."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from dogpop_core.analysis.assumptions import Assumption, measured
from dogpop_core.analysis.cards import cards, decimals
from dogpop_core.analysis.findings import Figure, Finding, note
from dogpop_core.analysis.gaps import Loss, usable_answers
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.withheld import withheld
from dogpop_core.analysis.wording import Words
from dogpop_core.models.combining import product, reciprocal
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
    age_mix: Mapping[str, Estimate]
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
    findings: tuple[Finding, ...]
    figures: tuple[Figure, ...]

    @property
    def years_between_litters(self) -> Estimate | None:
        rate = self.litters_a_year
        return reciprocal(rate) if rate and rate.value > 0 else None


@dataclass(frozen=True)
class QuestionnaireRates:
    """Each is None where the answers are too few. The Leslie matrix's growth is not among them."""

    pregnancy_rate: Assumption | None = None
    litter_size: Assumption | None = None
    survival: Assumption | None = None


def withheld_questionnaire(programme: Programme) -> tuple[Finding, ...]:
    table, loss = _readable(programme)
    what = (
        "The dog questionnaire is not used."
        if table.empty
        else "Some questions in the dog questionnaire are not used."
    )
    return withheld(what, loss, programme.words)


@once
def _readable(programme: Programme) -> tuple[pd.DataFrame, Loss]:
    asked = "litters_last_year", "last_litter_size", "vaccinated", "confined"
    return usable_answers(programme, "owned_dogs", asked, essential=("sex", "age"))


@once
def answered(programme: Programme) -> pd.DataFrame:
    """The questionnaire in numbers, with NaN for a blank. Only females have litters."""
    table = _readable(programme)[0].dropna(subset="age")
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
    dogs, words = answered(programme), programme.words
    if dogs.empty:
        return None
    age, adult = dogs["age"], dogs["age"] >= 1
    classes = {"Pups": age < 0.5, "Juveniles": (age >= 0.5) & ~adult, "Adults": adult}
    age_mix = {name: wilson(int(which.sum()), len(dogs)) for name, which in classes.items()}
    males = _share(1 - dogs["female"])
    years = np.minimum(age.to_numpy(), PYRAMID_YEARS).astype(int)
    female = dogs["female"].fillna(1 - males.value if males else 0.5).to_numpy()
    mothers = age[dogs["litters"] > 0]
    mean_age = resampled_mean(age.to_numpy())
    litters, size = _litters_a_year(dogs), _mean(dogs["litter_size"])
    confined = _share(dogs.loc[adult, "confined"])
    return Questionnaire(
        dogs=len(dogs),
        mean_age_years=mean_age,
        age_mix=age_mix,
        male_share=males,
        females_by_age=np.bincount(years, female).astype(float),
        males_by_age=np.bincount(years, 1 - female).astype(float),
        confined_adults=confined,
        confined_young=_share(dogs.loc[~adult, "confined"]),
        vaccinated=_share(dogs["vaccinated"]),
        litters_a_year=litters,
        litter_size=size,
        mothers_ages=(float(mothers.min()), float(mothers.max())) if len(mothers) else None,
        findings=(*_findings(dogs, litters, size, words), *withheld_questionnaire(programme)),
        figures=cards(
            ("Mean age, in years", mean_age, decimals(words, 1)),
            ("Males", males, words.share),
            ("Adults confined", confined, words.share),
            ("Pups in a litter", size, decimals(words, 1)),
        ),
    )


@once
def questionnaire_rates(programme: Programme) -> QuestionnaireRates:
    """Rates for a programme whose register cannot give them."""
    dogs, words = answered(programme), programme.words
    adults = dogs[dogs["age"] >= 1]
    females, litters = int(adults["litters"].count()), int(dogs["litter_size"].count())
    survival = None
    if len(adults) >= FEWEST_ADULTS and adults["age"].max() >= 2:
        survival = product(steady_adult_survival(adults["age"].to_numpy()), UNKNOWN_GROWTH)
    return QuestionnaireRates(
        _usable(
            PREGNANCY_RATE,
            _litters_a_year(dogs) if females >= FEWEST_FEMALES else None,
            f"Last year's litters of {words.number(females)} adult females in the questionnaire",
        ),
        _usable(
            LITTER_SIZE,
            _mean(dogs["litter_size"]) if litters >= FEWEST_LITTERS else None,
            f"{words.number(litters)} litters in the questionnaire",
        ),
        _usable(
            SURVIVAL,
            survival,
            f"The ages of {words.number(len(adults))} adult dogs in the questionnaire, "
            "if their number is about steady",
        ),
    )


def _usable(setting: Number[float], estimate: Estimate | None, source: str) -> Assumption | None:
    """Only a figure that the setting itself could take is fit to drive a projection."""
    if not (estimate and estimate.limits and setting.low <= estimate.value <= setting.high):
        return None
    low, high = estimate.limits
    kept = Estimate(estimate.value, max(low, setting.low), min(high, setting.high))
    return measured(setting, kept, source)


def _litters_a_year(dogs: pd.DataFrame) -> Estimate | None:
    litters = dogs.loc[dogs["age"] >= 1, "litters"]
    return _share(litters) if litters.max() <= 1 else _mean(litters)


def _share(answers: "pd.Series[float]") -> Estimate | None:
    return wilson(float(answers.sum()), answers.count()) if answers.count() else None


def _mean(answers: "pd.Series[float]") -> Estimate | None:
    return resampled_mean(np.asarray(answers.dropna(), float)) if answers.count() else None


def _findings(
    dogs: pd.DataFrame, litters: Estimate | None, size: Estimate | None, words: Words
) -> Iterator[Finding]:
    young = wilson(int((dogs["age"] < 1).sum()), len(dogs))
    text = (
        f"Of {words.count(len(dogs), 'owned dog')} in the questionnaire, "
        f"{words.share_range(young)} are under a year old."
    )
    if litters:
        text += f" An adult female has {words.number_range(litters, 'litters a year')}"
        text += f", of {words.number(size.value, 1)} pups." if size else "."
    yield Finding(text)
    if unsexed := int(dogs["female"].isna().sum()):
        yield note(
            f"Dogs of unknown sex ({words.number(unsexed)}) are shared between the sexes in "
            "proportion to the rest."
        )
    unanswered = (dogs["female"] == 1) & (dogs["age"] >= 1) & dogs["litters"].isna()
    if litters and unanswered.any():
        yield note(
            f"Adult females with no answer on litters ({words.number(unanswered.sum())}) are left "
            "out of the rate. If a blank meant none, write 0, or the rate is too high."
        )
