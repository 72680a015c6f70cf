"""Assumptions with their labels, units and sources."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from dogpop_core.analysis.assumptions import WHELPING_DAY, Assumption, Basis
from dogpop_core.analysis.costs import PRICES
from dogpop_core.analysis.planning.budget import REMOVAL_PRICES
from dogpop_core.presentation.cards import ORIGINS
from dogpop_core.presentation.tables import table
from dogpop_core.settings import BY_NAME
from dogpop_core.settings.budget import FIXED_COSTS
from dogpop_core.settings.definition import Number
from dogpop_core.settings.jaipur import JAIPUR
from dogpop_core.text import CURRENCY_CODE, Quantity, Text, _, about, day_of_year, exact, ngettext

ORIGIN, SOURCE = _("Origin"), _("Source")


def label_of(used: Assumption) -> Text:
    return _("Peak of births") if used.name == WHELPING_DAY else BY_NAME[used.name].label


def is_share(used: Assumption) -> bool:
    setting = BY_NAME.get(used.name)
    return isinstance(setting, Number) and setting.percent


def unit_of(used: Assumption) -> Text:
    setting = BY_NAME.get(used.name)
    if setting in PRICES.values():
        return _("{currency} per dog", currency=CURRENCY_CODE)
    if setting in (FIXED_COSTS, *REMOVAL_PRICES):
        return CURRENCY_CODE
    return setting.unit if setting else ""


def source_of(used: Assumption) -> Text:
    if used.basis is Basis.DEFAULT:
        return BY_NAME[used.name].source
    if used.basis is Basis.PRODUCT_OF_RATES:
        rate, size = (ORIGINS[origin] for origin in used.factors)
        return _(
            "Pregnancy rate ({rate}) × litter size ({size}) × share of breeding females",
            rate=rate,
            size=size,
        )
    return {
        Basis.SETTINGS: _("Set by the user"),
        Basis.PLAN: _("Set in this plan, for the future alone"),
        Basis.JAIPUR: JAIPUR,
        Basis.FEMALES_EXAMINED: ngettext(
            "Fitted to {count} adult female examined at surgery",
            "Fitted to {count} adult females examined at surgery",
            used.sample,
        ),
        Basis.WITH_PREGNANCY_RATE: _("Fitted with the pregnancy rate"),
        Basis.FOETUS_COUNTS: ngettext(
            "Foetuses counted in {count} pregnancy",
            "Foetuses counted in {count} pregnancies",
            used.sample,
        ),
        Basis.RECAPTURES: ngettext(
            "Fitted to {count} recapture", "Fitted to {count} recaptures", used.sample
        ),
        Basis.JAIPUR_AND_RECAPTURES: ngettext(
            "{study}, adjusted by {count} recapture",
            "{study}, adjusted by {count} recaptures",
            used.sample,
            study=JAIPUR,
        ),
        Basis.STREET_COUNTS: _("The surgeries on file and the street counts"),
        Basis.COUNTS_AND_SURVEYS: _("The surgeries on file, the street counts and the surveys"),
        Basis.MARK_RESIGHT_SIZE: _("A mark-resight survey"),
        Basis.CENSUS_SIZE: _("A household census"),
        Basis.SURVEY_RESULTS: _("The survey results, with the surgeries on file"),
        Basis.PEOPLE: _("The number of people, and the people for each dog in other cities"),
        Basis.SEXED_SURGERIES: _("The {n} surgeries that have a sex on file", n=used.sample),
        Basis.QUESTIONNAIRE_FEMALES: _(
            "Last year's litters of {n} adult females in the questionnaire", n=used.sample
        ),
        Basis.QUESTIONNAIRE_LITTERS: _("{n} litters in the questionnaire", n=used.sample),
        Basis.QUESTIONNAIRE_AGES: _(
            "The ages of {n} adults in the questionnaire, if their number is steady", n=used.sample
        ),
        Basis.REFINED_BY_COUNTS: _("The assumption, after the fit to the counts and surveys"),
    }[used.basis]


def assumptions_table(assumptions: Iterable[Assumption]) -> pd.DataFrame:
    return table(
        {
            _("Assumption"): label_of(used),
            _("Value"): _("{value} {unit}", value=_amount(used).value, unit=unit_of(used)),
            _("95% range"): None if used.estimate.low == used.estimate.high else _amount(used).span,
            ORIGIN: ORIGINS[used.origin],
            SOURCE: source_of(used) or None,
        }
        for used in assumptions
    )


def assumptions_json(assumptions: Iterable[Assumption]) -> list[dict[str, Any]]:
    return [
        {"name": used.name, **vars(used.estimate)}
        | {"source": str(source_of(used)), "origin": used.origin.value}
        for used in assumptions
    ]


def _amount(used: Assumption) -> Quantity:
    """A value that is taken as exact is written in full, and an uncertain one is not."""
    estimate = used.estimate
    if used.name == WHELPING_DAY:
        return day_of_year(estimate)
    if estimate.low != estimate.high and estimate.value >= 100:
        return about(estimate)
    return exact(estimate, is_share(used))
