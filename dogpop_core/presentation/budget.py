"""What a plan asks for: its money, its staff and its kennels, in words."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from dogpop_core.analysis.assumptions import Origin
from dogpop_core.analysis.costs import default_prices, price_origin
from dogpop_core.analysis.planning.budget import REMOVAL_PRICES, Budget, BudgetYear
from dogpop_core.analysis.programme import Programme
from dogpop_core.presentation.findings import Finding, Weight, caution, note
from dogpop_core.presentation.tables import table
from dogpop_core.settings.budget import FIXED_COSTS, PRICE_RISE
from dogpop_core.settings.programme import CURRENCY
from dogpop_core.text import (
    CURRENCY_CODE,
    Text,
    _,
    exact,
    listed,
    money,
    month,
    ngettext,
    number,
    sentences,
)

SET_ASIDE, LIKELY = _("Set aside"), _("Likely spending")
FINANCIAL_YEAR, TOTAL = _("Financial year"), _("Total")
BY_YEAR, NEEDS = _("The budget for each financial year"), _("What the work needs")
PLANNED = {
    "spays": _("Spays"),
    "castrations": _("Castrations"),
    "vaccinations": _("Doses without surgery"),
    "removals": _("Dogs removed"),
}
RESOURCES = {
    "surgeons": _("Surgeons"),
    "catching_teams": _("Catching teams"),
    "vans": _("Vans"),
    "kennel_places": _("Kennel places"),
    "vaccination_teams": _("Vaccination teams"),
}
TWO_SUMS = _(
    "The money to set aside pays for all the work planned. Likely spending is lower when the "
    "teams find fewer dogs than were planned."
)


def request(budget: Budget) -> Text:
    return _(
        "Set aside {money} for {first} to {last}.",
        money=money(budget.set_aside, 3),
        first=month(budget.months[0]),
        last=month(budget.months[-1]),
    )


def likely(budget: Budget) -> Text | None:
    if budget.spending is None:
        return None
    return _("Likely spending is {cost.value} {cost.range}.", cost=money(budget.spending, 3))


def needs(budget: Budget) -> Text:
    most = {name: max(getattr(y, name) for y in budget.needs.values()) for name in RESOURCES}
    counts = (
        ngettext("{count} surgeon", "{count} surgeons", most["surgeons"]),
        ngettext("{count} catching team", "{count} catching teams", most["catching_teams"]),
        ngettext("{count} van", "{count} vans", most["vans"]),
        ngettext("{count} kennel place", "{count} kennel places", most["kennel_places"]),
        ngettext(
            "{count} vaccination team", "{count} vaccination teams", most["vaccination_teams"]
        ),
    )
    named = (said for said, count in zip(counts, most.values(), strict=True) if count)
    return _("It needs {resources}.", resources=listed(named))


def budget_findings(budget: Budget) -> Iterator[Finding]:
    if budget.set_aside:
        yield Finding(sentences(request(budget), likely(budget), needs(budget)))
    yield from (wrong := price_findings(budget.programme, removing=bool(budget.plan.removals)))
    if budget.set_aside:
        yield note(sentences(*_prices(budget.programme, in_doubt=bool(wrong))))


def _prices(programme: Programme, *, in_doubt: bool) -> Iterator[Text]:
    settings = programme.settings
    if not in_doubt and price_origin(programme) is Origin.PUBLISHED:
        yield _("Costs are at usual Indian prices. You can enter your own in Settings.")
    if rise := settings[PRICE_RISE]:
        yield _("Prices rise by {rise} each financial year.", rise=exact(rise, percent=True))
    else:
        yield _("Prices are taken not to rise.")
    if fixed := settings[FIXED_COSTS]:
        yield _("Fixed costs of {cost} a year are included.", cost=money(fixed, 3))
    else:
        yield _("No fixed costs are included.")


def price_findings(programme: Programme, *, removing: bool = False) -> list[Finding]:
    settings = programme.settings
    for_removal = (price for price in REMOVAL_PRICES if removing and not settings.is_set(price))
    unset = [price.label for price in (*default_prices(programme), *for_removal)]
    if settings[CURRENCY] == CURRENCY.default or not unset:
        return []
    wrong = _(
        "Costs are shown in {currency}. But these prices are still in Indian rupees: {prices}.",
        currency=CURRENCY_CODE,
        prices=listed(unset),
    )
    brief = _("The costs are wrong, because some prices are still in Indian rupees.")
    return [caution(Weight.MISLEADING, wrong, _("Enter your own prices in Settings."), brief)]


def year_name(year: BudgetYear) -> Text:
    part = ngettext(
        "{year}, {count} month", "{year}, {count} months", len(year.months), year=year.name
    )
    return year.name if len(year.months) == 12 else part


def budget_table(budget: Budget) -> pd.DataFrame:
    """It ends in a total. Each year is rounded first, so that the printed years add up to it."""
    years = budget.years
    rows = pd.DataFrame([year.planned | {"money": year.set_aside} for year in years]).round()
    rows.loc[len(rows)] = rows.sum()
    names = [*map(year_name, years), TOTAL]
    spent = [*(year.spending for year in years), budget.spending]
    return table(
        {FINANCIAL_YEAR: name}
        | {SET_ASIDE: money(row["money"]), LIKELY: spending and money(spending, 3)}
        | {label: number(row[kind]) for kind, label in PLANNED.items() if rows[kind].any()}
        for name, (_n, row), spending in zip(names, rows.iterrows(), spent, strict=True)
    )


def set_aside_table(budgets: Mapping[Text, Budget], most_years: int | None = None) -> pd.DataFrame:
    """A column for each, and a total of the rounded years. They run for the same months."""
    names = list(map(year_name, next(iter(budgets.values())).years))
    amounts = np.round([[year.set_aside for year in each.years] for each in budgets.values()]).T
    rows = list(zip(names, amounts, strict=True))
    if most_years and len(rows) > most_years:
        rows[most_years - 1 :] = [(_("Later years"), amounts[most_years - 1 :].sum(axis=0))]
    return table(
        {FINANCIAL_YEAR: name} | dict(zip(budgets, map(money, row), strict=True))
        for name, row in (*rows, (TOTAL, amounts.sum(axis=0)))
    )


def resources_table(budget: Budget) -> pd.DataFrame:
    rows = pd.DataFrame([vars(year.resources) for year in budget.years])
    return table(
        {FINANCIAL_YEAR: year.name}
        | {label: row[name] for name, label in RESOURCES.items() if rows[name].any()}
        for year, (_n, row) in zip(budget.years, rows.iterrows(), strict=True)
    )


NEEDS_METHOD = _(
    "These are for each year's busiest month. They rest on what one surgeon, team or van does in "
    "a day. Enter your own figures in Settings."
)
