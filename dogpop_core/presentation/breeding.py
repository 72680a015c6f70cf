"""How often and when females breed, in words."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from dogpop_core.analysis.breeding import (
    FULL_YEARS_NEEDED,
    MONTHS_NEEDED,
    PREGNANCIES_NEEDED,
    Breeding,
    BreedingObstacle,
    biased_months,
    breeding,
    breeding_assumptions,
    has_undated_findings,
)
from dogpop_core.analysis.gaps import together
from dogpop_core.analysis.programme import Programme
from dogpop_core.models.yearly_variation import ASSUMED_YEARLY_SPREAD
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.findings import Finding, Weight, caution, note
from dogpop_core.presentation.tables import table
from dogpop_core.presentation.topic import Topic
from dogpop_core.presentation.withheld import withheld
from dogpop_core.text import (
    Text,
    _,
    day_of_year,
    month_name,
    ngettext,
    number,
    runs_of,
    sentences,
    share,
)

RATE = _("Litters per female a year")


def findings(programme: Programme) -> Iterator[Finding]:
    if found := breeding(programme):
        counted = ngettext(
            "Pregnancy was found in {pregnant} of {count} adult female.",
            "Pregnancy was found in {pregnant} of {count} adult females.",
            found.examined,
            pregnant=found.pregnant,
        )
        unusable = why_unusable(found)
        yield from (Finding(counted), unusable) if unusable else _fitted(found, counted)
    if has_undated_findings(programme):
        yield note(
            _(
                "Pregnancies in a total for several months are not used. The breeding season "
                "needs the month of each."
            )
        )
    lost = biased_months(programme)
    what = _("The pregnancy findings of {months} are not used.", months=runs_of(list(lost)))
    yield from withheld(what, together(lost.values()))


def _fitted(found: Breeding, counted: Text) -> Iterator[Finding]:
    rate = _(
        "A female that is not spayed has about {rate.value} litters a year {rate.range}.",
        rate=number(found.rate, 2),
    )
    yield Finding(sentences(rate, counted))
    if season := found.season:
        yield Finding(
            ngettext(
                "Births peak around {day}. Two litters in three come within {count} day of it.",
                "Births peak around {day}. Two litters in three come within {count} days of it.",
                season.sd_days.value,
                day=day_of_year(season.whelping_day.value),
            )
        )
    else:
        yield Finding(_("There is no clear breeding season. Pups are born all through the year."))
    if found.rate.value > 1:
        yield note(_("A rate above 1 means that some females have two litters in a year."))
    if not found.enough_years:
        yield note(
            _(
                "Fewer than {needed} full years are on file. So the range of the pregnancy rate "
                "assumes that years differ by {spread}.",
                needed=FULL_YEARS_NEEDED,
                spread=share(ASSUMED_YEARLY_SPREAD),
            )
        )
    if found.fits_poorly:
        yield caution(
            Weight.ROUGH,
            _(
                "The pregnancies do not follow one breeding season. There may be a second season. "
                "Or the teams may work in different areas in different months."
            ),
            _("Use the pregnancy rate only as a rough guide."),
        )


def why_unusable(found: Breeding) -> Finding | None:
    match found.obstacle:
        case None:
            return None
        case BreedingObstacle.ALL_PREGNANT:
            why = _("Every finding on file says pregnant. A blank does not count as a no.")
            remedy = _("Write a no for each female that was not pregnant.")
        case BreedingObstacle.FEW_MONTHS:
            why = _(
                "The findings cover only {months} of the 12 months of the year.",
                months=len(found.by_month),
            )
            remedy = _("Keep recording until they cover {needed} months.", needed=MONTHS_NEEDED)
        case BreedingObstacle.FEW_PREGNANCIES:
            why = _("Fewer than {needed} pregnancies are on file.", needed=PREGNANCIES_NEEDED)
            remedy = _("Write a yes or no for every adult female, even if she had no surgery.")
        case BreedingObstacle.NO_UPPER_LIMIT:
            why = _("The findings set no upper limit to it.")
            remedy = _("Check the pregnancy column of the register.")
    unknown = _("The pregnancy rate is not known yet.")
    return caution(Weight.MISSING, sentences(unknown, why), remedy)


def cards(programme: Programme) -> Iterator[Card]:
    if not (found := breeding(programme)):
        return
    if found.obstacle:
        yield Card(RATE, _("Not known yet"), origin=None)
    else:
        yield Card.of(RATE, number(found.rate, 2))
    out_of = ngettext(
        "{pregnant} of {count} adult female",
        "{pregnant} of {count} adult females",
        found.examined,
        pregnant=found.pregnant,
    )
    yield Card(_("Found pregnant"), share(found.pregnant / found.examined), out_of)
    if found.season and not found.obstacle:
        yield Card.of(_("Peak of births"), day_of_year(found.season.whelping_day))


def months_table(found: Breeding) -> pd.DataFrame:
    return table(
        {
            _("Month"): month_name(month),
            _("Examined"): examined,
            _("Pregnant"): pregnant,
            _("Fitted"): expected,
        }
        for month, examined, pregnant, expected in found.by_month.itertuples()
    )


def _json(programme: Programme) -> dict[str, Any]:
    if not (found := breeding(programme)):
        return {"breeding": None}
    unusable = why_unusable(found)
    return {"breeding": found.as_json() | {"unusable_because": unusable and unusable.text}}


def _method(programme: Programme) -> Iterator[Text]:
    if breeding(programme):
        yield _(
            "Litters a year and their season are fitted to the pregnancies found at surgery, by "
            "maximum likelihood. The fit allows for the nursing mothers that teams leave alone "
            "(Reece et al. 2008, Jaipur)."
        )


BREEDING = Topic(_("Breeding"), findings, _json, cards, breeding_assumptions, _method)
