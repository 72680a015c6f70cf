"""What work costs, at the prices that were in force when it was done."""

from datetime import date

import numpy as np
import pandas as pd

from dogpop_core.analysis.assumptions import Assumption, Origin, assumed
from dogpop_core.analysis.programme import Programme
from dogpop_core.settings.definition import Number
from dogpop_core.settings.prices import CASTRATION_COST_FROM, SPAY_COST_FROM, VACCINATION_COST_FROM

LATER_PRICES = {
    "spays": SPAY_COST_FROM,
    "castrations": CASTRATION_COST_FROM,
    "vaccinations": VACCINATION_COST_FROM,
}
PRICES = {kind: later.price for kind, later in LATER_PRICES.items()}
"""By kind of work. Surgery includes its vaccination, so `vaccinations` are those without one."""


def prices_on(programme: Programme, days: pd.DatetimeIndex) -> pd.DataFrame:
    """A column for each of PRICES, and for `unsexed` surgeries halfway between the two sexes."""
    each = {}
    for kind, later in LATER_PRICES.items():
        changes = programme.settings[later]
        amounts = [programme.settings[later.price], *(price for _day, price in changes)]
        starts = np.array([day for day, _price in changes], "datetime64[D]")
        passed = starts.searchsorted(days.to_numpy().astype("datetime64[D]"), "right")
        each[kind] = np.array(amounts, float)[passed]
    table = pd.DataFrame(each, days)
    table.insert(2, "unsexed", (table["spays"] + table["castrations"]) / 2)
    return table


def prices(programme: Programme) -> dict[str, float]:
    """Those in force at the last record."""
    now = prices_on(programme, pd.DatetimeIndex([_now(programme)]))
    return {str(kind): float(price) for kind, price in now.iloc[0].items()}


def prices_between(programme: Programme, first: date, last: date) -> dict[str, float]:
    """For work that is spread evenly over these days. Both count."""
    daily = prices_on(programme, pd.date_range(first, last))
    # One price stays exactly as it was typed, and a blend of several is rounded as money is.
    blended = daily.mean().round(2).where(daily.nunique() > 1, daily.iloc[0])
    return {str(kind): float(price) for kind, price in blended.items()}


def prices_by_month(programme: Programme, months: pd.PeriodIndex) -> pd.DataFrame:
    """As `prices`, for each month. One in which a price changes has the mean over its days."""
    table = prices_on(programme, months.start_time).set_axis(months)
    for month in {pd.Period(day, "M") for day in price_changes(programme)} & set(months):
        blended = prices_between(programme, month.start_time.date(), month.end_time.date())
        table.loc[months == month] = list(blended.values())
    return table


def price_changes(programme: Programme) -> list[date]:
    later = (programme.settings[each] for each in LATER_PRICES.values())
    return sorted({day for changes in later for day, _price in changes})


def default_prices(programme: Programme, day: date | None = None) -> list[Number[float]]:
    """Those that are still DogPop's own on this day, or at the last record."""
    settings, day = programme.settings, day or _now(programme)
    return [
        later.price
        for later in LATER_PRICES.values()
        if not settings.is_set(later.price) and all(start > day for start, _ in settings[later])
    ]


def price_assumptions(programme: Programme) -> list[Assumption]:
    now, defaults = prices(programme), default_prices(programme)
    own = {price.name: price.write(now[k]) for k, price in PRICES.items() if price not in defaults}
    return [assumed(price, programme.settings.updated(own)) for price in PRICES.values()]


def price_origin(programme: Programme) -> Origin:
    return Origin.PUBLISHED if PRICES["spays"] in default_prices(programme) else Origin.USER


def _now(programme: Programme) -> date:
    """With no dated record, the latest prices hold."""
    return programme.now or max(price_changes(programme), default=date(2000, 1, 1))
