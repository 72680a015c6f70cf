"""Charts of the census, the questionnaire, the transects and vaccination."""

from collections.abc import Mapping

import numpy as np

from dogpop_core.analysis.owned_dogs.campaigns import Vaccination
from dogpop_core.analysis.owned_dogs.census import Census
from dogpop_core.analysis.owned_dogs.life import LifeHistory, class_names
from dogpop_core.analysis.owned_dogs.questionnaire import PYRAMID_YEARS, Questionnaire
from dogpop_core.analysis.owned_dogs.transects import Transects
from dogpop_core.charts.chart import Axis, Chart, Colour, Rule, Series
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.ownerless import Ownerless
from dogpop_core.models.vital_rates import RatesByAge

_AGE = Axis("Age in years", "category")
_MONTHS_SHOWN = 24
_MOST_AREAS = 20


def owning_by_area(census: Census) -> Chart | None:
    shares = {area or "No area given": each.owning_share for area, each in census.by_area.items()}
    ranked = dict(sorted(shares.items(), key=lambda entry: -entry[1].value))
    return _by_area("Households that keep a dog", "highest", "Share of households", ranked)


def collared_by_area(found: Transects) -> Chart | None:
    return _by_area("Dogs seen with a collar", "lowest", "Share of dogs", found.by_area)


def age_pyramid(found: Questionnaire) -> Chart:
    ages = class_names(PYRAMID_YEARS + 1)[: len(found.females_by_age)]
    return Chart(
        "Dogs by age and sex",
        _AGE,
        Axis("Dogs"),
        [
            Series("Females", ages, -found.females_by_age, "bars", Colour.FEMALES),
            Series("Males", ages, found.males_by_age, "bars", Colour.MALES),
        ],
        stacked=True,
        sideways=True,
    )


def dogs_by_age(life: LifeHistory) -> Chart:
    return Chart(
        "Dogs by age", _AGE, Axis("Dogs"), [Series("Dogs", life.classes, life.counts, "bars")]
    )


def fecundity_by_age(females: RatesByAge) -> Chart:
    daughters = females.schedule.fecundity
    series = Series.of(
        "Daughters", class_names(len(daughters)), females.fecundity, "bars", Colour.FEMALES
    )
    return Chart("Daughters born to a female each year", _AGE, Axis("Female pups"), [series])


def elasticities(females: RatesByAge) -> Chart:
    leslie = females.leslie
    ages = class_names(len(leslie.matrix))
    return Chart(
        "Which rates growth depends on most",
        _AGE,
        Axis("Elasticity", "share"),
        [
            Series("Survival", ages[:-1], leslie.survival_elasticities, "bars"),
            Series("Fecundity", ages, leslie.fecundity_elasticities, "bars", Colour.FEMALES),
        ],
    )


def ownerless_share(found: Ownerless, most_per_owned: float) -> Chart:
    """The flat prior on ownerless per owned is not flat as a share of all dogs."""
    edges = np.linspace(0, most_per_owned / (1 + most_per_owned), 41)
    per_owned, middles = edges / (1 - edges), (edges[:-1] + edges[1:]) / 2
    after = np.histogram(found.draws, per_owned)[0] / len(found.draws)
    before = np.diff(per_owned) / most_per_owned
    return Chart(
        "How likely each share of ownerless dogs is",
        Axis("Dogs with no owner", "share"),
        Axis("Chance", "share"),
        [
            Series("After the transects", middles, after, "bars"),
            Series("Before them", middles, before, colour=Colour.MUTED, dashed=True),
        ],
    )


def cover_decay(found: Vaccination, reached: Estimate) -> Chart:
    cover, draws = (each[..., : _MONTHS_SHOWN + 1] for each in found.turnover.cover(reached))
    low, high = np.quantile(draws, [0.025, 0.975], axis=0)
    return Chart(
        "Cover after a campaign",
        Axis("Months since the campaign"),
        Axis("Dogs immune", "share", limits=(0, 1)),
        [Series("Cover", np.arange(len(cover)), cover, low=low, high=high)],
        [Rule(found.threshold, f"Threshold, {found.words.share(found.threshold)}")],
    )


def _by_area(title: str, end: str, measure: str, ranked: Mapping[str, Estimate]) -> Chart | None:
    """Only the first areas are drawn if there are many, and the title says from which `end`."""
    if len(ranked) < 2:
        return None
    names = list(ranked)[:_MOST_AREAS]
    return Chart(
        title
        if len(names) == len(ranked)
        else f"{title}: the {end} {len(names)} of {len(ranked)} areas",
        Axis("", "category"),
        Axis(measure, "share"),
        [Series.of(measure, names, [ranked[name] for name in names], "bars", Colour.MODEL)],
        sideways=True,
    )
