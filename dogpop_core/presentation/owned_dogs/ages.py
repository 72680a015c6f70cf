"""What the dog questionnaire says of ages and breeding, in words."""

from collections.abc import Iterator
from typing import Any

from dogpop_core.analysis.owned_dogs.life_history import FEWEST_FEMALES, GrowthObstacle, LifeHistory
from dogpop_core.analysis.owned_dogs.questionnaire import Questionnaire
from dogpop_core.analysis.owned_dogs.study import OwnedDogs
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.findings import Finding, Weight, caution, note
from dogpop_core.presentation.withheld import withheld
from dogpop_core.settings.owned_dogs import OLDEST_CLASS_AGE
from dogpop_core.text import Text, _, english, listed, ngettext, number, sentences, share

_ASK_MORE = _("Ask about more dogs, and include every pup.")
_NO_GROWTH = {
    GrowthObstacle.FEW_FEMALES: _("There are fewer than {n} females.", n=FEWEST_FEMALES),
    GrowthObstacle.NO_YOUNG_FEMALES: _("No female is under 1. Nothing shows how many pups live."),
    GrowthObstacle.LITTERS_NOT_GIVEN: _("The questionnaire does not give adult females' litters."),
    GrowthObstacle.NO_LITTERS: _("No female is said to have had a litter in the last year."),
}
_IRINGA_ALSO = _(
    "The paper gives only mean litter sizes, so the ranges leave out how litters differ. Its dogs "
    "had a mean age of 2.2 years. There were 1.4 males to a female. 63% of adults were always "
    "confined. A female had a litter of 5.5 pups every 1.7 years."
)


def class_names(classes: int) -> list[Text]:
    return [_("Under 1"), *map(str, range(1, classes - 1)), _("{age} and over", age=classes - 1)]


def findings(study: OwnedDogs) -> Iterator[Finding]:
    what = _("The dog questionnaire is not used.")
    if study.questionnaire:
        what = _("Some questions in the dog questionnaire are not used.")
        yield from _answers(study.questionnaire)
    yield from withheld(what, study.questionnaire_loss)
    if study.life:
        yield from (*_lives(study.life), *_gaps_in_breeding(study.life))
    if study.origin is None:
        yield note(_IRINGA_ALSO)


def _answers(found: Questionnaire) -> Iterator[Finding]:
    n = found.dogs
    yield Finding(ngettext("Owners described {count} dog.", "Owners described {count} dogs.", n))
    yield Finding(_("Of these, {young} are under a year old.", young=share(found.young)))
    if rate := found.litters_a_year:
        litters = number(rate, 2)
        yield Finding(_("An adult female has {n.value} litters a year {n.range}.", n=litters))
        if size := found.litter_size:
            yield Finding(_("A litter has about {pups} pups.", pups=number(size.value, 1)))
        if blank := found.litters_unanswered:
            yield caution(
                Weight.ROUGH,
                _("Adult females with no answer on litters ({blank}) are left out.", blank=blank),
                _("Write 0 where there was no litter, or the rate will be too high."),
            )
    if n := found.unsexed:
        yield note(_("Dogs of unknown sex ({n}) are split between the sexes like the rest.", n=n))


def _lives(life: LifeHistory) -> Iterator[Finding]:
    counts, table, names = life.counts, life.table, class_names(len(life.counts))
    if counts[0] > 0 and len(table.counts) > 1:
        lost, left = share(table.mortality[0]), number(table.years_left[1], 1)
        yield Finding(
            _("The ages suggest that about {lost} of dogs die or leave before age 1.", lost=lost)
            if table.mortality[0] > 0
            else _("The ages show no loss of dogs before age 1.")
        )
        yield Finding(_("A one-year-old has about {left} years left.", left=left))
    if empty := [name for name, dogs in zip(names, counts, strict=True) if dogs == 0]:
        why = _("The questionnaire has no dogs of these ages: {ages}.", ages=listed(empty))
        yield caution(Weight.ROUGH, sentences(why, _("The life table is unsure there.")), _ASK_MORE)
    if table.pooled:
        yield note(
            _(
                "There should be fewer dogs at each older age. Chance or rounded ages can upset "
                "that. So the life table evens out these ages: {ages}.",
                ages=listed(names[age] for age in table.pooled),
            )
        )
    if life.last_class_crowded:
        why = _(
            "{old} of the dogs are aged {age} or more. The life table makes their lives too short.",
            old=share(counts[-1] / counts.sum()),
            age=len(counts) - 1,
        )
        remedy = _('Raise the setting "{label}".', label=OLDEST_CLASS_AGE.label)
        yield caution(Weight.MISLEADING, why, remedy)


def _gaps_in_breeding(life: LifeHistory) -> Iterator[Finding]:
    if life.obstacle:
        why = sentences(_("The growth of owned dogs is not known."), _NO_GROWTH[life.obstacle])
        yield caution(Weight.ROUGH, why, _("Ask about females of all ages, and their litters."))
    if part := life.borrowed_daughter_share:
        yield note(_("The share of pups that are female, {n}, is Iringa's.", n=share(part)))
    if size := life.borrowed_litter_size:
        yield note(_("No litter size is given, so Iringa's {n} is borrowed.", n=number(size, 1)))


def growth_findings(life: LifeHistory) -> Iterator[Finding]:
    """What must be said wherever λ is shown."""
    if not (females := life.females):
        return
    yield note(
        _(
            "The Leslie matrix multiplies the dogs by {growth.value} a year {growth.range}. That "
            "is not a forecast, and Plan never uses it. Survival read from the ages of living dogs "
            "already assumes a steady number of dogs. Early pup deaths alone push the figure above "
            "1. Giving the oldest dogs only one more year pulls it down.",
            growth=number(females.growth, 2),
        )
    )
    if females.schedule.pooled:
        yield note(_("Where an older age has more females, the matrix evens the ages out."))
    if life.few_females:
        why = _("The matrix rests on few females: {n}.", n=females.schedule.females.sum())
        yield caution(Weight.ROUGH, why, _ASK_MORE)


def cards(study: OwnedDogs) -> list[Card]:
    if not (found := study.questionnaire):
        return []
    figures = {
        _("Mean age, in years"): number(found.mean_age_years, 1),
        _("Males"): found.male_share and share(found.male_share),
        _("Adults confined"): found.confined_adults and share(found.confined_adults),
        _("Pups in a litter"): found.litter_size and number(found.litter_size, 1),
    }
    return [Card.of(label, amount) for label, amount in figures.items() if amount]


def life_json(life: LifeHistory) -> dict[str, Any]:
    """The ages' names are public values, and so the same in every language."""
    found = life.as_json()
    rows = zip(class_names(len(life.counts)), found["classes"], strict=False)
    return found | {"classes": [{"age": english(name)} | row for name, row in rows]}
