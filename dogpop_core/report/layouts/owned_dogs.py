"""Each study of owned dogs under its own subheading."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from dogpop_core.analysis.owned_dogs.study import owned_dogs
from dogpop_core.analysis.programme import Programme
from dogpop_core.charts.owned_dogs import age_pyramid, cover_decay, fecundity_by_age
from dogpop_core.presentation.findings import Finding
from dogpop_core.presentation.owned_dogs import OWNED_DOGS, ages, households, ownerless, vaccination
from dogpop_core.report.document import (
    Block,
    Cards,
    PrintedTable,
    SheetTable,
    Subheading,
    answered,
    charts,
)
from dogpop_core.report.layouts import TopicLayout
from dogpop_core.text import Text, _

_TITLES = {
    "households": _("Household census"),
    "life_table": _("Life table"),
    "transects": _("Transects"),
    "vaccination": _("Vaccination campaigns"),
}


def _parts(programme: Programme) -> Iterator[Block]:
    study = owned_dogs(programme)
    if said := list(households.findings(study)):
        yield Subheading(_TITLES["households"])
        yield from answered(said, *([Cards(households.cards(study))] if study.census else []))
    if study.census and len(study.census.by_area) > 1:
        yield PrintedTable(_("Each area"), households.areas_table(study.census))
    if said := list(ages.findings(study)):
        pyramid = age_pyramid(study.questionnaire) if study.questionnaire else None
        births = fecundity_by_age(study.life.females) if study.life and study.life.females else None
        drawn = charts(pyramid, births, height_mm=42)
        yield from (Subheading(_("Ages and breeding")), *answered(said, *drawn))
    if said := list(ownerless.findings(study)):
        yield from (Subheading(ownerless.NO_OWNER), *answered(said))
    if found := study.vaccination:
        yield Subheading(_TITLES["vaccination"])
        decay = cover_decay(found, found.reached) if found.reached else None
        yield from answered(vaccination.findings(study), *charts(decay, height_mm=40))
        yield PrintedTable(vaccination.needed_title(found), vaccination.needed_table(found))


def _sheet(programme: Programme) -> Iterator[SheetTable | Finding]:
    life = owned_dogs(programme).life
    if life is None or life.females is None:
        return
    leslie, schedule = life.females.leslie, life.females.schedule
    names = ages.class_names(len(leslie.matrix))
    columns: dict[Text, Any] = {
        _("Age"): names,
        _("Females"): schedule.females,
        _("Litters a year"): schedule.litters,
        _("Daughters a year"): life.females.fecundity,
        _("Stable share"): leslie.stable_ages,
        _("Reproductive value"): leslie.reproductive_values,
        _("Elasticity to fecundity"): leslie.fecundity_elasticities,
        _("Elasticity to survival"): np.append(leslie.survival_elasticities, 0),
    }
    rows = [{heading: cells[n] for heading, cells in columns.items()} for n in range(len(names))]
    yield SheetTable(_("Females by age"), rows)
    headings = [_("To age"), *(_("From age: {age}", age=age) for age in names)]
    matrix = [
        dict(zip(headings, (age, *row), strict=True))
        for age, row in zip(names, leslie.matrix, strict=True)
    ]
    yield SheetTable(_("Leslie matrix"), matrix)
    yield from _growth(programme)


def _growth(programme: Programme) -> Iterator[Finding]:
    if life := owned_dogs(programme).life:
        yield from ages.growth_findings(life)


LAYOUT = TopicLayout(OWNED_DOGS, parts=_parts, sheet=_sheet, titles=_TITLES, unprinted=_growth)
