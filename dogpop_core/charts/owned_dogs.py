"""Charts of the census, the questionnaire, the transects and vaccination."""

from collections.abc import Sequence

import numpy as np

from dogpop_core.analysis.owned_dogs.campaigns import Vaccination
from dogpop_core.analysis.owned_dogs.census import Census
from dogpop_core.analysis.owned_dogs.life_history import LifeHistory
from dogpop_core.analysis.owned_dogs.questionnaire import PYRAMID_YEARS, Questionnaire
from dogpop_core.analysis.owned_dogs.transects import Transects
from dogpop_core.charts.chart import Axis, Chart, Colour, Rule, Series
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.ownerless import Ownerless
from dogpop_core.models.vital_rates import RatesByAge
from dogpop_core.presentation.on_file import NO_AREA
from dogpop_core.presentation.owned_dogs.ages import class_names
from dogpop_core.presentation.owned_dogs.ownerless import NO_OWNER
from dogpop_core.text import Text, _, share

_AGE = Axis(_("Age in years"), "category")
_MONTHS_SHOWN = 24
_MOST_AREAS = 20


def owning_by_area(census: Census) -> Chart | None:
    shares = [(area or NO_AREA, each.owning_share) for area, each in census.by_area.items()]
    shares.sort(key=lambda entry: -entry[1].value)
    cut = _("Keeping a dog: the highest {n} of {areas} areas", n=_MOST_AREAS, areas=len(shares))
    return _by_area(_("Households that keep a dog"), cut, _("Share of households"), shares)


def collared_by_area(found: Transects) -> Chart | None:
    shares = list(found.by_area.items())
    cut = _("Collars seen: the lowest {n} of {areas} areas", n=_MOST_AREAS, areas=len(shares))
    return _by_area(_("Dogs seen with a collar"), cut, _("Share of dogs"), shares)


def age_pyramid(found: Questionnaire) -> Chart:
    ages = class_names(PYRAMID_YEARS + 1)[: len(found.females_by_age)]
    return Chart(
        _("Dogs by age and sex"),
        _AGE,
        Axis(_("Dogs")),
        [
            Series(_("Females"), ages, -found.females_by_age, "bars", Colour.FEMALES),
            Series(_("Males"), ages, found.males_by_age, "bars", Colour.MALES),
        ],
        stacked=True,
        sideways=True,
    )


def dogs_by_age(life: LifeHistory) -> Chart:
    series = Series(_("Dogs"), class_names(len(life.counts)), life.counts, "bars")
    return Chart(_("Dogs by age"), _AGE, Axis(_("Dogs")), [series])


def fecundity_by_age(females: RatesByAge) -> Chart:
    ages = class_names(len(females.schedule.fecundity))
    series = Series.of(_("Daughters"), ages, females.fecundity, "bars", Colour.FEMALES)
    return Chart(_("Daughters born to a female each year"), _AGE, Axis(_("Female pups")), [series])


def elasticities(females: RatesByAge) -> Chart:
    leslie = females.leslie
    ages = class_names(len(leslie.matrix))
    return Chart(
        _("Which rates growth depends on most"),
        _AGE,
        Axis(_("Elasticity"), "share"),
        [
            Series(_("Survival"), ages[:-1], leslie.survival_elasticities, "bars"),
            Series(_("Births"), ages, leslie.fecundity_elasticities, "bars", Colour.FEMALES),
        ],
    )


def ownerless_share(found: Ownerless, most_per_owned: float) -> Chart:
    """The flat prior on ownerless per owned is not flat as a share of all dogs."""
    edges = np.linspace(0, most_per_owned / (1 + most_per_owned), 41)
    per_owned, middles = edges / (1 - edges), (edges[:-1] + edges[1:]) / 2
    after = np.histogram(found.draws, per_owned)[0] / len(found.draws)
    before = np.diff(per_owned) / most_per_owned
    return Chart(
        _("How likely each share of ownerless dogs is"),
        Axis(NO_OWNER, "share"),
        Axis(_("Chance"), "share"),
        [
            Series(_("After the transects"), middles, after, "bars"),
            Series(_("Before them"), middles, before, colour=Colour.MUTED, dashed=True),
        ],
    )


def cover_decay(found: Vaccination, reached: Estimate) -> Chart:
    cover, draws = (each[..., : _MONTHS_SHOWN + 1] for each in found.turnover.cover(reached))
    low, high = np.quantile(draws, [0.025, 0.975], axis=0)
    return Chart(
        _("Cover after a campaign"),
        Axis(_("Months since the campaign")),
        Axis(_("Dogs immune"), "share", limits=(0, 1)),
        [Series(_("Cover"), np.arange(len(cover)), cover, low=low, high=high)],
        [Rule(found.threshold, _("Threshold, {floor}", floor=share(found.threshold)))],
    )


def _by_area(
    title: Text, title_if_cut: Text, measure: Text, ranked: Sequence[tuple[Text, Estimate]]
) -> Chart | None:
    """Only the first areas are drawn if there are many."""
    if len(ranked) < 2:
        return None
    names, shares = zip(*ranked[:_MOST_AREAS], strict=True)
    series = [Series.of(measure, names, shares, "bars", Colour.MODEL)]
    title = title if len(names) == len(ranked) else title_if_cut
    return Chart(title, Axis("", "category"), Axis(measure, "share"), series, sideways=True)
