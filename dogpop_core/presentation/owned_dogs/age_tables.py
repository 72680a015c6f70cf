"""The owners' answers, the life table and the Leslie matrix, as tables."""

from collections.abc import Mapping

import pandas as pd

from dogpop_core.analysis.owned_dogs.life_history import LifeHistory
from dogpop_core.analysis.owned_dogs.questionnaire import Questionnaire
from dogpop_core.models.combining import odds, reciprocal
from dogpop_core.models.estimate import Floats
from dogpop_core.models.vital_rates import RatesByAge
from dogpop_core.presentation.owned_dogs.ages import class_names
from dogpop_core.presentation.tables import table
from dogpop_core.text import Message, Text, _, number, share


def answers(found: Questionnaire) -> pd.DataFrame:
    """Those that have no card."""
    rate, ages = found.litters_a_year, found.mothers_ages
    males = odds(found.male_share) if found.male_share else None
    mothers = ages and _("{low} to {high}", low=number(ages[0], 1), high=number(ages[1], 1))
    figures = {
        _("Pups"): share(found.pups),
        _("Juveniles"): share(found.juveniles),
        _("Adults"): share(found.adults),
        _("Males per female"): males and number(males, 2),
        _("Dogs under a year confined"): found.confined_young and share(found.confined_young),
        _("Vaccinated"): found.vaccinated and share(found.vaccinated),
        _("Litters per female a year"): rate and number(rate, 2),
        _("Years between litters"): number(reciprocal(rate), 2) if rate and rate.value else None,
        _("Ages of last year's mothers"): mothers,
    }
    return table({_("Figure"): label, _("Value"): cell} for label, cell in figures.items() if cell)


def life_table(life: LifeHistory) -> pd.DataFrame:
    columns = {
        _("Surviving, l"): life.table.surviving,
        _("Survival, p"): life.table.survival,
        _("Dead, d"): life.table.dead,
        _("Mortality, q"): life.table.mortality,
        _("Years left, e"): life.table.years_left,
    }
    return _by_age(life.counts, _("Dogs"), columns, 2)


def fecundity(females: RatesByAge) -> pd.DataFrame:
    columns = {
        _("Survival, p"): females.schedule.survival,
        _("Litters a year, b"): females.schedule.litters,
        _("Litter size, B"): females.schedule.litter_size,
        _("Daughters a year, m"): females.schedule.fecundity,
    }
    return _by_age(females.schedule.females, _("Females"), columns, 2)


def leslie(females: RatesByAge) -> list[pd.DataFrame]:
    """Its figures, the matrix itself, and what it gives for each age."""
    found, names = females.leslie, class_names(len(females.leslie.matrix))
    figures: dict[Text, object] = {
        _("Yearly growth, λ"): number(females.growth, 3),
        _("Intrinsic rate, r"): number(found.intrinsic_rate, 3),
        _("Net reproduction, R0"): number(females.net_reproduction, 3),
        _("Generation time, years"): number(females.generation_years, 2),
    }
    sources = [_("From: {age}", age=name) for name in names]
    matrix = table(
        {_("To age"): name}
        | {age: number(rate, 3) if rate else 0 for age, rate in zip(sources, row, strict=True)}
        for name, row in zip(names, found.matrix, strict=True)
    )
    columns = {
        _("Stable share"): found.stable_ages,
        _("Reproductive value"): found.reproductive_values,
        _("Elasticity to fecundity"): found.fecundity_elasticities,
        _("Elasticity to survival"): found.survival_elasticities,
    }
    return [table([figures]), matrix, _by_age(females.schedule.females, _("Females"), columns, 3)]


def _by_age(
    counts: Floats, counted: Text, columns: Mapping[Message, Floats], places: int
) -> pd.DataFrame:
    """A column stops short at the last age with dogs."""
    return table(
        {_("Age"): name, counted: counts[age]}
        | {title: number(each[age], places) for title, each in columns.items() if age < len(each)}
        for age, name in enumerate(class_names(len(counts)))
    )
